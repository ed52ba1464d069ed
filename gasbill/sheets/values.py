"""A workbook's cells are read as text. These kinds of text remember what else a cell was."""

import re
from datetime import date, datetime, time
from decimal import Decimal

from gasbill.text.figures import digits

_MAX_PLACES = 6


class Number(str):
    """A cell that held a number."""

    __slots__ = ()


class Zero(Number):
    """A formula that came to 0, as one does in a row that waits to be filled."""

    __slots__ = ()


class Sum(Number):
    """A formula that adds up its own column."""

    __slots__ = ()


class Day(str):
    """A cell that held a date, written as 2025-02-10."""

    __slots__ = ()


class Uncalculated(str):
    """A formula that was saved without its value. The text is the formula."""

    __slots__ = ()


class Merged(str):
    """A cell below the first of a merged range, with the first one's text."""

    __slots__ = ()


class Spread(str):
    """An empty cell that a merged cell to its left covers."""

    __slots__ = ()


def cell_text(value: object) -> str:
    """Return a workbook's value as text."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int):
        return Number(_number_text(value))
    if isinstance(value, datetime):
        return str(value) if value.time() != time() else Day(value.date())
    return Day(value) if isinstance(value, date) else str(value)


def _number_text(value: float) -> str:
    """Write the number that the clerk typed or sees. Excel keeps 15 digits."""
    text = f"{value:.15g}"
    if len(text) > 10 or "e" in text:
        near = round(value, _MAX_PLACES)
        # 1244.2 - 1234.1 is stored as 10.1000000000001.
        text = digits(Decimal(f"{near + 0.0:.15g}" if abs(value - near) < 1e-9 else text))
    return text


def is_padding(number_format: str) -> bool:
    """Return whether a number format shows leading zeros, as 0000 and 000-0000 do."""
    return bool(re.fullmatch(r"0[0-]*0", _bare(number_format)))


def padded(text: str, number_format: str) -> str:
    """Return a whole number as such a format shows it, so that a code keeps its zeros."""
    if not text.isdigit():
        return text
    pattern = _bare(number_format)
    figures = list(text.zfill(pattern.count("0")))
    shown = [figures.pop() if mark == "0" else mark for mark in reversed(pattern)]
    shown_text = "".join([*figures, *reversed(shown)])
    return text if shown_text == text else shown_text


def _bare(number_format: str) -> str:
    """Return the section of a format for ordinary numbers, without its colours and padding."""
    sections = number_format.split(";")
    section = sections[-1] if "[<" in number_format else sections[0]
    return re.sub(r'\[[^\]]*\]|_.|["\\ ]', "", section)


def sums_own_column(formula: str, letters: str) -> bool:
    """Return whether a formula adds up its own column, as =SUM(B2:B9) or =B4+B9 does in B."""
    text = formula.upper().replace("$", "")
    if re.search(r"\b(SUBTOTAL|AGGREGATE)\(", text):
        return True
    adds = re.search(r"\bSUM(IFS?)?\(", text) or re.fullmatch(r"=?(\+?[A-Z]+\d+){2,}", text)
    return (
        bool(adds) and "!" not in text and letters in re.findall(r"\b([A-Z]{1,3})(?:\d+\b|:)", text)
    )


def column_letters(number: int) -> str:
    """Return a column's letters from its number, counting A as 1."""
    letters = ""
    while number:
        number, rest = divmod(number - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters
