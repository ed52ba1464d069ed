"""Bringing the balances onto a run's invoices: whose each bill is, and what it carries."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from gasbill.calculator import Calculator
from gasbill.i18n import _
from gasbill.inputs.parsers import parse_claims
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.review.doubt_kinds import BALANCE_DIFFERS, PLAN_CHANGED
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.run.outcomes import Problem
from gasbill.ledger.run.tally import Tally
from gasbill.model.request import Customer, Request
from gasbill.office.books.customer_list import other_payer
from gasbill.office.books.open_books import Books
from gasbill.office.journal.accounts import Account, Tenant, payer_of
from gasbill.office.journal.balances import Balances, Carried, order_of_posting
from gasbill.office.journal.entries import BILL, OPENING_BALANCE, Entry
from gasbill.office.journal.month_journal import customers_bills
from gasbill.office.journal.posting import new_entry
from gasbill.office.money.payment_methods import is_direct_debit
from gasbill.office.money.pending_debits import PendingDebits
from gasbill.office.money.tenancies import Tenancies
from gasbill.office.month.ledger_rows import LedgerRows
from gasbill.office.month.open_bills import OpenBill
from gasbill.office.month.past import Past

Ledgers = Sequence[tuple[LedgerRows, Tally]]


class Carrying:
    """Charges a run's bills and opening balances. Once the month is settled, `carry` ends them."""

    def __init__(self, balances: Balances, ledgers: Ledgers, books: Books, past: Past) -> None:
        self._balances, self._ledgers, self._books = balances, ledgers, books
        self._later = [each for each in past.journals if each.month > balances.month]
        self._replaced: dict[CustomerKey, list[Entry]] = defaultdict(list)
        for entry in (each for each in past.replaced if each.kind in (BILL, OPENING_BALANCE)):
            self._replaced[entry.key].append(entry)
        bills = [OpenBill(*each, at) for each in ledgers for at in range(len(each[0].bills))]
        entries = [each.entry for each in bills]
        self._tenancies = Tenancies(balances.accounts, books.customers, entries, self._elsewhere)
        # This run's bills on each account, with the one that carries its balance first.
        self.bills: dict[Account, list[OpenBill]] = defaultdict(list)
        self.problems: list[Problem] = []
        self.doubts: list[Doubt] = []
        run = 1 + max((each.whole("run") or 1 for each in past.kept), default=0)
        for each in sorted(bills, key=lambda each: order_of_posting(each.entry)):
            self._charge(each, run)
        # The ledgers' balances that are only held against the journals'.
        self._stated: dict[Account, int] = defaultdict(int)
        self.opening_balances = list(self._opening_balances())

    def _elsewhere(self, key: CustomerKey) -> list[Entry]:
        return [*self._replaced.get(key, ()), *customers_bills(self._later, key)]

    def _charge(self, bill: OpenBill, run: int) -> None:
        accounts, key = self._balances.accounts, bill.entry.key
        before = accounts.present(key)
        if tenancy := self._tenancies.of(bill.entry):
            bill.add_cells(tenancy=tenancy)
        account = self._balances.charge(bill.entry, run)
        self.bills[account].append(bill)
        rooms = accounts.rooms.get(key, ()) if before not in (None, accounts.present(key)) else ()
        if before and any(each.balance or each.is_still_billed for each in rooms):
            cause = _(
                "{name} has this number, and pays for other customers. Keep that name, or give "
                "the new tenant another number.",
                name=before.name,
            )
            self.problems.append(Problem(bill.bill.stretch.who.place, None, cause))
        self.doubts += _moved_to_another_payer(bill, self._corrected(account))

    def _corrected(self, account: Account) -> list[Entry]:
        """Return the invoices of an account's tenant that this run replaces."""
        own = (each for each in self._replaced.get(account.key, ()) if each.kind == BILL)
        return [each for each in own if each.text("tenancy") == account.tenant.id]

    def _opening_balances(self) -> Iterator[Entry]:
        """Yield the balances that the ledgers give in the first month, even on rows left out."""
        balances = self._balances
        is_the_first_month = balances.month == balances.first_month

        def has_begun(tenant: Tenant) -> bool:
            moves = map(balances.movement, tenant.accounts.values())
            return not is_the_first_month or any(
                each.is_opened or each.is_carried for each in moves
            )

        for account, bills in self.bills.items():
            for each in bills:
                yen = each.rows.stated_balance(each.bill)
                if yen is not None and has_begun(account.tenant):
                    self._stated[account] += yen
                elif yen:
                    yield _opening_balance(each.entry, yen, account.tenant.id, each.entry.payer())
        for rows, _tally in self._ledgers if is_the_first_month else ():
            for row in rows.left_out:
                if yen := rows.ledger.names.balance_in(parse_claims(row.text("fees"))):
                    payer = self._books.payers.of(row.holder())
                    entry = _opening_balance(row, yen, self._tenancies.of(row), payer)
                    if not has_begun(balances.accounts.find_or_open(entry).tenant):
                        yield entry

    def entries(self) -> dict[Account, list[Entry]]:
        """Return this run's bills on each account, as they are now."""
        return {account: [each.entry for each in bills] for account, bills in self.bills.items()}

    def bill_balances_alone(
        self, pending: PendingDebits, common: Request, calculator: Calculator
    ) -> None:
        """Invoice those who owe and get no other bill. A credit is shown only on a statement.

        `common` has the month, and the day from which the days to pay count.
        """
        balances, (rows, tally) = self._balances, self._ledgers[-1]
        for account in [each for each in balances.accounts if each.balance]:
            has_a_bill = account in self.bills or balances.movement(account).invoiced is not None
            if has_a_bill or account.is_still_billed:
                continue
            together = balances.paid_together(account)
            others = [bill.entry for each in together for bill in self.bills.get(each, ())]
            if others or (account.balance > 0 and pending.not_yet_asked(account) > 0):
                utility = account.last_entry.text("utility") or common.utility
                request = common._replace(utility=utility, holder=self._holder(account))
                payer = (
                    self._payer(account, request.holder, others)
                    if together[1:] or account.payer != ""
                    else None
                )
                rows.add_balance_alone(request, calculator.bill(request), payer)
                self.bills[account].append(added := OpenBill(rows, tally, len(rows.bills) - 1))
                added.add_cells(tenancy=account.tenant.id)
                added.tally_up(+1)

    def _holder(self, account: Account) -> Customer:
        """Return where a tenant without a row lives: as the list has them, or their last bill."""
        last, customers = account.last_entry, self._books.customers
        rows = customers.rows.get(account.key, ()) if customers else ()
        listed = [each for each in rows if account.tenant.is_called(each.who.name)]
        holder = listed[-1].holder() if listed else last.holder()
        if not listed and is_direct_debit(holder.payment_method):  # whose account is not known now
            holder = holder._replace(payment_method=None)
        return holder._replace(payer=None if account.payer == "" else last.text("payer"))

    def _payer(self, account: Account, holder: Customer, others: Sequence[Entry]) -> Customer:
        """Return on whose statement a balance stands. `others` are their bills in this run."""
        if payer := next(filter(None, (each.payer() for each in others)), None):
            return payer
        if account.payer == "":
            return holder
        return self._books.payers.of(holder) or Customer(holder.payer, holder.payer)

    def carry(self, received: Sequence[Entry], calculator: Calculator) -> None:
        """Put each balance on its account's first invoice of the month, in which it `received`."""
        payments: dict[CustomerKey, list[Entry]] = defaultdict(list)
        for entry in received if self._replaced else ():
            payments[entry.key].append(entry)
        for account, (first, *others) in self.bills.items():
            carried = None
            if not self._balances.movement(account).is_carried:
                carried = self._balances.carried(account)
                if account in self._stated:
                    self.doubts += _other_balance(first, self._stated[account], carried)
                theirs = [*payments[account.key], *payments[account.payer]]
                carried = _as_first_sent(carried, first.entry, self._corrected(account), theirs)
            first.carry(carried, calculator)
            for each in others:
                each.carry(None, calculator)


def _opening_balance(row: Entry, yen: int, tenancy: str, payer: Customer | None) -> Entry:
    holder = row.holder()._replace(payer=payer and payer.customer)
    cells = {"amount": yen, "utility": row.text("utility"), "tenancy": tenancy}
    return new_entry(OPENING_BALANCE, row.month, (), **cells, **holder._asdict())


def _moved_to_another_payer(bill: OpenBill, corrected: Sequence[Entry]) -> Iterator[Doubt]:
    """Doubt a correction that gives a bill another payer, as a later change to the list would."""
    new = bill.entry
    before = {other_payer(each.text("payer"), each.text("customer")): each for each in corrected}
    if before and other_payer(new.text("payer"), new.text("customer")) not in before:
        old = next(iter(before.values()))
        detail = _(
            "Expected {old} to pay this bill, as on the invoice that was sent, but found {new}. "
            "Accepting this moves the bill, and what was paid for it becomes a credit.",
            old=old.billed_to().name,
            new=new.billed_to().name,
        )
        facts = f"{new.month} {payer_of(new)}"
        yield Doubt(bill.bill.stretch.who, PLAN_CHANGED, detail, new.total, new.charges, facts)


def _other_balance(bill: OpenBill, stated: int, carried: Carried) -> Iterator[Doubt]:
    """Doubt a ledger's balance that is the journals' neither before the payments nor after."""
    if stated not in (carried.carried, carried.previous_total):
        detail = _(
            "Expected a balance of {carried:,} yen, from the invoices and the payments, but the "
            "ledger has {stated:,}. The ledger's figure is not billed.",
            carried=carried.carried,
            stated=stated,
        )
        gap, total = stated - carried.carried, bill.entry.charges + carried.carried
        yield Doubt(bill.bill.stretch.who, BALANCE_DIFFERS, detail, total, abs(gap), str(gap))


def _as_first_sent(
    carried: Carried, bill: Entry, corrected: Sequence[Entry], payments: Sequence[Entry]
) -> Carried:
    """Keep payments off an unchanged invoice if they came after it was sent.

    A final bill of the 10th that was paid on the 12th is then not corrected to 0 yen, when the
    whole month is run again. The payment still counts in the balance.
    """
    for old in corrected:
        if old.text("carried") and old.charges == bill.charges:
            issued = old.day("issued") or date.max
            paid_since = sum(each.amount for each in payments if each.receipt().day > issued)
            late = max(0, min(paid_since, carried.received - (old.whole("received") or 0)))
            return Carried(carried.previous_total, carried.received - late, carried.carried + late)
    return carried
