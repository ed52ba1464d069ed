from collections import Counter
from itertools import combinations
from typing import Annotated, Literal

import typer

from gasbill.calculator import Calculator
from gasbill.cli import console
from gasbill.cli.framework import command
from gasbill.cli.ledger_options import protect_inputs, say_written, table_destination
from gasbill.cli.options import (
    DateOptions,
    MeterOptions,
    PlanOption,
    SuppliedOptions,
    TariffOptions,
    TermOptions,
    option,
    refuse_together,
    request_from,
)
from gasbill.cli.output_options import OutputOptions, say
from gasbill.cli.reading_options import ReadOptions, report_reading, with_layout
from gasbill.errors import GasbillError, UsageError
from gasbill.files import Draft, draft, own_path, publish, same_file, writing
from gasbill.i18n import N_, _
from gasbill.ledger.opened import open_ledger
from gasbill.ledger.read.input_file import InputFile
from gasbill.model.caveat import refuse_caveats
from gasbill.model.remark import Remark, Severity
from gasbill.model.request import Request
from gasbill.office.billing.products import format_warnings
from gasbill.office.billing.run_report import assumption_lines
from gasbill.office.reprice.proposal import ProposedCatalog, load_proposal
from gasbill.office.reprice.reprice_view import reprice_record, reprice_table, reprice_view
from gasbill.office.reprice.repricing import Repricing
from gasbill.output.data import to_field


@command(
    N_("Price past months again: against what was billed, or on a proposed revision."),
    "gasbill reprice jan.xlsx feb.xlsx --billed 請求額 --output refunds.xlsx",
    "gasbill reprice months/2025-02/bills.xlsx --tariffs office --proposed new.yaml",
    main_options=(
        "--month --utility --tariffs --layout --column --sheet --billed --proposed --output "
        "--headers --format"
    ),
)
def reprice(
    context: typer.Context,
    paths: Annotated[
        list[str], typer.Argument(metavar="FILE...", help=N_("Each month's ledger or bills."))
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
        Literal["en", "ja"],
        option("--headers", "en|ja", N_("The language of that file's headers. Default: en.")),
    ] = "en",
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
    refuse_together(("--field", output.field), ("--format csv", output.format == "csv"))
    files = [reading.file(path) for path in paths]
    months = _month_of_each(files, month or [])
    sheet = table_destination("--output", sheet_path)
    for file in files:
        protect_inputs(file, [None, *([sheet.path] if sheet else [])], proposed)
    data = with_layout(data, files[0], context)
    calculator = data.calculator()
    notes = list(format_warnings(sheet))
    on_proposal = None
    if proposed is not None:
        catalog = ProposedCatalog(calculator.catalog, load_proposal(proposed), data.utility)
        data, on_proposal = data._replace(utility=catalog.revised), Calculator(catalog)
        notes += catalog.warnings
    repricing = Repricing(calculator, billed, on_proposal)
    remarks: Counter[Remark] = Counter()
    said: list[Remark] = []
    for file, stated in zip(files, months, strict=True):
        options = request_from(data, supplied, terms, metering, dating, month=stated, plan=plan)
        said += _add_file(repricing, calculator, file, options, billed, remarks)
    remarks += repricing.proposed_tally.bill_remarks()
    caveats = tuple(each for each in remarks if each.severity is Severity.CAVEAT)
    notes += [*(each for each in remarks if each not in caveats), *repricing.conclude()]
    record = reprice_record(repricing, caveats, [*said, *notes])
    if reading.fail_on_warning:
        say(notes)
        reading.stop_on_warnings([*said, *notes])
    # The sheet is written first, so whatever could still refuse the result is tried before that.
    refuse_caveats(caveats if output.strict else ())
    if output.field is not None:
        to_field(record, output.field)
    if sheet:
        with draft(sheet.path) as content, writing(sheet.path):
            table = reprice_table(repricing.changes, headers, is_proposal=proposed is not None)
            sheet.write_table(content, *table, users_columns=2)
            publish([Draft(content, sheet.path)])
    output.show(
        record,
        lambda: reprice_view(repricing, proposed, console.columns()),
        notes=() if reading.fail_on_warning else notes,
        caveats=caveats,
    )
    say_written([sheet and sheet.path])


def _month_of_each(files: list[InputFile], months: list[str]) -> list[str | None]:
    """Return the month that is stated for each file, and refuse a file that is given twice."""
    for one, other in combinations(files, 2):
        if one.path == other.path or same_file(own_path(one.path), own_path(other.path)):
            raise UsageError(_("{name} is given twice.", name=other), _("Give one of them."))
    if months and len(months) != len(files):
        raise UsageError(
            _("Files: {files}, but months: {months}.", files=len(files), months=len(months)),
            _("Give --month once for each file, in the same order."),
        )
    return list(months) or [None] * len(files)


def _add_file(
    repricing: Repricing,
    calculator: Calculator,
    file: InputFile,
    options: Request,
    billed: str | None,
    remarks: Counter[Remark],
) -> list[Remark]:
    """Price one file and report how it was read. Return what was said, or refuse its bad rows."""
    with open_ledger(calculator, file, options, audited=billed) as opened:
        ledger, tally = repricing.add(opened, options)
    report_reading(ledger, tally)
    if tally.whole.rejected:
        raise GasbillError(
            _(
                "Bad rows in {path}: {count:,}. Nothing was repriced.",
                path=file,
                count=tally.whole.rejected,
            ),
            _("Mend them, or leave them out with --skip."),
        )
    if not tally.whole.priced:
        raise GasbillError(_("{path} has no rows to price.", path=file), _("Check the path."))
    for line in assumption_lines(calculator.catalog, ledger, tally, repricing.tariffs):
        console.say(line)
    remarks += tally.bill_remarks()
    return tally.remarks
