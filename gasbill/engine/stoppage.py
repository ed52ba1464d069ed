"""Counting the days of a period for which the supplier had stopped the supply."""

from datetime import date, timedelta

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.period import Period, Proration
from gasbill.model.remark import Remark, note, warning
from gasbill.model.request import Dates


def with_stoppage(period: Period, dates: Dates, month: Month, proration: Proration) -> Period:
    """Give a period its days of stoppage. A stated number of days wins over the two dates.

    A stoppage runs from the day after the supply was stopped through the day that it was resumed.
    Its whole length says whether it counts, though only the days inside the period are taken off.
    """
    if dates.suspended_days is not None:
        length = inside = dates.suspended_days
    elif not _may_touch(period, dates, month):
        return period
    elif proration.suspension_from is None:
        return period._replace(notes=(*period.notes, _no_rule()))
    else:
        length, inside = _counted(period, dates)
        inside = min(inside, proration.month_days)
    if 0 < length < (proration.suspension_from or 0):
        too_short = note(
            Kind.UNUSED_INPUT,
            "A stoppage of under {days} days takes nothing off the basic charge.",
            days=proration.suspension_from,
        )
        return period._replace(notes=(*period.notes, too_short))
    return period._replace(suspended_days=inside)


def _may_touch(period: Period, dates: Dates, month: Month) -> bool:
    """Return whether a stoppage may have a day in the period, as far as both are known."""
    stopped, resumed = dates.suspended_on, dates.resumed_on
    first = period.first or date(*month.shift(-1), 1)
    last = period.last or month.last_day
    if stopped is None:
        return resumed is not None and first <= resumed <= last
    has_ended = (
        resumed is not None and stopped <= resumed and (resumed < first or resumed == stopped)
    )
    return stopped < last and not has_ended


def _counted(period: Period, dates: Dates) -> tuple[int, int]:
    """Return the length of a stoppage, as far as it is known, and its days inside the period."""
    stopped, resumed = dates.suspended_on, dates.resumed_on
    if stopped is None or (resumed and resumed < stopped):
        raise GasbillError(
            _("The supply was resumed, and there is no earlier day on which it was stopped."),
            _("Check {@suspended_on} and {@resumed_on}."),
            field="suspended_on",
        )
    if period.first is None or period.last is None:
        raise GasbillError(
            _("The days of a stoppage cannot be counted without the period's dates."),
            _("Give both {@previous_reading_date} and {@reading_date}, or {@suspended_days}."),
            field="suspended_on",
        )
    end = resumed or period.last
    inside = min(end, period.last) - max(stopped, period.first - timedelta(1))
    return (end - stopped).days, inside.days


def _no_rule() -> Remark:
    return warning(
        Kind.UNUSED_INPUT,
        "A stoppage is dated by {@suspended_on}, but the tariff does not say from how many days "
        "one counts.",
        "Nothing was taken off. State suspension_from under proration in the tariff, or give "
        "{@suspended_days}.",
    )
