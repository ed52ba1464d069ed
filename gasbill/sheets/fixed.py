"""Cutting a line of a fixed-width file into its fields."""

import unicodedata
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.sheets.sheet import at_line

_TWO_BYTE = ("cp932", "euc_jp")


def cut_fields(line: str, number: int, widths: Sequence[int], encoding: str) -> list[str]:
    """Widths count bytes, so that a kanji is 2 in CP932.

    A file converted to Unicode may count so too, or by its own bytes, or by characters. Only one
    of those can give a line the length of the widths.
    """
    text, total = line.rstrip("\r\n"), sum(widths)
    edges = list(accumulate(widths, initial=0))
    if text.isascii():
        cells = [text[start:end] for start, end in pairwise([*edges, len(text) + total])]
    else:
        measures = (
            [lambda character: len(character.encode(encoding))]
            if encoding in _TWO_BYTE
            else _MEASURES
        )
        sizes = [list(map(measure, text)) for measure in measures]
        fitting = [each for each in sizes if sum(each) == total or encoding in _TWO_BYTE]
        starts = (
            {offset: at for at, offset in enumerate(accumulate(fitting[0], initial=0))}
            if fitting
            else {}
        )
        length = max(starts, default=total + 1)
        if not all(edge in starts or edge > length for edge in edges):
            raise _misfit(number, total)
        cuts = [starts.get(edge, len(text)) for edge in edges]
        cells = [text[start:end] for start, end in pairwise([*cuts, len(text)])]
    # Text beyond the widths, or a last figure cut short, means that the fields have slipped.
    filled = [(cell, size) for cell, size in zip(cells, widths, strict=False) if cell]
    if cells.pop().strip() or (
        filled
        and filled[-1][0].strip().isdigit()
        and len(filled[-1][0]) < filled[-1][1]
        and filled[-1][0][0] in " 0"
    ):
        raise _misfit(number, total)
    return [cell.strip() for cell in cells]


_MEASURES: list[Callable[[str], int]] = [
    lambda character: 2 if unicodedata.east_asian_width(character) in "WFA" else 1,
    lambda character: len(character.encode()),
    len,
]


def _misfit(number: int, total: int) -> GasbillError:
    return at_line(
        number,
        _("The line does not fit the widths, which add up to {total}.", total=total),
        _("Count each field in bytes, with 2 for a full-width character."),
    )
