"""Holding the office's own basic charges and unit rates against the tariff's.

A price that differs is evidence even beside the office's own totals, since a customer with a price
of their own was then billed at the table's.
"""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.drafts import GasCharge
from gasbill.inputs.table import INPUTS
from gasbill.ledger.detect.findings.arithmetic import figure_in, is_same
from gasbill.ledger.detect.findings.inquiry import Finding, Inquiry, UnreadColumn
from gasbill.message_kinds import Kind
from gasbill.model.lines import BASIC_KINDS, VOLUME, sum_of
from gasbill.model.numbers import ONE
from gasbill.model.phrase import Phrase, phrase

# With fewer rows than this, that most have one figure says nothing.
_LEAST_ROWS = 5


class _Price(NamedTuple):
    """A price in the file, beside its row's charge for the gas."""

    cell: str
    figure: Decimal
    gas: GasCharge

    def is_among(self, amounts: Callable[[GasCharge], Iterable[Decimal]]) -> bool:
        """Return whether it is one of the bill's amounts, with or without tax."""
        adjustment = self.gas.basis.rates.adjustment
        with_tax = ONE + adjustment.tax_rate
        for amount in amounts(self.gas):
            if adjustment.tariff.tax_included:
                gap = self.figure * with_tax - amount
            else:
                gap = self.figure - amount * with_tax
            if is_same(self.figure, amount) or abs(gap) < with_tax:
                return True
        return False


def about_a_basic_charge(column: UnreadColumn) -> Finding | None:
    """Warn of basic charges that are not the tariff's, and say how to have them billed."""
    prices = list(_prices(column))
    odd = [price for price in prices if not price.is_among(_basic_charges)]
    if not odd:
        return column.explained() if prices else None
    # The column can be read as it is only if the other rows have just what the table has.
    can_be_read = not column.inquiry.columns.has("own_basic_charge") and all(
        price.figure == price.gas.band.basic_charge
        for price in prices
        if price.is_among(_basic_charges)
    )
    if can_be_read:
        remedy = phrase(
            "If it has each customer's own basic charge for a whole month, give {option}.",
            option=column.read_as("own_basic_charge"),
        )
    else:
        remedy = phrase(
            "Put any customer's own basic charge in a column {title}.",
            title=INPUTS["own_basic_charge"].label,
        )
    return _differs(column, odd, remedy)


def about_a_unit_rate(column: UnreadColumn) -> Finding | None:
    """Warn of unit rates that are not the tariff's. A row without usage is billed at none."""
    prices = [price for price in _prices(column) if price.figure and price.gas.basis.usage]
    odd = [price for price in prices if not is_the_tariffs_rate(price.figure, price.gas)]
    if not odd:
        return column.explained() if prices else None
    remedy = phrase(
        "Put any customer's own rate, before the adjustment, in a column {title}.",
        title=INPUTS["own_unit_rate"].label,
    )
    return _differs(column, odd, remedy)


def mostly_free(at: int, inquiry: Inquiry) -> Iterator[Finding]:
    """Warn if most own basic charges are 0, which is then more likely a filler than a price."""
    profile = inquiry.profile
    zeros = sum(rows for cell, rows in profile.cells(at).items() if profile.figure(cell) == 0)
    if profile.rows >= _LEAST_ROWS and 2 * zeros > profile.rows:
        yield inquiry.warning(
            Kind.MISREAD_COLUMN,
            at,
            "Most rows have 0 under {title}, and were billed no basic charge (rows: {count:,}).",
            "For the table's basic charge, leave the cell empty.",
            inquiry.remedies.settle(),
            title=inquiry.title(at),
            count=zeros,
        )


def _prices(column: UnreadColumn) -> Iterator[_Price]:
    for cell, bill in column.billed():
        if (figure := figure_in(cell, column)) is not None:
            yield _Price(cell, figure, bill.gas)


def _basic_charges(gas: GasCharge) -> tuple[Decimal, ...]:
    return sum_of(gas.lines, *BASIC_KINDS), gas.band.basic_charge


def _unit_rates(gas: GasCharge) -> Iterator[Decimal]:
    """Yield each rate that went into a bill: finished, before the subsidy, and as listed."""
    for share in gas.shares:
        for row, _usage in share.slices():
            rate, band = share.rates.unit_rates[row], share.rates.table.bands[row]
            yield from (rate, rate + share.rates.adjustment.subsidy, band.base_unit_rate or rate)


def is_the_tariffs_rate(figure: Decimal, gas: GasCharge) -> bool:
    """Return whether a figure is one of the rates in a charge for gas, or their average."""
    usage = gas.basis.usage
    is_the_average = abs(figure * usage - sum_of(gas.lines, VOLUME)) < usage
    return is_the_average or _Price("", figure, gas).is_among(_unit_rates)


def _differs(column: UnreadColumn, odd: Iterable[_Price], remedy: Phrase) -> Finding:
    return column._replace(said=[price.cell for price in odd]).warning(
        "It differs from the tariff's figure, at which the rows were billed.",
        remedy,
        "Otherwise check the tariff, the plans and the month.",
    )
