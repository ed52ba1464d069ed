"""Whose a balance is. A number may have had several tenants, and a tenant several payers."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.model.month import Month
from gasbill.office.books.customer_list import other_payer
from gasbill.office.journal.entries import BILL, CLOSED_MARK, CLOSING, Entry
from gasbill.text.spelling import person_key


class Charge(NamedTuple):
    """What one invoice charged, or the part of it that is unpaid."""

    month: Month
    run: int
    yen: int


class Supply(Enum):
    """What a tenant's gas bills since the balances began say of their supply."""

    NEVER_BILLED = auto()
    OPEN = auto()
    CLOSED = auto()


@dataclass(slots=True, eq=False)
class Tenant:
    """One person under a number."""

    # What the journal's column `tenancy` calls them. For a number's first tenant it is empty.
    id: str
    customer: str
    name: str
    # Each name that they have had, as `person_key` spells it.
    spellings: set[str]
    # The key of whoever else pays for them now, or "", and their account under each such key.
    payer: CustomerKey
    accounts: dict[CustomerKey, "Account"] = field(default_factory=dict)
    supply: Supply = Supply.NEVER_BILLED
    # The first and the last day of their first gas bill.
    first_day: date = date.max
    first_reading: date = date.max
    # The last day of their latest one.
    last_day: date = date.min

    @property
    def account(self) -> "Account":
        return self.accounts[self.payer]

    def is_called(self, name: str) -> bool:
        return person_key(name) in self.spellings


@dataclass(slots=True, eq=False)
class Account:
    """What one tenant owes, on the invoices that one payer was sent."""

    tenant: Tenant
    key: CustomerKey
    payer: CustomerKey
    # The last bill, or else the first row that named the account. It says where they live.
    last_entry: Entry
    balance: int = 0
    # The charges that may still be unpaid, oldest first.
    charges: list[Charge] = field(default_factory=list)
    # What the last month's invoices asked for, and the payments that no invoice has shown yet.
    last_invoiced: int = 0
    received_since: int = 0
    last_paid: date | None = None

    @property
    def is_still_billed(self) -> bool:
        """Whether a gas bill is to come, on which the balance will stand."""
        return self.tenant.supply is Supply.OPEN and self is self.tenant.account

    def unpaid(self, month: Month) -> list[Charge]:
        """Return what is unpaid of each charge in some month. The oldest are paid first.

        What no charge explains, such as an opening balance or a refund, is older than they are.
        """
        left, found = self.balance, []
        for charge in reversed(self.charges):
            if left > 0:
                found.append(charge._replace(yen=min(charge.yen, left)))
                left -= charge.yen
        if left > 0:
            found.append(Charge(min([month.shift(-1), *(each.month for each in found)]), 0, left))
        return found[::-1]


def payer_of(entry: Entry) -> CustomerKey:
    """Return who else pays for an entry's customer. A bill counts only if it is on a statement."""
    if entry.kind != BILL:
        return other_payer(entry.text("payer"), entry.text("customer"))
    payer = entry.payer()
    return other_payer(payer.customer, entry.text("customer")) if payer else ""


class Accounts:
    """Every account, by the number, the tenancy and the payer that its rows have."""

    def __init__(self) -> None:
        self._tenants: dict[CustomerKey, list[Tenant]] = {}
        # The accounts that each payer pays for.
        self.rooms: dict[CustomerKey, list[Account]] = {}

    def __iter__(self) -> Iterator[Account]:
        tenants = (tenant for each in self._tenants.values() for tenant in each)
        return (account for tenant in tenants for account in tenant.accounts.values())

    def tenants(self, key: CustomerKey) -> list[Tenant]:
        return self._tenants.get(key, [])

    def present(self, key: CustomerKey) -> Tenant | None:
        """Return whoever has a number's supply, or else had it last, or else came last."""
        tenants = reversed(self.tenants(key))
        return max(
            tenants, key=lambda each: (each.supply is Supply.OPEN, each.last_day), default=None
        )

    def find_or_open(self, entry: Entry) -> Account:
        """Return the account of a journal's row, which is opened if this is its first."""
        key, payer, name = entry.key, payer_of(entry), entry.text("name")
        tenants = self._tenants.setdefault(key, [])
        tenant = next((each for each in tenants if each.id == entry.text("tenancy")), None)
        if tenant is None:
            tenant = Tenant(
                entry.text("tenancy"), entry.text("customer"), name, {person_key(name)}, payer
            )
            tenants.append(tenant)
        if payer not in tenant.accounts:
            tenant.accounts[payer] = Account(tenant, key, payer, entry)
            if payer != "":
                self.rooms.setdefault(payer, []).append(tenant.accounts[payer])
        return tenant.accounts[payer]

    def see_bill(self, bill: Entry) -> Account:
        """Return a bill's account, and take note of what the bill says of its tenant."""
        account = self.find_or_open(bill)
        tenant, account.last_entry = account.tenant, bill
        tenant.spellings.add(person_key(bill.text("name")))
        if bill.is_gas_bill:
            self._see_gas(bill, account)
        elif bill.charges and tenant.supply is not Supply.OPEN:
            _go_by(bill, account)
        return account

    def _see_gas(self, bill: Entry, account: Account) -> None:
        tenant, last_day = account.tenant, bill.day("last_day") or bill.month.last_day
        tenant.first_day = min(tenant.first_day, bill.day("first_day") or last_day)
        tenant.first_reading = min(tenant.first_reading, last_day)
        if last_day >= tenant.last_day:
            _go_by(bill, account)
            is_open = {CLOSING, CLOSED_MARK}.isdisjoint(bill.marks)
            tenant.last_day, tenant.supply = last_day, Supply.OPEN if is_open else Supply.CLOSED
            for other in self._tenants[account.key]:
                if other.supply is Supply.OPEN and other.last_day < last_day:
                    other.supply = Supply.CLOSED


def _go_by(bill: Entry, account: Account) -> None:
    """Give a tenant the number, the name and the payer that their latest bill has."""
    tenant = account.tenant
    tenant.customer, tenant.name = bill.text("customer"), bill.text("name")
    tenant.payer = account.payer
