"""What a revision changed in the plans that a notice shows."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.formula import cap_in
from gasbill.i18n import N_, _, listing, sentences
from gasbill.model.names import with_id
from gasbill.model.national import feedstock_name
from gasbill.model.numbers import ZERO, exact
from gasbill.model.tariff import Band, Formula, Plan, Tariff
from gasbill.reports.notice.method import payment_terms
from gasbill.reports.notice.notice_figures import Letter
from gasbill.reports.offer_terms import offer_amount
from gasbill.reports.rate_grid import revised_rows
from gasbill.reports.shared_wording import season_title, span, tax_word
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


def _shape(plan: Plan) -> set[tuple[object, ...]]:
    """Return a plan's seasons and limits of usage, and where it prices by blocks."""
    return {
        (table.season, table.incremental and len(table.bands) > 1, band.up_to)
        for table in plan.tables
        for band in table.bands
    }


def revision_lines(letter: Letter, new: Adjustment | None, old: Adjustment | None) -> list[str]:
    """Word each change between two months' tariffs, naming the plans unless it is on them all."""
    if new is None or old is None or new.tariff.first == old.tariff.first:
        return []
    if new.tariff.tax_included != old.tariff.tax_included:
        return [
            _("The rates are now stated {basis}, and are as in the new table", basis=tax_word(new))
        ]
    plans_by_line: dict[str, list[Plan]] = defaultdict(list)
    for shown in letter.tables.plans:
        plan, old_plan = (with_id(shown.id, each.tariff.plans) for each in (new, old))
        if plan and old_plan:
            lines = [
                *_charge_lines(new, plan, old.tariff, old_plan),
                *_differences(_plan_terms(new, plan), _plan_terms(old, old_plan)),
                *_offer_lines(letter, new, old, plan),
            ]
            for line in lines:
                plans_by_line[line].append(plan)
    by_plan = [
        line
        if len(on) == len(letter.tables.plans)
        else sentences(line, _("[{plans}]", plans=listing(plan.name for plan in on)))
        for line, on in plans_by_line.items()
    ]
    return [*by_plan, *_tariff_lines(letter, new.tariff, old.tariff)]


def _charge_lines(new: Adjustment, plan: Plan, old: Tariff, old_plan: Plan) -> Iterator[str]:
    for name, template in _CHARGES.items():
        if changes := charge_changes(plan, old, name):
            is_fixed = (
                name == "base_unit_rate" and new.tariff.adjustment == old.adjustment == "none"
            )
            amount = span(changes, with_sign=True)
            yield _(_FIXED_RATE if is_fixed else template, amount=amount, basis=tax_word(new))
    if _shape(plan) != _shape(old_plan):
        yield _("The ranges of usage or the seasons are as in the new table")


def _differences(new: Mapping[str, str], old: Mapping[str, str]) -> Iterator[str]:
    for name, terms in new.items():
        if old.get(name, terms) != terms:
            yield _("{name}: from {old} to {new}", name=name, old=old[name], new=terms)


def _offer_lines(letter: Letter, new: Adjustment, old: Adjustment, plan: Plan) -> Iterator[str]:
    """Word the changes in a plan's discounts and fees. The lead tells of those with dates."""
    now, before = (
        {str(offer.name): offer for offer in letter.offers_in(each, [plan])}
        for each in (new, old._replace(month=new.month))
    )
    sizes = {name: offer_amount(new, offer) for name, offer in now.items()}
    yield from _differences(sizes, {name: offer_amount(old, each) for name, each in before.items()})
    for name, offer in now.items():
        when = offer.availability
        if name not in before and not (when.first or when.last):
            yield _("{name} ({size}) is introduced", name=name, size=sizes[name])
        elif name in before and when.season != before[name].availability.season:
            seasons = season_title(before[name].availability.season), season_title(when.season)
            yield _("{name}: from {old} to {new}", name=name, old=seasons[0], new=seasons[1])
    yield from (_("{name} is withdrawn", name=name) for name in before if name not in now)


def _plan_terms(adjustment: Adjustment, plan: Plan) -> dict[str, str]:
    """Word how a plan's rates are adjusted, with each term under its name."""
    formula = adjustment.tariff.adjustment
    terms = {
        _("Adjustment for the cost of fuel"): _("not made")
        if formula == "none"
        else _("made each month")
    }
    if not isinstance(formula, Formula):
        return terms
    weighted = (
        f"{feedstock_name(name)} × {digits(each)}" for name, each in formula.weights.items()
    )
    cap = cap_in(
        formula.price_caps if plan.price_caps is None else plan.price_caps, adjustment.month
    )
    terms |= {
        _("Base price"): _("{yen} yen/t", yen=grouped(formula.base_price)),
        _("Average price"): formula.expression.text if formula.expression else " + ".join(weighted),
        _("Price cap"): _("{yen} yen/t", yen=grouped(cap)) if cap else _("no cap"),
        _("Least difference that is passed on"): _(
            "{yen} yen/t", yen=grouped(formula.threshold or 0)
        ),
    }
    if formula.gas_yield:
        return terms | {_("Yield (m3/kg)"): digits(formula.gas_yield)}
    rate = _("{yen} yen/m3", yen=digits(formula.rate_per_100_yen))
    return terms | {_("Adjustment for each 100 yen, before tax"): rate}


def _tariff_lines(letter: Letter, new: Tariff, old: Tariff) -> Iterator[str]:
    """Word the changes to the whole tariff. A rule that was left unstated is not compared."""
    if (
        new.payment
        and old.payment
        and [*payment_terms(new.payment)] != [*payment_terms(old.payment)]
    ):
        yield _(
            "The terms of payment change. They were: {terms}",
            terms=sentences(*payment_terms(old.payment)),
        )
    if "proration" not in new.assumed | old.assumed and new.proration != old.proration:
        yield _("The rules for charging a short or long period by days change")
    if letter.has_all_offers and new.subsidised:
        gone = [plan.name for plan in old.plans if not with_id(plan.id, new.plans)]
        yield from (_("{name} is withdrawn", name=name) for name in gone)
