"""Rate tables as one grid, for a terminal or for paper."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.rate_change import rows_for_the_same_usage
from gasbill.engine.rates import Rate, SeasonRates, price_with_tax
from gasbill.i18n import _
from gasbill.model.month import ALL_YEAR, Month
from gasbill.model.names import with_id
from gasbill.model.tariff import Band, Plan, Table, Tariff
from gasbill.output.elements import UNKNOWN, Grid
from gasbill.reports.shared_wording import figure, month_title, season_title, span, usage_range


def rate_grid(
    adjustment: Adjustment,
    seasons: Sequence[SeasonRates],
    old: Tariff | None = None,
    *,
    with_units: bool = False,
) -> Grid:
    """Lay out rate tables without the columns that none uses. `old` is the tariff they revise."""
    titles = _titles(adjustment, any(season.table.incremental for season in seasons))
    header = [f"{title}\n{unit}" if with_units and unit else title for title, unit in titles]
    rows = [row for season in seasons for row in _rows(season, old)]
    return Grid(header, rows, range(2, len(header))).without_empty_columns()


def _titles(adjustment: Adjustment, has_blocks: bool) -> list[tuple[str, str]]:
    """Return each column's title and unit."""
    a_month, per_m3, per_m3_a_month = _("(yen a month)"), _("(yen/m3)"), _("(yen/m3 a month)")
    month = adjustment.month
    return [
        (_("Season"), ""),
        (_("Band"), ""),
        (_("Block (m3)") if has_blocks else _("Usage (m3)"), ""),
        (_("Basic\ncharge"), a_month),
        (_("With\ntax"), a_month),
        (_("Old basic\ncharge"), a_month),
        (_("Flow\ncharge"), per_m3_a_month),
        (_("Peak-month\ncharge"), per_m3_a_month),
        (_("Unit rate\n{month}", month=month_title(month)), per_m3),
        (_("With\ntax"), per_m3),
        (_("Unit rate\n{month}", month=month_title(month.shift(-1))), per_m3),
        (_("Base\nunit rate"), per_m3),
    ]


def _rows(season: SeasonRates, old: Tariff | None) -> Iterator[list[str]]:
    adjustment, plan, table, rates = season
    lower = None
    for at, rate in enumerate(rates):
        band = rate.band
        before = [was for now, was in revised_rows(plan, table, old) if now is band]
        basic = [
            figure(band.basic_charge, 2),
            _with_tax(adjustment, band.basic_charge),
            _old_figures(band, before, "basic_charge"),
        ]
        yield [
            season_title(table.season) if at == 0 and table.season != ALL_YEAR else "",
            band.name or "",
            usage_range(lower, band.up_to) if len(rates) > 1 or band.up_to else "",
            *(basic if at == 0 or not table.incremental else [""] * len(basic)),
            _demand_charge(adjustment, band, before, "flow_charge"),
            _demand_charge(adjustment, band, before, "peak_month_charge"),
            *_unit_rates(adjustment, rate, before),
        ]
        lower = band.up_to


def is_repeated(plan: Plan, table: Table, others: Mapping[str, Plan]) -> bool:
    """Return whether a plan's table belongs to one of some other plans, at the same rates."""
    owner = others.get(table.owner)
    return owner is not None and owner.id != plan.id and owner.price_caps == plan.price_caps


def revised_rows(plan: Plan, table: Table, old: Tariff | None) -> list[tuple[Band, Band]]:
    """Pair a table's rows with those that the old tariff had for the same months and usage."""
    old_plan = old and with_id(plan.id, old.plans)
    if old_plan is None:
        return []
    old_tables = {id(each): each for each in map(old_plan.table_for, _months_of(table))}
    return [pair for each in old_tables.values() for pair in rows_for_the_same_usage(table, each)]


def _months_of(table: Table) -> list[Month]:
    return [Month(1, number) for number in table.season.months]


def _unit_rates(adjustment: Adjustment, rate: Rate, before: list[Band]) -> list[str]:
    """Return the cells for this month's rate, that with tax, last month's and the base rate."""
    cells = [figure(rate.unit_rate, 2), _with_tax(adjustment, rate.unit_rate)]
    previous = figure(rate.previous_unit_rate, 2)
    if adjustment.tariff.adjustment == "none" and not adjustment.subsidy:
        return [*cells, previous, ""]  # the base rate is the unit rate
    old_base = _old_figures(rate.band, before, "base_unit_rate")
    return [*cells, previous, _lines(figure(rate.base_unit_rate, 2), _was(old_base))]


def _demand_charge(adjustment: Adjustment, band: Band, before: list[Band], name: str) -> str:
    charge, old = getattr(band, name), _was(_old_figures(band, before, name))
    if charge is None:
        return _lines(UNKNOWN, old)
    taxed = _with_tax(adjustment, charge)
    return _lines(figure(charge, 2), taxed and _("({amount} with tax)", amount=taxed), old)


def _with_tax(adjustment: Adjustment, amount: Decimal) -> str:
    return "" if adjustment.tariff.tax_included else figure(price_with_tax(adjustment, amount), 2)


def _old_figures(band: Band, before: list[Band], name: str) -> str:
    """Word what one of a row's figures was before a revision, if it was another."""
    old = {getattr(each, name) for each in before} - {None}
    return span(old) if old - {getattr(band, name)} else ""


def _was(old: str) -> str:
    return old and _("(was {amount})", amount=old)


def _lines(*lines: str) -> str:
    return "\n".join(filter(None, lines))
