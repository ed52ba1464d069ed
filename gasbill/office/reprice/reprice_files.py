"""`gasbill reprice`: from some months' files to each customer's change."""

from collections.abc import Sequence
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
from gasbill.model.remark import Remarks, merge
from gasbill.model.request import Request
from gasbill.office.billing.products import format_warnings, protect_inputs
from gasbill.office.billing.run_report import tariffs_used
from gasbill.office.reprice.proposal import ProposedCatalog, load_proposal
from gasbill.office.reprice.reprice_view import reprice_record, reprice_table
from gasbill.office.reprice.repricing import Repricing
from gasbill.output.data import Record
from gasbill.reporter import Reporter
from gasbill.sheets.destination import Destination


class RepriceRequest(NamedTuple):
    """The files to price again, and what to hold their bills against."""

    calculator: Calculator
    # Each file, with the options that hold for it.
    files: Sequence[tuple[InputFile, Request]]
    # The header of the column of what was billed, or else the path of a proposed revision.
    billed: str | None
    proposed: str | None
    # Where each customer's change goes, and the language of its header.
    sheet: Destination | None
    headers: str


class Repriced(NamedTuple):
    """A finished repricing, with its record and the remarks that are still to be said."""

    repricing: Repricing
    record: Record
    remarks: Remarks


def reprice_files(request: RepriceRequest, reporter: Reporter) -> Repriced:
    """Price each file again and report how it was read, or refuse them all."""
    calculator, files, billed, proposed, sheet, _headers = request
    for file, _options in files:
        protect_inputs(file, [None, *([sheet.path] if sheet else [])], proposed)
    notes = list(format_warnings(sheet))
    on_proposal = None
    if proposed is not None:
        catalog = ProposedCatalog(calculator.catalog, load_proposal(proposed), files[0][1].utility)
        files = [(file, options._replace(utility=catalog.revised)) for file, options in files]
        on_proposal = Calculator(catalog)
        notes += catalog.warnings
    repricing = Repricing(calculator, billed, on_proposal)
    tallies = [_add_file(repricing, request, file, options, reporter) for file, options in files]
    tallies.append(repricing.proposed_tally)
    notes += [*(remark for each in tallies for remark in each.bill_notes), *repricing.conclude()]
    caveats = merge(*(each.caveats for each in tallies))
    said = [remark for each in tallies for remark in each.remarks]
    record = reprice_record(repricing, caveats, [*said, *notes])
    return Repriced(repricing, record, (*notes, *caveats))


def write_changes(request: RepriceRequest, repricing: Repricing) -> None:
    """Write each customer's change, if a sheet of them is asked for."""
    if sheet := request.sheet:
        is_proposal = request.proposed is not None
        table = reprice_table(repricing.changes, request.headers, is_proposal=is_proposal)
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
