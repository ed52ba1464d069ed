"""The options of the commands that bill a ledger: `batch`, `invoices` and `run`."""

from collections.abc import Mapping
from typing import Annotated, Any, NamedTuple

import typer

from gasbill.cli.book_options import BookOptions, with_standing
from gasbill.cli.general_options import GeneralOptions
from gasbill.cli.options import PricingOptions, TariffOptions, as_option, flag, is_typed, option
from gasbill.cli.previous_options import PreviousOptions
from gasbill.cli.reading_options import LedgerSource, ReadOptions
from gasbill.errors import UsageError
from gasbill.files import own_path
from gasbill.i18n import N_, _
from gasbill.office.billing.job import BilledLedger, BillingJob
from gasbill.office.books.book_files import BookFiles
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


class BillingOptions(NamedTuple):
    """The options that say how a ledger is read, priced and held against last month."""

    checking: PreviousOptions
    reading: ReadOptions
    books: BookOptions
    pricing: PricingOptions
    data: TariffOptions
    month: FileMonth = None
    strict: Annotated[bool, flag("--strict", N_("Treat a row that has a caveat as bad."))] = False

    def job(self, source: LedgerSource, books: BookFiles | None = None) -> BillingJob:
        """Return the job. `books` stand in for those of the options, once they are asked about."""
        file, data, calculator = source
        options = self.pricing.request(data, self.month)
        job = BillingJob(calculator, file, options, self.checking.previous_month(), self.strict)
        return job._replace(books=books or self.books.files(calculator.catalog))

    def with_standing(self, standing: Mapping[str, Any]) -> "BillingOptions":
        """Return these options, with the office's standing ones in place of any not typed."""
        return self._replace(
            checking=with_standing(self.checking, standing),
            books=with_standing(self.books, standing),
        )


def exit_status(billed: BilledLedger) -> typer.Exit:
    return typer.Exit(NEEDS_ATTENTION if billed.needs_attention else 0)


def is_folder(path: str) -> bool:
    return path != "-" and own_path(path).is_dir()


def refuse_ledgers_options(context: typer.Context, *, apart_from: str) -> None:
    """Refuse each option that was typed with a folder of months, unless it is one of these."""
    usable = [*apart_from.split(), *map(as_option, GeneralOptions._fields)]
    for parameter in context.command.params:
        name = parameter.opts[0]
        if name.startswith("--") and name not in usable and is_typed(context, str(parameter.name)):
            raise UsageError(
                _("{option} is for a ledger, and not for a month's folder.", option=name),
                _("Leave it out. The folder says how each bill was made."),
            )
