"""One revision of a utility's tariff."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Literal, NamedTuple

from gasbill.model.caveat import Caveat, Caveats, Doubt
from gasbill.model.month import ALL_YEAR, Month, Season
from gasbill.model.names import Text
from gasbill.model.period import Proration
from gasbill.model.rounding import Roundings

DEMAND_INPUTS = ("flow", "peak_month_usage")
DISCOUNT_BASES = ("subtotal", "unrounded", "before-adjustment")


class Formula(NamedTuple):
    weights: Mapping[str, Decimal]
    base_price: Decimal
    rate_per_100_yen: Decimal
    price_cap: Decimal | None
    base_prices: Mapping[str, Decimal]


class ListedAdjustments(NamedTuple):
    """Adjustments by month. With none listed, the user supplies each one."""

    by_month: Mapping[Month, Decimal]


AdjustmentRule = Formula | ListedAdjustments | Literal["none", "unpublished"]


class Band(NamedTuple):
    """A row of a rate table: a band, or an incremental block."""

    name: str | None
    up_to: Decimal | None
    basic_charge: Decimal
    flow_charge: Decimal | None
    peak_month_charge: Decimal | None
    # The base unit rate; where the adjustment is unpublished, the month's finished rate.
    listed_rate: Decimal
    line: int


class Table(NamedTuple):
    season: Season
    bands: tuple[Band, ...]
    incremental: bool
    # The plan that wrote the table, which other plans may reuse.
    owner: str

    @property
    def required_inputs(self) -> list[str]:
        """The contracted quantities that this table charges for."""
        used = {
            "flow": any(band.flow_charge is not None for band in self.bands),
            "peak_month_usage": any(band.peak_month_charge is not None for band in self.bands),
        }
        return [name for name in used if used[name]]


class Plan(NamedTuple):
    id: str
    name: Text
    aliases: tuple[str, ...]
    business: bool
    condition: Text | None
    tables: tuple[Table, ...]

    def table_for(self, month: Month) -> Table:
        return next(table for table in self.tables if table.season.covers(month))

    @property
    def required_inputs(self) -> list[str]:
        """The contracted quantities that some season of this plan charges for."""
        used = {name for table in self.tables for name in table.required_inputs}
        return [name for name in DEMAND_INPUTS if name in used]


class Extra(NamedTuple):
    """A discount or a fee. A fee is always a flat amount."""

    id: str
    name: Text
    aliases: tuple[str, ...] = ()
    plans: tuple[str, ...] = ()
    automatic: bool = False
    season: Season = ALL_YEAR
    condition: Text | None = None
    yen: int = 0
    percent: Decimal | None = None
    max_percent: Decimal | None = None
    cap: int | None = None
    combines: tuple[str, ...] = ()
    excludes: tuple[str, ...] = ()


class DiscountRules(NamedTuple):
    base: str = "subtotal"
    cap: int | None = None
    cap_per_percent: Decimal | None = None
    at_zero_usage: bool = True


class PrintedFigure(NamedTuple):
    """A figure from a notice, and the inputs from which `check` recomputes it."""

    month: Month
    given: Mapping[str, str]
    key: str
    band: str | None
    value: Decimal
    line: int


class Tariff(NamedTuple):
    id: str
    name: Text
    aliases: tuple[str, ...]
    source: Text | None
    first: Month
    last: Month | None
    confirmed_through: Month | None
    tax_included: bool
    tax_rate: Decimal | None
    subsidised: bool
    adjustment: AdjustmentRule
    published_change: Decimal | None
    rounding: Roundings
    proration: Proration
    meter_step: Decimal
    standard_usage: Decimal | None
    plans: tuple[Plan, ...]
    discounts: tuple[Extra, ...]
    discount_rules: DiscountRules
    fees: tuple[Extra, ...]
    # Which of "discount", "proration" and "subtotal" the file leaves to the common rule.
    assumed: frozenset[str]
    doubts: tuple[Doubt, ...]
    printed: tuple[PrintedFigure, ...]

    def covers(self, month: Month) -> bool:
        return self.first <= month and (self.last is None or month <= self.last)

    def caveats_about(
        self, subject: str, plan: str = "", band: str | None = None, discount: str = ""
    ) -> Caveats:
        return tuple(
            Caveat(doubt.kind, str(doubt.message))
            for doubt in self.doubts
            if subject in doubt.about
            and (not doubt.plans or plan in doubt.plans)
            and (not doubt.bands or band in doubt.bands)
            and (not doubt.discounts or discount in doubt.discounts)
        )


def offered(extras: tuple[Extra, ...], plan: Plan) -> list[Extra]:
    return [extra for extra in extras if not extra.plans or plan.id in extra.plans]


def claimable(extras: tuple[Extra, ...], plan: Plan) -> list[Extra]:
    """What a customer on this plan can ask for, leaving out what is automatic."""
    return [extra for extra in offered(extras, plan) if not extra.automatic]
