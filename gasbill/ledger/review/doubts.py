"""A doubt about one customer's bill, and the list of them with the most yen at stake first."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.doubt_kinds import DoubtKind
from gasbill.ledger.run.outcomes import Priced

LISTED_DOUBTS = 10
_TRIMMED_FROM = 2000


class Doubt(NamedTuple):
    """Something unexpected about a bill. It never changes the bill."""

    who: Who
    kind: DoubtKind
    # One sentence, which says what was expected and what was found.
    detail: str
    # The bill's total. For a missing customer it is last month's, if that is known.
    total: int | None
    # Roughly the yen by which the billing is wrong, if the doubt is borne out.
    at_stake: int
    # The figures by which a later month knows it as accepted. If empty, it is asked each month.
    facts: str = ""
    # Whether the row is in this month's files. A missing customer's is not.
    has_row: bool = True
    is_accepted: bool = False


class Doubts:
    """Counts doubts by kind. Unless it `keeps_all`, it keeps just the largest few of each."""

    def __init__(self, *, keeps_all: bool) -> None:
        self._keeps_all = keeps_all
        self._kept: list[Doubt] = []
        self.counts: Counter[DoubtKind] = Counter()

    def add(self, doubts: Iterable[Doubt]) -> None:
        for doubt in doubts:
            self.counts[doubt.kind] += 1
            self._kept.append(doubt)
            if len(self._kept) > _TRIMMED_FROM and not self._keeps_all:
                self._trim()

    def replace_all(self, doubts: Iterable[Doubt]) -> None:
        """Keep these doubts in place of the ones that were found."""
        doubts = list(doubts)
        self._kept, self.counts = [], Counter()
        self.add(doubts)

    def largest_first(self) -> list[Doubt]:
        """Return the doubts that are kept. Any that are accepted come last."""
        self._kept.sort(
            key=lambda each: (each.is_accepted, -each.at_stake, each.who.sheet or "", each.who.line)
        )
        return self._kept

    def _trim(self) -> None:
        by_kind = (
            [doubt for doubt in self.largest_first() if doubt.kind == kind] for kind in self.counts
        )
        self._kept = [doubt for doubts in by_kind for doubt in doubts[:LISTED_DOUBTS]]


class Stakes(NamedTuple):
    """The figures of a bill by which a doubt is weighed. They take far less memory than it does."""

    total: int
    basic_charge: Decimal
    # That of the last m3.
    unit_rate: Decimal

    @classmethod
    def of(cls, bill: Priced) -> "Stakes":
        return cls(bill.total, bill.gas.band.basic_charge, bill.gas.last_rate)
