"""A run's part in the balances: what came in, what each invoice carries, and what is debited."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from gasbill.i18n import _
from gasbill.inputs.parsers import parse_claims
from gasbill.ledger.customer_numbers import CustomerKey, customer_key, customer_keys
from gasbill.ledger.review.doubt_kinds import BALANCE_DIFFERS
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.run.outcomes import Problem
from gasbill.ledger.run.tally import Tally
from gasbill.loading.layout_file import PAYMENTS_BOOK
from gasbill.message_kinds import Kind
from gasbill.model.issuer import Issuer
from gasbill.model.month import Month
from gasbill.model.remark import Remark, note, report
from gasbill.model.request import Customer, Request
from gasbill.office.books.bank_files import read_answers
from gasbill.office.books.due_lines import DueLines
from gasbill.office.books.line_doubts import LineDoubts
from gasbill.office.books.open_books import Books
from gasbill.office.books.payments_book import read_payments
from gasbill.office.journal import entries as kinds
from gasbill.office.journal.accounts import Account, payer_of
from gasbill.office.journal.balances import Balances, Carried, order_of_posting
from gasbill.office.journal.books_so_far import entry_for
from gasbill.office.journal.debit_requests import DebitRequest, DebitRequests
from gasbill.office.journal.entries import Entry
from gasbill.office.journal.posting import new_entry
from gasbill.office.money.bank_answers import BankAnswers, request_at
from gasbill.office.money.bank_details import DetailsRows
from gasbill.office.money.new_debits import (
    Debits,
    nobody_to_debit,
    require_a_biller,
    require_a_debit_day,
)
from gasbill.office.money.new_payments import NewPayments, entered_twice
from gasbill.office.month.carrying import OpenBill, payer_for, request_for_a_balance
from gasbill.office.month.ledger_rows import LedgerRows
from gasbill.office.month.money_checks import lost_requests, refuse_old_payments
from gasbill.office.month.month_request import MonthRequest
from gasbill.office.month.past import Past

_WITH_THE_BANK = (kinds.DEBIT_REQUEST, kinds.DEBIT_ANSWER)
_RECEIVED = (kinds.PAYMENT, kinds.COLLECTED)


class MonthMoney:
    """Reads a run's payments before any row is priced. `carry` then finishes its bills."""

    def __init__(
        self, request: MonthRequest, past: Past, options: Request, issuer: Issuer, first: Month
    ) -> None:
        """`options` has the run's month and utility, and the balances begin in month `first`."""
        assert options.month
        self._request, self._past, self._options = request, past, options
        self._month, self._calculator = options.month, request.job.calculator
        self._earlier = [each for each in past.journals if first <= each.month < self._month]
        self.balances, self.debit_date = Balances(first), request.debit_date
        if request.debit_date:
            require_a_debit_day(request.debit_date, request.look.issue_date)
            self.biller = require_a_biller(issuer)
        files = request.job.books
        self._due = DueLines(
            read_payments(self._calculator, files.payments, options),
            past.books.payments(request.look.issue_date, corrects=request.replace),
            past.books.first_day(PAYMENTS_BOOK, files),
        )
        # What has passed between the office and its bank outlasts a correction.
        self._lasting = [each for each in past.replaced if each.kind in _WITH_THE_BANK]
        own = [*(each for each in past.kept if each.kind in _WITH_THE_BANK), *self._lasting]
        self.requests = DebitRequests(past.journals, own)
        self._answers = self._read_answers()
        # This run's bills on each account, with the one that carries its balance first.
        self._bills: dict[Account, list[OpenBill]] = defaultdict(list)
        self._opening_balances: list[Entry] = []
        self.new_request: DebitRequest | None = None
        self.doubts: list[Doubt] = []

    def _read_answers(self) -> BankAnswers:
        request = self._request
        answers = BankAnswers(self.requests, self._month, self._due.last_day, request.months)
        for file in request.job.books.answers:
            for answer in read_answers(file):
                answers.read(answer)
        lost = lost_requests(self._past.folder, {each.id for each in self.requests})
        for path in request.close_debits:
            if request_at(path) not in lost:
                answers.close(path)
        return answers

    def carry(self, ledgers: Sequence[tuple[LedgerRows, Tally]], books: Books) -> None:
        """Post the run's bills and payments, and put the balances and debits on its invoices."""
        balances = self.balances
        for journal in self._earlier:
            balances.add_month(journal)
        balances.begin(self._month)
        bills = [OpenBill(*each, at) for each in ledgers for at in range(len(each[0].bills))]
        bills.sort(key=lambda each: order_of_posting(each.entry))
        staying = self._staying()
        balances.post(each for each in staying if each.kind == kinds.BILL)
        run = 1 + max((each.whole("run") or 1 for each in self._past.kept), default=0)
        for each in bills:
            self._bills[balances.charge(each.entry, run)].append(each)
        balances.post(each for each in staying if each.kind != kinds.BILL)
        stated = self._open_balances([rows for rows, _tally in ledgers])
        self._post_payments(books, ledgers)
        balances.settle()
        self.debits = Debits(balances, self.requests)
        if (bills or self._past.kept) and not self._request.part:
            self._bill_balances_alone(*ledgers[-1], books)
        self._carry_balances(stated)
        self._debit([rows for rows, _tally in ledgers], books)
        self.doubts += self._doubts(books, staying)

    def _staying(self) -> list[Entry]:
        """Return the month's other rows that move a balance: earlier runs', and the answers'."""
        entries = [*self._past.kept, *self._lasting, *self._answers.entries]
        rows = (row for each in entries for row in (each, *each.parts_of(kinds.COLLECTED)))
        return [
            each for each in rows if each.kind in (kinds.BILL, kinds.OPENING_BALANCE, *_RECEIVED)
        ]

    def _open_balances(self, ledgers: Sequence[LedgerRows]) -> dict[Account, int]:
        """Post the ledgers' balances if they are the first. Return those that are only checked."""
        balances, stated = self.balances, dict[Account, int]()

        def is_the_first(account: Account) -> bool:
            moved = balances.moved(account)
            return self._month == balances.first_month and not (moved.is_opened or moved.is_carried)

        for account, bills in self._bills.items():
            for each in bills:
                if (yen := each.rows.stated_balance(each.bill)) is None:
                    continue
                if not is_the_first(account):
                    stated[account] = stated.get(account, 0) + yen
                elif yen:
                    self._opening_balances.append(_opening_balance(each.entry, yen))
        for rows in ledgers if self._month == balances.first_month else ():
            for row in rows.left_out:
                if yen := rows.ledger.names.balance_in(parse_claims(row.text("fees"))):
                    entry = _opening_balance(row, yen)
                    if is_the_first(balances.accounts.of(entry)):
                        self._opening_balances.append(entry)
        balances.post(self._opening_balances)
        return stated

    def _post_payments(self, books: Books, ledgers: Sequence[tuple[LedgerRows, Tally]]) -> None:
        tenants = (each.tenant for each in self.balances.accounts)
        refuse_old_payments(
            self._due, min((each.first_reading for each in tenants), default=date.max)
        )
        left_out = {row.key: row for rows, _tally in ledgers for row in rows.left_out}

        def holder_of(key: CustomerKey) -> Customer | None:
            if listed := books.customers and books.customers.present(key):
                return listed.holder()
            if key in left_out:
                return left_out[key].holder()
            payers = (each.last_entry.payer() for each in self.balances.accounts.rooms.get(key, ()))
            return next(filter(None, payers), None) or self._past.books.holder_of(key)

        bad_rows = (bad for rows, _tally in ledgers for bad in rows.rejects)
        rejected = {customer_key(each.problem.place.customer or "") for each in bad_rows}
        self._payments = NewPayments(self.balances, self._entries_by_account(), holder_of)
        self._payments.post(self._due.lines, self._keys() if self._request.part else None, rejected)

    def _entries_by_account(self) -> dict[Account, list[Entry]]:
        return {account: [each.entry for each in bills] for account, bills in self._bills.items()}

    def _keys(self) -> set[CustomerKey]:
        """Return the numbers of this run's customers and of their payers."""
        return {key for each in self._bills for key in (each.key, each.payer)} - {""}

    def _bill_balances_alone(self, rows: LedgerRows, tally: Tally, books: Books) -> None:
        """Invoice those who owe and get no other bill. A credit is shown only on a statement."""
        balances = self.balances
        for account in list(balances.accounts):
            has_a_bill = account in self._bills or balances.moved(account).invoiced is not None
            if has_a_bill or account.is_still_billed or not account.balance:
                continue
            together = balances.paid_together(account)
            others = [bill.entry for each in together for bill in self._bills.get(each, ())]
            if others or (account.balance > 0 and self.debits.not_yet_asked(account) > 0):
                request = request_for_a_balance(
                    account, books.customers, self._options, self._due.last_day
                )
                payer = payer_for(account, others, books.customers)
                if payer is None and len(together) > 1 and account is together[0]:
                    payer = request.holder
                rows.add_balance_alone(request, self._calculator.bill(request), payer)
                self._bills[account].append(added := OpenBill(rows, tally, len(rows.bills) - 1))
                added.tally_up(+1)

    def _carry_balances(self, stated: dict[Account, int]) -> None:
        """Put each balance on its account's first invoice of the month."""
        corrected = defaultdict(list)
        for old in self._past.replaced:
            if old.kind == kinds.BILL and old.text("carried"):
                corrected[old.key].append(old)
        payments = defaultdict(list)
        for entry in (*self._staying(), *self._payments.entries) if corrected else ():
            if entry.kind in _RECEIVED:
                payments[entry.key].append(entry)
        for account, (first, *others) in self._bills.items():
            carried = None
            if not self.balances.moved(account).is_carried:
                carried = self.balances.carried(account)
                if account in stated and stated[account] not in (
                    carried.carried,
                    carried.previous_total,
                ):
                    self.doubts.append(_balance_differs(first, stated[account], carried))
                later = [*payments[account.key], *payments[account.payer]]
                carried = _as_first_sent(carried, first.entry, corrected[account.key], later)
            first.carry(carried, self._calculator)
            for each in others:
                each.carry(None, self._calculator)

    def _debit(self, ledgers: Sequence[LedgerRows], books: Books) -> None:
        if day := self._request.debit_date:
            in_ledgers = (row for each in ledgers for row in each.bank_details())
            details = DetailsRows(in_ledgers, books.customers)
            later = (each for each in self._past.journals if each.month > self._month)
            keys = {key for each in later for key in customer_keys(each.column("customer"))}
            if entry := self.debits.ask(day, self._entries_by_account(), details, keys):
                self.requests.add(entry)
                *_earlier, self.new_request = self.requests
            elif not (self.debits.has_debit_customers or self._request.part or self._past.kept):
                raise nobody_to_debit()
        for account, bills in self._bills.items():
            for each in bills:
                each.announce(self.debits.pending(account))

    def _doubts(self, books: Books, staying: Sequence[Entry]) -> Iterator[Doubt]:
        keys, new = self._keys(), self._payments.entries
        yield from LineDoubts(self._due, books.periods[0], self._payments.names_of)
        yield from self._payments.doubts
        yield from self._answers.doubts(lambda debit: debit.key in keys or not self._request.part)
        collected = [
            row for each in self._answers.entries for row in each.parts_of(kinds.COLLECTED)
        ]
        last_months = self._earlier[-1:] if new or collected else []
        known = [*staying, *(row for each in last_months for row in each.rows(*_RECEIVED))]
        are_new = set(map(id, (*new, *collected)))
        yield from entered_twice(
            (each for each in (*new, *known) if each.kind == kinds.PAYMENT),
            (each for each in known if each.kind == kinds.COLLECTED),
            lambda entry: id(entry) in are_new,
        )

    @property
    def problems(self) -> list[Problem]:
        """The bad lines of the payments books, and the accounts that cannot be debited."""
        return [*self._payments.problems, *self.debits.problems]

    def entries(self) -> Iterator[Entry]:
        """Yield what the run adds to the journal, apart from its bills."""
        yield from (*self._opening_balances, *self._payments.entries)
        yield from (*self._lasting, *self._answers.entries)
        if self.new_request:
            yield self.new_request.whole()
        book = entry_for(self._due, self._due.unbilled(self._payments.waiting), self._month)
        follows = "".join(str(each.month) for each in self._earlier[-1:])
        yield book.with_cells(quantity=str(len(self._due.book.lines)), follows=follows)

    def months_requests(self) -> list[DebitRequest]:
        """Return the month's requests, apart from those that were closed without an answer."""
        own = (each for each in self.requests if each.head.month == self._month)
        return [each for each in own if not self.requests.is_closed(each)]

    def bounced(self) -> list[Entry]:
        """Return each debit that this month learnt was not collected."""
        answers = [*self._past.kept, *self._lasting, *self._answers.entries]
        return [row for each in answers for row in each.parts_of(kinds.BOUNCED)]

    def remarks(self) -> Iterator[Remark]:
        """Say how the payments were read, and what became of them and of the debits."""
        yield from self._due.book.remarks
        if self._due.book.files:
            yield report(
                Kind.TOTALS,
                "Payments: {count:,} posted now, for {yen:,} yen.",
                *self._due.about_the_rest(),
                count=len(self._payments.entries),
                yen=sum(each.amount for each in self._payments.entries),
            )
        yield from self._answers.remarks
        yield from self.debits.remarks(self._bills)
        months = {each.head.month for each in self.requests}
        is_forgotten = (
            self._earlier and self._earlier[-1].month in months and self._month not in months
        )
        if is_forgotten and not (self._request.debit_date or self._request.part):
            yield note(
                Kind.DIRECT_DEBIT,
                "Last month had a debit request, and this one has none.",
                "To add one, run this again with {@debit_date} and {@replace}.",
            )


def _opening_balance(row: Entry, yen: int) -> Entry:
    """Return the entry for the balance that a bill's row gave, or one that was left out."""
    has_payer = row.kind == kinds.BILL and payer_of(row) != ""
    holder = row.holder() if has_payer else row.holder()._replace(payer=None)
    return new_entry(
        kinds.OPENING_BALANCE,
        row.month,
        amount=yen,
        utility=row.text("utility"),
        **holder._asdict(),
    )


def _balance_differs(bill: OpenBill, stated: int, carried: Carried) -> Doubt:
    detail = _(
        "Expected a balance of {carried:,} yen, from the invoices and the payments, but the "
        "ledger has {stated:,}. The ledger's figure is not billed.",
        carried=carried.carried,
        stated=stated,
    )
    gap = stated - carried.carried
    who, total = bill.bill.stretch.who, bill.entry.charges + carried.carried
    return Doubt(who, BALANCE_DIFFERS, detail, total, abs(gap), str(gap))


def _as_first_sent(
    carried: Carried, bill: Entry, corrected: Sequence[Entry], payments: Sequence[Entry]
) -> Carried:
    """Leave off a bill that a correction does not change what was paid after it was sent.

    Those payments stand on the next invoice, and the customer gets no needless correction.
    """
    for old in corrected:
        if (old.charges, old.text("name")) == (bill.charges, bill.text("name")):
            issued = old.day("issued") or date.max
            paid_since = sum(each.amount for each in payments if each.receipt().day > issued)
            late = max(0, min(paid_since, carried.received - (old.whole("received") or 0)))
            return Carried(carried.previous_total, carried.received - late, carried.carried + late)
    return carried
