"""Which of a sales book's lines are to be invoiced now, and which invoiced ones it lacks."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.review.customers import Who
from gasbill.model.numbers import ZERO
from gasbill.model.sales import REDUCED_RATE, Sale
from gasbill.office.books.sales_book import SaleLine, SalesBook
from gasbill.text.spelling import person_key


class Identity(NamedTuple):
    """What a sale is known by. An empty rate is the same as the standard one."""

    key: CustomerKey
    day: date
    item: str
    yen: int
    rate: Decimal | None

    @classmethod
    def of(cls, who: Who, sale: Sale) -> "Identity":
        rate = next((each for each in (ZERO, REDUCED_RATE) if each == sale.tax_rate), None)
        return cls(who.key, sale.day or date.max, person_key(sale.item), sale.yen, rate)


class DaySum(NamedTuple):
    """How many lines a day has, and their yen."""

    lines: int = 0
    yen: int = 0


def sums_by_day(lines: Iterable[SaleLine]) -> dict[date, DaySum]:
    sums: dict[date, DaySum] = {}
    for line in lines:
        if line.day:
            count, yen = sums.get(line.day, DaySum())
            sums[line.day] = DaySum(count + 1, yen + (line.entry.yen if line.entry else 0))
    return sums


class Unbilled(NamedTuple):
    """The lines of a book that a run did not bill: how many were too early, and which wait."""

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


class LinesSoFar(NamedTuple):
    """What is known of the sales that were dealt with before, and how far this run goes."""

    # Sales after this day wait for a later month.
    last_day: date = date.max
    # What the latest run with a sales book left, or None if there was no such run.
    unbilled: Unbilled | None = None
    # The days from which and up to which the earlier runs' sales counted.
    first_day: date | None = None
    billed_through: date = date.min
    # Each invoiced sale with its place in a journal. Those before the given day may be left out.
    posted: Callable[[date], Iterable[tuple[Who, Sale]]] = lambda _day: ()
    # The sales on the invoices that this run corrects.
    replaced: Sequence[tuple[Who, Sale]] = ()


class DueLines:
    """Sorts a book's lines into those that are invoiced, due, and too early or too late."""

    def __init__(self, book: SalesBook, so_far: LinesSoFar, first_day: date | None) -> None:
        """`first_day` is the one that the user gives. It never goes back before an earlier one."""
        self.book, self.so_far = book, so_far
        self.first_day = max(filter(None, (first_day, so_far.first_day)), default=None)
        self.last_day = so_far.last_day
        self.lines: list[SaleLine] = []
        self.too_early: list[SaleLine] = []
        self.too_late: list[SaleLine] = []
        self.invoiced = 0
        days = [line.day for line in book.lines if line.day]
        self.range = min(days, default=date.max), max(days, default=date.min)
        # The invoiced sales that no line has been found for. Two equal sales are two.
        self.unmatched = Counter(Identity.of(*each) for each in so_far.posted(self.range[0]))
        for line in book.lines:
            self._sort(line)
        self.unmatched = +self.unmatched

    def _sort(self, line: SaleLine) -> None:
        if line.entry and self.unmatched.get(identity := Identity.of(line.who, line.entry)):
            self.unmatched[identity] -= 1
            self.invoiced += 1
        elif line.is_left_out:
            return
        elif line.day and line.day < (self.first_day or date.min):
            self.too_early.append(line)
        elif line.day and line.day > self.last_day:
            self.too_late.append(line)
        else:
            self.lines.append(line)

    def missing(self) -> Iterator[tuple[Who, Sale]]:
        """Yield each sale that a recent journal has and the book lacks, with its place there."""
        unmatched = self.unmatched.copy()
        for who, sale in self.so_far.posted(self.range[0]) if unmatched else ():
            if unmatched[identity := Identity.of(who, sale)]:
                unmatched[identity] -= 1
                yield who, sale

    def refuse_old_sales(self, periods_begin: date) -> None:
        """Refuse a first book that has sales from before the ledger's periods."""
        old = [line for line in self.lines if line.day and line.day < periods_begin]
        if old and not (self.so_far.unbilled or self.first_day):
            raise GasbillError(
                _(
                    "{path} has sales from before {day}, when the ledger's periods begin, which "
                    "may have been billed already (lines: {count:,}, the first at {place}).",
                    path=self.book.file,
                    day=periods_begin,
                    count=len(old),
                    place=old[0].who.place,
                ),
                _("Give the day of the first sale that is still to be billed as {@books_from}."),
                place=old[0].who.place,
            )
