from typing import Annotated, Literal

import typer

from gasbill.cli import console
from gasbill.cli.ask_option import AskOption, ask, ask_debit_day
from gasbill.cli.batch_options import GroupBy, NextEmpty, NextKeep
from gasbill.cli.book_options import MoneyOptions, standing_options, with_standing
from gasbill.cli.dropped_files import whole_paths
from gasbill.cli.framework import command
from gasbill.cli.invoice_options import InvoiceOptions
from gasbill.cli.ledger_options import NEEDS_ATTENTION, BillingOptions
from gasbill.cli.messages import reporter
from gasbill.cli.options import TariffOptions, flag, option
from gasbill.cli.output_options import json_text, write_data
from gasbill.cli.reading_options import LedgerSource, ReadOptions, with_layout
from gasbill.files import own_path
from gasbill.i18n import N_
from gasbill.model.month import parse_date
from gasbill.model.remark import Remark
from gasbill.office.month.month_inputs import offices_layout
from gasbill.office.month.month_request import MonthRequest


@command(
    N_("Do a month: check, price, compare with last month, and write the bills and the invoices."),
    "gasbill run readings.xlsx --tariffs office --output months --ask",
    "gasbill run north.xlsx south.xlsx --tariffs office --accept 1001",
    "gasbill run moved-out.xlsx --tariffs office --part",
    main_options=(
        "--ask --month --tariffs --customers --sales --payments --debit-date --layout --skip "
        "--previous --accept --accept-doubts --issue-date --output --part --replace --verbose"
    ),
)
def run(
    context: typer.Context,
    paths: Annotated[
        list[str],
        typer.Argument(metavar="FILE...", help=N_("The month's ledgers: CSV, TSV or workbooks.")),
    ],
    *,
    output: Annotated[
        str,
        option(
            "--output", "DIR", N_("The folder that gets a folder for each month. Default: months.")
        ),
    ] = "months",
    asks: AskOption = False,
    part: Annotated[
        bool, flag("--part", N_("Invoice these rows now, before or after the rest of the month."))
    ] = False,
    accept: Annotated[
        list[str] | None,
        option("--accept", "NUMBER", N_("Accept this customer's doubts. Repeatable.")),
    ] = None,
    accept_doubts: Annotated[bool, flag("--accept-doubts", N_("Accept every doubt."))] = False,
    replace: Annotated[
        bool, flag("--replace", N_("Correct a month that has invoices. Its old folder is kept."))
    ] = False,
    verbose: Annotated[
        bool, flag("--verbose", N_("Also show the routine notes, which run.json always has."))
    ] = False,
    format: Annotated[
        Literal["table", "json"] | None,
        option("--format", "FORMAT", N_("With json, print the run's record, as in run.json.")),
    ] = None,
    group_by: GroupBy = None,
    pages: InvoiceOptions,
    next_keep: NextKeep = None,
    next_empty: NextEmpty = None,
    money: MoneyOptions,
    billing: BillingOptions,
) -> None:
    # For start-up: the list of commands needs no workbook library.
    from gasbill.office.month.month_report import closing_lines
    from gasbill.office.month.run_month import run_month

    paths = whole_paths(paths)
    books = None
    if asks:
        options = billing.pricing.request(billing.data, billing.month)
        answers, data, books = ask(
            context, paths, billing.reading, billing.data, options, books=billing.books, money=money
        )
        files, month, remarks = answers.files, answers.month, answers.notes
        # The tariffs folder is read again, since it may have gained an issuer.
        source = LedgerSource(files[0], data, data.calculator())
        billing = billing._replace(month=month and str(month))
    else:
        source, remarks = _source(paths[0], billing.reading, billing.data, context)
        files = [source.file._replace(path=path) for path in paths]
    standing = standing_options(source.calculator.catalog)
    group_by = group_by or standing.get("group_by")
    billing = billing.with_standing(standing)
    books = books or billing.books.files(source.calculator.catalog, money)
    look, issuer = with_standing(pages, standing).look(), source.calculator.catalog.own.issuer
    debit_date = None if money.debit_date is None else parse_date(money.debit_date)
    if asks and not debit_date and issuer and issuer.direct_debit:
        debit_date = ask_debit_day(look.issue_date)
    request = MonthRequest(
        job=billing.job(source, books)._replace(group_by=group_by),
        files=files,
        months=own_path(output),
        tariffs=source.data.tariffs,
        look=look,
        next_keep=next_keep or standing.get("next_keep", ()),
        next_empty=next_empty or standing.get("next_empty", ()),
        accept_doubts=accept_doubts,
        accept=accept or (),
        part=part,
        replace=replace,
        debit_date=debit_date,
        close_debits=money.close_debit or (),
        options={key.replace("_", "-"): each for key, each in standing.items()}
        | _given_options(context),
        remarks=remarks,
        verbose=verbose or reporter.as_json,
    )
    result = run_month(request, reporter)
    if format == "json":
        write_data(json_text(result.record))
    else:
        console.say("\n".join(closing_lines(result, verbose=verbose)), stderr=False)
    raise typer.Exit(NEEDS_ATTENTION if result.bills.is_held_back else 0)


def _source(
    path: str, reading: ReadOptions, data: TariffOptions, context: typer.Context
) -> tuple[LedgerSource, list[Remark]]:
    """Return the ledger with its tariffs. Without --layout, the tariffs folder may supply one."""
    if reading.layout is not None or data.tariffs is None:
        return reading.source(path, data, context), []
    calculator = data.calculator()
    layout, remarks = offices_layout(calculator.catalog, names_columns=bool(reading.column))
    file = reading._replace(layout=layout).file(path)
    data = with_layout(data, file, context)._replace(tariffs=data.tariffs)
    return LedgerSource(file, data, calculator), remarks


def _given_options(context: typer.Context) -> dict[str, object]:
    """Return each option that was typed or came from the environment, by its name."""
    return {
        parameter.opts[0].removeprefix("--"): context.params[parameter.name]
        for parameter in context.command.params
        if parameter.name in context.params
        and parameter.opts[0].startswith("--")
        and context.params[parameter.name] not in (None, False, (), [])
    }
