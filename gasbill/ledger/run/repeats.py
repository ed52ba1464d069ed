"""Finding a customer who stands twice in one month, in bounded memory."""

import operator
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

from gasbill.errors import quoted
from gasbill.i18n import _, listing
from gasbill.model.caveat import WarningNote
from gasbill.model.month import Month

# Remembering this many customers takes about 25 MiB.
MAX_REMEMBERED = 200_000
_MAX_LISTED = 5


class _Seen:
    """One month's customers.

    For speed: most exports are sorted, and while the numbers only rise none can repeat. They are
    then only kept as text, and become a set if the order ever breaks.
    """

    def __init__(self) -> None:
        self.last: str | None = ""
        self.texts: list[str] = []
        self.customers: set[str] = set()

    def still_rises(self, customers: Sequence[str]) -> bool:
        if self.last is not None and all(
            map(operator.lt, chain([self.last], customers), customers)
        ):
            self.last = customers[-1]
            return True
        self.last = None
        while self.texts:
            self.customers.update(self.texts.pop().split("\0"))
        return False


class RepeatedCustomers:
    def __init__(self) -> None:
        self._months: dict[Month, _Seen] = defaultdict(_Seen)
        self._repeated: dict[str, None] = {}
        self._remembered = self._count = 0
        self._is_partial = False

    def see(self, month: Month, customers: Sequence[str]) -> None:
        seen, has_room = self._months[month], self._remembered < MAX_REMEMBERED
        self._remembered += len(customers)
        if seen.still_rises(customers):
            seen.texts += ["\0".join(customers)] if has_room else []
            return
        distinct = set(customers)
        if len(distinct) < len(customers) or not seen.customers.isdisjoint(distinct):
            for customer, count in Counter(customers).items():
                if (times := count - (customer not in seen.customers)) and customer.strip():
                    self._count += times
                    self._repeated |= {customer: None} if len(self._repeated) < _MAX_LISTED else {}
        if has_room:
            seen.customers |= distinct
        else:
            self._is_partial = True

    def remarks(self) -> Iterator[str]:
        if self._count:
            yield WarningNote(
                _(
                    "A customer stands more than once in one month: {customers} (extra rows: "
                    "{count:,}). Each row was billed.",
                    customers=listing(map(quoted, self._repeated)),
                    count=self._count,
                )
            )
        if self._is_partial:
            yield _(
                "Only the first {limit:,} customers were checked for standing twice.",
                limit=MAX_REMEMBERED,
            )
