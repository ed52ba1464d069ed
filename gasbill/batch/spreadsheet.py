"""Keeping text as text when a spreadsheet opens a CSV file."""

import re

FORMULA_STARTS = "=+-@\t\r＝＋－＠"
_is_harmless = re.compile(r"[+-]?[\d,]*\.?\d*", re.ASCII).fullmatch


def as_text(cell: str) -> str:
    """Put an apostrophe before what would be taken for a formula. A plain number is not one."""
    if cell and cell[0] in FORMULA_STARTS and not _is_harmless(cell):
        return "'" + cell
    return cell
