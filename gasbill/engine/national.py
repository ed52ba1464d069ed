"""The national inputs to a month's adjustment, each with its caveats."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing
from gasbill.model.caveat import (
    ASSUMED_RULE,
    ESTIMATED_PRICE,
    UNCONFIRMED_MONTH,
    UNVERIFIED_FIGURE,
    Caveat,
    Caveats,
)
from gasbill.model.month import Month
from gasbill.model.names import offer
from gasbill.model.national import ESTIMATED, PUBLISHED, UNVERIFIED, NationalMonth, feedstock_name
from gasbill.model.numbers import ZERO, exact
from gasbill.model.rounding import Roundings
from gasbill.model.tariff import Formula, Tariff


@exact
def average_import_price(imports: Iterable[tuple[Decimal, Decimal]]) -> Decimal:
    """Yen per tonne over months of (tonnes, yen): total value by total weight, rounded once."""
    tonnes, yen = (sum(column, ZERO) for column in zip(*imports, strict=True))
    return Roundings().average_price.apply(yen, tonnes)


def prices_for(
    formula: Formula, national: NationalMonth, supplied: Mapping[str, Decimal]
) -> tuple[dict[str, Decimal], Caveats]:
    for name in supplied:
        if name not in formula.weights:
            raise GasbillError(
                _("The formula does not use the feedstock {name}.", name=quoted(name)),
                offer(name, formula.weights),
                field="prices",
            )
    needed = [name for name in formula.weights if name not in supplied]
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
    prices = {name: supplied.get(name) or national.prices[name].value for name in formula.weights}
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


def subsidy_for(tariff: Tariff, national: NationalMonth) -> tuple[Decimal, Caveats]:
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


def tax_rate_for(tariff: Tariff, national: NationalMonth) -> tuple[Decimal, Caveats]:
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
