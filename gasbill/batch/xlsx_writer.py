"""Writing rows as an .xlsx workbook, with numbers as numbers and all else as text."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import IO

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from gasbill.batch.rows import Block, Number
from gasbill.batch.writers import HOLE, Cell, Filler
from gasbill.errors import GasbillError
from gasbill.i18n import _

MAX_ROWS = 1_048_576
MAX_CELL_LENGTH = 32_767
# No leading zero to lose, and few enough digits for Excel to hold them all.
_is_number = re.compile(r"(?=.{1,15}$)-?(0|[1-9]\d*)(\.\d+)?", re.ASCII).fullmatch


class XlsxWriter:
    def __init__(
        self, file: IO[bytes], header: Sequence[str], numeric: Collection[int], scratch: str
    ) -> None:
        self._book = xlsxwriter.Workbook(
            file, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}
        )
        self._sheet = self._book.add_worksheet()
        self._numeric = numeric
        self._yen = self._book.add_format({"num_format": "#,##0"})
        self._rate = self._book.add_format({"num_format": "#,##0.00##"})
        bold = self._book.add_format({"bold": True, "bottom": 1})
        for column, title in enumerate(header):
            self._sheet.set_column(column, column, min(40, max(12, len(title.encode()) + 2)))
            self._write_text(0, column, title, bold)
        self._sheet.freeze_panes(1, 0)
        self._row = 0

    def prepare(self, cells: Sequence[Cell]) -> Filler:
        def fill(amounts: tuple[int, ...]) -> list[Cell | int]:
            remaining = iter(amounts)
            return [next(remaining) if cell is HOLE else cell for cell in cells]

        return fill

    def write(self, block: Block, results: Sequence[list[Cell | int]]) -> None:
        if self._row + len(results) >= MAX_ROWS:
            raise GasbillError(
                _("A worksheet holds at most {limit:,} rows with its header.", limit=MAX_ROWS),
                _("Write CSV, or split the file."),
            )
        for line, result, *cells in zip(block.lines, results, *block.columns, strict=True):
            self._row += 1
            for column, cell in enumerate([*cells, *result]):
                if isinstance(cell, int | Decimal):
                    self._sheet.write_number(
                        self._row, column, cell, self._yen if isinstance(cell, int) else self._rate
                    )
                elif cell:
                    self._write_cell(
                        line, column, ";".join(cell) if isinstance(cell, tuple) else cell
                    )

    def _write_cell(self, line: int, column: int, text: str) -> None:
        if len(text) > MAX_CELL_LENGTH:
            problem = _(
                "A worksheet's cell holds at most {limit:,} characters.", limit=MAX_CELL_LENGTH
            )
            raise GasbillError(
                _("Line {line}: {problem}", line=line, problem=problem),
                _("Write CSV, or split the file."),
            )
        if isinstance(text, Number) or (column in self._numeric and _is_number(text)):
            self._sheet.write_number(self._row, column, Decimal(text))
        else:
            self._write_text(self._row, column, text)

    def _write_text(self, row: int, column: int, text: str, *style: object) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own rich-text markup; in pieces it is escaped.
            self._sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:])
        else:
            self._sheet.write_string(row, column, text, *style)

    def finish(self) -> None:
        try:
            self._book.close()
        except FileCreateError as error:
            raise error.args[0] from None

    def abandon(self) -> None:
        """Let go of the scratch file, which an unfinished workbook still holds open."""
        self._sheet.row_data_fh.close()
