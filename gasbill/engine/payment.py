"""When a bill is due, and what paying it late adds."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from gasbill.engine.discounts import DISCOUNT
from gasbill.engine.drafts import Tab
from gasbill.engine.fees_and_tax import FEE, tax_on, taxed_sum
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import N_, _, mention
from gasbill.model.caveat import assumed
from gasbill.model.lines import Worked, phrase
from gasbill.model.period import Payment
from gasbill.model.rounding import held_to
from gasbill.model.tariff import Tariff

_SATURDAY, _SUNDAY = 5, 6
_NEW_YEAR = ((12, 31), (1, 1), (1, 2), (1, 3))
# The holidays package knows no later year.
_LAST_YEAR = 2099


class Due(NamedTuple):
    due_date: date | None = None
    early_until: date | None = None
    late_total: int | None = None
    late_charge: int | None = None
    working: Sequence[Worked] = ()


def payment_due(tab: Tab, total: int) -> Due:
    payment, read_on, paid = tab.tariff.payment, tab.period.read_on, tab.period.paid
    if paid:
        _check_paid(tab.tariff, read_on, paid)
    if payment is None:
        return Due()
    steps: list[Worked] = []
    early = _deadline(tab, payment, payment.early_days, N_("Early payment until"), steps)
    due = _deadline(tab, payment, payment.due_days, N_("Due date"), steps)
    late_total, charge = None, 0
    if payment.late_percent is not None:
        late_total = _late_total(tab, payment, payment.late_percent, total, steps)
        charge = late_total - total if paid and early and paid > early else 0
    elif payment.percent_per_day is not None and paid and due:
        charge = _interest(tab, payment, payment.percent_per_day, (paid - due).days, steps)
    if payment.base is None and (charge or late_total is not None):
        is_derived = late_total is not None and not tab.tariff.tax_included
        if charge or is_derived or tab.sum(DISCOUNT) or tab.sum(FEE):
            tab.caveats += assumed(
                _(
                    "A late charge is assumed to be on the gas charge after discounts, without "
                    "fees. State payment.base in the tariff to confirm it."
                )
            )
    return Due(due, early, late_total, charge if paid else None, steps)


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


def _deadline(
    tab: Tab, payment: Payment, days: int | None, title: str, steps: list[Worked]
) -> date | None:
    """Days count from the day after the reading. A last day that is a holiday moves on."""
    read_on = tab.period.read_on
    if days is None or read_on is None:
        return None
    counted = day = read_on + timedelta(days)
    while _is_holiday(day, payment.holidays or "banks"):
        day += timedelta(1)
    working = [phrase(N_("{start} + {days} days = {day}"), start=read_on, days=days, day=counted)]
    if day != counted:
        working.append(held_to(day, phrase(N_("the next working day"))))
        if payment.holidays is None:
            tab.caveats += assumed(
                _(
                    "A last day to pay is assumed to move past the banks' holidays. "
                    "State payment.holidays in the tariff to confirm it."
                )
            )
    steps.append(Worked(phrase(title), working))
    return day


def _is_holiday(day: date, rule: str) -> bool:
    if rule == "none":
        return False
    closed = day.weekday() == _SUNDAY or day in _national_holidays(day.year)
    return closed or (
        rule == "banks" and (day.weekday() == _SATURDAY or (day.month, day.day) in _NEW_YEAR)
    )


@cache
def _national_holidays(year: int) -> frozenset[date]:
    import holidays  # slow to import, and most tariffs have no terms of payment

    if year > _LAST_YEAR:
        raise GasbillError(
            _("Holidays are known only through {year}.", year=_LAST_YEAR),
            _("Check the dates."),
            field="reading_date",
        )
    return frozenset(holidays.country_holidays("JP", years=year))


def _base(tab: Tab, payment: Payment) -> int:
    """What a late charge is taken on, with or without tax as the tariff's amounts are."""
    with_fees = payment.base == "with-fees"
    return int(
        sum(line.amount for line in tab.lines if line.taxed and (with_fees or line.kind != FEE))
    )


def _late_total(
    tab: Tab, payment: Payment, percent: Decimal, total: int, steps: list[Worked]
) -> int:
    base, rule = _base(tab, payment), tab.tariff.rounding.late_charge
    extra = rule.yen(base * percent, 100)
    working = [phrase("{base} × {percent}%", base=base, percent=percent), rule.gave(extra)]
    late = total + extra
    if tab.tariff.tax_included:
        working.append(phrase("{total} + {extra} = {sum}", total=total, extra=extra, sum=late))
    else:
        taxed = taxed_sum(tab.lines)
        more_tax = tax_on(tab.contract.adjustment, taxed + extra) - tax_on(
            tab.contract.adjustment, taxed
        )
        late += more_tax
        working.append(
            phrase(
                N_("{total} + {extra} + tax {tax} = {sum}"),
                total=total,
                extra=extra,
                tax=more_tax,
                sum=late,
            )
        )
    steps.append(Worked(phrase(N_("Total if paid late")), working))
    return late


def _interest(tab: Tab, payment: Payment, percent: Decimal, days: int, steps: list[Worked]) -> int:
    title = phrase(N_("Late interest"))
    if days <= payment.grace_days:
        steps.append(
            Worked(
                title,
                [phrase(N_("None up to {days} days after the due date."), days=payment.grace_days)],
            )
        )
        return 0
    base, rule = _base(tab, payment), tab.tariff.rounding.late_charge
    if tab.tariff.tax_included:
        base -= tax_on(tab.contract.adjustment, base)
    interest = rule.yen(base * percent * days, 100)
    product = phrase(
        N_("{base} before tax × {percent}% × {days} days"), base=base, percent=percent, days=days
    )
    steps.append(Worked(title, [product, rule.gave(interest)]))
    return interest
