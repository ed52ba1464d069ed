"""Several plans' rates as tables for customers, each under its plan's name."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.rates import RateTable, compute_rates
from gasbill.i18n import _, sentences
from gasbill.model.month import ALL_YEAR
from gasbill.model.names import with_id
from gasbill.model.tariff import Plan, Table, Tariff
from gasbill.output.elements import Grid, Paragraph, Section
from gasbill.reports.rate_grid import is_repeated, rate_grid
from gasbill.reports.shared_wording import rates_basis, season_title, tax_word


class PlanTables(NamedTuple):
    """Some plans, and the rates of those of their tables that are printed in full."""

    plans: Sequence[Plan]
    rates: RateTable
    # Last month's tariff, if that is another revision and on the same basis of tax.
    old: Tariff | None


def plan_tables(
    current: Adjustment,
    previous: Adjustment | None,
    plans: Sequence[Plan],
    main: Plan | None,
    old: Tariff | None,
) -> PlanTables:
    """Work out the rates of the tables that are printed in full.

    A table that is reused from one of these plans, or from the `main` plan, is only referred to.
    The main plan's own tables are always printed.
    """
    owners = {plan.id: plan for plan in (main, *plans) if plan}
    in_full = [
        plan
        if plan is main
        else plan._replace(
            tables=tuple(each for each in plan.tables if not is_repeated(plan, each, owners))
        )
        for plan in plans
    ]
    return PlanTables(plans, compute_rates(current, previous, in_full, all_seasons=True), old)


def rate_sections(tables: PlanTables, main: Plan | None) -> Iterator[Section]:
    """Yield the main plan's table, and then the others': households' and businesses' apart."""
    adjustment = tables.rates.adjustment
    basis = tax_word(adjustment)
    others = [plan for plan in tables.plans if main is None or plan.id != main.id]
    household, business = (
        [plan for plan in others if plan.business is flag] for flag in (False, True)
    )
    groups = {
        _("Rates of household plans ({basis})", basis=basis)
        if business
        else _("Rates of other plans ({basis})", basis=basis): household,
        _("Rates of business plans ({basis})", basis=basis): business,
    }
    grids = {title: _by_plan(tables, plans) for title, plans in groups.items() if plans}
    if main:
        title = _("Rates: {plan} ({basis})", plan=main.name, basis=basis)
        grids = {title: _grid(tables, [main])} | grids
    remark = Paragraph(rates_basis(tables.rates), quiet=True)
    for at, (title, grid) in enumerate(grids.items()):
        yield Section(title, [grid, remark] if at == 0 else [grid])


def _grid(tables: PlanTables, plans: Sequence[Plan]) -> Grid:
    ids = {plan.id for plan in plans}
    seasons = [season for season in tables.rates.seasons if season.plan.id in ids]
    return rate_grid(tables.rates.adjustment, seasons, tables.old, with_units=True)


def _by_plan(tables: PlanTables, plans: Sequence[Plan]) -> Grid:
    """Lay out several plans in one grid. A row of one cell names a plan or a table it reuses."""
    grid = _grid(tables, plans)
    in_full = {(season.plan.id, season.table.season) for season in tables.rates.seasons}
    printed, headings = iter(grid.rows), []
    rows: list[list[str]] = []
    for plan in plans:
        headings.append(len(rows))
        condition = _("({text})", text=plan.condition) if plan.condition else ""
        rows.append([sentences(str(plan.name), condition)])
        for table in plan.tables:
            if (plan.id, table.season) in in_full:
                rows += (list(next(printed)) for _band in table.bands)
            else:
                rows.append([_same_as(tables.rates.adjustment.tariff, plan, table)])
    return grid._replace(rows=rows, headings=headings)


def _same_as(tariff: Tariff, plan: Plan, table: Table) -> str:
    owner = with_id(table.owner, tariff.plans)
    assert owner
    same = _("The same rates as {plan}", plan=owner.name)
    if any(
        each.availability.automatic and plan.id in each.availability.plans
        for each in tariff.discounts
    ):
        same = sentences(same, _("(less its discount, listed below)"))
    if table.season == ALL_YEAR:
        return same
    return _("{name}: {terms}", name=season_title(table.season), terms=same)
