"""From the adjustment to the month's rate table."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.adjustment import Adjustment, unconfirmed
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.model.caveat import Caveats, merge
from gasbill.model.numbers import exact, grouped
from gasbill.model.tariff import Band, Plan, Table


class Rate(NamedTuple):
    band: Band
    base_unit_rate: Decimal | None
    unit_rate: Decimal
    previous_unit_rate: Decimal | None


class SeasonRates(NamedTuple):
    plan: Plan
    table: Table
    rates: tuple[Rate, ...]


class RateTable(NamedTuple):
    adjustment: Adjustment
    seasons: tuple[SeasonRates, ...]
    caveats: Caveats


@exact
def unrounded_unit_rate(adjustment: Adjustment, band: Band) -> Decimal:
    return band.listed_rate + adjustment.rate_shift - adjustment.subsidy


@exact
def unit_rate(adjustment: Adjustment, band: Band) -> Decimal:
    rate = unrounded_unit_rate(adjustment, band)
    if rate < 0:
        raise GasbillError(
            _("The unit rate comes out negative: {rate} yen/m3.", rate=grouped(rate, 2)),
            _("Check the adjustment and the subsidy."),
        )
    rounding = adjustment.tariff.rounding.unit_rate
    return rounding.apply(rate) if rounding else rate


def band_caveats(
    adjustment: Adjustment,
    plan: Plan,
    table: Table,
    band: Band,
    subjects: Iterable[str] = ("basic_charge", "unit_rate"),
) -> Caveats:
    tariff = adjustment.tariff
    return merge(
        adjustment.caveats,
        unconfirmed(tariff, adjustment.month),
        *(
            tariff.caveats_about(subject, owner, band.name)
            for subject in subjects
            for owner in (table.owner, plan.id)
        ),
    )


def compute_rates(
    adjustment: Adjustment, previous: Adjustment | None, plans: Iterable[Plan], all_seasons: bool
) -> RateTable:
    seasons = []
    caveats: list[Caveats] = []
    for plan in plans:
        for table in plan.tables if all_seasons else [plan.table_for(adjustment.month)]:
            rates = []
            for band in table.bands:
                before, doubts = _previous_rate(previous, plan, table, band)
                base = None if adjustment.amount is None else band.listed_rate
                rates.append(Rate(band, base, unit_rate(adjustment, band), before))
                caveats += band_caveats(adjustment, plan, table, band), doubts
            seasons.append(SeasonRates(plan, table, tuple(rates)))
    return RateTable(adjustment, tuple(seasons), merge(*caveats))


def _previous_rate(
    previous: Adjustment | None, plan: Plan, table: Table, band: Band
) -> tuple[Decimal | None, Caveats]:
    """Last month's rate in the same row of the same season's table, as notices print it."""
    if previous is None:
        return None, ()
    row = plan.id, table.season, band.up_to
    for old_plan in previous.tariff.plans:
        for old_table in old_plan.tables:
            for old in old_table.bands:
                if (old_plan.id, old_table.season, old.up_to) == row:
                    caveats = band_caveats(previous, old_plan, old_table, old, ["unit_rate"])
                    return unit_rate(previous, old), caveats
    return None, ()
