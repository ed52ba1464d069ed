"""Billing periods, and a tariff's rules about days: proration, changeover and payment."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from gasbill.model.remark import Remarks
from gasbill.model.request import MOVE_IN, MOVE_OUT, REGULAR, SUPPLIER_DELAY


class Period(NamedTuple):
    """A billing period, as far as it is known. Both the first and the last day count."""

    kind: str = REGULAR
    days: int | None = None
    first: date | None = None
    last: date | None = None
    # The day from which days to pay are counted, and the day of payment.
    read_on: date | None = None
    paid: date | None = None
    notes: Remarks = ()
    # The days for which the supplier stopped the supply.
    suspended_days: int = 0


class Thresholds(NamedTuple):
    """A period of up to `short` days, or of `long` days or more, is prorated."""

    short: int
    long: int


class Proration(NamedTuple):
    """Which lengths of period a tariff prorates, and how many days it takes a month to have."""

    regular: Thresholds = Thresholds(24, 36)
    move_in: Thresholds = Thresholds(29, 36)
    move_out: Thresholds = Thresholds(29, 36)
    month_days: int = 30
    # The fewest days of a stoppage that count, if the tariff says.
    suspension_from: int | None = None

    def prorated_days(self, period: Period) -> int | None:
        """Return the days that a prorated period is charged for, or None for a whole month."""
        if period.days is None:
            return None
        by_kind = {MOVE_IN: self.move_in, MOVE_OUT: self.move_out}
        short, long = by_kind.get(period.kind, self.regular)
        is_long = period.days >= long and period.kind != SUPPLIER_DELAY
        return period.days if period.days <= short or is_long else None


class Changeover(NamedTuple):
    """A revision that starts on a day inside billing periods. None is a rule left unstated."""

    day: date
    # Which part of the usage, "old" or "new", is cut to the meter's step.
    cut: str
    band: str | None
    basic_charge: str | None


class DueDay(NamedTuple):
    """A due date on a fixed day, so many months after the reading. 31 is any month's last day."""

    day: int
    months_after: int


class Payment(NamedTuple):
    """A tariff's terms of payment. None is a rule that is absent or left unstated."""

    due_days: int | None
    due_day: DueDay | None
    early_days: int | None
    late_percent: Decimal | None
    percent_per_day: Decimal | None
    grace_days: int
    holidays: str | None
    # The supplier's own holidays in every year, each as its month and day.
    extra_holidays: frozenset[tuple[int, int]]
    base: str | None
