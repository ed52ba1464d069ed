from collections.abc import Iterable
from typing import Annotated

from gasbill.cli import console
from gasbill.cli.completion import ids
from gasbill.cli.framework import command
from gasbill.cli.messages import reporter
from gasbill.cli.options import (
    Explain,
    MonthOption,
    SuppliedOptions,
    TariffOptions,
    TermOptions,
    destination,
    flag,
    named_values,
    option,
    refuse_together,
    refuse_without,
    request_from,
)
from gasbill.cli.output_options import OutputOptions, with_sources
from gasbill.engine.bill import Bill
from gasbill.engine.rates import RateTable
from gasbill.i18n import N_
from gasbill.model.remark import merge
from gasbill.output.elements import Element
from gasbill.reports.quick_table import quick_table
from gasbill.reports.rates_view import explain_rates, quick_table_view, rates_view
from gasbill.reports.records import quick_table_record, rates_record
from gasbill.reports.sources import sources_record


@command(
    N_("Show the month's rate table, or a quick-reference table of bills."),
    "gasbill rates --month 2025-02",
    "gasbill rates --plan floor-heating --all-seasons --format csv",
    "gasbill rates --plan general --quick-table 0..100",
    "gasbill rates --month 2025-02 --lang ja --output rates.html",
    main_options=(
        "--month --utility --tariffs --plan --price --adjustment --subsidy --all-seasons "
        "--quick-table --output --explain --format --field"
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
    file: Annotated[
        str | None,
        option(
            "--output", "FILE", N_("Write it as .html, .pdf, .md, .xlsx or .csv, for publishing.")
        ),
    ] = None,
    explain: Explain = False,
    output: OutputOptions,
) -> None:
    quick = "--quick-table", usages
    refuse_together(quick, ("--all-seasons", all_seasons), ("--explain", explain))
    refuse_without(quick, *named_values(terms))
    path = destination(file)
    agrees_with_the_name = output.format == "csv" and path and path.suffix.lower() == ".csv"
    stated_format = None if output.format == "table" or agrees_with_the_name else output.format
    refuse_together(("--output", path), ("--format", stated_format), ("--field", output.field))
    calculator = data.calculator()
    request = request_from(data, supplied, terms, month=month, plan=plan)
    result: RateTable | list[Bill]
    if usages is None:
        result = table = calculator.rates(request, all_seasons)
        record, remarks = rates_record(table, month is None), table.adjustment.notes + table.caveats
        adjustments = table.adjustment, table.previous
    else:
        result = bills = quick_table(calculator, request, usages)
        record = quick_table_record(bills, month is None)
        remarks = merge(bills[0].notes, *(each.caveats for each in bills))
        adjustments = bills[0].contract.adjustment, None
    sources = sources_record(calculator.catalog, adjustments)
    steps = with_sources(explain_rates(table), sources) if explain else None
    if path is None:
        output.show(record, lambda: _view(result), remarks, steps=steps, sources=sources)
        return
    from gasbill.reports.rates_file import RatesFile  # for start-up: a table needs no Jinja2

    RatesFile(path, calculator.catalog.own.issuer, output.strict).write(
        result, record, remarks, reporter
    )
    if steps:
        reporter.explain(steps)


def _view(result: RateTable | list[Bill]) -> Iterable[Element]:
    if isinstance(result, RateTable):
        return rates_view(result)
    return quick_table_view(result, console.columns())
