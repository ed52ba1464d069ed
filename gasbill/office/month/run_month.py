"""A month from end to end: the checks before it, its bills, and its folder."""

from pathlib import Path

from gasbill.errors import GasbillError
from gasbill.files import own_path, write_whole
from gasbill.i18n import _
from gasbill.message_kinds import Kind
from gasbill.office.journal.month_folder import (
    HELD,
    RECORD,
    MonthFolder,
    drafting_in,
    month_folders,
)
from gasbill.office.journal.recorded_run import recorded_runs
from gasbill.office.month.drafts import Drafts
from gasbill.office.month.first_look import first_look
from gasbill.office.month.month_bills import MonthBills
from gasbill.office.month.month_inputs import hashed_inputs
from gasbill.office.month.month_products import MonthProducts
from gasbill.office.month.month_record import month_record
from gasbill.office.month.month_report import MonthResult
from gasbill.office.month.month_reporter import MonthReporter
from gasbill.office.month.month_request import MonthRequest
from gasbill.office.month.past import Past
from gasbill.output.data import to_json
from gasbill.place import Place
from gasbill.reporter import Reporter
from gasbill.upkeep.revise.revision_draft import refuse_existing


def run_month(request: MonthRequest, user: Reporter) -> MonthResult:
    """Bill a month into its folder, or refuse and leave everything as it was."""
    reporter = MonthReporter(request, user)
    look = first_look(request, reporter)
    folder = MonthFolder(request.months / str(look.month), look.month)
    with drafting_in(request.months) as drafted:
        _refuse_if_done(request, folder)
        state = _state_of(request.months)
        past = Past(request, look, folder, reporter)
        reporter.said_last_time = past.last_report
        drafts = Drafts(request, look, folder, [*past.kept, *past.replaced])
        inputs = hashed_inputs(request, past.last_months_file)
        bills = MonthBills(request, look, past, drafts, reporter)
        earlier_runs = recorded_runs(folder) if bills.kept else []
        products = MonthProducts(bills, folder, drafted, len(earlier_runs) + 1, reporter)
        reporter.say(products.notes)
        reporter.stop_on_warnings()
        record = month_record(bills, products, inputs, earlier_runs, drafted, reporter.said)
        write_whole({drafted / RECORD: f"{to_json(record)}\n".encode(errors="replace")})
        if _state_of(request.months) != state:  # some network drives have no locks
            _refuse_if_done(request, folder)
            raise GasbillError(
                _("{path} changed during this run, so nothing was written.", path=request.months),
                _("Run this again."),
            )
        target = drafts.folder_for(has_invoices=not bills.is_held_back)
        keeps_old = request.replace or _overwrites_an_edit(folder, products)
        old_folders = drafts.publish(drafted, target, keeps_old=keeps_old)
    return MonthResult(target, bills, products, record, old_folders)


def _refuse_if_done(request: MonthRequest, folder: MonthFolder) -> None:
    """Refuse a month that is invoiced already, and a ledger that the run would move away."""
    for each in folder, *folder.held_drafts():
        for file in *request.files, *request.job.books.files:
            each.refuse_input_inside(own_path(file.path))
    if not folder.path.is_dir():
        refuse_existing(folder.path)
    if folder.is_complete() and not (request.replace or request.part):
        raise GasbillError(
            _("{path} already has invoices, and nothing was written.", path=folder.path),
            _(
                "To add more customers, give {@part}. To correct the month, give {@replace}, "
                "which keeps the old folder."
            ),
            kind=Kind.ALREADY_INVOICED,
            place=Place(str(folder.path)),
        )


def _overwrites_an_edit(folder: MonthFolder, products: MonthProducts) -> bool:
    """Return whether the run writes a file that the user has changed or added in the folder."""
    return not folder.changed_names().isdisjoint([*products.written, RECORD])


def _state_of(months: Path) -> list[object]:
    """Return what changes if another run writes a month."""
    folders = *month_folders(months), *month_folders(months, HELD)
    return [(each.path, each.has_invoices(), each.recorded_files()) for each in folders]
