from typing import Annotated

import typer

from gasbill.cli.book_options import standing_options, with_standing
from gasbill.cli.framework import command
from gasbill.cli.invoice_options import InvoiceOptions
from gasbill.cli.ledger_options import (
    BillingOptions,
    Rejects,
    exit_status,
    is_folder,
    ledger_destination,
    refuse_ledgers_options,
    table_destination,
)
from gasbill.cli.messages import reporter
from gasbill.cli.options import destination, is_typed, option
from gasbill.cli.previous_options import DoubtsOption
from gasbill.files import own_path
from gasbill.i18n import N_
from gasbill.office.invoices.journal_invoices import Reprint, reprint_invoices
from gasbill.office.invoices.write_invoices import InvoiceDestinations, write_invoices


@command(
    N_("Write a printable meter slip and invoice for each customer in a file of readings."),
    "gasbill invoices feb.xlsx --tariffs office --lang ja --output bills.pdf",
    'gasbill invoices feb.xlsx --tariffs office --output "mail/{customer}.pdf"',
    "gasbill invoices months/2025-02 --customer 1001 --output 1001.pdf",
    main_options=(
        "--month --tariffs --layout --column --customers --sales --previous --customer "
        "--issue-date --template --output --rejects"
    ),
)
def invoices(
    context: typer.Context,
    path: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help=N_("A ledger, - for stdin, or a month's folder to print again.")
        ),
    ],
    *,
    output: Annotated[
        str | None,
        option(
            "--output",
            "FILE",
            N_(
                "A .pdf or .html file, of up to 500 invoices. "
                "With {{customer}} in its name, one file each. Default: stdout."
            ),
        ),
    ] = None,
    rejects: Rejects = None,
    customer: Annotated[
        str | None, option("--customer", "NUMBER", N_("Only this customer's invoice."))
    ] = None,
    pages: InvoiceOptions,
    doubts: DoubtsOption = None,
    billing: BillingOptions,
) -> None:
    if is_folder(path):
        refuse_ledgers_options(
            context, apart_from="--customer --output --tariffs --template --issue-date"
        )
        reprint = Reprint(
            own_path(path),
            customer,
            destination(output),
            billing.data.tariffs,
            pages.template,
            None if pages.issue_date is None else pages.look().issue_date,
            has_language=is_typed(context, "lang"),
        )
        reprint_invoices(reprint, reporter)
        return
    destinations = InvoiceDestinations(
        destination(output),
        ledger_destination("--rejects", rejects),
        table_destination("--doubts", doubts),
    )
    source = billing.reading.source(path, billing.data, context)
    standing = standing_options(source.calculator.catalog)
    job = billing.with_standing(standing).job(source)._replace(customer=customer)
    look = with_standing(pages, standing).look()
    raise exit_status(write_invoices(job, look, destinations, reporter))
