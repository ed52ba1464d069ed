"""What is kept of last month's file: where each customer stood at its end."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from gasbill.engine.meter import M3
from gasbill.i18n import _
from gasbill.ledger.customer_numbers import CustomerKey, customer_keys
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.customers import Roster
from gasbill.ledger.review.facts import MeterAtEnd, Span, StandingTerms, main_month
from gasbill.ledger.run.outcomes import Problem
from gasbill.ledger.run.reading_report import how_it_was_read
from gasbill.model.month import Month
from gasbill.model.remark import Remark
from gasbill.model.request import Request
from gasbill.sheets.sheet import RowBlock

# What became of a customer last month. If rows share a number, an earlier state here wins.
BILLED, BAD_ROW, LEFT_OUT, CLOSED = range(4)
EXPECTED_AGAIN = (BILLED, BAD_ROW)
# The position of an entry that stands for no customer, and has no facts.
NOBODY = 0


class Entries(NamedTuple):
    """The facts of some of last month's rows, by column."""

    states: Sequence[int]
    spans: Sequence[Span]
    terms: Sequence[StandingTerms | None]
    meters: Sequence[MeterAtEnd]
    # Only gasbill's own bills have these.
    totals: Sequence[int | None]


class History:
    """Last month's customers. Each has a position, which is the same in all of the lists here."""

    def __init__(self, ledger: Ledger) -> None:
        self.file, self.columns, self.sheets = ledger.file, ledger.columns, ledger.book.sheets
        self.how_it_was_read = how_it_was_read(ledger).headed_by(_("Last month"))
        self.roster = Roster()
        self.states = bytearray()
        self.spans: list[Span] = []
        self.terms: list[StandingTerms | None] = []
        self.usages: list[M3 | None] = []
        self.readings: list[M3 | None] = []
        self.totals: list[int | None] = []
        # The m3 billed on estimate since the last real reading, for the few who have any.
        self.estimates: dict[int, M3] = {}
        self.months: Counter[Month | None] = Counter()
        # The first few rows that cannot be read, and the number of all.
        self.problems: list[Problem] = []
        self.bad_rows = 0
        # About its sheets or dates that could not be read.
        self.warnings: list[Remark] = []
        # A few of gasbill's own bills with their totals, from which their month can be told.
        self.samples: list[tuple[Request, int]] = []
        # The positions of each number that was billed more than once.
        self.repeats: dict[CustomerKey, list[int]] = {}
        self._positions: dict[CustomerKey, int] = {}
        self._latest_lookup: tuple[Sequence[str], list[CustomerKey], list[int]] = [], [], []
        # For memory: equal usages share one object.
        self._shared_usages: dict[M3 | None, M3 | None] = {}
        nobody = RowBlock([[""] for _title in self.columns.titles], [0])
        self.add(nobody, Entries([CLOSED], [Span()], [None], [(None, None, 0)], [None]))

    @property
    def month(self) -> Month | None:
        """The month that most rows say they are for, if they say."""
        return main_month(self.months)

    @property
    def is_empty(self) -> bool:
        return len(self.roster) == NOBODY + 1

    def positions(self, keys: Sequence[CustomerKey]) -> list[int]:
        """Return each customer's position, or `NOBODY` for one who is absent or in `repeats`."""
        find = self._positions.get
        return [find(key, NOBODY) for key in keys]

    def look_up(self, numbers: Sequence[str]) -> tuple[list[CustomerKey], list[int]]:
        """Return the key and the position of each number in a column.

        For speed, the latest is remembered: a block is looked up to fill it, and again to check it.
        """
        if numbers is not self._latest_lookup[0]:
            keys = customer_keys(numbers)
            self._latest_lookup = numbers, keys, self.positions(keys)
        _numbers, keys, positions = self._latest_lookup
        return keys, positions.copy()

    def add(self, block: RowBlock, entries: Entries) -> None:
        """Take in a block of customers' rows, with their facts."""
        first = len(self.roster)
        usages, readings, estimates = zip(*entries.meters, strict=True)
        self.roster.add(block, self.columns)
        self.states.extend(entries.states)
        self.spans += entries.spans
        self.terms += entries.terms
        self.usages += map(self._shared_usages.setdefault, usages, usages)
        self.readings += readings
        self.totals += entries.totals
        self.estimates |= {at: m3 for at, m3 in enumerate(estimates, first) if m3}
        self.months.update([span.month for span in entries.spans])
        keys = customer_keys(self.columns.cells("customer", block))
        for at, key in enumerate(keys, first):
            if self._positions.setdefault(key, at) != at:
                self._add_repeat(key, at)

    def _add_repeat(self, key: CustomerKey, at: int) -> None:
        """Settle which row a number stands for, as when one tenant left and another came."""
        earlier = self.repeats.get(key) or [self._positions[key]]
        state, earlier_state = self.states[at], self.states[earlier[0]]
        if key == "":  # such as a dash, which is nobody's number
            self.states[at] = LEFT_OUT
        elif state in EXPECTED_AGAIN and earlier_state in EXPECTED_AGAIN:
            self.repeats.setdefault(key, earlier).append(at)
            self._positions[key] = NOBODY
        elif state < earlier_state:
            self._positions[key] = at
