"""Finding a customer who stands twice in one month, in bounded memory."""

import operator
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from gasbill.errors import quoted
from gasbill.i18n import listing
from gasbill.inputs.table import INPUTS
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.remark import Remark, note, warning
from gasbill.place import Place

# Remembering this many customers takes about 25 MiB.
MAX_REMEMBERED = 200_000
_MAX_LISTED = 5


class _MonthsCustomers:
    """The customer numbers seen so far in one month.

    While the numbers only rise none can repeat, so a sorted file of any length is checked in full.
    For speed, they are then kept as joined text, and become a set only if the order breaks.
    """

    def __init__(self) -> None:
        self.is_sorted = True
        self.last = ""
        self.joined_blocks: list[str] = []
        self.numbers: set[str] = set()

    def follow_order(self, customers: Sequence[str]) -> None:
        """Note whether these numbers go on rising from the last one."""
        self.is_sorted = self.is_sorted and all(
            map(operator.lt, [self.last, *customers], customers)
        )
        self.last = customers[-1]
        while not self.is_sorted and self.joined_blocks:
            self.numbers.update(self.joined_blocks.pop().split("\0"))


class RepeatedCustomers:
    """Counts the rows whose customer number has already stood in the same month."""

    def __init__(self) -> None:
        self._months: dict[Month, _MonthsCustomers] = defaultdict(_MonthsCustomers)
        self._listed: list[str] = []
        self._rows_seen = self._extra_rows = 0
        self._is_partial = False

    def see(self, month: Month, customers: Sequence[str]) -> None:
        """Check some more of a month's customer numbers against the earlier ones."""
        earlier, has_room = self._months[month], self._rows_seen < MAX_REMEMBERED
        self._rows_seen += len(customers)
        earlier.follow_order(customers)
        if earlier.is_sorted:
            if has_room:
                earlier.joined_blocks.append("\0".join(customers))
            return
        distinct = set(customers)
        if len(distinct) < len(customers) or not earlier.numbers.isdisjoint(distinct):
            self._count_repeats(customers, earlier.numbers)
        if has_room:
            earlier.numbers |= distinct
        else:
            self._is_partial = True

    def _count_repeats(self, customers: Sequence[str], earlier: set[str]) -> None:
        for customer, rows in Counter(customers).items():
            extra_rows = rows if customer in earlier else rows - 1
            if extra_rows and customer.strip():
                self._extra_rows += extra_rows
                self._listed = sorted({*self._listed, customer})[:_MAX_LISTED]

    def remarks(self) -> Iterator[Remark]:
        """Yield a warning if any customer stood twice, and a note if not all were checked."""
        if self._extra_rows:
            yield warning(
                Kind.REPEATED_CUSTOMER,
                "A customer stands more than once in one month: {customers} (extra rows: "
                "{count:,}).",
                "Each row was billed. To bill several meters as one, keep one row, and put the "
                "other meters' usage in a column {title}.",
                customers=listing(map(quoted, self._listed)),
                count=self._extra_rows,
                title=INPUTS["other_usage"].label,
                place=Place(customer=self._listed[0].strip()),
            )
        if self._is_partial:
            yield note(
                Kind.REPEATED_CUSTOMER,
                "Only the first {limit:,} customers were checked for standing twice.",
                limit=MAX_REMEMBERED,
            )
