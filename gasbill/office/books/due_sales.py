"""Which of a sales book's lines are to be invoiced now, and which invoiced ones have changed."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import NamedTuple

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.doubt_kinds import CHANGED_ENTRY
from gasbill.ledger.review.doubts import Doubt
from gasbill.model.numbers import ZERO
from gasbill.model.sales import REDUCED_RATE, Sale
from gasbill.office.books.sales_book import SaleLine, SalesBook
from gasbill.text.spelling import person_key


class SalesSoFar(NamedTuple):
    """What is known of the sales that were dealt with before, and how far this run goes."""

    # Sales after this day wait for a later month.
    last_day: date = date.max
    # Whether an earlier run had a sales book, and the day from which its sales counted.
    has_begun: bool = False
    first_day: date | None = None
    # Each invoiced sale with its place in a journal. Those before the given day may be left out.
    posted: Callable[[date], Iterable[tuple[Who, Sale]]] = lambda _day: ()


class DueSales:
    """Sorts a book's lines into those that are invoiced, due, and too early or too late."""

    def __init__(self, book: SalesBook, so_far: SalesSoFar, first_day: date | None) -> None:
        """`first_day` is the one that the user gives. It never goes back before an earlier one."""
        self._book, self._so_far = book, so_far
        self.first_day = max(filter(None, (first_day, so_far.first_day)), default=None)
        self.last_day = so_far.last_day
        self.lines: list[SaleLine] = []
        self.invoiced = self.too_early = self.too_late = 0
        days = [line.day for line in book.lines if line.day]
        self._range = min(days, default=date.max), max(days, default=date.min)
        # The invoiced sales that no line has been found for. Two equal sales are two.
        self._unmatched = Counter(_identity(*each) for each in self._posted())
        for line in book.lines:
            self._sort(line)

    def _posted(self) -> Iterator[tuple[Who, Sale]]:
        first, last = self._range
        posted = self._so_far.posted(first)
        return ((who, sale) for who, sale in posted if sale.day and first <= sale.day <= last)

    def _sort(self, line: SaleLine) -> None:
        if line.sale and self._unmatched.get(identity := _identity(line.who, line.sale)):
            self._unmatched[identity] -= 1
            self.invoiced += 1
        elif line.is_left_out:
            return
        elif line.day and line.day < (self.first_day or date.min):
            self.too_early += 1
        elif line.day and line.day > self.last_day:
            self.too_late += 1
        else:
            self.lines.append(line)

    def refuse_old_sales(self, periods_begin: date) -> None:
        """Refuse a first book that has sales from before the ledger's periods."""
        old = [line for line in self.lines if line.day and line.day < periods_begin]
        if old and not (self._so_far.has_begun or self.first_day):
            raise GasbillError(
                _(
                    "{path} has sales from before {day}, when the ledger's periods begin, which "
                    "may have been billed already (lines: {count:,}, the first at {place}).",
                    path=self._book.file,
                    day=periods_begin,
                    count=len(old),
                    place=old[0].who.place,
                ),
                _("Give the day of the first sale that is still to be billed as {@books_from}."),
                place=old[0].who.place,
            )

    def doubts(self) -> Iterator[Doubt]:
        """Doubt each invoiced sale that the book no longer has, although it covers that day."""
        unmatched = +self._unmatched
        for who, sale in self._posted() if unmatched else ():
            if count := unmatched[identity := _identity(who, sale)]:
                unmatched[identity] -= 1
                detail = _(
                    "Expected the sale of {item} on {day} for {yen:,} yen, which is invoiced "
                    "({place}), but {path} no longer has it. Accepting this refunds nothing, and "
                    "a changed line is billed as another sale.",
                    item=quoted(sale.item),
                    day=sale.day,
                    yen=sale.yen,
                    place=who.place,
                    path=self._book.file,
                )
                facts = " ".join(map(str, (*identity[1:], count)))
                yield Doubt(who, CHANGED_ENTRY, detail, None, abs(sale.yen), facts, has_row=False)


def _identity(who: Who, sale: Sale) -> tuple[object, ...]:
    """Return what a sale is known by. An empty rate is the same as the standard one."""
    rate = next((each for each in (ZERO, REDUCED_RATE) if each == sale.tax_rate), None)
    return who.key, sale.day, person_key(sale.item), sale.yen, rate
