"""The entries of a month that has no journal, as version 1.2.0 wrote it, from its bills.xlsx."""

from collections.abc import Iterator
from contextlib import suppress

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.ledger.columns import parse_mapping
from gasbill.ledger.opened import Ledger, open_ledger
from gasbill.ledger.own_files import total_column
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.review.last_month_file import ways_to_read
from gasbill.ledger.review.stretch_reader import StretchReader
from gasbill.ledger.run.pricing import BILLED_AMOUNT
from gasbill.loading.layout_file import load_layout
from gasbill.model.month import Month
from gasbill.model.numbers import exact
from gasbill.office.journal.entries import Entry
from gasbill.office.journal.month_folder import BILLS, MonthFolder
from gasbill.office.journal.posting import row_entry
from gasbill.office.journal.recorded_run import RecordedRun, recorded_runs


@exact
def entries_from_bills(folder: MonthFolder, calculator: Calculator) -> list[Entry]:
    """Read a month's bills as its run read the ledger. Not being priced, they lack postings."""
    run, bills = recorded_runs(folder)[-1], InputFile(str(folder.path / BILLS))
    errors = []
    for file in ways_to_read(bills, _as_it_was_read(run, bills, calculator)):
        try:
            with open_ledger(calculator, file, run.request()) as ledger:
                issued = run.record.get("issue_date") or ""
                found = _entries(calculator, ledger, folder.month, run.options.get("group-by"))
                return [each.with_cells(issued=issued, run="1") for each in found]
        except GasbillError as error:
            errors.append(error)
    raise errors[-1]


def _as_it_was_read(run: RecordedRun, bills: InputFile, calculator: Calculator) -> InputFile:
    """Return the file with the run's columns or layout. A layout that has moved is the office's."""
    try:
        path = run.file("layout")
    except GasbillError:
        path = next(map(str, calculator.catalog.own.layouts), None)
    with suppress(GasbillError):
        if path:
            layout = load_layout(path)
            return bills._replace(layout=layout, rows=layout.rows)
    return bills._replace(mapping=parse_mapping(run.options.get("column", ())))


def _entries(
    calculator: Calculator, ledger: Ledger, month: Month, group_by: str | None
) -> Iterator[Entry]:
    reader, totals = StretchReader(calculator, ledger, month), total_column(ledger.columns.titles)
    if totals is None:
        raise GasbillError(_("{path} has no column of gasbill's totals.", path=ledger.file))
    groups = [ledger.columns.position(group_by)] if group_by else []
    rooms = ledger.columns.rooms()
    for block, _long_rows, _kinds in ledger.blocks:
        for index, bill in enumerate(reader.bills(block)):
            row = block.row(index)
            if row[totals]:
                total = int(BILLED_AMOUNT.parse(row[totals]))
                request = reader.request(row)
                yield row_entry(bill._replace(total=total), request, month).with_cells(
                    balance=str(ledger.names.balance_in(request.terms.fees)),
                    group="".join(row[at].strip() for at in groups),
                    room="".join(row[at] for at in rooms),
                )
