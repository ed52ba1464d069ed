"""Pairing this month's rows with last month's, and doubting whoever is in only one of them."""

from collections.abc import Iterator, Sequence

from gasbill.engine.meter import M3
from gasbill.i18n import _
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.doubt_kinds import NEW_CUSTOMER
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.review.facts import Span
from gasbill.ledger.review.history import CLOSED, EXPECTED_AGAIN, NOBODY, History


class Matching:
    """Gives each billed row its entry in last month's file. No entry is given twice."""

    def __init__(self, last: History) -> None:
        self._last = last
        self._is_free = bytearray(state != CLOSED for state in last.states)
        # The entries of customers who are in this month's file, but were not billed.
        self._unbilled: set[int] = set()
        # The entries whose number a new supply has taken.
        self.reopened: set[int] = set()
        # How many rows have a customer of last month's.
        self.known = 0
        # How many have another customer, with no opening to explain that.
        self.strangers = 0

    def match(
        self, numbers: Sequence[str], spans: Sequence[Span], readings: Sequence[M3 | None]
    ) -> list[int]:
        """Return each row's entry, or `NOBODY`. `readings` are the rows' previous ones."""
        keys, found = self._last.look_up(numbers)
        is_free = self._is_free
        self.known += len(found)
        for index, at in enumerate(found):
            if not is_free[at] or spans[index].is_opening:
                at = found[index] = self._match_unusual(keys[index], spans[index], readings[index])
            is_free[at] = False
        return found

    def _match_unusual(self, key: CustomerKey, span: Span, reading: M3 | None) -> int:
        entries = self._entries(key)
        if not entries:
            self.known -= 1
            self.strangers += not span.is_new
        if span.is_opening:
            self.reopened.update(entries)
            return NOBODY
        free = [at for at in entries if self._is_free[at]]
        # Several meters under one number are told apart by their readings.
        return next(
            (at for at in free if self._last.readings[at] == reading), next(iter(free), NOBODY)
        )

    def _entries(self, key: CustomerKey) -> list[int]:
        return self._last.repeats.get(key) or list(filter(None, self._last.positions([key])))

    def see_unbilled(self, keys: Sequence[CustomerKey]) -> None:
        """Note the customers whose rows were rejected or left out. They are not missing."""
        for entries in map(self._entries, keys):
            self._unbilled.update(entries)
            self.known += bool(entries)
            self.strangers += not entries

    def new_customer(self, key: CustomerKey, who: Who, total: int) -> Doubt:
        """Return the doubt about a billed row that has no entry, and no opening to explain that."""
        entries = self._entries(key)
        if not entries:
            detail = _(
                "Expected an opening date, since last month's file does not have this customer, "
                "but found none."
            )
        elif self._last.states[entries[0]] == CLOSED:
            detail = _(
                "Expected no bill after last month's closing, but found one with no opening date."
            )
        else:
            detail = _(
                "Expected as many rows for this customer as last month, but found one more with "
                "no opening date."
            )
        return Doubt(who, NEW_CUSTOMER, detail, total, abs(total))

    def missing(self) -> Iterator[int]:
        """Yield the entry of each customer who did not close, and has no row this month."""
        at = 0
        while (at := self._is_free.find(True, at + 1)) > 0:
            if self._last.states[at] in EXPECTED_AGAIN and at not in self._unbilled:
                yield at
