"""`gasbill invoices`: a ledger's invoices, and the lists that go with them."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.engine.bill import Bill
from gasbill.errors import GasbillError
from gasbill.files import Draft, misnamed
from gasbill.i18n import _
from gasbill.ledger.columns import require_numbers
from gasbill.ledger.opened import Ledger
from gasbill.ledger.run.ledger_run import PricedBlock
from gasbill.loading.issuer import EXAMPLE
from gasbill.message_kinds import Kind
from gasbill.model.issuer import Issuer
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, files_written, report, warning
from gasbill.office.billing.job import BilledLedger, BillingJob, Rules
from gasbill.office.billing.pipeline import bill_ledger
from gasbill.office.billing.products import (
    DoubtsFile,
    Product,
    RejectsFile,
    format_warnings,
    protect_inputs,
)
from gasbill.office.books.open_books import Books
from gasbill.office.books.payers import Payers
from gasbill.office.invoices.invoice_details import InvoiceDetails
from gasbill.office.invoices.invoice_files import InvoiceFiles, InvoiceLook, InvoiceOutput
from gasbill.office.invoices.invoice_paths import is_by_customer
from gasbill.office.invoices.invoice_values import Letterhead, Page, shared_values
from gasbill.output.browser import require_browser
from gasbill.output.data import Record
from gasbill.place import Place
from gasbill.reporter import Reporter
from gasbill.sheets.destination import Destination

_SUFFIXES = (".html", ".htm", ".pdf")


class InvoiceDestinations(NamedTuple):
    """Where the invoices go, with None for stdout, and any lists of bad rows and of doubts."""

    pages: Path | None
    rejects: Destination | None
    doubts: Destination | None


class LedgerInvoices(Product):
    """A page for each of a ledger's bills."""

    is_bulky = True

    def __init__(
        self,
        output: InvoiceOutput,
        files: InvoiceFiles,
        calculator: Calculator,
        ledger: Ledger,
        payers: Payers,
    ) -> None:
        self._calculator, self._ledger, self._payers = calculator, ledger, payers
        self.files = files
        self._details = InvoiceDetails(output.letterhead.issuer)
        if is_by_customer(output.path):
            require_numbers(ledger.columns)

    def present(self, bill: Bill, difference: int | None) -> Record:
        return shared_values(bill)

    def write(self, priced: PricedBlock, shown: Iterable[Record]) -> None:
        block = priced.block
        for index, shared in enumerate(shown):
            request = priced.requests.get(index) or self._ledger.reader.request(block.row(index))[0]
            period = self._calculator.timing(request).period
            last_usage = priced.last_usages[index] if priced.last_usages else None
            place = self._ledger.file.place(block.sheet, block.lines[index])
            self._details.see(request.holder)
            page = Page(shared, request, period, last_usage, payer=self._payers.of(request.holder))
            self.files.add(page, place, alone=self._ledger.customer is not None)

    def remarks(self) -> Iterator[Remark]:
        yield from self._details.remarks(self._ledger)
        yield from self.files.about_leftovers(is_reprint=bool(self._ledger.customer))

    def finish(self, billed: BilledLedger) -> list[Draft]:
        return self.files.finish()


class _Products(NamedTuple):
    rejects: RejectsFile | None
    doubts: DoubtsFile | None
    pages: LedgerInvoices


def write_invoices(
    job: BillingJob, look: InvoiceLook, destinations: InvoiceDestinations, reporter: Reporter
) -> BilledLedger:
    """Price a ledger, and write a page for each of its customers."""
    target, rejects, doubts = destinations
    browser = browser_for(target)
    letterhead = Letterhead(_require_issuer(job.calculator), look.issue_date)
    output = InvoiceOutput(target, letterhead, look.template, browser)
    lists = [each.path for each in (rejects, doubts) if each]
    protect_inputs([job.file, *job.books.files], [target, *lists], look.template, job.previous.path)

    def start_products(ledger: Ledger, books: Books, stack: ExitStack) -> _Products:
        return _Products(
            rejects and RejectsFile(rejects, ledger, stack),
            doubts and DoubtsFile(doubts, None, stack),
            LedgerInvoices(
                output, InvoiceFiles(output, reporter, stack), job.calculator, ledger, books.payers
            ),
        )

    job = job._replace(
        rules=Rules(has_rejects_file=bool(rejects), has_doubts_file=bool(doubts)),
        own_remarks=[*format_warnings(rejects, doubts), *_about_balances(job.calculator)],
        issue_date=look.issue_date,
    )
    billed, (*_lists, pages) = bill_ledger(job, start_products, reporter)
    reporter.say([*invoices_written(pages.files, target), *files_written(lists)])
    return billed


def _about_balances(calculator: Calculator) -> Iterator[Remark]:
    office = calculator.catalog.own.office
    if office and office.options.get("payments"):
        yield warning(
            Kind.BALANCES,
            "The office keeps a payments book, but invoices from a ledger carry no balances.",
            "To reprint an invoice, name its month's folder in place of the ledger.",
        )


def invoices_written(files: InvoiceFiles, target: Path | None) -> list[Remark]:
    """Count the invoices, name their files, and say what their printing showed."""
    count = report(Kind.TOTALS, "Invoices: {count:,}.", count=files.count)
    written = files_written(files.paths)
    if is_by_customer(target) and len(written) > 1:
        fact = phrase("Wrote {count:,} files as {path}", count=len(written), path=target)
        written = [report(Kind.WRITTEN, fact, place=Place(str(target)))]
    return [*files.about_printing(), count, *written]


def browser_for(target: Path | None) -> str | None:
    """Return the browser for a PDF, or None for HTML. Any other suffix is refused."""
    suffix = target.suffix.lower() if target else ""
    if suffix and suffix not in _SUFFIXES:
        raise misnamed(target, "html", _SUFFIXES)
    return require_browser() if suffix == ".pdf" else None


def _require_issuer(calculator: Calculator) -> Issuer:
    """Return who sends the invoices, or refuse with an example of how to say so."""
    if issuer := calculator.catalog.own.issuer:
        return issuer
    raise GasbillError(
        _("An invoice must say who sends it, and the tariffs folder names no issuer."),
        _("Put this, with your own details, in issuer.yaml in the folder that {@tariffs} names:")
        + f"\n\n{EXAMPLE}",
    )
