"""A stretch of one supply's gas: the days and readings of a bill, or of a row left out."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from gasbill.engine.meter import M3
from gasbill.ledger.customer_numbers import CustomerKey, customer_key
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.extras import NO_EXTRAS, Extras
from gasbill.ledger.review.facts import Span, StandingTerms
from gasbill.model.month import Month
from gasbill.model.request import Claim, Meter

# How a stretch leaves its supply. If last month's rows share a number, an earlier state here wins.
# A row that was left out is `OWED` a bill if it shows any gas or a move, and is otherwise `IDLE`.
BILLED, BAD_ROW, OWED, IDLE, CLOSED = range(5)
EXPECTED_AGAIN = (BILLED, BAD_ROW, OWED)
ONE_DAY = timedelta(1)


class Unbilled(NamedTuple):
    """The usage of left-out rows that had no readings, and the month of the first of them."""

    month: Month | None
    usage: M3


class Stretch(NamedTuple):
    """The facts of one row by which it is held against the supply's other rows."""

    who: Who
    # The month in whose billing it stood, if that is known.
    month: Month | None
    span: Span
    # The row's own figures, of which the previous reading and estimate say where it begins.
    meter: Meter = Meter()
    usage: M3 | None = None
    # The last real reading at its end, and the m3 that were billed beyond that on estimate.
    reading: M3 | None = None
    estimate: M3 = 0
    terms: StandingTerms | None = None
    extras: Extras = NO_EXTRAS
    total: int | None = None
    state: int = BILLED
    # What was left out after it.
    unbilled: Unbilled | None = None
    # The fees that it was given. Only a month's run knows them.
    fees: tuple[Claim, ...] | None = None
    # Its meter's number if the row has one, and whether other meters are on the same bill.
    meter_number: str = ""
    is_summed: bool = False

    @property
    def meter_key(self) -> CustomerKey:
        """The meter's number for comparison, which is spelt as freely as a customer's."""
        return customer_key(self.meter_number)

    @property
    def is_bill(self) -> bool:
        return self.state not in (OWED, IDLE)


def in_time_order(stretches: Iterable[Stretch]) -> list[Stretch]:
    """Sort a supply's stretches by their dates, or if any has none, by month and by reading."""
    found = list(stretches)
    if all(each.span.last for each in found):
        return sorted(found, key=lambda each: (each.span.last, each.span.first or date.min))
    if not all(each.month for each in found):  # so they stay in the order in which they came
        return found
    return sorted(found, key=lambda each: (each.month, _place_in_its_month(each)))


def _place_in_its_month(stretch: Stretch) -> tuple[object, ...]:
    span = stretch.span
    comes_last = not span.is_closed if span.is_opening else span.is_closed
    return stretch.is_bill, span.is_opening, comes_last, stretch.meter.previous_reading or 0


def standings_after(stretches: Sequence[Stretch]) -> list[Stretch]:
    """Return where a customer stands: at the end of each meter, if their last bill had several."""
    bills = in_time_order(each for each in stretches if each.is_bill)
    if not (bills and bills[-1].is_summed):
        return [standing_after(stretches)]
    last = bills[-1]
    meters = [
        each.meter_key for each in bills if (each.month, each.span) == (last.month, last.span)
    ]
    return [
        standing_after([each for each in stretches if each.meter_key == meter])
        for meter in dict.fromkeys(meters)
    ]


def standing_after(stretches: Sequence[Stretch]) -> Stretch:
    """Return where a supply stands after some bills and some rows that were left out."""
    bills = in_time_order(each for each in stretches if each.is_bill)
    standing = bills[-1] if bills else None
    for row in stretches:
        is_earlier = bills and row.month and bills[-1].month and row.month < bills[-1].month
        if not (row.is_bill or is_earlier):
            standing = _after_leaving_out(standing, row)
    assert standing
    return standing


def _after_leaving_out(standing: Stretch | None, row: Stretch) -> Stretch:
    """Return where a supply stands once a row is left out. Nothing was billed, so nothing moves."""
    if standing is None or standing.state == IDLE:
        return _start_of(row)
    ended = standing.span.last
    if standing.state == CLOSED:
        is_later = not (ended and row.span.first and row.span.first < ended)
        if not (row.span.is_opening and is_later):
            return standing
        start = _start_of(row)
        return start if standing.reading is None else start._replace(reading=standing.reading)
    goes_on = not (ended and row.span.first) or row.span.first == ended + ONE_DAY
    if row.span.is_closed and not (row.span.is_closing or row.usage) and goes_on:
        return standing._replace(state=CLOSED, span=standing.span._replace(is_closed=True))
    more, earlier = _unbilled(row), standing.unbilled
    if more is None or row.month in (standing.month, earlier and earlier.month):
        return standing
    both = earlier._replace(usage=earlier.usage + more.usage) if earlier else more
    return standing._replace(unbilled=both)


def _start_of(row: Stretch) -> Stretch:
    """Return a stretch that ends where a row begins."""
    span, meter = row.span, row.meter
    state = OWED if row.usage or span.is_opening or span.is_closing else IDLE
    if span.is_closed and state == IDLE:
        state = CLOSED
    ended = span.first and span.first - ONE_DAY
    return row._replace(
        span=span._replace(first=ended, last=ended, is_closed=state == CLOSED, is_closing=False),
        usage=None,
        reading=meter.previous_reading,
        estimate=meter.previous_estimate or 0,
        extras=row.extras._replace(second_meter=None, amounts=()),
        state=state,
        unbilled=_unbilled(row),
    )


def _unbilled(row: Stretch) -> Unbilled | None:
    is_lost = row.usage and row.meter.previous_reading is None
    return Unbilled(row.month, row.usage or 0) if is_lost else None
