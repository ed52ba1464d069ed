"""Bills before and after a repricing, added up by customer, by plan and by month."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from gasbill.engine.meter import M3
from gasbill.ledger.customer_numbers import customer_key
from gasbill.ledger.review.facts import Span
from gasbill.model.month import Month
from gasbill.text.spelling import person_key

# The chart's steps are wide enough for all but this share of the customers at each end.
_ONE_IN = 50
_MOST_STEPS = 8


@dataclass(slots=True)
class Change:
    """What some bills came to, before and after."""

    bills: int = 0
    before: int = 0
    after: int = 0

    @property
    def change(self) -> int:
        return self.after - self.before

    def add(self, before: int, after: int) -> None:
        self.bills += 1
        self.before += before
        self.after += after


class PastBill(NamedTuple):
    """A bill that was priced again, with enough of its gas to know it in another file."""

    # Which of the files or months' folders that were given has it.
    source_number: int
    month: Month
    plan: str
    tax_rate: Decimal
    usage: M3 | None
    span: Span
    # The previous reading, and the last real one at the period's end.
    readings: tuple[M3 | None, M3 | None]
    before: int
    after: int

    @property
    def change_before_tax(self) -> Fraction:
        tax, price = self.tax_rate.as_integer_ratio()
        return Fraction((self.after - self.before) * price, price + tax)

    def is_apart_from(self, other: "PastBill") -> bool:
        """Return whether the two are surely of different gas, as two tenants' bills are."""
        if self.span.first and other.span.first:
            return self.span.is_apart_from(other.span)
        (start, end), (other_start, other_end) = self.readings, other.readings
        if start is None or end is None or other_start is None or other_end is None:
            is_one_final = self.span.is_closed != other.span.is_closed
            return is_one_final and self.span.is_apart_from(other.span)
        return start != other_start and (end <= other_start or other_end <= start)


@dataclass(slots=True)
class CustomerChange(Change):
    """One customer's bills, with the number and the name as the latest file has them."""

    customer: str = ""
    name: str = ""
    past_bills: list[PastBill] = field(default_factory=list)
    has_other_names: bool = False

    @property
    def months(self) -> int:
        return len({each.month for each in self.past_bills})

    @property
    def change_before_tax(self) -> int:
        """The change less its tax, to the nearest yen."""
        return round(sum(each.change_before_tax for each in self.past_bills))

    def has_bill(self, bill: PastBill) -> bool:
        """Return whether another file has this bill. Without a number, only if it is just alike."""
        others = (
            each
            for each in self.past_bills
            if each.month == bill.month and each.source_number != bill.source_number
        )
        if self.customer.strip():
            return not all(each.is_apart_from(bill) for each in others)
        return any((each.usage, each.before) == (bill.usage, bill.before) for each in others)


class Side(NamedTuple):
    """The customers whose net change goes one way, and its sum without a sign."""

    customers: int
    yen: int


class SpreadStep(NamedTuple):
    """The customers whose change is from `least` to `most` yen. None is an open end."""

    least: int | None
    most: int | None
    customers: int


class Changes:
    """The totals of a repricing."""

    def __init__(self) -> None:
        self.whole = Change()
        self.by_plan: dict[str, Change] = defaultdict(Change)
        self.by_month: dict[Month, Change] = defaultdict(Change)
        self._by_customer: dict[object, CustomerChange] = defaultdict(CustomerChange)
        # The customers of whose bills two files each have a version.
        self.given_twice: list[str] = []

    @property
    def customers(self) -> list[CustomerChange]:
        """Every customer, in the order of their first bills."""
        return list(self._by_customer.values())

    def add(self, number: str, name: str, bill: PastBill) -> None:
        """Count a bill. Its customer is known by number or else by name, if it has either."""
        spelling = person_key(name)
        key = customer_key(number) if number.strip() else (spelling or self.whole.bills,)
        customer = self._by_customer[key]
        if spelling and customer.name and spelling != person_key(customer.name):
            customer.has_other_names = True
        customer.customer, customer.name = number, name if spelling else customer.name
        if customer.has_bill(bill):
            self.given_twice.append(number or name)
        customer.past_bills.append(bill)
        for each in self.whole, self.by_plan[bill.plan], self.by_month[bill.month], customer:
            each.add(bill.before, bill.after)

    @property
    def raised(self) -> Side:
        changes = [each.change for each in self.customers if each.change > 0]
        return Side(len(changes), sum(changes))

    @property
    def lowered(self) -> Side:
        changes = [each.change for each in self.customers if each.change < 0]
        return Side(len(changes), -sum(changes))

    def spread(self) -> list[SpreadStep]:
        """Count the customers in round steps of change. No change is a step of its own."""
        changes = sorted(each.change for each in self.customers)
        if not changes:
            return []
        low, high = changes[len(changes) // _ONE_IN], changes[-1 - len(changes) // _ONE_IN]
        width = next(each for each in _round_numbers() if each * _MOST_STEPS >= high - low)
        first, last = _step_of(low, width) - 1, _step_of(high, width) + 1
        counts = Counter(min(max(_step_of(change, width), first), last) for change in changes)
        return [
            SpreadStep(
                None if step == first else _ends(step, width)[0],
                None if step == last else _ends(step, width)[1],
                counts[step],
            )
            for step in range(min(counts), max(counts) + 1)
        ]


def _round_numbers() -> Iterator[int]:
    return (digit * 10**power for power in count() for digit in (1, 2, 5))


def _step_of(change: int, width: int) -> int:
    """Return a change's step: 1 for 1 to `width` yen, 0 for none, and -1 for as much less."""
    steps = -(-abs(change) // width)
    return steps if change > 0 else -steps


def _ends(step: int, width: int) -> tuple[int, int]:
    if step < 0:
        return step * width, (step + 1) * width - 1
    return max(0, (step - 1) * width + 1), step * width
