"""What a worksheet's XML says and calamine leaves out.

Calamine reads #N/A, and a formula without a value, as an empty cell, which would pass for "no
discount". It knows no number formats. And it allocates the rectangle that the values span.
"""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import IO
from xml.parsers import expat

from gasbill.sheets.sheet import refuse_vast
from gasbill.sheets.values import Sum, Uncalculated, Zero, column_letters, padded, sums_own_column
from gasbill.text.encoding import CHUNK

# How to mend the text of a cell, by row and column from 0.
Marks = dict[int, dict[int, Callable[[str], str]]]
# Past column AB, a sheet of Excel's full height would be over the limit.
_is_far_out = re.compile(rb' r="(?:A[C-Z]|[B-Z][A-Z]|[A-Z]{3}|[A-Z]*\d{8})').search
_SIGNS = (b"<f", b":c ", b":c>", b'"e"', b"'e'", b"<c>", b"<c\n", b"<c\r", b"<c\t", b"\0")


def survey(
    open_xml: Callable[[], IO[bytes]], name: str, paddings: Mapping[str, str], uncalculated: bool
) -> Marks:
    """Return how to mend each cell that calamine misreads, and refuse a sheet that is too large."""
    with open_xml() as xml:
        if _is_plain(xml, paddings):
            return {}
    surveyor = _Surveyor(paddings)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = surveyor.start, surveyor.end
    parser.CharacterDataHandler = surveyor.characters
    with open_xml() as xml:
        parser.ParseFile(xml)
    refuse_vast(name, surveyor.height, surveyor.width)
    for row, column, formula in surveyor.zeros:
        # XlsxWriter stores 0 for a formula. A column in which any has another value was worked out.
        if uncalculated and column not in surveyor.calculated:
            surveyor.marks[row][column] = _replaced(Uncalculated(f"={formula}"))
    return surveyor.marks


def _is_plain(xml: IO[bytes], paddings: Mapping[str, str]) -> bool:
    """Return whether a sheet has nothing to mend. For speed, this searches and does not parse."""
    signs = [*_SIGNS, *(f' s="{style}"'.encode() for style in paddings)]
    text = b""
    while chunk := xml.read(CHUNK):
        text = text[-16:] + chunk
        whole = text[: text.rfind(b"<")]
        if (
            any(sign in text for sign in signs)
            or _is_far_out(text)
            or whole.count(b"<c ") != whole.count(b'<c r="')
        ):
            return False
    return True


def _replaced(text: str) -> Callable[[str], str]:
    return lambda _old: text


class _Surveyor:
    """Follows a sheet's XML, and marks the errors, formulas and padded numbers in it."""

    def __init__(self, paddings: Mapping[str, str]) -> None:
        self._paddings = {
            style: partial(padded, number_format=code) for style, code in paddings.items()
        }
        self.marks: Marks = {}
        self.zeros: list[tuple[int, int, str]] = []
        self.calculated: set[int] = set()
        self.height = self.width = 0
        self._row = self._column = -1
        self._cell: dict[str, str] = {}
        self._texts: dict[str, str] = {}
        self._inside = ""
        self._shared_sums: set[str] = set()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._inside = tag = tag.rpartition(":")[2]
        if tag == "c":
            self._cell, self._texts = attributes, {}
            self._column += 1
            if place := attributes.get("r"):
                letters = place.rstrip("0123456789")
                self._row, self._column = int(place[len(letters) :]) - 1, _column_index(letters)
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag in ("f", "v", "is"):
            self._texts[tag] = ""
            if "si" in attributes:
                self._texts["si"] = attributes["si"]

    def characters(self, text: str) -> None:
        if self._inside in self._texts:
            self._texts[self._inside] += text

    def end(self, tag: str) -> None:
        self._inside = ""
        if tag.rpartition(":")[2] != "c" or not self._texts:
            return
        self.height, self.width = max(self.height, self._row + 1), max(self.width, self._column + 1)
        if mend := self._mend():
            self.marks.setdefault(self._row, {})[self._column] = mend

    def _mend(self) -> Callable[[str], str] | None:
        """Return the function that mends the current cell's text, if it needs one."""
        kind, formula, value = (
            self._cell.get("t", "n"),
            self._texts.get("f"),
            self._texts.get("v", "").strip(),
        )
        if kind == "e":
            return _replaced(value or "#N/A")
        if formula is not None:
            is_text = kind in ("str", "inlineStr") and bool({"v", "is"} & self._texts.keys())
            if not value and not is_text:
                return _replaced(Uncalculated(f"={formula}"))
            if value == "0" and kind == "n":
                self.zeros.append((self._row, self._column, formula))
            else:
                self.calculated.add(self._column)
            if kind == "n" and self._is_sum(formula):
                return Sum
            if value == "0" and kind == "n":
                return Zero
        return self._paddings.get(self._cell.get("s", "")) if kind == "n" else None

    def _is_sum(self, formula: str) -> bool:
        """Return whether a formula sums its column. A shared one has its text only once."""
        shared = self._texts.get("si")
        if not sums_own_column(formula, column_letters(self._column + 1)):
            return shared in self._shared_sums
        if shared:
            self._shared_sums.add(shared)
        return True


def _column_index(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
