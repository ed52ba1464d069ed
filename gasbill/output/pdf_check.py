"""Checking that a browser's PDF has all of its pages, and letters rather than boxes."""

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
_JAPANESE = re.compile("[ぁ-んァ-ンｦ-ﾝ一-龥\u2e80-\u2fd5]")
_STYLE = re.compile(r"<style\b.*?</style>", re.DOTALL | re.IGNORECASE)
_DAMAGE = (PyPdfError, NotImplementedError, ValueError, LookupError, TypeError, AttributeError)


def check_pdf(browser: str, pdf: bytes, html: bytes, least_pages: int) -> tuple[int, list[int]]:
    """Refuse a PDF that lacks pages or a Japanese font.

    Return how many pages it has, and the number of each that has a box for a rare character.
    """
    try:
        pages = list(PdfReader(BytesIO(pdf), strict=True).pages)
        with_boxes = [number for number, page in enumerate(pages, 1) if _has_box(page)]
        may_lack_fonts = bool(with_boxes) and not _has_japanese_font(pages)
    except _DAMAGE:
        raise did_not_print(browser, _("what it wrote cannot be read")) from None
    if len(pages) < least_pages:
        cause = _("it has {found:,} of {needed:,} pages", found=len(pages), needed=least_pages)
        raise did_not_print(browser, cause)
    if may_lack_fonts and _JAPANESE.search(_STYLE.sub("", html.decode(errors="replace"))):
        raise PrintingError(
            _("This machine has no Japanese font, so a PDF would have boxes for letters."),
            _("Install one, such as Noto Sans CJK JP (fonts-noto-cjk on Debian and Ubuntu)."),
        )
    return len(pages), with_boxes


def _has_box(page: Any) -> bool:
    return any(BOX in codes for codes in codes_shown([page]).values())


def _has_japanese_font(pages: Sequence[Any]) -> bool:
    fonts = fonts_of(pages).values()
    return any(_JAPANESE.search("".join(characters_of(each).values())) for each in fonts)
