"""Deciding what the bank is asked for: what each payer owes, less what it was asked for already."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import N_, _
from gasbill.ledger.customer_numbers import CustomerKey, customer_key, some_customers
from gasbill.ledger.review.customers import Who
from gasbill.ledger.run.outcomes import Problem
from gasbill.message_kinds import Kind
from gasbill.model.bank_account import BankAccount
from gasbill.model.remark import Remark, note
from gasbill.model.request import Customer
from gasbill.office.books.bank_files import MAX_DEBIT_YEN, Debit, bank_number
from gasbill.office.journal.accounts import Account
from gasbill.office.journal.balances import Balances
from gasbill.office.journal.entries import DEBIT, DEBIT_REQUEST, Entry
from gasbill.office.journal.posting import new_entry
from gasbill.office.money.bank_details import DetailsRow, DetailsRows, account_in
from gasbill.office.money.payment_methods import is_direct_debit, is_unclear
from gasbill.office.money.pending_debits import PendingDebits

# Why someone who may expect a debit gets none.
_NO_ROW = N_(
    "These customers are not debited, since no ledger or list has an account in their name now: "
    "{customers}."
)
_BILLED_LATER = N_(
    "These customers are not debited, since a later month has them already: {customers}."
)
_UNCLEAR = N_(
    "These customers have a bank account, and are not debited, since their way of paying is not "
    "口座振替: {customers}."
)
_ASKED_OF_ANOTHER = N_(
    "These customers are not debited in full, since an earlier request has that money under "
    "another number: {customers}."
)
_INVOICED_BEFORE = N_(
    "These customers are not debited until next month, since an earlier run invoiced them with no "
    "debit that still stands: {customers}."
)


class NewDebit(NamedTuple):
    """A debit of this run's, with whose it is and its row for the journal."""

    holder: Customer
    debit: Debit
    row: Entry


class _PayersBills(NamedTuple):
    """One payer's bills in this run, each with its account."""

    bills: list[tuple[Account, Entry]]

    @property
    def account(self) -> Account:
        return self.bills[-1][0]

    @property
    def holder(self) -> Customer:
        return self.bills[-1][1].billed_to()


class NewDebits:
    """Makes a debit for each payer of a run's invoices who pays so."""

    def __init__(
        self,
        balances: Balances,
        pending: PendingDebits,
        details: DetailsRows,
        in_later_months: Container[CustomerKey],
    ) -> None:
        self._balances, self._pending, self._details = balances, pending, details
        self._in_later_months = in_later_months
        self._excesses = dict(pending.excesses())
        self._numbers: dict[int, Who] = {}
        self._not_debited: dict[str, list[str]] = defaultdict(list)
        self.debits: list[NewDebit] = []
        self.problems: list[Problem] = []
        # The account that each payer by direct debit has now, as far as it can be read.
        self.bank_accounts: dict[Account, BankAccount | None] = {}

    def ask(self, invoices: Mapping[Account, Sequence[Entry]]) -> None:
        """Make the debits for this run's bills on some accounts."""
        by_payer: dict[Account, _PayersBills] = defaultdict(lambda: _PayersBills([]))
        for account, bills in invoices.items():
            first_of_all = self._balances.paid_together(account)[0]
            by_payer[first_of_all].bills.extend((account, each) for each in bills)
        for each in by_payer.values():
            self._ask(each)
        self.debits.sort(key=lambda each: each.debit.number)
        for account in self._invoiced_before_with_no_debit(invoices):
            self._not_debited[_INVOICED_BEFORE].append(account.tenant.customer)

    def _invoiced_before_with_no_debit(self, invoiced_now: Container[Account]) -> Iterator[Account]:
        """Yield each account that pays by debit, and owes on an earlier part that has none."""
        for account, moved in self._balances.movements.items():
            is_owed = moved.invoiced and account not in invoiced_now and account.balance > 0
            if (
                is_owed
                and not self._pending.of(account)
                and is_direct_debit(account.last_entry.billed_to().payment_method)
            ):
                yield account

    def _ask(self, payer: _PayersBills) -> None:
        holder, rows = payer.holder, self._rows_of(payer)
        if not is_direct_debit(holder.payment_method):
            if is_unclear(holder.payment_method) and any(
                each.details.account_number for each in rows
            ):
                self._not_debited[_UNCLEAR].append(holder.customer or "")
            return
        self.bank_accounts[payer.account] = None
        with suppress(GasbillError):
            self.bank_accounts[payer.account] = account_in(rows)[0] if rows else None
        if (yen := self._to_ask(payer)) <= 0:
            return
        together = self._balances.paid_together(payer.account)
        if any(each.key in self._in_later_months for each in together):
            self._not_debited[_BILLED_LATER].append(holder.customer or "")
        elif not rows:
            self._not_debited[_NO_ROW].append(holder.customer or "")
        elif yen := self._less_any_excess(payer, yen):
            self._debit(payer, yen, rows)

    def _rows_of(self, payer: _PayersBills) -> list[DetailsRow]:
        """Return a payer's own rows, or their rooms' if they are known only by a 請求先名."""
        holder, present = payer.holder, self._balances.accounts.present

        def rows(account: Account, bill: Entry) -> list[DetailsRow]:
            is_now = bill.is_gas_bill and account.tenant is present(account.key)
            return self._details.of(account.key, bill.text("name"), is_supplied_now=is_now)

        if payer.account.payer == "":
            return rows(*payer.bills[-1])
        key, name = customer_key(holder.customer or ""), holder.name or ""
        rooms = (each for each in payer.bills if each[1].text("mailing_name") == name)
        own = self._details.of(key, name, is_supplied_now=True)
        return own or [row for each in rooms for row in rows(*each)]

    def _to_ask(self, payer: _PayersBills) -> int:
        """Return the sum of a payer's new invoices, less what requests have of it already.

        An invoice for 5,000 with 2,000 pending from last month gives 3,000. One that is corrected
        from 2,000 to 2,200 after its request gives 200.
        """
        account, invoiced_now = payer.account, sum(bill.total for _account, bill in payer.bills)
        together = self._balances.paid_together(account)
        in_earlier_runs = sum(self._balances.movement(each).invoiced or 0 for each in together)
        asked_for_these = max(self._pending.asked(account, this_month=True) - in_earlier_runs, 0)
        return min(invoiced_now - asked_for_these, self._pending.not_yet_asked(account))

    def _less_any_excess(self, payer: _PayersBills, yen: int) -> int:
        """Take off what a request asks of another number or payer, who had these bills before."""
        for other in self._excesses:
            if self._had_these_bills(other, payer) and (taken := min(self._excesses[other], yen)):
                self._excesses[other] -= taken
                self._not_debited[_ASKED_OF_ANOTHER].append(payer.holder.customer or "")
                yen -= taken
        return yen

    def _had_these_bills(self, other: Account, payer: _PayersBills) -> bool:
        """Return whether another's debit was for these bills, before a correction moved them."""
        debits, now = self._pending.of(other), self.bank_accounts[payer.account]
        rooms = {key for each in debits for key in each.paid_for}
        if any(each.tenant is other.tenant or each.key in rooms for each, _bill in payer.bills):
            return True
        has_the_account = now and any(each.announced().ending == now.ending for each in debits)
        return bool(has_the_account) and not self._balances.movement(other).charges

    def _debit(self, payer: _PayersBills, yen: int, rows: Sequence[DetailsRow]) -> None:
        holder, account = payer.holder, payer.account
        who = rows[0].who._replace(customer=holder.customer or "")
        try:
            debit = Debit(self._number_of(who), *account_in(rows), yen)
            if yen > MAX_DEBIT_YEN:
                problem = _("A bank's file cannot hold {yen:,} yen.", yen=yen)
                raise GasbillError(problem, _("Change how this customer pays."), place=who.place)
        except GasbillError as error:
            self.problems.append(Problem(error.place, None, str(error)))
            return
        own = self._balances.account_of_payer(account)
        row = new_entry(
            DEBIT,
            self._balances.month,
            customer=holder.customer,
            name=holder.name,
            tenancy=own and own.tenant.id,
            amount=yen,
            account_ending=debit.account.ending,
            paid_for=tuple(each.tenant.customer for each, _bill in payer.bills if each is not own),
        )
        self.debits.append(NewDebit(holder, debit, row))

    def _number_of(self, who: Who) -> int:
        number = bank_number(who.customer)
        if number is None:
            problem = _("A bank's file needs a customer number of up to 20 digits.")
        elif (other := self._numbers.setdefault(number, who)).key != who.key:
            problem = _(
                "In the bank's file, this number would be that of {who}.", who=other.in_short
            )
        else:
            return number
        raise GasbillError(
            problem, _("Give another number, or change how this customer pays."), place=who.place
        )

    def as_entry(self, request_id: str, day: date) -> Entry:
        """Return the journal's entry for the request that has these debits."""
        rows, yen = [each.row for each in self.debits], sum(each.debit.yen for each in self.debits)
        month = self._balances.month
        return new_entry(DEBIT_REQUEST, month, rows, request=request_id, debit_date=day, amount=yen)

    def remarks(self) -> Iterator[Remark]:
        """Name those who are not debited, although they may expect to be."""
        for reason, numbers in self._not_debited.items():
            yield note(Kind.DIRECT_DEBIT, reason, customers=some_customers(numbers))
