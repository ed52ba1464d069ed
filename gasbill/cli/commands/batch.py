from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import Annotated

import typer

from gasbill.cli import console
from gasbill.cli.batch_options import NextOptions, WriteOptions
from gasbill.cli.framework import command
from gasbill.cli.ledger_options import (
    FileArgument,
    FileMonth,
    StrictRows,
    protect_inputs,
    run_to_end,
    say_written,
    table_destination,
)
from gasbill.cli.options import (
    Lang,
    PricingOptions,
    TariffOptions,
    option,
)
from gasbill.cli.previous_options import DoubtsOption, PreviousOptions
from gasbill.cli.reading_options import ReadOptions, with_layout
from gasbill.i18n import N_, listing
from gasbill.ledger.one_pass import in_one_pass
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.month_review import Review
from gasbill.ledger.review.next_columns import next_columns
from gasbill.ledger.run.ledger_run import Run
from gasbill.ledger.run.option_checks import check_options
from gasbill.ledger.run.pricing import BillOptions
from gasbill.message_kinds import Kind
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, note
from gasbill.office.billing.doubts_report import doubts_table
from gasbill.office.billing.next_ledger import NextLedger
from gasbill.office.billing.next_ledger_report import next_ledger_lines
from gasbill.office.billing.products import (
    BillsFile,
    DoubtsFile,
    Product,
    RejectsFile,
    SummaryFile,
    format_warnings,
)
from gasbill.office.billing.result_columns import result_cells, result_headers, result_keys
from gasbill.office.billing.summary import Summary
from gasbill.sheets.destination import Destination
from gasbill.sheets.writers import free_titles


@command(
    N_(
        "Price a file of readings. Any option of bill can be a column, and the option is its "
        "default."
    ),
    "gasbill batch readings.csv --month 2025-02 --output bills.csv",
    "gasbill batch feb.xlsx --output bills.xlsx --rejects bad.csv --summary sum.csv",
    "gasbill batch feb.xlsx --previous jan.xlsx --doubts doubts.csv --next mar.xlsx",
    "gasbill batch billed.csv --month 2025-02 --audit 請求額 --column usage=当月量",
    main_options=(
        "--month --utility --tariffs --layout --column --sheet --previous --doubts --next "
        "--audit --output --rejects --summary --fail-on-warning"
    ),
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
    doubts_path: DoubtsOption = None,
    handing_on: NextOptions,
    reading: ReadOptions,
    strict: StrictRows = False,
    pricing: PricingOptions,
    data: TariffOptions,
    lang: Lang = None,
) -> None:
    file = reading.file(path)
    data = with_layout(data, file, context)
    calculator = data.calculator()
    options = pricing.request(data, month)
    bills, rejects, summary = writing.destinations()
    doubts = table_destination("--doubts", doubts_path, writing.output_encoding, writing.verbatim)
    following = handing_on.destination(writing)
    written = [each for each in (bills, rejects, summary, doubts, following) if each]
    writing.refuse_a_needless_encoding(written)
    protect_inputs(file, [each.path for each in written], checking.previous)
    reviewing = checking.review_options(
        calculator, file, options, has_rejects=bool(rejects), has_doubts_file=bool(doubts)
    )

    def price(ledger: Ledger) -> int:
        check_options(calculator, ledger)
        keys = result_keys(ledger.names.tariffs, audit=audit is not None, detail=writing.detail)
        wanted = result_headers(keys, ledger.names.tariffs, writing.headers)
        titles = free_titles(ledger.columns.titles, wanted)
        notes = [
            *_renamed(wanted, titles),
            *format_warnings(*written),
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
            next_ledger = None
            if following:
                columns = next_columns(
                    ledger, handing_on.next_keep or (), handing_on.next_empty or ()
                )
                next_ledger = NextLedger(following, calculator, ledger, columns, stack)
                products.append(next_ledger)
            status = run_to_end(
                calculator,
                run,
                review,
                [*products, output],
                reading,
                notes,
                audited=audit is not None,
            )
        for line in next_ledger_lines(next_ledger) if next_ledger else ():
            console.say(line)
        return status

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


def _renamed(wanted: Sequence[str], titles: Sequence[str]) -> Iterator[Remark]:
    """Yield a note if some result columns had to take another name than usual."""
    renamed = {name: title for name, title in zip(wanted, titles, strict=True) if name != title}
    if renamed:
        yield note(
            Kind.RENAMED_COLUMN,
            phrase(
                "The file already has a column {name}, so the result is in {title}.",
                name=listing(renamed),
                title=listing(renamed.values()),
            ),
        )
