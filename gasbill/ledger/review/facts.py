"""What a row says about its period, its terms and its meter, without its being priced.

Last month's rows are read in this way, so that they need no tariff or prices for that month.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import repeat
from operator import sub
from typing import NamedTuple

from gasbill.calculator import DEFAULT_PLAN, Calculator
from gasbill.engine.claims import one_by_one
from gasbill.engine.meter import M3, quick_step
from gasbill.engine.period import closed_earlier, reading_month, resolve_period
from gasbill.engine.usage import MeterValues, metered_usage, start_of_next_period
from gasbill.errors import GasbillError
from gasbill.ledger.cells import Cells
from gasbill.ledger.opened import Ledger
from gasbill.model.month import Month
from gasbill.model.offers import Discount
from gasbill.model.quantities import USAGE
from gasbill.model.request import MOVE_IN, MOVE_OUT, READING_INPUTS, Claim, Dates, Meter, Request
from gasbill.model.rounding import Rounding
from gasbill.model.tariff import Tariff
from gasbill.sheets.sheet import RowBlock

_CACHE_SIZE = 20_000
_CURRENT, _ESTIMATED, _TAKEN_OFF = map(
    Meter._fields.index, ("current_reading", "estimated", "previous_estimate")
)


class Span(NamedTuple):
    """When a row's period was, as far as the row says."""

    # None unless the row itself has a month or a last day.
    month: Month | None = None
    # None unless a date gives it, since offices count a number of days in more than one way.
    first: date | None = None
    last: date | None = None
    # The days on which gas could be used.
    days: int = 30
    is_opening: bool = False
    # Whether the supply opened in this month or the one before, even if not inside the period.
    is_new: bool = False
    # Whether the supply is closed at the period's end, and whether that closing ends this period.
    is_closed: bool = False
    is_closing: bool = False
    meter_step: M3 = 1
    usage_rounding: Rounding | None = None

    def is_apart_from(self, other: "Span") -> bool:
        """Return whether dates show two periods to share no day, but for that of a move."""
        if not (self.last and other.last) or self.last == other.last:
            return False
        earlier, later = sorted([self, other], key=lambda each: each.last or date.min)
        return (earlier.last or date.max) <= (later.first or later.last or date.min)


class StandingTerms(NamedTuple):
    """The terms that a customer keeps from month to month. Plans and discounts go by id."""

    plan: str | None = None
    discounts: tuple[Claim, ...] = ()
    own_basic_charge: Decimal | None = None
    own_unit_rate: Decimal | None = None


# A period's usage, the last real reading at its end, and the m3 billed on estimate since that.
MeterAtEnd = tuple[M3 | None, M3 | None, M3]


class RowFacts:
    """Reads the facts of a ledger's rows: of one row, or through caches for a block."""

    def __init__(self, calculator: Calculator, ledger: Ledger) -> None:
        self._catalog, self._ledger, self._reader = calculator.catalog, ledger, ledger.reader
        self._span_inputs = ["utility", *Dates._fields]
        if ledger.columns.has("month"):
            self._span_inputs.append("month")
        self._span_columns = ledger.columns.positions(*self._span_inputs)
        self._terms_columns = ledger.columns.positions(*StandingTerms._fields)
        self._meter_columns = self._reader.positions(*Meter._fields)
        self._has_only_readings = self._reader.options.meter == Meter() and (
            self._meter_columns == self._reader.positions(*READING_INPUTS)
        )
        self._meter = lru_cache(_CACHE_SIZE)(self._meter_of_cells)
        self._span = lru_cache(_CACHE_SIZE)(self._span_of_cells)
        self._terms = lru_cache(_CACHE_SIZE)(self._terms_of_cells)
        self._latest_spans: tuple[RowBlock | None, list[Span | None]] = None, []

    def spans(self, block: RowBlock) -> Sequence[Span | None]:
        """Return each row's span, or None where `span` refuses it.

        For speed, the latest are remembered: a block is looked at before it is priced, and after.
        """
        if block is not self._latest_spans[0]:
            columns = block.columns_at(self._span_columns)
            found = list(map(self._span, *columns)) if columns else [self._span()] * len(block)
            self._latest_spans = block, found
        return self._latest_spans[1]

    def terms(self, block: RowBlock) -> list[StandingTerms | None]:
        """Return each row's terms, or None where they cannot be read."""
        columns = block.columns_at(self._terms_columns)
        return list(map(self._terms, *columns)) if columns else [self._terms()] * len(block)

    def meters(self, block: RowBlock, spans: Sequence[Span | None]) -> list[MeterAtEnd | None]:
        """Return where each row leaves its meter, or None if it has no usage to bill."""
        if {span and span.meter_step for span in spans} == {1} and (
            plain := self._by_subtraction(block)
        ):
            return plain
        if self._ledger.columns.has(*READING_INPUTS):
            return list(map(_meter_at_end, self._reader.meters(block), spans))
        # For speed: without readings, the meter's cells repeat from row to row.
        return list(map(self._meter, spans, *block.columns_at(self._meter_columns)))

    def _by_subtraction(self, block: RowBlock) -> list[MeterAtEnd | None] | None:
        """Return a block's meters at once if each row is just two whole readings, or else None.

        For speed: this gives what `_meter_at_end` would, without a call for each row.
        """
        if not self._has_only_readings:
            return None
        previous, current = (self._reader.values(block, name) for name in READING_INPUTS)
        if {*map(type, previous), *map(type, current)} != {int}:
            return None
        usages = list(map(sub, current, previous))
        if min(usages) < 0 or max(usages) > USAGE.maximum:
            return None
        return list(zip(usages, current, repeat(0)))

    def is_estimate(self, row: Cells) -> bool:
        """Return whether a row that has a usage is marked as an estimate."""
        return bool(self._reader.request(row, ["estimated"])[0].meter.estimated)

    def refuse(self, row: Cells) -> None:
        """Raise the reason why a row has no span or no usage."""
        span, meter = self.span(row), self._reader.request(row, Meter._fields)[0].meter
        metered_usage(meter, span.meter_step, False, span.usage_rounding)

    def span(self, row: Cells) -> Span:
        """Return when a row's period was. Its own dates win over the month that is assumed."""
        request = self._reader.request(row, self._span_inputs)[0]
        dates = request.dates
        stated = request.month if "month" in self._span_inputs else None
        is_dated = stated or dates.reading_date or dates.end
        month = reading_month(dates, stated if is_dated else request.month)
        tariff = self._tariff_near(request, month)
        step = quick_step(tariff.meter_step)
        if month is None or not (is_dated or request.month):
            return _undated_span(dates, step)._replace(usage_rounding=tariff.rounding.usage)
        period = resolve_period(dates, month, tariff.proration)
        opened_lately = dates.moved_in and month.since(Month.of(dates.moved_in)) in (0, 1)
        is_opening = period.kind == MOVE_IN or (
            dates.moved_in is not None and dates.moved_in == period.first
        )
        return Span(
            month=month if is_dated else None,
            first=period.first
            if is_opening or dates.start or dates.previous_reading_date
            else None,
            last=period.last,
            days=max(1, (period.days or tariff.proration.month_days) - period.suspended_days),
            is_opening=is_opening,
            is_new=bool(is_opening or opened_lately),
            is_closed=period.kind == MOVE_OUT or closed_earlier(dates, period, month),
            is_closing=period.kind == MOVE_OUT,
            meter_step=step,
            usage_rounding=tariff.rounding.usage,
        )

    def _tariff_near(self, request: Request, month: Month | None) -> Tariff:
        """Return a month's revision, or else the first. Only its meter step and days are used."""
        utility = self._catalog.utility(request.utility)
        with suppress(GasbillError):
            return self._catalog.tariff(utility, month or self._catalog.latest_month(utility))
        return self._catalog.revisions(utility)[0]

    def _span_of_cells(self, *cells: str) -> Span | None:
        with suppress(GasbillError):
            return self.span(dict(zip(self._span_columns, cells, strict=True)))
        return None

    def _meter_of_cells(self, span: Span | None, *cells: str) -> MeterAtEnd | None:
        row = dict(zip(self._meter_columns, cells, strict=True))
        with suppress(GasbillError):
            return _meter_at_end(self._reader.request(row, Meter._fields)[0].meter, span)
        return None

    def _terms_of_cells(self, *cells: str) -> StandingTerms | None:
        row = dict(zip(self._terms_columns, cells, strict=True))
        try:
            terms = self._reader.request(row, StandingTerms._fields)[0].terms
            discounts = self._standing_discounts(terms.discounts)
        except GasbillError:
            return None
        plan = self._plan_id(terms.plan)
        return StandingTerms(plan, discounts, terms.own_basic_charge, terms.own_unit_rate)

    def _plan_id(self, text: str | None) -> str:
        names = self._ledger.names
        if text is None and len(names.tariffs[0].plans) == 1:
            return names.tariffs[0].plans[0].id
        plan = names.plan(text or DEFAULT_PLAN)
        return plan.id if plan else text or DEFAULT_PLAN

    def _standing_discounts(self, claims: Sequence[Claim]) -> tuple[Claim, ...]:
        """Return the claims by id, with a set as its members and without one month's relief."""
        names, standing = self._ledger.names, set()
        offers = [offer for tariff in names.tariffs for offer in tariff.discounts]
        for claim in one_by_one(claims, offers):
            offer = names.offer(claim.name, "discounts")
            if not isinstance(offer, Discount):
                standing.add(claim)
            elif offer.members:
                standing.update(Claim(member.id) for member in offer.members)
            elif not offer.is_one_off:
                standing.add(Claim(offer.id, claim.size if offer.max_percent else None))
        return tuple(sorted(standing, key=str))


def main_month(rows: Counter[Month | None]) -> Month | None:
    """Return the month that most rows say they are for. A closing may be of the one before."""
    return max(filter(None, rows), key=lambda month: (rows[month], month), default=None)


def _undated_span(dates: Dates, step: M3) -> Span:
    """Return the span of a row whose month is not known, so that only its events can be told."""
    opened, closed = dates.moved_in, dates.moved_out
    has_closed = closed is not None and not (opened and opened >= closed)
    return Span(
        days=dates.days or Span().days,
        is_closed=has_closed or dates.period == MOVE_OUT,
        is_closing=dates.period == MOVE_OUT,
        meter_step=step,
    )


def _meter_at_end(meter: MeterValues | None, span: Span | None) -> MeterAtEnd | None:
    if meter is None or span is None:
        return None
    step, rounding = span.meter_step, span.usage_rounding
    try:
        usage = metered_usage(meter, step, False, rounding)[0]
    except GasbillError:
        return None
    if not (meter[_ESTIMATED] or meter[_TAKEN_OFF]):  # for speed: most rows need no `Meter`
        return usage, meter[_CURRENT], 0
    return usage, *start_of_next_period(Meter(*meter), usage, step, rounding)
