"""`gasbill reprice`: from some months' files to each customer's change."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.files import Draft, draft, publish, writing
from gasbill.i18n import _
from gasbill.ledger.opened import open_ledger
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.run.reading_report import reading_report
from gasbill.ledger.run.tally import Tally
from gasbill.message_kinds import Kind
from gasbill.model.remark import Remark, Remarks, Severity, merge, report
from gasbill.model.request import Request
from gasbill.office.billing.products import format_warnings, protect_inputs
from gasbill.office.billing.run_report import tariffs_used
from gasbill.office.journal.journals import about_edited_bills, open_journal
from gasbill.office.journal.month_folder import MonthFolder
from gasbill.office.reprice.proposal import ProposedCatalog, load_proposal
from gasbill.office.reprice.reprice_view import reprice_record, reprice_table
from gasbill.office.reprice.repricing import Repricing
from gasbill.output.data import Record
from gasbill.reporter import Reporter
from gasbill.sheets.destination import Destination


class RepriceRequest(NamedTuple):
    """The files or the months to price again, and what to hold their bills against."""

    calculator: Calculator
    # Each file, with the options that hold for it.
    files: Sequence[tuple[InputFile, Request]]
    # The invoiced months that stand in place of files, and the options for them all.
    months: Sequence[MonthFolder]
    options: Request
    # The header of the column of what was billed, or else the path of a proposed revision.
    billed: str | None
    proposed: str | None
    # Where each customer's change goes, and the language of its header.
    sheet: Destination | None
    headers: str | None


class Repriced(NamedTuple):
    """A finished repricing, with its record and the remarks that are still to be said."""

    repricing: Repricing
    record: Record
    remarks: Remarks


def reprice_files(request: RepriceRequest, reporter: Reporter) -> Repriced:
    """Price each file again and report how it was read, or refuse them all."""
    calculator, files, months, options, billed, proposed, sheet, _headers = request
    targets = [None, *([sheet.path] if sheet else [])]
    for file, _options in files:
        protect_inputs([file], targets, proposed)
    for month in months:
        month.refuse_overwriting(targets, proposed)
    notes = list(format_warnings(sheet))
    on_proposal = None
    if proposed is not None:
        catalog = ProposedCatalog(calculator.catalog, load_proposal(proposed), options.utility)
        files = [(file, each._replace(utility=catalog.revised)) for file, each in files]
        on_proposal = Calculator(catalog)
        notes += catalog.warnings
    repricing = Repricing(calculator, billed, on_proposal)
    tallies = [_add_file(repricing, request, file, each, reporter) for file, each in files]
    tallies.append(repricing.proposed_tally)
    of_months = merge(*(_add_month(repricing, request, each) for each in months))
    notes += (each for each in of_months if each.severity is not Severity.CAVEAT)
    notes += [*(remark for each in tallies for remark in each.bill_notes), *repricing.conclude()]
    caveats = merge(
        *(each.caveats for each in tallies),
        (each for each in of_months if each.severity is Severity.CAVEAT),
    )
    if months:
        reporter.say(_tariffs_of_months(calculator, repricing))
    said = [remark for each in tallies for remark in each.remarks]
    record = reprice_record(repricing, caveats, [*said, *notes])
    return Repriced(repricing, record, (*notes, *caveats))


def write_changes(request: RepriceRequest, repricing: Repricing) -> None:
    """Write each customer's change, if a sheet of them is asked for."""
    if sheet := request.sheet:
        is_proposal = request.proposed is not None
        table = reprice_table(
            repricing.changes, sheet.headers_language(request.headers), is_proposal=is_proposal
        )
        with draft(sheet.path) as content, writing(sheet.path):
            sheet.write_table(content, *table, users_columns=2)
            publish([Draft(content, sheet.path)])


def _add_file(
    repricing: Repricing,
    request: RepriceRequest,
    file: InputFile,
    options: Request,
    reporter: Reporter,
) -> Tally:
    """Price one file and report how it was read, or refuse its bad rows."""
    with open_ledger(request.calculator, file, options, audited=request.billed) as opened:
        ledger, tally = repricing.add(opened, options)
    reporter.say(reading_report(ledger, tally))
    if bad_rows := tally.whole.rejected:
        raise GasbillError(
            _("Bad rows in {path}: {count:,}. Nothing was repriced.", path=file, count=bad_rows),
            _("Mend them, or leave them out with {@skip}."),
            kind=Kind.STOPPED_BY_BAD_ROWS,
            place=file.place(),
        )
    if not tally.whole.priced:
        problem = _("{path} has no rows to price.", path=file)
        raise GasbillError(problem, _("Check the path."), place=file.place())
    reporter.say(tariffs_used(request.calculator.catalog, ledger, tally, repricing.tariffs))
    return tally


def _add_month(repricing: Repricing, request: RepriceRequest, folder: MonthFolder) -> Remarks:
    journal = open_journal(folder, lambda: request.calculator)
    return (*about_edited_bills(folder), *repricing.add_month(journal, request.options.supplied))


def _tariffs_of_months(calculator: Calculator, repricing: Repricing) -> Iterator[Remark]:
    for tariff in repricing.tariffs.values():
        path = calculator.catalog.file_of(tariff)
        yield report(
            Kind.TARIFF_USED, "Tariff: {utility} ({file}).", utility=tariff.name, file=path
        )
