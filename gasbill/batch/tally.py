"""What a batch has seen so far: its totals, remarks and first bad rows."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from gasbill.batch.pricing import Priced, Remarks
from gasbill.model.caveat import Caveat
from gasbill.model.numbers import ZERO

LISTED_PROBLEMS = 40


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
        self._remarks: Counter[Remarks] = Counter()

    def add(self, results: Sequence[Priced]) -> Sequence[Any]:
        """Count priced rows, and hand back their renderings."""
        rendered, usages, totals, taxes, remarks, differs = zip(*results, strict=True)
        self.priced += len(results)
        self.usage = sum(usages, self.usage)
        self.total += sum(totals)
        self.tax += sum(taxes)
        self.differences += sum(differs)
        self._remarks.update(remarks)
        return rendered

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
