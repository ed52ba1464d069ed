"""What a batch has seen so far: its totals, remarks and first bad rows."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from gasbill.batch.pricing import Priced
from gasbill.model.caveat import Caveat, Caveats
from gasbill.model.numbers import ZERO

LISTED_PROBLEMS = 40
_MAX_PENDING = 5_000


class Problem(NamedTuple):
    line: int
    column: str | None
    cause: str

    @property
    def described(self) -> str:
        return f"{self.column}: {self.cause}" if self.column else self.cause


class Tally:
    def __init__(self) -> None:
        self.priced = self.rejected = self.blank = self.total = self.tax = self.differences = 0
        self.usage = ZERO
        self.problems: list[Problem] = []
        self._pending: Counter[Priced] = Counter()
        self._remarks: dict[tuple[Caveats, tuple[str, ...]], int] = defaultdict(int)

    def add(self, results: Sequence[Priced]) -> None:
        self.priced += len(results)
        self._pending.update(results)
        if len(self._pending) > _MAX_PENDING:
            self.settle()

    def settle(self) -> None:
        """Bring the totals up to date. Rows are only counted until then, which is quicker."""
        usage, total, tax, remarks = self.usage, self.total, self.tax, self._remarks
        for result, rows in self._pending.items():
            usage += result.usage if rows == 1 else result.usage * rows
            total += result.total * rows
            tax += result.tax * rows
            remarks[result.remarks] += rows
            if result.difference:
                self.differences += rows
        self.usage, self.total, self.tax = usage, total, tax
        self._pending.clear()

    def reject(self, problem: Problem) -> None:
        self.rejected += 1
        if len(self.problems) < LISTED_PROBLEMS:
            self.problems.append(problem)

    def remarks(self) -> Counter[Caveat | str]:
        """Each caveat and note, with the number of rows that have it."""
        counts: Counter[Caveat | str] = Counter()
        for (caveats, notes), rows in self._remarks.items():
            counts.update(dict.fromkeys((*caveats, *notes), rows))
        return counts
