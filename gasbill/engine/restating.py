"""What a tariff's amounts become under a new tax rate or a new base price."""

from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.formula import Average, work_formula
from gasbill.model.numbers import ONE, exact
from gasbill.model.rounding import Rounding
from gasbill.model.tariff import Formula, Tariff

_SEN = Decimal("0.01")


class TaxChange(NamedTuple):
    """A change from one tax rate to another."""

    old: Decimal
    new: Decimal

    @exact
    def restated(self, amount: Decimal, step: Decimal = _SEN) -> Decimal:
        """Take the old tax off an amount, rounding up, and put the new tax on, cutting.

        The rule is derived from Daito Gas's printed rates at 8% and at 10%.
        """
        if self.old == self.new:
            return amount
        before_tax = Rounding(step, "away-from-zero").apply(amount, ONE + self.old)
        return Rounding(step, "toward-zero").apply(before_tax * (ONE + self.new))


@exact
def shift_for_base_price(
    tariff: Tariff, formula: Formula, base_price: Decimal, tax_rate: Decimal
) -> Decimal:
    """Return what a new base price adds to base unit rates: the old adjustment at that price."""
    plain = formula._replace(threshold=None)
    return work_formula(tariff, plain, Average(base_price, {}), None, tax_rate).amount
