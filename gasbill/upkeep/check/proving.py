"""Recomputing a printed figure, and looking for the rule that would reproduce one that misses."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple, cast

from gasbill.calculator import Calculator
from gasbill.engine.adjustment import Adjustment, change_between
from gasbill.engine.formula import ESTIMATE_ERROR
from gasbill.engine.results import bill_figures, possible_error
from gasbill.errors import GasbillError
from gasbill.i18n import _, sentences
from gasbill.loading.catalog import Catalog
from gasbill.loading.folder import Revision
from gasbill.loading.printed import BILL_FIGURES
from gasbill.model.caveat import Caveats
from gasbill.model.national import PUBLISHED
from gasbill.model.numbers import ONE, ZERO, exact
from gasbill.model.request import Meter
from gasbill.model.rounding import MODES, Rounding
from gasbill.model.tariff import Formula, ListedAdjustments, PrintedFigure, Tariff
from gasbill.text.figures import digits
from gasbill.text.spelling import unknown_choice

_MAX_HINTS = 3
_SWAPS = {"lpg": "propane", "propane": "lpg"}
_SEN = Decimal("0.01")


class Recomputed(NamedTuple):
    """What gasbill makes of a printed figure."""

    value: Decimal | int | date | None
    # How far off estimated prices may put it.
    leeway: Decimal
    caveats: Caveats


class Variant(NamedTuple):
    """A tariff or a figure with one thing changed, and the hint to give if it then holds."""

    hint: str
    tariff: Tariff
    figure: PrintedFigure


@exact
def recompute(calculator: Calculator, figure: PrintedFigure) -> Recomputed:
    """Work out a printed figure afresh from its inputs."""
    request, key = figure.request, figure.key
    if key in BILL_FIGURES.split():
        if request.meter == Meter():
            return Recomputed(None, ZERO, ())
        bill = calculator.bill(request)
        error = bill.contract.adjustment.estimate_error or ZERO
        if key in ("basic_charge", "fee", "due_date", "early_until"):  # no price moves these
            error = ZERO
        elif key != "unit_rate":
            error = Decimal(possible_error(bill))
        return Recomputed(bill_figures(bill)[key], error, bill.caveats)
    current, previous, change, caveats = calculator.adjustment_change(request)
    leeway = current.estimate_error or ZERO
    if figure.band:
        return Recomputed(_unit_rate(calculator, current, figure), leeway, caveats)
    working = current.working
    if key == "change_from_previous_month":
        leeway += (previous and previous.estimate_error) or ZERO
        # Across a new formula, a released file has the plain gap between the two adjustments.
        if figure.value == change_between(previous, current):
            change = change_between(previous, current)
    elif key in ("average_price", "price_change"):
        leeway = ESTIMATE_ERROR if leeway else ZERO
    values = {
        "average_price": working.average.price if working else None,
        "price_change": working.price_change if working else None,
        "adjustment": current.amount,
        "subsidy": current.subsidy,
        "net_adjustment": current.net,
        "change_from_previous_month": change,
    }
    return Recomputed(values[key], ZERO if key == "subsidy" else leeway, caveats)


def _unit_rate(calculator: Calculator, adjustment: Adjustment, figure: PrintedFigure) -> Decimal:
    plan = calculator.plan(adjustment.tariff, figure.request.terms.plan, adjustment.month)
    seasons = calculator.rates(
        figure.request.updated(plan=plan.id), all_seasons=bool(figure.season)
    ).seasons
    tables = {str(entry.table.season): entry.rates for entry in seasons}
    wanted = str(figure.season) if figure.season else next(iter(tables))
    if wanted not in tables:
        raise unknown_choice(wanted, tables)
    rates = {rate.band.name or str(n): rate.unit_rate for n, rate in enumerate(tables[wanted], 1)}
    if figure.band not in rates:
        raise unknown_choice(figure.band or "", rates)
    return rates[figure.band]


def find_rules(calculator: Calculator, revision: Revision, figure: PrintedFigure) -> list[str]:
    """Return a hint for each change of one rule that would reproduce a figure that misses.

    Only the changes that also fit the most other figures are given.
    """
    own, fits = calculator.catalog.own, []
    for hint, tariff, asked in _variants(calculator, revision.tariff, figure):
        revisions = [
            each._replace(tariff=tariff) if each is revision else each for each in own.revisions
        ]
        other = Calculator(Catalog(own._replace(revisions=revisions)))
        if _holds(other, asked):
            others = [asked if each is figure else each for each in tariff.printed[:100]]
            fits.append((sum(_holds(other, each) for each in others), hint))
    best = max((count for count, _hint in fits), default=0)
    return [hint for count, hint in fits if count == best][:_MAX_HINTS]


def holds_with_own_estimates(calculator: Calculator, figure: PrintedFigure) -> bool:
    """Return whether a figure comes out if the user's estimates win over published prices."""
    own = calculator.catalog.own
    national = {
        key: entry._replace(figure=entry.figure._replace(evidence=PUBLISHED))
        for key, entry in own.national.items()
    }
    return _holds(Calculator(Catalog(own._replace(national=national))), figure)


def _holds(calculator: Calculator, figure: PrintedFigure) -> bool:
    try:
        return recompute(calculator, figure).value == figure.value
    except GasbillError:
        return False


@exact
def _variants(calculator: Calculator, tariff: Tariff, figure: PrintedFigure) -> list[Variant]:
    """Return the likely slips: a net adjustment, LPG for propane, or another rounding."""
    variants = [*_net_variants(calculator, tariff, figure)]
    rule = tariff.adjustment
    for name, other in _SWAPS.items():
        if isinstance(rule, Formula) and name in rule.weights and other not in rule.weights:
            weights = {
                other if key == name else key: weight for key, weight in rule.weights.items()
            }
            hint = _(
                "It comes out with {other} in place of {name} in weights.", other=other, name=name
            )
            variants.append(
                Variant(hint, tariff._replace(adjustment=rule._replace(weights=weights)), figure)
            )
    for step, rounding in _other_roundings(tariff):
        written = f"{{to: {digits(rounding.to)}, mode: {rounding.mode}}}" if rounding else "none"
        hint = _("It comes out with {rule} under rounding.", rule=f"'{step}: {written}'")
        roundings = tariff.rounding._replace(**cast(dict[str, Rounding], {step: rounding}))
        variants.append(Variant(hint, tariff._replace(rounding=roundings), figure))
    return variants


def _other_roundings(tariff: Tariff) -> Iterator[tuple[str, Rounding | None]]:
    """Yield each step with each rule that it does not have. None leaves it unrounded."""
    if tariff.rounding.subtotal and not tariff.tax_included:
        yield "subtotal", None
    for step, stated in tariff.rounding._asdict().items():
        to = stated.to if stated else _SEN if step == "unit_rate" else ONE
        # Only an amount that may be negative tells floor from toward-zero.
        modes = MODES if step in ("adjustment", "price_change") else MODES[:-1]
        yield from ((step, Rounding(to, mode)) for mode in modes if Rounding(to, mode) != stated)


def _net_variants(
    calculator: Calculator, tariff: Tariff, figure: PrintedFigure
) -> Iterator[Variant]:
    """Yield the variants in which a printed adjustment is already net of the subsidy."""
    rule, request = tariff.adjustment, figure.request
    if not calculator.adjustment(request).subsidy:
        return
    net = _("It comes out if the adjustment is already net of the subsidy.")
    if figure.key == "adjustment":
        yield Variant(
            sentences(net, _("Write the figure as net_adjustment.")),
            tariff,
            figure._replace(key="net_adjustment"),
        )
    if request.supplied.adjustment is not None:
        asked = figure._replace(request=request.updated(subsidy=ZERO))
        yield Variant(sentences(net, _("Add 'subsidy: 0' under given.")), tariff, asked)
    elif isinstance(rule, ListedAdjustments):
        moved = rule._replace(by_month={}, net_by_month=rule.listed)
        yield Variant(
            sentences(net, _("List it under net_by_month.")),
            tariff._replace(adjustment=moved),
            figure,
        )
