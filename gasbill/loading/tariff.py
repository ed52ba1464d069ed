"""Reading a tariff file."""

from collections.abc import Iterator
from contextlib import suppress

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.loading.adjustment import read_adjustment
from gasbill.loading.fields import Field, parse_id
from gasbill.loading.offers import read_discount_rules, read_discounts, read_fees
from gasbill.loading.plans import PlanReader
from gasbill.loading.printed import read_printed
from gasbill.loading.rules import (
    parse_step,
    parse_tax_rate,
    read_changeover,
    read_payment,
    read_proration,
    read_roundings,
)
from gasbill.model.caveat import KINDS, SUBJECTS, DeclaredCaveat
from gasbill.model.month import parse_date
from gasbill.model.names import Text
from gasbill.model.numbers import ONE
from gasbill.model.offers import Discount
from gasbill.model.quantities import ADJUSTMENT, USAGE
from gasbill.model.tariff import ALWAYS, SUBSIDY_RULES, THROUGH_PRICE, Formula, Plan, Tariff

_OPTIONAL = (
    "aliases source until confirmed_through tax_rate subsidy adjustment change_from_previous_month "
    "rounding proration meter_step standard_usage discounts discount_rules fees caveats printed "
    "area changeover payment"
)
# Released starters had these as their source. In a file that began as one, they are not true.
_STARTER_SOURCES = (
    "Daito Gas notice for February 2025 readings",
    "大東ガス 2025年2月検針分のお知らせ",
)
TAX_BASES = {
    "included": True,
    "excluded": False,
    "税込": True,
    "税抜": False,
    "税込み": True,
    "税抜き": False,
    "税別": False,
}


def read_tariff(root: Field) -> Tariff | None:
    """Read a tariff, or return None if it lacks its id or first month.

    The result is usable only if no fault was added to its source.
    """
    root.expect("format utility name from tax plans", _OPTIONAL)
    utility, first = root["utility"].read(parse_id), root["from"].month()
    adjustment = read_adjustment(root["adjustment"])
    reader = PlanReader(root["plans"], adjustment, first or ALWAYS)
    plans = reader.read()
    plan_ids = [plan.id for plan in plans]
    discounts = read_discounts(root["discounts"], plan_ids)
    printed = root["printed"].items()
    source = root["source"].text()
    stated = {
        "discount": root["discount_rules"]["base"] and root["rounding"]["discount"],
        "proration": root["proration"],
        "subtotal": root["rounding"]["subtotal"],
        "meter_step": root["meter_step"],
    }
    tariff = Tariff(
        id=utility or "",
        name=root["name"].text() or Text(utility or "", utility or ""),
        aliases=root["aliases"].strings(),
        area=root["area"].text(),
        source=None if source and source.ja in _STARTER_SOURCES else source,
        first=first or ALWAYS,
        last=root["until"].month(),
        confirmed_through=root["confirmed_through"].month(),
        changeover=read_changeover(root["changeover"], first),
        tax_included=TAX_BASES[root["tax"].choice(list(TAX_BASES)) or "included"],
        tax_rate=root["tax_rate"].read(parse_tax_rate),
        subsidy_rule=root["subsidy"].choice(SUBSIDY_RULES) or "national",
        adjustment=adjustment,
        published_change=root["change_from_previous_month"].number(ADJUSTMENT),
        rounding=read_roundings(root["rounding"]),
        proration=read_proration(root["proration"]),
        payment=read_payment(root["payment"]),
        meter_step=root["meter_step"].read(parse_step) or ONE,
        standard_usage=root["standard_usage"].number(USAGE),
        plans=plans,
        discounts=discounts,
        discount_rules=read_discount_rules(root["discount_rules"]),
        fees=read_fees(root["fees"], plan_ids, is_lp=root["subsidy"].says("none")),
        assumed=frozenset(rule for rule in stated if not stated[rule]),
        declared_caveats=tuple(_declared_caveats(root["caveats"], plans, discounts)),
        printed=tuple(figure for entry in printed for figure in read_printed(entry, utility or "")),
    )
    if not (utility and first):
        return None
    _check_months(root, tariff)
    _check_rules(root, tariff)
    if reader.has_single_rate and tariff.last != first:
        root["adjustment"].fault(
            _("Rates published without a formula hold for one month."),
            _("Write 'until: {month}', or give each unit_rate by month.", month=first),
        )
    return tariff


def _check_months(root: Field, tariff: Tariff) -> None:
    """Add a fault for each month that contradicts `from`, and remark on a day written in it."""
    for key, month in ("until", tariff.last), ("confirmed_through", tariff.confirmed_through):
        if month and month < tariff.first:
            root[key].fault(
                _("{key} is before from.", key=key), _("Check both against the notice.")
            )
    with suppress(GasbillError):
        if not root["changeover"] and (day := parse_date(root["from"].string() or "")).day > 1:
            root.source.remark(
                root["from"].line,
                _(
                    "from is a reading month, so its day is not used, and all of {month} has the "
                    "new rates.",
                    month=tariff.first,
                ),
                _(
                    "To split periods at that day, add 'changeover: {{date: {day}, cut: old}}'.",
                    day=day,
                ),
            )
    if tariff.adjustment != "unpublished" and tariff.published_change is not None:
        root["change_from_previous_month"].fault(
            _("The change is computed, except with 'adjustment: unpublished'."),
            _("Move it under printed to have it checked."),
        )


def _check_rules(root: Field, tariff: Tariff) -> None:
    """Add a fault for each rule that the rest of the tariff leaves no room for."""
    if tariff.subsidy_rule == THROUGH_PRICE and not isinstance(tariff.adjustment, Formula):
        root["subsidy"].fault(
            _("through-price needs an adjustment that has a formula."),
            _("Write 'subsidy: national', and list any net adjustments under net_by_month."),
        )
    if tariff.rounding.subtotal is None and tariff.tax_included:
        root["rounding"]["subtotal"].fault(
            _("'subtotal: none' is for a tariff whose amounts are without tax."),
            _("Delete it. With tax included, the subtotal is rounded only once anyway."),
        )


def _declared_caveats(
    caveats: Field, plans: tuple[Plan, ...], discounts: tuple[Discount, ...]
) -> Iterator[DeclaredCaveat]:
    """Read the caveats that a tariff declares, with the figures that each is about."""
    for entry in caveats.items():
        entry.expect("kind message", "advice about plans bands discounts")
        bands = {band.name for plan in plans for table in plan.tables for band in table.bands}
        kind, message = entry["kind"].choice(KINDS), entry["message"].text()
        advice = entry["advice"].text()
        selected = entry["discounts"].choices([discount.id for discount in discounts])
        about = entry["about"].choices(SUBJECTS) or (("discount",) if selected else SUBJECTS[:2])
        selectable = {
            "plans": {"basic_charge", "unit_rate", "discount", "proration"},
            "bands": {"basic_charge", "unit_rate"},
            "discounts": {"discount"},
        }
        for key, subjects in selectable.items():
            for subject in about:
                if entry[key] and subject not in subjects:
                    problem = _(
                        "{first} and {second} cannot be combined.",
                        first=key,
                        second=f"about: {subject}",
                    )
                    entry[key].fault(problem, _("Keep one of the two."))
        on_plans = entry["plans"].choices([plan.id for plan in plans])
        on_bands = entry["bands"].choices(sorted(filter(None, bands)))
        if kind and message:
            yield DeclaredCaveat(kind, message, advice, about, on_plans, on_bands, selected)
