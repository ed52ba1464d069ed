"""The views of the rate table and the quick-reference table."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.bill import Bill
from gasbill.engine.rates import RateTable, SeasonRates
from gasbill.i18n import _, listing, sentences
from gasbill.model.month import ALL_YEAR
from gasbill.model.numbers import grouped, signed
from gasbill.model.tariff import Extra, Plan, offered
from gasbill.render.blocks import Block, Grid, Heading, Paragraph, Step
from gasbill.render.explanation import explain_adjustment, explain_unit_rate
from gasbill.render.words import (
    extra_terms,
    figure,
    month_title,
    season_title,
    tax_basis,
    titled,
    usage_range,
)


def rates_view(table: RateTable) -> Iterator[Block]:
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
    yield from plan_sections(table, with_ids=True)


def rates_basis(adjustment: Adjustment) -> str:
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
) -> Iterator[Block]:
    """Each plan's table and terms. A table that is shown under its own plan is not repeated."""
    adjustment = table.adjustment
    plans = {season.plan.id: season.plan for season in table.seasons}
    described: set[Extra] = set()
    for plan, group in groupby(table.seasons, lambda season: season.plan):
        seasons = [] if plan is shown_above else list(group)
        own = [s for s in seasons if s.table.owner == plan.id or s.table.owner not in plans]
        blocks: list[Block] = [rates_grid(adjustment, own)] if own else []
        blocks += (
            Paragraph(
                _(
                    "{season}: the rates of {plan}",
                    season=season_title(reused.season),
                    plan=plans[reused.owner].name,
                )
            )
            for reused in (season.table for season in seasons if season not in own)
        )
        blocks += _plan_terms(adjustment, plan, described, with_ids=with_ids)
        if blocks:
            yield Heading(titled(plan) if with_ids else str(plan.name), 2)
            yield from blocks


def rates_grid(adjustment: Adjustment, seasons: Sequence[SeasonRates]) -> Grid:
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
    for _plan, table, rates in seasons:
        lower = None
        for band, *unit_rates in rates:
            first = lower is None
            base, current, previous = (figure(rate, 2) for rate in unit_rates)
            rows.append(
                [
                    season_title(table.season) if first and table.season != ALL_YEAR else "",
                    band.name or "",
                    usage_range(lower, band.up_to) if len(rates) > 1 else "",
                    figure(band.basic_charge, 2) if first or not table.incremental else "",
                    figure(band.flow_charge, 2),
                    figure(band.peak_month_charge, 2),
                    *(current, previous, base),
                ]
            )
            lower = band.up_to
    return Grid(header, rows, range(2, 9)).without_empty_columns()


def _plan_terms(
    adjustment: Adjustment, plan: Plan, described: set[Extra], *, with_ids: bool
) -> Iterator[Block]:
    """A plan's discounts and fees. A condition is spelt out once, and noted in `described`."""
    tariff = adjustment.tariff
    for title, extras in (_("Discounts"), tariff.discounts), (_("Fees"), tariff.fees):
        lines = []
        for extra in offered(extras, plan):
            name = titled(extra) if with_ids and not extra.automatic else extra.name
            terms = extra_terms(
                adjustment, extra._replace(condition=None) if extra in described else extra
            )
            lines.append(_("{name}: {terms}", name=name, terms=terms))
            described.add(extra)
        if lines:
            yield Step(title, lines)


def discount_rules_text(table: RateTable) -> str:
    tariff = table.adjustment.tariff
    rules = tariff.discount_rules
    if not any(offered(tariff.discounts, season.plan) for season in table.seasons):
        return ""
    capped = rules.cap_per_percent or rules.cap
    return sentences(
        _("Percentage discounts add up, under one cap for their sum.") if capped else "",
        "" if rules.at_zero_usage else _("There is no discount when no gas is used."),
    )


def explain_rates(table: RateTable) -> Iterator[Step]:
    yield from explain_adjustment(table.adjustment)
    for plan, rates_table, rates in table.seasons:
        lines = [
            (f"{band.name}: " if band.name else "")
            + explain_unit_rate(table.adjustment, band, rate)
            for band, _base, rate, _previous in rates
        ]
        yield Step(listing([_("Unit rate"), plan.name, season_title(rates_table.season)]), lines)


def quick_table_view(bills: Sequence[Bill], columns: int) -> Iterator[Block]:
    contract = bills[0].contract
    adjustment = contract.adjustment
    yield Heading(
        _(
            "{utility}: quick-reference table for {month:en} readings",
            utility=adjustment.tariff.name,
            month=adjustment.month,
        )
    )
    extras = [*(contract.discounts.held if contract.discounts else ()), *contract.fees]
    yield Paragraph(listing([titled(contract.plan), *(extra.name for extra in extras)]))
    yield Paragraph(_("Bills are in yen, with tax."), quiet=True)
    cells = [(grouped(bill.usage), grouped(bill.total)) for bill in bills]
    pair_width = max(len(usage) + len(total) for usage, total in cells) + 8
    groups = max(1, min(columns // pair_width, 5, -(-len(cells) // 10)))
    depth = -(-len(cells) // groups)
    cells += [("", "")] * (groups * depth - len(cells))
    rows = [
        [cell for usage, total in cells[at::depth] for cell in (usage and f"  {usage}", total)]
        for at in range(depth)
    ]
    yield Grid([_("m3"), _("Yen")] * groups, rows, range(groups * 2))
