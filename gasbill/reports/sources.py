"""What a result rests on: the tariff's file, and each national figure with its evidence."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from gasbill import __version__
from gasbill.engine.adjustment import Adjustment
from gasbill.loading.catalog import Catalog
from gasbill.loading.national import FigureKey
from gasbill.model.month import Month, latest_begun
from gasbill.model.national import PUBLISHED, Figure
from gasbill.model.numbers import ZERO
from gasbill.model.tariff import ListedAdjustments, Tariff
from gasbill.output.data import Record
from gasbill.text.figures import digits

# Beside a national figure's own evidence: one from an option, from the tariff, or from nowhere.
GIVEN, IN_TARIFF, ASSUMED = "given", "tariff", "assumed"


class UsedFigure(NamedTuple):
    """A figure that went into a month's rates. One that is not national has no `key`."""

    month: Month
    series: str
    figure: Figure
    key: FigureKey | None = None


def used_figures(adjustment: Adjustment) -> Iterator[UsedFigure]:
    """Yield the prices or what stood in for them, then the subsidy and the tax rate."""
    month, national, supplied = adjustment.month, adjustment.national, adjustment.supplied
    for name, price in (adjustment.working.average.prices if adjustment.working else {}).items():
        key = FigureKey("prices", month, name)
        yield _recorded_or_given(key, name, price, national.prices.get(name))
    if supplied.unit_rate is None:
        yield from _adjustment_as_a_figure(adjustment)
    for name in "average_price", "unit_rate":
        if (value := getattr(supplied, name)) is not None:
            yield UsedFigure(month, name, Figure(value, GIVEN))
    if adjustment.has_recorded_subsidy or supplied.subsidy is not None:
        yield _subsidy(adjustment)
    yield _tax_rate(adjustment)


def _adjustment_as_a_figure(adjustment: Adjustment) -> Iterator[UsedFigure]:
    """Yield an adjustment that the tariff lists or an option gave, and none from a formula."""
    month, rule, given = (
        adjustment.month,
        adjustment.tariff.adjustment,
        adjustment.supplied.adjustment,
    )
    if isinstance(rule, ListedAdjustments) and given in (None, rule.by_month.get(month)):
        series = "adjustment" if month in rule.by_month else "net_adjustment"
        yield UsedFigure(month, series, Figure(rule.listed[month], IN_TARIFF))
    elif given is not None and rule != "none":
        yield UsedFigure(month, "adjustment", Figure(given, GIVEN))


def _subsidy(adjustment: Adjustment) -> UsedFigure:
    """Return the month's subsidy. A month that lists none has 0, if subsidies are known so far."""
    month, national = adjustment.month, adjustment.national
    recorded = national.subsidy
    if recorded is None and month <= national.subsidies_known_through:
        recorded = Figure(ZERO)
    if recorded is None and adjustment.has_recorded_subsidy:
        return UsedFigure(month, "subsidy", Figure(ZERO, ASSUMED))
    return _recorded_or_given(
        FigureKey("subsidies", month), "subsidy", adjustment.subsidy_with_tax, recorded
    )


def _recorded_or_given(
    key: FigureKey, series: str, value: Decimal, recorded: Figure | None
) -> UsedFigure:
    if recorded and recorded.value == value:
        return UsedFigure(key.month, series, recorded, key)
    return UsedFigure(key.month, series, Figure(value, GIVEN))


def _tax_rate(adjustment: Adjustment) -> UsedFigure:
    month, rates = adjustment.month, adjustment.national.tax_rates
    if adjustment.tariff.tax_rate is not None:
        return UsedFigure(month, "tax_rate", Figure(adjustment.tax_rate, IN_TARIFF))
    first = latest_begun(rates, month)
    assert first  # or there would be no adjustment
    return UsedFigure(month, "tax_rate", rates[first], FigureKey("tax_rates", first))


def is_provisional(adjustment: Adjustment) -> bool:
    """Return whether a month's rates rest on any figure that is not recorded as published."""
    firm = PUBLISHED, IN_TARIFF
    return any(each.figure.evidence not in firm for each in used_figures(adjustment))


def sources_record(catalog: Catalog, adjustments: Iterable[Adjustment | None]) -> Record:
    """Return what some adjustments rest on."""
    used = [each for each in adjustments if each]
    tariffs = {each.tariff.first: _tariff_record(catalog, each.tariff) for each in used}
    figures = [_figure_record(catalog, each, one) for each in used for one in used_figures(each)]
    distinct = {tuple(figure.values()): figure for figure in figures}
    return {
        "version": __version__,
        "tariffs": list(tariffs.values()),
        "figures": list(distinct.values()),
    }


def _tariff_record(catalog: Catalog, tariff: Tariff) -> Record:
    own = catalog.own_revision(tariff)
    return {
        "utility": tariff.id,
        "from": str(tariff.first),
        "file": str(own.source.path) if own else f"tariffs/{tariff.id}/{tariff.first}.yaml",
        "bundled": own is None,
        "source": tariff.source and str(tariff.source),
    }


def _figure_record(catalog: Catalog, adjustment: Adjustment, used: UsedFigure) -> Record:
    figure, file = used.figure, None
    entry = catalog.own.national.get(used.key) if used.key else None
    if figure.evidence == IN_TARIFF:
        file = _tariff_record(catalog, adjustment.tariff)["file"]
    elif entry and (entry.figure.value, entry.figure.evidence) == (figure.value, figure.evidence):
        file = str(entry.source.path)
    return {
        "month": str(used.month),
        "series": used.series,
        "value": digits(figure.value),
        "evidence": figure.evidence,
        "source": figure.source and str(figure.source),
        "file": file,
    }
