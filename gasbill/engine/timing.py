"""Reducing a period's dates to the few facts about them that a bill depends on.

Most periods are billed alike: any of 25 to 35 days is one whole month. Leaving the dates behind
here is what lets their bills share a basis.
"""

from datetime import date
from typing import Literal, NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.model.month import Month
from gasbill.model.period import Period, Proration
from gasbill.model.remark import Remarks
from gasbill.model.tariff import Tariff

# A period that is not prorated is no longer than this, so an older changeover lies before it.
_LONGEST_PERIOD = 35
Side = Literal["old", "new", "both", "unknown"]


class Timing(NamedTuple):
    """When a request falls: its reading month, that month's tariff, and its period in full."""

    tariff: Tariff
    month: Month
    period: Period


class BilledPeriod(NamedTuple):
    """All that the gas steps know about a period."""

    # The days that a prorated period is charged for. None is a whole month.
    prorated_days: int | None
    side: Side
    # The days before a changeover and from it, where the period holds one.
    days_by_revision: tuple[int, int] | None
    suspended_days: int

    def charged_days(self, month_days: int) -> int | None:
        """Return the days of a month that are charged for, or None if all of it is."""
        return month_days - self.suspended_days if self.suspended_days else self.prorated_days


class PaymentDates(NamedTuple):
    """The day from which the days to pay are counted, and the day of payment."""

    read_on: date | None = None
    paid: date | None = None


class BilledTiming(NamedTuple):
    """All that a bill knows about when it falls. Every field must be hashable."""

    utility: str
    month: Month
    period: BilledPeriod
    payment_dates: PaymentDates
    # The period's length and the notes on it are shown with the bill, and change no amount.
    days: int | None
    notes: Remarks


def reduce_timing(timing: Timing, in_force: Tariff) -> BilledTiming:
    """Keep what a bill needs of a timing.

    `in_force` is the revision whose rules apply. It is the month's own, except for a period that
    ends before a changeover.
    """
    period = timing.period
    billed = BilledPeriod(
        prorated_days=in_force.proration.prorated_days(period),
        side=side_of_changeover(timing),
        days_by_revision=_days_by_revision(timing),
        suspended_days=period.suspended_days,
    )
    if period.suspended_days:
        _check_stoppage(period, in_force.proration)
    is_about_payment = in_force.payment or period.paid
    dates = PaymentDates(period.read_on, period.paid) if is_about_payment else PaymentDates()
    return BilledTiming(timing.tariff.id, timing.month, billed, dates, period.days, period.notes)


def _check_stoppage(period: Period, proration: Proration) -> None:
    """Refuse a stoppage for which no rule is known."""
    most = min(proration.month_days, period.days or proration.month_days)
    if proration.prorated_days(period):
        raise GasbillError(
            _("No rule is known for a stoppage in a period that is prorated."),
            _("Work out that bill by your terms of supply."),
            field="suspended_days",
        )
    if period.suspended_days > most:
        raise GasbillError(
            _(
                "A stoppage of {days} days is longer than the {most} that are charged for.",
                days=period.suspended_days,
                most=most,
            ),
            _("Count only the days inside this period."),
            field="suspended_days",
        )


def side_of_changeover(timing: Timing) -> Side:
    """Return whether a period is at the old rates, the new or both. It may be unknown."""
    if timing.tariff.changeover is None:
        return "new"
    day, first, last = timing.tariff.changeover.day, timing.period.first, timing.period.last
    if last and last < day:
        return "old"
    if first and last:
        return "both" if first < day else "new"
    if last:
        return "unknown" if (last - day).days < _LONGEST_PERIOD else "new"
    # The month's earliest period began on the 2nd of the month before.
    return "unknown" if date(*timing.month.shift(-1), 2) < day else "new"


def _days_by_revision(timing: Timing) -> tuple[int, int] | None:
    changeover, first, last = timing.tariff.changeover, timing.period.first, timing.period.last
    if changeover and first and last and side_of_changeover(timing) == "both":
        return (changeover.day - first).days, (last - changeover.day).days + 1
    return None
