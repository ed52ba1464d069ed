"""Cutting a line of a fixed-width file into its fields."""

import unicodedata
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.sheets.sheet import at_line

_TWO_BYTE = ("cp932", "euc_jp")


def cut_fields(line: str, number: int, widths: Sequence[int], encoding: str) -> list[str]:
    """Cut a line into fields whose widths count bytes, so that a kanji is 2 in CP932."""
    text, total = line.rstrip("\r\n"), sum(widths)
    edges = list(accumulate(widths, initial=0))
    cuts = edges if text.isascii() else _character_positions(text, edges, encoding)
    if cuts is None:
        raise _misfit(number, total)
    cells = [text[start:end] for start, end in pairwise(cuts)]
    # Text beyond the widths, or a last figure cut short, means that the fields have slipped.
    if text[cuts[-1] :].strip() or _ends_in_cut_figure(cells, widths):
        raise _misfit(number, total)
    return [cell.strip() for cell in cells]


def _character_positions(text: str, edges: Sequence[int], encoding: str) -> list[int] | None:
    """Turn the fields' edges into positions in the text, or return None if one splits a character.

    A file converted to Unicode may count a kanji as 2, by its own bytes, or as 1. The measure that
    gives the line the length of the widths is taken.
    """
    if encoding in _TWO_BYTE:
        # Python cannot encode EUC-JP's vendor characters, such as ㈱, which all take two bytes.
        sizes = [len(character.encode(encoding, "ignore")) or 2 for character in text]
    else:
        measured = (list(map(measure, text)) for measure in _MEASURES)
        sizes = next((each for each in measured if sum(each) == edges[-1]), [])
        if not sizes:
            return None
    position_at = {offset: at for at, offset in enumerate(accumulate(sizes, initial=0))}
    if any(edge not in position_at and edge < sum(sizes) for edge in edges):
        return None
    return [position_at.get(edge, len(text)) for edge in edges]


def _ends_in_cut_figure(cells: Sequence[str], widths: Sequence[int]) -> bool:
    """Return whether the last field that has text is a padded number short of its width."""
    filled = [(cell, width) for cell, width in zip(cells, widths, strict=True) if cell]
    if not filled:
        return False
    cell, width = filled[-1]
    return cell.strip().isdigit() and len(cell) < width and cell[0] in " 0"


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
