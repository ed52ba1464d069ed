"""How a plan's unit rates moved from last month, and what moved them."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.adjustment import Adjustment, compute_adjustment, for_plan
from gasbill.engine.rates import unit_rate
from gasbill.engine.restating import TaxChange
from gasbill.errors import GasbillError
from gasbill.model.month import Month
from gasbill.model.names import with_id
from gasbill.model.numbers import ZERO, exact
from gasbill.model.request import Supplied
from gasbill.model.tariff import Band, Formula, ListedAdjustments, Plan, Table

_NO_LIMIT = Decimal("Infinity")


class Move(NamedTuple):
    """How the unit rate for one range of usage moved. The four causes add up to `unit_rate`."""

    unit_rate: Decimal
    # The new tariff against the old at the same prices. None if the old cannot be priced this
    # month, and any revision is then inside `fuel`.
    revision: Decimal | None
    fuel: Decimal
    tax: Decimal
    subsidy: Decimal


class _OldAdjustments(NamedTuple):
    """What last month's tariff would add to its rates at this month's prices."""

    at_old_tax: Decimal
    at_new_tax: Decimal


@exact
def rate_moves(current: Adjustment, previous: Adjustment | None, plan: Plan) -> list[Move]:
    """Return how each of a plan's unit rates moved, or nothing if last month's are not known.

    Where the plan's season turns, the new season's table is compared in both months.
    """
    old_plan = previous and with_id(plan.id, previous.tariff.plans)
    if previous is None or old_plan is None:
        return []
    current, previous = for_plan(current, plan), for_plan(previous, old_plan)
    table = plan.table_for(current.month)
    old_table = old_plan.table_for(
        current.month if has_new_season(plan, current.month) else previous.month
    )
    pairs = list(rows_for_the_same_usage(table, old_table))
    if not all(
        new.has_rate_for(current.month) and old.has_rate_for(previous.month) for new, old in pairs
    ):
        return []
    unrevised = _old_adjustments(current, previous, old_plan)
    moves = [_move(current, new, previous, old, unrevised) for new, old in pairs]
    # A flat first step that stays as it was would only blur the range.
    telling = [
        move
        for move, (new, _old) in zip(moves, pairs, strict=True)
        if new.adjusted or move.unit_rate
    ]
    return telling or moves


def has_new_season(plan: Plan, month: Month) -> bool:
    return plan.table_for(month) is not plan.table_for(month.shift(-1))


def common_move(current: Adjustment, previous: Adjustment, plans: Iterable[Plan]) -> Decimal | None:
    """Return how far some plans' unit rates moved, if they all moved alike."""
    amounts = {move.unit_rate for plan in plans for move in rate_moves(current, previous, plan)}
    return amounts.pop() if len(amounts) == 1 else None


def _tax_change_in_amounts(current: Adjustment, previous: Adjustment) -> TaxChange:
    """Return the change of tax that last month's amounts had to be restated for, if any."""
    is_restated = current.tariff.tax_included and current.tariff.first != previous.tariff.first
    return TaxChange(previous.tax_rate if is_restated else current.tax_rate, current.tax_rate)


def rows_for_the_same_usage(table: Table, old_table: Table) -> Iterator[tuple[Band, Band]]:
    """Pair each row with each old row that shares some usage with it, since limits may move."""
    for new, lower, upper in _ranges(table):
        for old, old_lower, old_upper in _ranges(old_table):
            if max(lower, old_lower) < min(upper, old_upper):
                yield new, old


def _ranges(table: Table) -> Iterator[tuple[Band, Decimal, Decimal]]:
    lower = -_NO_LIMIT
    for band in table.bands:
        upper = _NO_LIMIT if band.up_to is None else band.up_to
        yield band, lower, upper
        lower = upper


def _old_adjustments(
    current: Adjustment, previous: Adjustment, old_plan: Plan
) -> _OldAdjustments | None:
    """Work out last month's tariff at this month's prices, or return None if that cannot be."""
    rule, amount = previous.tariff.adjustment, current.amount
    if rule == "none":
        return _OldAdjustments(ZERO, ZERO)
    if amount is None or previous.amount is None:
        return None
    is_listed = isinstance(rule, ListedAdjustments)
    if is_listed and current.tariff.adjustment == "none":
        return _OldAdjustments(previous.amount, previous.amount)
    new_rule = current.tariff.adjustment
    has_same_formula = (
        isinstance(rule, Formula) and isinstance(new_rule, Formula) and rule.terms == new_rule.terms
    )
    if is_listed or (has_same_formula and current.supplied.adjustment is not None):
        # An adjustment that is only a figure is taken to be the cost of fuel under either tariff.
        old_rate = previous.tax_rate if current.tariff.tax_included else current.tax_rate
        return _OldAdjustments(TaxChange(current.tax_rate, old_rate).restated(amount), amount)
    try:
        return _OldAdjustments(
            _old_formula_now(current, previous, old_plan, previous.tax_rate),
            _old_formula_now(current, previous, old_plan, current.tax_rate),
        )
    except GasbillError:  # it needs a price that this month lacks
        return None


def _old_formula_now(
    current: Adjustment, previous: Adjustment, old_plan: Plan, tax_rate: Decimal
) -> Decimal:
    formula = previous.tariff.adjustment
    assert isinstance(formula, Formula)
    prices = tuple(each for each in current.supplied.prices if each[0] in formula.series)
    supplied = Supplied(prices, current.supplied.average_price)
    tariff = previous.tariff._replace(tax_rate=tax_rate)
    return for_plan(compute_adjustment(tariff, current.national, supplied), old_plan).amount or ZERO


def _move(
    current: Adjustment,
    new: Band,
    previous: Adjustment,
    old: Band,
    unrevised: _OldAdjustments | None,
) -> Move:
    """Split a move by taking the old rate to this month's prices, and then to its tax."""
    whole = unit_rate(current, new) - unit_rate(previous, old)
    old_subsidy = previous.subsidy if old.adjusted else ZERO
    subsidy = old_subsidy - (current.subsidy if new.adjusted else ZERO)
    restated = _tax_change_in_amounts(current, previous).restated
    if unrevised is None or old.base_unit_rate is None or new.base_unit_rate is None:
        before = unit_rate(previous, old) + old_subsidy
        tax = restated(before) - before
        return Move(whole, None, whole - tax - subsidy, tax, subsidy)
    at_old_tax, at_new_tax = unrevised if old.adjusted else (ZERO, ZERO)
    tax = restated(old.base_unit_rate) - old.base_unit_rate + at_new_tax - at_old_tax
    new_amount = (current.amount or ZERO) if new.adjusted else ZERO
    revision = new.base_unit_rate + new_amount - restated(old.base_unit_rate) - at_new_tax
    # Fuel takes the rest, and so any rounding of the finished unit rates.
    return Move(whole, revision, whole - revision - tax - subsidy, tax, subsidy)
