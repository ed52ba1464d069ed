"""What the journals know of the office's books, and the entries by which a run adds to that."""

from collections.abc import Iterator, Sequence
from datetime import date

from gasbill.errors import GasbillError
from gasbill.i18n import _, listing
from gasbill.inputs.table import INPUTS
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.history import History
from gasbill.loading.layout_file import CUSTOMER_LIST, SALES_BOOK
from gasbill.model.month import Month
from gasbill.model.request import Customer
from gasbill.model.sales import Sale
from gasbill.office.books.due_lines import LinesSoFar, Unbilled
from gasbill.office.books.open_books import Books, Earlier
from gasbill.office.journal.entries import BOOK, Entry
from gasbill.office.journal.month_journal import MonthJournal, customers_bills
from gasbill.sheets.writers import plain_text


class BooksSoFar:
    """The books as the runs before this one left them."""

    def __init__(self, journals: Sequence[MonthJournal], replaced: Sequence[Entry], month: Month):
        """`journals` have all that stays invoiced, and `replaced` is what this run corrects."""
        self._journals, self._month = journals, month
        self._kept = [entry for each in journals for entry in each.books()]
        self._replaced = [each for each in replaced if each.kind == BOOK]
        self._replaced_sales = [(each.who, sale) for each in replaced for sale in each.sales()]

    def earlier(self, history: History | None, issue_date: date, *, corrects: bool) -> Earlier:
        """Return what the books need. A correction takes the sales up to the same day as before."""
        kept, replaced = (_of(SALES_BOOK, each) for each in (self._kept, self._replaced))
        own = [each for each in (*kept, *replaced) if corrects and each.month == self._month]
        before = [each for each in kept if each.month <= self._month] or kept
        latest = max(reversed(before), key=lambda each: each.month, default=None)
        sales = LinesSoFar(
            last_day=max(filter(None, (each.day("last_day") for each in own)), default=issue_date),
            unbilled=Unbilled.from_text(latest.text("facts")) if latest else None,
            first_day=max(filter(None, (each.day("first_day") for each in kept)), default=None),
            billed_through=(latest and latest.day("last_day")) or date.min,
            posted=self._posted_since,
            replaced=self._replaced_sales,
        )
        return Earlier(history, sales, self._holder_of)

    @property
    def first_day_replaced(self) -> date | None:
        """The day from which sales counted in the run that is corrected."""
        days = (each.day("first_day") for each in _of(SALES_BOOK, self._replaced))
        return max(filter(None, days), default=None)

    def _posted_since(self, day: date) -> Iterator[tuple[Who, Sale]]:
        for journal in self._journals:
            ends = (each.day("last_day") or date.max for each in _of(SALES_BOOK, journal.books()))
            if max(ends, default=date.min) >= day:
                yield from ((each.who, each.sale()) for each in journal.sales())

    def _holder_of(self, key: CustomerKey) -> Customer | None:
        bills = customers_bills(self._journals, key)
        return bills[-1].holder() if bills else None

    def refuse_a_forgotten_book(self, books: Books, ledgers: Sequence[Ledger]) -> None:
        """Refuse to go on without a book that the run before had, and whose figures it needed."""
        months = [each.month for each in self._journals if each.month < self._month]
        since = max(months, default=self._month)
        before = [
            each for each in (*self._kept, *self._replaced) if since <= each.month <= self._month
        ]
        if _of(SALES_BOOK, before) and not books.files.sales:
            raise GasbillError(
                _("Earlier invoices had a sales book, and this run has none."),
                _("Give {@sales}. If nothing was sold, the book may be empty."),
            )
        lists = [] if books.files.customers else _of(CUSTOMER_LIST, before)
        supplied = dict.fromkeys(name for each in lists for name in each.text("facts").split())
        if lost := [
            name for name in supplied if not all(each.columns.has(name) for each in ledgers)
        ]:
            raise GasbillError(
                _(
                    "Earlier invoices took {inputs} from a customer list, and this run has none.",
                    inputs=listing(INPUTS[name].label for name in lost),
                ),
                _("Give {@customers}, or put those columns in the ledger."),
            )


def _of(book: str, entries: Sequence[Entry]) -> list[Entry]:
    return [each for each in entries if each.text("detail") == book]


def book_entries(books: Books, month: Month) -> Iterator[Entry]:
    """Yield an entry for each book: the inputs that a list gave, and which sales were billed."""
    if books.customers:
        given = {
            name for rows in books.customers.rows.values() for row in rows for name in row.texts
        }
        inputs = (name for name in books.customers.inputs if name in given - {"meter_number"})
        yield Entry({"entry": BOOK, "detail": CUSTOMER_LIST, "facts": " ".join(inputs)}, month)
    if books.due:
        days = {"first_day": books.due.first_day, "last_day": books.due.last_day}
        cells = {name: plain_text(day) for name, day in days.items()}
        cells["facts"] = books.unbilled(books.due).as_text()
        yield Entry({"entry": BOOK, "detail": SALES_BOOK, **cells}, month)
