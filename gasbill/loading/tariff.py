"""Reading a tariff file."""

from collections.abc import Iterator

from gasbill.i18n import _
from gasbill.loading.extras import read_discount_rules, read_discounts, read_fees
from gasbill.loading.fields import Field, parse_id
from gasbill.loading.plans import PlanReader
from gasbill.loading.rules import (
    parse_step,
    parse_tax_rate,
    read_adjustment,
    read_proration,
    read_roundings,
)
from gasbill.model.caveat import KINDS, SUBJECTS, Doubt
from gasbill.model.month import Month
from gasbill.model.names import Text
from gasbill.model.numbers import ONE
from gasbill.model.quantities import ADJUSTMENT, SIGNED_AMOUNT, USAGE
from gasbill.model.tariff import Extra, Plan, PrintedFigure, Tariff

ADJUSTMENT_FIGURES = (
    "average_price price_change adjustment subsidy net_adjustment change_from_previous_month"
)
BILL_FIGURES = (
    "basic_charge unit_rate volume_charge discount total tax total_before_tax total_before_subsidy"
)
_GIVEN = (
    "plan season usage discounts fees flow peak_month_usage days period "
    "prices average_price adjustment subsidy"
)
_OPTIONAL = (
    "aliases source until confirmed_through tax_rate subsidy adjustment change_from_previous_month "
    "rounding proration meter_step standard_usage discounts discount_rules fees caveats printed"
)


def read_tariff(root: Field) -> Tariff | None:
    """The tariff, which is usable only if its source has no faults. None without its identity."""
    root.expect("format utility name from tax plans", _OPTIONAL)
    utility, first = root["utility"].read(parse_id), root["from"].month()
    adjustment = read_adjustment(root["adjustment"])
    finished = adjustment == "unpublished"
    plans = PlanReader(root["plans"], "unit_rate" if finished else "base_unit_rate").read()
    plan_ids = [plan.id for plan in plans]
    discounts = read_discounts(root["discounts"], plan_ids)
    stated = {
        "discount": root["discount_rules"]["base"] and root["rounding"]["discount"],
        "proration": root["proration"],
        "subtotal": root["rounding"]["subtotal"],
    }
    tariff = Tariff(
        id=utility or "",
        name=root["name"].text() or Text(utility or "", utility or ""),
        aliases=root["aliases"].strings(),
        source=root["source"].text(),
        first=first or Month(1, 1),
        last=root["until"].month(),
        confirmed_through=root["confirmed_through"].month(),
        tax_included=root["tax"].choice(("included", "excluded")) != "excluded",
        tax_rate=root["tax_rate"].read(parse_tax_rate),
        subsidised=root["subsidy"].choice(("national", "none")) != "none",
        adjustment=adjustment,
        published_change=root["change_from_previous_month"].number(ADJUSTMENT),
        rounding=read_roundings(root["rounding"]),
        proration=read_proration(root["proration"]),
        meter_step=root["meter_step"].read(parse_step) or ONE,
        standard_usage=root["standard_usage"].number(USAGE),
        plans=plans,
        discounts=discounts,
        discount_rules=read_discount_rules(root["discount_rules"]),
        fees=read_fees(root["fees"], plan_ids),
        assumed=frozenset(rule for rule in stated if not stated[rule]),
        doubts=tuple(_doubts(root["caveats"], plans, discounts)),
        printed=tuple(figure for entry in root["printed"].items() for figure in _printed(entry)),
    )
    if not (utility and first):
        return None
    _check_months(root, tariff)
    return tariff


def _check_months(root: Field, tariff: Tariff) -> None:
    for key, month in ("until", tariff.last), ("confirmed_through", tariff.confirmed_through):
        if month and month < tariff.first:
            root[key].fault(
                _("{key} is before from.", key=key), _("Check both against the notice.")
            )
    if tariff.adjustment == "unpublished" and tariff.last != tariff.first:
        root["adjustment"].fault(
            _("Rates published without a formula hold for one month."),
            _("Write 'until: {month}', and give each month its own file.", month=tariff.first),
        )
    if tariff.adjustment != "unpublished" and tariff.published_change is not None:
        root["change_from_previous_month"].fault(
            _("The change is computed, except with 'adjustment: unpublished'."),
            _("Move it under printed to have it checked."),
        )


def _doubts(
    caveats: Field, plans: tuple[Plan, ...], discounts: tuple[Extra, ...]
) -> Iterator[Doubt]:
    for entry in caveats.items():
        entry.expect("kind message", "about plans bands discounts")
        bands = {band.name for plan in plans for table in plan.tables for band in table.bands}
        kind, message = entry["kind"].choice(KINDS), entry["message"].text()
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
            yield Doubt(kind, message, about, on_plans, on_bands, selected)


def _printed(entry: Field) -> Iterator[PrintedFigure]:
    entry.expect("month", f"given unit_rates {ADJUSTMENT_FIGURES} {BILL_FIGURES}")
    month = entry["month"].month()
    given = {field.key: _given(field) for field in entry["given"].expect("", _GIVEN).entries()}
    figures = [(key, None, entry[key]) for key in f"{ADJUSTMENT_FIGURES} {BILL_FIGURES}".split()]
    rates = [("unit_rates", field.key, field.require()) for field in entry["unit_rates"].entries()]
    for key, band, field in [*figures, *rates]:
        value = field.number(SIGNED_AMOUNT)
        if month and value is not None:
            yield PrintedFigure(month, given, key, band, value, field.line)


def _given(field: Field) -> str:
    """An input as the command line would take it."""
    if field.is_mapping:
        return ";".join(f"{entry.key}={entry.string()}" for entry in field.entries())
    return ";".join(field.strings())
