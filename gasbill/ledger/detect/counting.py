"""Counting what a column says, in bounded memory and whatever the order of its rows.

A column may have any number of different cells. Only those that sort first are kept. One of them
was among the first at every point of the reading, so its count is exact in any order of rows.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Generic, NamedTuple, TypeVar

MAX_VALUES = 2000
# A dealer may have thousands of plans, each with its own prices.
MAX_EXAMPLES = 5000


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

    def __init__(self, most: int | None = None) -> None:
        self._most = most or MAX_VALUES
        self._rows: Counter[Key] = Counter()
        # Once there are too many values, the last that is kept.
        self._last: Key | None = None

    def add(self, values: Iterable[Key]) -> None:
        last = self._last
        self._rows.update(values if last is None else [each for each in values if each <= last])
        if len(self._rows) > 2 * self._most:
            self._rows = Counter(self.rows)
            self._last = max(self._rows)

    @property
    def rows(self) -> dict[Key, int]:
        """The number of rows for each value that is kept, in sorted order."""
        return dict(sorted(self._rows.items())[: self._most])

    @property
    def is_whole(self) -> bool:
        """Whether every value was kept."""
        return self._last is None and len(self._rows) <= self._most


class Example(NamedTuple):
    """A whole row, after the usage by which examples are chosen."""

    usage: Decimal
    row: Sequence[str]


class Examples:
    """For each different key, such as a cell, the rows that have the least and the most usage."""

    def __init__(self) -> None:
        self._extremes: dict[str, tuple[Example, Example]] = {}
        self._last: str | None = None

    def add(
        self, keys: Iterable[str], usages: Sequence[Decimal], row: Callable[[int], Sequence[str]]
    ) -> None:
        for index, (key, usage) in enumerate(zip(keys, usages, strict=True)):
            if self._last is not None and key > self._last:
                continue
            known = self._extremes.get(key, ())
            if not (known and known[0].usage < usage < known[1].usage):
                candidates = (*known, Example(usage, row(index)))
                self._extremes[key] = min(candidates), max(candidates)
        if len(self._extremes) > 2 * MAX_EXAMPLES:
            self._extremes = dict(sorted(self._extremes.items())[:MAX_EXAMPLES])
            self._last = max(self._extremes)

    @property
    def rows(self) -> list[Example]:
        """The one or two examples of each key that is kept, in sorted order."""
        pairs = (pair for _key, pair in sorted(self._extremes.items())[:MAX_EXAMPLES])
        return [each for pair in pairs for each in (pair[:1] if pair[0] == pair[1] else pair)]
