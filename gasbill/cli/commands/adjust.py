from gasbill.cli.framework import command
from gasbill.cli.options import Explain, MonthOption, SuppliedOptions, TariffOptions, request_from
from gasbill.cli.output_options import OutputOptions, with_sources
from gasbill.i18n import N_
from gasbill.reports.adjustment_view import adjustment_view
from gasbill.reports.explanation import explain_adjustment
from gasbill.reports.records import adjustment_record
from gasbill.reports.sources import sources_record


@command(
    N_("Work out the month's adjustment per m3 from import prices."),
    "gasbill adjust --month 2025-02",
    "gasbill adjust --month 2025-02 --price lng=92320 --price lpg=92040",
    "gasbill adjust --month 2025-02 --field net_adjustment",
)
def adjust(
    *,
    month: MonthOption = None,
    data: TariffOptions,
    supplied: SuppliedOptions,
    explain: Explain = False,
    output: OutputOptions,
) -> None:
    calculator, request = data.calculator(), request_from(data, supplied, month=month)
    result = calculator.adjustment_change(request)
    sources = sources_record(calculator.catalog, [result.current, result.previous])
    # The steps are what this command is about, so its table always has them.
    steps = explain_adjustment(result.current) if output.is_table else None
    output.show(
        adjustment_record(result, month is None),
        lambda: adjustment_view(result, calculator.compared_plans(result.current, request)),
        result.current.notes + result.caveats,
        steps=with_sources(explain_adjustment(result.current), sources) if explain else steps,
        sources=sources,
    )
