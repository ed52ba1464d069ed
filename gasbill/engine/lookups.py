"""The national inputs to a month's adjustment, each with its caveats."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing, mention
from gasbill.model.caveat import (
    ASSUMED_RULE,
    ESTIMATED_PRICE,
    UNCONFIRMED_MONTH,
    UNVERIFIED_FIGURE,
    Caveats,
    caveat,
)
from gasbill.model.month import Month, latest_begun
from gasbill.model.national import ESTIMATED, PUBLISHED, UNVERIFIED, NationalMonth, feedstock_name
from gasbill.model.numbers import ZERO, exact
from gasbill.model.phrase import phrase
from gasbill.model.quantities import PRICE
from gasbill.model.rounding import Roundings
from gasbill.model.tariff import Formula, Tariff
from gasbill.text.figures import digits
from gasbill.text.spelling import suggest

# The last change of tax before format 1 was released. A file's `from` may lie loosely before it.
_LAST_PAST_TAX_CHANGE = Month(2019, 11)


@exact
def average_import_price(imports: Iterable[tuple[Decimal, Decimal]]) -> Decimal:
    """Return the price per tonne of some months' (tonnes, yen): total value over total weight."""
    tonnes, yen = (sum(column, ZERO) for column in zip(*imports, strict=True))
    return Roundings().average_price.apply(yen, tonnes)


def prices_for(
    formula: Formula, national: NationalMonth, supplied: Mapping[str, Decimal]
) -> dict[str, Decimal]:
    """Return each price that a formula needs. A supplied one wins, and a missing one is refused."""
    for name in supplied:
        if name not in formula.series:
            raise GasbillError(
                _("The formula does not use the feedstock {name}.", name=quoted(name)),
                suggest(name, formula.series),
                field="prices",
            )
    known = {name: figure.value for name, figure in national.prices.items()} | dict(supplied)
    if missing := [name for name in formula.series if name not in known]:
        problem = _(
            "There is no {feedstocks} price for {month}.",
            feedstocks=listing(map(feedstock_name, missing)),
            month=national.month,
        )
        if formula.expression:
            problem = f"{formula.expression.place}: " + _(
                "The formula needs {series}, which has no figure for {month}.",
                series=listing(missing),
                month=national.month,
            )
        size = "N" if formula.expression else _("YEN")
        raise GasbillError(
            problem,
            _(
                "Give {options}, or record the notice's prices with 'gasbill prices add'.",
                options=mention("prices", ";".join(f"{name}={size}" for name in missing)),
            ),
            field="month",
        )
    for name in formula.weights:  # what is weighed is a price per tonne, whatever its name
        PRICE.parse(digits(known[name]))
    return {name: known[name] for name in formula.series}


def price_caveats(national: NationalMonth, used: Sequence[str], error: Decimal | None) -> Caveats:
    """Return the caveats for the prices used. `error` is how far estimates may move a rate."""

    def names_with(evidence: str) -> str:
        unsure = [name for name in used if national.prices[name].evidence == evidence]
        return listing(map(feedstock_name, unsure))

    caveats = []
    remedy = phrase("Give the notice's with {@prices} or 'gasbill prices add'.")
    if names := names_with(ESTIMATED):
        fact = phrase(
            "Import prices for {month} ({feedstocks}) are estimated from trade statistics.",
            month=national.month,
            feedstocks=names,
        )
        size = (
            phrase("Rates may be off by about {error} yen/m3.", error=digits(error))
            if error
            else None
        )
        caveats.append(caveat(ESTIMATED_PRICE, fact, size, remedy, month=national.month))
    if names := names_with(UNVERIFIED):
        fact = phrase(
            "Import prices for {month} ({feedstocks}) are from a secondary source.",
            month=national.month,
            feedstocks=names,
        )
        caveats.append(caveat(UNVERIFIED_FIGURE, fact, remedy, month=national.month))
    return tuple(caveats)


def subsidy_for(tariff: Tariff, national: NationalMonth) -> tuple[Decimal, Caveats]:
    """Return the month's subsidy per m3 with tax, and a caveat if it is not certain."""
    figure = national.subsidy
    if not tariff.subsidised:
        return ZERO, ()
    if figure is None:
        if national.month <= national.subsidies_known_through:
            return ZERO, ()
        unsure = caveat(
            UNCONFIRMED_MONTH,
            "Subsidies are known only through {last}, so none is taken off.",
            "Confirm with {@subsidy} or 'gasbill prices add'.",
            last=national.subsidies_known_through,
        )
        return ZERO, (unsure,)
    if figure.evidence == PUBLISHED:
        return figure.value, ()
    unsure = caveat(
        UNVERIFIED_FIGURE,
        "The subsidy for {month} is from a secondary source.",
        "Confirm with {@subsidy} or 'gasbill prices add'.",
        month=national.month,
    )
    return figure.value, (unsure,)


def tax_rate_for(tariff: Tariff, national: NationalMonth) -> tuple[Decimal, Caveats]:
    """Return the tariff's own tax rate or else the month's, and a caveat if it is assumed."""
    outdated = _outdated_tax_rate(tariff, national)
    if tariff.tax_rate is not None:
        return tariff.tax_rate, outdated
    figure = national.tax_rate_in(national.month)
    if figure is None:
        raise GasbillError(
            _("No tax rate is known for {month}.", month=national.month),
            _("State tax_rate in the tariff."),
            field="month",
        )
    if figure.evidence == PUBLISHED:
        return figure.value, outdated
    unsure = caveat(
        ASSUMED_RULE,
        "The tax rate for {month} is assumed.",
        "Confirm it, and state tax_rate in the tariff.",
        month=national.month,
    )
    return figure.value, (*outdated, unsure)


def written_tax_rate(tariff: Tariff, national: NationalMonth) -> Decimal | None:
    """Return the tax rate that a tariff was written for, as far as its file shows that."""
    if tariff.tax_rate is not None:
        return tariff.tax_rate
    month = national.month
    if tariff.tax_included:
        month = min(month, max(tariff.first, _LAST_PAST_TAX_CHANGE))
    figure = national.tax_rate_in(month)
    return figure and figure.value


def tax_rate_missed(tariff: Tariff, national: NationalMonth) -> Decimal | None:
    """Return the month's tax rate, if the tax has changed and the tariff has not followed it."""
    changed = latest_begun(national.tax_rates, national.month)
    if changed is None or changed <= _LAST_PAST_TAX_CHANGE:
        return None
    rate = national.tax_rates[changed].value
    return None if rate == written_tax_rate(tariff, national) else rate


@exact
def _outdated_tax_rate(tariff: Tariff, national: NationalMonth) -> Caveats:
    if (rate := tax_rate_missed(tariff, national)) is None:
        return ()
    outdated = caveat(
        ASSUMED_RULE,
        "Tax is {new}% for {month} readings, but the {utility} tariff was written for {old}%.",
        "Run 'gasbill revise --tax-rate {new}%'. If its amounts are at {new}% already, state "
        "that as its tax_rate.",
        new=digits(rate * 100),
        old=digits((written_tax_rate(tariff, national) or ZERO) * 100),
        utility=tariff.name,
        month=national.month,
    )
    return (outdated,)
