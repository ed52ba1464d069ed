"""The office's other books for one run: joined to its ledgers, and held against them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.engine.lookups import tax_rate_for
from gasbill.errors import GasbillError
from gasbill.i18n import N_, _
from gasbill.ledger.columns import require_numbers
from gasbill.ledger.customer_numbers import CustomerKey, customer_keys
from gasbill.ledger.detect.row_kinds import MAY_BE_BILLED
from gasbill.ledger.opened import Ledger, naming_the_file
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.review.facts import RowFacts, Span
from gasbill.ledger.review.history import History
from gasbill.ledger.run.outcomes import Problem
from gasbill.ledger.selection import CUSTOMERS_LEFT_OUT
from gasbill.model.lines import Taxation
from gasbill.model.month import Month
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark
from gasbill.model.request import Customer, Request
from gasbill.model.sales import Sale
from gasbill.office.books.agreement import is_same_text
from gasbill.office.books.book_files import BookFiles
from gasbill.office.books.customer_list import CustomerList
from gasbill.office.books.due_lines import DueLines, LinesSoFar, Unbilled
from gasbill.office.books.joined_ledger import Join
from gasbill.office.books.line_doubts import LineDoubts, stale_book_doubts
from gasbill.office.books.payers import Payers
from gasbill.office.books.sales_book import SaleLine, read_sales
from gasbill.office.books.unread_customers import listed_without_gas, unread_customers
from gasbill.office.books.waiting_sales import WaitingSales, sales_in
from gasbill.text.spelling import person_key


class Earlier(NamedTuple):
    """What earlier months tell the books. Without journals, it is next to nothing."""

    history: History | None = None
    sales: LinesSoFar[Sale] = LinesSoFar()
    # Whom a number's last invoice was for, and the details that a customer's payer last had.
    holder_of: Callable[[CustomerKey], Customer | None] = lambda _key: None
    payer_of: Callable[[Customer], Customer | None] = lambda _holder: None


class Books:
    """Reads the books. `join` every ledger before any is priced, and ask for the rest after."""

    def __init__(
        self, calculator: Calculator, files: BookFiles, options: Request, earlier: Earlier
    ) -> None:
        self.files, self._calculator, self._earlier = files, calculator, earlier
        self._options = options
        self.customers: CustomerList | None = None
        self.due: DueLines[Sale] | None = None
        self._remarks: list[Remark] = []
        # Everyone who has a line in the sales book.
        self.buyers: set[CustomerKey] = set()
        if files.customers:
            self.customers = CustomerList(calculator, files.customers, options, self._month)
            self._remarks += self.customers.remarks
        if files.sales:
            book = read_sales(calculator, files.sales, options, self._usual_taxation())
            self.due = DueLines(book, earlier.sales, files.first_day)
            self._remarks += book.remarks
            self.buyers = {line.who.key for line in book.lines}
        self.payers = Payers(self.customers, earlier.payer_of)
        lines = self.due.lines if self.due else ()
        self._waiting = WaitingSales(lines, self._spans_of, self._tenancy_named)
        # The names in the ledgers, where no list has them.
        self._names: dict[CustomerKey, list[str]] = defaultdict(list)
        # The periods of each customer's rows, and who has a row that is bad or is left out.
        self._spans: dict[CustomerKey, list[Span]] = defaultdict(list)
        self._left_out: dict[CustomerKey, Customer] = {}
        self.rejected: set[CustomerKey] = set()
        self._taken: list[Sale] = []

    @cached_property
    def _month(self) -> Month:
        """The month of the bills, which a run without any book never needs."""
        return self._calculator.month(self._options)

    def _usual_taxation(self) -> Taxation:
        catalog = self._calculator.catalog
        tariff = catalog.tariff(catalog.utility(self._options.utility), self._month)
        return Taxation(tax_rate_for(tariff, catalog.national(self._month))[0], tariff.tax_included)

    @property
    def has_names(self) -> bool:
        return bool(self.customers and "name" in self.customers.inputs)

    def join(self, ledger: Ledger, *, finds_payers: bool) -> Ledger:
        """Return a ledger with all that the customer list supplies, and take note of its rows."""
        if self.customers:
            ledger = Join(self._calculator, ledger, self.customers).ledger
        elif self.due or self.files.sums_meters:
            with naming_the_file(ledger.file):
                require_numbers(ledger.columns)
        finds_payers &= any(at not in ledger.added for at in ledger.columns.positions("payer"))
        if self.customers or self.due or finds_payers or self.files.payments:
            self._see_rows(ledger, finds_payers)
        return ledger

    def _see_rows(self, ledger: Ledger, finds_payers: bool) -> None:
        facts, numbers = RowFacts(self._calculator, ledger), ledger.columns.positions("customer")
        for block, long_rows, kinds in ledger.read_again():
            self.rejected.update(
                customer_keys([row.cells[at] for row in long_rows for at in numbers])
            )
            keys = customer_keys(ledger.columns.cells("customer", block))
            for at in () if self.has_names else ledger.columns.positions("name"):
                for key, name in zip(keys, block.columns[at], strict=True):
                    self._names[key] += filter(None, [name.strip()])
            for index, (key, span) in enumerate(zip(keys, facts.spans(block), strict=True)):
                is_left_out = kinds.get(index) in CUSTOMERS_LEFT_OUT
                if kinds.get(index) in MAY_BE_BILLED:
                    self._spans[key].append(span or Span())
                if is_left_out or (finds_payers and kinds.get(index) in MAY_BE_BILLED):
                    holder = ledger.reader.request(block.row(index), Customer._fields)[0].holder
                    self.payers.see(holder)
                    if is_left_out:
                        self._left_out[key] = holder

    @property
    def periods(self) -> tuple[date, date]:
        """The first day of the ledgers' periods and the last, or else of their month."""
        spans = {span for each in self._spans.values() for span in each}
        month = max((span.month for span in spans if span.month), default=self._month)
        firsts = [
            span.first or (span.last and span.last - timedelta(span.days - 1)) for span in spans
        ]
        last_of_month = date(*month.shift(1), 1) - timedelta(1)
        return (
            min(filter(None, firsts), default=date(*month, 1)),
            max((span.last for span in spans if span.last), default=last_of_month),
        )

    def refuse_old_sales(self) -> None:
        """Refuse a first sales book that has sales from before the ledgers' periods."""
        if not (due := self.due) or due.so_far.unbilled or due.first_day:
            return
        begin = self.periods[0]
        if old := [line for line in due.lines if line.day and line.day < begin]:
            raise GasbillError(
                _(
                    "{path} has sales from before {day}, when the ledger's periods begin, which "
                    "may have been billed already (lines: {count:,}, the first at {place}).",
                    path=due.book.name,
                    day=begin,
                    count=len(old),
                    place=old[0].who.place,
                ),
                _("Give the day of the first sale that is still to be billed as {@books_from}."),
                place=old[0].who.place,
            )

    def _spans_of(self, key: CustomerKey, since: date) -> list[Span]:
        """Return a number's periods: of its rows, of its listed tenants, and of earlier bills."""
        spans, history = list(self._spans.get(key, ())), self._earlier.history
        # For speed: the journals matter only if a sale is older than the rows.
        if history and not any(span.first and span.first <= since for span in spans):
            spans += (each.span for each in history.bills_of(key))
        for row in self.customers.rows.get(key, ()) if self.customers else ():
            closed = row.closed_on
            if row.moved_in or closed:
                spans.append(Span(None, row.moved_in, closed or date.max, is_closing=bool(closed)))
        return spans

    def _tenancy_named(self, who: Who) -> date | None:
        """Return the last day of the tenant whom a sale names, among a number's several."""
        rows = self.customers.rows.get(who.key, ()) if self.customers and who.name else ()
        if len({row.closed_on for row in rows}) < 2:
            return None
        named = {row.closed_on or date.max for row in rows if is_same_text(row.who.name, who.name)}
        return named.pop() if len(named) == 1 else None

    def sales_for(self, key: CustomerKey, span: Span) -> tuple[Sale, ...]:
        """Hand over the sales that go on a customer's bill for some period."""
        sales = self._waiting.take(key, span)
        self._taken += sales
        return sales

    def without_gas(self, only: CustomerKey | None) -> Iterator[Request]:
        """Yield a request for each customer whose sales no bill took, or for `only` that one."""
        day = self._earlier.sales.last_day
        month = max(
            (span.month or self._month for each in self._spans.values() for span in each),
            default=self._month,
        )
        common = Request(self._options.utility, month, has_gas=False)
        # The days to pay count from the date of issue, which stands in for a reading's.
        issued = None if day == date.max else day
        for lines in self._waiting.rest(
            lambda key: key not in self.rejected and only in (None, key)
        ):
            if holder := self._holder(lines):
                self._taken += (sales := sales_in(lines))
                yield common._replace(holder=holder, sales=sales).updated(reading_date=issued)
            else:
                cause = _("No customer has this number. Mend it, or add the customer to the list.")
                self._waiting.problems += (Problem(line.who.place, None, cause) for line in lines)

    def _holder(self, lines: Sequence[SaleLine]) -> Customer | None:
        """Return whom some sales are for. Without a list, a new name in the book will do."""
        who = lines[-1].who
        if self.customers:
            listed = self.customers.on(self._waiting.day_of(lines[-1]), who.key)
            return listed.holder() if listed and listed.texts else None
        is_anothers = person_key(who.name) in self._spellings_in_ledgers
        named = Customer(who.customer, who.name) if who.name and not is_anothers else None
        return self._left_out.get(who.key) or self._earlier.holder_of(who.key) or named

    @cached_property
    def _spellings_in_ledgers(self) -> set[str]:
        return {person_key(name) for names in self._names.values() for name in names}

    def unbilled(self, due: DueLines[Sale]) -> Unbilled:
        """Return what this run leaves: later sales, and in a part, those of other customers."""
        return due.unbilled(self._waiting)

    def problems(self) -> list[Problem]:
        """Return the books' bad rows, in the order in which they stand."""
        sales = sorted(
            self._waiting.problems, key=lambda each: (each.place.sheet or "", each.place.line or 0)
        )
        return [*(self.customers.problems() if self.customers else ()), *sales]

    def listed_without_gas(self) -> set[CustomerKey]:
        """Return the customers who plainly buy no gas, as one who takes only kerosene does."""
        return listed_without_gas(self.customers, self._spans) if self.customers else set()

    def doubts(self, *, is_part: bool) -> Iterator[Doubt]:
        if self.due:
            yield from LineDoubts(self.due, self.periods[0], self._names_of)
        if self.due and not is_part:
            yield from stale_book_doubts(self.due)
        if self.customers and not is_part:
            settled = {*self._spans, *self._left_out, *self.rejected, *self.listed_without_gas()}
            yield from unread_customers(
                self.customers, self._earlier.history, settled, self.periods
            )

    def _names_of(self, line: SaleLine) -> list[str]:
        """Return the names that the customer of a sale goes by."""
        if self.customers and self.has_names:
            listed = self.customers.on(self._waiting.day_of(line), line.who.key)
            texts = listed.texts if listed else {}
            return [texts[each] for each in ("name", "mailing_name") if each in texts]
        return self._names.get(line.who.key, [])

    def remarks(self) -> Iterator[Remark]:
        """Say how the books were read, and what became of the sales."""
        yield from self._remarks
        yield from self.payers.remarks()
        if due := self.due:
            yield due.report(
                N_("Sales: {count:,} on these bills, for {yen:,} yen.")
                if self._taken
                else N_("Sales: none on these bills."),
                phrase("They are dated from {first} to {last}.", first=min(days), last=max(days))
                if (days := [sale.day for sale in self._taken if sale.day])
                else None,
                count=len(self._taken),
                yen=sum(sale.yen for sale in self._taken),
            )
