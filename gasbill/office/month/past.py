"""What a month is held against: the other months' journals, and what it has invoiced itself."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from gasbill.errors import GasbillError
from gasbill.files import own_path, resolved
from gasbill.i18n import _, sentences
from gasbill.ledger.columns import require_numbers
from gasbill.ledger.review.history import History
from gasbill.ledger.review.last_month_file import LastMonthFile
from gasbill.message_kinds import Kind
from gasbill.model.phrase import as_written, phrase
from gasbill.model.remark import Remark, note
from gasbill.office.billing.previous_month import last_month_of
from gasbill.office.journal.books_so_far import BooksSoFar
from gasbill.office.journal.entries import ACCEPTED, BILL, OPENING_BALANCE, Entry
from gasbill.office.journal.journals import (
    about_edited_bills,
    journal_from_bills,
    open_journal,
    refuse_other_total,
)
from gasbill.office.journal.month_folder import BILLS, HELD, NEXT, MonthFolder, month_folders
from gasbill.office.journal.month_journal import MonthJournal, journal_bytes
from gasbill.office.journal.posting import with_amounts
from gasbill.office.journal.standings import add_journals
from gasbill.office.month.first_look import FirstLook
from gasbill.office.month.month_request import MonthRequest
from gasbill.place import Place
from gasbill.reporter import Reporter


class Past:
    """Reads all that the months' folders know, or refuses to go on from them."""

    def __init__(
        self, request: MonthRequest, look: FirstLook, folder: MonthFolder, reporter: Reporter
    ) -> None:
        self._request, self._look, self.folder = request, look, folder
        self._calculator = request.job.calculator
        self.remarks: list[Remark] = []
        folders = month_folders(request.months)
        invoiced = [each for each in folders if each.has_invoices()]
        self._earlier = [each for each in invoiced if each.month < look.month]
        # The file that stands for last month, if the user named one that the journals lack.
        self.previous = self._named_file()
        self._refuse_unfinished_months(folders)
        others = [each for each in invoiced if each.month != look.month] if look.has_numbers else []
        self.journals = list(filter(None, map(self._open, others)))
        # The month's own entries that stay, and those whose place this run takes.
        self.kept: list[Entry] = []
        self.replaced: list[Entry] = []
        self.own_month = look.month if folder.has_invoices() else None
        self.was_sample = folder.has_invoices() and folder.record().get("sample") is True
        if folder.has_invoices():
            self._read_own_month()
        self.accepted = [entry for each in self.journals for entry in each.accepted_doubts()]
        self.accepted += (each for each in self.kept if each.kind == ACCEPTED)
        job = look.jobs[0]
        job = job._replace(previous=job.previous._replace(path=self.previous))
        self.last_month: LastMonthFile | None = last_month_of(job, reporter)
        staying = self._journals_that_stay()
        self.books = BooksSoFar(staying, self.replaced, look.month)
        self.history = self._history(staying) if look.has_numbers or self.last_month else None
        if self._earlier:
            self.remarks += about_edited_bills(self._earlier[-1])
        if self.kept:
            self.remarks += about_edited_bills(folder)
        if self.previous is None:
            self.remarks += self._about_last_month()
        if later := next((each for each in invoiced if each.month > look.month), None):
            fact = phrase(
                "{path} was made before this run, whose bills must meet it.", path=later.path
            )
            self.remarks.append(note(Kind.LATER_MONTH, fact))

    @property
    def last_months_file(self) -> str | None:
        """The file that the user named for last month, or else the latest earlier journal."""
        earlier = [each.file for each in self.journals if each.month < self._look.month]
        return self.previous or (earlier[-1] if earlier else None)

    @property
    def last_report(self) -> list[str]:
        """The messages of the latest run that made invoices, in this month or an earlier one."""
        latest = self.folder if self.own_month else next(reversed(self._earlier), None)
        report = latest.record().get("report") if latest else None
        return list(map(str, report)) if isinstance(report, list) else []

    @property
    def has_next_ledger(self) -> bool:
        """Whether the month's earlier runs wrote next month's ledger."""
        return NEXT in self.folder.recorded_files()

    def _named_file(self) -> str | None:
        named = self._request.job.previous.path
        if named is None or not own_path(named).is_dir():
            return named
        is_read_anyway = resolved(own_path(named)) in [
            resolved(each.path) for each in self._earlier
        ]
        return None if is_read_anyway else str(own_path(named) / BILLS)

    def _refuse_unfinished_months(self, folders: list[MonthFolder]) -> None:
        """Refuse to pass over a draft, unless a later month has done so or the user names it."""
        month = self._look.month
        done = max((each.month for each in self._earlier if each.is_complete()), default=None)
        named = self.previous and resolved(own_path(self.previous)).parent
        for each in *folders, *month_folders(self._request.months, HELD):
            is_passed = done and each.month < done
            if (
                each.month >= month
                or is_passed
                or each.has_invoices()
                or named == resolved(each.path)
            ):
                continue
            if each.is_held_correction():
                fact = phrase(
                    "The correction in {path} was held back, and does not count.", path=each.path
                )
                self.remarks.append(note(Kind.LAST_MONTH, fact))
            else:
                raise GasbillError(
                    _("{path} has no invoices yet, so nothing was written.", path=each.path),
                    _(
                        "Finish that month first. If it was billed as it stands, name it with "
                        "{@previous}. If it is not wanted, delete it."
                    ),
                    kind=Kind.UNFINISHED_MONTH,
                    place=Place(str(each.path)),
                )

    def _open(self, folder: MonthFolder) -> MonthJournal | None:
        """Open a month's journal. When a whole month is corrected, bills.xlsx may stand in."""
        is_mending = self._request.replace and not self._request.part
        try:
            return open_journal(folder, lambda: self._calculator)
        except GasbillError as error:
            failure = error
        if folder.has_journal():
            if not (is_mending and folder.month >= self._look.month):
                raise failure
            with suppress(GasbillError):
                return journal_from_bills(folder, self._calculator)
        is_last_month = [folder] == self._earlier[-1:] and self.previous is None
        if is_last_month or (folder == self.folder and not is_mending):
            raise failure
        fact = phrase("Nothing is held against {path}, which cannot be read.", path=folder.path)
        self.remarks.append(note(Kind.LAST_MONTH, fact, as_written(failure.problem)))
        return None

    def _read_own_month(self) -> None:
        """Sort the month's entries into those that stay and those that this run replaces."""
        entries = list(self._open(self.folder) or ())
        bills = Counter(each.key for each in entries if each.is_gas_bill)
        going = [
            each for each in entries if self._replaces(each, is_only_bill=bills[each.key] == 1)
        ]
        tenants = {(each.key, each.text("tenancy")) for each in going if each.kind == BILL}
        replaced = set(map(id, going))
        for entry in entries:
            # A part leaves the opening balance of a number's other tenant.
            is_anothers = (
                entry.kind == OPENING_BALANCE and (entry.key, entry.text("tenancy")) not in tenants
            )
            if id(entry) in replaced and not (is_anothers and self._request.part):
                self.replaced.append(entry)
            else:
                self.kept.append(self._with_postings(entry))
        if not self._request.replace:
            require_numbers(self._look.columns)
        self._refuse_another_route()

    def _replaces(self, entry: Entry, *, is_only_bill: bool) -> bool:
        """Return whether this run takes an entry's place. A part takes only its own customers'."""
        request, rows = self._request, self._look.customers.get(entry.key)
        if not (request.replace and request.part):
            return request.replace
        if rows is None or not entry.is_gas_bill:
            return rows is not None and not entry.is_for_a_balance_alone
        if is_only_bill and not all(each.first for each in rows):
            return True  # the row may be that very bill, with a mended date
        return not all(map(entry.stretch().span.is_apart_from, rows))

    def _refuse_another_route(self) -> None:
        """Refuse a correction that would leave most of the invoiced customers without a bill."""
        invoiced = {each.key for each in self.replaced if each.is_gas_bill} - {""}
        vanishing = len(invoiced - self._look.customers.keys())
        if self._look.has_numbers and not self.was_sample and 2 * vanishing > len(invoiced):
            raise GasbillError(
                sentences(
                    _(
                        "{vanishing:,} of the {count:,} customers in {path} would have no bill.",
                        vanishing=vanishing,
                        count=len(invoiced),
                        path=self.folder.path,
                    ),
                    _("Nothing was written."),
                ),
                _(
                    "To add these rows to the month, give {@part} in place of {@replace}. To "
                    "correct only these customers, give both."
                ),
                place=Place(str(self.folder.path)),
            )

    def _with_postings(self, entry: Entry) -> Entry:
        """Price a bill from a folder without a journal, so that it can be added to the totals."""
        if entry.kind != BILL or entry.text("tax"):
            return entry
        bill = self._calculator.bill(entry.request())
        refuse_other_total(entry, bill.total)
        return with_amounts(entry, bill).with_cells(
            group=entry.text("group") or bill.contract.plan.id
        )

    def _journals_that_stay(self) -> list[MonthJournal]:
        """Return the other months' journals and what is kept of this month's, in order."""
        month, journals = self._look.month, list(self.journals)
        if self.kept:
            content = journal_bytes(self.kept)
            journals.append(MonthJournal(content, month, self.kept[0].file, is_complete=False))
        return sorted(journals, key=lambda each: each.month)

    def _history(self, journals: list[MonthJournal]) -> History:
        history = self.last_month.history if self.last_month else History(str(self._request.months))
        add_journals(history, journals, self._look.month)
        return history

    def _about_last_month(self) -> Iterator[Remark]:
        """Say if the month before is lacking, or has only parts."""
        month, latest = self._look.month, self._earlier[-1] if self._earlier else None
        path = self._request.months / str(month.shift(-1))
        if latest is None:
            fact = phrase("There is no {path}, so nothing is held against last month.", path=path)
            yield note(Kind.LAST_MONTH, fact, "{@previous} FILE names last month's ledger.")
        elif not self._look.has_numbers:
            fact = phrase(
                "The ledger has no customer numbers, so nothing is held against last month."
            )
            yield note(Kind.LAST_MONTH, fact)
        elif latest.month != month.shift(-1):
            fact = phrase(
                "There is no {path}, so the bills go on from {month}.",
                path=path,
                month=latest.month,
            )
            yield note(Kind.LAST_MONTH, fact)
        elif not latest.is_complete():
            yield note(Kind.LAST_MONTH, "Only parts of {path} are invoiced.", path=path)
