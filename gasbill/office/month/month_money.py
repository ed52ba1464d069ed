"""A run's part in the balances: what came in, what each invoice carries, and what is debited."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from gasbill.i18n import N_
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.run.outcomes import Problem
from gasbill.loading.layout_file import PAYMENTS_BOOK
from gasbill.model.issuer import Issuer
from gasbill.model.month import Month
from gasbill.model.remark import Remark
from gasbill.model.request import Customer, Request
from gasbill.office.books.due_lines import DueLines
from gasbill.office.books.line_doubts import LineDoubts
from gasbill.office.books.open_books import Books
from gasbill.office.books.payments_book import read_payments
from gasbill.office.journal.balances import Balances
from gasbill.office.journal.books_so_far import entry_for
from gasbill.office.journal.entries import BILL, COLLECTED, OPENING_BALANCE, PAYMENT, Entry
from gasbill.office.money.bank_details import DetailsRows
from gasbill.office.money.new_payments import NewPayments
from gasbill.office.money.payment_doubts import entered_twice, too_few
from gasbill.office.money.pending_debits import PendingDebits
from gasbill.office.month.carrying import Carrying, Ledgers
from gasbill.office.month.money_checks import refuse_old_payments
from gasbill.office.month.month_debits import MonthDebits
from gasbill.office.month.month_request import MonthRequest
from gasbill.office.month.past import Past


class SettledMonth(NamedTuple):
    """The balances and the debits at the end of a run, with what it has to post and to say."""

    balances: Balances
    pending: PendingDebits
    debits: MonthDebits
    # What the run adds to the journal, apart from its bills.
    entries: list[Entry]
    # The bad lines of the payments books, and the accounts that cannot be debited.
    problems: list[Problem]
    doubts: list[Doubt]
    remarks: list[Remark]


class MonthMoney:
    """Reads a run's payments before any row is priced. `settle` then finishes its bills."""

    def __init__(
        self, run: MonthRequest, past: Past, options: Request, issuer: Issuer, first: Month
    ) -> None:
        """`options` has the run's month and utility, and the balances begin in month `first`."""
        assert options.month
        self._run, self._past, self._options = run, past, options
        self._month, self.first_month, files = options.month, first, run.job.books
        self._earlier = [each for each in past.journals if first <= each.month < self._month]
        self._due = DueLines(
            read_payments(run.job.calculator, files.payments, options),
            past.books.payments(run.look.issue_date, corrects=run.replace),
            past.books.first_day(PAYMENTS_BOOK, files),
        )
        self._debits = MonthDebits(run, past, self._month, issuer, self._due.last_day)

    def settle(self, ledgers: Ledgers, books: Books, rejected: set[CustomerKey]) -> SettledMonth:
        """Post the run's bills and payments, and put the balances and debits on its invoices.

        Charges come first, since they say whose a payment may be. No payment is taken off until
        all are in, so a later month's fold of this journal gives the same balances in any order.
        """
        run, kept, debits = self._run, self._past.kept, self._debits
        balances = Balances(self.first_month)
        for journal in self._earlier:
            balances.add_month(journal)
        balances.begin(self._month)
        balances.post(each for each in kept if each.kind in (BILL, OPENING_BALANCE))
        carrying = Carrying(balances, ledgers, books, self._past)
        known = [*(each for each in kept if each.kind == PAYMENT), *debits.outcomes(COLLECTED)]
        balances.post([*carrying.opening_balances, *known])
        keys = {key for each in carrying.bills for key in (each.key, each.payer)} - {""}
        payments = self._new_payments(balances, carrying, ledgers, books)
        payments.post(self._due.lines, keys if run.part else None, rejected)
        balances.settle()

        pending = debits.pending(balances)
        if (carrying.bills or kept) and not run.part:
            common = Request(self._options.utility, self._month, has_gas=False)
            common = common.updated(reading_date=self._due.last_day)
            carrying.bill_balances_alone(pending, common, run.job.calculator)
        carrying.carry([*known, *payments.entries], run.job.calculator)
        rows = (row for each, _tally in ledgers for row in each.bank_details())
        debits.ask(
            balances,
            pending,
            carrying,
            DetailsRows(rows if run.debit_date else (), books.customers),
        )
        debits.announce(pending, carrying)

        return SettledMonth(
            balances,
            pending,
            debits,
            [
                *carrying.opening_balances,
                *payments.entries,
                *debits.entries(),
                self._book_entry(payments),
            ],
            [*carrying.problems, *payments.problems, *(debits.new.problems if debits.new else ())],
            [
                *carrying.doubts,
                *self._doubts_about(payments, known, books),
                *debits.answers.doubts(lambda debit: debit.key in keys or not run.part),
            ],
            [*self._remarks(payments), *debits.remarks(pending, keys)],
        )

    def _new_payments(
        self, balances: Balances, carrying: Carrying, ledgers: Ledgers, books: Books
    ) -> NewPayments:
        readings = (each.tenant.first_reading for each in balances.accounts)
        refuse_old_payments(self._due, min(readings, default=date.max))
        left_out = {row.key: row for rows, _tally in ledgers for row in rows.left_out}

        def holder_of(key: CustomerKey) -> Customer | None:
            """Return the customer of a number that has no account yet."""
            payers = (each.last_entry.payer() for each in balances.accounts.rooms.get(key, ()))
            if listed := books.customers and books.customers.present(key):
                holder: Customer | None = listed.holder()
            elif key in left_out:
                holder = left_out[key].holder()
            else:
                holder = next(filter(None, payers), None) or self._past.books.holder_of(key)
            has_a_payer = holder and holder.payer and books.payers.of(holder)
            return holder if has_a_payer else holder and holder._replace(payer=None)

        return NewPayments(balances, carrying.entries(), holder_of)

    def _doubts_about(
        self, payments: NewPayments, known: Sequence[Entry], books: Books
    ) -> Iterator[Doubt]:
        """Doubt the new payments. `known` are the month's other ones, and its collected debits."""
        yield from LineDoubts(self._due, books.periods[0], payments.names_of)
        yield from payments.doubts
        answered = [
            row for each in self._debits.answers.entries for row in each.parts_of(COLLECTED)
        ]
        last_months = [row for each in self._earlier[-1:] for row in each.rows(PAYMENT, COLLECTED)]
        now, are_new = [*payments.entries, *known], set(map(id, (*payments.entries, *answered)))
        yield from entered_twice([*now, *last_months], lambda entry: id(entry) in are_new)
        if not (self._run.part or payments.problems):
            yield from too_few(now, last_months, self._due.book.name)

    def _book_entry(self, payments: NewPayments) -> Entry:
        """Return the entry that marks a month as having balances, and says how far they go."""
        entry = entry_for(self._due, self._due.unbilled(payments.waiting), self._month)
        follows = "".join(str(each.month) for each in self._earlier[-1:])
        return entry.with_cells(book_lines=str(len(self._due.book.lines)), follows=follows)

    def _remarks(self, payments: NewPayments) -> Iterator[Remark]:
        yield from self._due.book.remarks
        if self._due.book.files:
            yield self._due.report(
                N_("Payments: {count:,} posted now, for {yen:,} yen.")
                if payments.entries
                else N_("Payments: none to post now."),
                count=len(payments.entries),
                yen=sum(each.amount for each in payments.entries),
            )
