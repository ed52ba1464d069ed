"""Counting what a column says, in bounded memory and whatever the order of its rows.

A column may have any number of different cells. Only those that sort first are kept. One of them
was among the first at every point of the reading, so its count is exact in any order of rows.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Generic, NamedTuple, TypeVar

MAX_VALUES = 2000


class RowGroup(NamedTuple):
    """The rows that have the same cell in a column, and are alike in these facts."""

    cell: str
    has_usage: bool
    has_opening_date: bool
    has_closing_date: bool
    is_estimated: bool


# A `RowGroup` as a plain tuple, which `zip` makes quickly.
GroupKey = tuple[str, bool, bool, bool, bool]
Key = TypeVar("Key", str, GroupKey)


class Counts(Generic[Key]):
    """How many rows have each value."""

    def __init__(self) -> None:
        self._rows: Counter[Key] = Counter()
        # Once there are too many values, the last that is kept.
        self._last: Key | None = None

    def add(self, values: Iterable[Key]) -> None:
        last = self._last
        self._rows.update(values if last is None else [each for each in values if each <= last])
        if len(self._rows) > 2 * MAX_VALUES:
            self._rows = Counter(self.rows)
            self._last = max(self._rows)

    @property
    def rows(self) -> dict[Key, int]:
        """The number of rows for each value that is kept, in sorted order."""
        return dict(sorted(self._rows.items())[:MAX_VALUES])

    @property
    def is_whole(self) -> bool:
        """Whether every value was kept."""
        return self._last is None and len(self._rows) <= MAX_VALUES


class Example(NamedTuple):
    """A whole row, after the usage by which examples are chosen."""

    usage: Decimal
    row: Sequence[str]


class Examples:
    """For each different cell in a column, the rows that have the least and the most usage."""

    def __init__(self, most: int = MAX_VALUES) -> None:
        self._most = most
        self._extremes: dict[str, tuple[Example, Example]] = {}
        self._last: str | None = None

    def add(
        self, cells: Sequence[str], usages: Sequence[Decimal], row: Callable[[int], Sequence[str]]
    ) -> None:
        for index, (cell, usage) in enumerate(zip(cells, usages, strict=True)):
            if self._last is not None and cell > self._last:
                continue
            known = self._extremes.get(cell, ())
            if not (known and known[0].usage < usage < known[1].usage):
                candidates = (*known, Example(usage, row(index)))
                self._extremes[cell] = min(candidates), max(candidates)
        if len(self._extremes) > 2 * self._most:
            self._extremes = self.by_cell
            self._last = max(self._extremes)

    @property
    def by_cell(self) -> dict[str, tuple[Example, Example]]:
        """The two examples of each cell that is kept, in sorted order."""
        return dict(sorted(self._extremes.items())[: self._most])
