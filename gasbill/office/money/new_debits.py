"""Deciding what the bank is asked for: what each payer owes, less what it was asked for already."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from gasbill.engine.last_day import is_holiday
from gasbill.errors import GasbillError
from gasbill.i18n import N_, _
from gasbill.ledger.customer_numbers import CustomerKey, some_customers
from gasbill.ledger.review.customers import Who
from gasbill.ledger.run.outcomes import Problem
from gasbill.message_kinds import Kind
from gasbill.model.bank_account import Biller
from gasbill.model.issuer import Issuer
from gasbill.model.remark import Remark, note
from gasbill.model.request import Customer
from gasbill.office.books.bank_files import MAX_DEBIT_YEN, Debit, bank_number
from gasbill.office.journal.accounts import Account
from gasbill.office.journal.balances import Balances
from gasbill.office.journal.debit_requests import DebitRequests
from gasbill.office.journal.entries import DEBIT, DEBIT_REQUEST, AnnouncedDebit, Entry
from gasbill.office.journal.posting import new_entry
from gasbill.office.money.bank_details import DetailsRow, DetailsRows, account_in
from gasbill.office.money.payment_methods import is_direct_debit, is_unclear

# The bank's file has no year, so a day that is further off would be taken for a nearer one.
_FARTHEST = timedelta(100)
_EXAMPLE = """\
  direct_debit:
    code: "1234567890"
    name: ﾐﾎﾝｶﾞｽ(ｶ
    bank: "9999"
    branch: "001"
    kind: 普通
    account: "7654321\""""


def require_a_debit_day(day: date, issue_date: date) -> None:
    """Refuse a day on which the invoices could not be debited."""
    if not issue_date < day <= issue_date + _FARTHEST:
        raise GasbillError(
            _("A debit on {day} cannot follow invoices of {issued}.", day=day, issued=issue_date),
            _("Give a day from 1 to {days} days after the date of issue.", days=_FARTHEST.days),
        )
    if is_holiday(day):
        days = (day + timedelta(count) for count in range(1, 15))
        raise GasbillError(
            _("Banks are closed on {day}.", day=day),
            _(
                "Give the day that is agreed with the bank. The next on which it is open is {day}.",
                day=next(each for each in days if not is_holiday(each)),
            ),
        )


def require_a_biller(issuer: Issuer) -> Biller:
    if issuer.direct_debit is None:
        raise GasbillError(
            _("A debit request must say who collects, and the issuer does not."),
            _("Add this under issuer, with the details that the bank gave you:")
            + f"\n\n{_EXAMPLE}",
        )
    return issuer.direct_debit


def nobody_to_debit() -> GasbillError:
    return GasbillError(
        _("No customer's way of paying is 口座振替, so there is nothing to ask of the bank."),
        _("Say so in a column 支払方法. If that has codes, give their meanings in the layout."),
    )


class NewDebit(NamedTuple):
    """A debit of this run's, with whose it is."""

    holder: Customer
    debit: Debit


class Debits:
    """Knows what each payer's bank was asked for and has not answered, and asks for the rest."""

    def __init__(self, balances: Balances, requests: DebitRequests) -> None:
        self._balances, self._requests = balances, requests
        # By the account of whoever pays.
        self._pending: dict[Account, list[AnnouncedDebit]] = defaultdict(list)
        self._asked_this_month: Counter[Account] = Counter()
        for request in requests:
            for debit in request.debits() if requests.is_open(request, balances.month) else ():
                self._add_pending(debit, request.day)
        self.new: list[NewDebit] = []
        self.problems: list[Problem] = []
        self._numbers: dict[int, Who] = {}
        # The customers who are not debited, although they may expect to be, by the reason.
        self._without_a_row: list[str] = []
        self._billed_later: list[str] = []
        self._unclear: list[str] = []
        self.has_debit_customers = False

    def _add_pending(self, debit: Entry, day: date) -> None:
        announced = AnnouncedDebit(day, debit.amount, debit.text("account_ending"))
        account = self._balances.accounts.of(debit)
        self._pending[account].append(announced)
        self._asked_this_month[account] += debit.amount * (debit.month == self._balances.month)

    def pending(self, account: Account) -> Sequence[AnnouncedDebit]:
        """Return the unanswered debits of whoever pays an account."""
        payers = account if account.payer == "" else self._balances.own_account(account.payer)
        return self._pending.get(payers, ()) if payers else ()

    def not_yet_asked(self, account: Account) -> int:
        """Return all that an account's payer owes, less what their bank has yet to answer for."""
        owed = sum(each.balance for each in self._balances.paid_together(account))
        return owed - sum(each.yen for each in self.pending(account))

    def ask(
        self,
        day: date,
        invoices: Mapping[Account, Sequence[Entry]],
        details: DetailsRows,
        in_later_months: Container[CustomerKey],
    ) -> Entry | None:
        """Make a debit for each payer of this run's invoices, and return the request's entry."""
        by_payer: dict[object, list[tuple[Account, Entry]]] = defaultdict(list)
        for account, bills in invoices.items():
            first_of_all = self._balances.paid_together(account)[0]
            by_payer[first_of_all] += ((account, each) for each in bills)
        for found in by_payer.values():
            account, last_bill = found[-1]
            holder = last_bill.payer() or last_bill.holder()
            rows = details.of(holder) or self._rooms_rows(found, details)
            if not is_direct_debit(holder.payment_method):
                has_account = any(each.details.account_number for each in rows)
                if has_account and is_unclear(holder.payment_method):
                    self._unclear.append(holder.customer or "")
                continue
            self.has_debit_customers = True
            if (yen := self._to_ask(account, sum(bill.total for _account, bill in found))) <= 0:
                continue
            if any(each.key in in_later_months for each in self._balances.paid_together(account)):
                self._billed_later.append(holder.customer or "")
            elif not rows:
                self._without_a_row.append(holder.customer or "")
            else:
                self._debit(holder, yen, rows)
        return self._request(day) if self.new else None

    def _to_ask(self, account: Account, invoiced_now: int) -> int:
        """Return what may be debited for a payer's new invoices.

        It is no more than they come to, than the month's come to, or than is owed.
        """
        together = self._balances.paid_together(account)
        earlier_runs = sum(self._balances.moved(each).invoiced or 0 for each in together)
        asked = sum(self._asked_this_month[each] for each in together)
        return min(invoiced_now + min(earlier_runs - asked, 0), self.not_yet_asked(account))

    def _rooms_rows(
        self, found: Sequence[tuple[Account, Entry]], details: DetailsRows
    ) -> list[DetailsRow]:
        """Return the rows that stand for a payer who is known only from the rooms' 請求先名."""
        rooms = (bill for account, bill in found if account.payer != "")
        return [
            row
            for bill in rooms
            if (payer := bill.payer()) and payer.name == bill.text("mailing_name")
            for row in details.of(bill.holder())
        ]

    def _debit(self, holder: Customer, yen: int, rows: Sequence[DetailsRow]) -> None:
        who = rows[0].who._replace(customer=holder.customer or "")
        try:
            debit = Debit(self._number_of(who), *account_in(rows), yen)
            if yen > MAX_DEBIT_YEN:
                problem = _("A bank's file cannot hold {yen:,} yen.", yen=yen)
                raise GasbillError(problem, _("Change how this customer pays."), place=who.place)
        except GasbillError as error:
            self.problems.append(Problem(error.place, None, str(error)))
        else:
            self.new.append(NewDebit(holder, debit))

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

    def _request(self, day: date) -> Entry:
        month = self._balances.month
        self.new.sort(key=lambda each: each.debit.number)
        debits = [
            new_entry(
                DEBIT,
                month,
                customer=holder.customer,
                name=holder.name,
                amount=debit.yen,
                account_ending=debit.account.ending,
            )
            for holder, debit in self.new
        ]
        for each in debits:
            self._add_pending(each, day)
        name, yen = self._requests.next_file_name(month), sum(each.amount for each in debits)
        return new_entry(
            DEBIT_REQUEST, month, debits, request=f"{month}/{name}", debit_date=day, amount=yen
        )

    def remarks(self, invoiced: Container[Account]) -> Iterator[Remark]:
        """Name those who are not debited after all, and those who are debited too much."""
        too_much = [
            own.tenant.customer
            for own in self._pending
            if self.not_yet_asked(own) < 0
            and any(each in invoiced for each in self._balances.paid_together(own))
        ]
        said = {
            N_(
                "These customers are not debited, since no ledger or list has their account now: "
                "{customers}."
            ): self._without_a_row,
            N_(
                "These customers are not debited, since a later month has them already: "
                "{customers}."
            ): self._billed_later,
            N_(
                "These customers have a bank account, and are not debited, since their way of "
                "paying is not 口座振替: {customers}."
            ): self._unclear,
            N_(
                "An earlier request asks for more than these customers now owe, and the rest "
                "will be their credit: {customers}."
            ): too_much,
        }
        for template, numbers in said.items():
            if numbers:
                yield note(Kind.DIRECT_DEBIT, template, customers=some_customers(numbers))
