"""Writing the files of a month's folder: its workbooks, invoices, notice and journal."""

import shutil
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from gasbill.files import Draft, draft, publish, write_whole, writing
from gasbill.i18n import _, sentences
from gasbill.message_kinds import Kind
from gasbill.model.numbers import exact
from gasbill.model.phrase import as_written
from gasbill.model.remark import Remark, note, warning
from gasbill.office.books.bank_files import request_content
from gasbill.office.invoices.invoice_files import InvoiceFiles, InvoiceOutput, compiled_template
from gasbill.office.invoices.invoice_values import Letterhead
from gasbill.office.invoices.journal_invoices import covered_by, page_of
from gasbill.office.journal import month_folder as names
from gasbill.office.journal.debit_requests import DebitRequest
from gasbill.office.journal.entries import ACCEPTED, BILL, Entry
from gasbill.office.journal.month_folder import MonthFolder
from gasbill.office.journal.month_journal import write_journal
from gasbill.office.month.acceptance import doubt_in
from gasbill.office.month.bills_book import write_bills
from gasbill.office.month.ledger_rows import NewBill
from gasbill.office.month.money_tables import BalanceLists, debits_table
from gasbill.office.month.month_bills import MonthBills
from gasbill.office.month.month_notice import write_notice
from gasbill.office.month.next_book import write_next
from gasbill.office.month.relief_lists import relief_tables
from gasbill.office.month.workbook_tables import (
    changes_list,
    doubts_list,
    rejects_list,
    totals_tables,
)
from gasbill.office.month.workbooks import write_tables
from gasbill.output.browser import PrintingError, find_browser
from gasbill.reporter import Reporter


class MonthProducts:
    """Writes a run's files into a drafted folder. `folder` is the month's own, as it is now."""

    @exact
    def __init__(
        self, bills: MonthBills, folder: MonthFolder, drafted: Path, run: int, reporter: Reporter
    ) -> None:
        """`run` counts this run among those that made the month's invoices."""
        self._bills, self._request, self._drafted = bills, bills.request, drafted
        self._calculator, self._reporter = bills.request.job.calculator, reporter
        self._tariffs, self._is_sample = bills.tariffs, bool(bills.sample_reasons)
        self.summary = bills.summary()
        self.changes = [each for each in bills.pairs if each.differs] if bills.corrected else None
        # The files that the user is to print.
        self.to_print: list[Path] = []
        self._why_no_pdf: Remark | None = None
        # A faulty template is refused now, and not only once the doubts have been gone through.
        compiled_template(self._request.look.template)
        self.notes = [
            *self._write_workbooks(folder),
            *write_notice(drafted / names.NOTICE, bills, self.summary.tariffs),
        ]
        self.balances = bills.money and BalanceLists(bills.money)
        if not bills.is_held_back:
            self._write_invoices(run)
            self._write_money()
            self._write_journal(run)
        # The names of the files that this run made.
        self.written = sorted(folder._replace(path=drafted).names())
        # The files of the month's earlier requests, which stay unless they are closed.
        self.earlier_requests, closed = list[str](), list[str]()
        if bills.money and not bills.is_held_back:
            self.earlier_requests = _files_of(bills.money.debits.months_requests(), folder)
            closed = _files_of(bills.money.debits.closed_requests(), folder)
        wanted = folder.names() if bills.kept else self.earlier_requests
        self._bring_along(folder, [each for each in wanted if each not in closed])

    @property
    def _title(self) -> str:
        """What heads each printed page of a workbook."""
        title = _("{month:en} readings", month=self._bills.month)
        return sentences(_("[SAMPLE]") if self._is_sample else "", title)

    def _write_workbooks(self, folder: MonthFolder) -> list[Remark]:
        bills, drafted = self._bills, self._drafted
        title = self._title
        write_bills(drafted / names.BILLS, bills, self._tariffs, folder.path / names.BILLS, title)
        doubts = [*bills.doubts, *(doubt_in(each) for each in bills.kept if each.kind == ACCEPTED)]
        tables = {
            names.TOTALS: [
                *totals_tables(self.summary.as_record(), self.summary.tariffs),
                *relief_tables(bills.whole_month, self.summary.tariffs),
            ],
            names.DOUBTS: [doubts_list(doubts, bills.month, names_files=len(bills.ledgers) > 1)],
            names.REJECTS: [rejects_list(bills.ledgers, bills.book_problems)],
        }
        if self.changes is not None:
            tables[names.CHANGES] = [changes_list(self.changes, self._tariffs)]
        for name, each in tables.items():
            write_tables(drafted / name, each, title)
        return write_next(drafted / names.NEXT, bills, folder.path / names.NEXT)

    def _write_invoices(self, run: int) -> None:
        """Write the invoices, and any corrections. A part leaves out those that were sent."""
        bills, request = self._bills, self._request
        pairs = list(zip(bills.new, [each for each in bills.pairs if each.new], strict=True))
        part = f"-part{run}" if request.part else ""
        if request.part:
            unsent = [(bill, None) for bill, pair in pairs if not pair.old]
            self.to_print = self._print(names.INVOICES + part, unsent)
        else:
            self.to_print = self._print(names.INVOICES, [(bill, None) for bill in bills.new])
        if self.changes is not None:
            changed = [
                (bill, pair.old and pair.old.total)
                for bill, pair in pairs
                if pair.differs and (pair.old or not request.part)
            ]
            corrections = self._print(names.CORRECTIONS + part, changed, self._unchanged())
            self.to_print = [*(self.to_print if request.part else ()), *corrections]

    def _write_money(self) -> None:
        """Write the lists of what is owed, and any request to the bank."""
        money, lists, drafted = self._bills.money, self.balances, self._drafted
        if not (money and lists):
            return
        write_tables(drafted / names.UNPAID, lists.unpaid_tables(), self._title)
        collection = lists.collection_table(has_groups=self._request.job.group_by is not None)
        # An earlier part's list is written again even if it is empty now.
        if lists.has_collections or names.COLLECTION in self._bills.past.folder.recorded_files():
            write_tables(drafted / names.COLLECTION, [collection], self._title)
        biller, request, new = money.debits.biller, money.debits.new_request, money.debits.new
        if biller and request and new:
            path, debits = drafted / request.file_name, [each.debit for each in new.debits]
            write_whole({path: request_content(biller, request.day, debits)})
            table = debits_table(new.debits, request.day)
            write_tables(path.with_suffix(".xlsx"), [table], self._title)

    def _write_journal(self, run: int) -> None:
        paths = [self._drafted / name for name in (names.JOURNAL, names.SPARE_JOURNAL)]
        with draft(paths[0]) as file:
            with writing(paths[0]):
                write_journal(file, self._bills.entries(run))
            # A span is copied, where a whole draft might become one file under two names.
            publish([Draft(file, path, 0, file.tell()) for path in paths])

    def _unchanged(self) -> list[Entry]:
        """Return the month's bills that a correction leaves as they are."""
        same = (each.new for each in self._bills.pairs if each.new and not each.differs)
        return [*(each for each in self._bills.kept if each.kind == BILL), *same]

    def _print(
        self,
        name: str,
        bills: Sequence[tuple[NewBill, int | None]],
        unchanged: Sequence[Entry] | None = None,
    ) -> list[Path]:
        """Write some invoices as PDF, or as HTML if they cannot be printed. Return their files.

        Each comes with the total of any invoice that it corrects. Among corrections, a payer's
        statement also covers their `unchanged` bills.
        """
        if not bills:
            return []
        if self._why_no_pdf is None:
            try:
                if browser := find_browser():
                    return self._write_pages(f"{name}.pdf", browser, bills, unchanged)
                self._why_no_pdf = note(
                    Kind.OUTPUT_FORMAT,
                    "No Edge, Chrome or Chromium is at hand, so the invoices are HTML and not PDF.",
                )
            except PrintingError as error:
                cause = as_written(str(error))
                self._why_no_pdf = warning(
                    Kind.OUTPUT_FORMAT, "The invoices are HTML and not PDF.", cause
                )
            self.notes.append(self._why_no_pdf)
        return self._write_pages(f"{name}.html", None, bills, unchanged)

    def _write_pages(
        self,
        name: str,
        browser: str | None,
        bills: Sequence[tuple[NewBill, int | None]],
        unchanged: Sequence[Entry] | None,
    ) -> list[Path]:
        look = self._request.look
        letterhead = Letterhead(self._bills.issuer, look.issue_date, self._is_sample)
        output = InvoiceOutput(self._drafted / name, letterhead, look.template, browser)
        with ExitStack() as stack:
            files = InvoiceFiles(output, self._reporter, stack)
            for each, corrects in bills:
                bill = each.priced(self._calculator)
                page = page_of(self._calculator, bill, each.request, each.entry)
                files.add(page._replace(corrects=corrects), each.stretch.who.place)
            if unchanged is not None:
                files.statements.correct((each.payer(), covered_by(each)) for each in unchanged)
            publish(files.finish())
        self.notes += files.about_printing()
        return list(filter(None, files.paths))

    def _bring_along(self, folder: MonthFolder, wanted: Sequence[str]) -> None:
        """Copy what earlier runs or the user put in the month's folder, and this run did not."""
        for name in wanted:
            source, target = folder.path / name, self._drafted / name
            if not (target.exists() or name == names.RECORD):
                with writing(source):
                    (shutil.copytree if source.is_dir() else shutil.copy2)(source, target)


def _files_of(requests: Sequence[DebitRequest], folder: MonthFolder) -> list[str]:
    """Return the names of those of some requests' files that are in a folder."""
    stems = (Path(each.file_name).stem for each in requests)
    files = (f"{stem}{suffix}" for stem in stems for suffix in (".txt", ".xlsx"))
    return [each for each in files if each in folder.names()]
