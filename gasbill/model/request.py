"""What a user asks to have priced, as typed values. None is "not given"."""

from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from gasbill.model.month import Month
from gasbill.model.sales import Sale

REGULAR, MOVE_IN, MOVE_OUT, SUPPLIER_DELAY = "regular", "move-in", "move-out", "supplier-delay"
PERIOD_KINDS = (REGULAR, MOVE_IN, MOVE_OUT, SUPPLIER_DELAY)


class Supplied(NamedTuple):
    """Figures that stand in for the data. They carry no caveat."""

    prices: tuple[tuple[str, Decimal], ...] = ()
    average_price: Decimal | None = None
    adjustment: Decimal | None = None
    subsidy: Decimal | None = None
    unit_rate: Decimal | None = None


# The inputs that set the month's rates in place of the tariff's formula. Only one may be given.
RATE_INPUTS = ("prices", "average_price", "adjustment", "unit_rate")


class Claim(NamedTuple):
    """A discount or fee that a customer asks for by name, with any size of their own."""

    name: str
    size: Decimal | None = None
    # "%" or "yen", where the size was written with one.
    unit: str | None = None


# The inputs that hold claims.
CLAIM_INPUTS = ("discounts", "fees")


class Terms(NamedTuple):
    """What a customer's contract says: the plan, discounts, fees, quantities and own prices."""

    plan: str | None = None
    discounts: tuple[Claim, ...] = ()
    fees: tuple[Claim, ...] = ()
    flow: Decimal | None = None
    peak_month_usage: Decimal | None = None
    own_basic_charge: Decimal | None = None
    own_unit_rate: Decimal | None = None


class Dates(NamedTuple):
    """Whatever the office records about when the period was, and when the bill was paid."""

    days: int | None = None
    period: str | None = None
    start: date | None = None
    end: date | None = None
    reading_date: date | None = None
    previous_reading_date: date | None = None
    moved_in: date | None = None
    moved_out: date | None = None
    paid: date | None = None
    suspended_days: int | None = None
    suspended_on: date | None = None
    resumed_on: date | None = None


class Meter(NamedTuple):
    """The usage, or the readings and other figures that it follows from."""

    usage: Decimal | None = None
    previous_reading: Decimal | None = None
    current_reading: Decimal | None = None
    removed_reading: Decimal | None = None
    installed_reading: Decimal | None = None
    meter_digits: int | None = None
    previous_usage: Decimal | None = None
    # With any of the rest, the usage is not simply what the meter measured.
    estimated: bool | None = None
    multiplier: Decimal | None = None
    other_usage: Decimal | None = None
    previous_estimate: Decimal | None = None


READING_INPUTS = ("previous_reading", "current_reading")
# The inputs of which a row needs some to have a usage: the usage itself, or the two readings.
USAGE_INPUTS = ("usage", *READING_INPUTS)


class NumberedMeter(NamedTuple):
    """One of several meters whose usages are added up into one bill."""

    number: str
    meter: Meter


class Customer(NamedTuple):
    """Who is billed. It changes no amount."""

    customer: str | None = None
    name: str | None = None
    address: str | None = None
    postcode: str | None = None
    payment_method: str | None = None
    meter_number: str | None = None
    # The number of a landlord, or of whoever else pays this customer's bills.
    payer: str | None = None
    mailing_name: str | None = None
    mailing_postcode: str | None = None
    mailing_address: str | None = None


class BankDetails(NamedTuple):
    """The account that a customer's bills are debited from, as the office wrote it down."""

    bank_code: str | None = None
    branch_code: str | None = None
    account_kind: str | None = None
    account_number: str | None = None
    account_holder: str | None = None
    debit_status: str | None = None


# The inputs that only say who is billed and how they pay.
CUSTOMER_INPUTS = (*Customer._fields, *BankDetails._fields)
# The inputs that may be spread over several columns, whose cells are then joined.
ADDRESS_INPUTS = ("address", "mailing_address")


class Request(NamedTuple):
    """Everything that can be said about one bill, in parts that the engine reduces separately."""

    utility: str | None = None
    month: Month | None = None
    supplied: Supplied = Supplied()
    terms: Terms = Terms()
    dates: Dates = Dates()
    meter: Meter = Meter()
    holder: Customer = Customer()
    sales: tuple[Sale, ...] = ()
    # With any of these, `meter` is not used.
    meters: tuple[NumberedMeter, ...] = ()
    # False for a customer who has only sales or a balance this month.
    has_gas: bool = True
    # What is still owed of earlier invoices. A credit is negative.
    carried: int = 0
    bank: BankDetails = BankDetails()

    def value(self, name: str) -> Any:
        """Return an input by its name, whichever part holds it."""
        return getattr(getattr(self, PARTS[name]) if name in PARTS else self, name)

    def updated(self, **values: Any) -> "Request":
        """Return a copy with these inputs changed, whichever parts hold them."""
        changes: dict[str, Any] = {}
        for name, value in values.items():
            if part := PARTS.get(name):
                changes[part] = changes.get(part, getattr(self, part))._replace(**{name: value})
            else:
                changes[name] = value
        return self._replace(**changes)


# The part of a request that holds each input.
PARTS: dict[str, str] = {
    name: part
    for part, empty in Request._field_defaults.items()
    for name in getattr(empty, "_fields", ())
}
