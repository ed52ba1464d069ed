"""Rounding rules. Each is a declared step of the calculation."""

from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from gasbill.i18n import N_
from gasbill.model.numbers import ONE, ZERO
from gasbill.model.phrase import Phrase, phrase

if TYPE_CHECKING:
    from fractions import Fraction

_WORDS = {
    "half-up": N_("rounded half up to {to} yen"),
    "toward-zero": N_("cut to {to} yen"),
    "away-from-zero": N_("rounded away from zero to {to} yen"),
    "floor": N_("rounded down to {to} yen"),
}
_WORDS_FOR_M3 = {
    "half-up": N_("rounded half up to {to} m3"),
    "toward-zero": N_("cut to {to} m3"),
    "away-from-zero": N_("rounded up to {to} m3"),
    "floor": N_("cut to {to} m3"),
}
MODES = tuple(_WORDS)


class Rounding(NamedTuple):
    """A rule that rounds to a multiple of `to`, in one of the `MODES`."""

    to: Decimal
    mode: str

    def apply(self, value: Decimal, divisor: Decimal | int | None = None) -> Decimal:
        """Round `value / divisor` without forming the quotient, which may not terminate."""
        unit = self.to if divisor is None else self.to * divisor
        steps, rest = divmod(value, unit)  # for a Decimal, this cuts toward zero
        if rest and self._goes_outward(is_half=abs(rest) * 2 >= unit, is_negative=rest < 0):
            steps += 1 if rest > 0 else -1
        return steps * self.to if steps else ZERO  # never a negative zero

    def _goes_outward(self, *, is_half: bool, is_negative: bool) -> bool:
        """Return whether a remainder takes the result one step further from zero."""
        if self.mode == "half-up":
            return is_half
        return self.mode == "away-from-zero" or (self.mode == "floor" and is_negative)

    def yen(self, value: Decimal | int, divisor: Decimal | int | None = None) -> int:
        """Round as `apply` does, for a rule whose step is whole yen, and return an int."""
        return int(self.apply(Decimal(value), divisor))

    def steps_in(self, value: "Fraction") -> int:
        """Return how many steps a fraction rounds to. Its terms may be too long for a Decimal."""
        step, denominator = self.to.as_integer_ratio()
        steps, rest = divmod(abs(value) * denominator, step)
        if rest and self._goes_outward(is_half=rest * 2 >= step, is_negative=value < 0):
            steps += 1
        return -steps if value < 0 else steps

    def gave(self, result: object, negative: bool = False) -> Phrase:
        """Word a result of this rounding, such as "→ 6,392 (cut to 1 yen)"."""
        return result_by_rule(result, self.rule(negative))

    def rule(self, negative: bool = False) -> Phrase:
        """Word this rounding, such as "cut to 1 yen"."""
        mode = "toward-zero" if self.mode == "floor" and not negative else self.mode
        return phrase(_WORDS[mode], to=self.to)

    def rule_for_m3(self) -> Phrase:
        """Word this rounding of a usage, such as "cut to 0.1 m3"."""
        return phrase(_WORDS_FOR_M3[self.mode], to=self.to)


def result_by_rule(result: object, rule: Phrase) -> Phrase:
    """Word a figure together with the rule that made it so, such as "→ 2,095 (the cap)"."""
    return phrase("→ {result} ({rule})", result=result, rule=rule)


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
    # With None, the total is rounded once, after tax.
    subtotal: Rounding | None = _CUT_TO_YEN
    discount: Rounding = _CUT_TO_YEN
    discount_cap: Rounding = _CUT_TO_YEN
    tax: Rounding = _CUT_TO_YEN
    late_charge: Rounding = _CUT_TO_YEN
    # Of the product of a meter's usage and its multiplier, in m3.
    usage: Rounding | None = None
