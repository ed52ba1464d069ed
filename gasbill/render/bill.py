"""The view of an itemised bill."""

from collections.abc import Iterator

from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.i18n import _, listing
from gasbill.model.month import ALL_YEAR
from gasbill.model.numbers import digits, grouped
from gasbill.render.blocks import Block, Grid, Heading, Paragraph
from gasbill.render.words import DEMAND_CHARGES, minus, percent, season_title, titled, volume


def bill_view(bill: Bill) -> Iterator[Block]:
    contract = bill.contract
    adjustment = contract.adjustment
    yield Heading(
        _(
            "{utility}: bill for {month:en} readings",
            utility=adjustment.tariff.name,
            month=adjustment.month,
        )
    )
    facts = [titled(contract.plan), volume(bill.usage)]
    if contract.table.season != ALL_YEAR:
        facts.append(season_title(contract.table.season))
    if bill.band.name:
        facts.append(_("band {band}", band=bill.band.name))
    if bill.period:
        days = bill.period.days
        facts.append(
            _("{days} days, prorated", days=days)
            if bill.prorated
            else _("{days} days, not prorated", days=days)
        )
    yield Paragraph(listing(facts))

    rows = [*_charges(bill), *_discounts_and_fees(bill)]
    tax = [f"{percent(adjustment.tax_rate)}%", grouped(bill.tax)]
    total = [_("Total"), "", grouped(bill.total)]
    rows += (
        [total, [_("Tax included"), *tax]]
        if adjustment.tariff.tax_included
        else [[_("Tax"), *tax], total]
    )
    yield Grid([_("Item"), _("Detail"), _("Yen")], rows, [2], [rows.index(total)])
    if adjustment.subsidy:
        before = total_before_subsidy(bill)
        yield Paragraph(
            _(
                "The subsidy of {subsidy} yen/m3 saved {saved} yen: "
                "without it the bill is {before}.",
                subsidy=grouped(adjustment.subsidy_with_tax, 2),
                saved=grouped(before - bill.total),
                before=grouped(before),
            )
        )


def _charges(bill: Bill) -> Iterator[list[str]]:
    if bill.prorated and bill.period:
        share = f"{bill.period.days}/{bill.contract.adjustment.tariff.proration.month_days}"
        yield [
            _("Basic charge"),
            f"{grouped(bill.monthly_basic_charge, 2)} x {share}",
            grouped(bill.basic_charge, 2),
        ]
    else:
        yield [_("Basic charge"), "", grouped(bill.band.basic_charge, 2)]
        for name, rate, quantity, amount in bill.demand_charges:
            yield [
                _(DEMAND_CHARGES[name]),
                f"{grouped(rate, 2)} x {volume(quantity)}",
                grouped(amount, 2),
            ]
    slices = (
        bill.slices
        if bill.unit_rate is None
        else [(bill.usage, bill.unit_rate, bill.volume_charge)]
    )
    for usage, rate, amount in slices:
        yield [_("Volume charge"), f"{grouped(rate, 2)} x {volume(usage)}", grouped(amount, 2)]


def _discounts_and_fees(bill: Bill) -> Iterator[list[str]]:
    contract, working = bill.contract, bill.percent_discount
    if contract.discounts or contract.fees or not contract.adjustment.tariff.tax_included:
        yield [_("Subtotal"), "", grouped(bill.subtotal)]
    if contract.discounts:
        held = [
            f"{extra.name} {f'{digits(extra.percent)}%' if extra.percent else grouped(extra.yen)}"
            for extra in contract.discounts.held
        ]
        if working and working.capped != working.rounded:
            held.append(_("at most {yen} yen", yen=grouped(working.capped)))
        yield [_("Discount"), "\n".join(held), minus(bill.discount)]
    for fee in contract.fees:
        yield [_("Fee"), str(fee.name), grouped(fee.yen)]
