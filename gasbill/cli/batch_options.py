"""The options that say what a batch writes, and where."""

from pathlib import Path
from typing import Annotated, Literal, NamedTuple

from gasbill.cli.ledger_options import Rejects, ledger_destination, table_destination
from gasbill.cli.options import destination, flag, option, refuse_without
from gasbill.cli.previous_options import DoubtsOption
from gasbill.files import misnamed, own_path
from gasbill.i18n import N_
from gasbill.ledger.read.book import refuse_settings
from gasbill.office.batch import BatchFiles
from gasbill.sheets.destination import Destination, choose_destination

_SUMMARY_FORMATS = {".json": "json", ".csv": "csv", ".xlsx": "xlsx"}

GroupBy = Annotated[
    str | None,
    option("--group-by", "COLUMN", N_("Group the summary by this column, in place of the plan.")),
]
NextKeep = Annotated[
    list[str] | None,
    option(
        "--next-keep", "COLUMN", N_("Keep this column's cells in next month's ledger. Repeatable.")
    ),
]
NextEmpty = Annotated[
    list[str] | None,
    option("--next-empty", "COLUMN", N_("Empty this column in next month's ledger. Repeatable.")),
]


class WriteOptions(NamedTuple):
    """The options that say what a batch writes, and where."""

    output: Annotated[
        str | None,
        option(
            "--output",
            "FILE",
            N_("Where the bills go: .csv, .tsv, .jsonl or .xlsx. Default: stdout."),
        ),
    ] = None
    rejects: Rejects = None
    summary: Annotated[
        str | None,
        option(
            "--summary", "FILE", N_("Write the totals, by plan, to this .json, .csv or .xlsx file.")
        ),
    ] = None
    group_by: GroupBy = None
    detail: Annotated[
        bool, flag("--detail", N_("Add a column for each of a bill's other figures."))
    ] = False
    headers: Annotated[
        Literal["en", "ja"] | None,
        option(
            "--headers",
            "en|ja",
            N_(
                "The language of added headers. Default: en, but --lang for an .xlsx of totals or "
                "doubts."
            ),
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
    doubts: DoubtsOption = None
    next_path: Annotated[
        str | None,
        option("--next", "FILE", N_("Write next month's ledger here, ready for the new readings.")),
    ] = None
    next_keep: NextKeep = None
    next_empty: NextEmpty = None

    def files(self) -> BatchFiles:
        """Return where each file goes, and refuse an option that none of them has a use for."""
        refuse_without(("--summary", self.summary), ("--group-by", self.group_by))
        refuse_without(
            ("--next", self.next_path),
            ("--next-keep", self.next_keep),
            ("--next-empty", self.next_empty),
        )
        form = self.output_encoding, self.verbatim
        bills = choose_destination(destination(self.output), self.format, *form)
        files = BatchFiles(
            bills,
            ledger_destination("--rejects", self.rejects, *form),
            None if self.summary is None else _summary_beside(bills, own_path(self.summary)),
            table_destination("--doubts", self.doubts, *form),
            ledger_destination("--next", self.next_path, *form),
            self.detail,
            self.headers,
            self.next_keep or (),
            self.next_empty or (),
        )
        if all(each.format in ("xlsx", "json") for each in files.destinations):
            refuse_settings(output_encoding=self.output_encoding)
        return files


def _summary_beside(bills: Destination, path: Path) -> Destination:
    if path.suffix.lower() not in _SUMMARY_FORMATS:
        raise misnamed(path, "json", _SUMMARY_FORMATS)
    return bills._replace(path=path, format=_SUMMARY_FORMATS[path.suffix.lower()])
