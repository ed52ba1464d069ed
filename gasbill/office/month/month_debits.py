"""A run's dealings with the bank: the answers that it reads, and the request that it writes."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from gasbill.errors import GasbillError
from gasbill.ledger.customer_numbers import CustomerKey, customer_keys, some_customers
from gasbill.message_kinds import Kind
from gasbill.model.issuer import Issuer
from gasbill.model.month import Month
from gasbill.model.remark import Remark, note
from gasbill.office.books.bank_files import accounts_asked, bank_number, read_answers
from gasbill.office.journal.accounts import Account
from gasbill.office.journal.balances import Balances
from gasbill.office.journal.debit_requests import DebitRequest, DebitRequests, request_at
from gasbill.office.journal.entries import DEBIT_ANSWER, DEBIT_REQUEST, Entry
from gasbill.office.money.bank_answers import BankAnswers
from gasbill.office.money.bank_details import DetailsRows
from gasbill.office.money.debit_conditions import (
    nobody_to_debit,
    require_a_biller,
    require_a_debit_day,
)
from gasbill.office.money.new_debits import NewDebits
from gasbill.office.money.pending_debits import PendingDebit, PendingDebits
from gasbill.office.month.carrying import Carrying
from gasbill.office.month.money_checks import lost_requests
from gasbill.office.month.month_request import MonthRequest
from gasbill.office.month.past import Past

_WITH_THE_BANK = (DEBIT_REQUEST, DEBIT_ANSWER)


class MonthDebits:
    """Reads a run's answers at once. `ask` and `announce` follow when its invoices are known."""

    def __init__(
        self, run: MonthRequest, past: Past, month: Month, issuer: Issuer, last_day: date
    ) -> None:
        """An answer for a day after `last_day` is left for later."""
        self._run, self._past, self._month = run, past, month
        if run.debit_date:
            require_a_debit_day(run.debit_date, run.look.issue_date)
        self.biller = require_a_biller(issuer) if run.debit_date else None
        self._kept = [each for each in past.kept if each.kind in _WITH_THE_BANK]
        # What has passed between the office and its bank outlasts a correction.
        self._lasting = [each for each in past.replaced if each.kind in _WITH_THE_BANK]
        self.requests = DebitRequests(past.journals, [*self._kept, *self._lasting])
        self.answers = BankAnswers(self.requests, month, last_day, run.months)
        for answer in (each for file in run.job.books.answers for each in read_answers(file)):
            self.answers.read(answer)
        lost = lost_requests(past.folder, {each.id for each in self.requests})
        for path in (each for each in run.close_debits if request_at(each) not in lost):
            self.answers.close(path)
        self.new: NewDebits | None = None
        self.new_request: DebitRequest | None = None
        # The ids of the month's earlier requests whose day or accounts are not this run's.
        self.outdated: set[str] = set()

    def outcomes(self, kind: str) -> list[Entry]:
        """Return each debit that the month has learnt was collected, or that bounced."""
        answers = *self._kept, *self._lasting, *self.answers.entries
        return [row for each in answers for row in each.parts_of(kind)]

    def pending(self, balances: Balances) -> PendingDebits:
        still_open = (each for each in self.requests if self.requests.is_open(each, self._month))
        return PendingDebits(balances, still_open)

    def ask(
        self, balances: Balances, pending: PendingDebits, carrying: Carrying, details: DetailsRows
    ) -> None:
        """Make the run's request, if it has a day for one and anything is left to ask."""
        if (day := self._run.debit_date) is None:
            return
        later = (each for each in self._past.journals if each.month > self._month)
        keys = {key for each in later for key in customer_keys(each.column("customer"))}
        self.new = new = NewDebits(balances, pending, details, keys)
        new.ask(carrying.entries())
        if not (new.bank_accounts or self._run.part or self._past.kept):
            raise nobody_to_debit()
        if self._run.replace:
            self.outdated = set(self._outdated(day, new, pending))
        if new.debits:
            request_id = f"{self._month}/{self.requests.next_file_name(self._month)}"
            self.requests.add(new.as_entry(request_id, day))
            self.new_request = request = self.requests.find(request_id)
            assert request
            pending.add(request)

    def _outdated(self, day: date, new: NewDebits, pending: PendingDebits) -> Iterator[str]:
        """Yield each of the month's requests whose day or accounts are not this run's."""
        for request in filter(self.requests.is_open, self.months_requests()):
            now = {
                (bank_number(debit.row.text("customer")), details)
                for account, details in new.bank_accounts.items()
                for debit in pending.of(account)
                if details and debit.request is request
            }
            with suppress(OSError, GasbillError):  # the file may have been moved once it was sent
                now -= accounts_asked((self._past.folder.path / request.file_name).read_bytes())
                if now or request.day != day:
                    yield request.id

    def announce(self, pending: PendingDebits, carrying: Carrying) -> None:
        """Have each invoice tell of the debits that are for its own money."""
        for account, bills in carrying.bills.items():
            for each in bills:
                carries = bool(each.entry.text("carried"))
                own = [
                    debit for debit in pending.of(account) if self._is_for(debit, account, carries)
                ]
                each.announce([debit.announced() for debit in own])

    def _is_for(self, debit: PendingDebit, account: Account, carries: bool) -> bool:
        """Return whether a debit is an invoice's own, and not that of an earlier part."""
        if debit.request is self.new_request:
            return True
        if debit.row.month < self._month:
            return carries
        return self._run.replace and (account.payer == "" or account.key in debit.paid_for)

    def entries(self) -> Iterator[Entry]:
        """Yield the requests and answers that the run adds to the journal, or keeps in it."""
        yield from (*self._lasting, *self.answers.entries)
        if self.new_request:
            yield self.new_request.whole()

    def months_requests(self) -> list[DebitRequest]:
        """Return the month's requests, apart from those that were closed without an answer."""
        own = (each for each in self.requests if each.head.month == self._month)
        return [each for each in own if not self.requests.is_closed(each)]

    def closed_requests(self) -> list[DebitRequest]:
        own = (each for each in self.requests if each.head.month == self._month)
        return list(filter(self.requests.is_closed, own))

    def remarks(self, pending: PendingDebits, keys: set[CustomerKey]) -> Iterator[Remark]:
        """Say what became of the answers, and who is debited too much or not at all."""
        run = self._run
        yield from self.answers.remarks
        yield from self.new.remarks() if self.new else ()
        over = (each for each, _yen in pending.excesses() if each.key in keys or not run.part)
        if numbers := [each.tenant.customer for each in over]:
            yield note(
                Kind.DIRECT_DEBIT,
                "An earlier request asks for more than these customers now owe, and the rest will "
                "be their credit: {customers}.",
                customers=some_customers(numbers),
            )
        months = {each.head.month for each in self.requests}
        is_lacking = self._month.shift(-1) in months and self._month not in months
        if is_lacking and not (run.debit_date or run.part):
            yield note(
                Kind.DIRECT_DEBIT,
                "Last month had a debit request, and this one has none.",
                "To add one, run this again with {@debit_date} and {@replace}.",
            )
