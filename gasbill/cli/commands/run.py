from typing import Annotated

import typer

from gasbill.cli import console
from gasbill.cli.batch_options import GroupBy, NextEmpty, NextKeep
from gasbill.cli.framework import command
from gasbill.cli.invoice_options import InvoiceOptions
from gasbill.cli.ledger_options import NEEDS_ATTENTION, FileMonth, StrictRows
from gasbill.cli.options import (
    Lang,
    PricingOptions,
    TariffOptions,
    flag,
    option,
)
from gasbill.cli.previous_options import PreviousOptions
from gasbill.cli.reading_options import ReadOptions
from gasbill.files import own_path, write_whole
from gasbill.i18n import N_
from gasbill.ledger.review.file_month import month_of_file
from gasbill.office.month.month_checks import require_sound_tariffs
from gasbill.office.month.month_folder import RECORD, MonthFolder, sha256_of
from gasbill.office.month.month_report import closing_lines, run_record
from gasbill.output.data import to_json


@command(
    N_("Do a month: check, price, compare with last month, and write the bills and the invoices."),
    "gasbill run readings.xlsx --tariffs office --output months",
    "gasbill run readings.xlsx --tariffs office --month 2025-02 --accept-doubts",
    main_options=(
        "--month --tariffs --layout --column --skip --sheet --previous --accept-doubts "
        "--issue-date --output --replace --group-by"
    ),
)
def run(
    context: typer.Context,
    path: Annotated[
        str, typer.Argument(metavar="FILE", help=N_("The month's ledger: CSV, TSV or a workbook."))
    ],
    *,
    output: Annotated[
        str,
        option(
            "--output", "DIR", N_("The folder that gets a folder for each month. Default: months.")
        ),
    ] = "months",
    month: FileMonth = None,
    accept_doubts: Annotated[
        bool, flag("--accept-doubts", N_("Write the invoices although there are doubts."))
    ] = False,
    replace: Annotated[
        bool, flag("--replace", N_("Redo a month that has invoices. Its old folder is kept."))
    ] = False,
    group_by: GroupBy = None,
    look: InvoiceOptions,
    checking: PreviousOptions,
    next_keep: NextKeep = None,
    next_empty: NextEmpty = None,
    reading: ReadOptions,
    strict: StrictRows = False,
    pricing: PricingOptions,
    data: TariffOptions,
    lang: Lang = None,
) -> None:
    # The list of commands needs no workbook library.
    from gasbill.cli.month.month_draft import MonthChoices, draft_month
    from gasbill.cli.month.month_inputs import MonthInputs, given_options

    inputs = MonthInputs(path, reading, data, context)
    require_sound_tariffs(inputs.data.tariffs)
    options = pricing.request(inputs.data, month)
    found = month_of_file(inputs.calculator, inputs.file, options)
    folder = MonthFolder(own_path(output), found.month)
    folder.refuse_input_inside(own_path(path))
    folder.refuse_if_invoiced(replace=replace)
    inputs.read_last_month(checking, folder, found)
    hashes = inputs.hashed(look.template)
    choices = MonthChoices(look, group_by, next_keep or [], next_empty or [], strict, accept_doubts)
    with folder.drafted() as drafts:
        result = draft_month(inputs, found, choices, drafts)
        outputs = {each.name: sha256_of(each) for each in sorted(drafts.iterdir())}
        record = run_record(result, given_options(context), hashes, outputs)
        write_whole({drafts / RECORD: f"{to_json(record)}\n".encode(errors="replace")})
        kept = folder.publish(drafts, replace=replace)
    lines = closing_lines(result, folder.path, [*outputs, RECORD], kept)
    console.write("".join(f"{line}\n" for line in lines))
    raise typer.Exit(0 if result.invoices else NEEDS_ATTENTION)
