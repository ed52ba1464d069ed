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

    def yen(self, value: Decimal | int, divisor: int | None = None) -> int:
        """`apply` for a charge, which is never negative, at a step that gives whole yen."""
        if self is _CUT_TO_YEN:  # the usual rule, which a batch applies millions of times
            return int(value if divisor is None else value // divisor)
        return int(self.apply(Decimal(value), divisor))


_SEN = Decimal("0.01")
_CUT_TO_YEN = Rounding(ONE, "toward-zero")


class Roundings(NamedTuple):
    """The rule for each step, with the usual one as its default."""

    average_price: Rounding = Rounding(Decimal(10), "half-up")
    price_change: Rounding = Rounding(Decimal(100), "toward-zero")
    adjustment: Rounding = Rounding(_SEN, "floor")
    subsidy: Rounding = Rounding(_SEN, "away-from-zero")
    unit_rate: Rounding | None = None
    proration: Rounding = Rounding(_SEN, "toward-zero")
    subtotal: Rounding = _CUT_TO_YEN
    discount: Rounding = _CUT_TO_YEN
    discount_cap: Rounding = _CUT_TO_YEN
    tax: Rounding = _CUT_TO_YEN
