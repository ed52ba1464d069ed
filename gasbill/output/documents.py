"""Pages as self-contained HTML, or as Markdown, from gasbill's templates or an office's own."""

import re
import traceback
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from jinja2 import PackageLoader, StrictUndefined, TemplateSyntaxError, nodes, pass_context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from gasbill.errors import GasbillError
from gasbill.i18n import _, language
from gasbill.output.elements import Grid, Section
from gasbill.output.wrapping import page_text

# What a template may build with * or **, which the sandbox itself does not bound.
_MAX_REPEAT = 10_000
_MAX_LOOPS_PER_PAGE = 20_000
_MAX_CHARACTERS_PER_PAGE = 200_000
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
    return _Sandbox(
        autoescape=kind == "html",
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **settings,
    )


def to_document(name: str, kind: str, values: Mapping[str, object]) -> str:
    """Render some values with the bundled template of this name, as "html" or "markdown"."""
    finalize = None if kind == "html" else _as_markdown_text
    environment = _environment(kind, loader=PackageLoader("gasbill.output"), finalize=finalize)
    template = environment.get_template(f"{name}.{'html' if kind == 'html' else 'md'}.jinja")
    return template.render(values, language=language.get())


def section_values(section: Section) -> dict[str, object]:
    """Return a section as plain values for a template. Each element has its `kind`."""
    elements = [
        _table_values(each)
        if isinstance(each, Grid)
        else {"kind": type(each).__name__.lower(), **each._asdict()}
        for each in section.elements
    ]
    return {"title": section.title, "elements": elements}


def _table_values(grid: Grid) -> dict[str, object]:
    """Return a table's header, and its rows in groups that are not parted by the end of a page."""

    def cells(texts: Sequence[str]) -> list[dict[str, object]]:
        spans = [1] * (len(texts) - 1) + [len(grid.header) - len(texts) + 1]
        return [
            {
                "text": text.strip(),
                "number": at in grid.numeric,
                "span": spans[at],
                "shaded": at in grid.shaded,
            }
            for at, text in enumerate(texts)
        ]

    groups: list[list[object]] = []
    headings = set(grid.headings)
    for at, row in enumerate(grid.rows):
        if at in headings or not groups:
            groups.append([])
        groups[-1].append(
            {"cells": cells(row), "heading": at in headings, "strong": at in grid.strong}
        )
    return {"kind": "table", "header": cells(grid.header), "groups": groups}


def with_page_text(value: Any) -> Any:
    """Return plain values with each text in them set for a page."""
    if isinstance(value, dict):
        return {key: with_page_text(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(with_page_text, value))
    return page_text(value) if isinstance(value, str) else value


def bundled_template(name: str) -> str:
    return (Path(__file__).parent / "templates" / name).read_text("utf-8")


class HtmlTemplate:
    """A template of pages. It is trusted, as a program is: the limits here only catch its slips."""

    def __init__(self, text: str, origin: object) -> None:
        self._origin, self._length = origin, len(text)
        self._words = set(re.findall(r"\w+", text))
        self._most_rounds = self._rounds = 0
        environment = _environment("html", finalize=lambda value: "" if value is None else value)
        # Without the context, Jinja would call the filter just once on a constant, as it compiles.
        environment.filters["counted"] = pass_context(lambda _context, items: self._counted(items))
        try:
            tree = environment.parse(text)
            for loop in list(tree.find_all(nodes.For)):
                loop.iter = nodes.Filter(
                    loop.iter, "counted", [], [], None, None, lineno=loop.lineno
                )
            self._template = environment.from_string(tree)
        except TemplateSyntaxError as error:
            raise self._refusal(error.lineno, error.message) from None
        except (RecursionError, SyntaxError, ValueError, MemoryError) as error:
            raise self._refusal(1, type(error).__name__) from None

    def uses(self, name: str) -> bool:
        """Return whether the template mentions one of the names that it is given."""
        return name in self._words

    def render(self, values: Mapping[str, object], pages: int) -> bytes:
        """Return the HTML for so many pages, in UTF-8."""
        self._rounds, self._most_rounds = 0, _MAX_LOOPS_PER_PAGE * max(1, pages)
        longest = (self._length + _MAX_CHARACTERS_PER_PAGE) * max(1, pages)
        try:
            html = self._template.render(values, language=language.get())
        except Exception as error:  # a template is a small program, and may fail as any can
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.filename == _OWN]
            line = lines[-1] if lines else None
            raise self._refusal(line, str(error) or type(error).__name__) from None
        if len(html) > longest:
            raise self._refusal(None, _("it wrote over {limit:,} characters", limit=longest))
        try:
            return html.encode()
        except UnicodeEncodeError as error:
            character = f"U+{ord(html[error.start]):X}"
            cause = _("it wrote {character}, which is no character", character=character)
            raise self._refusal(None, cause) from None

    def _counted(self, items: Iterable[object]) -> list[object]:
        """Return what a loop goes through, unless the loops have now run too often."""
        listed = list(items)
        self._rounds += len(listed)
        if self._rounds > self._most_rounds:
            raise OverflowError(_("its loops ran over {limit:,} times", limit=self._most_rounds))
        return listed

    def _refusal(self, line: int | None, cause: object) -> GasbillError:
        return GasbillError(
            _(
                "{path}:{line}: The template failed ({detail}).",
                path=self._origin,
                line=line or 1,
                detail=cause,
            ),
            _("Check it against the names that the manual lists."),
        )


def _as_markdown_text(value: object) -> str:
    """Escape a value so that Markdown shows it as it is."""
    text = str(value).replace("\n", " ")
    text = re.sub(r"[\\`*_\[\]<>|&~#]", r"\\\g<0>", text)
    # At the start of a line, these would begin a list.
    return re.sub(
        r"^([-+](?= )|\d+(?=[.)] ))", lambda m: f"{m[0]}\\" if m[0].isdigit() else f"\\{m[0]}", text
    )
