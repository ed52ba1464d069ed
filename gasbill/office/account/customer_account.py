"""Finding a customer in the journals, by number or by name, and adding up their months."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.ledger.customer_numbers import CustomerKey, customer_key
from gasbill.loading.catalog import Catalog
from gasbill.model.month import Month
from gasbill.model.numbers import exact
from gasbill.office.journal.accounts import Account, payer_of
from gasbill.office.journal.balances import Balances, with_balances
from gasbill.office.journal.entries import Entry
from gasbill.office.journal.journals import invoiced_folders, open_journal
from gasbill.office.journal.month_folder import MonthFolder, folder_at
from gasbill.office.journal.month_journal import MonthJournal, customers_bills
from gasbill.office.journal.recorded_run import recorded_runs
from gasbill.text.spelling import person_key, short_listing

_MOST_LISTED = 10
_HONORIFICS = ("様", "さま", "さん", "殿", "御中")


@dataclass
class AccountRow:
    """One tenant's bills and payments of one month. A payer's are those of all their rooms."""

    month: Month
    name: str
    bills: list[Entry] = field(default_factory=list)
    # These are None in a month before the balances begin.
    paid: int | None = None
    balance: int | None = None

    @property
    @exact
    def usage(self) -> Decimal:
        return sum((Decimal(each.text("billed_usage") or 0) for each in self.bills), Decimal())

    @property
    def billed(self) -> int:
        """The month's own charges, without what was brought forward."""
        return sum(each.charges for each in self.bills)


class CustomerAccount(NamedTuple):
    """A customer's months, with the number, the name and the balance of its latest tenant."""

    customer: str
    name: str
    rows: Sequence[AccountRow]
    balance: int | None = None
    # The name and the balance of each other tenant of the number who has one.
    others: Sequence[tuple[str, int]] = ()


def find_account(months: Path, wanted: str, tariffs: str | None) -> CustomerAccount:
    """Return the months of the customer with this number or name, or refuse."""
    journals = [_journal(folder, tariffs) for folder in invoiced_folders(months)]
    pairs = {pair for each in journals for pair in each.rooms_and_payers() if pair[0] != pair[1]}
    key, payers = customer_key(wanted), {payer for _room, payer in pairs}
    bills = customers_bills(journals, key)
    if not bills and key not in payers:
        bills = _bills_named(journals, wanted)
        key = bills[0].key if bills else key
    rooms = (room for room, payer in pairs if payer == key)
    paid_for = [each for room in rooms for each in customers_bills(journals, room)]
    paid_for = [each for each in paid_for if payer_of(each) == key]
    rows = _Rows(key, bills, paid_for)
    # One month's folder does not have all that a balance is added up from.
    if key != "" and not folder_at(months) and (kept := with_balances(journals)):
        rows.add_balances(kept, _connected(key, pairs))
    if not rows.found:
        raise GasbillError(
            _(
                "No bill in {path} has the number or the name {name}.",
                path=months,
                name=quoted(wanted),
            ),
            _("Check it, or give a part of the name."),
        )
    return rows.as_account(None if key == customer_key(wanted) else wanted)


class _Rows:
    """Gathers a number's rows by month and by tenant."""

    def __init__(self, key: CustomerKey, own: list[Entry], paid_for: list[Entry]) -> None:
        """`paid_for` are other customers' bills on this number's statements."""
        self._key = key
        self.found: dict[tuple[Month, str], AccountRow] = {}
        self._balances: dict[str, int] = {}
        self._customer = self._name = self._payers_name = ""
        if paid_for and (payer := max(paid_for, key=lambda each: each.month).payer()):
            self._customer, self._payers_name = payer.customer or "", payer.name or ""
        for bill in sorted([*own, *paid_for], key=lambda each: (each.month, each.text("last_day"))):
            self._name = self._payers_name or bill.text("name")
            self._customer = bill.text("customer") if bill.key == key else self._customer
            self._row(bill.month, self._name).bills.append(bill)

    def _row(self, month: Month, name: str) -> AccountRow:
        return self.found.setdefault((month, name), AccountRow(month, name))

    def add_balances(self, journals: Sequence[MonthJournal], keys: set[CustomerKey]) -> None:
        """Fold the journals for some customers, and give each month its payments and balance."""
        balances = Balances(journals[0].month)
        for journal in journals:
            balances.add_month(journal, keys)
            by_name: dict[str, list[Account]] = defaultdict(list)
            for account in (
                each for each in balances.accounts if self._key in (each.key, each.payer)
            ):
                by_name[self._payers_name or account.tenant.name].append(account)
            self._balances = {}
            for name, accounts in by_name.items():
                self._balances[name] = sum(each.balance for each in accounts)
                moves = [balances.movement(each) for each in accounts]
                has_moved = any(each.paid or each.is_opened for each in moves)
                if has_moved or (journal.month, name) in self.found:
                    row = self._row(journal.month, name)
                    row.paid, row.balance = sum(each.paid for each in moves), self._balances[name]
        if tenant := balances.accounts.present(self._key):
            self._customer, self._name = tenant.customer, self._payers_name or tenant.name
        self._balances.setdefault(self._name, 0)

    def as_account(self, wanted_name: str | None) -> CustomerAccount:
        """Return the rows under the latest tenant, or under a former one who was asked for."""
        rows = sorted(self.found.values(), key=lambda each: (each.month, bool(each.bills)))
        if wanted_name and _spelling(wanted_name) not in _spelling(self._name):
            named = (each for each in self._balances if _spelling(wanted_name) in _spelling(each))
            self._name = next(named, self._name)
        others = [(name, yen) for name, yen in self._balances.items() if yen and name != self._name]
        return CustomerAccount(
            self._customer, self._name, rows, self._balances.get(self._name), others
        )


def _connected(key: CustomerKey, pairs: set[tuple[CustomerKey, CustomerKey]]) -> set[CustomerKey]:
    """Return a number, and all whose payments may reach it through some payer."""
    keys = {key}
    while more := {each for pair in pairs if not keys.isdisjoint(pair) for each in pair} - keys:
        keys |= more
    return keys


def _journal(folder: MonthFolder, tariffs: str | None) -> MonthJournal:
    if tariffs is None:
        return open_journal(folder, recorded_runs(folder)[-1].calculator)
    return open_journal(folder, lambda: Calculator(Catalog.open(tariffs)))


def _bills_named(journals: Sequence[MonthJournal], name: str) -> list[Entry]:
    """Return the bills of the one customer who has this name, or else has it in their name."""
    wanted = _spelling(name)
    spellings = {each: _spelling(each) for journal in journals for each in journal.column("name")}
    names = {each for each, spelling in spellings.items() if spelling == wanted} or {
        each for each, spelling in spellings.items() if wanted in spelling
    }
    bills = [bill for each in journals for bill in each.bills_named(names)] if wanted else []
    customers = {
        each.key if each.key != "" else spellings[each.text("name")]: each.who for each in bills
    }
    if len(customers) > 1:
        listed = [f"{who.customer} {who.name}".strip()[:60] for who in customers.values()]
        raise GasbillError(
            _(
                "Several customers have the name {name}: {customers}.",
                name=quoted(name),
                customers=short_listing(listed, _MOST_LISTED),
            ),
            _("Give the number."),
        )
    return (bills and customers_bills(journals, bills[0].key)) or bills


def _spelling(name: str) -> str:
    spelling = person_key(name)
    return next(
        (spelling.removesuffix(each) for each in _HONORIFICS if spelling.endswith(each)), spelling
    )
