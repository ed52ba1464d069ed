"""Deciding, once and for all later months, which of a number's tenants a new charge is on."""

from collections.abc import Callable, Sequence
from datetime import date
from itertools import chain, count

from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.office.books.agreement import is_same_text
from gasbill.office.books.customer_list import CustomerList
from gasbill.office.journal.accounts import Accounts, Supply, Tenant
from gasbill.office.journal.entries import BILL, CLOSING, NEW, OPENING, Entry
from gasbill.text.spelling import person_key


class Tenancies:
    """Gives each new bill or opening balance the `tenancy` of its tenant, or of a new one."""

    def __init__(
        self,
        accounts: Accounts,
        customers: CustomerList | None,
        new_bills: Sequence[Entry],
        elsewhere: Callable[[CustomerKey], Sequence[Entry]],
    ) -> None:
        """`elsewhere` gives a number's charges that this run replaces, and later months' too."""
        self._accounts, self._customers, self._elsewhere = accounts, customers, elsewhere
        self._billed_now = {(each.key, _name(each)) for each in new_bills}

    def of(self, row: Entry) -> str:
        tenants, present = self._accounts.tenants(row.key), self._accounts.present(row.key)
        if named := [each for each in tenants if each.is_called(row.text("name"))]:
            return max(named, key=lambda each: each.last_day).id
        if present and self._has_only_a_new_name(row, present):
            return present.id
        others, known = self._elsewhere(row.key), {each.id for each in tenants}
        if same := self._same_tenant(row, others, known):
            return same.text("tenancy")
        taken = known | {each.text("tenancy") for each in others}
        ids = chain([""], (f"{row.month}/{number}" for number in count(1)))
        return next(each for each in ids if each not in taken)

    def _has_only_a_new_name(self, row: Entry, tenant: Tenant) -> bool:
        """Return whether a charge in another name is this tenant's, as nothing shows a move."""
        if row.kind != BILL or tenant.supply is Supply.CLOSED:
            return False
        if not row.is_gas_bill:
            return not self._is_listed_as_gone(row)
        if tenant.supply is Supply.NEVER_BILLED:
            return is_same_text(row.text("name"), tenant.name)
        left_before = CLOSING in row.marks and (row.day("last_day") or date.max) <= tenant.first_day
        return not (left_before or OPENING in row.marks or NEW in row.marks)

    def _is_listed_as_gone(self, row: Entry) -> bool:
        earlier = self._customers.rows.get(row.key, [])[:-1] if self._customers else []
        names = (person_key(each.who.name) for each in earlier if each.closed_on)
        return _name(row) in names

    def _same_tenant(self, row: Entry, others: Sequence[Entry], known: set[str]) -> Entry | None:
        """Return another charge in this name, or else the one whose name this row corrects.

        A charge of a `known` tenant fits only with the same moves, since a move that is added
        shows that it was someone else's.
        """
        fitting = sorted(
            (
                each
                for each in others
                if _moves(each) == _moves(row) or each.text("tenancy") not in known
            ),
            key=lambda each: _moves(each) != _moves(row),
        )
        named = (each for each in fitting if _name(each) == _name(row))
        corrected = (each for each in fitting if each.month == row.month)
        renamed = (each for each in corrected if (row.key, _name(each)) not in self._billed_now)
        return next(chain(named, renamed), None)


def _name(row: Entry) -> str:
    return person_key(row.text("name"))


def _moves(row: Entry) -> set[str]:
    return {OPENING, CLOSING}.intersection(row.marks)
