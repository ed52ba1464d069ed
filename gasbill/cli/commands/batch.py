from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import Annotated, Literal, NamedTuple

import typer

from gasbill.cli.framework import command
from gasbill.cli.options import (
    DateOptions,
    Lang,
    MeterOptions,
    PlanOption,
    SuppliedOptions,
    TariffOptions,
    TermOptions,
    UnitRate,
    Usage,
    destination,
    flag,
    option,
    refuse_without,
    request_from,
)
from gasbill.cli.reading import ReadOptions, with_layout
from gasbill.cli.reviewing import PreviousOptions
from gasbill.cli.running import (
    FileArgument,
    FileMonth,
    Rejects,
    StrictRows,
    protect_inputs,
    rejects_destination,
    run_to_end,
    say_written,
)
from gasbill.errors import UsageError
from gasbill.files import misnamed, own_path
from gasbill.i18n import N_, _, listing
from gasbill.jobs.batch import BillsFile, DoubtsFile, Product, RejectsFile, SummaryFile
from gasbill.ledger.one_pass import in_one_pass
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.month_review import Review
from gasbill.ledger.run.ledger_run import Run
from gasbill.ledger.run.options import check_options
from gasbill.ledger.run.pricing import BillOptions
from gasbill.model.caveat import WarningNote
from gasbill.sheets.destination import Destination, choose_destination
from gasbill.sheets.writers import free_titles
from gasbill.views.doubts import doubts_table
from gasbill.views.results import result_cells, result_headers, result_keys
from gasbill.views.summary import Summary

_SUMMARY_FORMATS = {".json": "json", ".csv": "csv", ".xlsx": "xlsx"}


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
    group_by: Annotated[
        str | None,
        option(
            "--group-by", "COLUMN", N_("Group the summary by this column, in place of the plan.")
        ),
    ] = None
    detail: Annotated[
        bool, flag("--detail", N_("Add a column for each of a bill's other figures."))
    ] = False
    headers: Annotated[
        Literal["en", "ja"],
        option(
            "--headers", "en|ja", N_("The language of the added columns' headers. Default: en.")
        ),
    ] = "en"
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

    def destinations(self) -> tuple[Destination, Destination | None, Destination | None]:
        """Return where the bills, the rejects and the summary go."""
        refuse_without(("--summary", self.summary), ("--group-by", self.group_by))
        bills = choose_destination(
            destination(self.output), self.format, self.output_encoding, self.verbatim
        )
        rejects = rejects_destination(self.rejects, self.output_encoding, self.verbatim)
        summary = None
        if self.summary is not None:
            path = own_path(self.summary)
            if path.suffix.lower() not in _SUMMARY_FORMATS:
                raise misnamed(path, "json", _SUMMARY_FORMATS)
            summary = bills._replace(path=path, format=_SUMMARY_FORMATS[path.suffix.lower()])
        return bills, rejects, summary

    def refuse_a_needless_encoding(self, written: Sequence[Destination]) -> None:
        if self.output_encoding and all(each.format in ("xlsx", "json") for each in written):
            raise UsageError(
                _("{option} does not apply to this kind of file.", option="--output-encoding"),
                _("Leave it out."),
            )


@command(
    N_(
        "Price a file of readings. Any option of bill can be a column, and the option is its "
        "default."
    ),
    "gasbill batch readings.csv --month 2025-02 --output bills.csv",
    "gasbill batch readings.xlsx --output bills.xlsx --rejects rejects.csv --summary totals.xlsx",
    "gasbill batch export.txt --layout export.yaml --fail-on-warning --detail --headers ja",
    "gasbill batch billed.csv --month 2025-02 --audit 請求額 --column usage=当月量",
)
def batch(
    context: typer.Context,
    path: FileArgument,
    *,
    month: FileMonth = None,
    writing: WriteOptions,
    audit: Annotated[
        str | None,
        option(
            "--audit", "COLUMN", N_("Compare the amount in this column with the computed total.")
        ),
    ] = None,
    checking: PreviousOptions,
    reading: ReadOptions,
    strict: StrictRows = False,
    plan: PlanOption = None,
    usage: Usage = None,
    unit_rate: UnitRate = None,
    terms: TermOptions,
    metering: MeterOptions,
    dating: DateOptions,
    data: TariffOptions,
    supplied: SuppliedOptions,
    lang: Lang = None,
) -> None:
    file = reading.file(path)
    data = with_layout(data, file, context)
    calculator = data.calculator()
    options = request_from(
        data,
        supplied,
        terms,
        metering,
        dating,
        month=month,
        plan=plan,
        usage=usage,
        unit_rate=unit_rate,
    )
    bills, rejects, summary = writing.destinations()
    doubts = checking.destination(writing.output_encoding, writing.verbatim)
    written = [each for each in (bills, rejects, summary, doubts) if each]
    writing.refuse_a_needless_encoding(written)
    protect_inputs(file, [each.path for each in written], checking.previous)
    reviewing = checking.review_options(calculator, file, options, has_rejects=bool(rejects))

    def price(ledger: Ledger) -> int:
        check_options(calculator, ledger)
        keys = result_keys(ledger.names.tariffs, audit=audit is not None, detail=writing.detail)
        wanted = result_headers(keys, ledger.names.tariffs, writing.headers)
        titles = free_titles(ledger.columns.titles, wanted)
        notes = [
            *_renamed(wanted, titles),
            *(WarningNote(text) for each in written for text in each.warnings()),
        ]
        billed, group_by = (
            None if title is None else ledger.columns.position(title)
            for title in (audit, writing.group_by)
        )
        with ExitStack() as stack:
            output = BillsFile(bills, ledger, titles, [] if billed is None else [billed], stack)
            # The rejects go first, so that bills never stand without the record of what they lack.
            products: list[Product] = [RejectsFile(rejects, ledger, stack)] if rejects else []
            bill_options = BillOptions(
                lambda bill, difference: output.render(
                    result_cells(keys, bill, difference, bills.writable)
                ),
                audit_column=billed,
                strict=strict,
                shows_days=writing.detail,
                has_summary=summary is not None,
            )
            run = Run(calculator, ledger, bill_options, group_by)
            if summary:
                is_by_plan = group_by in (None, *ledger.columns.positions("plan"))
                products.append(_summary_file(summary, run, is_by_plan, writing.headers, stack))
            review = Review(calculator, ledger, reviewing)
            if doubts:
                products.append(
                    DoubtsFile(doubts, lambda: doubts_table(review, writing.headers), stack)
                )
            return run_to_end(
                calculator,
                run,
                review,
                [*products, output],
                reading,
                notes,
                audited=audit is not None,
            )

    status = in_one_pass(
        calculator, file, options, price, audited=audit, complete=reviewing.complete
    )
    say_written(each.path for each in written)
    raise typer.Exit(status)


def _summary_file(
    destination: Destination, run: Run, is_by_plan: bool, headers: str, stack: ExitStack
) -> SummaryFile:
    def summary() -> Summary:
        return Summary(run.tally, run.tariffs.values(), is_by_plan)

    return SummaryFile(
        destination, lambda: summary().as_json(), lambda: summary().as_table(headers), stack
    )


def _renamed(wanted: Sequence[str], titles: Sequence[str]) -> Iterator[str]:
    """Yield a note if some result columns had to take another name than usual."""
    renamed = {name: title for name, title in zip(wanted, titles, strict=True) if name != title}
    if renamed:
        yield _(
            "The file already has a column {name}, so the result is in {title}.",
            name=listing(renamed),
            title=listing(renamed.values()),
        )
