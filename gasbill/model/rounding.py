"""Rounding rules. Each is a declared step of the calculation."""

from decimal import Decimal
from typing import NamedTuple

from gasbill.model.numbers import ONE, ZERO

MODES = ("half-up", "toward-zero", "away-from-zero", "floor")


class Rounding(NamedTuple):
    to: Decimal
    mode: str

    def apply(self, value: Decimal, divisor: Decimal | int | None = None) -> Decimal:
        """Round `value / divisor` without forming the quotient, which may not terminate."""
        to, mode = self
        unit = to if divisor is None else to * divisor
        steps, rest = divmod(value, unit)
        if mode != "toward-zero" and rest:
            if mode == "half-up":
                outward = abs(rest) * 2 >= unit
            else:
                outward = mode == "away-from-zero" or rest < 0
            if outward:
                steps += 1 if rest > 0 else -1
        return steps * to if steps else ZERO


_SEN = Decimal("0.01")


class Roundings(NamedTuple):
    """The rule for each step, with the usual one as its default."""

    average_price: Rounding = Rounding(Decimal(10), "half-up")
    price_change: Rounding = Rounding(Decimal(100), "toward-zero")
    adjustment: Rounding = Rounding(_SEN, "floor")
    subsidy: Rounding = Rounding(_SEN, "away-from-zero")
    unit_rate: Rounding | None = None
    proration: Rounding = Rounding(_SEN, "toward-zero")
    subtotal: Rounding = Rounding(ONE, "toward-zero")
    discount: Rounding = Rounding(ONE, "toward-zero")
    discount_cap: Rounding = Rounding(ONE, "toward-zero")
    tax: Rounding = Rounding(ONE, "toward-zero")
