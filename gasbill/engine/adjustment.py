"""From import prices to the month's adjustment per cubic metre."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.national import prices_for, subsidy_for, tax_rate_for
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _
from gasbill.model.caveat import (
    UNCONFIRMED_MONTH,
    Caveat,
    Caveats,
    merge,
)
from gasbill.model.month import Month
from gasbill.model.names import Text
from gasbill.model.national import NationalMonth
from gasbill.model.numbers import ONE, ZERO, exact
from gasbill.model.tariff import Formula, ListedAdjustments, Tariff


class Supplied(NamedTuple):
    """Inputs that the user gives in place of the data. They carry no caveat."""

    prices: Mapping[str, Decimal]
    average_price: Decimal | None
    adjustment: Decimal | None
    subsidy: Decimal | None


class Working(NamedTuple):
    """Each value of the formula, before and after its rounding."""

    formula: Formula
    prices: Mapping[str, Decimal]
    weighted_sum: Decimal | None
    average_price: Decimal
    capped_price: Decimal
    difference: Decimal
    price_change: Decimal
    rate: Decimal
    unrounded: Decimal


class Adjustment(NamedTuple):
    tariff: Tariff
    month: Month
    supplied: Supplied
    tax_rate: Decimal
    working: Working | None
    # None where the utility publishes only its finished rates.
    amount: Decimal | None
    net: Decimal | None
    subsidy_with_tax: Decimal
    # What comes off a unit rate: without tax where the tariff's rates are.
    subsidy: Decimal
    programme: Text | None
    # What a rate listed in the tariff moves by, before the subsidy comes off.
    rate_shift: Decimal
    caveats: Caveats


@exact
def compute_adjustment(tariff: Tariff, national: NationalMonth, supplied: Supplied) -> Adjustment:
    _refuse_unused(tariff, supplied)
    tax_rate, tax_caveats = tax_rate_for(tariff, national)
    working, amount, amount_caveats = _amount(tariff, national, supplied, tax_rate)
    listed_subsidy, subsidy_caveats = subsidy_for(tariff, national)
    with_tax = listed_subsidy if supplied.subsidy is None else supplied.subsidy
    if supplied.subsidy is not None:
        subsidy_caveats = ()
    if with_tax and supplied.adjustment is None:
        subsidy_caveats += tariff.caveats_about("subsidy")

    def on_rates(subsidy: Decimal) -> Decimal:
        if tariff.tax_included:
            return subsidy
        return tariff.rounding.subsidy.apply(subsidy, ONE + tax_rate)

    subsidy = on_rates(with_tax)
    listed = national.subsidy if with_tax and with_tax == listed_subsidy else None
    return Adjustment(
        tariff=tariff,
        month=national.month,
        supplied=supplied,
        tax_rate=tax_rate,
        working=working,
        amount=amount,
        net=None if amount is None else amount - subsidy,
        subsidy_with_tax=with_tax,
        subsidy=subsidy,
        programme=listed.programme if listed else None,
        # Finished rates are already net of the listed subsidy, so it goes back on first.
        rate_shift=on_rates(listed_subsidy) if amount is None else amount,
        caveats=merge(amount_caveats, subsidy_caveats, tax_caveats),
    )


@exact
def change_between(previous: Adjustment | None, current: Adjustment) -> Decimal | None:
    """How far the net adjustment moved from last month, if that can be known."""
    if current.net is None:
        return current.tariff.published_change if current.supplied.subsidy is None else None
    if previous is None or previous.net is None:
        return None
    return current.net - previous.net


def unconfirmed(tariff: Tariff, month: Month) -> Caveats:
    if tariff.confirmed_through is None or month <= tariff.confirmed_through:
        return ()
    message = _(
        "The {utility} tariff is confirmed only through {month}. Check it against a later notice.",
        utility=tariff.name,
        month=tariff.confirmed_through,
    )
    return (Caveat(UNCONFIRMED_MONTH, message),)


def _refuse_unused(tariff: Tariff, supplied: Supplied) -> None:
    steps = {
        "--price": bool(supplied.prices),
        "--average-price": supplied.average_price is not None,
        "--adjustment": supplied.adjustment is not None,
    }
    given = [option for option in steps if steps[option]]
    if len(given) > 1:
        raise UsageError(
            _("{first} and {second} cannot be combined.", first=given[0], second=given[1]),
            _("Give one of them."),
        )
    rule = tariff.adjustment
    if not given or isinstance(rule, Formula):
        return
    if rule == "unpublished":
        problem = _("{utility} publishes finished rates and no formula.", utility=tariff.name)
    elif rule == "none" and supplied.adjustment != 0:
        problem = _("{utility} has fixed rates.", utility=tariff.name)
    elif supplied.adjustment is None:
        problem = _("The {utility} tariff has no formula.", utility=tariff.name)
    else:
        return
    raise GasbillError(problem, _("Leave out {option}.", option=given[0]))


def _amount(
    tariff: Tariff, national: NationalMonth, supplied: Supplied, tax_rate: Decimal
) -> tuple[Working | None, Decimal | None, Caveats]:
    rule, month = tariff.adjustment, national.month
    if supplied.adjustment is not None:
        return None, supplied.adjustment, ()
    caveats = unconfirmed(tariff, month) + tariff.caveats_about("adjustment")
    if isinstance(rule, Formula):
        prices, price_caveats = (
            prices_for(rule, national, supplied.prices)
            if supplied.average_price is None
            else ({}, ())
        )
        working = _work_formula(tariff, rule, prices, supplied.average_price, tax_rate)
        return working, tariff.rounding.adjustment.apply(working.unrounded), price_caveats + caveats
    if not isinstance(rule, ListedAdjustments):
        return None, ZERO if rule == "none" else None, caveats
    if month not in rule.by_month:
        raise GasbillError(
            _(
                "The {utility} tariff lists no adjustment for {month}.",
                utility=tariff.name,
                month=month,
            ),
            _("Give it with --adjustment, or list it under adjustment.by_month in the tariff."),
            field="month",
        )
    return None, rule.by_month[month], caveats


def _work_formula(
    tariff: Tariff,
    formula: Formula,
    prices: Mapping[str, Decimal],
    average: Decimal | None,
    tax_rate: Decimal,
) -> Working:
    weighted = None
    if average is None:
        weighted = sum((prices[name] * weight for name, weight in formula.weights.items()), ZERO)
        average = tariff.rounding.average_price.apply(weighted)
    capped = average if formula.price_cap is None else min(average, formula.price_cap)
    difference = capped - formula.base_price
    change = tariff.rounding.price_change.apply(difference)
    rate = formula.rate_per_100_yen * (ONE + tax_rate if tariff.tax_included else ONE)
    return Working(
        formula, prices, weighted, average, capped, difference, change, rate, change * rate / 100
    )
