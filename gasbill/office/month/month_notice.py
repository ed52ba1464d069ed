"""The notice to customers that goes with a month's bills."""

from collections.abc import Sequence
from pathlib import Path

from gasbill.calculator import needs_a_plan
from gasbill.errors import GasbillError
from gasbill.files import write_whole
from gasbill.i18n import _, mention
from gasbill.message_kinds import Kind
from gasbill.model.phrase import as_written
from gasbill.model.remark import Remark, note
from gasbill.model.request import Request, Supplied, Terms
from gasbill.model.tariff import Tariff
from gasbill.office.month.month_bills import MonthBills
from gasbill.output.documents import to_document
from gasbill.reports.notice.notice_figures import Notice, prepare_notice
from gasbill.reports.notice.notice_page import notice_values


def write_notice(path: Path, bills: MonthBills, tariffs: Sequence[Tariff]) -> list[Remark]:
    """Write the notice, or say why there is none. `tariffs` are those that were billed."""
    try:
        notice = _notice(bills, tariffs)
    except GasbillError as error:
        reason = as_written(str(error))
        return [note(Kind.LEFT_OUT, "{name} is not written.", reason, name=path.name)]
    issue_date, is_sample = bills.request.look.issue_date, bool(bills.sample_reasons)
    page = notice_values(notice, issue_date, is_sample=is_sample)
    write_whole({path: to_document("notice", "html", page).encode()})
    return []


def _notice(bills: MonthBills, tariffs: Sequence[Tariff]) -> Notice:
    """Return the notice that goes with the month's bills, or refuse with why none applies."""
    calculator, ledgers = bills.request.job.calculator, [each.ledger for each in bills.ledgers]
    options = ledgers[0].reader.options
    utilities = {tariff.id for tariff in tariffs or bills.tariffs}
    if len(utilities) > 1:
        raise GasbillError(_("The bills are of several utilities."))
    has_own_rates = any(each.columns.has(*Supplied._fields) for each in ledgers)
    if has_own_rates or options.supplied.unit_rate is not None:
        raise GasbillError(_("The bills have rates of their own, which the tariff may not give."))
    request = Request(utilities.pop(), bills.month, options.supplied, Terms(options.terms.plan))
    tariff = calculator.adjustment(request).tariff
    if options.terms.plan is None and needs_a_plan(tariff):
        raise GasbillError(
            _(
                "The tariff has {count:,} price tables, and no general one.",
                count=len(tariff.plans),
            ),
            _("'gasbill notice' with {all} writes one for each.", all=mention("plans", "all")),
        )
    return prepare_notice(calculator, request, "general")
