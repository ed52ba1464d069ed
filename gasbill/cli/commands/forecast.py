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
from gasbill.reports.forecast.coming_months import ForecastRequest, forecast_months
from gasbill.reports.forecast.forecast_view import forecast_record, forecast_view


@command(
    N_("Forecast the coming months' adjustment and bill, with a range."),
    "gasbill forecast --imports d61ma.csv",
    "gasbill forecast --assume lng=+10% --to 2027-06",
    main_options="--imports --assume --from --to --utility --tariffs --usage --plan --format",
)
def forecast(
    *,
    imports: Annotated[
        str | None,
        option(
            "--imports",
            "FILE",
            N_("The Ministry of Finance's monthly import CSV. Default: the recorded prices."),
        ),
    ] = None,
    assume: Annotated[
        list[str] | None,
        option(
            "--assume",
            "NAME=PRICE",
            N_("The price of unreported months: lng=130000, or lng=+10%. Repeatable."),
        ),
    ] = None,
    first: Annotated[
        str | None,
        option("--from", "MONTH", N_("The first reading month. Default: the last fully known.")),
    ] = None,
    last: Annotated[
        str | None,
        option("--to", "MONTH", N_("The last reading month. Default: six months on.")),
    ] = None,
    usage: StandardUsage = None,
    plan: PlanOption = None,
    terms: TermOptions,
    data: TariffOptions,
    output: OutputOptions,
) -> None:
    start, end = (None if text is None else parse_month(text) for text in (first, last))
    result = forecast_months(
        data.calculator(),
        request_from(data, terms, usage=usage, plan=plan),
        ForecastRequest(start, end, imports, assume or ()),
    )
    output.show(
        forecast_record(result),
        lambda: forecast_view(result, console.columns()),
        [*result.remarks, *result.caveats],
    )
