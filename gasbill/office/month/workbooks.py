"""A month's workbooks, which are laid out for people to read and print."""

from abc import abstractmethod
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from gasbill.engine.bill import Bill
from gasbill.files import Draft, draft, writing
from gasbill.i18n import language
from gasbill.ledger.opened import Ledger
from gasbill.ledger.run.ledger_run import PricedBlock
from gasbill.ledger.run.outcomes import Rejected
from gasbill.office.billing.job import BilledLedger
from gasbill.office.billing.products import Product
from gasbill.office.billing.result_columns import result_cells, result_headers, result_keys
from gasbill.office.month.workbook_tables import (
    BillList,
    Table,
    doubts_list,
    rejects_list,
    totals_tables,
    who_columns,
)
from gasbill.sheets.destination import write_rows
from gasbill.sheets.readable import ReadableSheet
from gasbill.sheets.sheet import DATA_SHEET, RowBlock
from gasbill.sheets.writers import free_titles
from gasbill.sheets.xlsx_writer import XlsxBook, XlsxWriter


class BillsBook(Product):
    """The bills as a list for people, and on a hidden sheet in `batch`'s columns, to read back."""

    shows_days = is_bulky = True

    def __init__(self, path: Path, title: str, ledger: Ledger, stack: ExitStack) -> None:
        columns, tariffs = ledger.columns, ledger.names.tariffs
        self._path, self._who = path, who_columns(columns)
        self._file = stack.enter_context(draft(path))
        self._list, self._keys = BillList(tariffs), result_keys(tariffs, audit=False, detail=True)
        listed = [*(columns.titles[at] for at in self._who), *self._list.table.header]
        results = free_titles(columns.titles, result_headers(self._keys, tariffs, language.get()))
        numeric = columns.numeric_positions()
        with writing(path):
            book = XlsxBook(self._file, stack)
            self._for_people = ReadableSheet(book, listed, (), self._list.table.name, title)
            self._data = XlsxWriter(book, [*columns.titles, *results], numeric, DATA_SHEET)
            self._data.hide()

    def present(self, bill: Bill, difference: int | None) -> tuple[Any, Any]:
        listed, data = self._list.cells(bill), result_cells(self._keys, bill, None, str)
        return self._for_people.render(listed), self._data.render(data)

    def write(self, priced: PricedBlock, shown: Iterable[tuple[Any, Any]]) -> None:
        block, bills = priced.block, list(shown)
        with writing(self._path):
            who = RowBlock(block.columns_at(self._who), block.lines)
            self._for_people.write(who, [listed for listed, _data in bills])
            self._data.write(block, [data for _listed, data in bills])

    def finish(self, billed: BilledLedger) -> list[Draft]:
        with writing(self._path):
            self._for_people.lay_out()
            self._data.finish()
        return [Draft(self._file, self._path)]


class _TablesBook(Product):
    """A workbook of tables that are known only once every row has been seen."""

    def __init__(self, path: Path, title: str, stack: ExitStack) -> None:
        self._path, self._title, self._stack = path, title, stack
        self._file = stack.enter_context(draft(path))

    @abstractmethod
    def tables(self, billed: BilledLedger) -> list[Table]:
        """Return a table for each of its sheets."""

    def finish(self, billed: BilledLedger) -> list[Draft]:
        with writing(self._path):
            book = XlsxBook(self._file, self._stack)
            for table in self.tables(billed):
                sheet = ReadableSheet(book, table.header, (), table.name, self._title)
                write_rows(sheet, table.rows, table.users_columns)
                sheet.lay_out(table.rows_of_totals)
            book.close()
        return [Draft(self._file, self._path)]


class TotalsBook(_TablesBook):
    """The month's totals, by group and by account."""

    has_summary = True

    def tables(self, billed: BilledLedger) -> list[Table]:
        return totals_tables(billed.summary().as_record(), list(billed.tariffs.values()))


class DoubtsBook(_TablesBook):
    """A list of the doubts."""

    def tables(self, billed: BilledLedger) -> list[Table]:
        return [doubts_list(billed.review.doubts)]


class RejectsBook(_TablesBook):
    """A list of the bad rows. They are mended in the ledger, so that the month stays whole."""

    def __init__(self, path: Path, title: str, stack: ExitStack) -> None:
        super().__init__(path, title, stack)
        self._rejects: list[Rejected] = []

    def write(self, priced: PricedBlock, shown: Iterable[Any]) -> None:
        self._rejects += priced.rejects

    def tables(self, billed: BilledLedger) -> list[Table]:
        return [rejects_list(billed.ledger.columns, self._rejects)]
