"""A page as one self-contained HTML file, or as Markdown."""

import re

from jinja2 import Environment, PackageLoader, StrictUndefined

from gasbill.i18n import language
from gasbill.render.notice import Page
from gasbill.render.text import printable

_TEMPLATES = {"html": "notice.html.jinja", "markdown": "notice.md.jinja"}


def to_document(page: Page, kind: str) -> str:
    environment = Environment(
        loader=PackageLoader("gasbill.render"),
        autoescape=kind == "html",
        finalize=_as_html_text if kind == "html" else _as_markdown_text,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.tests["a"] = lambda block, name: type(block).__name__ == name
    return environment.get_template(_TEMPLATES[kind]).render(page=page, language=language.get())


def _as_html_text(value: object) -> str:
    """A page, unlike a terminal, has no trouble with the width of m³."""
    return re.sub(r"(?:(?<=[ (])|(?<=yen/))m3\b", "m³", printable(str(value)))


def _as_markdown_text(value: object) -> str:
    text = _as_html_text(value).replace("\n", "" if language.get() == "ja" else " ")
    text = re.sub(r"[\\`*_\[\]<>|&~#]", r"\\\g<0>", text)
    # At the start of a line, these would begin a list.
    return re.sub(
        r"^([-+](?= )|\d+(?=[.)] ))", lambda m: f"{m[0]}\\" if m[0].isdigit() else f"\\{m[0]}", text
    )
