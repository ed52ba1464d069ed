"""What a revision changed in the plans that a notice shows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.rate_change import tax_change_in_amounts
from gasbill.engine.rates import band_caveats
from gasbill.i18n import N_, _, listing, sentences
from gasbill.model.caveat import Caveats
from gasbill.model.names import with_id
from gasbill.model.national import feedstock_name
from gasbill.model.numbers import ZERO, exact
from gasbill.model.offers import offered
from gasbill.model.remark import merge
from gasbill.model.tariff import Band, Formula, Plan, Tariff
from gasbill.reports.offer_terms import Offer, offer_amount
from gasbill.reports.plan_tables import PlanTables
from gasbill.reports.rate_grid import revised_rows
from gasbill.reports.shared_wording import span, tax_word
from gasbill.text.figures import digits, grouped

_CHARGES = {
    "basic_charge": N_("Basic charge: {amount} yen a month, {basis}"),
    "flow_charge": N_("Flow charge: {amount} yen/m3 a month, {basis}"),
    "peak_month_charge": N_("Peak-month charge: {amount} yen/m3 a month, {basis}"),
    "base_unit_rate": N_("Base unit rate: {amount} yen/m3, {basis}"),
}
_FIXED_RATE = N_("Unit rate: {amount} yen/m3, {basis}")


def _row_pairs(plan: Plan, old: Tariff | None) -> list[tuple[Band, Band]]:
    return [pair for table in plan.tables for pair in revised_rows(plan, table, old)]


@exact
def charge_changes(plan: Plan, old: Tariff | None, name: str) -> set[Decimal]:
    """Return each amount by which one kind of a plan's charges differs from the old tariff's."""
    pairs = [(getattr(new, name), getattr(was, name)) for new, was in _row_pairs(plan, old)]
    if name == "base_unit_rate":  # finished rates have none to compare
        pairs = [pair for pair in pairs if None not in pair]
    changes = {(new or ZERO) - (was or ZERO) for new, was in pairs}
    return changes if any(changes) else set()


def _has_new_shape(plan: Plan, old: Tariff | None) -> bool:
    """Return whether a plan's seasons or limits of usage differ from the old tariff's."""
    old_plan = old and with_id(plan.id, old.plans)
    if old_plan is None:
        return False
    new, was = (
        {
            (table.season, table.incremental and len(table.bands) > 1, band.up_to)
            for table in each.tables
            for band in table.bands
        }
        for each in (plan, old_plan)
    )
    return new != was


def revises(new: Tariff, old: Tariff, plans: Sequence[Plan]) -> bool:
    """Return whether a tariff changes any charge or limit of some plans."""
    revised = filter(None, (with_id(plan.id, new.plans) for plan in plans))
    return any(
        _has_new_shape(plan, old) or any(charge_changes(plan, old, name) for name in _CHARGES)
        for plan in revised
    )


def is_only_restated(current: Adjustment, previous: Adjustment, plans: Sequence[Plan]) -> bool:
    """Return whether some plans' charges are last month's, with no change but that of the tax."""
    restated = tax_change_in_amounts(current, previous).restated
    return not any(_has_new_shape(plan, previous.tariff) for plan in plans) and all(
        (getattr(new, name) or ZERO) == restated(getattr(was, name) or ZERO)
        for plan in plans
        for new, was in _row_pairs(plan, previous.tariff)
        for name in _CHARGES
    )


def revision_lines(
    current: Adjustment, previous: Adjustment, plans: Sequence[Plan], offers: Sequence[Offer]
) -> list[str]:
    """Word each change from last month's tariff, naming the plans unless it is on them all."""
    if previous.tariff.first == current.tariff.first:
        return []
    plans_by_line: dict[str, list[Plan]] = defaultdict(list)
    for name, template in _CHARGES.items():
        if name == "base_unit_rate" and current.tariff.adjustment == "none":
            template = _FIXED_RATE
        for plan in plans:
            if changes := charge_changes(plan, previous.tariff, name):
                amount = span(changes, with_sign=True)
                plans_by_line[_(template, amount=amount, basis=tax_word(current))].append(plan)
    for plan in plans:
        if _has_new_shape(plan, previous.tariff):
            plans_by_line[_("The ranges of usage or the seasons are as in the new table")].append(
                plan
            )
    lines = [
        line
        if len(on) == len(plans)
        else sentences(line, _("[{plans}]", plans=listing(plan.name for plan in on)))
        for line, on in plans_by_line.items()
    ]
    old_terms, new_terms = _terms(previous, plans, offers), _terms(current, plans, offers)
    return lines + [
        _("{name}: from {old} to {new}", name=name, old=old_terms[name], new=terms)
        for name, terms in new_terms.items()
        if old_terms.get(name, terms) != terms
    ]


def _terms(
    adjustment: Adjustment, plans: Sequence[Plan], offers: Sequence[Offer]
) -> dict[str, str]:
    """Word a tariff's formula and the sizes of some offers, each under its name."""
    names = {offer.id: str(offer.name) for offer in offers}
    terms = {
        names[offer.id]: offer_amount(adjustment, offer)
        for of_a_kind in adjustment.tariff.offers.values()
        for offer in of_a_kind
        if offer.id in names and any(offered([offer], plan.id) for plan in plans)
    }
    return dict(_formula_terms(adjustment)) | terms


def _formula_terms(adjustment: Adjustment) -> Iterator[tuple[str, str]]:
    formula, working = adjustment.tariff.adjustment, adjustment.working
    if not isinstance(formula, Formula):
        return
    yield _("Base price"), _("{yen} yen/t", yen=grouped(formula.base_price))
    weighted = (
        f"{feedstock_name(name)} × {digits(each)}" for name, each in formula.weights.items()
    )
    yield (
        _("Average price"),
        formula.expression.text if formula.expression else " + ".join(weighted),
    )
    if formula.gas_yield:
        yield _("Yield (m3/kg)"), digits(formula.gas_yield)
    else:
        yield (
            _("Adjustment for each 100 yen, before tax"),
            _("{yen} yen/m3", yen=digits(formula.rate_per_100_yen)),
        )
    if working:
        yield (
            _("Price cap"),
            _("{yen} yen/t", yen=grouped(working.cap)) if working.cap else _("no cap"),
        )


def old_charge_caveats(tables: PlanTables, previous: Adjustment | None) -> Caveats:
    """Return the caveats on last month's basic charges, where the notice shows those."""
    if previous is None:
        return ()
    return merge(
        *(
            band_caveats(previous, plan, table, was, ["basic_charge"])
            for plan in tables.plans
            for table in plan.tables
            for new, was in revised_rows(plan, table, tables.old)
            if new.basic_charge != was.basic_charge
        )
    )
