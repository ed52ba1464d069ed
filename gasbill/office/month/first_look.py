"""What is checked before a month is billed: its ledgers' month and customers, and the tariffs."""

from typing import NamedTuple

from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _, listing
from gasbill.ledger.columns import Columns, require_numbers
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.opened import naming_the_file
from gasbill.ledger.read.input_file import is_a_pipe, require_distinct
from gasbill.ledger.review.facts import Span
from gasbill.ledger.review.file_month import LedgerMonth, month_of_file
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.remark import Remark, note
from gasbill.office.billing.job import BillingJob, Rules
from gasbill.office.books.bank_files import is_a_bank_file
from gasbill.office.books.book_files import beside_the_books
from gasbill.office.month.month_request import MonthRequest
from gasbill.reporter import Reporter
from gasbill.upkeep.check.tariff_check import check_files


class FirstLook(NamedTuple):
    """A month's ledgers, before any row is priced."""

    month: Month
    jobs: list[BillingJob]
    # Those of the first ledger.
    columns: Columns
    # The customers whose rows are to be billed, with each row's period, and those whose rows the
    # office leaves out.
    customers: dict[CustomerKey, list[Span]]
    skipped: set[CustomerKey]
    remarks: list[Remark]

    @property
    def has_numbers(self) -> bool:
        return self.columns.has("customer")


def first_look(request: MonthRequest, reporter: Reporter) -> FirstLook:
    """Find the month of the ledgers, or refuse them or the tariffs."""
    _refuse_pipes(request)
    require_distinct(request.files)
    for file in (each for each in request.files if is_a_bank_file(each.path)):
        raise GasbillError(
            _("{path} is a bank's file, and no ledger.", path=file),
            _("Give the bank's answer with {@payments}."),
        )
    calculator = request.job.calculator
    files = [beside_the_books(file, request.job.books) for file in request.files]
    found = [month_of_file(calculator, file, request.job.options) for file in files]
    _require_one_month(request, found)
    about_tariffs = _require_sound_tariffs(request.tariffs, found[0].month, reporter)
    rules, jobs = Rules(has_rejects_file=True, has_doubts_file=True), []
    for file, each in zip(files, found, strict=True):
        _require_a_clear_utility(request.job, each)
        if request.part or len(request.files) > 1:
            with naming_the_file(file):
                require_numbers(each.columns)
        jobs.append(request.job._replace(file=file, options=each.options, rules=rules))
    customers: dict[CustomerKey, list[Span]] = {}
    for each in found:
        customers |= {key: customers.get(key, []) + spans for key, spans in each.customers.items()}
    skipped = {key for each in found for key in each.skipped}
    return FirstLook(found[0].month, jobs, found[0].columns, customers, skipped, about_tariffs)


def _refuse_pipes(request: MonthRequest) -> None:
    if any(is_a_pipe(each.path) for each in request.files):
        raise UsageError(_("A month is made from a file, and not from a pipe."), _("Name a file."))


def _require_one_month(request: MonthRequest, found: list[LedgerMonth]) -> None:
    if len({each.month for each in found}) > 1:
        months = (f"{file} ({each.month})" for file, each in zip(request.files, found, strict=True))
        raise GasbillError(
            _("The ledgers are for different months: {months}.", months=listing(months)),
            _("Run each month by itself. For closings from the month before, give {@month}."),
        )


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


def _require_a_clear_utility(job: BillingJob, found: LedgerMonth) -> None:
    """Refuse to fall back on a bundled utility where the office has several of its own."""
    own = job.calculator.catalog.own_ids
    if len(own) > 1 and job.options.utility is None and not found.columns.has("utility"):
        raise UsageError(
            _("The tariffs folder has several utilities: {names}.", names=listing(own)),
            _("Say which with {@utility}."),
        )
