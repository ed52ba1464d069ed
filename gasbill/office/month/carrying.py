"""Putting the balances on a run's invoices, and making those that have a balance alone."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.inputs.parsers import claims_text, parse_claims
from gasbill.ledger.run.tally import Tally
from gasbill.model.request import Customer, Request
from gasbill.office.books.agreement import is_same_text
from gasbill.office.books.customer_list import CustomerList
from gasbill.office.journal.accounts import Account
from gasbill.office.journal.balances import Carried
from gasbill.office.journal.entries import AnnouncedDebit, Entry
from gasbill.office.journal.posting import with_amounts
from gasbill.office.money.payment_methods import is_direct_debit
from gasbill.office.month.ledger_rows import LedgerRows, NewBill


class OpenBill(NamedTuple):
    """One of a run's bills, by its place in its ledger, so that it can still be changed."""

    rows: LedgerRows
    tally: Tally
    at: int

    @property
    def bill(self) -> NewBill:
        return self.rows.bills[self.at]

    @property
    def entry(self) -> Entry:
        return self.bill.entry

    def carry(self, carried: Carried | None, calculator: Calculator) -> None:
        """Have the bill bring this balance forward, or none, in place of any that its row gave."""
        request, entry, names = self.bill.request, self.entry, self.rows.ledger.names
        fees = tuple(each for each in request.terms.fees if not names.is_a_balance(each))
        wanted = request.updated(fees=fees, carried=carried.carried if carried else 0)
        if wanted != request:
            self.tally_up(-1)
            one_off = parse_claims(entry.text("one_off_amounts"))
            entry = with_amounts(entry, calculator.bill(wanted)).with_cells(
                fees=claims_text(fees),
                one_off_amounts=claims_text(
                    [each for each in one_off if not names.is_a_balance(each)]
                ),
            )
            self.rows.bills[self.at] = self.bill._replace(entry=entry, request=wanted)
            self.tally_up(+1)
        if carried:
            self._add_cells(**{name: str(yen) for name, yen in carried._asdict().items()})

    def announce(self, debits: Sequence[AnnouncedDebit]) -> None:
        """Have the invoice tell of some debits."""
        if debits:
            self._add_cells(debits=";".join(map(str, debits)))

    def _add_cells(self, **cells: str) -> None:
        self.rows.bills[self.at] = self.bill._replace(entry=self.entry.with_cells(**cells))

    def tally_up(self, sign: int) -> None:
        """Add the bill to its ledger's totals, or with -1 take it out of them."""
        sums = self.entry.sums()
        for each in self.tally.whole, self.tally.groups[self.entry.text("group")]:
            each.merge(sums, sign)


def request_for_a_balance(
    account: Account, customers: CustomerList | None, common: Request, issued: date
) -> Request:
    """Return the request for an invoice of a balance alone. Its days to pay count from its date."""
    last, tenant = account.last_entry, account.tenant
    rows = customers.rows.get(account.key, ()) if customers else ()
    listed = [each for each in rows if each.texts and is_same_text(each.who.name, tenant.name)]
    holder = listed[-1].holder() if listed else last.holder()
    if not listed and is_direct_debit(holder.payment_method):  # whose account is not known now
        holder = holder._replace(payment_method=None)
    payer = None if account.payer == "" else last.text("payer")
    holder = holder._replace(name=holder.name or tenant.name, payer=payer)
    request = Request(last.text("utility") or common.utility, common.month, has_gas=False)
    return request._replace(holder=holder).updated(reading_date=issued)


def payer_for(
    account: Account, others: Sequence[Entry], customers: CustomerList | None
) -> Customer | None:
    """Return on whose statement a balance stands. `others` are that payer's bills in this run."""
    if payer := next(filter(None, (each.payer() for each in others)), None):
        return payer
    if account.payer == "":
        return None
    listed = customers and customers.present(account.payer)
    return listed.holder() if listed else account.last_entry.payer()
