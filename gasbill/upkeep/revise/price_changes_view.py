"""The view of price tables that were just written, beside the old ones if they are a revision."""

from collections.abc import Iterator
from decimal import Decimal

from gasbill.i18n import _, sentences
from gasbill.model.month import Month
from gasbill.model.names import code_and_name
from gasbill.model.tariff import Band, Formula, Table
from gasbill.output.elements import Element, Grid, Heading, Paragraph
from gasbill.reports.shared_wording import MOST_PLANS_SHOWN, figure, more_plans, usage_range, volume
from gasbill.text.figures import signed
from gasbill.upkeep.revise.price_changes import PlanChange, PriceChanges


def price_changes_view(changes: PriceChanges) -> Iterator[Element]:
    """Yield each table with its steps. Of too many tables, the changed come first."""
    tariff, plans = changes.tariff, changes.plans
    is_a_revision = any(plan.old for plan in plans)
    yield Heading(
        _("{utility}: prices from {month:en} readings", utility=tariff.name, month=tariff.first)
    )
    yield Paragraph(
        sentences(
            _("Prices are in yen, with tax.")
            if tariff.tax_included
            else _("Prices are in yen, before tax."),
            _(
                "The bill is for {usage}, with tax, at an average price of {price}.",
                usage=volume(changes.usage),
                price=figure(tariff.adjustment.base_price),
            )
            if isinstance(tariff.adjustment, Formula)
            else _(
                "The bill is for {usage}, with tax and before any adjustment.",
                usage=volume(changes.usage),
            ),
        ),
        quiet=True,
    )
    if len(plans) > MOST_PLANS_SHOWN:
        plans = sorted(plans, key=lambda plan: not plan.is_changed)
    rows = [_row(plan, tariff.first) for plan in plans[:MOST_PLANS_SHOWN]]
    header = [_("Plan"), _("Usage (m3)"), _("Basic charge"), _("Unit rate"), _("Bill"), _("Change")]
    yield Grid(header, rows, range(2, 6), unbroken=[1]).without_empty_columns()
    yield from more_plans(len(plans), "gasbill rates")
    added = sum(plan.old is None for plan in plans)
    changed = sum(plan.is_changed for plan in plans) - added
    yield Paragraph(
        _(
            "Price tables: {count:,}. Changed: {changed:,}. New: {added:,}.",
            count=len(plans),
            changed=changed,
            added=added,
        )
        if is_a_revision
        else _("Price tables: {count:,}.", count=len(plans))
    )


def _row(change: PlanChange, month: Month) -> list[str]:
    """Return a plan's row, with a line for each range in which neither of its tables changes."""
    old, new = change
    tables = (old or new).plan.table_for(month), new.plan.table_for(month)
    limits = {band.up_to for table in tables for band in table.bands}
    uppers = [*sorted(limit for limit in limits if limit is not None), *limits & {None}]
    steps = [[_band_at(table, upper) for table in tables] for upper in uppers]
    has_one_basic_charge = all(table.incremental or len(table.bands) == 1 for table in tables)
    basic_charges = (
        _old_and_new(*(band and band.basic_charge for band in bands))
        for bands in (steps[:1] if has_one_basic_charge else steps)
    )
    rates = (_old_and_new(*(band and band.base_unit_rate for band in bands)) for bands in steps)
    old_bill = (old or new).bill
    return [
        code_and_name(new.plan),
        "\n".join(map(usage_range, [None, *uppers], uppers)),
        "\n".join(basic_charges),
        "\n".join(rates),
        _old_and_new(old_bill, new.bill),
        signed(new.bill - old_bill)
        if old and old_bill is not None and new.bill is not None
        else "",
    ]


def _old_and_new(old: Decimal | int | None, new: Decimal | int | None) -> str:
    shown = [figure(each, 2 if each and each % 1 else 0) for each in dict.fromkeys((old, new))]
    return " -> ".join(shown)


def _band_at(table: Table, upper: Decimal | None) -> Band | None:
    for band in table.bands:
        if band.up_to is None or (upper is not None and upper <= band.up_to):
            return band
    return None
