"""The files in a month's folder: its workbooks, its invoices and its notice."""

from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from gasbill.calculator import needs_a_plan
from gasbill.errors import GasbillError
from gasbill.files import write_whole
from gasbill.i18n import _, mention, sentences
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.next_columns import HasEveryMonth, next_columns
from gasbill.message_kinds import Kind
from gasbill.model.issuer import Issuer
from gasbill.model.month import Month
from gasbill.model.phrase import as_written, phrase
from gasbill.model.remark import Remark, note
from gasbill.model.request import Request, Supplied, Terms
from gasbill.office.billing.job import BilledLedger
from gasbill.office.billing.next_ledger import NextLedger
from gasbill.office.billing.next_ledger_report import emptied_columns
from gasbill.office.billing.products import Product
from gasbill.office.invoices.invoice_files import InvoiceFiles, InvoiceOutput
from gasbill.office.invoices.invoice_values import Letterhead
from gasbill.office.journal import month_folder as names
from gasbill.office.month.month_request import MonthRequest
from gasbill.office.month.workbooks import BillsBook, DoubtsBook, RejectsBook, TotalsBook
from gasbill.output.browser import find_browser
from gasbill.output.documents import to_document
from gasbill.reports.notice.notice_figures import Notice, prepare_notice
from gasbill.reports.notice.notice_page import notice_values
from gasbill.reports.samples import sample_reasons
from gasbill.sheets.destination import Destination


class MonthProducts:
    """A month's files. Iterating gives those that are written as the rows are priced."""

    def __init__(
        self, request: MonthRequest, month: Month, folder: Path, ledger: Ledger, stack: ExitStack
    ) -> None:
        calculator, look = request.job.calculator, request.look
        self._month, self._folder, self._issue_date = month, folder, look.issue_date
        self.sample_reasons = sample_reasons(calculator.catalog, ledger.names.tariffs, month)
        is_sample = bool(self.sample_reasons)
        title = sentences(_("[SAMPLE]") if is_sample else "", _("{month:en} readings", month=month))
        self._books = (
            BillsBook(folder / names.BILLS, title, ledger, stack),
            TotalsBook(folder / names.TOTALS, title, stack),
            DoubtsBook(folder / names.DOUBTS, title, stack),
            RejectsBook(folder / names.REJECTS, title, stack),
        )
        self.next_ledger: NextLedger | None = None
        self._notes: list[Remark] = []
        try:
            columns = next_columns(ledger, request.next_keep, request.next_empty)
        except HasEveryMonth as error:
            self._notes.append(_not_written(names.NEXT, error.problem))
        else:
            title = _("{month:en} readings", month=month.shift(1))
            destination = Destination(folder / names.NEXT, "xlsx", printed_title=title)
            self.next_ledger = NextLedger(destination, calculator, ledger, columns, stack)
        self._browser = find_browser()
        issuer = calculator.catalog.own.issuer or Issuer(_("(no issuer is set)"))
        path = folder / f"{names.INVOICES}.{'pdf' if self._browser else 'html'}"
        letterhead = Letterhead(issuer, look.issue_date, is_sample)
        output = InvoiceOutput(path, letterhead, look.template, self._browser)
        self.invoices = InvoiceFiles(output, calculator, ledger, stack)

    def __iter__(self) -> Iterator[Product | None]:
        return iter((*self._books, self.next_ledger, self.invoices))

    def complete(self, billed: BilledLedger) -> list[Remark]:
        """Add the notice if one applies, and return the notes on what the folder has and lacks."""
        notes = [*self._notes, *self._write_notice(billed)]
        if self.next_ledger:
            emptied = emptied_columns(self.next_ledger).headed_by(names.NEXT)
            notes.append(emptied._replace(is_labelled=True))
        if not (billed.needs_attention or self._browser):
            fact = phrase(
                "No Edge, Chrome or Chromium was found, so the invoices are HTML and not PDF."
            )
            notes.append(note(Kind.OUTPUT_FORMAT, fact))
        return notes

    def _write_notice(self, billed: BilledLedger) -> list[Remark]:
        """Write the notice, or return a note on why none applies."""
        try:
            notice = _notice_for(billed, self._month)
        except GasbillError as error:
            return [_not_written(names.NOTICE, str(error))]
        page = notice_values(notice, self._issue_date, is_sample=bool(self.sample_reasons))
        write_whole({self._folder / names.NOTICE: to_document("notice", "html", page).encode()})
        return []


def _not_written(name: str, reason: str) -> Remark:
    return note(Kind.LEFT_OUT, "{name} is not written.", as_written(reason), name=name)


def _notice_for(billed: BilledLedger, month: Month) -> Notice:
    """Return the notice that goes with a month's bills, or refuse with why none applies."""
    calculator, ledger = billed.job.calculator, billed.ledger
    options = ledger.reader.options
    utilities = {tariff.id for tariff in billed.tariffs.values()}
    if len(utilities) > 1:
        raise GasbillError(_("The bills are of several utilities."))
    if ledger.columns.has(*Supplied._fields) or options.supplied.unit_rate is not None:
        raise GasbillError(_("The bills have rates of their own, which the tariff may not give."))
    request = Request(utilities.pop(), month, options.supplied, Terms(options.terms.plan))
    tariff = calculator.adjustment(request).tariff
    if options.terms.plan is None and needs_a_plan(tariff):
        raise GasbillError(
            _(
                "The tariff has {count:,} price tables, and no general one.",
                count=len(tariff.plans),
            ),
            _("'gasbill notice' with {all} writes one for each.", all=mention("plans", "all")),
        )
    return prepare_notice(calculator, request, "general")
