"""Counting to a last day to pay, and moving it past holidays."""

from datetime import date, timedelta
from functools import cache, lru_cache
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.model.month import Month
from gasbill.model.period import DueDay, Payment
from gasbill.model.phrase import Phrase, phrase
from gasbill.model.rounding import result_by_rule

_SATURDAY, _SUNDAY = 5, 6
_NEW_YEAR = ((12, 31), (1, 1), (1, 2), (1, 3))
# The holidays package knows no later year.
_LAST_YEAR = 2099


class LastDay(NamedTuple):
    """A last day to pay, with how it was counted."""

    day: date
    # Whether it moved past the banks' holidays, which the tariff does not say that it keeps.
    is_move_assumed: bool
    working: tuple[Phrase, ...]


@lru_cache(1024)  # for speed: a month's bills share a few reading days
def last_day(payment: Payment, read_on: date, term: int | DueDay) -> LastDay:
    """Return the first working day from so many days after a reading, or from a fixed day."""
    if isinstance(term, DueDay):
        counted = _fixed_day(read_on, term)
        working = phrase("Fixed for a reading on {start}: {day}", start=read_on, day=counted)
    else:
        counted = read_on + timedelta(term)
        working = phrase("{start} + {days} days = {day}", start=read_on, days=term, day=counted)
    day, is_move_assumed, rule = counted, False, payment.holidays or "banks"
    while (is_extra := (day.month, day.day) in payment.extra_holidays) or is_holiday(day, rule):
        is_move_assumed |= payment.holidays is None and not is_extra
        day += timedelta(1)
    if day == counted:
        return LastDay(day, False, (working,))
    moved = result_by_rule(day, phrase("the next working day"))
    return LastDay(day, is_move_assumed, (working, moved))


def _fixed_day(read_on: date, term: DueDay) -> date:
    month = Month.of(read_on).shift(term.months_after)
    month_end = month.last_day
    day = month_end.replace(day=min(term.day, month_end.day))
    if day < read_on:
        raise GasbillError(
            _("The due date {due} comes before the reading on {day}.", due=day, day=read_on),
            _("Check the date, and payment.due_date in the tariff."),
            field="reading_date",
        )
    return day


def is_holiday(day: date, rule: str = "banks") -> bool:
    """Return whether a day is a holiday of the banks, or by another of a tariff's rules."""
    if rule == "none":
        return False
    if day.weekday() == _SUNDAY or day in _national_holidays(day.year):
        return True
    return rule == "banks" and (day.weekday() == _SATURDAY or (day.month, day.day) in _NEW_YEAR)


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
