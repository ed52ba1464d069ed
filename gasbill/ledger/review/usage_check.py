"""Finding usages that are far from the customer's last, after allowing for the season.

Ratios here are floats. They only choose which rows are doubted, and never reach a bill.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache, lru_cache
from itertools import compress
from typing import NamedTuple

from gasbill.engine.meter import M3
from gasbill.i18n import _, sentences
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.customers import Roster
from gasbill.ledger.review.doubt_kinds import USAGE_DROP, USAGE_JUMP
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.review.history import History
from gasbill.ledger.review.stretches import Stretch, in_time_order
from gasbill.ledger.run.outcomes import Priced
from gasbill.model.month import Month
from gasbill.sheets.sheet import RowBlock
from gasbill.text.figures import grouped

# The season is taken to change a usage by no more than this. Beyond it, everyone is doubted.
_LEAST_SEASON, _MOST_SEASON = 0.5, 2.0
# A ratio outside these percentages is more likely a mistake than the season.
_SEASONAL = range(25, 301)
# Without a review, only a jump as gross as this gets a warning.
_GROSS_PERCENT, _GROSS_YEN = 500, 10_000
# Billing systems give a new customer a last usage of 0, so a gross jump is measured from this.
_HOUSEHOLD_M3 = 20.0
_ALMOST_NOTHING = 0.001


class UsageLimits(NamedTuple):
    """The percentages of the expected usage that are ordinary, and the m3 too few to matter."""

    low: int = 25
    high: int = 300
    least_difference: Decimal = Decimal(3)


class Periods(NamedTuple):
    """For each row of a block: its days, and the usage and days of the period before."""

    days: Sequence[int]
    last_usages: Sequence[M3 | None]
    last_days: Sequence[int]
    # The rows whose meter passed zero.
    rollovers: set[int]


class _Candidate(NamedTuple):
    """A row that may be doubted, depending on what the season turns out to be."""

    ratio: float
    usage: Decimal
    days: int
    last_usage: M3
    last_days: int
    rate: Decimal
    total: int
    is_rollover: bool


class UsageCheck:
    """Takes in each row's usage, and judges them all at the end, when the season is known."""

    def __init__(self, limits: UsageLimits, *, only_gross: bool) -> None:
        if only_gross:
            limits = limits._replace(low=0, high=max(limits.high, _GROSS_PERCENT))
        self._limits, self._only_gross = limits, only_gross
        # How many rows have each ratio of usage a day to the last, in whole percent.
        self._percentages: Counter[int] = Counter()
        self._candidates: list[_Candidate] = []
        self._roster = Roster()
        self._season_without = cache(self._compute_season)

    def add(
        self, ledger: Ledger, block: RowBlock, bills: Sequence[Priced], periods: Periods
    ) -> None:
        for_zero = _HOUSEHOLD_M3 if self._only_gross else _ALMOST_NOTHING
        days, last_usages, last_days, rollovers = periods
        ratios = [
            None
            if last is None
            else _float(bill.usage) * before / ((_float(last) or for_zero) * now)
            for bill, now, last, before in zip(bills, days, last_usages, last_days, strict=True)
        ]
        percentages = [round(100 * ratio) for ratio in compress(ratios, last_usages) if ratio]
        self._percentages.update(filter(_SEASONAL.__contains__, percentages))
        low, high = self._limits.low * _MOST_SEASON / 100, self._limits.high * _LEAST_SEASON / 100
        are_kept = [ratio is not None and not low <= ratio <= high for ratio in ratios]
        for index in compress(range(len(bills)), are_kept):
            bill = bills[index]
            self._candidates.append(
                _Candidate(
                    ratios[index] or 0.0,
                    bill.usage,
                    days[index],
                    last_usages[index] or 0,
                    last_days[index],
                    bill.gas.last_rate,
                    bill.total,
                    index in rollovers,
                )
            )
        self._roster.add(block.only(are_kept), ledger)

    @property
    def compared(self) -> int:
        """How many rows the season is the median of."""
        return self._percentages.total()

    @property
    def season(self) -> float | None:
        """The median ratio of usage a day to the last, if any row has one."""
        return _median(self._percentages) if self._percentages else None

    def doubts(self, history: History | None, month: Month | None) -> Iterator[Doubt]:
        """Yield the doubts. In the run of a `month`, the history has each customer's own past."""
        for at, row in enumerate(self._candidates):
            own = round(100 * row.ratio)
            season = self._season_without(own if row.last_usage and own in _SEASONAL else 0)
            if self._limits.low * season <= row.ratio * 100 <= self._limits.high * season:
                continue
            if history and month:
                earlier = _bills_of_this_tenant(history.bills_of(self._roster[at].key), month)
                if any(self._is_near(row, each) for each in _usual_usages(earlier, month, season)):
                    continue
            expected = float(row.last_usage) * season * row.days / row.last_days
            if _difference(row, expected) < self._limits.least_difference:
                continue
            about = Decimal(f"{expected:.{1 if expected < 10 else 0}f}")
            at_stake = int(abs(row.usage - about) * row.rate)
            if at_stake >= _GROSS_YEN or not self._only_gross:
                kind = USAGE_JUMP if row.usage > about else USAGE_DROP
                yield Doubt(self._roster[at], kind, _detail(row, about), row.total, at_stake)

    def _is_near(self, row: _Candidate, usage_a_day: float) -> bool:
        expected = usage_a_day * row.days
        return (
            self._limits.low * expected <= _float(row.usage) * 100 <= self._limits.high * expected
        )

    def _compute_season(self, own_percentage: int) -> float:
        """Return how the other customers' usage moved, so that nobody is measured by their own."""
        others = self._percentages - Counter([own_percentage])
        others[100] += 1  # which steadies the median where there are only a few
        return min(max(_median(others), _LEAST_SEASON), _MOST_SEASON)


def _bills_of_this_tenant(bills: Sequence[Stretch], month: Month) -> list[Stretch]:
    """Return a supply's bills before a month, from its latest opening on."""
    earlier = in_time_order(each for each in bills if each.month and each.month < month)
    first = max((at for at, each in enumerate(earlier) if each.span.is_opening), default=0)
    return earlier[first:]


def _usual_usages(bills: Sequence[Stretch], month: Month, season: float) -> Iterator[float]:
    """Yield the usages a day, other than the last period's, that a customer is known for.

    They are the middle of the last three, or the first of two, and that of a year before.
    """
    daily = [_float(each.usage or 0) / each.span.days for each in bills]
    if len(daily) > 1:
        yield season * (sorted(daily[-3:])[1] if len(daily) > 2 else daily[0])
    yield from compress(daily, (each.month == month.shift(-12) for each in bills))


@lru_cache(20_000)  # for speed: usages repeat, and a Decimal is slow to convert
def _float(m3: M3) -> float:
    return float(m3)


def _median(percentages: Counter[int]) -> float:
    """Return the middle of some counted percentages, as a ratio."""
    count, seen, middles = percentages.total(), 0, []
    for percentage, rows in sorted(percentages.items()):
        middles += [percentage for at in ((count - 1) // 2, count // 2) if seen <= at < seen + rows]
        seen += rows
    return math.sqrt(math.prod(middles)) / 100


def _difference(row: _Candidate, expected: float) -> float:
    """Return the m3 that a usage is off by, scaled to the shorter of the two periods."""
    if not row.usage and 2 * row.days >= row.last_days:
        return float(row.last_usage)
    return abs(float(row.usage) - expected) * min(1, row.last_days / row.days)


def _detail(row: _Candidate, expected: Decimal) -> str:
    figures = {
        "expected": grouped(expected),
        "last": grouped(row.last_usage),
        "usage": grouped(row.usage),
    }
    if not expected:  # "about 0 m3" would pass for a forecast
        found = _("Found {usage} m3 after last month's {last}.", **figures)
    else:
        found = _(
            "Expected about {expected} m3 after last month's {last}, but found {usage} m3.",
            **figures,
        )
    if row.is_rollover and row.usage > expected:
        return sentences(found, _("That takes a rollover, which may really be a meter exchange."))
    return found
