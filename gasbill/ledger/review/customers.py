"""Saying whose a row is, and keeping a million customers in little memory."""

from array import array
from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from gasbill.ledger.customer_numbers import CustomerKey, customer_key
from gasbill.ledger.opened import Ledger
from gasbill.place import Place
from gasbill.sheets.sheet import RowBlock
from gasbill.text.spelling import person_key


class Who(NamedTuple):
    """A customer, and where their row is."""

    customer: str
    name: str
    file: str
    sheet: str | None
    line: int

    @classmethod
    def whole_file(cls, file: str, name: str = "") -> "Who":
        """Stand for a file as a whole, where no customer or row is meant. Lists show `name`."""
        return cls("", name, file, None, 0)

    @property
    def key(self) -> CustomerKey:
        return customer_key(self.customer)

    @property
    def place(self) -> Place:
        return Place(self.file, self.sheet, self.line or None, customer=self.customer or None)

    @property
    def in_short(self) -> str:
        """The number and the name on one line, cut to fit in a message."""
        return " ".join(filter(None, [self.customer[:60], *self.name[:60].split()]))

    def has_other_name_than(self, other: "Who") -> bool:
        """Return whether both have names, which differ by more than their spelling."""
        are_named = self.name and other.name and self.name != other.name
        return bool(are_named) and person_key(self.name) != person_key(other.name)


def who_is_at(index: int, block: RowBlock, ledger: Ledger) -> Who:
    """Return whose a row of a block is."""
    number, name = (
        "".join(block.columns[at][index] for at in ledger.columns.positions(each)).strip()
        for each in ("customer", "name")
    )
    return Who(number, name, ledger.file.path, block.sheet, block.lines[index])


class Roster:
    """A list of `Who`, to which whole blocks are added.

    For memory: a block's numbers and names are kept as one text, since an object for each would
    take four times the room.
    """

    def __init__(self) -> None:
        self._lines = array("L")
        # Where each number and each name ends in its block's text.
        self._ends = array("L")
        # For each block: its first position in this list, its text, and its file and sheet.
        self._firsts: list[int] = []
        self._texts: list[str] = []
        self._sources: list[tuple[str, str | None]] = []

    def __len__(self) -> int:
        return len(self._lines)

    def add(self, block: RowBlock, ledger: Ledger) -> None:
        cells = [""] * (2 * len(block))
        cells[::2], cells[1::2] = (
            ledger.columns.cells(each, block) for each in ("customer", "name")
        )
        self._add(cells, block.lines, (ledger.file.path, block.sheet))

    def append(self, who: Who) -> None:
        self._add([who.customer, who.name], [who.line], (who.file, who.sheet))

    def _add(self, cells: list[str], lines: Iterable[int], source: tuple[str, str | None]) -> None:
        self._firsts.append(len(self))
        self._texts.append("".join(cells))
        self._sources.append(source)
        self._ends.extend(accumulate(map(len, cells)))
        self._lines.extend(lines)

    def name(self, at: int) -> str:
        text = self._texts[bisect_right(self._firsts, at) - 1]
        return text[self._ends[2 * at] : self._ends[2 * at + 1]].strip()

    def __getitem__(self, at: int) -> Who:
        block = bisect_right(self._firsts, at) - 1
        start = 0 if at == self._firsts[block] else self._ends[2 * at - 1]
        number = self._texts[block][start : self._ends[2 * at]].strip()
        return Who(number, self.name(at), *self._sources[block], self._lines[at])
