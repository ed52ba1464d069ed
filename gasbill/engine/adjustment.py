"""From import prices to the month's adjustment per cubic metre."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from types import MappingProxyType
from typing import NamedTuple

from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.i18n import _, listing
from gasbill.model.caveat import (
    ASSUMED_RULE,
    ESTIMATED_PRICE,
    UNCONFIRMED_MONTH,
    UNVERIFIED_FIGURE,
    Caveat,
    Caveats,
    merge,
)
from gasbill.model.month import Month
from gasbill.model.names import Text, offer
from gasbill.model.national import ESTIMATED, PUBLISHED, UNVERIFIED, NationalMonth, feedstock_name
from gasbill.model.numbers import ONE, ZERO, exact
from gasbill.model.rounding import Roundings
from gasbill.model.tariff import Formula, ListedAdjustments, Tariff


class Supplied(NamedTuple):
    """Inputs that the user gives in place of the data. They carry no caveat."""

    prices: Mapping[str, Decimal] = MappingProxyType({})
    average_price: Decimal | None = None
    adjustment: Decimal | None = None
    subsidy: Decimal | None = None


NOTHING_SUPPLIED = Supplied()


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
def compute_adjustment(
    tariff: Tariff, national: NationalMonth, supplied: Supplied = NOTHING_SUPPLIED
) -> Adjustment:
    _refuse_unused(tariff, supplied)
    tax_rate, tax_caveats = _tax_rate(tariff, national)
    working, amount, amount_caveats = _amount(tariff, national, supplied, tax_rate)
    listed_subsidy, subsidy_caveats = _listed_subsidy(tariff, national)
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


@exact
def average_import_price(imports: Iterable[tuple[Decimal, Decimal]]) -> Decimal:
    """Yen per tonne over months of (tonnes, yen): total value by total weight, rounded once."""
    tonnes, yen = (sum(column, ZERO) for column in zip(*imports, strict=True))
    return Roundings().average_price.apply(yen, tonnes)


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


def _tax_rate(tariff: Tariff, national: NationalMonth) -> tuple[Decimal, Caveats]:
    if tariff.tax_rate is not None:
        return tariff.tax_rate, ()
    if national.tax_rate is None:
        raise GasbillError(
            _("No tax rate is known for {month}.", month=national.month),
            _("State tax_rate in the tariff."),
            field="month",
        )
    if national.tax_rate.evidence == PUBLISHED:
        return national.tax_rate.value, ()
    message = _(
        "The tax rate for {month} is assumed. Confirm it, and state tax_rate in the tariff.",
        month=national.month,
    )
    return national.tax_rate.value, (Caveat(ASSUMED_RULE, message),)


def _amount(
    tariff: Tariff, national: NationalMonth, supplied: Supplied, tax_rate: Decimal
) -> tuple[Working | None, Decimal | None, Caveats]:
    rule, month = tariff.adjustment, national.month
    if supplied.adjustment is not None:
        return None, supplied.adjustment, ()
    caveats = unconfirmed(tariff, month) + tariff.caveats_about("adjustment")
    if isinstance(rule, Formula):
        prices, price_caveats = _prices(rule, national, supplied)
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


def _prices(
    formula: Formula, national: NationalMonth, supplied: Supplied
) -> tuple[dict[str, Decimal], Caveats]:
    if supplied.average_price is not None:
        return {}, ()
    for name in supplied.prices:
        if name not in formula.weights:
            raise GasbillError(
                _("The formula does not use the feedstock {name}.", name=quoted(name)),
                offer(name, formula.weights),
                field="prices",
            )
    needed = [name for name in formula.weights if name not in supplied.prices]
    if missing := [name for name in needed if name not in national.prices]:
        raise GasbillError(
            _(
                "There is no {feedstocks} price for {month}.",
                feedstocks=listing(map(feedstock_name, missing)),
                month=national.month,
            ),
            _(
                "Give {options}, or record the notice's prices with 'gasbill prices add'.",
                options=" ".join(f"--price {name}=YEN" for name in missing),
            ),
            field="month",
        )
    caveats = []
    for evidence, kind in (ESTIMATED, ESTIMATED_PRICE), (UNVERIFIED, UNVERIFIED_FIGURE):
        if unsure := [name for name in needed if national.prices[name].evidence == evidence]:
            caveats.append(Caveat(kind, _price_doubt(evidence, unsure, national.month)))
    prices = {
        name: supplied.prices.get(name) or national.prices[name].value for name in formula.weights
    }
    return prices, tuple(caveats)


def _price_doubt(evidence: str, feedstocks: list[str], month: Month) -> str:
    names = listing(map(feedstock_name, feedstocks))
    if evidence == ESTIMATED:
        return _(
            "Import prices for {month} ({feedstocks}) are estimated from trade statistics. "
            "Give the notice's with --price or 'gasbill prices add'.",
            month=month,
            feedstocks=names,
        )
    return _(
        "Import prices for {month} ({feedstocks}) are from a secondary source. "
        "Give the notice's with --price or 'gasbill prices add'.",
        month=month,
        feedstocks=names,
    )


def _listed_subsidy(tariff: Tariff, national: NationalMonth) -> tuple[Decimal, Caveats]:
    figure = national.subsidy
    if not tariff.subsidised:
        return ZERO, ()
    if figure is None:
        if national.month <= national.subsidies_known_through:
            return ZERO, ()
        message = _(
            "Subsidies are known only through {month}, so none is taken off. "
            "Confirm with --subsidy or 'gasbill prices add'.",
            month=national.subsidies_known_through,
        )
        return ZERO, (Caveat(UNCONFIRMED_MONTH, message),)
    if figure.evidence == PUBLISHED:
        return figure.value, ()
    message = _(
        "The subsidy for {month} is from a secondary source. "
        "Confirm with --subsidy or 'gasbill prices add'.",
        month=national.month,
    )
    return figure.value, (Caveat(UNVERIFIED_FIGURE, message),)
