"""From a file to the one sheet in it that has price tables, and that sheet's rows."""

from collections.abc import Iterator
from contextlib import ExitStack
from typing import TYPE_CHECKING, NamedTuple

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing
from gasbill.ledger.read.book import refuse_settings
from gasbill.loading.layout_file import SEPARATORS
from gasbill.sheets.delimited import TextFile
from gasbill.sheets.opening import open_rows
from gasbill.sheets.sheet import HEAD_ROWS, RowBlock, Sheet
from gasbill.text.encoding import codec_named
from gasbill.upkeep.price_sheet.price_header import Header, find_header

if TYPE_CHECKING:
    from gasbill.sheets.workbook import Workbook

MAX_ROWS = 100_000


class SheetFile(NamedTuple):
    """A file of price tables, as the user names it."""

    path: str
    sheet: str | None = None
    encoding: str | None = None


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, position: int | None) -> str:
        """Return a cell, or nothing if the row is too short or there is no such column."""
        return "" if position is None or position >= len(self.cells) else self.cells[position]


def open_sheet(file: SheetFile, stack: ExitStack) -> tuple[Sheet, Header]:
    """Return the sheet that has a header of prices, and that header."""
    encoding = None if file.encoding is None else codec_named(file.encoding)
    opened = open_rows(file.path, encoding, stack)
    if isinstance(opened, TextFile):
        refuse_settings(sheet=file.sheet)
        sheets = map(opened.delimited, SEPARATORS.values())
    else:
        refuse_settings(encoding=encoding)
        sheets = map(opened.sheet, _sheet_names(opened, file.sheet))
    found = [(sheet, header) for sheet in sheets if (header := find_header(sheet.head.cells))]
    if not found:
        raise GasbillError(
            _(
                "{path} has no header of a price table in its first {count} rows.",
                path=file.path,
                count=HEAD_ROWS,
            ),
            _(
                "It needs 料金表No and 基本料金, then a column for each step, such as ～5m3 and "
                "5m3超. Or give each step a row, with 上限 and 単価."
            ),
        )
    if len(found) > 1:
        names = listing(quoted(sheet.name or "") for sheet, _header in found)
        raise GasbillError(
            _("Several sheets have price tables: {names}.", names=names),
            _("Name one with {@sheet}."),
        )
    return found[0]


def _sheet_names(book: "Workbook", wanted: str | None) -> list[str]:
    if wanted is not None:
        return [book.name_of(wanted)]
    return [name for name, sheet in book.worksheets.items() if not sheet.hidden]


def rows_below(sheet: Sheet, header: Header) -> Iterator[Row]:
    """Yield each row below the header that has anything in it."""
    count = 0
    for part in sheet.body(header.rows.stop, len(header.titles)):
        cells = map(part.row, range(len(part))) if isinstance(part, RowBlock) else part.cells
        for row in map(Row, part.lines, cells):
            if any(map(str.strip, row.cells)):
                count += 1
                yield row
        if count > MAX_ROWS:
            raise GasbillError(
                _("The sheet has over {limit:,} rows.", limit=MAX_ROWS),
                _("Check that it is the right file, or split it."),
            )
