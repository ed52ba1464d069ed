"""The debits that the bank has been asked for, and has not answered."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from gasbill.ledger.customer_numbers import CustomerKey, customer_key
from gasbill.office.journal.accounts import Account
from gasbill.office.journal.balances import Balances
from gasbill.office.journal.debit_requests import DebitRequest
from gasbill.office.journal.entries import AnnouncedDebit, Entry


class PendingDebit(NamedTuple):
    """A journal's row for one debit, with its request."""

    row: Entry
    request: DebitRequest

    @property
    def day(self) -> date:
        return self.request.day

    @property
    def paid_for(self) -> set[CustomerKey]:
        """The numbers of the rooms whose invoices it was for."""
        return set(map(customer_key, self.row.text("paid_for").split(";")))

    def announced(self) -> AnnouncedDebit:
        return AnnouncedDebit(self.day, self.row.amount, self.row.text("account_ending"))


class PendingDebits:
    """The unanswered debits as a month knows them, by the account of whoever pays."""

    def __init__(self, balances: Balances, requests: Iterable[DebitRequest]) -> None:
        self._balances = balances
        self._by_account: dict[Account, list[PendingDebit]] = defaultdict(list)
        for request in requests:
            self.add(request)

    def add(self, request: DebitRequest) -> None:
        for row in request.debits():
            account = self._balances.accounts.find_or_open(row)
            self._by_account[account].append(PendingDebit(row, request))

    def of(self, account: Account) -> list[PendingDebit]:
        """Return the debits of whoever pays an account."""
        paying = self._balances.account_of_payer(account)
        return self._by_account.get(paying, []) if paying else []

    def asked(self, account: Account, *, this_month: bool) -> int:
        """Return the yen that this month's requests, or earlier ones, ask of an account's payer."""
        month = self._balances.month
        debits = (each.row for each in self.of(account))
        return sum(each.amount for each in debits if (each.month == month) is this_month)

    def not_yet_asked(self, account: Account) -> int:
        """Return all that an account's payer owes, less their debits. An excess is negative."""
        owed = sum(each.balance for each in self._balances.paid_together(account))
        return owed - sum(each.row.amount for each in self.of(account))

    def excesses(self) -> Iterator[tuple[Account, int]]:
        """Yield each payer who is asked for more than they owe, with by how much."""
        for account, debits in self._by_account.items():
            asked = sum(each.row.amount for each in debits)
            if (excess := min(asked, -self.not_yet_asked(account))) > 0:
                yield account, excess
