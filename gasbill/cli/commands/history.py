from typing import Annotated

from gasbill.cli import console
from gasbill.cli.framework import command
from gasbill.cli.options import (
    PlanOption,
    StandardUsage,
    TariffOptions,
    TermOptions,
    option,
    request_from,
)
from gasbill.cli.output_options import OutputOptions
from gasbill.i18n import N_
from gasbill.model.month import parse_month
from gasbill.reports.history.history_view import history_record, history_view
from gasbill.reports.history.past_months import trace_history


@command(
    N_("Chart prices, the adjustment, the subsidy and the bill, month by month."),
    "gasbill history --from 2024-11 --to 2025-02 --usage 29",
    "gasbill history --utility tokyo --from 2024-01 --to 2024-12 --format csv",
    main_options="--from --to --utility --tariffs --usage --plan --discount --format",
)
def history(
    *,
    first: Annotated[
        str | None,
        option(
            "--from",
            "MONTH",
            N_("The first reading month. Default: up to 11 months before the last."),
        ),
    ] = None,
    last: Annotated[
        str | None,
        option("--to", "MONTH", N_("The last reading month. Default: the latest confirmed one.")),
    ] = None,
    usage: StandardUsage = None,
    plan: PlanOption = None,
    terms: TermOptions,
    data: TariffOptions,
    output: OutputOptions,
) -> None:
    start, end = (None if text is None else parse_month(text) for text in (first, last))
    result = trace_history(
        data.calculator(), request_from(data, terms, usage=usage, plan=plan), start, end
    )
    notes = [note for entry in result.entries if entry.bill for note in entry.bill.notes]
    output.show(
        history_record(result),
        lambda: history_view(result, console.columns()),
        [*notes, *result.caveats],
    )
