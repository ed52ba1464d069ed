"""Reading an .ods workbook, with the merges, errors and formulas that calamine leaves out."""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime
from functools import partial
from xml.etree.ElementTree import Element, iterparse

from gasbill.sheets.sheet import Worksheet, is_struck_out, refuse_vast, trimmed
from gasbill.sheets.values import (
    Sum,
    Uncalculated,
    Zero,
    cell_text,
    column_letters,
    sums_own_column,
)

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_MAX_SPACES = 1000
_MAX_STYLED_COLUMNS = 1000


def read_ods(archive: zipfile.ZipFile) -> list[Worksheet]:
    """Read every sheet of an .ods archive."""
    sheets, hidden_styles = [], set()
    struck_styles: set[str | None] = set()
    table = _Table("", struck_styles)
    with archive.open("content.xml") as xml:
        for event, element in iterparse(xml, ("start", "end")):
            if event == "start":
                if element.tag == f"{_TABLE}table":
                    table = _Table(element.get(f"{_TABLE}name", ""), struck_styles)
            elif element.tag == f"{_TABLE}table-column":
                table.add_columns(element)
            elif element.tag == f"{_TABLE}table-row":
                table.add(element)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                hidden = element.get(f"{_TABLE}style-name") in hidden_styles
                load = partial(
                    trimmed,
                    table.rows,
                    table.merges,
                    table.hidden_rows,
                    table.comments,
                    table.last_formulas,
                )
                sheets.append(Worksheet(table.name, hidden, load))
            elif element.tag == f"{_STYLE}style":
                for part in element:
                    if part.get(f"{_TABLE}display") == "false":
                        hidden_styles.add(element.get(f"{_STYLE}name"))
                    if part.get(f"{_STYLE}text-line-through-style", "none") != "none":
                        struck_styles.add(element.get(f"{_STYLE}name"))
    return sheets


class _Table:
    """A sheet being read. Empty rows and cells come as counts, and are filled in only as needed."""

    def __init__(self, name: str, struck_styles: set[str | None]) -> None:
        self.name, self._struck_styles = name, struck_styles
        self.rows: list[list[str]] = []
        self.merges: list[tuple[int, int, int, int]] = []
        self.hidden_rows: list[int] = []
        self.comments: dict[tuple[int, int], str] = {}
        self.last_formulas: dict[int, int] = {}
        # By column, the style of a cell that states none.
        self._column_styles: dict[int, str | None] = {}
        self._height = self._width = 0

    def add_columns(self, element: Element) -> None:
        first = len(self._column_styles)
        last = min(first + _count(element, "columns-repeated"), _MAX_STYLED_COLUMNS)
        style = element.get(f"{_TABLE}default-cell-style-name")
        self._column_styles |= dict.fromkeys(range(first, last), style)

    def add(self, element: Element) -> None:
        row: list[str] = []
        struck: list[bool] = []
        row_style = element.get(f"{_TABLE}default-cell-style-name")
        column = 0
        for cell in element:
            repeats = _count(cell, "columns-repeated")
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if down * across > 1:
                self.merges.append(
                    (self._height, self._height + down - 1, column, column + across - 1)
                )
            if lines := cell.findall(f"{_OFFICE}annotation/{_TEXT}p"):
                self.comments[self._height, column] = "\n".join("".join(_pieces(p)) for p in lines)
            if text := _text(cell, column):
                if cell.get(f"{_TABLE}formula") and not isinstance(text, Sum):
                    self.last_formulas[column] = self._height
                self._width = max(self._width, column + repeats)
                refuse_vast(self.name, self._height + 1, self._width)
                row += [""] * (column - len(row)) + [text] * repeats
                style = cell.get(
                    f"{_TABLE}style-name", row_style or self._column_styles.get(column)
                )
                struck += [style in self._struck_styles] * repeats
            column += repeats
        repeats = _count(element, "rows-repeated")
        if row:
            refuse_vast(self.name, self._height + repeats, self._width)
            self.rows += [[]] * (self._height - len(self.rows)) + [row] * repeats
            if element.get(f"{_TABLE}visibility", "visible") != "visible" or is_struck_out(struck):
                self.hidden_rows += range(self._height, self._height + repeats)
        self._height += repeats


def _count(element: Element, name: str) -> int:
    return int(element.get(f"{_TABLE}number-{name}", 1))


def _text(cell: Element, column: int) -> str:
    """Return a cell as text, of the kind that says what else it was."""
    kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
    paragraphs = cell.findall(f"{_TEXT}p")
    shown = "\n".join("".join(_pieces(paragraph)) for paragraph in paragraphs)
    if formula and kind is None and not paragraphs:
        return Uncalculated("=" + formula.partition("=")[2])
    if kind == "date":
        written = cell.get(f"{_OFFICE}date-value", "")
        try:
            return cell_text(datetime.fromisoformat(written))
        except ValueError:  # an impossible date stays text, and is refused only if it is read
            return written or shown
    if kind == "boolean":
        return cell_text(cell.get(f"{_OFFICE}boolean-value") == "true")
    if kind not in ("float", "percentage", "currency") or re.match(r"#[A-Z]|Err:", shown):
        return shown or cell.get(f"{_OFFICE}string-value", "")
    text = cell_text(float(cell.attrib[f"{_OFFICE}value"]))
    if formula and sums_own_column(_as_excel_formula(formula), column_letters(column + 1)):
        return Sum(text)
    if formula and text == "0":
        return Zero(text)
    is_padded = re.fullmatch(r"0[\d-]+", shown) and shown.replace("-", "").lstrip("0") == text
    return shown if is_padded else text


def _as_excel_formula(formula: str) -> str:
    """Rewrite of:=SUM([.B2:.B9]) as =SUM(B2:B9)."""
    return re.sub(r"^\w+:|[\[\]]|(?<=[\[:])\.", "", formula)


def _pieces(element: Element) -> Iterator[str]:
    """Yield the text of a paragraph, with its spaces and breaks, and without its ruby."""
    yield element.text or ""
    for child in element:
        if child.tag == f"{_TEXT}s":
            yield " " * min(int(child.get(f"{_TEXT}c", 1)), _MAX_SPACES)
        elif child.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
            yield "\t" if child.tag.endswith("tab") else "\n"
        elif child.tag != f"{_TEXT}ruby-text":
            yield from _pieces(child)
        yield child.tail or ""
