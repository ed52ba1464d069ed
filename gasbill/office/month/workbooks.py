"""A month's workbooks, which are laid out for people to read and print."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

from gasbill.files import Draft, draft, writing
from gasbill.ledger.columns import Columns
from gasbill.ledger.opened import Ledger
from gasbill.ledger.run.ledger_run import PricedBlock
from gasbill.ledger.run.outcomes import Rejected
from gasbill.ledger.run.tally import Tally
from gasbill.office.billing.products import Product
from gasbill.sheets.destination import write_rows
from gasbill.sheets.readable import ReadableSheet
from gasbill.sheets.sheet import DATA_SHEET, RowBlock
from gasbill.sheets.writers import Cell
from gasbill.sheets.xlsx_writer import XlsxBook, XlsxWriter


class Table(NamedTuple):
    """A worksheet's name, header and rows."""

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]] = ()
    # How many of the first columns hold the office's own text.
    users_columns: int = 0
    rows_of_totals: int = 0


class ShownBill(NamedTuple):
    """A bill in each form that a month needs of it."""

    listed: Any
    data: Any
    invoice: Any


def who_columns(columns: Columns) -> list[int]:
    """Return the columns of the customer's number and name. An unread first one may be the key."""
    numbers, names = columns.positions("customer"), columns.positions("name")
    is_first_a_key = not numbers and 0 in columns.unread()  # as a room's number is
    return [*([0] if is_first_a_key else numbers), *names]


class BillsBook(Product):
    """The bills as a list for people, and on a hidden sheet in `batch`'s columns, to read back."""

    def __init__(
        self,
        path: Path,
        title: str,
        ledger: Ledger,
        listed: Table,
        result_titles: Sequence[str],
        stack: ExitStack,
    ) -> None:
        """`listed` has the name of the list, and the headers that follow the customer's."""
        columns = ledger.columns
        self._path, self._who = path, who_columns(columns)
        self._file = stack.enter_context(draft(path))
        who = [columns.titles[at] for at in self._who]
        numeric = columns.numeric_positions()
        with writing(path):
            book = XlsxBook(self._file, stack)
            self.list = ReadableSheet(book, [*who, *listed.header], (), listed.name, title)
            self.data = XlsxWriter(book, [*columns.titles, *result_titles], numeric, DATA_SHEET)
            self.data.hide()

    def write(self, priced: PricedBlock) -> None:
        block, shown = priced.block, [bill.shown for bill in priced.bills]
        with writing(self._path):
            who = RowBlock(block.columns_at(self._who), block.lines)
            self.list.write(who, [each.listed for each in shown])
            self.data.write(block, [each.data for each in shown])

    def finish(self, tally: Tally) -> list[Draft]:
        with writing(self._path):
            self.list.lay_out()
            self.data.finish()
        return [Draft(self._file, self._path)]


class TablesBook(Product):
    """A workbook of tables that are known only once every row has been seen."""

    def __init__(
        self, path: Path, title: str, tables: Callable[[], Iterable[Table]], stack: ExitStack
    ) -> None:
        self._path, self._title, self._tables, self._stack = path, title, tables, stack
        self._file = stack.enter_context(draft(path))

    def write(self, priced: PricedBlock) -> None:
        """Do nothing, since the tables are made at the end."""

    def finish(self, tally: Tally) -> list[Draft]:
        with writing(self._path):
            book = XlsxBook(self._file, self._stack)
            for table in self._tables():
                sheet = ReadableSheet(book, table.header, (), table.name, self._title)
                write_rows(sheet, table.rows, table.users_columns)
                sheet.lay_out(table.rows_of_totals)
            book.close()
        return [Draft(self._file, self._path)]


class RejectsBook(TablesBook):
    """A list of the bad rows. They are mended in the ledger, so that the month stays whole."""

    def __init__(
        self, path: Path, title: str, table: Callable[[list[Rejected]], Table], stack: ExitStack
    ) -> None:
        self._rejects: list[Rejected] = []
        super().__init__(path, title, lambda: [table(self._rejects)], stack)

    def write(self, priced: PricedBlock) -> None:
        self._rejects += priced.rejects
