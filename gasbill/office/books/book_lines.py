"""A book of sales or of payments, as lines that each have an entry or a problem."""

from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from pathlib import PureWindowsPath
from typing import Generic, NamedTuple, TypeVar

from gasbill.i18n import listing
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.review.customers import Who
from gasbill.ledger.run.outcomes import Problem
from gasbill.model.receipt import Receipt
from gasbill.model.remark import Remark
from gasbill.model.sales import Sale

Entered = TypeVar("Entered", Sale, Receipt)


class BookLine(NamedTuple, Generic[Entered]):
    """A line of a book. One with a problem still has whatever could be read of it."""

    who: Who
    day: date | None
    entry: Entered | None
    problem: Problem | None = None
    is_left_out: bool = False

    @property
    def yen(self) -> int:
        return self.entry.yen if self.entry else 0


class BookOfEntries(NamedTuple, Generic[Entered]):
    """All of a book's lines, whether or not they are posted. Payments may be in several files."""

    # One of `BOOK_KINDS`.
    kind: str
    files: tuple[InputFile, ...]
    lines: list[BookLine[Entered]]
    remarks: list[Remark]

    @property
    def name(self) -> str:
        return listing(self.files)

    def days_covered(self) -> dict[str, tuple[date, date]]:
        """Return the first and the last day of each file that has lines, by the file's name."""
        days: dict[str, set[date]] = {}
        for line in self.lines:
            if line.day:
                days.setdefault(line.who.file, set()).add(line.day)
        return {name_of(path): (min(each), max(each)) for path, each in days.items()}


@lru_cache(16)  # for speed and memory: each line asks
def name_of(path: str) -> str:
    """Return what a book is known by from month to month, wherever its folder is."""
    return PureWindowsPath(path).name


def yen_in(lines: Iterable[BookLine[Entered]]) -> int:
    return sum(line.yen for line in lines)
