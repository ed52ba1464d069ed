"""Doubting each row that does not go on from where its customer stood last month."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from decimal import Decimal
from itertools import compress, count
from operator import ne
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.engine.meter import M3, usage_between
from gasbill.i18n import _
from gasbill.ledger.customer_numbers import customer_key, customer_keys
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.customers import who_is_at
from gasbill.ledger.review.doubt_kinds import (
    DATE_GAP,
    MISSING_CUSTOMER,
    PLAN_CHANGED,
    READING_GAP,
    DoubtKind,
)
from gasbill.ledger.review.doubts import Doubt, Doubts
from gasbill.ledger.review.facts import RowFacts, Span
from gasbill.ledger.review.history import NOBODY, History
from gasbill.ledger.review.matching import Matching
from gasbill.ledger.review.terms_check import TermsCheck
from gasbill.ledger.review.wrong_month import ReadingsFit
from gasbill.ledger.run.outcomes import Priced
from gasbill.model.numbers import ZERO
from gasbill.model.request import READING_INPUTS, Meter
from gasbill.sheets.sheet import RowBlock
from gasbill.text.figures import digits, grouped

_ONE_DAY = timedelta(1)


class _Rows(NamedTuple):
    """A block of billed rows, with each one's span and its entry in last month's file."""

    block: RowBlock
    bills: Sequence[Priced]
    spans: Sequence[Span]
    entries: list[int]


class _RowDoubt(NamedTuple):
    """A doubt about one row of a block."""

    row: int
    kind: DoubtKind
    detail: str
    at_stake: M3


class Continuity:
    """Holds each row's readings, dates and terms against last month's."""

    def __init__(
        self,
        calculator: Calculator,
        ledger: Ledger,
        facts: RowFacts,
        last: History,
        doubts: Doubts,
    ) -> None:
        self._ledger, self._facts, self._last, self._doubts = ledger, facts, last, doubts
        self._terms = TermsCheck(calculator, ledger.names, last)
        self._has_first_days = ledger.columns.has("start", "previous_reading_date")
        # Any bill of this month, at whose rates a missing customer's is guessed.
        self._some_bill: Priced | None = None
        self.matching, self.fit = Matching(last), ReadingsFit()

    def check(self, block: RowBlock, bills: Sequence[Priced], spans: Sequence[Span]) -> list[int]:
        """Add the doubts about some billed rows, and return each one's entry in last month."""
        columns = self._ledger.columns
        numbers = columns.cells("customer", block)
        previous, current = (self._ledger.reader.values(block, name) for name in READING_INPUTS)
        rows = _Rows(block, bills, spans, self.matching.match(numbers, spans, previous))
        last_readings = [self._last.readings[at] for at in rows.entries]
        self.fit.add(last_readings, previous, current)
        self._some_bill = bills[0]
        self._doubts.add(
            self.matching.new_customer(
                customer_key(numbers[index]), who_is_at(index, block, columns), bills[index].total
            )
            for index, at in enumerate(rows.entries)
            if at == NOBODY and not spans[index].is_new
        )
        findings = (
            *self._reading_gaps(rows, last_readings, previous),
            *self._date_gaps(rows),
            *self._changed_terms(rows),
        )
        self._doubts.add(
            Doubt(who_is_at(row, block, columns), kind, detail, bills[row].total, abs(int(yen)))
            for row, kind, detail, yen in findings
        )
        return rows.entries

    def see_unbilled(self, block: RowBlock) -> None:
        """Take in rows that were rejected or left out."""
        keys = customer_keys(self._ledger.columns.cells("customer", block))
        self.matching.see_unbilled(keys)
        self.fit.add(
            [self._last.readings[at] for at in self._last.positions(keys)],
            *(self._ledger.reader.values(block, name) for name in READING_INPUTS),
        )

    def missing_customers(self) -> Iterator[Doubt]:
        last = self._last
        for at in self.matching.missing():
            who, terms, total = last.roster[at], last.terms[at], last.totals[at]
            at_stake = total
            if total is None and terms and self._some_bill:
                at_stake = self._terms.total_on(terms, last.usages[at] or 0, self._some_bill)
            place = last.file.place(who.sheet, who.line)
            if at in self.matching.reopened:
                detail = _(
                    "Expected a last bill for the customer at {place}, but found only a new "
                    "opening under that number.",
                    place=place,
                )
            else:
                detail = _(
                    "Expected a bill or a closing for the customer at {place}, but found no row.",
                    place=place,
                )
            yield Doubt(who, MISSING_CUSTOMER, detail, total, abs(at_stake or 0), last.file.path)

    def _reading_gaps(
        self, rows: _Rows, last_readings: Sequence[M3 | None], previous: Sequence[M3 | None]
    ) -> Iterator[_RowDoubt]:
        estimates = self._ledger.reader.values(rows.block, "previous_estimate")
        owed = map(self._last.estimates.get, rows.entries)
        for index in sorted({*_differing(last_readings, previous), *_differing(owed, estimates)}):
            if last_readings[index] is not None and previous[index] is not None:
                meter = self._ledger.reader.request(rows.block.row(index), Meter._fields)[0].meter
                if found := self._reading_gap(rows.entries[index], meter, rows.spans[index]):
                    yield _RowDoubt(
                        index, READING_GAP, found[0], found[1] * rows.bills[index].gas.last_rate
                    )

    def _reading_gap(self, at: int, meter: Meter, span: Span) -> tuple[str, M3] | None:
        """Return a sentence and the m3 that are billed twice or never, if there are any."""
        reading, previous = self._last.readings[at] or 0, meter.previous_reading or 0
        passed_over = usage_between(reading, previous, span.meter_step) * (meter.multiplier or 1)
        owed, taken_off = Decimal(self._last.estimates.get(at, 0)), meter.previous_estimate or ZERO
        gap = passed_over + taken_off - owed
        # Some offices record an exchange as the new meter's readings and the old one's usage.
        if abs(gap) < span.meter_step or (passed_over < 0 and meter.other_usage):
            return None
        if passed_over:
            detail = _(
                "Expected the previous reading to be last month's {expected}, but found {found}.",
                expected=digits(reading),
                found=digits(previous),
            )
        elif taken_off > owed and not self._last.columns.has("estimated", "period"):
            return None  # last month's file cannot show an estimate
        else:
            detail = _(
                "Expected the {expected} m3 that were billed on estimate to be taken off, but "
                "found {found} m3.",
                expected=grouped(owed),
                found=grouped(taken_off),
            )
        return detail, gap

    def _date_gaps(self, rows: _Rows) -> Iterator[_RowDoubt]:
        if not self._has_first_days:
            return
        last_spans = self._last.spans
        for index, (at, span) in enumerate(zip(rows.entries, rows.spans, strict=True)):
            ended = last_spans[at].last
            if ended and span.first and span.first - ended != _ONE_DAY:
                detail = _(
                    "Expected the period to begin on {expected}, the day after last month's ended, "
                    "but found {found}.",
                    expected=ended + _ONE_DAY,
                    found=span.first,
                )
                days = (span.first - ended).days - 1
                yield _RowDoubt(
                    index, DATE_GAP, detail, rows.bills[index].gas.band.basic_charge * days // 30
                )

    def _changed_terms(self, rows: _Rows) -> Iterator[_RowDoubt]:
        before, now = [self._last.terms[at] for at in rows.entries], self._facts.terms(rows.block)
        for index in _differing(before, now):
            old, new = before[index], now[index]
            if old and new and (detail := self._terms.change(old, new)):
                yield _RowDoubt(
                    index, PLAN_CHANGED, detail, self._terms.at_stake(old, new, rows.bills[index])
                )


def _differing(one: Iterable[object], other: Iterable[object]) -> Iterator[int]:
    """Yield each position at which two columns differ."""
    return compress(count(), map(ne, one, other))
