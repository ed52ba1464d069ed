"""Proving tariff files: their faults, their band edges and their printed figures."""

from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from gasbill.engine.bill import total_before_subsidy
from gasbill.errors import GasbillError
from gasbill.i18n import _, sentences
from gasbill.jobs.calculator import Calculator
from gasbill.jobs.inputs import Inputs
from gasbill.loading.catalog import BUNDLED, Catalog, own_files
from gasbill.loading.folder import Revision, read_files
from gasbill.loading.source import Fault
from gasbill.loading.tariff import BILL_FIGURES
from gasbill.model.caveat import ESTIMATED_PRICE, Caveats
from gasbill.model.month import parse_season
from gasbill.model.names import unknown_choice
from gasbill.model.numbers import exact, grouped, signed
from gasbill.model.tariff import PrintedFigure, Tariff

# Rates rounded to 0.01 yen can part two bands by 0.01 per m3. Twice that, and 2 yen, is allowed.
_SLACK_PER_M3 = Decimal("0.02")
_SLACK = 2


class Checked(NamedTuple):
    files: int
    figures: int
    faults: list[Fault]


def check_files(path: str | None, tariffs: str | None) -> Checked:
    """Check `path`, which may draw on the national figures in `tariffs`."""
    target = next(place for place in (path, tariffs, str(BUNDLED)) if place is not None)
    folder = read_files(own_files(target))
    beside = read_files(own_files(tariffs)).national if tariffs not in (None, target) else {}
    sound = [revision for revision in folder.revisions if not revision.source.faults]
    calculator = Calculator(
        Catalog(folder._replace(revisions=sound, national=beside | folder.national))
    )
    for revision in sound:
        _check_band_edges(revision)
        for figure in revision.tariff.printed:
            try:
                _check_figure(calculator, revision.tariff, figure)
            except GasbillError as error:
                revision.source.fault(figure.line, error.problem, error.remedy)
    figures = sum(len(revision.tariff.printed) for revision in sound)
    return Checked(len(folder.sources), figures, sorted(set(folder.faults)))


@exact
def _check_band_edges(revision: Revision) -> None:
    """Tariffs are drawn so that both bands give the same bill at their edge. A typo breaks that."""
    tables = [
        table for plan in revision.tariff.plans for table in plan.tables if not table.incremental
    ]
    for lower, upper in (pair for table in tables for pair in pairwise(table.bands)):
        edge = lower.up_to
        if edge is None or (lower.flow_charge, lower.peak_month_charge) != (
            upper.flow_charge,
            upper.peak_month_charge,
        ):
            continue
        below, above = (band.basic_charge + band.listed_rate * edge for band in (lower, upper))
        if abs(above - below) > _SLACK + _SLACK_PER_M3 * edge:
            problem = _(
                "Bands {lower} and {upper} disagree at {edge} m3: "
                "{below} and {above} yen, a gap of {gap}.",
                lower=lower.name,
                upper=upper.name,
                edge=grouped(edge),
                below=grouped(below, 2),
                above=grouped(above, 2),
                gap=signed(above - below, 2),
            )
            remedy = _("Look for a mistyped digit here and on line {line}.", line=lower.line)
            revision.source.fault(upper.line, problem, remedy, warning=True)


@exact
def _check_figure(calculator: Calculator, tariff: Tariff, figure: PrintedFigure) -> None:
    if not tariff.covers(figure.month):
        raise GasbillError(
            _("This file does not cover {month}.", month=figure.month),
            _("Move the figure to the file for that month."),
        )
    actual, caveats = _recompute(calculator, tariff, figure)
    label = f"{figure.key} {figure.band}" if figure.band else figure.key
    if actual is None:
        raise GasbillError(
            _("{figure} cannot be computed for {month}.", figure=label, month=figure.month),
            _("Add the inputs under given, or remove the figure."),
        )
    if actual != figure.value:
        raise GasbillError(
            _(
                "{figure} for {month}: expected {expected}, actual {actual}, gap {gap}.",
                figure=label,
                month=figure.month,
                expected=grouped(figure.value),
                actual=grouped(actual),
                gap=signed(actual - figure.value),
            ),
            sentences(
                _("Check this figure, and the rates and rules behind it, against the notice."),
                *(caveat.message for caveat in caveats if caveat.kind == ESTIMATED_PRICE),
            ),
        )


def _recompute(
    calculator: Calculator, tariff: Tariff, figure: PrintedFigure
) -> tuple[Decimal | int | None, Caveats]:
    given = dict(figure.given)
    season = given.pop("season", None)
    inputs = Inputs(utility=tariff.id, month=str(figure.month), **given)
    if figure.key in BILL_FIGURES.split():
        if inputs.usage is None:
            return None, ()
        bill = calculator.bill(inputs)
        if figure.key == "total_before_subsidy":
            return total_before_subsidy(bill), bill.caveats
        return getattr(bill, figure.key), bill.caveats
    current, _previous, change, caveats = calculator.adjustment_change(inputs)
    if figure.band:
        plan = calculator.plan(current, inputs.plan)
        seasons = calculator.rates(inputs._replace(plan=plan.id), all_seasons=bool(season)).seasons
        tables = {str(entry.table.season): entry.rates for entry in seasons}
        wanted = str(parse_season(season)) if season else next(iter(tables))
        if wanted not in tables:
            raise unknown_choice(wanted, tables)
        rates = {
            rate.band.name or str(n): rate.unit_rate for n, rate in enumerate(tables[wanted], 1)
        }
        if figure.band not in rates:
            raise unknown_choice(figure.band, rates)
        return rates[figure.band], caveats
    values = {
        "adjustment": current.amount,
        "subsidy": current.subsidy,
        "net_adjustment": current.net,
        "change_from_previous_month": change,
    }
    return values.get(figure.key, getattr(current.working, figure.key, None)), caveats
