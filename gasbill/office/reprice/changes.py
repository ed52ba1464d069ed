"""Bills before and after a repricing, added up by customer, by plan and by month."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import count
from typing import NamedTuple

from gasbill.ledger.customer_numbers import customer_key
from gasbill.ledger.run.outcomes import Priced
from gasbill.model.month import Month
from gasbill.text.spelling import fold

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


class _Entry(NamedTuple):
    """One bill of a customer's, by which the same bill is known in another file."""

    month: Month
    usage: Decimal
    before: int
    file_number: int


@dataclass(slots=True)
class CustomerChange(Change):
    """One customer's bills, with the number and the name as the latest file has them."""

    customer: str = ""
    name: str = ""
    entries: list[_Entry] = field(default_factory=list)
    has_other_names: bool = False

    @property
    def months(self) -> int:
        return len({entry.month for entry in self.entries})

    @property
    def has_a_bill_twice(self) -> bool:
        """Whether two files have the same bill, as a ledger and the bills made from it do."""
        return len({entry[:-1] for entry in self.entries}) < len(set(self.entries))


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

    @property
    def customers(self) -> list[CustomerChange]:
        """Every customer, in the order of their first bills."""
        return list(self._by_customer.values())

    def add(
        self, number: str, name: str, file_number: int, bill: Priced, before: int, after: int
    ) -> None:
        """Count a bill. Its customer is known by number or else by name, if it has either."""
        spelling = "".join(fold(name).split())
        key = customer_key(number) if number.strip() else (spelling or self.whole.bills,)
        customer = self._by_customer[key]
        if spelling and customer.name and spelling != "".join(fold(customer.name).split()):
            customer.has_other_names = True
        customer.customer, customer.name = number, name if spelling else customer.name
        customer.entries.append(_Entry(bill.source.month, bill.usage, before, file_number))
        for each in (
            self.whole,
            self.by_plan[bill.source.plan],
            self.by_month[bill.source.month],
            customer,
        ):
            each.add(before, after)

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
