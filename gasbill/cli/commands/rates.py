from typing import Annotated

from gasbill.cli import console
from gasbill.cli.completion import ids
from gasbill.cli.framework import command
from gasbill.cli.options import (
    Explain,
    MonthOption,
    SuppliedOptions,
    TariffOptions,
    TermOptions,
    flag,
    named_values,
    option,
    refuse_together,
    refuse_without,
    request_from,
)
from gasbill.cli.output_options import OutputOptions
from gasbill.i18n import N_
from gasbill.model.remark import merge
from gasbill.reports.quick_table import quick_table
from gasbill.reports.rates_view import explain_rates, quick_table_view, rates_view
from gasbill.reports.records import quick_table_record, rates_record


@command(
    N_("Show the month's rate table, or a quick-reference table of bills."),
    "gasbill rates --month 2025-02",
    "gasbill rates --plan floor-heating --all-seasons --format csv",
    "gasbill rates --plan general --quick-table 0..100",
    main_options=(
        "--month --utility --tariffs --plan --price --adjustment --subsidy --all-seasons "
        "--quick-table --explain --format --field"
    ),
)
def rates(
    *,
    month: MonthOption = None,
    plan: Annotated[
        str | None,
        option("--plan", "PLAN", N_("Only this plan, by id or name."), autocompletion=ids("plans")),
    ] = None,
    all_seasons: Annotated[
        bool, flag("--all-seasons", N_("Also the seasons that the month is not in."))
    ] = False,
    usages: Annotated[
        str | None,
        option(
            "--quick-table",
            "RANGE",
            N_(
                "The bill for each usage in a range: 0..100, or 0..10:0.1. "
                "The options for a customer's terms apply to it."
            ),
        ),
    ] = None,
    terms: TermOptions,
    data: TariffOptions,
    supplied: SuppliedOptions,
    explain: Explain = False,
    output: OutputOptions,
) -> None:
    quick = "--quick-table", usages
    refuse_together(quick, ("--all-seasons", all_seasons), ("--explain", explain))
    refuse_without(quick, *named_values(terms))
    calculator = data.calculator()
    request = request_from(data, supplied, terms, month=month, plan=plan)
    if usages is None:
        table = calculator.rates(request, all_seasons)
        steps = explain_rates(table) if explain else None
        output.show(
            rates_record(table, month is None),
            lambda: rates_view(table),
            table.adjustment.notes + table.caveats,
            steps=steps,
        )
    else:
        bills = quick_table(calculator, request, usages)
        output.show(
            quick_table_record(bills, month is None),
            lambda: quick_table_view(bills, console.columns()),
            merge(bills[0].notes, *(each.caveats for each in bills)),
        )
