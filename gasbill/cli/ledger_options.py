"""Running a ledger to its end and reporting it, which several commands share."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import IO, Annotated

import typer

from gasbill.calculator import Calculator
from gasbill.cli import console
from gasbill.cli.options import flag, option
from gasbill.cli.output_options import say
from gasbill.cli.progress import progress_bar
from gasbill.cli.reading_options import ReadOptions, report_reading
from gasbill.errors import GasbillError, UsageError
from gasbill.files import own_path, refuse_overwriting
from gasbill.i18n import N_, _
from gasbill.ledger.opened import Ledger
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.review.month_review import Review
from gasbill.ledger.run.ledger_run import Run
from gasbill.model.remark import Remark
from gasbill.office.billing.doubts_report import doubt_remarks, review_line
from gasbill.office.billing.products import Product, RejectsFile, draft_products, publish_products
from gasbill.office.billing.run_report import assumption_lines, counted_remarks, totals_lines
from gasbill.sheets.destination import Destination, choose_destination

NEEDS_ATTENTION = 3

FileArgument = Annotated[
    str,
    typer.Argument(
        metavar="FILE", help=N_("A CSV, TSV, .xlsx, .xls or .ods file, or - for stdin.")
    ),
]
FileMonth = Annotated[
    str | None, option("--month", "MONTH", N_("The meter-reading month, unless the file has it."))
]
StrictRows = Annotated[bool, flag("--strict", N_("Treat a row that has a caveat as bad."))]
Rejects = Annotated[
    str | None,
    option(
        "--rejects", "FILE", N_("Price the good rows, and put the bad ones here with their reason.")
    ),
]


def ledger_destination(
    name: str, path: str | None, encoding: str | None = None, verbatim: bool = False
) -> Destination | None:
    """Return where the option `name` sends rows, which must be a file that can be run again."""
    found = None if path is None else choose_destination(own_path(path), None, encoding, verbatim)
    if found and (found.format == "jsonl" or path == "-"):
        raise UsageError(
            _("{option} needs a file that can be run again.", option=name),
            _("Choose from: {choices}.", choices=".csv, .tsv, .xlsx"),
        )
    return found


def table_destination(
    name: str, path: str | None, encoding: str | None = None, verbatim: bool = False
) -> Destination | None:
    """Return where the option `name` sends a table. Stdout is taken by the command's result."""
    if path == "-":
        raise UsageError(_("{option} needs a file.", option=name), _("Name a file."))
    return None if path is None else choose_destination(own_path(path), None, encoding, verbatim)


def protect_inputs(file: InputFile, outputs: Iterable[Path | None], *others: str | None) -> None:
    """Refuse to write over any file that is read. An output of None is stdout."""
    read: list[Path | IO[str]] = [sys.stdin if file.path == "-" else own_path(file.path)]
    read += [own_path(path) for path in others if path is not None]
    if file.layout and file.layout.source:
        read.append(file.layout.source.path)
    refuse_overwriting(read, [path or sys.stdout for path in outputs])


def run_to_end(
    calculator: Calculator,
    run: Run,
    review: Review,
    products: Sequence[Product],
    reading: ReadOptions,
    notes: Iterable[Remark],
    *,
    audited: bool = False,
) -> int:
    """Publish the products or refuse, report the run, and return the exit status.

    `notes` are what the command itself has to say, such as a warning about an output's name.
    """
    tally, ledger = run.tally, review.ledger
    has_rejects = any(isinstance(product, RejectsFile) for product in products)
    tally.remarks += notes
    price_ledger(run, review, products, allows_bad_rows=has_rejects)
    is_stopped = reading.fail_on_warning and bool(tally.warnings)
    if not is_stopped and (has_rejects or not tally.whole.rejected):
        publish_products(products, tally)
    report_reading(ledger, tally)
    if tally.whole.rejected and not has_rejects:
        raise GasbillError(
            _(
                "Bad rows: {bad:,} of {rows:,}. Nothing was written.",
                bad=tally.whole.rejected,
                rows=tally.whole.rejected + tally.whole.priced,
            ),
            _(
                "Mend them, or set them aside with --rejects FILE. "
                "'gasbill layout' shows how the columns are read."
            ),
        )
    if not is_stopped:
        say_totals(calculator, run, ledger, audited=audited)
    say(counted_remarks(tally, ledger.file))
    reading.stop_on_warnings(tally.warnings)
    has_doubts = review.options.lists_doubts and bool(review.doubts.counts)
    if review.options.lists_doubts:
        say_doubts(review)
    return NEEDS_ATTENTION if tally.whole.rejected or tally.differences or has_doubts else 0


def price_ledger(
    run: Run, review: Review, products: Sequence[Product], *, allows_bad_rows: bool
) -> None:
    """Draft the products, with a progress bar if that takes a while."""
    with progress_bar() as on_progress:
        draft_products(
            run,
            review,
            products,
            lambda: on_progress(review.ledger.book.fraction_read()),
            allows_bad_rows=allows_bad_rows,
        )


def say_totals(calculator: Calculator, run: Run, ledger: Ledger, *, audited: bool = False) -> None:
    """Say which tariffs were used, and count the rows and the yen."""
    for line in (
        *assumption_lines(calculator.catalog, ledger, run.tally, run.tariffs),
        *totals_lines(run.tally, audited=audited),
    ):
        console.say(line)


def say_doubts(review: Review) -> None:
    """List the largest doubts, and count them all."""
    say(doubt_remarks(review))
    console.say(review_line(review))


def say_written(paths: Iterable[Path | None]) -> None:
    for path in dict.fromkeys(filter(None, paths)):
        console.say(_("Wrote {path}", path=path))
