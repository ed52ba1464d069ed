"""A month's bills.xlsx: a list for people, and a hidden sheet in `batch`'s columns to read back."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from gasbill.i18n import language
from gasbill.ledger.customer_numbers import customer_key
from gasbill.ledger.own_files import result_columns, total_column
from gasbill.model.tariff import Tariff
from gasbill.office.billing.result_columns import result_cells, result_headers, result_keys
from gasbill.office.journal.entries import BILL
from gasbill.office.month.month_bills import MonthBills
from gasbill.office.month.workbook_tables import BillList
from gasbill.office.month.workbooks import UnitedColumns, add_table, earlier_sheet, new_workbook
from gasbill.sheets.destination import write_rows
from gasbill.sheets.fingerprint import PROPERTY, fingerprint
from gasbill.sheets.sheet import DATA_SHEET
from gasbill.sheets.values import Day, Number
from gasbill.sheets.writers import Cell, free_titles
from gasbill.sheets.xlsx_writer import XlsxBook, XlsxWriter


class _EarlierBills(NamedTuple):
    """The hidden sheet of the month's earlier runs: the office's columns, then the results."""

    titles: Sequence[str] = ()
    result_titles: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    # The position of each bill's total.
    total: int = 0


def write_bills(
    path: Path, bills: MonthBills, tariffs: Sequence[Tariff], earlier: Path, title: str
) -> None:
    """Write the month's bills. `earlier` is the same file as its earlier runs left it."""
    listed, who = BillList(tariffs, bills.whole_month), bills.ledgers[0].who_titles
    rows: list[list[Cell]] = [
        [*[each.text("customer"), each.text("name")][: len(who)], *listed.cells(each)]
        for each in bills.kept
        if each.kind == BILL
    ]
    rows += (
        [*ledger.who_cells(each.cells)[: len(who)], *listed.cells(each.entry)]
        for ledger in bills.ledgers
        for each in ledger.bills
    )
    table = listed.table._replace(
        header=[*who, *listed.table.header], rows=rows, users_columns=len(who)
    )
    old = _earlier_bills(earlier) if bills.kept else _EarlierBills()
    with new_workbook(path) as book:
        add_table(book, table, title)
        # The last column is for remarks, to which a clerk may well add.
        book.workbook.set_custom_property(PROPERTY, fingerprint(table.header[:-1], rows))
        _add_hidden_sheet(book, bills, tariffs, old)


def _earlier_bills(path: Path) -> _EarlierBills:
    header, *rows = earlier_sheet(path, DATA_SHEET)
    width = min(result_columns(header), default=len(header))
    results = [title.removeprefix("gasbill_") for title in header[width:]]
    return _EarlierBills(header[:width], results, rows, total_column(header) or 0)


def _add_hidden_sheet(
    book: XlsxBook, bills: MonthBills, tariffs: Sequence[Tariff], old: _EarlierBills
) -> None:
    ledgers = [each.ledger.columns for each in bills.ledgers]
    columns = UnitedColumns([old.titles, *(each.titles for each in ledgers)])
    numeric = {
        columns.position(table, at)
        for table, each in enumerate(ledgers, 1)
        for at in each.numeric_positions()
    }
    has_sales = any(each.request.sales for each in bills.new)
    keys = result_keys(tariffs, audit=False, detail=True, has_sales=has_sales)
    keys += ["carried"] if bills.money else []
    headers, calculator = language.get(), bills.request.job.calculator
    if old.result_titles:  # the month keeps the headers of its first run
        headers = "en" if old.result_titles[0].isascii() else "ja"
    new_titles = result_headers(keys, tariffs, headers)
    result_titles = list(dict.fromkeys([*new_titles, *old.result_titles]))
    replaced: Counter[object] = Counter(
        (each.key, each.total) for each in bills.past.replaced if each.kind == BILL
    )
    corrected = {each.key for each in bills.past.replaced}
    numbers = [columns.position(1, at) for at in ledgers[0].positions("customer")]

    def rows() -> Iterator[list[Cell]]:
        for row in old.rows:
            own = columns.row(0, row[: len(old.titles)])
            results = dict(zip(old.result_titles, row[len(old.titles) :], strict=True))
            bill = customer_key(own[numbers[0]]), _as_value(row[old.total])
            if replaced[bill]:
                replaced[bill] -= 1
            elif bill[1] != "" or bill[0] not in corrected:  # a further meter has no total
                yield [*own, *(_as_value(results.get(each, "")) for each in result_titles)]
        for table, ledger in enumerate(bills.ledgers, 1):
            for each in ledger.bills:
                if each.request.has_gas:
                    billed = result_cells(keys, each.priced(calculator), None, str)
                    yield [*columns.row(table, each.cells), *billed]
                for further in each.meters[1:]:
                    yield [*columns.row(table, further.cells), *[None] * len(keys)]

    titles = [*columns.titles, *free_titles(columns.titles, result_titles)]
    sheet = XlsxWriter(book, titles, numeric, DATA_SHEET)
    sheet.hide()
    write_rows(sheet, rows(), len(columns.titles))


def _as_value(cell: str) -> Cell:
    """Return a result that was read from a workbook as the value that was written there."""
    if isinstance(cell, Number):
        return Decimal(cell) if "." in cell else int(cell)
    if isinstance(cell, Day):
        return date.fromisoformat(cell)
    return {"TRUE": True, "FALSE": False}.get(cell, cell)
