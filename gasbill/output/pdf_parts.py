"""Cutting a printed PDF into its parts, by the marks that each part has at its start and end.

A mark is an invisible link to `gasbill:N`, where N counts the parts from 0.
"""

from collections.abc import Iterator
from io import BytesIO
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.errors import PyPdfError

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.output.pdf_fonts import WholeFont, codes_shown, fonts_of
from gasbill.output.printing import Printed


def split_pdf(printed: Printed, count: int) -> Iterator[Printed]:
    """Yield a PDF for each of so many parts, with the title and only the glyphs that it shows.

    It refuses unless every page is plainly one part's.
    """
    try:
        reader = PdfReader(BytesIO(printed.pdf))
        pages, fonts = list(reader.pages), dict[str, WholeFont]()
        for span in _spans([_marks(page) for page in pages], count):
            own_pages = [pages[number] for number in span]
            _drop_other_glyphs(own_pages, fonts)
            writer, part = PdfWriter(), BytesIO()
            for page in own_pages:
                writer.add_page(page, excluded_keys=["/Annots"])
            writer.add_metadata(reader.metadata or {})
            writer.write(part)
            boxes = [each - span.start for each in printed.pages_with_boxes if each - 1 in span]
            yield Printed(part.getvalue(), len(span), boxes)
    except PyPdfError:
        raise _unclear() from None


def _drop_other_glyphs(pages: list[Any], fonts: dict[str, WholeFont]) -> None:
    """Cut the shared fonts down to what some pages show. `fonts` keeps each as it first was."""
    used = fonts_of(pages)
    for name, codes in codes_shown(pages).items():
        if name not in fonts:
            fonts[name] = WholeFont(used[name])
        fonts[name].keep_only(codes)


def _marks(page: Any) -> list[str]:
    links = (each.get_object().get("/A", {}).get("/URI", "") for each in page.annotations or ())
    return [link.removeprefix("gasbill:") for link in links if link.startswith("gasbill:")]


def _spans(marks_by_page: list[list[str]], count: int) -> list[range]:
    """Return each part's pages, which must follow the last part's with no gap and no overlap."""
    pages_by_mark: dict[str, list[int]] = {}
    for number, marks in enumerate(marks_by_page):
        for mark in marks:
            pages_by_mark.setdefault(mark, []).append(number)
    spans, following = [], 0
    for part in range(count):
        marked = pages_by_mark.get(str(part), [])
        if len(marked) != 2 or marked[0] != following:
            raise _unclear()
        following = marked[1] + 1
        spans.append(range(marked[0], following))
    if following != len(marks_by_page):
        raise _unclear()
    return spans


def _unclear() -> GasbillError:
    return GasbillError(
        _("It is not certain whose each page of the browser's PDF is, so nothing was written."),
        _("Update the browser, or write HTML."),
    )
