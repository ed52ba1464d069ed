"""Holding a browser's PDF against the page that it was printed from."""

import re
from collections.abc import Sequence
from io import BytesIO
from typing import Any

from pypdf import PdfReader
from pypdf.errors import PyPdfError

from gasbill.i18n import _
from gasbill.output.browser import PrintingError, did_not_print
from gasbill.output.pdf_fonts import BOX, characters_of, codes_shown, fonts_of

# Kana and kanji, and the radicals by which a font may name a kanji such as 木.
_JAPANESE = re.compile("[ぁ-んァ-ン一-龥\u2e80-\u2fd5]")
# The built-in templates, and so their copies, start a new sheet for each <article>.
_BREAKS_AT_ARTICLES = re.compile(rb"^article[ +a-z]*\{[^}]*break-(after|before): page", re.M)


def check_pdf(browser: str, pdf: bytes, html: bytes) -> list[int]:
    """Refuse a PDF that lacks pages or a Japanese font.

    Return the number of each page on which a rare character is printed as a box.
    """
    try:
        pages = list(PdfReader(BytesIO(pdf), strict=True).pages)
        with_boxes = [number for number, page in enumerate(pages, 1) if _has_box(page)]
    except PyPdfError:
        raise did_not_print(browser, _("what it wrote cannot be read")) from None
    needed = len(re.findall(rb"<article\b", html)) if _BREAKS_AT_ARTICLES.search(html) else 1
    if len(pages) < needed:
        cause = _("it has {found:,} of {needed:,} pages", found=len(pages), needed=needed)
        raise did_not_print(browser, cause)
    text = html.rpartition(b"</style>")[2].decode(errors="replace")
    if with_boxes and _JAPANESE.search(text) and not _has_japanese_font(pages):
        raise PrintingError(
            _("This machine has no Japanese font, so a PDF would have boxes for letters."),
            _("Install one, such as Noto Sans CJK JP (fonts-noto-cjk on Debian and Ubuntu)."),
        )
    return with_boxes


def _has_box(page: Any) -> bool:
    return any(BOX in codes for codes in codes_shown([page]).values())


def _has_japanese_font(pages: Sequence[Any]) -> bool:
    fonts = {name: font for page in pages for name, font in fonts_of(page).items()}
    return any(_JAPANESE.search("".join(characters_of(each).values())) for each in fonts.values())
