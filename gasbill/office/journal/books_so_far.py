"""What the journals know of the office's books, and the entries by which a run adds to that."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date

from gasbill.errors import GasbillError
from gasbill.i18n import _, listing
from gasbill.inputs.table import INPUTS
from gasbill.ledger.customer_numbers import CustomerKey, customer_key
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.history import History
from gasbill.loading.layout_file import CUSTOMER_LIST, PAYMENTS_BOOK, SALES_BOOK
from gasbill.model.month import Month
from gasbill.model.receipt import Receipt
from gasbill.model.request import Customer
from gasbill.model.sales import Sale
from gasbill.office.books.book_files import BookFiles
from gasbill.office.books.book_lines import Entered
from gasbill.office.books.due_lines import DueLines, LinesSoFar, Unbilled
from gasbill.office.books.open_books import Books, Earlier
from gasbill.office.journal.accounts import payer_of
from gasbill.office.journal.entries import BOOK, PAYMENT, SALE, Entry, runs_with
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
        self._replaced_rooms = {each.key: [each] for each in replaced if each.payer()}
        self._replaced_payments = [
            (each.who, each.receipt()) for each in replaced if each.kind == PAYMENT
        ]

    def earlier(self, history: History | None, issue_date: date, *, corrects: bool) -> Earlier:
        """Return what the customer list and the sales book need."""

        def posted(day: date) -> Iterator[tuple[Who, Sale]]:
            return ((each.who, each.sale()) for each in self._rows_since(SALES_BOOK, SALE, day))

        so_far = self._so_far(SALES_BOOK, issue_date, corrects, posted, self._replaced_sales)
        return Earlier(history, so_far, self.holder_of, self._payer_of)

    def payments(self, issue_date: date, *, corrects: bool) -> LinesSoFar[Receipt]:
        """Return what the payments book needs."""

        def posted(day: date) -> Iterator[tuple[Who, Receipt]]:
            rows = self._rows_since(PAYMENTS_BOOK, PAYMENT, day)
            return ((each.who, each.receipt()) for each in rows)

        return self._so_far(PAYMENTS_BOOK, issue_date, corrects, posted, self._replaced_payments)

    def _so_far(
        self,
        book: str,
        issue_date: date,
        corrects: bool,
        posted: Callable[[date], Iterable[tuple[Who, Entered]]],
        replaced_entries: Sequence[tuple[Who, Entered]],
    ) -> LinesSoFar[Entered]:
        """Return how far a book was posted. A correction goes up to the same day as before."""
        kept = runs_with(book, self._kept)
        runs = runs_with(book, [*self._kept, *self._replaced])
        own = [each for each in runs if corrects and each.month == self._month]
        before = [each for each in kept if each.month <= self._month] or kept
        latest = max(reversed(before), key=lambda each: each.month, default=None)
        return LinesSoFar(
            last_day=_latest("last_day", own) or issue_date,
            unbilled=Unbilled.from_text(latest.text("facts")) if latest else None,
            first_day=_latest("first_day", before),
            billed_through=(latest and latest.day("last_day")) or date.min,
            posted=posted,
            replaced=replaced_entries,
        )

    def first_day(self, book: str, files: BookFiles) -> date | None:
        """Return the day from which a book counts, as the user gives it or the corrected run had.

        If only one of the sales and the payments is new, the user's day is for that book alone.
        """
        given = {SALES_BOOK: files.sales, PAYMENTS_BOOK: files.payments}
        new = [each for each in given if given[each] and not runs_with(each, self._kept)]
        new = [each for each in new if not runs_with(each, self._replaced)] or new
        typed = files.first_day if book in new or not new else None
        return typed or _latest("first_day", runs_with(book, self._replaced))

    def last_run_with(self, book: str) -> Entry | None:
        """Return the entry of the latest run up to this month that had some book."""
        runs = runs_with(book, [*self._kept, *self._replaced])
        earlier = [each for each in runs if each.month <= self._month]
        return max(reversed(earlier), key=lambda each: each.month, default=None)

    def _rows_since(self, book: str, kind: str, day: date) -> Iterator[Entry]:
        for journal in self._journals:
            ends = (each.day("last_day") or date.max for each in runs_with(book, journal.books()))
            if max(ends, default=date.min) >= day:
                yield from journal.rows(kind)

    def holder_of(self, key: CustomerKey) -> Customer | None:
        """Return whom a number's last invoice was for."""
        bills = customers_bills(self._journals, key)
        return bills[-1].holder() if bills else None

    def _payer_of(self, holder: Customer) -> Customer | None:
        """Return a customer's payer from their own last bill, or from the payer's."""
        room, key = (customer_key(each or "") for each in (holder.customer, holder.payer))
        bills = [*customers_bills(self._journals, room), *self._replaced_rooms.get(room, ())]
        named = (each.payer() for each in reversed(bills) if payer_of(each) == key)
        return next(named, None) or self.holder_of(key)

    def refuse_a_forgotten_book(self, books: Books, ledgers: Sequence[Ledger]) -> None:
        """Refuse to go on without a book that the run before had, and whose figures it needed."""
        months = [each.month for each in self._journals if each.month < self._month]
        since = max(months, default=self._month)
        before = [
            each for each in (*self._kept, *self._replaced) if since <= each.month <= self._month
        ]
        if runs_with(SALES_BOOK, before) and not books.files.sales:
            raise GasbillError(
                _("Earlier invoices had a sales book, and this run has none."),
                _("Give {@sales}. If nothing was sold, the book may be empty."),
            )
        lists = [] if books.files.customers else runs_with(CUSTOMER_LIST, before)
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


def _latest(column: str, entries: Iterable[Entry]) -> date | None:
    return max(filter(None, (each.day(column) for each in entries)), default=None)


def entry_for(due: DueLines[Entered], unbilled: Unbilled, month: Month) -> Entry:
    """Return the entry that says how far a run posted a book of sales or payments."""
    days = {"first_day": plain_text(due.first_day), "last_day": plain_text(due.last_day)}
    cells = {"entry": BOOK, "detail": due.book.kind, "facts": unbilled.as_text()}
    return Entry(cells | days, month)


def book_entries(books: Books, month: Month) -> Iterator[Entry]:
    """Yield an entry for each book: the inputs that a list gave, and which sales were billed."""
    if books.customers:
        given = {
            name for rows in books.customers.rows.values() for row in rows for name in row.texts
        }
        inputs = (name for name in books.customers.inputs if name in given - {"meter_number"})
        yield Entry({"entry": BOOK, "detail": CUSTOMER_LIST, "facts": " ".join(inputs)}, month)
    if books.due:
        yield entry_for(books.due, books.unbilled(books.due), month)
