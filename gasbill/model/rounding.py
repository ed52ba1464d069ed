"""Rounding rules. Each is a declared step of the calculation."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from gasbill.i18n import N_
from gasbill.model.lines import Phrase, phrase
from gasbill.model.numbers import ONE, ZERO

_WORDS = {
    "half-up": N_("rounded half up to {to} yen"),
    "toward-zero": N_("cut to {to} yen"),
    "away-from-zero": N_("rounded away from zero to {to} yen"),
    "floor": N_("rounded down to {to} yen"),
}
MODES = tuple(_WORDS)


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

    def yen(self, value: Decimal | int, divisor: Decimal | int | None = None) -> int:
        """`apply` at a step that gives whole yen."""
        return int(self.apply(Decimal(value), divisor))

    def of_fraction(self, value: Fraction) -> int:
        """How many steps a fraction rounds to. Its terms may be too long for a Decimal."""
        over, under = self.to.as_integer_ratio()
        steps, rest = divmod(abs(value) * under, over)
        outward = {"half-up": rest * 2 >= over, "away-from-zero": True, "floor": value < 0}
        steps += bool(rest and outward.get(self.mode))
        return -steps if value < 0 else steps

    def gave(self, result: object, negative: bool = False) -> Phrase:
        """The words for a result of this rounding."""
        mode = "toward-zero" if self.mode == "floor" and not negative else self.mode
        return result_by_rule(result, phrase(_WORDS[mode], to=self.to))


def result_by_rule(result: object, rule: Phrase) -> Phrase:
    return phrase(N_("→ {result} ({rule})"), result=result, rule=rule)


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
    basic_charge: Rounding | None = None
    volume_charge: Rounding | None = None
    subtotal: Rounding = _CUT_TO_YEN
    discount: Rounding = _CUT_TO_YEN
    discount_cap: Rounding = _CUT_TO_YEN
    tax: Rounding = _CUT_TO_YEN
    late_charge: Rounding = _CUT_TO_YEN
