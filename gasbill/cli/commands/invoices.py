from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from gasbill.cli import console
from gasbill.cli.framework import command
from gasbill.cli.invoice_options import InvoiceOptions
from gasbill.cli.ledger_options import (
    FileArgument,
    FileMonth,
    Rejects,
    StrictRows,
    ledger_destination,
    protect_inputs,
    run_to_end,
    say_written,
    table_destination,
)
from gasbill.cli.options import (
    Lang,
    PricingOptions,
    TariffOptions,
    destination,
    option,
)
from gasbill.cli.previous_options import DoubtsOption, PreviousOptions
from gasbill.cli.reading_options import ReadOptions, with_layout
from gasbill.files import misnamed
from gasbill.i18n import N_, _
from gasbill.ledger.opened import open_ledger
from gasbill.ledger.review.month_review import Review
from gasbill.ledger.run.ledger_run import Run
from gasbill.ledger.run.option_checks import check_options
from gasbill.ledger.run.pricing import BillOptions
from gasbill.office.billing.doubts_report import doubts_table
from gasbill.office.billing.products import DoubtsFile, Product, RejectsFile, format_warnings
from gasbill.office.invoices.invoice_files import InvoiceFiles, require_issuer
from gasbill.office.invoices.invoice_paths import is_by_customer
from gasbill.office.invoices.invoice_values import shared_values
from gasbill.output.browser import require_browser

_SUFFIXES = (".html", ".htm", ".pdf")


@command(
    N_("Write a printable meter slip and invoice for each customer in a file of readings."),
    "gasbill invoices feb.xlsx --tariffs office --lang ja --output bills.pdf",
    'gasbill invoices feb.xlsx --tariffs office --output "mail/{customer}.pdf"',
    "gasbill invoices feb.xlsx --tariffs office --customer 1001 --output 1001.pdf",
    main_options=(
        "--month --tariffs --layout --column --sheet --previous --customer --issue-date "
        "--template --output --rejects"
    ),
)
def invoices(
    context: typer.Context,
    path: FileArgument,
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
    month: FileMonth = None,
    rejects: Rejects = None,
    customer: Annotated[
        str | None, option("--customer", "NUMBER", N_("Only this customer's invoice."))
    ] = None,
    look: InvoiceOptions,
    checking: PreviousOptions,
    doubts_path: DoubtsOption = None,
    reading: ReadOptions,
    strict: StrictRows = False,
    pricing: PricingOptions,
    data: TariffOptions,
    lang: Lang = None,
) -> None:
    file = reading.file(path)
    target, bad_rows = destination(output), ledger_destination("--rejects", rejects)
    browser = _browser_for(target)
    data = with_layout(data, file, context)
    calculator = data.calculator()
    invoice_output = look.output(target, look.letterhead(require_issuer(calculator)), browser)
    options = pricing.request(data, month)
    doubts = table_destination("--doubts", doubts_path)
    lists = [each for each in (bad_rows, doubts) if each]
    protect_inputs(file, [target, *(each.path for each in lists)], look.template, checking.previous)
    reviewing = checking.review_options(
        calculator,
        file,
        options,
        has_rejects=bool(bad_rows),
        has_doubts_file=bool(doubts),
        is_reprint=customer is not None,
    )
    with (
        open_ledger(
            calculator, file, options, complete=reviewing.complete, customer=customer
        ) as ledger,
        ExitStack() as stack,
    ):
        notes = format_warnings(*lists)
        check_options(calculator, ledger)
        run = Run(
            calculator,
            ledger,
            BillOptions(
                lambda bill, _difference: shared_values(bill), strict=strict, is_bulky=True
            ),
        )
        pages = InvoiceFiles(invoice_output, calculator, ledger, run, stack)
        products: list[Product] = [RejectsFile(bad_rows, ledger, stack)] if bad_rows else []
        review = Review(calculator, ledger, reviewing)
        if doubts:
            products.append(DoubtsFile(doubts, lambda: doubts_table(review, "en"), stack))
        status = run_to_end(calculator, run, review, [*products, pages], reading, notes)
    console.say(_("Invoices: {count:,}.", count=pages.count))
    written = [target] if is_by_customer(target) and pages.count > 1 else pages.paths
    say_written([*written, *(each.path for each in lists)])
    raise typer.Exit(status)


def _browser_for(target: Path | None) -> str | None:
    """Return the browser for a PDF, or None for HTML. Any other suffix is refused."""
    suffix = target.suffix.lower() if target else ""
    if suffix and suffix not in _SUFFIXES:
        raise misnamed(target, "html", _SUFFIXES)
    return require_browser() if suffix == ".pdf" else None
