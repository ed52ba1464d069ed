from typing import Annotated, Literal

import typer

from gasbill.cli import console
from gasbill.cli.framework import command
from gasbill.cli.ledger_options import is_folder, refuse_ledgers_options, table_destination
from gasbill.cli.messages import reporter
from gasbill.cli.options import (
    DateOptions,
    MeterOptions,
    PlanOption,
    SuppliedOptions,
    TariffOptions,
    TermOptions,
    is_typed,
    option,
    refuse_together,
    refuse_without,
    request_from,
)
from gasbill.cli.output_options import OutputOptions
from gasbill.cli.reading_options import ReadOptions, with_layout
from gasbill.errors import UsageError
from gasbill.files import own_path
from gasbill.i18n import N_, _
from gasbill.ledger.read.input_file import InputFile, require_distinct
from gasbill.model.remark import files_written
from gasbill.office.journal.journals import invoiced_folders
from gasbill.office.journal.month_folder import MonthFolder
from gasbill.office.journal.recorded_run import recorded_runs
from gasbill.office.reprice.reprice_files import RepriceRequest, reprice_files, write_changes
from gasbill.office.reprice.reprice_view import reprice_view


@command(
    N_("Price past months again: against what was billed, or on a proposed revision."),
    "gasbill reprice jan.xlsx feb.xlsx --billed 請求額 --output refunds.xlsx",
    "gasbill reprice months --output refunds.xlsx",
    "gasbill reprice months/2025-02 --proposed new.yaml",
    main_options=(
        "--month --utility --tariffs --layout --column --sheet --billed --proposed --output "
        "--headers --format"
    ),
)
def reprice(
    context: typer.Context,
    paths: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE...",
            help=N_("Each month's ledger or bills, or else the folder of months."),
        ),
    ],
    *,
    billed: Annotated[
        str | None,
        option(
            "--billed", "COLUMN", N_("The column of what was billed. Default: gasbill's own total.")
        ),
    ] = None,
    proposed: Annotated[
        str | None,
        option("--proposed", "FILE", N_("A revision to compare with the tariff in force.")),
    ] = None,
    month: Annotated[
        list[str] | None,
        option(
            "--month",
            "MONTH",
            N_("The reading month of each file in turn, unless the files have it."),
        ),
    ] = None,
    sheet_path: Annotated[
        str | None,
        option("--output", "FILE", N_("Write each customer's change to this .csv or .xlsx file.")),
    ] = None,
    headers: Annotated[
        Literal["en", "ja"] | None,
        option(
            "--headers",
            "en|ja",
            N_("The language of that file's headers. Default: --lang for a workbook, or else en."),
        ),
    ] = None,
    reading: ReadOptions,
    plan: PlanOption = None,
    terms: TermOptions,
    metering: MeterOptions,
    dating: DateOptions,
    data: TariffOptions,
    supplied: SuppliedOptions,
    output: OutputOptions,
) -> None:
    refuse_together(("--billed", billed), ("--proposed", proposed))
    sheet, groups = table_destination("--output", sheet_path), (supplied, terms, metering, dating)
    folders = _invoiced_months(paths, context)
    files = [] if folders else [reading.file(path) for path in paths]
    require_distinct(files)
    months = _month_of_each(files, month or [])
    if folders and is_typed(context, "utility"):
        refuse_without(("--proposed", proposed), ("--utility", data.utility))
    if files:
        data = with_layout(data, files[0], context)
    elif data.tariffs is None:
        data = data._replace(tariffs=recorded_runs(folders[-1])[-1].file("tariffs"))
    options = request_from(data, *groups, plan=plan)
    ledgers = [
        (file, request_from(data, *groups, month=each, plan=plan))
        for file, each in zip(files, months, strict=True)
    ]
    request = RepriceRequest(
        data.calculator(), ledgers, folders, options, billed, proposed, sheet, headers
    )
    repricing, record, remarks = reprice_files(request, reporter)
    output.show(
        record,
        lambda: reprice_view(repricing, proposed, console.columns()),
        remarks,
        save=lambda: write_changes(request, repricing),
    )
    reporter.say(files_written([sheet and sheet.path]))


def _invoiced_months(paths: list[str], context: typer.Context) -> list[MonthFolder]:
    """Return the months that the paths name, or none if they are files."""
    if not any(map(is_folder, paths)):
        return []
    refuse_ledgers_options(
        context,
        apart_from="--tariffs --utility --proposed --price --average-price --adjustment --subsidy "
        "--output --headers --format --field --strict",
    )
    return [folder for path in paths for folder in invoiced_folders(own_path(path))]


def _month_of_each(files: list[InputFile], months: list[str]) -> list[str | None]:
    """Return the month that is stated for each file."""
    if months and len(months) != len(files):
        raise UsageError(
            _("Files: {files}, but months: {months}.", files=len(files), months=len(months)),
            _("Give --month once for each file, in the same order."),
        )
    return list(months) or [None] * len(files)
