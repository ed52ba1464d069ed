"""Folding the journals into balances: their charges, less their payments. None is stored."""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.loading.layout_file import PAYMENTS_BOOK
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.office.journal.accounts import Account, Accounts, Charge
from gasbill.office.journal.entries import BILL, OPENING_BALANCE, Entry, runs_with
from gasbill.office.journal.month_journal import MonthJournal


@dataclass(slots=True)
class Movement:
    """How an account's balance moved in one month."""

    opening: int
    charges: int = 0
    paid: int = 0
    # The sum of the month's invoices. None if it has had none.
    invoiced: int | None = None
    # Whether one of them has the balance on it, and whether a ledger gave the opening balance.
    is_carried: bool = False
    is_opened: bool = False


class Carried(NamedTuple):
    """How the last invoice comes to what is brought forward."""

    previous_total: int
    received: int
    carried: int

    @classmethod
    def shown_by(cls, bill: Entry) -> "Carried | None":
        """Return what a bill's invoice shows, if it is the one that carries the balance."""
        return (
            cls(*(bill.whole(name) or 0 for name in cls._fields)) if bill.text("carried") else None
        )

    @property
    def corrected(self) -> int:
        """By how much earlier months were corrected since the last invoice."""
        return self.carried - self.previous_total + self.received


class Balances:
    """Everyone's balance. Give it each month's rows after `begin`, and then `settle` the month."""

    def __init__(self, first_month: Month) -> None:
        self.accounts = Accounts()
        self.first_month = self.month = first_month
        # The accounts that have moved in the month.
        self.movements: dict[Account, Movement] = {}
        # The month's payments, which `settle` takes off.
        self._payments: dict[Account, int] = defaultdict(int)

    def begin(self, month: Month) -> None:
        """Close the month so far, and go on to a later one."""
        for account, moved in self.movements.items():
            account.charges = account.unpaid(self.month)
            if moved.invoiced is not None:
                account.last_invoiced = moved.invoiced
        self.month, self.movements = month, {}

    def add_month(self, journal: MonthJournal, keys: Container[CustomerKey] | None = None) -> None:
        """Post and settle a whole month, for everyone or for some customers."""
        self.begin(journal.month)
        self.post(journal.movements(keys))
        self.settle()

    def movement(self, account: Account) -> Movement:
        """Return how an account has moved in the month, which may be not at all."""
        if account not in self.movements:
            self.movements[account] = Movement(account.balance)
        return self.movements[account]

    def post(self, entries: Iterable[Entry]) -> None:
        """Take in some of the month's bills, opening balances and payments."""
        for entry in sorted(entries, key=order_of_posting):
            if entry.kind == BILL:
                self._see_invoice(self.charge(entry, entry.whole("run") or 1), entry)
            elif entry.kind == OPENING_BALANCE:
                self._open_with(self.accounts.find_or_open(entry), entry.amount)
            else:
                self.receive(self.accounts.find_or_open(entry), entry)

    def charge(self, bill: Entry, run: int) -> Account:
        """Add a bill's own charges to its account, and return that."""
        account, yen = self.accounts.see_bill(bill), bill.charges
        self.movement(account).charges += yen
        account.balance += yen
        if yen > 0:
            account.charges.append(Charge(self.month, run, yen))
        return account

    def _see_invoice(self, account: Account, bill: Entry) -> None:
        moved = self.movement(account)
        moved.invoiced = (moved.invoiced or 0) + bill.total
        if bill.text("carried"):
            moved.is_carried = True
            account.received_since -= bill.whole("received") or 0

    def _open_with(self, account: Account, yen: int) -> None:
        moved = self.movement(account)
        moved.opening, moved.is_opened = moved.opening + yen, True
        account.balance += yen
        account.last_invoiced += yen

    def receive(self, account: Account, payment: Entry) -> None:
        """Take in a payment, or a debit that was collected."""
        self._payments[account] += payment.amount
        if payment.amount > 0:
            account.last_paid = max(account.last_paid or date.min, payment.receipt().day)

    def owed_now(self, account: Account) -> int:
        """Return a balance with the payments so far taken off, before the month is settled."""
        return account.balance - self._payments.get(account, 0)

    def settle(self) -> None:
        """Take off the month's payments. A payer's go to the oldest charges of all their rooms."""
        pools = {}
        for key in self.accounts.rooms:
            own = self.own_account(key)
            has_paid = own is not None and self._payments.get(own, 0) > 0
            pools[key] = self._payments.pop(own) if own and has_paid else 0
        for account, yen in self._payments.items():
            self._take_off(account, yen)
        self._payments.clear()
        for key, pool in pools.items():
            self._share_out(key, pool)

    def _share_out(self, payer: CustomerKey, pool: int) -> None:
        """Settle a payer's oldest charges with their payments, and then with any room's credit.

        If two rooms owe 2,000 and 3,000 for each of two months, 5,500 settles the first month of
        both, and 500 of the first room's second.
        """
        own = self.own_account(payer)
        members = [*filter(None, [own]), *self.accounts.rooms[payer]]
        debts = [(charge, each) for each in members for charge in each.unpaid(self.month)]
        debts.sort(key=lambda each: (each[0].month, each[0].run))
        lacking = sum(charge.yen for charge, _account in debts) - pool
        for account in members:
            # A return on this month's invoice is not moved before that invoice has shown it.
            credit = min(self.movement(account).charges, 0) - account.balance
            if (taken := min(credit, lacking)) > 0:
                self._take_off(account, -taken)
                pool, lacking = pool + taken, lacking - taken
        for charge, account in debts:
            if share := min(pool, charge.yen):
                self._take_off(account, share)
                pool -= share
        if own and pool:
            self._take_off(own, pool)

    def _take_off(self, account: Account, yen: int) -> None:
        self.movement(account).paid += yen
        account.balance -= yen
        account.received_since += yen

    def own_account(self, key: CustomerKey) -> Account | None:
        """Return the account that a payer's own bills and payments are on, if they have had any."""
        tenant = self.accounts.present(key)
        return tenant.accounts.get("") if tenant else None

    def account_of_payer(self, account: Account) -> Account | None:
        """Return the own account of whoever pays this one, which may be this one."""
        return account if account.payer == "" else self.own_account(account.payer)

    def paid_together(self, account: Account) -> list[Account]:
        """Return all the accounts that whoever pays this one pays."""
        payer = account.key if account.payer == "" else account.payer
        own = self.own_account(payer)
        if account.payer == "" and account is not own:
            return [account]
        return [*filter(None, [own]), *self.accounts.rooms.get(payer, ())]

    def carried(self, account: Account) -> Carried:
        """Return what an account's first invoice of the month brings forward."""
        earlier = account.balance - self.movement(account).charges
        return Carried(account.last_invoiced, account.received_since, earlier)


def order_of_posting(entry: Entry) -> tuple[bool, bool, bool, str]:
    """Rank a month's rows. Gas bills come first, by date, as they show who lives there now."""
    kind = entry.kind
    return not entry.is_gas_bill, kind != BILL, kind != OPENING_BALANCE, entry.text("last_day")


def with_balances(
    journals: Sequence[MonthJournal], own_month: Month | None = None
) -> list[MonthJournal]:
    """Return the journals from the month in which balances begin, or refuse if one is gone.

    `own_month` is one that has invoices, although it is not among the journals.
    """
    kept = [(each, runs_with(PAYMENTS_BOOK, each.books())) for each in journals]
    months = {str(own_month), *(str(each.month) for each in journals)}
    for journal, runs in kept:
        for run in runs:
            if (before := run.text("follows")) and before not in months:
                raise GasbillError(
                    _(
                        "The balances in {path} go on from {month}, whose folder is not there.",
                        path=journal.file,
                        month=before,
                    ),
                    _("Put it back. A balance is added up from every month since the first."),
                    kind=Kind.DAMAGED_JOURNAL,
                )
    first = next((at for at, (_journal, runs) in enumerate(kept) if runs), len(kept))
    return list(journals[first:])
