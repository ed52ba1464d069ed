"""Writing rows as an .xlsx workbook, in which all but numbers and dates stays text."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import ExitStack, suppress
from datetime import date
from decimal import Decimal
from typing import IO, cast

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.scratch import scratch_folder
from gasbill.sheets.sheet import OWN_SHEET, RowBlock, at_line
from gasbill.sheets.values import Day, Number
from gasbill.sheets.writers import Cell, plain_text

MAX_ROWS = 1_048_576
MAX_CELL_LENGTH = 32_767
_WIDEST = 40
# No leading zero to lose, and few enough digits for Excel to hold them all.
_is_number = re.compile(r"(?=.{1,15}$)-?(0|[1-9]\d*)(\.\d+)?", re.ASCII).fullmatch
# Excel shows a number of 12 digits or more as 1.23E+13. So long a number is a code, and no amount.
_is_long_code = re.compile(r"\d{12,}", re.ASCII).fullmatch
_DAY_ZERO = date(1899, 12, 30)

# The method that writes a cell, and its arguments after the row and column.
CellWrite = tuple[Callable[..., object], tuple[object, ...]]


class XlsxBook:
    """A workbook that is being written, in constant memory."""

    def __init__(self, file: IO[bytes], stack: ExitStack) -> None:
        scratch = stack.enter_context(scratch_folder())
        self.workbook = xlsxwriter.Workbook(
            file, {"constant_memory": True, "tmpdir": str(scratch), "use_zip64": True}
        )
        stack.callback(self._abandon)

    def close(self) -> None:
        try:
            self.workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None

    def _abandon(self) -> None:
        """Let go of the scratch files, which an unfinished workbook still holds open."""
        for sheet in self.workbook.worksheets():
            with suppress(OSError):
                sheet.row_data_fh.close()


class XlsxWriter:
    """Writes one worksheet row by row."""

    _HEADER_STYLE: Mapping[str, object] = {"bold": True, "bottom": 1}

    def __init__(
        self, book: XlsxBook, header: Sequence[str], numeric: Collection[int], name: str = OWN_SHEET
    ) -> None:
        self._book, self._numeric = book, numeric
        self._sheet = book.workbook.add_worksheet(name)
        self._yen, self._rate, self._day = (
            book.workbook.add_format({"num_format": code})
            for code in ("#,##0", "#,##0.00##", "yyyy/mm/dd")
        )
        bold = book.workbook.add_format(self._HEADER_STYLE)
        self._widths = [min(_WIDEST, max(12, len(title.encode()) + 2)) for title in header]
        for column, title in enumerate(header):
            self._sheet.set_column(column, column, self._widths[column])
            write, arguments = self._text(title)
            write(0, column, *arguments, bold)
        self._sheet.freeze_panes(1, 0)
        self._row = 0

    def render(self, cells: Sequence[Cell]) -> list[CellWrite | None]:
        return list(map(self._result, cells))

    def write(self, block: RowBlock, results: Sequence[list[CellWrite | None]]) -> None:
        if self._row + len(results) >= MAX_ROWS:
            raise GasbillError(
                _("A worksheet holds at most {limit:,} rows with its header.", limit=MAX_ROWS),
                _("Write CSV, or split the file."),
            )
        columns = [self._column(block, at) for at in range(len(block.columns))]
        for result, *cells in zip(results, *columns, strict=True):
            self._row += 1
            for column, cell in enumerate(cells + result):
                if cell:
                    write, arguments = cell
                    write(self._row, column, *arguments)

    def _column(self, block: RowBlock, at: int) -> list[CellWrite | None]:
        cells, numeric = block.columns[at], at in self._numeric
        if len(block.text(at)) > MAX_CELL_LENGTH:
            for line, cell in zip(block.lines, cells, strict=True):
                if len(cell) > MAX_CELL_LENGTH:
                    problem = _(
                        "A worksheet's cell holds at most {limit:,} characters.",
                        limit=MAX_CELL_LENGTH,
                    )
                    raise at_line(line, problem, _("Write CSV, or split the file."))
        longest_code = max(map(len, filter(_is_long_code, cells)), default=0)
        if self._widths[at] < (width := min(_WIDEST, longest_code + 2)):
            self._widths[at] = width
            self._sheet.set_column(at, at, width)
        return [self._input(cell, numeric) if cell else None for cell in cells]

    def _input(self, text: str, numeric: bool) -> CellWrite:
        if _is_long_code(text):
            return self._text(text)
        if isinstance(text, Number) or (numeric and _is_number(text)):
            return self._sheet.write_number, (int(text) if text.isdigit() else Decimal(text),)
        return self._date(date.fromisoformat(text)) if isinstance(text, Day) else self._text(text)

    def _result(self, cell: Cell) -> CellWrite | None:
        if isinstance(cell, bool):
            return self._sheet.write_boolean, (cell,)
        if isinstance(cell, int):
            return self._sheet.write_number, (cell, self._yen)
        if isinstance(cell, Decimal):
            has_sen = cast(int, cell.as_tuple().exponent) <= -2
            return self._sheet.write_number, (cell, self._rate if has_sen else None)
        if isinstance(cell, date):
            return self._date(cell)
        return self._text(plain_text(cell)[:MAX_CELL_LENGTH]) if cell else None

    def _date(self, day: date) -> CellWrite:
        if day.year <= 1900:  # Excel's calendar has no earlier day, and a false one in 1900
            return self._text(str(day))
        return self._sheet.write_number, ((day - _DAY_ZERO).days, self._day)

    def _text(self, text: str) -> CellWrite:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own rich-text markup; in pieces it is escaped.
            return self._sheet.write_rich_string, (text[:1], text[1:2], text[2:])
        return self._sheet.write_string, (text,)

    def hide(self) -> None:
        """Keep the sheet out of sight, and so off the paper."""
        self._sheet.hide()

    def finish(self) -> None:
        """Complete the workbook, with any other sheets that it has."""
        self._book.close()
