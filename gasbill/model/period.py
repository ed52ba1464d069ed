"""Billing periods, and when a tariff prorates one."""

from datetime import date
from typing import NamedTuple

PERIOD_KINDS = ("regular", "move-in", "move-out")


class Period(NamedTuple):
    days: int
    kind: str = "regular"
    end: date | None = None


class Thresholds(NamedTuple):
    """A period of up to `short` days, or of `long` days or more, is prorated."""

    short: int
    long: int


class Proration(NamedTuple):
    regular: Thresholds = Thresholds(24, 36)
    moving: Thresholds = Thresholds(29, 36)
    month_days: int = 30

    def applies_to(self, period: Period) -> bool:
        short, long = self.regular if period.kind == "regular" else self.moving
        return not short < period.days < long
