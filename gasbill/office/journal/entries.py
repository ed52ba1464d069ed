"""A row of a journal: a bill with its parts, a payment, a debit, or another fact about a run."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.postings import Account, Postings, item_postings
from gasbill.inputs.parsers import parse_claims
from gasbill.inputs.table import parse_request
from gasbill.ledger.customer_numbers import CustomerKey, customer_key
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.extras import Extras
from gasbill.ledger.review.facts import Span, StandingTerms
from gasbill.ledger.review.stretches import BILLED, CLOSED, IDLE, Stretch
from gasbill.ledger.run.tally import Sums
from gasbill.model.month import Month
from gasbill.model.receipt import Receipt
from gasbill.model.request import Customer, Meter, NumberedMeter, Request
from gasbill.model.sales import Sale

BILL, LEFT_OUT, ACCEPTED = "bill", "left-out", "accepted-doubt"
BOOK = "book"
OPENING_BALANCE, PAYMENT = "opening-balance", "payment"
DEBIT_REQUEST, DEBIT_ANSWER = "debit-request", "debit-answer"
MONEY_KINDS = (OPENING_BALANCE, PAYMENT, DEBIT_REQUEST, DEBIT_ANSWER)
# These rows follow their bill: each of its several meters, each sale, and whoever pays it.
METER, SALE, PAYER = "meter", "sale", "payer"
# A request is followed by each debit, and an answer by what became of each.
DEBIT, COLLECTED, BOUNCED = "debit", "collected", "bounced"
PART_KINDS = (METER, SALE, PAYER, DEBIT, COLLECTED, BOUNCED)
# The words of the column `marks`. A period begins at an `OPENING` or ends at a `CLOSING`. A supply
# is `NEW` if it opened just before the period, and `CLOSED_MARK` if it had closed before it.
OPENING, NEW, CLOSING, CLOSED_MARK = "opening", "new", "closing", "closed"
PRORATED, PROVISIONAL = "prorated", "provisional"
NO_GAS_MARK = "no-gas"

# All that a bill is priced from, as `gasbill bill` would take it.
INPUT_COLUMNS = (
    *("address", "postcode", "payment_method", "utility", "month", "plan", "discounts", "fees"),
    *("flow", "peak_month_usage", "own_basic_charge", "own_unit_rate"),
    *("prices", "average_price", "adjustment", "subsidy", "unit_rate"),
    *("previous_reading_date", "reading_date", "moved_in", "moved_out"),
    *("start", "end", "days", "period", "suspended_days", "paid"),
    *("usage", "previous_reading", "current_reading", "removed_reading", "installed_reading"),
    *("meter_digits", "multiplier", "other_usage"),
    *("estimated", "previous_usage", "previous_estimate"),
    *("suspended_on", "resumed_on"),
    *("meter_number", "payer", "mailing_name", "mailing_postcode", "mailing_address"),
)
# In the order of a `Sale`'s fields.
SALE_COLUMNS = (
    *("item", "amount", "sale_date", "quantity", "unit", "unit_price", "tax_rate", "includes_tax"),
)
# The order of these is a contract, so a new column goes last.
COLUMNS = (
    *("entry", "customer", "name", "first_day", "last_day", "billed_usage", "total", "tax"),
    *("balance", "discount", "subsidy_saved", "postings", "due_date", "issued", "run", "corrects"),
    *("marks", "supply_days", "end_reading", "estimate_left", "meter_step", "last_usage"),
    *("standing_discounts", "one_off_amounts", "second_meter", "plan_name", "group", "room"),
    *("doubt", "facts", "detail"),
    *INPUT_COLUMNS,
    *SALE_COLUMNS,
    *("tenancy", "previous_total", "received", "carried", "debits"),
    *("request", "debit_date", "account_ending", "paid_for", "result", "book_lines", "follows"),
)


class AnnouncedDebit(NamedTuple):
    """A debit as an invoice tells of it."""

    day: date
    yen: int
    # The last three digits of the account.
    ending: str

    def __str__(self) -> str:
        return f"{self.day}/{self.yen}/{self.ending}"


class Entry(NamedTuple):
    """A row of a journal, with where it stands. A cell that is not there is empty."""

    cells: Mapping[str, str]
    # The month of its folder.
    month: Month
    file: str = ""
    line: int = 0
    # A bill's rows of the `PART_KINDS`.
    parts: tuple["Entry", ...] = ()

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def figure(self, column: str) -> Decimal | None:
        return Decimal(cell) if (cell := self.text(column)) else None

    def whole(self, column: str) -> int | None:
        return int(cell) if (cell := self.text(column)) else None

    def day(self, column: str) -> date | None:
        return date.fromisoformat(cell) if (cell := self.text(column)) else None

    def with_cells(self, **cells: str) -> "Entry":
        return self._replace(cells={**self.cells, **cells})

    @property
    def kind(self) -> str:
        return self.text("entry")

    @property
    def key(self) -> CustomerKey:
        return customer_key(self.text("customer"))

    @property
    def who(self) -> Who:
        return Who(self.text("customer"), self.text("name"), self.file, None, self.line)

    @property
    def total(self) -> int:
        return self.whole("total") or 0

    @property
    def charges(self) -> int:
        """A bill's own charges, without what was brought forward."""
        return self.total - (self.whole("balance") or 0)

    @property
    def amount(self) -> int:
        """The yen of a row that is no bill, such as a payment or a debit."""
        return self.whole("amount") or 0

    @property
    def marks(self) -> list[str]:
        return self.text("marks").split(";")

    @property
    def is_gas_bill(self) -> bool:
        return self.kind == BILL and NO_GAS_MARK not in self.marks

    @property
    def is_for_a_balance_alone(self) -> bool:
        return self.kind == BILL and not self.is_gas_bill and not self.parts_of(SALE)

    def parts_of(self, kind: str) -> list["Entry"]:
        return [each for each in self.parts if each.kind == kind]

    def request(self) -> Request:
        """Return what the bill was priced from."""
        names = "customer", "name", *INPUT_COLUMNS
        request = parse_request({name: self.text(name) or None for name in names})
        meters = (
            NumberedMeter(each.text("meter_number"), each.request().meter)
            for each in self.parts_of(METER)
        )
        return request._replace(
            sales=self.sales(),
            meters=tuple(meters),
            has_gas=NO_GAS_MARK not in self.marks,
            carried=self.whole("carried") or 0,
        )

    def holder(self) -> Customer:
        return Customer(*(self.text(name) or None for name in Customer._fields))

    def payer(self) -> Customer | None:
        """Return on whose statement the bill stands, if on anyone's."""
        return next((each.holder() for each in self.parts_of(PAYER)), None)

    def billed_to(self) -> Customer:
        """Return who is asked to pay the bill: its payer, or else its own customer."""
        return self.payer() or self.holder()

    def sales(self) -> tuple[Sale, ...]:
        return tuple(each.sale() for each in self.parts_of(SALE))

    def sale(self) -> Sale:
        """Return the sale that this row is."""
        return Sale(
            self.text("item"),
            int(self.text("amount")),
            self.day("sale_date"),
            self.figure("quantity"),
            self.text("unit") or None,
            self.figure("unit_price"),
            self.figure("tax_rate"),
            {"true": True, "false": False}.get(self.text("includes_tax")),
        )

    def receipt(self) -> Receipt:
        """Return the payment that this row is."""
        return Receipt(self.amount, date.fromisoformat(self.text("paid")), self.text("detail"))

    def debits(self) -> list[AnnouncedDebit]:
        """Return the debits that a bill's invoice tells of."""
        parts = (each.split("/") for each in self.text("debits").split(";") if each)
        return [AnnouncedDebit(date.fromisoformat(day), int(yen), end) for day, yen, end in parts]

    def postings(self) -> Postings:
        """Return what the bill posted to each account."""
        pairs = (each.rpartition("=") for each in self.text("postings").split(";") if each)
        return {
            Account(*account.split(":", 1)): Decimal(yen) if "." in yen else int(yen)
            for account, _equals, yen in pairs
        }

    def sums(self) -> Sums:
        """Return what the bill adds to its month's totals."""
        postings = self.postings() | item_postings(self.sales())
        return Sums(
            priced=1,
            usage=Decimal(self.text("billed_usage")),
            total=self.total,
            tax=int(self.text("tax")),
            discount=int(self.text("discount")),
            subsidy=int(self.text("subsidy_saved")),
            amounts=postings,
            bills=dict.fromkeys(postings, 1),
        )

    def stretches(self) -> list[Stretch]:
        """Return the facts of each meter that the entry is about. Sales alone are about none."""
        if meters := self.parts_of(METER):
            return [each.stretch()._replace(total=self.total) for each in meters]
        return [self.stretch()] if self.is_gas_bill or self.kind == LEFT_OUT else []

    def stretch(self) -> Stretch:
        """Return the facts of a bill, or of a row that was left out."""
        figure, marks = self.figure, self.marks
        span = Span(
            first=self.day("first_day"),
            last=self.day("last_day"),
            days=int(self.text("supply_days")),
            is_opening=OPENING in marks,
            is_new=NEW in marks or OPENING in marks,
            is_closed=CLOSED_MARK in marks or CLOSING in marks,
            is_closing=CLOSING in marks,
            meter_step=Decimal(self.text("meter_step")),
        )
        meter = Meter(
            previous_reading=figure("previous_reading"),
            estimated=bool(self.text("estimated")) or None,
            multiplier=figure("multiplier"),
            other_usage=figure("other_usage"),
            previous_estimate=figure("previous_estimate"),
        )
        terms = StandingTerms(
            self.text("plan"),
            parse_claims(self.text("standing_discounts")),
            figure("own_basic_charge"),
            figure("own_unit_rate"),
        )
        multiplier = None if meter.multiplier == 1 else meter.multiplier
        amounts = parse_claims(self.text("one_off_amounts"))
        return Stretch(
            self.who,
            self.month,
            span,
            meter,
            figure("billed_usage"),
            figure("end_reading"),
            figure("estimate_left") or 0,
            None if self.kind == LEFT_OUT else terms,
            Extras(multiplier, figure("second_meter"), amounts),
            self.whole("total"),
            IDLE if self.kind == LEFT_OUT else CLOSED if span.is_closed else BILLED,
            fees=parse_claims(self.text("fees")),
            meter_number=self.text("meter_number"),
            is_summed=self.kind == METER,
        )


def runs_with(book: str, entries: Iterable[Entry]) -> list[Entry]:
    """Return those of some `book` entries by which runs recorded that they read a kind of book."""
    return [each for each in entries if each.text("detail") == book]
