"""Which of a book's sales or payments are to be posted now, and which posted ones it lacks."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Generic, NamedTuple

from gasbill.i18n import N_
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.review.customers import Who
from gasbill.message_kinds import Kind
from gasbill.model.numbers import ZERO
from gasbill.model.phrase import phrase
from gasbill.model.receipt import Receipt
from gasbill.model.remark import Remark, Sentence, note, report
from gasbill.model.sales import REDUCED_RATE, Sale
from gasbill.office.books.book_lines import BookLine, BookOfEntries, Entered
from gasbill.place import NOWHERE
from gasbill.text.spelling import person_key


class Identity(NamedTuple):
    """What a sale or a payment is known by. An empty rate is the same as the standard one."""

    key: CustomerKey
    day: date
    item: str
    yen: int
    rate: Decimal | None

    @classmethod
    def of(cls, who: Who, entry: Sale | Receipt) -> "Identity":
        if isinstance(entry, Receipt):
            return cls(who.key, entry.day, "", entry.yen, None)
        rate = next((each for each in (ZERO, REDUCED_RATE) if each == entry.tax_rate), None)
        return cls(who.key, entry.day or date.max, person_key(entry.item), entry.yen, rate)


class DaySum(NamedTuple):
    """How many lines a day has, and their yen."""

    lines: int = 0
    yen: int = 0


def sums_by_day(lines: Iterable[BookLine[Entered]]) -> dict[date, DaySum]:
    sums: dict[date, DaySum] = {}
    for line in lines:
        if line.day:
            count, yen = sums.get(line.day, DaySum())
            sums[line.day] = DaySum(count + 1, yen + line.yen)
    return sums


class Unbilled(NamedTuple):
    """The lines of a book that a run did not post: how many were too early, and which wait."""

    too_early: int
    waiting: Mapping[date, DaySum]

    def as_text(self) -> str:
        """Return these as a journal's cell."""
        days = (f"{day}/{lines}/{yen}" for day, (lines, yen) in sorted(self.waiting.items()))
        return " ".join([str(self.too_early), *days])

    @classmethod
    def from_text(cls, text: str) -> "Unbilled":
        too_early, *days = text.split()
        parts = (each.split("/") for each in days)
        waiting = {
            date.fromisoformat(day): DaySum(int(lines), int(yen)) for day, lines, yen in parts
        }
        return cls(int(too_early), waiting)


class LinesSoFar(NamedTuple, Generic[Entered]):
    """What is known of the entries that were dealt with before, and how far this run goes."""

    # Entries after this day wait for a later month.
    last_day: date = date.max
    # What the latest run with such a book left, or None if there was no such run.
    unbilled: Unbilled | None = None
    # The days from which and up to which the earlier runs' entries counted.
    first_day: date | None = None
    billed_through: date = date.min
    # Each posted entry with its place in a journal. Those before the given day may be left out.
    posted: Callable[[date], Iterable[tuple[Who, Entered]]] = lambda _day: ()
    # The entries of the run that this one corrects.
    replaced: Sequence[tuple[Who, Entered]] = ()


class DueLines(Generic[Entered]):
    """Sorts a book's lines into those that are posted, due, and too early or too late."""

    def __init__(
        self, book: BookOfEntries[Entered], so_far: LinesSoFar[Entered], first_day: date | None
    ) -> None:
        """`first_day` is the one that the user gives. It never goes back before an earlier one."""
        self.book: BookOfEntries[Entered] = book
        self.so_far: LinesSoFar[Entered] = so_far
        self.first_day = max(filter(None, (first_day, so_far.first_day)), default=None)
        self.last_day = so_far.last_day
        self.lines: list[BookLine[Entered]] = []
        self.too_early: list[BookLine[Entered]] = []
        self.too_late: list[BookLine[Entered]] = []
        self.posted = 0
        self._earliest = min((line.day for line in book.lines if line.day), default=date.max)
        # The posted entries that no line has been found for. Two equal entries are two.
        self._unmatched: Counter[Identity] = Counter()
        known_files = {_file_of(entry) for _who, entry in so_far.replaced}
        for who, entry in so_far.posted(self._earliest):
            self._unmatched[Identity.of(who, entry)] += 1
            known_files.add(_file_of(entry))
        self._days = book.days_covered()
        self._new_files = self._days.keys() - known_files
        for line in book.lines:
            self._sort(line)
        self._unmatched = +self._unmatched

    def _sort(self, line: BookLine[Entered]) -> None:
        if line.entry and self._unmatched.get(identity := Identity.of(line.who, line.entry)):
            self._unmatched[identity] -= 1
            self.posted += 1
        elif line.is_left_out:
            return
        elif line.day and line.day < (self.first_day or date.min):
            self.too_early.append(line)
        elif line.day and line.day > self.last_day:
            self.too_late.append(line)
        else:
            self.lines.append(line)

    def covers(self, entry: Entered) -> bool:
        """Return whether the file that a posted entry came from spans the entry's day.

        If no file has that name now, it may have been renamed, so any new file stands for it.
        """
        own = _file_of(entry)
        spans = (self._days[each] for each in ([own] if own in self._days else self._new_files))
        return any(first <= (entry.day or date.max) <= last for first, last in spans)

    def missing(self) -> Iterator[tuple[Who, Entered]]:
        """Yield each entry that a recent journal has and the book lacks, with its place there."""
        unmatched = self._unmatched.copy()
        for who, entry in self.so_far.posted(self._earliest) if unmatched else ():
            if unmatched[identity := Identity.of(who, entry)]:
                unmatched[identity] -= 1
                yield who, entry

    def unbilled(self, waiting: Iterable[BookLine[Entered]]) -> Unbilled:
        """Return what a run leaves. In a part, other customers' lines are `waiting` too."""
        return Unbilled(len(self.too_early), sums_by_day([*self.too_late, *waiting]))

    def report(self, *said: Sentence, **values: object) -> Remark:
        """Say what was posted, and count the other lines."""
        counts = {
            N_("In a journal already: {count:,}."): self.posted,
            N_("From before the books begin: {count:,}."): len(self.too_early),
            N_("After the date of issue, and left for later: {count:,}."): len(self.too_late),
        }
        rest = (phrase(text, count=count) for text, count in counts.items() if count)
        # A later line may have a mistyped date, and a book with nothing new may be last month's.
        is_news = self.too_late or (self.posted and not self.lines)
        return (note if is_news else report)(Kind.TOTALS, *said, *rest, place=NOWHERE, **values)


def _file_of(entry: Sale | Receipt) -> str:
    """Return the name of a payment's book. There is only ever one book of sales."""
    return entry.book if isinstance(entry, Receipt) else ""
