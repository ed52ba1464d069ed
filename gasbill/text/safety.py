"""Keeping a user's text as text, in a terminal and in a spreadsheet."""

import re

FORMULA_STARTS = "=+-@\t\r＝＋－＠"
_is_harmless = re.compile(r"[+-]?[\d,]*\.?\d*", re.ASCII).fullmatch
_CONTROLS = {
    code: repr(chr(code))[1:-1]
    for code in (*range(0x20), *range(0x7F, 0xA0), *range(0x202A, 0x202F), *range(0x2066, 0x206A))
    if chr(code) not in "\n\t"
}


def printable(text: str) -> str:
    """Spell out control characters, so that a user's text cannot command the terminal."""
    return text.translate(_CONTROLS)


def as_text(cell: str) -> str:
    """Put an apostrophe before what would be taken for a formula. A plain number is not one."""
    if cell and cell[0] in FORMULA_STARTS and not _is_harmless(cell):
        return "'" + cell
    return cell


def masked(cell: str) -> str:
    """Hide all but the last three digits of a cell that may be the number of a bank account."""
    return f"****{cell.strip()[-3:]}" if re.fullmatch(r"\d[\d-]{3,12}\d", cell.strip()) else cell
