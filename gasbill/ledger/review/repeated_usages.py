"""Doubting a file that has last month's usages again, with no readings to show it."""

from collections.abc import Iterable, Iterator, Sequence

from gasbill.engine.meter import M3
from gasbill.i18n import _
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.doubt_kinds import REPEATED_USAGE
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.run.outcomes import Priced

# Fewer different usages than this may well all be the same by chance.
_LEAST_DISTINCT = 3


class RepeatedUsages:
    """Counts a ledger's usages that equal the customer's last. An estimate is meant to."""

    def __init__(self, path: str) -> None:
        self._path = path
        self._compared = self._equal = self._yen = 0
        self._distinct: set[M3] = set()

    def see(
        self,
        bills: Sequence[Priced],
        last_usages: Sequence[M3 | None],
        are_estimates: Iterable[object],
    ) -> None:
        for bill, last, is_estimate in zip(bills, last_usages, are_estimates, strict=True):
            if last and not is_estimate:
                self._compared += 1
                if bill.usage == last:
                    self._equal += 1
                    self._yen += bill.total
                    self._distinct.add(last)

    def doubts(self) -> Iterator[Doubt]:
        """Yield one doubt for the file, if four usages in five are the last ones."""
        if len(self._distinct) >= _LEAST_DISTINCT and 5 * self._equal >= 4 * self._compared:
            detail = _(
                "Expected new usages, but found last month's for {equal:,} of {count:,} customers.",
                equal=self._equal,
                count=self._compared,
            )
            who = Who.whole_file(self._path)
            yield Doubt(who, REPEATED_USAGE, detail, self._yen, abs(self._yen))
