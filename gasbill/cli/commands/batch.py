from typing import Annotated, Literal, NamedTuple

import typer

from gasbill.batch.outputs import Output, choose_output, refuse_overwriting
from gasbill.batch.reading import open_sheet
from gasbill.batch.run import Batch, run_batch
from gasbill.cli import console
from gasbill.cli.files import Reading, announce, list_problems
from gasbill.cli.framework import command
from gasbill.cli.options import (
    Data,
    Lang,
    Metering,
    Plan,
    Supplied,
    Terms,
    Usage,
    destination,
    flag,
    gather,
    option,
)
from gasbill.cli.progress import progress_bar
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import N_, _
from gasbill.loading.catalog import own_path
from gasbill.render.batch import summary_lines

NEEDS_ATTENTION = 3


class Writing(NamedTuple):
    output: Annotated[
        str | None,
        option(
            "--output",
            "FILE",
            N_("Where the bills go: .csv, .tsv, .jsonl or .xlsx. Default: stdout."),
        ),
    ] = None
    rejects: Annotated[
        str | None,
        option(
            "--rejects",
            "FILE",
            N_("Price the good rows, and put the bad ones here with their reason."),
        ),
    ] = None
    format: Annotated[
        Literal["csv", "tsv", "jsonl", "xlsx"] | None,
        option(
            "--format",
            "FORMAT",
            N_("csv, tsv, jsonl or xlsx. Default: by the output's name, or csv."),
        ),
    ] = None
    output_encoding: Annotated[
        str | None,
        option(
            "--output-encoding",
            "NAME",
            N_("Such as cp932. Default: UTF-8, with a BOM in a CSV file."),
        ),
    ] = None
    verbatim: Annotated[
        bool,
        flag("--verbatim", N_("Pass cells such as =1+1 through without a guarding apostrophe.")),
    ] = False

    def outputs(self) -> tuple[Output, Output | None]:
        path = destination(self.output)
        bills = choose_output(path, self.format, self.output_encoding, self.verbatim)
        rejects = (
            None
            if self.rejects is None
            else choose_output(own_path(self.rejects), None, self.output_encoding, self.verbatim)
        )
        if rejects and (rejects.format == "jsonl" or self.rejects == "-"):
            raise UsageError(
                _("--rejects needs a file that can be run again."),
                _("Choose from: {choices}.", choices=".csv, .tsv, .xlsx"),
            )
        if self.output_encoding and all(
            output.format == "xlsx" for output in (bills, rejects) if output
        ):
            raise UsageError(
                _("{option} does not apply to this kind of file.", option="--output-encoding"),
                _("Leave it out."),
            )
        return bills, rejects


@command(
    N_(
        "Price a file of readings. "
        "Any option of bill can be a column, and the option is its default."
    ),
    "gasbill batch readings.csv --month 2025-02 --output bills.csv",
    "gasbill batch readings.xlsx --output bills.xlsx --rejects rejects.csv",
    "gasbill batch billed.csv --month 2025-02 --audit 請求額 --column usage=当月量",
)
def batch(
    path: Annotated[
        str, typer.Argument(metavar="FILE", help=N_("A CSV, TSV or .xlsx file, or - for stdin."))
    ],
    *,
    month: Annotated[
        str | None,
        option("--month", "MONTH", N_("The meter-reading month, unless the file has it.")),
    ] = None,
    writing: Writing,
    audit: Annotated[
        str | None,
        option(
            "--audit", "COLUMN", N_("Compare the amount in this column with the computed total.")
        ),
    ] = None,
    reading: Reading,
    strict: Annotated[bool, flag("--strict", N_("Treat a row that has a caveat as bad."))] = False,
    plan: Plan = None,
    usage: Usage = None,
    terms: Terms,
    metering: Metering,
    data: Data,
    supplied: Supplied,
    lang: Lang = None,
) -> None:
    calculator, file = data.calculator(), reading.file(path)
    options = gather(data, supplied, terms, metering, month=month, plan=plan, usage=usage)
    bills, rejects = writing.outputs()
    refuse_overwriting(path, bills.path, rejects.path if rejects else None)
    with open_sheet(file, options) as sheet:
        job = Batch(sheet, options, bills, rejects, audit, strict)
        announce(file, sheet, options)
        for name, title in job.added_columns.items():
            if name != title:
                console.say(
                    _(
                        "The file already has a column {name}, so the result is in {title}.",
                        name=name,
                        title=title,
                    ),
                    _("note"),
                    "cyan",
                )
        with progress_bar() as on_progress:
            tally = run_batch(calculator, job, on_progress)
    list_problems(file, tally)
    if tally.rejected and not rejects:
        raise GasbillError(
            _(
                "Bad rows: {bad:,} of {rows:,}. Nothing was written.",
                bad=tally.rejected,
                rows=tally.rejected + tally.priced,
            ),
            _(
                "Mend them, or set them aside with --rejects FILE. "
                "To pass a column through unread, give --column INPUT=."
            ),
        )
    for line in summary_lines(job, tally):
        console.say(line)
    raise typer.Exit(NEEDS_ATTENTION if tally.rejected or tally.differences else 0)
