from contextlib import ExitStack
from typing import Annotated

import typer

from gasbill.cli import console
from gasbill.cli.framework import command
from gasbill.cli.options import (
    CustomerOptions,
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
    option,
    request_from,
)
from gasbill.cli.reading import ReadOptions, with_layout
from gasbill.cli.reviewing import PreviousOptions
from gasbill.cli.running import (
    FileArgument,
    FileMonth,
    Rejects,
    StrictRows,
    ledger_destination,
    protect_inputs,
    run_to_end,
    say_written,
)
from gasbill.files import misnamed
from gasbill.i18n import N_, _
from gasbill.jobs.batch import DoubtsFile, Product, RejectsFile
from gasbill.jobs.invoices import InvoiceFiles, read_template, require_issuer
from gasbill.ledger.opened import open_ledger
from gasbill.ledger.review.month_review import Review
from gasbill.ledger.run.ledger_run import Run
from gasbill.ledger.run.options import check_options
from gasbill.ledger.run.pricing import BillOptions
from gasbill.model.caveat import WarningNote
from gasbill.views.doubts import doubts_table
from gasbill.views.invoice import invoice_values, shared_values

_SUFFIXES = (".html", ".htm")


@command(
    N_("Write a printable meter slip and invoice for each customer in a file of readings."),
    "gasbill invoices readings.xlsx --tariffs my-tariffs --lang ja --output bills.html",
    "gasbill invoices readings.xlsx --tariffs my-tariffs --customer 1001 --output reprint.html",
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
            N_("An .html file. Each further 500 pages go to a numbered one. Default: stdout."),
        ),
    ] = None,
    month: FileMonth = None,
    rejects: Rejects = None,
    customer: Annotated[
        str | None, option("--customer", "NUMBER", N_("Only this customer's invoice."))
    ] = None,
    template: Annotated[
        str | None, option("--template", "FILE", N_("Your own Jinja template for the pages."))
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
    holder: CustomerOptions,
    data: TariffOptions,
    supplied: SuppliedOptions,
    lang: Lang = None,
) -> None:
    # The list of commands needs no Jinja2.
    from gasbill.output.documents import bundled_template, html_renderer

    file = reading.file(path)
    target, bad_rows = destination(output), ledger_destination("--rejects", rejects)
    if target and target.suffix and target.suffix.lower() not in _SUFFIXES:
        raise misnamed(target, "html", _SUFFIXES)
    data = with_layout(data, file, context)
    calculator = data.calculator()
    issuer = require_issuer(calculator)
    render = html_renderer(
        bundled_template("invoice.html.jinja") if template is None else read_template(template),
        template,
    )
    options = request_from(
        data,
        supplied,
        terms,
        metering,
        dating,
        holder,
        month=month,
        plan=plan,
        usage=usage,
        unit_rate=unit_rate,
    )
    doubts = checking.destination()
    lists = [each for each in (bad_rows, doubts) if each]
    protect_inputs(file, [target, *(each.path for each in lists)], template, checking.previous)
    reviewing = checking.review_options(calculator, file, options, has_rejects=bool(bad_rows))
    with (
        open_ledger(calculator, file, options, complete=reviewing.complete) as ledger,
        ExitStack() as stack,
    ):
        notes = (WarningNote(text) for each in lists for text in each.warnings())
        check_options(calculator, ledger)
        run = Run(
            calculator,
            ledger,
            BillOptions(
                lambda bill, _difference: shared_values(bill), strict=strict, is_bulky=True
            ),
        )
        pages = InvoiceFiles(
            target,
            calculator,
            ledger,
            run,
            lambda pages: render(invoice_values(issuer, pages)),
            customer,
            stack,
        )
        products: list[Product] = [RejectsFile(bad_rows, ledger, stack)] if bad_rows else []
        review = Review(calculator, ledger, reviewing)
        if doubts:
            products.append(DoubtsFile(doubts, lambda: doubts_table(review, "en"), stack))
        status = run_to_end(calculator, run, review, [*products, pages], reading, notes)
    console.say(_("Invoices: {count:,}.", count=pages.count))
    say_written([*pages.paths, *(each.path for each in lists)])
    raise typer.Exit(status)
