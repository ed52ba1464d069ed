"""The first rows of a file, by which its columns are judged."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gasbill.sheets.values import Uncalculated


class Sample(NamedTuple):
    """A file's first rows, by column, without those that are no customer's."""

    columns: Sequence[Sequence[str]]

    def values(self, at: int) -> set[str]:
        """Return the different things that a column says, apart from empty cells."""
        return {
            cell if isinstance(cell, Uncalculated) else cell.strip()
            for cell in set(self.columns[at])
        } - {""}

    def rows(self) -> Iterator[tuple[str, ...]]:
        return zip(*self.columns, strict=True)
