"""Working a tariff's formula, from prices to the adjustment."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _, listing
from gasbill.model.expression import Evaluated
from gasbill.model.month import Month
from gasbill.model.numbers import ONE, ZERO
from gasbill.model.quantities import AVERAGE_PRICE
from gasbill.model.rounding import Rounding
from gasbill.model.tariff import Caps, Formula, Tariff

# Yen per tonne. No estimate was further from the price that a gas notice later printed.
ESTIMATE_ERROR = Decimal(900)
_KG_PER_TONNE = 1000


class Average(NamedTuple):
    """The average price and what it came from. One that the user gave has only its `price`."""

    price: Decimal
    prices: Mapping[str, Decimal]
    unrounded: Decimal | Fraction | None = None
    operations: Sequence[Evaluated] = ()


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
    tax = ONE + tax_rate if tariff.tax_included else ONE
    if formula.gas_yield:
        factor, divisor = tax, _KG_PER_TONNE * formula.gas_yield
    else:
        factor, divisor = formula.rate_per_100_yen * tax, Decimal(100)
    amount = tariff.rounding.adjustment.apply(change * factor, divisor)
    return FormulaWorking(
        formula, average, cap, capped, difference, ignored, change, factor, divisor, amount
    )


def cap_in(caps: Caps, month: Month) -> Decimal | None:
    """Return the price cap that holds in a month, or None if there is none."""
    begun = [first for first in caps if first <= month]
    return caps[max(begun)] if begun else None
