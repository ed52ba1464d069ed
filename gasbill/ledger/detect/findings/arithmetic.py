"""Explaining a column by arithmetic: it only repeats a figure of each row's own bill."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.errors import GasbillError
from gasbill.ledger.detect.findings.inquiry import UnreadColumn
from gasbill.ledger.vocabulary import is_tick, says_none
from gasbill.model.lines import BASIC_KINDS, FEE, VOLUME
from gasbill.model.numbers import ZERO, exact
from gasbill.model.quantities import SIGNED_AMOUNT
from gasbill.text.spelling import fold

_FIGURE = SIGNED_AMOUNT._replace(places=6, units=(*SIGNED_AMOUNT.units, "m3", "㎥"))

# The figures of a bill that an office's column may repeat.
_AMOUNTS: tuple[Callable[[Bill], Decimal | int | None], ...] = (
    lambda bill: bill.total,
    lambda bill: bill.total_before_tax,
    lambda bill: bill.tax,
    lambda bill: bill.discount,
    lambda bill: bill.sum(FEE),
    lambda bill: bill.sum(*BASIC_KINDS),
    lambda bill: bill.sum(VOLUME),
    lambda bill: bill.unit_rate,
    lambda bill: bill.band.base_unit_rate,
    lambda bill: (bill.band.base_unit_rate or ZERO) * bill.usage,
    lambda bill: bill.contract.adjustment.amount,
    lambda bill: bill.contract.adjustment.net,
    lambda bill: bill.contract.adjustment.subsidy_with_tax,
    lambda bill: (bill.contract.adjustment.amount or ZERO) * bill.usage,
    lambda bill: (bill.contract.adjustment.net or ZERO) * bill.usage,
    lambda bill: bill.contract.adjustment.subsidy_with_tax * bill.usage,
    lambda bill: total_before_subsidy(bill) - bill.total,
)


@exact
def repeats_an_amount(column: UnreadColumn) -> bool:
    """Return whether a column has one and the same figure of every bill, to the yen."""
    pairs = [
        (ZERO if says_none(cell) else figure_in(cell, column), bill)
        for cell, bill in column.billed()
    ]
    return bool(pairs) and any(
        all(is_same(figure, amount(bill)) for figure, bill in pairs) for amount in _AMOUNTS
    )


@exact
def repeats_the_usage(column: UnreadColumn) -> bool:
    """Return whether a column has each row's usage, wherever it has anything."""
    for example in column.examples:
        cell, bill = example.row[column.at], column.inquiry.bill(example)
        if not says_none(cell) and figure_in(cell, column) != (bill or example).usage:
            return False
    return True


def repeats_the_band(column: UnreadColumn) -> bool:
    """Return whether a column has the name of each bill's band, as 料金表 may."""
    pairs = list(_said_and_billed(column))
    return bool(pairs) and all(
        bill.band.name
        and fold(cell).removeprefix("料金表").removesuffix("表") == fold(bill.band.name)
        for cell, bill in pairs
    )


def repeats_the_proration(column: UnreadColumn) -> bool:
    """Return whether a column marks only bills that are prorated, or has their number of days."""
    return all(
        bill.prorated if is_tick(cell) else bill.days and figure_in(cell, column) == bill.days
        for cell, bill in _said_and_billed(column)
    )


def _said_and_billed(column: UnreadColumn) -> Iterator[tuple[str, Bill]]:
    return ((cell, bill) for cell, bill in column.billed() if not says_none(cell))


def figure_in(cell: str, column: UnreadColumn) -> Decimal | None:
    """Return a cell as an amount or a quantity, or None if it is not one."""
    try:
        return column.inquiry.reader.number(cell, _FIGURE)
    except GasbillError:
        return None


def is_same(figure: Decimal | None, amount: Decimal | int | None) -> bool:
    """Compare without the sign. A figure in whole yen may have been rounded either way."""
    if figure is None or amount is None:
        return False
    gap = abs(abs(figure) - abs(Decimal(amount)))
    return gap < (Decimal("0.01") if figure % 1 else 1)
