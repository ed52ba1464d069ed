"""Pricing a month's ledger, and drafting its workbooks, invoices and notice."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from gasbill.cli.invoice_options import InvoiceOptions
from gasbill.cli.ledger_options import price_ledger, say_doubts, say_totals
from gasbill.cli.month.month_inputs import MonthInputs
from gasbill.cli.output_options import say
from gasbill.cli.reading_options import report_reading
from gasbill.engine.bill import Bill
from gasbill.errors import GasbillError
from gasbill.files import write_whole
from gasbill.i18n import _, language, sentences
from gasbill.ledger.opened import Ledger, open_ledger
from gasbill.ledger.review.file_month import LedgerMonth
from gasbill.ledger.review.month_review import Review
from gasbill.ledger.review.next_columns import HasEveryMonth, next_columns
from gasbill.ledger.run.ledger_run import Run
from gasbill.ledger.run.option_checks import check_options
from gasbill.ledger.run.pricing import BillOptions
from gasbill.message_kinds import Kind
from gasbill.model.issuer import Issuer
from gasbill.model.month import Month
from gasbill.model.phrase import as_written, phrase
from gasbill.model.remark import Remark, note
from gasbill.office.billing.next_ledger import NextLedger
from gasbill.office.billing.next_ledger_report import emptied_line
from gasbill.office.billing.products import Product, publish_products
from gasbill.office.billing.result_columns import result_cells, result_headers, result_keys
from gasbill.office.billing.run_report import counted_remarks
from gasbill.office.billing.summary import Summary
from gasbill.office.invoices.invoice_files import InvoiceFiles
from gasbill.office.invoices.invoice_values import Letterhead, Page, shared_values
from gasbill.office.month import month_folder as names
from gasbill.office.month.month_checks import month_notice, obstacle_to, require_a_clear_utility
from gasbill.office.month.month_result import MonthResult
from gasbill.office.month.workbook_tables import BillList, doubts_list, rejects_list, totals_tables
from gasbill.office.month.workbooks import BillsBook, RejectsBook, ShownBill, Table, TablesBook
from gasbill.output.browser import find_browser
from gasbill.output.data import Record
from gasbill.output.documents import to_document
from gasbill.reports.notice.notice_page import notice_page
from gasbill.reports.samples import sample_reasons
from gasbill.sheets.destination import Destination
from gasbill.sheets.writers import free_titles


class MonthChoices(NamedTuple):
    """What the user says about a month's files."""

    look: InvoiceOptions
    group_by: str | None
    next_keep: list[str]
    next_empty: list[str]
    strict: bool
    accept_doubts: bool


def draft_month(
    inputs: MonthInputs, found: LedgerMonth, choices: MonthChoices, folder: Path
) -> MonthResult:
    """Write a month's files into a folder of drafts and report on them, or refuse the month."""
    calculator, complete = inputs.calculator, inputs.review.complete
    with (
        open_ledger(calculator, inputs.file, found.options, complete=complete) as ledger,
        ExitStack() as stack,
    ):
        require_a_clear_utility(calculator, ledger)
        check_options(calculator, ledger)
        month = _MonthDraft(inputs, ledger, found.month, choices, folder, stack)
        month.price()
        return month.write()


class _MonthDraft:
    """One pass over a ledger, which feeds all of the month's files."""

    def __init__(
        self,
        inputs: MonthInputs,
        ledger: Ledger,
        month: Month,
        choices: MonthChoices,
        folder: Path,
        stack: ExitStack,
    ) -> None:
        self._inputs, self._calculator, self._ledger = inputs, inputs.calculator, ledger
        self._month, self._choices, self._folder, self._stack = month, choices, folder, stack
        columns, tariffs = ledger.columns, ledger.names.tariffs
        group_by = None if choices.group_by is None else columns.position(choices.group_by)
        self._is_by_plan = group_by in (None, *columns.positions("plan"))
        bill_options = BillOptions(
            self._present, strict=choices.strict, shows_days=True, has_summary=True, is_bulky=True
        )
        self._run = Run(self._calculator, ledger, bill_options, group_by)
        self._run.tally.remarks += inputs.notes
        self._review = Review(self._calculator, ledger, inputs.review)
        self._sample_reasons = sample_reasons(self._calculator.catalog, tariffs, month)
        self._letterhead = self._make_letterhead()
        self._title = sentences(
            _("[SAMPLE]") if self._letterhead.is_sample else "",
            _("{month:en} readings", month=month),
        )
        self._list = BillList(tariffs)
        self._keys = result_keys(tariffs, audit=False, detail=True)
        headers = free_titles(columns.titles, result_headers(self._keys, tariffs, language.get()))
        self._bills = BillsBook(
            folder / names.BILLS, self._title, ledger, self._list.table, headers, stack
        )
        self._next = self._next_ledger()
        self._books = [self._bills, *self._lists(), *filter(None, [self._next])]
        self._browser = find_browser()
        self._invoices = self._invoice_files()

    def _present(self, bill: Bill, _difference: int | None) -> ShownBill:
        return ShownBill(
            listed=self._bills.list.render(self._list.cells(bill)),
            data=self._bills.data.render(result_cells(self._keys, bill, None, str)),
            invoice=shared_values(bill),
        )

    def _make_letterhead(self) -> Letterhead:
        issuer = self._calculator.catalog.own.issuer
        letterhead = self._choices.look.letterhead(issuer or Issuer(_("(no issuer is set)")))
        return letterhead._replace(is_sample=bool(self._sample_reasons))

    @cached_property
    def _totals(self) -> Record:
        """The month's totals, which are known only once it is priced."""
        return Summary(self._run.tally, self._run.tariffs.values(), self._is_by_plan).as_record()

    def _lists(self) -> Iterator[Product]:
        """Yield the workbooks of totals, doubts and bad rows."""
        folder, title, stack = self._folder, self._title, self._stack

        def totals() -> list[Table]:
            return totals_tables(self._totals, list(self._run.tariffs.values()))

        yield TablesBook(folder / names.TOTALS, title, totals, stack)
        yield TablesBook(
            folder / names.DOUBTS, title, lambda: [doubts_list(self._review.doubts)], stack
        )
        yield RejectsBook(
            folder / names.REJECTS,
            title,
            lambda bad: rejects_list(self._ledger.columns, bad),
            stack,
        )

    def _next_ledger(self) -> NextLedger | None:
        try:
            columns = next_columns(self._ledger, self._choices.next_keep, self._choices.next_empty)
        except HasEveryMonth as error:
            self._run.tally.remarks.append(
                note(
                    Kind.LEFT_OUT,
                    as_written(error.problem),
                    phrase("{name} is not written.", name=names.NEXT),
                )
            )
            return None
        title = _("{month:en} readings", month=self._month.shift(1))
        destination = Destination(self._folder / names.NEXT, "xlsx", printed_title=title)
        return NextLedger(destination, self._calculator, self._ledger, columns, self._stack)

    def _invoice_files(self) -> InvoiceFiles:
        path = self._folder / f"{names.INVOICES}.{'pdf' if self._browser else 'html'}"
        output = self._choices.look.output(path, self._letterhead, self._browser)

        def render(pages: Sequence[Page], page_marks: bool) -> bytes:
            own = [page._replace(shared=page.shared.invoice) for page in pages]
            return output.render(own, page_marks)

        return InvoiceFiles(
            output._replace(render=render), self._calculator, self._ledger, self._run, self._stack
        )

    def price(self) -> None:
        """Price the ledger and report it. Refuse the month if anything is against it."""
        tally = self._run.tally
        price_ledger(self._run, self._review, [*self._books, self._invoices], allows_bad_rows=True)
        tally.remarks += self._inputs.remarks_on_last_month()
        report_reading(self._ledger, tally)
        obstacle = obstacle_to(tally)
        if not obstacle:
            say_totals(self._calculator, self._run, self._ledger)
        say(counted_remarks(tally, self._ledger.file))
        if obstacle:
            raise obstacle
        say_doubts(self._review)

    def write(self) -> MonthResult:
        """Complete the files. The invoices are left out while a row is bad or a doubt is open."""
        tally, doubts, catalog = self._run.tally, self._review.doubts, self._calculator.catalog
        is_settled = not tally.whole.rejected and (self._choices.accept_doubts or not doubts.counts)
        publish_products([*self._books, self._invoices] if is_settled else self._books, tally)
        notes = self._write_notice()
        if self._next:
            notes.append(
                note(Kind.NEXT_LEDGER, as_written(emptied_line(self._next))).headed_by(names.NEXT)
            )
        if is_settled and not self._browser:
            notes.append(
                note(
                    Kind.OUTPUT_FORMAT,
                    phrase(
                        "No Edge, Chrome or Chromium was found, so the invoices are HTML and not "
                        "PDF."
                    ),
                )
            )
        say(notes)
        tally.remarks += notes
        return MonthResult(
            month=self._month,
            tally=tally,
            doubts=doubts,
            tariffs=[(tariff, catalog.file_of(tariff)) for tariff in self._run.tariffs.values()],
            totals=self._totals,
            issue_date=self._letterhead.issue_date,
            invoices=list(filter(None, self._invoices.paths)) if is_settled else [],
            has_next_ledger=self._next is not None,
            sample_reasons=self._sample_reasons,
        )

    def _write_notice(self) -> list[Remark]:
        """Write the notice, or return a note on why none applies."""
        tariffs = self._run.tariffs.values()
        try:
            notice = month_notice(self._calculator, self._ledger, self._month, tariffs)
        except GasbillError as error:
            return [
                note(
                    Kind.LEFT_OUT,
                    phrase("{name} is not written.", name=names.NOTICE),
                    as_written(str(error)),
                )
            ]
        page = to_document(
            "notice", "html", notice_page(notice, is_sample=self._letterhead.is_sample)
        )
        write_whole({self._folder / names.NOTICE: page.encode()})
        return []
