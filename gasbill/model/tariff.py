"""One revision of a utility's tariff."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Literal, NamedTuple

from gasbill.model.caveat import Caveats, DeclaredCaveat, caveat
from gasbill.model.month import Month, Season
from gasbill.model.names import Text
from gasbill.model.national import FEEDSTOCKS
from gasbill.model.offers import Discount, DiscountRules, Fee
from gasbill.model.period import Changeover, Payment, Proration
from gasbill.model.request import Request
from gasbill.model.rounding import Roundings

if TYPE_CHECKING:
    from gasbill.model.expression import Expression

DEMAND_INPUTS = ("flow", "peak_month_usage")
THROUGH_PRICE = "through-price"
SUBSIDY_RULES = ("national", THROUGH_PRICE, "none")

# Each cap holds from its month until the next. None is no cap.
Caps = Mapping[Month, Decimal | None]
ALWAYS = Month(1, 1)


class Formula(NamedTuple):
    """How a tariff turns import prices into its adjustment."""

    # The average price is a weighted sum of feedstocks, or else an expression.
    weights: Mapping[str, Decimal]
    expression: "Expression | None"
    base_price: Decimal
    # The adjustment follows from a rate for each 100 yen, or else from the m3 in a kg.
    rate_per_100_yen: Decimal
    gas_yield: Decimal | None
    threshold: Decimal | None
    price_caps: Caps
    base_prices: Mapping[str, Decimal]

    @property
    def terms(self) -> tuple[object, ...]:
        """What two formulas must share for their adjustments to be comparable."""
        text = self.expression and self.expression.text
        return self.weights, text, self.base_price, self.rate_per_100_yen, self.gas_yield

    @property
    def series(self) -> tuple[str, ...]:
        """The names of the prices that the formula needs."""
        return self.expression.names if self.expression else tuple(self.weights)


class ListedAdjustments(NamedTuple):
    """Adjustments by month, before the subsidy or net of it. The user supplies any other."""

    by_month: Mapping[Month, Decimal]
    net_by_month: Mapping[Month, Decimal]
    # Where each month stands in the file, and those that the user has confirmed as no slip.
    lines: Mapping[Month, int] = {}
    accepted: frozenset[Month] = frozenset()

    @property
    def listed(self) -> Mapping[Month, Decimal]:
        """Each month's figure as it is written, from either list."""
        return {**self.by_month, **self.net_by_month}


AdjustmentRule = Formula | ListedAdjustments | Literal["none", "unpublished"]


class Band(NamedTuple):
    """A row of a rate table: a band, or an incremental block."""

    name: str | None
    # On a table's last row, the usage up to which the table is known.
    up_to: Decimal | None
    basic_charge: Decimal
    flow_charge: Decimal | None
    peak_month_charge: Decimal | None
    # The base unit rate or, where the adjustment is unpublished, each month's finished rate.
    base_unit_rate: Decimal | None
    finished_rates: Mapping[Month, Decimal]
    # How far this band's bill is known to lie from the band below, at their edge.
    accepted_gap: Decimal | None
    # False for a flat step, whose rate neither the adjustment nor the subsidy moves.
    adjusted: bool
    line: int

    def has_rate_for(self, month: Month) -> bool:
        """Return whether the row has a base unit rate, or that month's finished one."""
        return self.base_unit_rate is not None or month in self.finished_rates


class Table(NamedTuple):
    """A plan's rates for one season: bands, or else incremental blocks."""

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
    """A kind of contract, with a rate table for each season."""

    id: str
    name: Text
    aliases: tuple[str, ...]
    business: bool
    condition: Text | None
    tables: tuple[Table, ...]
    # In place of the formula's.
    price_caps: Caps | None

    def table_for(self, month: Month) -> Table:
        return next(table for table in self.tables if table.season.covers(month))

    @property
    def required_inputs(self) -> list[str]:
        """The contracted quantities that some season of this plan charges for."""
        used = {name for table in self.tables for name in table.required_inputs}
        return [name for name in DEMAND_INPUTS if name in used]


class PrintedFigure(NamedTuple):
    """A figure from a notice, and the request from which `check` recomputes it."""

    request: Request
    season: Season | None
    key: str
    band: str | None
    value: Decimal | date
    line: int


class Tariff(NamedTuple):
    """One revision of a utility's terms, which holds from its first month to its last."""

    id: str
    name: Text
    aliases: tuple[str, ...]
    area: Text | None
    source: Text | None
    first: Month
    last: Month | None
    confirmed_through: Month | None
    changeover: Changeover | None
    tax_included: bool
    tax_rate: Decimal | None
    # How the national subsidy reaches the unit rates: one of `SUBSIDY_RULES`.
    subsidy_rule: str
    adjustment: AdjustmentRule
    published_change: Decimal | None
    rounding: Roundings
    proration: Proration
    payment: Payment | None
    meter_step: Decimal
    standard_usage: Decimal | None
    plans: tuple[Plan, ...]
    discounts: tuple[Discount, ...]
    discount_rules: DiscountRules
    fees: tuple[Fee, ...]
    # Which of "discount", "proration", "subtotal" and "meter_step" the file leaves to the default.
    assumed: frozenset[str]
    declared_caveats: tuple[DeclaredCaveat, ...]
    printed: tuple[PrintedFigure, ...]

    def covers(self, month: Month) -> bool:
        return self.first <= month and (self.last is None or month <= self.last)

    @property
    def subsidised(self) -> bool:
        return self.subsidy_rule != "none"

    @property
    def imported_feedstocks(self) -> tuple[str, ...]:
        """The feedstocks of a formula on the national import prices alone. Any other has none."""
        names = tuple(self.adjustment.weights) if isinstance(self.adjustment, Formula) else ()
        return names if set(names) <= set(FEEDSTOCKS) else ()

    @property
    def is_meter_step_assumed(self) -> bool:
        return "meter_step" in self.assumed

    @property
    def offers(self) -> dict[str, tuple[Discount | Fee, ...]]:
        """The discounts and the fees, by the input that claims them."""
        return {"discounts": self.discounts, "fees": self.fees}

    @property
    def listed_months(self) -> set[Month]:
        """The months with finished rates, or with a listed adjustment."""
        if isinstance(self.adjustment, ListedAdjustments):
            return set(self.adjustment.listed)
        tables = (table for plan in self.plans for table in plan.tables)
        return {month for table in tables for band in table.bands for month in band.finished_rates}

    def caveats_about(
        self, subject: str, plan: str = "", band: str | None = None, discount: str = ""
    ) -> Caveats:
        """Return the caveats that the file declares about a subject, such as "unit_rate"."""
        return tuple(
            caveat(declared.kind, declared.message, declared.advice)
            for declared in self.declared_caveats
            if subject in declared.about
            and (not declared.plans or plan in declared.plans)
            and (not declared.bands or band in declared.bands)
            and (not declared.discounts or discount in declared.discounts)
        )
