"""Pricing and reviewing a month's ledgers, and settling what that comes to."""

import gc
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from itertools import chain

from gasbill.errors import GasbillError
from gasbill.i18n import N_, _
from gasbill.ledger.customer_numbers import CustomerKey, customer_key
from gasbill.ledger.opened import open_ledger
from gasbill.ledger.review.doubt_kinds import MISSING_CUSTOMER
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.review.history import History
from gasbill.ledger.review.ledger_review import LedgerReview
from gasbill.ledger.review.month_review import Review, ReviewOptions
from gasbill.ledger.run.option_checks import check_options
from gasbill.ledger.run.outcomes import BillSource
from gasbill.ledger.run.tally import Tally
from gasbill.ledger.selection import ALREADY_INVOICED
from gasbill.loading.layout_file import SALES_BOOK
from gasbill.message_kinds import Kind
from gasbill.model.caveat import ESTIMATED_PRICE, kinds
from gasbill.model.month import Month
from gasbill.model.numbers import exact
from gasbill.model.remark import Remark, Severity, texts
from gasbill.model.request import Request
from gasbill.office.billing.doubts_report import doubts_report
from gasbill.office.billing.job import BilledLedger, BillingJob
from gasbill.office.billing.pipeline import carry_over_for, conclusions, price_ledger
from gasbill.office.billing.run_report import books_report, run_report
from gasbill.office.billing.summary import Summary
from gasbill.office.books.open_books import Books
from gasbill.office.journal.books_so_far import book_entries
from gasbill.office.journal.entries import ACCEPTED, BILL, LEFT_OUT, Entry
from gasbill.office.journal.posting import accepted_entry
from gasbill.office.month.acceptance import Acceptance
from gasbill.office.month.corrections import as_issued, paired, withdrawals
from gasbill.office.month.drafts import Drafts
from gasbill.office.month.first_look import FirstLook
from gasbill.office.month.ledger_rows import LedgerRows, NewBill
from gasbill.office.month.loose_ends import (
    about_months_to_correct,
    about_new_names,
    months_to_correct,
)
from gasbill.office.month.money_checks import first_month_of_balances, refuse_samples
from gasbill.office.month.month_money import MonthMoney, SettledMonth
from gasbill.office.month.month_request import MonthRequest
from gasbill.office.month.past import Past
from gasbill.reporter import Reporter
from gasbill.reports.samples import issuer_or_placeholder, sample_reasons


class MonthBills:
    """Bills a run's ledgers and reports on them, or refuses the month."""

    @exact
    def __init__(
        self, request: MonthRequest, look: FirstLook, past: Past, drafts: Drafts, reporter: Reporter
    ) -> None:
        self.request, self.month, self.past, self._look = request, look.month, past, look
        self.issuer = issuer_or_placeholder(request.job.calculator.catalog)
        self.review = self._start_review()
        self.ledgers: list[LedgerRows] = []
        options = look.jobs[0].options
        options = Request(options.utility, self.month, options.supplied)
        first = first_month_of_balances(request, look, past)
        money = MonthMoney(request, past, options, self.issuer, first) if first else None
        self.books = self._open_books(options)
        self.billed = self._bill_ledgers(reporter)
        gc.collect()  # for memory: pricing's caches are cycles, and the files need their room
        found = (tariff for each in self.ledgers for tariff in each.ledger.names.tariffs)
        self.tariffs = list({(each.id, each.first): each for each in found}.values())
        self.sample_reasons = sample_reasons(
            request.job.calculator.catalog, self.tariffs, self.month
        )
        # The bad rows of the books, and the accounts that cannot be debited.
        self.book_problems = self.books.problems()
        self.money = self._settle(money) if money else None
        self.new: list[NewBill] = [bill for each in self.ledgers for bill in each.bills]
        # A sample was never sent, so real invoices do not correct it.
        self._follows_a_sample = past.was_sample and not self.sample_reasons
        self.corrected = [] if self._follows_a_sample else _of_kind(BILL, past.replaced)
        # Each new bill with any invoice that it replaces, and then each that is withdrawn.
        self.pairs = paired(self.corrected, [each.entry for each in self.new])
        remarks = [
            *conclusions(self.review, self.books),
            *(self.money.remarks if self.money else ()),
            *request.remarks,
            *look.remarks,
            *past.remarks,
        ]
        self.billed[-1].tally.remarks += [*remarks, *drafts.remarks(), *self._sift_doubts(drafts)]
        self.months_to_correct: dict[Month, list[str]] = {}
        if past.history:
            self.billed[-1].tally.remarks += self._loose_ends(past.history)
        # This run's rows only. `summary` adds the month's earlier runs.
        self.tally = Tally()
        for each in self.billed:
            self.tally.merge(each.tally)
        refusal = self._refusal()
        for each in self.billed:
            reporter.say(run_report(each, is_refused=refusal is not None))
        reporter.say(books_report(self.book_problems))
        if refusal:
            raise refusal
        reporter.say(doubts_report(self.review))

    @property
    def doubts(self) -> list[Doubt]:
        return self.review.doubts.largest_first()

    @property
    def bad_rows(self) -> int:
        return self.tally.whole.rejected + len(self.book_problems)

    @property
    def is_held_back(self) -> bool:
        """Whether a bad row or an open doubt keeps the invoices from being written."""
        return bool(self.bad_rows) or not all(each.is_accepted for each in self.doubts)

    @property
    def kept(self) -> list[Entry]:
        """The earlier runs' entries that go into this run's files. A draft takes none."""
        return [] if self.is_held_back else self.past.kept

    @property
    def whole_month(self) -> list[Entry]:
        """The bills that go into this run's lists: the earlier runs' and its own."""
        return [*_of_kind(BILL, self.kept), *(each.entry for each in self.new)]

    def entries(self, run: int) -> Iterator[Entry]:
        """Yield the month's whole journal. `run` counts this run among the month's."""
        issued = str(self.request.look.issue_date)
        seen_again = self._look.customers.keys() | self._look.skipped
        yield from (
            each for each in self.kept if each.kind != LEFT_OUT or each.key not in seen_again
        )
        posted = chain(
            (as_issued(each, issued) for each in self.pairs if each.new),
            (entry for each in self.ledgers for entry in each.left_out),
            (accepted_entry(each, self.month) for each in self.doubts),
            book_entries(self.books, self.month),
            self.money.entries if self.money else (),
        )
        yield from (each.with_cells(run=str(run)) for each in posted)

    @exact
    def summary(self) -> Summary:
        """Return the totals of the whole month."""
        tally, catalog = Tally(), self.request.job.calculator.catalog
        tariffs = {key: tariff for each in self.billed for key, tariff in each.tariffs.items()}
        tally.merge(self.tally)
        tally.whole.rejected = self.bad_rows
        for entry in _of_kind(BILL, self.kept):
            sums = entry.sums()
            tally.whole.merge(sums)
            tally.groups[entry.text("group")].merge(sums)
        for utility in {each.text("utility") for each in _of_kind(BILL, self.kept)}:
            with suppress(GasbillError):  # which leaves its discounts and fees without names
                tariff = catalog.tariff(catalog.utility(utility), self.month)
                tariffs.setdefault((tariff.id, tariff.first), tariff)
                tally.sources[BillSource(tariff.id, tariff.first, self.month, "", (), ())] += 1
        return Summary(tally, tariffs.values(), self.billed[0].is_by_plan)

    def _start_review(self) -> Review:
        request, past = self.request, self.past
        options = ReviewOptions(
            past.history,
            past.last_month,
            request.job.previous.limits,
            has_doubts_file=True,
            is_part=request.part,
            month=self.month,
            standing_titles=request.next_keep,
        )
        review = Review(request.job.calculator, options)
        if supplies := review.supplies:
            supplies.matching.see_unbilled([each.key for each in _of_kind(LEFT_OUT, past.kept)])
            for each in past.kept:
                if each.is_gas_bill and not each.stretch().span.is_closed:
                    supplies.sites.see_invoiced(each.who, each.text("address"), each.text("room"))
        return review

    def _open_books(self, options: Request) -> Books:
        request, past, job = self.request, self.past, self._look.jobs[0]
        files = job.books._replace(first_day=past.books.first_day(SALES_BOOK, job.books))
        earlier = past.books.earlier(
            past.history, request.look.issue_date, corrects=request.replace
        )
        return Books(job.calculator, files, options, earlier)

    def _settle(self, money: MonthMoney) -> SettledMonth:
        is_sample, tallies = bool(self.sample_reasons), (each.tally for each in self.billed)
        refuse_samples(self.request, money.first_month, self.month, is_sample=is_sample)
        ledgers = list(zip(self.ledgers, tallies, strict=True))
        settled = money.settle(ledgers, self.books, self._rejected())
        self.book_problems += settled.problems
        self.review.doubts.add(settled.doubts)
        return settled

    def _rejected(self) -> set[CustomerKey]:
        """Return the numbers that have a bad row in a ledger."""
        bad_rows = (bad for each in self.ledgers for bad in each.rejects)
        return {customer_key(each.problem.place.customer or "") for each in bad_rows}

    def _bill_ledgers(self, reporter: Reporter) -> list[BilledLedger]:
        """Open every ledger first, since a sale may belong to a row of any of them."""
        jobs, books = self._look.jobs, self.books
        carry_overs = [carry_over_for(job, self.past.history, books) for job in jobs]
        with ExitStack() as stack:
            ledgers = []
            for job, carry_over in zip(jobs, carry_overs, strict=True):
                complete = carry_over.complete if carry_over else None
                opened = open_ledger(job.calculator, job.file, job.options, complete=complete)
                ledgers.append(books.join(stack.enter_context(opened), finds_payers=True))
            self.past.books.refuse_a_forgotten_book(books, ledgers)
            books.refuse_old_sales()
            return [
                self._bill(job, LedgerReview(self.review, ledger, carry_over), reporter)
                for job, ledger, carry_over in zip(jobs, ledgers, carry_overs, strict=True)
            ]

    def _bill(self, job: BillingJob, review: LedgerReview, reporter: Reporter) -> BilledLedger:
        history, is_last = self.past.history, job is self._look.jobs[-1]
        check_options(job.calculator, review.ledger)
        rows = LedgerRows(self.request, review.reader, self.month, self.issuer)
        billed = price_ledger(job, review, self.books, [rows], reporter, is_last=is_last)
        rows.complete(self.books.payers)
        billed.tally.remarks += rows.remarks()
        if history and history.months:
            _trust_late_closings(billed.tally)
        if self.review.supplies and not is_last:
            for each in (stretch for bill in rows.bills for stretch in bill.stretches):
                self.review.supplies.invoiced.remember(each)
        self.ledgers.append(rows)
        return billed

    def _sift_doubts(self, drafts: Drafts) -> list[Remark]:
        """Add the doubts about withdrawn invoices, and then settle which doubts are accepted."""
        past, doubts = self.past, self.doubts
        rejected = self._rejected()
        rejected.update(customer_key(each.place.customer or "") for each in self.book_problems)
        withdrawn = list(withdrawals(self.pairs, rejected))
        withdrawn_keys = {each.who.key for each in withdrawn}
        doubts = [
            each
            for each in doubts
            if each.kind != MISSING_CUSTOMER or each.who.key not in withdrawn_keys
        ]
        acceptance = Acceptance(
            self.request, self.month, drafts.doubts, were_shown=drafts.has_shown_doubts
        )
        self.review.doubts.replace_all(
            acceptance.sift(
                [*doubts, *withdrawn],
                past.accepted,
                _of_kind(ACCEPTED, past.replaced),
            )
        )
        return list(acceptance.remarks())

    def _loose_ends(self, history: History) -> list[Remark]:
        new = [each for bill in self.new for each in bill.stretches]
        accepted = [accepted_entry(each, self.month) for each in self.doubts if each.is_accepted]
        self.months_to_correct = months_to_correct(history, new, [*self.past.accepted, *accepted])
        return [*about_months_to_correct(self.months_to_correct), *about_new_names(history, new)]

    def _refusal(self) -> GasbillError | None:
        """Return why nothing may be written, if anything is against it."""
        tally = self.tally
        if ESTIMATED_PRICE in kinds(tally.caveats):
            return GasbillError(
                _("The bills rest on an estimated price, so nothing was written."),
                _("Record the published prices with 'gasbill prices add', and run this again."),
                kind=Kind.STOPPED_BY_CAVEAT,
            )
        # An edited bills.xlsx is never read, so its warning does not stop the month.
        if warnings := texts(each for each in tally.warnings if each.kind != Kind.EDITED_BILLS):
            return GasbillError(
                _(
                    "A warning stops the month, so nothing was written. Warnings: {count}.",
                    count=len(warnings),
                ),
                _("Do as each warning above says, and run this again."),
                kind=Kind.STOPPED_BY_WARNING,
            )
        if self._follows_a_sample and self.past.kept:
            return GasbillError(
                _("The month's invoices so far are samples, so nothing was written."),
                _("Run the whole month with {@replace}, or delete its folder."),
            )
        numberless = next((each.stretch.who for each in self.new if each.entry.key == ""), None)
        if numberless and (self.request.part or len(self.ledgers) > 1 or self.money):
            problem = (
                N_("{place}: The row has no customer number, so it can have no balance.")
                if self.money
                else N_("{place}: The row has no customer number, so it could be invoiced twice.")
            )
            return GasbillError(
                _(problem, place=numberless.place),
                _("Give it one."),
                place=numberless.place,
            )
        # A month whose parts have every bill is completed by a run that has no new one.
        is_completing = self.past.kept and not self.request.part
        if tally.whole.priced or is_completing:
            return None
        if tally.skipped[ALREADY_INVOICED] and not tally.whole.rejected:
            return GasbillError(
                _("Every row is already invoiced, so nothing was written."),
                _("To correct an invoice, run its month with {@replace}."),
                kind=Kind.ALREADY_INVOICED,
            )
        return GasbillError(
            _("No row could be billed, so nothing was written."),
            _("Mend the rows above. 'gasbill layout' shows how the columns are read."),
            kind=Kind.STOPPED_BY_BAD_ROWS,
        )


def _of_kind(kind: str, entries: list[Entry]) -> list[Entry]:
    return [each for each in entries if each.kind == kind]


def _trust_late_closings(tally: Tally) -> None:
    """Turn the warning about last month's closings into a note.

    It says that one may be billed already, and the journals have ruled that out.
    """
    sources: Counter[BillSource] = Counter()
    for source, rows in tally.sources.items():
        notes = (
            each._replace(severity=Severity.NOTE, advice=())
            if each.kind == Kind.EARLIER_CLOSING
            else each
            for each in source.notes
        )
        sources[source._replace(notes=tuple(notes))] += rows
    tally.sources = sources
