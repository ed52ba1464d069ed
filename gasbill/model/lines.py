"""The lines of a bill, and the working behind them."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from gasbill.model.phrase import Phrase, Words, phrase
from gasbill.text.figures import grouped

# The kinds of line. JSON and invoice templates show these words, so they are a contract.
BASIC, FLOW_CHARGE, PEAK_MONTH_CHARGE = "basic_charge", "flow_charge", "peak_month_charge"
VOLUME, ROUNDING, DISCOUNT, FEE, TAX = "volume_charge", "rounding", "discount", "fee", "tax"
SALE, CARRIED = "sale", "carried"
BASIC_KINDS = (BASIC, FLOW_CHARGE, PEAK_MONTH_CHARGE)
# The kinds that a tariff alone gives rise to.
LINE_KINDS = (*BASIC_KINDS, VOLUME, ROUNDING, DISCOUNT, FEE, TAX)


def with_sen(amount: Decimal | int) -> Phrase:
    """Word an amount of yen with at least two decimals, such as 1,729.20."""
    return phrase("{sum:money}", sum=amount)


class WorkingStep(NamedTuple):
    """One step of the arithmetic."""

    title: Words
    phrases: Sequence[Words]


class Taxation(NamedTuple):
    """A rate of tax, and whether an amount has that tax in it already."""

    rate: Decimal
    is_included: bool

    def unless_stated(self, rate: Decimal | None, is_included: bool | None) -> "Taxation":
        """Return this with a line's own rate and basis, where the line states them."""
        return Taxation(
            self.rate if rate is None else rate,
            self.is_included if is_included is None else is_included,
        )


class Line(NamedTuple):
    """One line of a bill. The amounts of all the lines add up to the total exactly."""

    kind: str
    label: Words
    amount: Decimal | int
    taxed: bool = True
    detail: Sequence[Words] = ()
    working: Sequence[WorkingStep] = ()
    # The id of each discount that the line takes off, with its weight among them.
    discounts: Sequence[tuple[str, Decimal]] = ()
    # How the line is taxed, if that is not how the gas is.
    taxation: Taxation | None = None

    @property
    def is_shown(self) -> bool:
        """Whether the line is worth printing, which a rounding of nothing is not."""
        return bool(self.amount) or self.kind != ROUNDING


def rounding_line(difference: Decimal, *, taxed: bool = True) -> Line:
    """Make the line that takes a sum to its rounded value."""
    return Line(ROUNDING, phrase("Rounding"), difference, taxed)


def sum_of(lines: Iterable[Line], *kinds: str) -> Decimal:
    """Add up the lines of the given kinds, or all of them if no kind is given."""
    return Decimal(sum([line.amount for line in lines if not kinds or line.kind in kinds]))


def signed_term(line: Line, places: int = 0) -> Phrase:
    """Word a line as a term of a sum, such as "- Discount 191"."""
    sign, amount = "-" if line.amount < 0 else "+", grouped(abs(Decimal(line.amount)), places)
    return phrase("{sign} {label} {amount}", sign=sign, label=line.label, amount=amount)
