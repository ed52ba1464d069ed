"""The views of the rate table and the quick-reference table."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.bill import Bill
from gasbill.engine.rates import RateTable, SeasonRates, rate_working
from gasbill.i18n import _, listing, sentences
from gasbill.model.month import ALL_YEAR
from gasbill.model.names import titled
from gasbill.model.offers import Discount, Fee, claimable, offered
from gasbill.model.tariff import Plan
from gasbill.output.elements import Element, Grid, Heading, Paragraph, Step
from gasbill.reports.explanation import explain_adjustment
from gasbill.reports.shared_wording import (
    MOST_PLANS_SHOWN,
    figure,
    month_title,
    more_plans,
    offer_terms,
    season_title,
    tax_basis,
    usage_range,
)
from gasbill.text.figures import grouped, signed


def rates_view(table: RateTable) -> Iterator[Element]:
    adjustment = table.adjustment
    yield Heading(
        _(
            "{utility}: rates for {month:en} readings",
            utility=adjustment.tariff.name,
            month=adjustment.month,
        )
    )
    yield Paragraph(rates_basis(adjustment), quiet=True)
    if rules := discount_rules_text(table):
        yield Paragraph(rules, quiet=True)
    yield from plan_sections(_first_plans(table), with_ids=True)
    yield from more_plans(len({season.plan.id for season in table.seasons}))


def _first_plans(table: RateTable) -> RateTable:
    ids = list(dict.fromkeys(season.plan.id for season in table.seasons))[:MOST_PLANS_SHOWN]
    return table._replace(seasons=tuple(each for each in table.seasons if each.plan.id in ids))


def rates_basis(adjustment: Adjustment) -> str:
    """Say whether the rates include tax, and which adjustment and subsidy they hold."""
    subsidy = grouped(adjustment.subsidy, 2)
    return sentences(
        tax_basis(adjustment),
        _("The adjustment is {amount} yen/m3.", amount=signed(adjustment.amount, 2))
        if adjustment.amount
        else "",
        _("Unit rates are net of a subsidy of {amount} yen/m3.", amount=subsidy)
        if adjustment.subsidy
        else "",
    )


def plan_sections(
    table: RateTable, *, with_ids: bool, shown_above: Plan | None = None
) -> Iterator[Element]:
    """Yield each plan's table and terms. A table shown under another plan is not repeated."""
    adjustment = table.adjustment
    plans = {season.plan.id: season.plan for season in table.seasons}
    described: set[str] = set()
    for plan, group in groupby(table.seasons, lambda season: season.plan):
        seasons = [] if plan is shown_above else list(group)
        own = [season for season in seasons if not _is_shown_elsewhere(season, plans)]
        elements: list[Element] = [rates_grid(adjustment, own)] if own else []
        elements += (
            Paragraph(
                _(
                    "{season}: the rates of {plan}",
                    season=season_title(reused.season),
                    plan=plans[reused.owner].name,
                )
            )
            for reused in (season.table for season in seasons if season not in own)
        )
        elements += _plan_terms(adjustment, plan, described, with_ids=with_ids)
        if elements:
            yield Heading(titled(plan) if with_ids else str(plan.name), 2)
            yield from elements


def _is_shown_elsewhere(season: SeasonRates, plans: Mapping[str, Plan]) -> bool:
    """Return whether a table is another listed plan's, and has the same rates there."""
    owner = plans.get(season.table.owner)
    if owner is None or owner.id == season.plan.id:
        return False
    return owner.price_caps == season.plan.price_caps


def rates_grid(adjustment: Adjustment, seasons: Sequence[SeasonRates]) -> Grid:
    """Lay out rate tables as one grid, without the columns that none of them uses."""
    incremental = any(season.table.incremental for season in seasons)
    header = [
        _("Season"),
        _("Band"),
        _("Block (m3)") if incremental else _("Usage (m3)"),
        _("Basic\ncharge"),
        _("Flow\ncharge"),
        _("Peak-month\ncharge"),
        _("Unit rate\n{month}", month=month_title(adjustment.month)),
        _("Unit rate\n{month}", month=month_title(adjustment.month.shift(-1))),
        _("Base\nunit rate"),
    ]
    rows = []
    for _adjustment, _plan, table, rates in seasons:
        lower = None
        for band, *unit_rates in rates:
            first = lower is None
            base, current, previous = (figure(rate, 2) for rate in unit_rates)
            rows.append(
                [
                    season_title(table.season) if first and table.season != ALL_YEAR else "",
                    band.name or "",
                    usage_range(lower, band.up_to) if len(rates) > 1 or band.up_to else "",
                    figure(band.basic_charge, 2) if first or not table.incremental else "",
                    figure(band.flow_charge, 2),
                    figure(band.peak_month_charge, 2),
                    *(current, previous, base),
                ]
            )
            lower = band.up_to
    return Grid(header, rows, range(2, 9)).without_empty_columns()


def _plan_terms(
    adjustment: Adjustment, plan: Plan, described: set[str], *, with_ids: bool
) -> Iterator[Element]:
    """Yield a plan's discounts and fees. Each one's condition is spelt out only once."""
    tariff = adjustment.tariff
    for title, offers in zip((_("Discounts"), _("Fees")), tariff.offers.values(), strict=True):
        lines = []
        for offer in offered(offers, plan.id):
            name = titled(offer) if with_ids and offer in claimable(offers, plan.id) else offer.name
            terms = offer_terms(
                adjustment, offer, with_condition=f"{title} {offer.id}" not in described
            )
            lines.append(_("{name}: {terms}", name=name, terms=terms))
            described.add(f"{title} {offer.id}")
        if lines:
            yield Step(title, lines)


def discount_rules_text(table: RateTable) -> str:
    tariff = table.adjustment.tariff
    rules = tariff.discount_rules
    if not any(offered(tariff.discounts, season.plan.id) for season in table.seasons):
        return ""
    capped = rules.cap_per_percent or rules.cap
    return sentences(
        _("Percentage discounts add up, under one cap for their sum.") if capped else "",
        "" if rules.at_zero_usage else _("There is no discount when no gas is used."),
    )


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
    contract = bills[0].contract
    adjustment = contract.adjustment
    yield Heading(
        _(
            "{utility}: quick-reference table for {month:en} readings",
            utility=adjustment.tariff.name,
            month=adjustment.month,
        )
    )
    held: list[Discount | Fee] = [*contract.discounts, *contract.fees]
    yield Paragraph(listing([titled(contract.plan), *(offer.name for offer in held)]))
    yield Paragraph(_("Bills are in yen, with tax."), quiet=True)
    cells = [(grouped(bill.usage), grouped(bill.total)) for bill in bills]
    pair_width = max(len(usage) + len(total) for usage, total in cells) + 8
    # Up to five pairs of columns side by side, as far as they fit, for each ten rows.
    groups = max(1, min(columns // pair_width, 5, math.ceil(len(cells) / 10)))
    depth = math.ceil(len(cells) / groups)
    cells += [("", "")] * (groups * depth - len(cells))
    rows = [
        [cell for usage, total in cells[at::depth] for cell in (usage and f"  {usage}", total)]
        for at in range(depth)
    ]
    yield Grid([_("m3"), _("Yen")] * groups, rows, range(groups * 2))
