"""When a bill is due, and what paying it late adds."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.drafts import BillDraft
from gasbill.engine.fees_and_tax import tax_on, with_tax
from gasbill.engine.last_day import LastDay, last_day
from gasbill.engine.timing import PaymentDates
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import N_, _, mention
from gasbill.model.caveat import assumed
from gasbill.model.lines import FEE, SALE, WorkingStep, sum_of
from gasbill.model.period import Payment
from gasbill.model.phrase import Phrase, phrase
from gasbill.model.tariff import Tariff

_EARLY_TITLE, _DUE_TITLE = phrase("Early payment until"), phrase("Due date")


class Due(NamedTuple):
    """A bill's last days to pay, and what paying after them costs. None does not apply."""

    due_date: date | None = None
    early_until: date | None = None
    late_total: int | None = None
    # The day of payment, and what paying on it adds.
    paid: date | None = None
    late_charge: int | None = None
    working: Sequence[WorkingStep] = ()


def payment_due(draft: BillDraft, dates: PaymentDates) -> Due:
    """Apply the tariff's terms of payment to a draft that has all of its lines."""
    payment, (read_on, paid) = draft.tariff.payment, dates
    if paid:
        _check_paid(draft.tariff, read_on, paid)
    if payment is None:
        return Due()
    steps: list[WorkingStep] = []
    early_until = due_date = late_total = None
    if read_on and payment.early_days:
        last = last_day(payment, read_on, payment.early_days)
        early_until = _noted(draft, last, _EARLY_TITLE, steps)
    if read_on and (term := payment.due_days or payment.due_day):
        due_date = _noted(draft, last_day(payment, read_on, term), _DUE_TITLE, steps)

    charge = 0
    if payment.late_percent is not None:
        late_total = _late_total(draft, payment, payment.late_percent, steps)
        if paid and early_until and paid > early_until:
            charge = late_total - int(draft.total)
    elif payment.percent_per_day is not None and paid and due_date:
        charge = _interest(draft, payment, payment.percent_per_day, (paid - due_date).days, steps)
    if payment.base is None and (charge or (late_total is not None and _base_matters(draft))):
        draft.caveats += assumed(
            "A late charge is assumed to be on the gas charge after discounts, without fees.",
            "State payment.base in the tariff to confirm it.",
        )
    return Due(due_date, early_until, late_total, paid, charge if paid else None, steps)


def _base_matters(draft: BillDraft) -> bool:
    """Return whether added tax, a discount or a fee leaves a late charge's base open to doubt."""
    return bool(not draft.tariff.tax_included or draft.discount or sum_of(draft.own_lines, FEE))


def _check_paid(tariff: Tariff, read_on: date | None, paid: date) -> None:
    if tariff.payment is None:
        raise GasbillError(
            _("The {utility} tariff states no terms of payment.", utility=tariff.name),
            _("Leave out {@paid}, or add payment to the tariff."),
            field="paid",
        )
    if read_on is None:
        raise UsageError(
            _("{option} needs {other}.", option=mention("paid"), other=mention("reading_date")),
            field="reading_date",
        )
    if paid < read_on:
        raise GasbillError(
            _("The payment on {paid} comes before the reading on {day}.", paid=paid, day=read_on),
            _("Check the dates."),
            field="paid",
        )


def _noted(draft: BillDraft, last: LastDay, title: Phrase, steps: list[WorkingStep]) -> date:
    """Return a last day to pay, and add its working to `steps` and any caveat to the draft."""
    if last.is_move_assumed:
        draft.caveats += assumed(
            "A last day to pay is assumed to move past the banks' holidays.",
            "State payment.holidays in the tariff to confirm it.",
        )
    steps.append(WorkingStep(title, last.working))
    return last.day


def _late_base(draft: BillDraft, payment: Payment) -> Decimal:
    """Return what a late charge is taken on. It includes tax if the tariff's amounts do."""
    return draft.taxed_without(*([SALE] if payment.base == "with-fees" else [SALE, FEE]))


def _late_total(
    draft: BillDraft, payment: Payment, percent: Decimal, steps: list[WorkingStep]
) -> int:
    """Return the total if paid late (遅収料金), and add its working to `steps`."""
    base, rounding = _late_base(draft, payment), draft.tariff.rounding.late_charge
    total, extra = int(draft.total), rounding.yen(base * percent, 100)
    if draft.tariff.tax_included:
        template, tax = "{total} + {extra} = {sum}", 0
    else:
        template = N_("{total} + {extra} + tax {tax} = {sum}")
        on_time = with_tax(draft.adjustment, draft.taxed)
        tax = with_tax(draft.adjustment, draft.taxed + extra) - on_time - extra
    late_total = total + extra + tax
    working = [
        phrase("{base} × {percent}%", base=base, percent=percent),
        rounding.gave(extra),
        phrase(template, total=total, extra=extra, tax=tax, sum=late_total),
    ]
    steps.append(WorkingStep(phrase("Total if paid late"), working))
    return late_total


def _interest(
    draft: BillDraft, payment: Payment, percent: Decimal, days: int, steps: list[WorkingStep]
) -> int:
    """Return the interest (延滞利息) for so many days late, and add its working to `steps`."""
    title = phrase("Late interest")
    if days <= payment.grace_days:
        none = phrase("None up to {days} days after the due date.", days=payment.grace_days)
        steps.append(WorkingStep(title, [none]))
        return 0
    base, rounding = _late_base(draft, payment), draft.tariff.rounding.late_charge
    if draft.tariff.tax_included:
        base -= tax_on(draft.adjustment, base)
    interest = rounding.yen(base * percent * days, 100)
    product = phrase(
        "{base} before tax × {percent}% × {days} days", base=base, percent=percent, days=days
    )
    steps.append(WorkingStep(title, [product, rounding.gave(interest)]))
    return interest
