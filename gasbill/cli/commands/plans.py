from typing import Annotated

from gasbill.cli.completion import ids
from gasbill.cli.framework import command
from gasbill.cli.options import MonthOption, Tariffs, option
from gasbill.cli.output_options import OutputOptions
from gasbill.i18n import N_
from gasbill.loading.catalog import Catalog
from gasbill.model.month import parse_month
from gasbill.reports.plans.listing import list_plans
from gasbill.reports.plans.plans_view import plan_rows, plans_view, utility_records
from gasbill.reports.records import envelope


@command(
    N_("List the utilities, the months covered, and each plan with its discounts."),
    "gasbill plans",
    "gasbill plans --utility oita --format json",
)
def plans(
    *,
    utility: Annotated[
        str | None,
        option(
            "--utility",
            "ID",
            N_("Only this utility, by id or name."),
            autocompletion=ids("utilities"),
        ),
    ] = None,
    month: MonthOption = None,
    tariffs: Tariffs = None,
    output: OutputOptions,
) -> None:
    when = None if month is None else parse_month(month)
    listings = list_plans(Catalog.open(tariffs), utility, when)
    body = {"utilities": utility_records(listings), "rows": plan_rows(listings)}
    only = listings[0] if utility is not None else None
    record = envelope(only.tariff.id if only else None, only.month if only else when, body)
    output.show(record, lambda: plans_view(listings))
