"""Doubting each open supply that is due a bill and has no row."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise

from gasbill.errors import quoted
from gasbill.i18n import _, sentences
from gasbill.ledger.review.continuity import described, ending_of
from gasbill.ledger.review.doubt_kinds import MISSING_CUSTOMER
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.review.facts import Span
from gasbill.ledger.review.history import History
from gasbill.ledger.review.stretches import Stretch
from gasbill.model.month import Month


class ReadingCycle:
    """Tells from the journals how many months lie between two readings of a meter."""

    def __init__(self, history: History, month: Month | None) -> None:
        self._history, self._month = history, month
        self._rows_by_cycle: Counter[int] = Counter()

    def see(self, entries: Sequence[int], spans: Sequence[Span]) -> None:
        """Count the cycles of some of this month's rows, of which the commonest is the office's."""
        if not self._month or self._history.has_file:
            return
        for at, span in zip(entries, spans, strict=True):
            standing = self._history.whole[at]
            if _is_whole_period(span):
                self._rows_by_cycle[_months_in(span)] += 1
            elif standing.month and not span.is_closed:
                self._rows_by_cycle[self._month.since(standing.month)] += 1

    @property
    def usual(self) -> int:
        """The months between two readings of most of this month's meters."""
        return max(self._rows_by_cycle, key=self._rows_by_cycle.__getitem__, default=1)

    def is_due(self, standing: Stretch) -> bool:
        """Return whether a supply is to be read this month."""
        if not (self._month and standing.month):
            return True
        months = self._month.since(standing.month)
        if not months or self._history.has_file:
            return months > 0
        return months >= self._cycle_of(standing)

    def _cycle_of(self, standing: Stretch) -> int:
        """Return the months between a supply's readings.

        It is the shortest of its last few periods, since a long one may be a missed reading.
        Until two are known the office's usual cycle counts too, except for a supply with one bill.
        """
        bills = [
            each
            for each in self._history.bills_of(standing.who.key)
            if each.month and standing.month and each.month <= standing.month
            if not each.is_summed or each.meter_key == standing.meter_key
        ]
        cycles = [_months_in(each.span) for each in bills if _is_whole_period(each.span)]
        months = sorted({each.month for each in bills if each.month and not each.span.first})
        cycles += [later.since(earlier) for earlier, later in pairwise(months)]
        is_shown = len(cycles) > 1 or len(cycles) == len(bills) == 1
        latest = cycles[-3:] if self.usual == 1 else cycles[-2:]
        return min(latest if is_shown else [*latest, self.usual])


def _is_whole_period(span: Span) -> bool:
    return bool(span.first and span.last) and not (span.is_opening or span.is_closed)


def _months_in(span: Span) -> int:
    """Return the months of a period. Up to 49 days is one reading that came late."""
    return max(1, (span.days + 10) // 30)


def missing_customers(
    absent: Iterable[Stretch], cycle: ReadingCycle, guess_total: Callable[[Stretch], int | None]
) -> Iterator[Doubt]:
    """Yield a doubt for each absent supply that is due. `guess_total` prices its last usage."""
    for standing in filter(cycle.is_due, absent):
        detail = _(
            "Expected a bill or a closing after {other} ({place}), but found no row.",
            other=described(standing),
            place=standing.who.place,
        )
        if standing.is_summed:
            meter = _("The meter is {number}.", number=quoted(standing.meter_number))
            detail = sentences(detail, meter)
        at_stake = guess_total(standing) if standing.total is None else standing.total
        yield Doubt(
            standing.who,
            MISSING_CUSTOMER,
            detail,
            standing.total,
            abs(at_stake or 0),
            f"{ending_of(standing)} {standing.meter_key}"
            if standing.is_summed
            else ending_of(standing),
            has_row=False,
        )
