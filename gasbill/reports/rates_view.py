"""The views of the rate table and the quick-reference table."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from gasbill.engine.bill import Bill
from gasbill.engine.rates import RateTable, rate_working
from gasbill.i18n import _, listing, sentences
from gasbill.model.names import titled
from gasbill.model.offers import Discount, Fee
from gasbill.output.elements import Element, Grid, Heading, Paragraph, Step
from gasbill.reports.explanation import explain_adjustment
from gasbill.reports.offer_terms import offer_amount, offer_list
from gasbill.reports.rate_grid import is_repeated, rate_grid
from gasbill.reports.shared_wording import (
    MOST_PLANS_SHOWN,
    in_columns,
    more_plans,
    rates_basis,
    season_title,
)
from gasbill.text.figures import grouped


def rates_view(table: RateTable) -> Iterator[Element]:
    adjustment = table.adjustment
    yield Heading(
        _(
            "{utility}: rates for {month:en} readings",
            utility=adjustment.tariff.name,
            month=adjustment.month,
        )
    )
    yield Paragraph(rates_basis(table), quiet=True)
    shown = _first_plans(table)
    yield from _plan_sections(shown)
    yield from offer_list(adjustment, list(shown.plans.values()))
    yield from more_plans(len(table.plans))


def _first_plans(table: RateTable) -> RateTable:
    ids = list(table.plans)[:MOST_PLANS_SHOWN]
    return table._replace(seasons=tuple(each for each in table.seasons if each.plan.id in ids))


def _plan_sections(table: RateTable) -> Iterator[Element]:
    """Yield each plan's table. One that is shown under another plan is not repeated."""
    plans = table.plans
    for plan, group in groupby(table.seasons, lambda season: season.plan):
        seasons = list(group)
        own = [season for season in seasons if not is_repeated(season.plan, season.table, plans)]
        yield Heading(titled(plan), 2)
        if own:
            yield rate_grid(table.adjustment, own)
        for reused in (season.table for season in seasons if season not in own):
            season, owner = season_title(reused.season), plans[reused.owner].name
            yield Paragraph(_("{season}: the rates of {plan}", season=season, plan=owner))


def explain_rates(table: RateTable) -> Iterator[Step]:
    yield from explain_adjustment(table.adjustment)
    for adjustment, plan, rates_table, rates in _first_plans(table).seasons:
        if adjustment.working != table.adjustment.working:
            yield from (
                step._replace(title=listing([step.title, plan.name]))
                for step in explain_adjustment(adjustment)
            )
        lines = [
            (f"{band.name}: " if band.name else "") + str(rate_working(adjustment, band, rate))
            for band, _base, rate, _previous in rates
        ]
        yield Step(listing([_("Unit rate"), plan.name, season_title(rates_table.season)]), lines)


def quick_table_view(bills: Sequence[Bill], columns: int) -> Iterator[Element]:
    """Yield the bill for each usage, in as many pairs of columns as fit the terminal."""
    adjustment = bills[0].contract.adjustment
    yield Heading(
        _(
            "{utility}: quick-reference table for {month:en} readings",
            utility=adjustment.tariff.name,
            month=adjustment.month,
        )
    )
    yield from quick_table_terms(bills)
    pair_width = max(len(grouped(bill.usage)) + len(grouped(bill.total)) for bill in bills) + 8
    yield quick_table_grid(bills, min(columns // pair_width, 5))


def quick_table_terms(bills: Sequence[Bill]) -> Iterator[Paragraph]:
    """Yield the contract that a quick-reference table is for, and what its bills include."""
    contract = bills[0].contract
    flow, peak = contract.flow, contract.peak_month_usage
    quantities = [
        flow and _("contracted flow {amount} m3", amount=grouped(flow)),
        peak and _("peak-month usage {amount} m3", amount=grouped(peak)),
    ]
    yield Paragraph(listing([contract.plan.name, *filter(None, quantities)]))
    held: list[Discount | Fee] = [*contract.discounts, *contract.fees]
    left_out = [offer.name for offer in held if offer.given and not offer.yen]
    included = [
        _(
            "{name} ({size})",
            name=offer.name,
            size=offer_amount(contract.adjustment, offer._replace(given=False)),
        )
        for offer in held
        if offer.name not in left_out
    ]
    payment = contract.tariff.payment
    yield Paragraph(
        sentences(
            _("Bills are in yen, with tax."),
            _("They take in {names}.", names=listing(included)) if included else "",
            _("They leave out {names}.", names=listing(left_out)) if left_out else "",
            _("They are for early payment.") if payment and payment.late_percent else "",
        ),
        quiet=True,
    )


def quick_table_grid(bills: Sequence[Bill], most_groups: int) -> Grid:
    """Lay out usages and bills in pairs of columns, with a further pair for each ten rows."""
    cells = [(f"  {grouped(bill.usage)}", grouped(bill.total)) for bill in bills]
    return in_columns(
        [_("m3"), _("Yen")], cells, max(1, min(most_groups, math.ceil(len(cells) / 10)))
    )
