"""What a worksheet's XML says and calamine leaves out.

Calamine reads #N/A, and a formula without a value, as an empty cell, which would pass for "no
discount". It knows no number formats, and no hidden or struck-out rows. And it allocates the
rectangle that the values span.
"""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import IO, NamedTuple
from xml.parsers import expat

from gasbill.sheets.sheet import is_struck_out, refuse_vast
from gasbill.sheets.values import Sum, Uncalculated, Zero, column_letters, padded, sums_own_column
from gasbill.text.encoding import CHUNK

# How to mend the text of a cell, by row and column from 0.
Marks = dict[int, dict[int, Callable[[str], str]]]
# Past column AB, a sheet of Excel's full height would be over the limit.
_is_far_out = re.compile(rb' r="(?:A[C-Z]|[B-Z][A-Z]|[A-Z]{3}|[A-Z]*\d{8})').search
_SIGNS = (b"<f", b":c ", b":c>", b'"e"', b"'e'", b"<c>", b"<c\n", b"<c\r", b"<c\t", b"\0")
_SIGNS_OF_HIDING = (b'hidden="1', b'hidden="t', b"hidden='", b' ht="0"')


class Styles(NamedTuple):
    """The cell styles that matter to reading, each by its number."""

    # The number format of each style that shows leading zeros.
    paddings: Mapping[str, str] = {}
    struck_out: frozenset[str] = frozenset()


class Surveyed(NamedTuple):
    """What was found in a sheet's XML."""

    marks: Marks
    # The rows that are hidden or struck out.
    hidden_rows: set[int]
    # By column, the last row with a formula that is not the column's sum.
    last_formulas: dict[int, int]


def survey(
    open_xml: Callable[[], IO[bytes]], name: str, styles: Styles, uncalculated: bool
) -> Surveyed:
    """Return what calamine misreads or leaves out. A sheet that is too large is refused."""
    with open_xml() as xml:
        if _is_plain(xml, styles):
            return Surveyed({}, set(), {})
    surveyor = _Surveyor(styles)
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
    return Surveyed(surveyor.marks, surveyor.hidden_rows, surveyor.last_formulas)


def _is_plain(xml: IO[bytes], styles: Styles) -> bool:
    """Return whether a sheet has nothing to mend. For speed, this searches and does not parse."""
    styled = (f' s="{style}"'.encode() for style in (*styles.paddings, *styles.struck_out))
    signs = [*_SIGNS, *_SIGNS_OF_HIDING, *styled]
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
    """Follows a sheet's XML, and marks its errors, formulas, padded numbers and hidden rows."""

    def __init__(self, styles: Styles) -> None:
        self._paddings = {
            style: partial(padded, number_format=code) for style, code in styles.paddings.items()
        }
        self._struck_styles = styles.struck_out
        # Whether each filled cell of the current row is struck out.
        self._struck: list[bool] = []
        self.hidden_rows: set[int] = set()
        self.marks: Marks = {}
        self.last_formulas: dict[int, int] = {}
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
                self._row, self._column = cell_place(place)
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            self._struck = []
            if attributes.get("hidden") in ("1", "true") or attributes.get("ht") == "0":
                self.hidden_rows.add(self._row)
        elif tag in ("f", "v", "is"):
            self._texts[tag] = ""
            if "si" in attributes:
                self._texts["si"] = attributes["si"]

    def characters(self, text: str) -> None:
        if self._inside in self._texts:
            self._texts[self._inside] += text

    def end(self, tag: str) -> None:
        self._inside, tag = "", tag.rpartition(":")[2]
        if tag == "row" and is_struck_out(self._struck):
            self.hidden_rows.add(self._row)
        if tag != "c" or not self._texts:
            return
        self._struck.append(self._cell.get("s") in self._struck_styles)
        self.height, self.width = max(self.height, self._row + 1), max(self.width, self._column + 1)
        if mend := self._mend():
            self.marks.setdefault(self._row, {})[self._column] = mend
        if "f" in self._texts and mend is not Sum:
            self.last_formulas[self._column] = self._row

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


def cell_place(name: str) -> tuple[int, int]:
    """Return the row and the column of a cell such as B7, both from 0."""
    letters, column = name.rstrip("0123456789"), 0
    for letter in letters.upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(name[len(letters) :]) - 1, column - 1
