"""A cache that is asked about a whole block of rows at once."""

import operator
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import repeat
from typing import Any, Generic, TypeVar, cast

T = TypeVar("T")


def _branch() -> defaultdict[Hashable, Any]:
    return defaultdict(_branch)


class Memo(Generic[T]):
    """Objects under keys of one or more parts. It starts afresh after `limit` misses.

    For speed: each part is a level of dictionaries, so that no tuple is made and compared for a
    row. That is quickest when the part with the most values comes last.
    """

    def __init__(self, limit: int) -> None:
        self._limit, self._misses, self._by_length = limit, 0, _branch()

    def find(self, columns: Sequence[Sequence[Hashable]]) -> tuple[list[T | None], list[int]]:
        """Each row's value, and the positions of the rows that have none."""
        if self._misses > self._limit:
            self._misses, self._by_length = 0, _branch()
        branches: Iterable[Any] = repeat(self._by_length[len(columns)])
        for column in columns[:-1]:
            branches = map(operator.getitem, branches, column)
        found = list(map(dict.get, branches, columns[-1]))
        missing, rest = [], iter(found)
        while not all(rest):  # which stops just after a None
            missing.append(len(found) - operator.length_hint(rest) - 1)
        self._misses += len(missing)
        return found, missing

    def get(self, key: Sequence[Hashable]) -> T | None:
        return self._leaves(key).get(key[-1])

    def put(self, key: Sequence[Hashable], value: T) -> T:
        self._leaves(key)[key[-1]] = value
        return value

    def _leaves(self, key: Sequence[Hashable]) -> dict[Hashable, T]:
        branch = self._by_length[len(key)]
        for part in key[:-1]:
            branch = branch[part]
        return cast(dict[Hashable, T], branch)
