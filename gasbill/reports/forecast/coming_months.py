"""The adjustment and the standard bill of coming months, each with a range.

Its prices are supplied to one calculation at a time and never recorded, so no bill can use them.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from gasbill.calculator import Calculator, with_standard_usage
from gasbill.engine.adjustment import Adjustment
from gasbill.engine.formula import Average, work_formula
from gasbill.errors import GasbillError
from gasbill.files import own_path
from gasbill.i18n import _
from gasbill.loading.catalog import Catalog
from gasbill.loading.customs import Imports, read_imports
from gasbill.message_kinds import Kind
from gasbill.model.caveat import ESTIMATED_PRICE, Caveats, caveat
from gasbill.model.month import Month
from gasbill.model.national import feedstock_name
from gasbill.model.numbers import ZERO, exact
from gasbill.model.remark import Remark, merge, note, warning
from gasbill.model.request import Request
from gasbill.model.tariff import Tariff
from gasbill.reports.forecast.outlook import (
    MEASURED_MONTHS,
    Feedstock,
    PriceOutlook,
    parse_assumptions,
)
from gasbill.reports.history.past_months import (
    HistoryMonth,
    priced_month,
    require_a_bill,
    run_of_months,
)


class ForecastRequest(NamedTuple):
    """Which months to forecast, from which file of imports, and on which assumptions."""

    first: Month | None
    last: Month | None
    imports: str | None
    assumptions: Sequence[str]


class ForecastMonth(NamedTuple):
    """A month's figures, how many of its three import months are known, and its range."""

    priced: HistoryMonth
    months_known: int | None = None
    low: Decimal | None = None
    high: Decimal | None = None


class Forecast(NamedTuple):
    tariff: Tariff
    feedstocks: list[Feedstock]
    months: list[ForecastMonth]
    caveats: Caveats
    remarks: list[Remark]


def forecast_months(calculator: Calculator, request: Request, asked: ForecastRequest) -> Forecast:
    """Work out each month. By default that is the last one fully known, and the six after it."""
    catalog = calculator.catalog
    imports = read_imports(own_path(asked.imports)) if asked.imports else {}
    utility = catalog.utility(request.utility)
    tariff = catalog.tariff(utility, asked.first or catalog.latest_month(utility))
    feedstocks = _feedstocks(catalog, tariff, imports, asked.assumptions)
    known_through = min(feedstocks[name].known_through for name in tariff.imported_feedstocks)
    request = with_standard_usage(request, tariff)
    months = [
        _month(calculator, request, month, feedstocks) for month in _run(asked, known_through)
    ]
    entries = [each.priced for each in months]
    if not any(entry.adjustment for entry in entries):
        gap = next(entry.gap for entry in entries if entry.gap)
        stale = [
            each for each in _remarks([*feedstocks.values()], months, asked) if each.is_warning
        ]
        raise GasbillError(gap.problem, str(stale[0])) if stale else gap
    require_a_bill(entries)
    shown = next(entry.adjustment.tariff for entry in reversed(entries) if entry.adjustment)
    used = [feedstocks[name] for name in shown.imported_feedstocks]
    caveats = merge(
        [caveat(ESTIMATED_PRICE, "This is a forecast, and no month of it is for billing.")],
        *((each for each in entry.caveats if each.kind != ESTIMATED_PRICE) for entry in entries),
    )
    return Forecast(shown, used, months, caveats, list(_remarks(used, months, asked)))


def _run(asked: ForecastRequest, known_through: Month) -> list[Month]:
    """Return the months to forecast. With no last one, they go as far as errors were measured."""
    first = asked.first or min(known_through, asked.last or known_through)
    last = known_through.shift(MEASURED_MONTHS)
    if first > last:
        last = first.shift(MEASURED_MONTHS)
    return run_of_months(first, asked.last or last)


def _feedstocks(
    catalog: Catalog, tariff: Tariff, imports: Imports, assumptions: Sequence[str]
) -> dict[str, Feedstock]:
    """Return the feedstocks of a tariff, and of its other revisions."""
    if not tariff.imported_feedstocks:
        raise GasbillError(
            _(
                "The {utility} tariff has no formula on import prices to forecast by.",
                utility=tariff.name,
            ),
            _("A forecast needs weights of lng, lpg, propane or butane under adjustment."),
        )
    revisions = [tariff, *catalog.revisions(tariff.id)]
    names = list(dict.fromkeys(name for each in revisions for name in each.imported_feedstocks))
    assumed = parse_assumptions(assumptions, names)
    return {name: Feedstock(name, catalog, imports, assumed.get(name)) for name in names}


def _month(
    calculator: Calculator, request: Request, month: Month, feedstocks: dict[str, Feedstock]
) -> ForecastMonth:
    """Price a month on the outlook's prices. A month that cannot be priced says why."""
    try:
        tariff = calculator.catalog.tariff(calculator.catalog.utility(request.utility), month)
    except GasbillError as error:
        return ForecastMonth(HistoryMonth(month, gap=error))
    outlooks = {
        name: each
        for name in tariff.imported_feedstocks
        if (each := feedstocks[name].outlook(month))
    }
    prices = tuple((name, each.price) for name, each in outlooks.items() if not each.is_recorded)
    priced = priced_month(calculator, request, month, prices)
    if not (priced.adjustment and outlooks):
        return ForecastMonth(priced)
    known = max(0, 3 - max(each.months_ahead for each in outlooks.values()))
    return ForecastMonth(priced, known, *_range(priced.adjustment, outlooks))


@exact
def _range(
    adjustment: Adjustment, outlooks: dict[str, PriceOutlook]
) -> tuple[Decimal, Decimal] | tuple[None, None]:
    """Return the adjustments at the average price less and plus its error, under any cap."""
    working, error = adjustment.working, ZERO
    assert working
    for name, outlook in outlooks.items():
        if outlook.error is None:
            return None, None
        error += outlook.error * working.formula.weights[name]
    rounding, tariff = adjustment.tariff.rounding.average_price, adjustment.tariff
    low, high = (
        work_formula(
            tariff,
            working.formula,
            Average(rounding.apply(price), {}),
            working.cap,
            adjustment.tax_rate,
        ).amount
        for price in (working.average.price - error, working.average.price + error)
    )
    return low, high


def _remarks(
    feedstocks: Sequence[Feedstock], months: Sequence[ForecastMonth], asked: ForecastRequest
) -> Iterator[Remark]:
    for each in feedstocks:
        name = feedstock_name(each.name)
        if each.is_from_imports and each.recorded and max(each.recorded) > each.known_through:
            yield warning(
                Kind.OTHER_MONTH,
                "{path} ends in {last}, and prices for later months are already recorded.",
                "Download the file again, or leave out {@imports}.",
                path=asked.imports,
                last=each.known_through.shift(-3),
            )
        if asked.imports and not each.is_from_imports:
            yield note(
                Kind.UNUSED_INPUT,
                "The file has no {feedstock}, so its last recorded average is used.",
                feedstock=name,
            )
        if each.assumed and months[-1].priced.month <= each.known_through:
            yield note(
                Kind.UNUSED_INPUT,
                "{feedstock} is reported for all these months, so {@assume} changes nothing.",
                feedstock=name,
            )
    for adjustment in filter(None, (month.priced.adjustment for month in months)):
        # A forecast price is not a typed one, so only a remark about a file is passed on.
        yield from (each for each in adjustment.notes if each.place.file or not each.is_warning)
