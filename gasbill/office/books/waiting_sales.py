"""Handing each sale that is due to one bill. A number may have had two tenants since the last."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from itertools import chain
from typing import NamedTuple

from gasbill.i18n import _, sentences
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.facts import Span
from gasbill.ledger.run.outcomes import Problem
from gasbill.model.sales import Sale
from gasbill.office.books.sales_book import SaleLine


class _Handover(NamedTuple):
    """One tenant's last day under a number, and the next one's first."""

    closed: date
    opened: date

    def is_unclear_on(self, day: date) -> bool:
        """Return whether both tenants were there on a day, or neither was."""
        return self.closed < day < self.opened or self.closed == day == self.opened


class WaitingSales:
    """Holds the sales that no bill has taken yet."""

    def __init__(
        self,
        lines: Iterable[SaleLine],
        spans_of: Callable[[CustomerKey, date], Sequence[Span]],
        tenancy_named: Callable[[Who], date | None],
    ) -> None:
        """`spans_of` gives the periods that a number is known to have had, from some day on.

        `tenancy_named` gives the last day of the one tenant whose name a line has, if it has one.
        """
        self.problems: list[Problem] = []
        self._spans_of, self._tenancy_named = spans_of, tenancy_named
        self._lines: dict[CustomerKey, list[SaleLine]] = defaultdict(list)
        self._closings: dict[CustomerKey, list[date]] = {}
        for line in lines:
            if line.problem:
                self.problems.append(line.problem)
            else:
                self._lines[line.who.key].append(line)

    def __iter__(self) -> Iterator[SaleLine]:
        return chain.from_iterable(self._lines.values())

    def day_of(self, line: SaleLine) -> date:
        """Return a day on which the line's customer had its number. A name outweighs a date."""
        return self._tenancy_named(line.who) or _day(line)

    def take(self, key: CustomerKey, span: Span) -> tuple[Sale, ...]:
        """Hand over the sales of the tenant whose bill is for this period, in order of date."""
        if key not in self._lines:
            return ()
        closings = self._closings_of(key)
        tenant = bisect_left(closings, span.last or date.max)
        own: list[SaleLine] = []
        others: list[SaleLine] = []
        for line in self._lines.pop(key):
            (own if bisect_left(closings, self.day_of(line)) == tenant else others).append(line)
        if others:
            self._lines[key] = others
        return sales_in(own)

    def rest(self, is_wanted: Callable[[CustomerKey], bool]) -> Iterator[list[SaleLine]]:
        """Hand over what no bill took, by tenant. A former tenant's sale needs their name."""
        for key in list(filter(is_wanted, self._lines)):
            closings = self._closings_of(key)
            by_tenant: dict[int, list[SaleLine]] = defaultdict(list)
            for line in self._lines.pop(key):
                tenant = bisect_left(closings, self.day_of(line))
                if tenant == len(closings) or self._tenancy_named(line.who):
                    by_tenant[tenant].append(line)
                else:
                    self._set_aside(
                        line,
                        _("The sale is from the time of a former tenant, who has no bill now."),
                    )
            yield from by_tenant.values()

    def _closings_of(self, key: CustomerKey) -> list[date]:
        """Return the days on which a number changed hands, and set aside its unclear sales."""
        if key not in self._closings:
            lines = self._lines[key]
            handovers = _handovers(self._spans_of(key, min(map(_day, lines))))
            self._closings[key] = [each.closed for each in handovers]
            for line in list(lines) if handovers else ():
                is_unclear = any(each.is_unclear_on(_day(line)) for each in handovers)
                if is_unclear and not self._tenancy_named(line.who):
                    self._set_aside(
                        line,
                        _("This number changed hands then, so it is not clear whose the sale is."),
                    )
                    lines.remove(line)
        return self._closings[key]

    def _set_aside(self, line: SaleLine, cause: str) -> None:
        remedy = _(
            "Give the tenant's name under 氏名, as their row of the customer list has it, or mend "
            "the date."
        )
        self.problems.append(Problem(line.who.place, None, sentences(cause, remedy)))


def sales_in(lines: Iterable[SaleLine]) -> tuple[Sale, ...]:
    """Return some lines' sales in order of date."""
    return tuple(line.entry for line in sorted(lines, key=_day) if line.entry)


def _day(line: SaleLine) -> date:
    return line.day or date.max


def _handovers(spans: Sequence[Span]) -> list[_Handover]:
    """Return each closing that another period follows. Without its date, any day is unclear."""
    found = set()
    for closing in (each for each in spans if each.is_closing):
        if closing.last is None:
            if any(each.is_opening and each.last is None for each in spans):
                found.add(_Handover(date.min, date.max))
        elif later := [each for each in spans if (each.last or date.min) > closing.last]:
            opened = min(each.first or each.last or date.max for each in later)
            found.add(_Handover(closing.last, opened))
    return sorted(found)
