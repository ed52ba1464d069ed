"""Pages as self-contained HTML, or as Markdown, from gasbill's templates or an office's own."""

import re
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from jinja2 import PackageLoader, StrictUndefined, Template, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment

from gasbill.errors import GasbillError
from gasbill.i18n import _, language
from gasbill.output.wrapping import page_text

# What a template may build with * or **, which the sandbox itself does not bound.
_MAX_REPEAT = 10_000
_OWN = "<template>"


class _Sandbox(ImmutableSandboxedEnvironment):
    """Jinja's sandbox, which here also refuses to build something vast with * or **."""

    intercepted_binops = frozenset(["*", "**"])

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        repeats = operator == "*" and any(
            isinstance(each, str | list | tuple) for each in (left, right)
        )
        largest = max((abs(each) for each in (left, right) if isinstance(each, int)), default=0)
        if (repeats and largest > _MAX_REPEAT) or (operator == "**" and largest > 100):
            raise OverflowError(f"{operator} {largest}")
        return super().call_binop(context, operator, left, right)


def _environment(kind: str, **settings: Any) -> _Sandbox:
    environment = _Sandbox(
        autoescape=kind == "html",
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **settings,
    )
    environment.tests["a"] = lambda element, name: type(element).__name__ == name
    return environment


def to_document(name: str, kind: str, page: object) -> str:
    """Render a page with the bundled template of this name, as "html" or "markdown"."""
    finalize = page_text if kind == "html" else _as_markdown_text
    environment = _environment(kind, loader=PackageLoader("gasbill.output"), finalize=finalize)
    template = environment.get_template(f"{name}.{'html' if kind == 'html' else 'md'}.jinja")
    return template.render(page=page, language=language.get())


def bundled_template(name: str) -> str:
    return (Path(__file__).parent / "templates" / name).read_text("utf-8")


def html_renderer(text: str, origin: object) -> Callable[[Mapping[str, object]], str]:
    """Compile a template, which escapes all that it is given and can reach no file or Python."""

    def refusal(line: int | None, error: object) -> GasbillError:
        return GasbillError(
            _(
                "{path}:{line}: The template failed ({detail}).",
                path=origin,
                line=line or 1,
                detail=error,
            ),
            _("Check it against the names that an invoice has."),
        )

    try:
        template: Template = _environment(
            "html", finalize=lambda value: "" if value is None else value
        ).from_string(text)
    except TemplateSyntaxError as error:
        raise refusal(error.lineno, error.message) from None
    except (RecursionError, SyntaxError) as error:
        raise refusal(1, type(error).__name__) from None

    def render(values: Mapping[str, object]) -> str:
        try:
            return template.render(values, language=language.get())
        except Exception as error:  # a template is a small program, and may fail as any can
            lines = [
                frame.lineno
                for frame in traceback.extract_tb(error.__traceback__)
                if frame.filename == _OWN
            ]
            raise refusal(
                lines[-1] if lines else None, str(error) or type(error).__name__
            ) from None

    return render


def _as_markdown_text(value: object) -> str:
    """Escape a value so that Markdown shows it as it is."""
    text = page_text(value).replace("\n", "" if language.get() == "ja" else " ")
    text = re.sub(r"[\\`*_\[\]<>|&~#]", r"\\\g<0>", text)
    # At the start of a line, these would begin a list.
    return re.sub(
        r"^([-+](?= )|\d+(?=[.)] ))", lambda m: f"{m[0]}\\" if m[0].isdigit() else f"\\{m[0]}", text
    )
