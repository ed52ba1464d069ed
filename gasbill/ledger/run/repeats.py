"""Finding a customer who stands twice in one month, in bounded memory."""

import operator
from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from datetime import date
from itertools import pairwise

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import listing
from gasbill.inputs.table import INPUTS
from gasbill.ledger.customer_numbers import CustomerKey, customer_keys
from gasbill.ledger.detect.row_kinds import MAY_BE_BILLED
from gasbill.ledger.opened import Ledger
from gasbill.ledger.run.cache import TIMING_INPUTS
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.period import Period
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, note, warning
from gasbill.model.request import MOVE_IN, MOVE_OUT
from gasbill.place import Place

# Remembering this many customers takes about 20 MiB.
MAX_REMEMBERED = 200_000
_MAX_LISTED = 5

_CustomersMonth = tuple[Month, CustomerKey]


class _MonthsCustomers:
    """The customers seen so far in one month.

    While the numbers only rise none repeats, so a sorted file of any length is checked in full.
    """

    def __init__(self) -> None:
        self.is_sorted = True
        self.last = ""
        self.keys: set[CustomerKey] = set()

    def follow_order(self, numbers: Sequence[str]) -> None:
        """Note whether these numbers go on rising from the last one."""
        self.is_sorted = self.is_sorted and all(map(operator.lt, [self.last, *numbers], numbers))
        self.last = numbers[-1]


class RepeatedCustomers:
    """Counts the rows whose customer has already been billed for those days of the same month."""

    def __init__(self, calculator: Calculator, ledger: Ledger) -> None:
        self._calculator, self._ledger = calculator, ledger
        self._months: dict[Month, _MonthsCustomers] = defaultdict(_MonthsCustomers)
        self._extra_rows: Counter[_CustomersMonth] = Counter()
        # How the file spells the number of each customer who stands again.
        self._spellings: dict[CustomerKey, str] = {}
        self._rows_seen = 0
        self._is_partial = False

    def see(self, month: Month, numbers: Sequence[str]) -> None:
        """Check some more of a month's customer numbers against the earlier ones."""
        earlier, has_room = self._months[month], self._rows_seen < MAX_REMEMBERED
        self._rows_seen += len(numbers)
        earlier.follow_order(numbers)
        if earlier.is_sorted and not has_room:
            return
        keys = customer_keys(numbers)
        distinct = set(keys)
        if len(distinct) < len(keys) or not earlier.keys.isdisjoint(distinct):
            spellings = dict(zip(keys, numbers, strict=True))
            for key, rows in Counter(keys).items():
                if key != "" and (extra_rows := rows - (key not in earlier.keys)):
                    self._extra_rows[month, key] += extra_rows
                    self._spellings[key] = spellings[key]
        if has_room:
            earlier.keys |= distinct
        else:
            self._is_partial = True

    def remarks(self) -> Iterator[Remark]:
        """Yield a warning if any customer stood twice, and a note if not all were checked."""
        for customer, periods in self._periods_of_repeats().items():
            if _are_parted_by_moves(periods):
                del self._extra_rows[customer]
        if self._extra_rows:
            listed = sorted({self._spellings[key] for _month, key in self._extra_rows})
            yield warning(
                Kind.REPEATED_CUSTOMER,
                "A customer stands more than once in one month: {customers} (extra rows: "
                "{count:,}).",
                phrase("Each row was billed. To bill their meters as one, give {@sum_meters}.")
                if has_several_meters(self._ledger, self._spellings)
                else phrase(
                    "Each row was billed. To bill several meters as one, give each its own number "
                    "in a column {title}, and then {@sum_meters}.",
                    title=INPUTS["meter_number"].japanese_name,
                ),
                customers=listing(map(quoted, listed[:_MAX_LISTED])),
                count=self._extra_rows.total(),
                place=Place(customer=listed[0].strip()),
            )
        if self._is_partial:
            yield note(
                Kind.REPEATED_CUSTOMER,
                "Only the first {limit:,} customers were checked for standing twice.",
                limit=MAX_REMEMBERED,
            )

    def _periods_of_repeats(self) -> dict[_CustomersMonth, list[Period]]:
        """Read the file again for the periods of whoever stood twice, if it can show a move."""
        ledger = self._ledger
        periods: dict[_CustomersMonth, list[Period]] = defaultdict(list)
        if not (self._extra_rows and ledger.columns.has("moved_in", "moved_out", "period")):
            return periods
        for block, _long_rows, kinds in ledger.read_again():
            for index, key in enumerate(customer_keys(ledger.columns.cells("customer", block))):
                if key in self._spellings and kinds.get(index) in MAY_BE_BILLED:
                    with suppress(GasbillError):  # the row was rejected
                        request, _notes = ledger.reader.request(block.row(index), TIMING_INPUTS)
                        _tariff, month, period = self._calculator.timing(request)
                        periods[month, key].append(period)
        return periods


def has_several_meters(ledger: Ledger, among: Container[CustomerKey] | None = None) -> bool:
    """Read a ledger again, to see whether a customer, or one of some, has two meters' numbers."""
    meters: dict[CustomerKey, CustomerKey] = {}
    for block, _long_rows, kinds in (
        ledger.read_again() if ledger.columns.has("meter_number") else ()
    ):
        cells = (ledger.columns.cells(name, block) for name in ("customer", "meter_number"))
        for index, (key, meter) in enumerate(zip(*map(customer_keys, cells), strict=True)):
            counts = kinds.get(index) in MAY_BE_BILLED and (among is None or key in among)
            if counts and "" not in (key, meter) and meters.setdefault(key, meter) != meter:
                return True
    return False


def _are_parted_by_moves(periods: Sequence[Period]) -> bool:
    """Return whether periods follow one another, as a tenant's last and the next one's first do."""
    if sorted(each.kind for each in periods) == [MOVE_IN, MOVE_OUT] and not any(
        each.first for each in periods
    ):
        return True
    in_order = sorted(periods, key=lambda each: (each.last or date.max, each.first or date.max))
    return len(periods) > 1 and all(_follows(*pair) for pair in pairwise(in_order))


def _follows(earlier: Period, later: Period) -> bool:
    if not (earlier.last and later.first):
        return False
    if earlier.kind == MOVE_OUT:  # the next tenant may move in on the same day
        return earlier.last <= later.first and earlier != later
    return earlier.last < later.first and later.kind in (MOVE_IN, MOVE_OUT)
