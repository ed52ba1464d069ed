"""Where each supply stood before this month's rows: by last month's file, or by the journals."""

import sys
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from gasbill.engine.meter import M3
from gasbill.inputs.table import INPUTS
from gasbill.ledger.customer_numbers import CustomerKey, customer_keys
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.customers import Roster, Who
from gasbill.ledger.review.extras import NO_EXTRAS, Extras
from gasbill.ledger.review.facts import MeterAtEnd, Span, StandingTerms
from gasbill.ledger.review.stretches import BAD_ROW, BILLED, CLOSED, IDLE, Stretch
from gasbill.model.month import Month
from gasbill.sheets.sheet import RowBlock

# The position of an entry that stands for no customer, and has no facts.
NOBODY = 0


class Entries(NamedTuple):
    """The facts of some of last month's rows, by column."""

    states: Sequence[int]
    spans: Sequence[Span]
    terms: Sequence[StandingTerms | None]
    meters: Sequence[MeterAtEnd]
    extras: Sequence[Extras]
    # Only gasbill's own bills have these.
    totals: Sequence[int | None]


class History:
    """The supplies that are known. Each has a position, which is the same in all of the lists here.

    For memory, a file's rows are kept by column. `standing` puts one together.
    """

    def __init__(self, source: str, shown: Collection[str] = INPUTS) -> None:
        """`source` is the file or the folder, and `shown` the inputs that it has a place for."""
        self.source, self.shown = source, shown
        self.roster = Roster()
        self.states = bytearray()
        self.spans: list[Span] = []
        self.terms: list[StandingTerms | None] = []
        self.usages: list[M3 | None] = []
        self.readings: list[M3 | None] = []
        self.totals: list[int | None] = []
        # The m3 that were billed beyond the last real reading, and the extras, of those with any.
        self.estimates: dict[int, M3] = {}
        self.extras: dict[int, Extras] = {}
        # The positions of each number that has several meters.
        self.repeats: dict[CustomerKey, list[int]] = {}
        # The standings that were added whole, by position.
        self.whole: dict[int, Stretch] = {}
        # Whether last month's file was read, and the month that it shows.
        self.has_file = False
        self.file_month: Month | None = None
        # The earlier months whose every customer is known.
        self.months: set[Month] = set()
        # The first of the earlier months that has a journal, even if only of parts.
        self.first_month: Month | None = None
        # Each bill that the journals have for a customer, in any month.
        self.bills_of: Callable[[CustomerKey], Sequence[Stretch]] = lambda _key: ()
        # The customers who have an entry in the journal of this very month, or of a later one.
        self.billed_since: set[CustomerKey] = set()
        self._first_from_journals = sys.maxsize
        self._positions: dict[CustomerKey, int] = {}
        self._latest_lookup: tuple[Sequence[str], list[CustomerKey], list[int]] = [], [], []
        # For memory: equal usages share one object.
        self._shared_usages: dict[M3 | None, M3 | None] = {}
        self._append(Stretch(Who.whole_file(source), None, Span(), state=CLOSED))

    @property
    def is_empty(self) -> bool:
        return len(self.roster) == NOBODY + 1

    def positions(self, keys: Sequence[CustomerKey]) -> list[int]:
        """Return each customer's position, or `NOBODY` for one who is absent or in `repeats`."""
        find = self._positions.get
        return [find(key, NOBODY) for key in keys]

    def entries(self, key: CustomerKey) -> list[int]:
        """Return the position of each of a customer's meters."""
        return self.repeats.get(key) or list(filter(None, self.positions([key])))

    def look_up(self, numbers: Sequence[str]) -> tuple[list[CustomerKey], list[int]]:
        """Return the key and the position of each number in a column.

        For speed, the latest is remembered: a block is looked up to fill it, and again to check it.
        """
        if numbers is not self._latest_lookup[0]:
            keys = customer_keys(numbers)
            self._latest_lookup = numbers, keys, self.positions(keys)
        _numbers, keys, positions = self._latest_lookup
        return keys, positions.copy()

    def standing(self, at: int) -> Stretch:
        """Return the stretch at whose end a supply stands."""
        return self.whole.get(at) or Stretch(
            self.roster[at],
            self.file_month,
            self.spans[at],
            usage=self.usages[at],
            reading=self.readings[at],
            estimate=self.estimates.get(at, 0),
            terms=self.terms[at],
            extras=self.extras.get(at, NO_EXTRAS),
            total=self.totals[at],
            state=self.states[at],
        )

    def meter_key(self, at: int) -> CustomerKey:
        """Return the number of a supply's meter. Only the journals know it."""
        return self.whole[at].meter_key if at in self.whole else ""

    def stretches(self, key: CustomerKey, at: int, rows: Sequence[Stretch]) -> list[Stretch]:
        """Return all that is known of the supply at a position, which may be `NOBODY`.

        `rows` are the supply's new ones. Another meter's part of a bill is no part of it.
        """
        meters = {self.meter_key(at), *(each.meter_key for each in rows)}
        is_summed = any(each.is_summed for each in rows)
        bills = [
            each
            for each in self.bills_of(key)
            if each.meter_key in meters or not (is_summed or each.is_summed)
        ]
        if at == NOBODY:
            return bills
        standing = self.standing(at)
        if at < self._first_from_journals:  # a file stands in for the journals, up to its own month
            month = standing.month
            return [
                standing,
                *(each for each in bills if month and each.month and each.month > month),
            ]
        return [*(each for each in bills if each.who != standing.who), standing]

    def add(self, block: RowBlock, ledger: Ledger, entries: Entries) -> None:
        """Take in a block of a file's rows, with their facts."""
        first = len(self.roster)
        usages, readings, estimates = zip(*entries.meters, strict=True)
        self.roster.add(block, ledger)
        self.states.extend(entries.states)
        self.spans += entries.spans
        self.terms += entries.terms
        self.usages += map(self._shared_usages.setdefault, usages, usages)
        self.readings += readings
        self.extras |= {
            at: each for at, each in enumerate(entries.extras, first) if each is not NO_EXTRAS
        }
        self.totals += entries.totals
        self.estimates |= {at: m3 for at, m3 in enumerate(estimates, first) if m3}
        for at, key in enumerate(customer_keys(ledger.columns.cells("customer", block)), first):
            if self._positions.setdefault(key, at) != at:
                self._add_repeat(key, at)

    def add_whole(self, standing: Stretch) -> None:
        """Take in one of a file's rows as a stretch."""
        at, key = self._append(standing), standing.who.key
        if self._positions.setdefault(key, at) != at:
            self._add_repeat(key, at)

    def put(self, key: CustomerKey, standings: Sequence[Stretch]) -> None:
        """Say where the journals leave a customer's meters, in place of what was known of them."""
        for at in self.entries(key):
            self.states[at] = CLOSED
        self.repeats.pop(key, None)
        positions = list(map(self._append, standings))
        self._first_from_journals = min(self._first_from_journals, positions[0])
        self._positions[key] = positions[0]
        if len(positions) > 1:
            self._positions[key], self.repeats[key] = NOBODY, positions

    def _append(self, standing: Stretch) -> int:
        at = len(self.roster)
        self.whole[at] = standing
        self.roster.append(standing.who)
        self.states.append(standing.state)
        self.spans.append(standing.span)
        self.terms.append(standing.terms)
        self.usages.append(standing.usage)
        self.readings.append(standing.reading)
        if standing.extras != NO_EXTRAS:
            self.extras[at] = standing.extras
        self.totals.append(standing.total)
        if standing.estimate:
            self.estimates[at] = standing.estimate
        return at

    def _add_repeat(self, key: CustomerKey, at: int) -> None:
        """Settle which row a number stands for, as when one tenant left and another came."""
        earlier = self.repeats.get(key) or [self._positions[key]]
        other = earlier[0]
        if key == "":  # such as a dash, which is nobody's number
            self.states[at] = IDLE
        elif self._follows(at, other):
            self.states[other], self._positions[key] = CLOSED, at
        elif self._follows(other, at):
            self.states[at] = CLOSED
        elif {self.states[at], self.states[other]} <= {BILLED, BAD_ROW}:
            self.repeats.setdefault(key, earlier).append(at)
            self._positions[key] = NOBODY
        elif self.states[at] < self.states[other]:
            self.states[other], self._positions[key] = CLOSED, at
        else:
            self.states[at] = CLOSED

    def _follows(self, later: int, earlier: int) -> bool:
        """Return whether one bill's period comes after another's."""
        begun, ended = self.spans[later].first, self.spans[earlier].last
        are_bills = {self.states[later], self.states[earlier]} <= {BILLED, CLOSED}
        is_same_day = self.spans[later] == self.spans[earlier]
        return bool(are_bills and begun and ended and begun >= ended and not is_same_day)
