from typing import Annotated

import typer

from gasbill.cli import console
from gasbill.cli.framework import command
from gasbill.cli.general_options import GeneralOptions
from gasbill.cli.options import (
    Prices,
    Subsidy,
    TariffOptions,
    Tariffs,
    flag,
    is_typed,
    option,
    refuse_together,
    refuse_without,
    request_from,
)
from gasbill.cli.output_options import OutputOptions
from gasbill.errors import UsageError
from gasbill.i18n import N_, _
from gasbill.loading.catalog import Catalog
from gasbill.model.month import parse_month
from gasbill.reports.records import envelope
from gasbill.upkeep.prices.price_entry import Citation, add_figures, import_estimates, list_figures
from gasbill.upkeep.prices.prices_view import figure_record, prices_view, recorded_view


@command(
    N_("List import prices and subsidies with their evidence, or add to them."),
    "gasbill prices --from 2024-11 --to 2025-02",
    "gasbill prices add --help",
)
def prices(
    context: typer.Context,
    *,
    month: Annotated[str | None, option("--month", "MONTH", N_("Only this reading month."))] = None,
    first: Annotated[str | None, option("--from", "MONTH", N_("The first reading month."))] = None,
    last: Annotated[str | None, option("--to", "MONTH", N_("The last reading month."))] = None,
    tariffs: Tariffs = None,
    output: OutputOptions,
) -> None:
    if context.invoked_subcommand:
        if any(is_typed(context, name) for name in context.params.keys() - GeneralOptions._fields):
            raise UsageError(
                _("Put the options after '{command}'.", command=context.invoked_subcommand)
            )
        return
    refuse_together(("--month", month), ("--from", first), ("--to", last))
    if month is not None:
        first = last = month
    start, end = (None if text is None else parse_month(text) for text in (first, last))
    figures, caveats = list_figures(Catalog.open(tariffs), start, end)
    rows = [figure_record(key, figure) for key, figure in figures.items()]
    output.show(
        envelope(None, None if month is None else start, {"rows": rows}, caveats),
        lambda: prices_view(figures),
        caveats,
    )


@command(
    N_("Record a month's published prices, subsidy or adjustment in your own folder."),
    "gasbill prices add --tariffs office --month 2027-02 --price lng=92320",
    "gasbill prices add --tariffs office --month 2027-04 --subsidy 0",
    "gasbill prices add --tariffs office --month 2027-04 --adjustment 12.5",
)
def add(
    month: Annotated[str, option("--month", "MONTH", N_("The meter-reading month."))],
    prices: Prices = None,
    subsidy: Subsidy = None,
    adjustment: Annotated[
        str | None,
        option(
            "--adjustment",
            "YEN",
            N_("The month's adjustment per m3, for a tariff that lists them."),
        ),
    ] = None,
    source: Annotated[
        str | None, option("--source", "TEXT", N_("Where the figures were published."))
    ] = None,
    programme: Annotated[
        str | None,
        option("--programme", "NAME", N_("The subsidy programme's name, for the notice.")),
    ] = None,
    programme_url: Annotated[
        str | None,
        option("--programme-url", "URL", N_("The programme's web address, for the notice.")),
    ] = None,
    replace: Annotated[
        bool,
        flag("--replace", N_("Correct a published figure, or accept one that looks like a slip.")),
    ] = False,
    *,
    data: TariffOptions,
) -> None:
    request = request_from(data, month=month, prices=prices, subsidy=subsidy, adjustment=adjustment)
    refuse_without(
        ("--subsidy", subsidy), ("--programme", programme), ("--programme-url", programme_url)
    )
    citation = Citation(source, programme, programme_url)
    console.draw(recorded_view(add_figures(data.tariffs, request, citation, replace)))


@command(
    N_(
        "Estimate prices from the Ministry of Finance's monthly import file. "
        "Published figures stay."
    ),
    "gasbill prices import d61ma.csv --tariffs office --from 2025-02",
)
def import_(
    file: Annotated[str, typer.Argument(metavar="FILE", help=N_("The monthly import CSV."))],
    first: Annotated[
        str, option("--from", "MONTH", N_("The first reading month. Default: 2018-01."))
    ] = "2018-01",
    tariffs: Tariffs = None,
) -> None:
    console.draw(recorded_view(import_estimates(tariffs, file, parse_month(first))))


SUBCOMMANDS = {"add": add, "import": import_}
