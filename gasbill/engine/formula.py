"""Working a tariff's formula, from prices to the adjustment."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _, listing
from gasbill.model.month import Month, latest_begun
from gasbill.model.numbers import ONE, ZERO
from gasbill.model.quantities import AVERAGE_PRICE
from gasbill.model.rounding import Rounding
from gasbill.model.tariff import Caps, Formula, Tariff

if TYPE_CHECKING:
    from fractions import Fraction

    from gasbill.model.expression import Evaluated

# Yen per tonne. No estimate was further from the price that a gas notice later printed.
ESTIMATE_ERROR = Decimal(900)
_KG_PER_TONNE = 1000


class Average(NamedTuple):
    """The average price and what it came from. One that the user gave has only its `price`."""

    price: Decimal
    prices: Mapping[str, Decimal]
    unrounded: "Decimal | Fraction | None" = None
    operations: "Sequence[Evaluated]" = ()


class FormulaWorking(NamedTuple):
    """Each value of the formula, before and after its rounding."""

    formula: Formula
    average: Average
    cap: Decimal | None
    capped_price: Decimal
    difference: Decimal
    below_threshold: bool
    price_change: Decimal
    # The adjustment is price_change x factor / divisor.
    factor: Decimal
    divisor: Decimal
    amount: Decimal

    @property
    def estimate_error(self) -> Decimal | None:
        """How far estimated import prices may move the adjustment, to 0.1 yen."""
        if self.formula.expression:
            return None
        return Rounding(Decimal("0.1"), "half-up").apply(ESTIMATE_ERROR * self.factor, self.divisor)


class LoweredPrice(NamedTuple):
    """The lower price change by which a supplier passes the subsidy on."""

    # The adjustment less the subsidy, which the net adjustment may not exceed.
    most: Decimal
    price_change: Decimal
    net: Decimal


def average_price(tariff: Tariff, formula: Formula, prices: Mapping[str, Decimal]) -> Average:
    """Work out the rounded average price, by the formula's weights or its own expression."""
    rounding, expression = tariff.rounding.average_price, formula.expression
    if expression is None:
        weighted = sum((prices[name] * weight for name, weight in formula.weights.items()), ZERO)
        return Average(rounding.apply(weighted), prices, weighted)
    try:
        value, operations = expression.evaluate(prices)
    except ZeroDivisionError:
        problem = _("The formula divides by zero.")
    else:
        if 0 <= value <= AVERAGE_PRICE.maximum:
            return Average(rounding.steps_in(value) * rounding.to, prices, value, operations)
        problem = _(
            "The formula gives an average price outside 0 to {high:,}.", high=AVERAGE_PRICE.maximum
        )
    raise GasbillError(
        f"{expression.place}: {problem}",
        _(
            "Check it, and this month's figures: {figures}.",
            figures=listing(f"{name}={price}" for name, price in prices.items()),
        ),
        field="prices",
    )


def work_formula(
    tariff: Tariff, formula: Formula, average: Average, cap: Decimal | None, tax_rate: Decimal
) -> FormulaWorking:
    """Take an average price through the cap, the base price and the rate to the adjustment."""
    capped = average.price if cap is None else min(average.price, cap)
    difference = capped - formula.base_price
    ignored = abs(difference) < (formula.threshold or 0)
    change = ZERO if ignored else tariff.rounding.price_change.apply(difference)
    factor, divisor = conversion(tariff, formula, tax_rate)
    amount = tariff.rounding.adjustment.apply(change * factor, divisor)
    return FormulaWorking(
        formula, average, cap, capped, difference, ignored, change, factor, divisor, amount
    )


def conversion(tariff: Tariff, formula: Formula, tax_rate: Decimal) -> tuple[Decimal, Decimal]:
    """Return the factor and the divisor that turn a price change into yen per m3."""
    tax = ONE + tax_rate if tariff.tax_included else ONE
    if formula.gas_yield:
        return tax, _KG_PER_TONNE * formula.gas_yield
    return formula.rate_per_100_yen * tax, Decimal(100)


def lower_price(tariff: Tariff, formula: Formula, tax_rate: Decimal, most: Decimal) -> LoweredPrice:
    """Return the largest price change, in whole steps, whose adjustment is no more than `most`."""
    factor, divisor = conversion(tariff, formula, tax_rate)
    step = tariff.rounding.price_change.to

    def adjustment_at(steps: int) -> Decimal:
        return tariff.rounding.adjustment.apply(steps * step * factor, divisor)

    limit = int(AVERAGE_PRICE.maximum // step)
    candidates = range(-limit, limit + 1)
    fitting = bisect_right(candidates, most, key=adjustment_at)
    if not fitting:
        raise GasbillError(
            _("No price change is low enough to pass the subsidy on."),
            _("Check the adjustment and the subsidy."),
        )
    steps = candidates[fitting - 1]
    return LoweredPrice(most, steps * step, adjustment_at(steps))


def cap_in(caps: Caps, month: Month) -> Decimal | None:
    """Return the price cap that holds in a month, or None if there is none."""
    first = latest_begun(caps, month)
    return caps[first] if first else None
