"""Whose a balance is. A number may have had several tenants, and a tenant several payers."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.model.month import Month
from gasbill.office.books.customer_list import other_payer
from gasbill.office.journal.entries import (
    BILL,
    CLOSED_MARK,
    CLOSING,
    NEW,
    OPENING,
    OPENING_BALANCE,
    Entry,
)
from gasbill.text.spelling import person_key


class Charge(NamedTuple):
    """What one invoice charged, or the part of it that is unpaid. Charges sort by their age."""

    month: Month
    run: int
    yen: int


@dataclass(slots=True, eq=False)
class Tenant:
    """One person under a number, by each name that they have had."""

    customer: str
    name: str
    spellings: set[str]
    # By the key of whoever else pays, or "" if they pay themselves. The present one is last.
    accounts: dict[CustomerKey, "Account"] = field(default_factory=dict)
    # The first day of their gas bills' periods, and the last days of the first and the last.
    first_day: date = date.max
    first_reading: date = date.max
    last_day: date = date.min
    # Whether their supply is open. None if they have had no gas bill.
    is_supplied: bool | None = None

    @property
    def account(self) -> "Account":
        return next(reversed(self.accounts.values()))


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
        return bool(self.tenant.is_supplied) and self is self.tenant.account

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
    """Finds the account that a journal's row belongs to, and opens one where there is none."""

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
        return max(tenants, key=lambda each: (bool(each.is_supplied), each.last_day), default=None)

    def of(self, entry: Entry) -> Account:
        """Return the account of a row. Only a bill or an opening balance can be a new tenant's."""
        key, payer = entry.key, payer_of(entry)
        is_a_charge = entry.kind in (BILL, OPENING_BALANCE)
        tenant = self._tenant_of(entry, key, may_be_new=is_a_charge)
        if payer not in tenant.accounts and (is_a_charge or not tenant.accounts):
            account = Account(tenant, key, payer, entry)
            tenant.accounts = {payer: account, **tenant.accounts}
            if payer != "":
                self.rooms.setdefault(payer, []).append(account)
        return tenant.accounts.get(payer) or tenant.account

    def see_bill(self, bill: Entry) -> Account:
        """Return a bill's account, and take note of what the bill says of its tenant."""
        account, last_day = self.of(bill), bill.day("last_day") or bill.month.last_day
        tenant, account.last_entry = account.tenant, bill
        if bill.is_gas_bill:
            tenant.first_day = min(tenant.first_day, bill.day("first_day") or last_day)
            tenant.first_reading = min(tenant.first_reading, last_day)
        if last_day >= tenant.last_day if bill.is_gas_bill else not tenant.is_supplied:
            tenant.customer, tenant.name = bill.text("customer"), bill.text("name")
            if bill.is_gas_bill or bill.charges:
                tenant.accounts[account.payer] = tenant.accounts.pop(account.payer)
        if bill.is_gas_bill and last_day >= tenant.last_day:
            tenant.last_day = last_day
            tenant.is_supplied = {CLOSING, CLOSED_MARK}.isdisjoint(bill.marks)
            for other in self._tenants[account.key]:
                if other.is_supplied and other.last_day < last_day:
                    other.is_supplied = False
        return account

    def _tenant_of(self, entry: Entry, key: CustomerKey, *, may_be_new: bool) -> Tenant:
        tenants, spelling = self._tenants.setdefault(key, []), person_key(entry.text("name"))
        for tenant in reversed(tenants):
            if spelling in tenant.spellings:
                return tenant
        present = self.present(key)
        if present is None or (may_be_new and _is_anothers(entry, present)):
            tenants.append(Tenant(entry.text("customer"), entry.text("name"), {spelling}))
            return tenants[-1]
        if may_be_new:
            present.spellings.add(spelling)
        return present


def _is_anothers(entry: Entry, tenant: Tenant) -> bool:
    """Return whether a charge in a new name is someone else's. With no move, it is a new name."""
    marks = entry.marks
    if not entry.is_gas_bill:
        return tenant.is_supplied is not None
    left_before = CLOSING in marks and (entry.day("last_day") or date.max) <= tenant.first_day
    return tenant.is_supplied is False or OPENING in marks or NEW in marks or left_before
