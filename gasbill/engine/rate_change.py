"""How a plan's rates moved from last month, and what moved them."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.adjustment import Adjustment, for_plan
from gasbill.engine.rates import unit_rate
from gasbill.model.names import with_id
from gasbill.model.numbers import ZERO, exact
from gasbill.model.offers import Discount, offered
from gasbill.model.tariff import Band, Formula, Plan, Table

_NO_LIMIT = Decimal("Infinity")


class Move(NamedTuple):
    """How the rates for one range of usage moved. The unit rate's three parts add up to it."""

    unit_rate: Decimal
    # None where only finished rates are published. Any revision is then inside `adjustment`.
    revision: Decimal | None
    adjustment: Decimal
    subsidy: Decimal
    basic_charge: Decimal


class RateChange(NamedTuple):
    """All that makes a plan dearer or cheaper than it was last month."""

    moves: list[Move]
    # Whether any charge or limit in the plan's tables differs.
    is_revised: bool
    has_new_formula: bool
    # Whether a new season begins. The moves still compare this season's table in both months.
    has_new_season: bool
    # The discounts that everyone on the plan gets, in only one of the two months.
    begun: list[Discount]
    ended: list[Discount]


@exact
def rate_change(current: Adjustment, previous: Adjustment | None, plan: Plan) -> RateChange | None:
    """Compare a plan with the same plan last month. Return None if that month's is not known."""
    old_plan = previous and with_id(plan.id, previous.tariff.plans)
    if previous is None or old_plan is None:
        return None
    current, previous = for_plan(current, plan), for_plan(previous, old_plan)
    table, old_table = plan.table_for(current.month), old_plan.table_for(current.month)
    pairs = list(_rows_for_the_same_usage(table, old_table))
    if not all(
        new.has_rate_for(current.month) and old.has_rate_for(previous.month) for new, old in pairs
    ):
        return None
    moves = [_move(current, new, previous, old) for new, old in pairs]
    # A flat first step that stays as it was would only blur the range.
    telling = [
        move
        for move, (new, _old) in zip(moves, pairs, strict=True)
        if new.adjusted or move.unit_rate
    ]
    now, before = _automatic_discounts(current, plan), _automatic_discounts(previous, old_plan)
    return RateChange(
        moves=telling or moves,
        is_revised=_charges(plan) != _charges(old_plan),
        has_new_formula=_formulas_differ(current, previous),
        has_new_season=plan.table_for(previous.month) is not table,
        begun=[discount for name, discount in now.items() if name not in before],
        ended=[discount for name, discount in before.items() if name not in now],
    )


def _rows_for_the_same_usage(table: Table, old_table: Table) -> Iterator[tuple[Band, Band]]:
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


def _move(current: Adjustment, new: Band, previous: Adjustment, old: Band) -> Move:
    whole = unit_rate(current, new) - unit_rate(previous, old)
    subsidy = (previous.subsidy if old.adjusted else ZERO) - (
        current.subsidy if new.adjusted else ZERO
    )
    revision = None
    if new.base_unit_rate is not None and old.base_unit_rate is not None:
        revision = new.base_unit_rate - old.base_unit_rate
    adjustment = whole - subsidy - (revision or ZERO)
    return Move(whole, revision, adjustment, subsidy, new.basic_charge - old.basic_charge)


def _charges(plan: Plan) -> list[tuple[object, ...]]:
    return [
        (row.up_to, row.basic_charge, row.flow_charge, row.peak_month_charge, row.base_unit_rate)
        for table in plan.tables
        for row in table.bands
    ]


def _formulas_differ(*months: Adjustment) -> bool:
    terms = [
        (rule.weights, rule.series, rule.base_price, rule.rate_per_100_yen, rule.gas_yield)
        for each in months
        if isinstance(rule := each.tariff.adjustment, Formula)
    ]
    return any(each != terms[0] for each in terms)


def _automatic_discounts(adjustment: Adjustment, plan: Plan) -> dict[str, Discount]:
    return {
        discount.id: discount
        for discount in offered(adjustment.tariff.discounts, plan.id)
        if discount.availability.automatic and discount.availability.covers(adjustment.month)
    }
