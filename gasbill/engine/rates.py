"""From the adjustment to the month's rate table."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.adjustment import Adjustment, for_plan, unconfirmed
from gasbill.errors import GasbillError
from gasbill.i18n import N_, _
from gasbill.model.caveat import Caveats, assumed
from gasbill.model.names import with_id
from gasbill.model.numbers import exact
from gasbill.model.phrase import Phrase, phrase
from gasbill.model.remark import merge
from gasbill.model.tariff import Band, Plan, Table
from gasbill.text.figures import grouped


class Rate(NamedTuple):
    """One row of a rate table, with this month's unit rate and last month's."""

    band: Band
    base_unit_rate: Decimal | None
    unit_rate: Decimal
    previous_unit_rate: Decimal | None


class SeasonRates(NamedTuple):
    """The rows of one plan's table for one season."""

    # The plan's own, which differs where the plan has its own price cap.
    adjustment: Adjustment
    plan: Plan
    table: Table
    rates: tuple[Rate, ...]


class RateTable(NamedTuple):
    """A month's rates, as a utility publishes them."""

    adjustment: Adjustment
    previous: Adjustment | None
    seasons: tuple[SeasonRates, ...]
    caveats: Caveats

    @property
    def plans(self) -> dict[str, Plan]:
        """The plans that it has a table of, by id."""
        return {season.plan.id: season.plan for season in self.seasons}


def listed_rate(adjustment: Adjustment, band: Band, *, base: bool = False) -> Decimal:
    """Return the rate that the adjustment is added to.

    A rate from a meter slip replaces the tariff's. With `base` it does so only where the tariff
    lists none.
    """
    given, month = adjustment.supplied.unit_rate, adjustment.month
    listed = band.finished_rates.get(month, band.base_unit_rate)
    rate = listed if given is None or (base and listed is not None) else given
    if rate is None:
        raise GasbillError(
            _(
                "The unit rate on line {line} of the tariff has no figure for {month}.",
                line=band.line,
                month=month,
            ),
            _("For a bill, give {@unit_rate} from the meter slip."),
            field="month",
        )
    return rate


def _unrounded_rate(adjustment: Adjustment, band: Band) -> Decimal:
    net_shift = adjustment.rate_shift - adjustment.subsidy if band.adjusted else 0
    return listed_rate(adjustment, band) + net_shift


@exact
def unit_rate(adjustment: Adjustment, band: Band) -> Decimal:
    """Return a band's finished unit rate: its listed rate plus the adjustment, less the subsidy."""
    rate = _unrounded_rate(adjustment, band)
    if rate < 0:
        raise GasbillError(
            _("The unit rate comes out negative: {rate} yen/m3.", rate=grouped(rate, 2)),
            _("Check the adjustment and the subsidy."),
        )
    rounding = adjustment.tariff.rounding.unit_rate
    return rounding.apply(rate) if rounding and adjustment.supplied.unit_rate is None else rate


@exact
def price_with_tax(adjustment: Adjustment, price: Decimal) -> Decimal:
    """Return a price that is before tax with the tax on it, unrounded. It is only for show."""
    return price * (1 + adjustment.tax_rate)


@exact
def rate_working(adjustment: Adjustment, band: Band, rate: Decimal) -> Phrase:
    """Word how a band's finished unit rate came about."""
    listed, shift = listed_rate(adjustment, band), adjustment.rate_shift
    if not band.adjusted:
        return phrase("{rate:money}, which is not adjusted", rate=rate)
    if adjustment.amount is None and rate == listed:
        given = adjustment.supplied.unit_rate is not None
        return phrase(
            N_("{rate:money}, as given") if given else N_("{rate:money}, as published"), rate=rate
        )
    less_subsidy = " - {subsidy:money}" if adjustment.subsidy else ""
    addition = phrase(
        "{listed:money} {sign} {shift:money}" + less_subsidy + " = {sum:money}",
        listed=listed,
        sign="-" if shift < 0 else "+",
        shift=abs(shift),
        subsidy=adjustment.subsidy,
        sum=_unrounded_rate(adjustment, band),
    )
    rounding = adjustment.tariff.rounding.unit_rate
    if rounding is None:
        return addition
    return phrase(
        "{sum} {rounded}", sum=addition, rounded=rounding.gave(phrase("{rate:money}", rate=rate))
    )


def band_caveats(
    adjustment: Adjustment,
    plan: Plan,
    table: Table,
    band: Band,
    subjects: Iterable[str] = ("basic_charge", "unit_rate"),
) -> Caveats:
    """Return every caveat on a band's figures: the month's, and those that its tariff declares."""
    tariff = adjustment.tariff
    if adjustment.supplied.unit_rate is not None:
        subjects = [subject for subject in subjects if subject != "unit_rate"]
    return merge(
        adjustment.caveats,
        unconfirmed(tariff, adjustment.month),
        _without_the_subsidy() if adjustment.subsidy and not band.adjusted else (),
        *(
            tariff.caveats_about(subject, owner, band.name)
            for subject in subjects
            for owner in (table.owner, plan.id)
        ),
    )


def _without_the_subsidy() -> Caveats:
    return assumed("A step that is not adjusted is assumed to get no subsidy either.")


def compute_rates(
    adjustment: Adjustment, previous: Adjustment | None, plans: Iterable[Plan], all_seasons: bool
) -> RateTable:
    """Build the rate table of some plans, for the month's season or for all seasons."""
    seasons = []
    caveats: list[Caveats] = []
    for plan in plans:
        own = for_plan(adjustment, plan)
        for table in plan.tables if all_seasons else [plan.table_for(adjustment.month)]:
            rates = []
            for band in table.bands:
                before, previous_caveats = _previous_rate(previous, plan, table, band)
                rates.append(Rate(band, band.base_unit_rate, unit_rate(own, band), before))
                caveats += band_caveats(adjustment, plan, table, band), previous_caveats
            seasons.append(SeasonRates(own, plan, table, tuple(rates)))
    return RateTable(adjustment, previous, tuple(seasons), merge(*caveats))


def _previous_rate(
    previous: Adjustment | None, plan: Plan, table: Table, band: Band
) -> tuple[Decimal | None, Caveats]:
    """Return last month's rate in the same row of the same season's table, and its caveats."""
    old_plan = previous and with_id(plan.id, previous.tariff.plans)
    if previous is None or old_plan is None:
        return None, ()
    for old_table in old_plan.tables:
        for old in old_table.bands:
            is_listed = old.has_rate_for(previous.month)
            if is_listed and (old_table.season, old.up_to) == (table.season, band.up_to):
                caveats = band_caveats(previous, old_plan, old_table, old, ["unit_rate"])
                return unit_rate(for_plan(previous, old_plan), old), caveats
    return None, ()
