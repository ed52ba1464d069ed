"""Finding each row's supply in the history, and holding the law against all that supply's bills."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from gasbill.engine.meter import M3
from gasbill.errors import quoted
from gasbill.i18n import _
from gasbill.ledger.customer_numbers import CustomerKey, customer_key
from gasbill.ledger.review.continuity import Break, Pair, estimate_left_at_closing
from gasbill.ledger.review.doubt_kinds import MISSING_CUSTOMER, NEW_CUSTOMER
from gasbill.ledger.review.doubts import Doubt, Stakes
from gasbill.ledger.review.facts import Span
from gasbill.ledger.review.history import NOBODY, History
from gasbill.ledger.review.stretch_reader import StretchReader
from gasbill.ledger.review.stretches import (
    CLOSED,
    EXPECTED_AGAIN,
    ONE_DAY,
    Stretch,
    in_time_order,
)
from gasbill.ledger.run.outcomes import Priced
from gasbill.model.month import Month
from gasbill.model.request import READING_INPUTS
from gasbill.sheets.sheet import RowBlock


class _WaitingRow(NamedTuple):
    """A billed row that is judged once all of its supply's rows have been seen."""

    stretch: Stretch
    stakes: Stakes


class _Supply(NamedTuple):
    """Whose a row is, and its entry. A summed meter without an entry goes by its number."""

    key: CustomerKey
    entry: int
    new_meter: CustomerKey = ""


class Matching:
    """Gives each billed row its entry in the history. No entry is given twice.

    For speed, a row that plainly goes on from its entry is let through at once, and only where it
    ends is kept. Every other row waits for `doubts`.
    """

    def __init__(self, history: History) -> None:
        self._history = history
        self._is_free = bytearray(state != CLOSED for state in history.states)
        # The entries from which no row is let through at once.
        self._unsettled = {
            *history.estimates,
            *(at for at, each in history.whole.items() if each.unbilled),
            *(at for key in history.billed_since for at in history.entries(key)),
        }
        # Where each row that was let through ends, by its entry.
        self._spans: list[Span | None] = [None] * len(history.states)
        self._readings: list[M3 | None] = [None] * len(history.states)
        self._waiting: dict[_Supply, list[_WaitingRow]] = defaultdict(list)
        # The entries of customers who have a row, which did not take the entry.
        self._present: set[int] = set()
        # How many rows have a known customer, and how many another with no opening to explain that.
        self.known = self.strangers = 0

    def match(
        self, reader: StretchReader, block: RowBlock, bills: Sequence[Priced], spans: Sequence[Span]
    ) -> list[int]:
        """Return the entry that each row goes on from, or `NOBODY`."""
        history, ledger, is_free = self._history, reader.ledger, self._is_free
        keys, found = history.look_up(ledger.columns.cells("customer", block))
        previous, current = (ledger.reader.values(block, name) for name in READING_INPUTS)
        estimated, taken_off = (
            ledger.reader.values(block, name) for name in ("estimated", "previous_estimate")
        )
        last_spans, last_readings, unsettled = history.spans, history.readings, self._unsettled
        waits, supplies = [False] * len(found), []
        self.known += len(found)
        meters = self._meters_to_tell_apart(reader, block, keys)
        for index, at in enumerate(found):
            span, ended = spans[index], last_spans[at].last
            if (
                is_free[at]
                and previous[index] == last_readings[at]
                and not (span.is_opening or span.is_closed or estimated[index] or taken_off[index])
                and (ended is None or _goes_on(span, ended))
                and at not in unsettled
                and index not in meters
            ):
                self._spans[at], self._readings[at] = span, current[index]
            else:
                key, meter = keys[index], meters.get(index)
                supply, at = self._match_unusual(key, span, previous[index], meter)
                found[index], waits[index] = at, True
                supplies.append(_Supply(key, supply, (meter or "") if supply == NOBODY else ""))
            is_free[at] = False
        if supplies:
            stretches = reader.bills(block.only(waits))
            waiting = (bill for bill, is_waiting in zip(bills, waits, strict=True) if is_waiting)
            for supply_id, stretch, bill in zip(supplies, stretches, waiting, strict=True):
                self._waiting[supply_id].append(_WaitingRow(stretch, Stakes.of(bill)))
        return found

    def _meters_to_tell_apart(
        self, reader: StretchReader, block: RowBlock, keys: Sequence[CustomerKey]
    ) -> dict[int, CustomerKey]:
        """Return the meter of each row whose customer has several, or had on their last bill."""
        repeats, columns = self._history.repeats, reader.ledger.columns
        if not ((reader.summed or repeats) and columns.has("meter_number")):
            return {}
        rows = zip(keys, block.lines, columns.cells("meter_number", block), strict=True)
        return {
            index: customer_key(meter)
            for index, (key, line, meter) in enumerate(rows)
            if (block.sheet, line) in reader.summed
            or (key in repeats and self._history.meter_key(repeats[key][0]) != "")
        }

    def _match_unusual(
        self, key: CustomerKey, span: Span, reading: M3 | None, meter: CustomerKey | None
    ) -> tuple[int, int]:
        """Return the position of a row's supply, and that of the entry that the row goes on from.

        The second is `NOBODY` for a new tenant, and where another row has gone on from the entry.
        """
        entries = self._history.entries(key)
        if not entries:
            self.known -= 1
            self.strangers += not span.is_new
            return NOBODY, NOBODY
        free = [at for at in entries if self._is_free[at]]
        # Several meters are told apart by their numbers or, as after an exchange, their readings.
        alike = [
            *(at for at in entries if self._history.meter_key(at) == meter),
            *(at for at in free if self._history.readings[at] == reading),
        ]
        if meter is not None and not alike:
            return NOBODY, NOBODY
        supply = (alike or free or entries)[0]
        self._present.add(supply)
        return supply, supply if supply in free and not span.is_opening else NOBODY

    def see_unbilled(self, keys: Sequence[CustomerKey]) -> None:
        """Note the customers whose rows were rejected or left out. They are not missing."""
        for entries in map(self._history.entries, keys):
            self._present.update(entries)
            self.known += bool(entries)
            self.strangers += not entries

    def absent(self) -> Iterator[int]:
        """Yield the entry of each open supply that has no row."""
        at = 0
        while (at := self._is_free.find(True, at + 1)) > 0:
            if self._history.states[at] in EXPECTED_AGAIN and at not in self._present:
                yield at

    def doubts(self, month: Month | None) -> Iterator[Doubt]:
        """Yield the doubts about the rows that waited. `month` is the one that is billed."""
        for (key, at, _new_meter), rows in self._waiting.items():
            if at == NOBODY:
                yield from self._strangers(key, rows)
            if key != "":
                yield from self._judge(self._known_stretches(key, at, month, rows), rows)

    def _known_stretches(
        self, key: CustomerKey, at: int, month: Month | None, rows: Sequence[_WaitingRow]
    ) -> list[Stretch]:
        stretches = self._history.stretches(key, at, [row.stretch for row in rows])
        if span := self._spans[at]:
            who = self._history.roster[at]
            stretches.append(Stretch(who, month, span, reading=self._readings[at]))
        return stretches

    def _judge(self, known: Sequence[Stretch], rows: Sequence[_WaitingRow]) -> Iterator[Doubt]:
        """Put a supply's new rows among its other stretches, and doubt each that does not fit."""
        by_stretch = {id(row.stretch): row for row in rows}
        shows_estimates = not {"estimated", "period"}.isdisjoint(self._history.shown)
        chain = in_time_order([*known, *in_time_order(row.stretch for row in rows)])
        for earlier, later in pairwise(chain):
            if row := by_stretch.get(id(later)) or by_stretch.get(id(earlier)):
                for each in Pair(earlier, later, row.stretch is earlier, shows_estimates).breaks():
                    doubt = _doubt(row, each)
                    if each.kind == MISSING_CUSTOMER and id(earlier) not in by_stretch:
                        doubt = doubt._replace(who=earlier.who, total=earlier.total, has_row=False)
                    yield doubt
        for row in rows:
            if unsettled := estimate_left_at_closing(row.stretch):
                yield _doubt(row, unsettled)

    def _strangers(self, key: CustomerKey, rows: Sequence[_WaitingRow]) -> Iterator[Doubt]:
        """Doubt a customer who is not known, and has no opening to explain that."""
        first = in_time_order(row.stretch for row in rows)[0]
        for row in rows:
            if (key == "" or row.stretch is first) and self._should_be_known(row.stretch.span):
                detail = (
                    _(
                        "Expected the meters of the last bill, but found the meter {number} too.",
                        number=quoted(first.meter_number),
                    )
                    if self._history.entries(key)
                    else _(
                        "Expected an opening date, since no earlier bill has this customer, but "
                        "found none."
                    )
                )
                yield _doubt(row, Break(NEW_CUSTOMER, detail, ""))

    def _should_be_known(self, span: Span) -> bool:
        """Return whether the bill before a period would be in the history."""
        first = self._history.first_month
        if span.is_new or not (first or self._history.has_file):
            return False
        # Where meters are read every other month, it may be older than the first journal.
        is_older = span.first and first and Month.of(span.first - ONE_DAY) < first
        return self._history.has_file or not is_older


def _goes_on(span: Span, ended: date) -> bool:
    """Return whether a period comes straight after a day, as far as its dates show."""
    return span.first - ended == ONE_DAY if span.first else (span.last or date.max) > ended


def _doubt(row: _WaitingRow, found: Break) -> Doubt:
    total, basic_charge, unit_rate = row.stakes
    yen = found.m3 * unit_rate + basic_charge * found.days // 30
    at_stake = abs(int(yen if found.m3 or found.days else total))
    return Doubt(row.stretch.who, found.kind, found.detail, total, at_stake, found.facts)
