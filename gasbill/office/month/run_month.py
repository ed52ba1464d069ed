"""A month from end to end: the checks before it, its one pass, and its folder."""

from functools import partial

from gasbill.errors import GasbillError, UsageError
from gasbill.files import is_special, own_path, write_whole
from gasbill.i18n import _, listing
from gasbill.ledger.columns import Columns
from gasbill.ledger.review.file_month import month_of_file
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.remark import Remark, note
from gasbill.office.billing.job import BillingJob, Rules
from gasbill.office.billing.pipeline import bill_ledger
from gasbill.office.journal.month_folder import RECORD, MonthFolder, sha256_of
from gasbill.office.month.month_inputs import Neighbours, hashed_inputs
from gasbill.office.month.month_products import MonthProducts
from gasbill.office.month.month_report import MonthResult, run_record
from gasbill.office.month.month_request import MonthRequest
from gasbill.output.data import to_json
from gasbill.reporter import Reporter
from gasbill.upkeep.check.tariff_check import check_files


def run_month(request: MonthRequest, reporter: Reporter) -> MonthResult:
    """Bill a month into its folder, or refuse and leave everything as it was."""
    job, ledger_path = request.job, own_path(request.job.file.path)
    if job.file.path == "-" or is_special(ledger_path):
        raise UsageError(_("A month is made from a file, and not from a pipe."), _("Name a file."))
    found = month_of_file(job.calculator, job.file, job.options)
    about_tariffs = _require_sound_tariffs(request.tariffs, found.month, reporter)
    _require_a_clear_utility(job, found.columns)
    folder = MonthFolder(request.months, found.month)
    folder.refuse_input_inside(ledger_path)
    folder.refuse_if_invoiced(replace=request.replace)
    neighbours = Neighbours(folder, found, job.previous.path)
    job = job._replace(
        options=found.options,
        previous=job.previous._replace(path=neighbours.previous),
        rules=Rules(
            has_rejects_file=True,
            has_doubts_file=True,
            is_final=True,
            accepts_doubts=request.accept_doubts,
        ),
        own_remarks=lambda review: [*request.remarks, *about_tariffs, *neighbours.remarks(review)],
    )
    inputs = hashed_inputs(job, request.look.template)
    with folder.drafted() as drafts:
        start_products = partial(MonthProducts, request, found.month, drafts)
        billed, products = bill_ledger(job, start_products, reporter)
        notes = products.complete(billed)
        reporter.say(notes)
        billed.tally.remarks += notes
        outputs = {each.name: sha256_of(each) for each in sorted(drafts.iterdir())}
        record = run_record(request, found.month, billed, products, inputs, outputs)
        write_whole({drafts / RECORD: f"{to_json(record)}\n".encode(errors="replace")})
        kept = folder.publish(drafts, replace=request.replace)
    return MonthResult(folder, billed, products, record, [*outputs, RECORD], kept)


def _require_sound_tariffs(tariffs: str | None, month: Month, reporter: Reporter) -> list[Remark]:
    """Refuse a folder in which `check` finds anything that bears on this month."""
    if tariffs is None:
        return []
    checked = check_files(None, tariffs)
    if (this_month := checked.bearing_on(month)).faults:
        reporter.say(fault.as_remark() for fault in this_month.faults)
        problem = _("The tariffs do not pass their check, so nothing was written.")
        raise GasbillError(problem, kind=this_month.kind_of_failure)
    others = note(Kind.FILE_FAULT, "'gasbill check' has warnings about other months.")
    return [others] if checked.faults else []


def _require_a_clear_utility(job: BillingJob, columns: Columns) -> None:
    """Refuse to fall back on a bundled utility where the office has several of its own."""
    own = job.calculator.catalog.own_ids
    if len(own) > 1 and job.options.utility is None and not columns.has("utility"):
        raise UsageError(
            _("The tariffs folder has several utilities: {names}.", names=listing(own)),
            _("Say which with {@utility}."),
        )
