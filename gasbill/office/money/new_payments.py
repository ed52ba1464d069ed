"""Putting each payment that is due on one account, and doubting those that may be wrong."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from datetime import date, timedelta

from gasbill.errors import quoted
from gasbill.i18n import N_, _, listing
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.review.doubt_kinds import DOUBTFUL_PAYMENT
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.run.outcomes import Problem
from gasbill.model.receipt import Receipt
from gasbill.model.request import Customer
from gasbill.office.books.agreement import is_same_text
from gasbill.office.books.line_doubts import described
from gasbill.office.books.payments_book import PaymentLine
from gasbill.office.journal.accounts import Account, Tenant
from gasbill.office.journal.balances import Balances
from gasbill.office.journal.entries import BILL, PAYMENT, Entry
from gasbill.office.journal.posting import new_entry

# For so long after leaving, a tenant who owes nothing may still be the one who pays.
_LATELY = timedelta(92)
_FOR_NO_INVOICE = N_(
    "Expected an invoice that {entry} is for, but this customer has had none since the balances "
    "began. Accepting this gives them a credit."
)
_TYPED_TWICE = N_(
    "Expected {entry} only once, since that settled all that was owed. Accepting this counts both."
)


class NewPayments:
    """Posts a run's payments to the balances, once the month's bills are in them."""

    def __init__(
        self,
        balances: Balances,
        bills: Mapping[Account, Sequence[Entry]],
        holder_of: Callable[[CustomerKey], Customer | None],
    ) -> None:
        """`bills` are this run's, and `holder_of` knows the customers who have no account yet."""
        self._balances, self._bills, self._holder_of = balances, bills, holder_of
        self.entries: list[Entry] = []
        self.problems: list[Problem] = []
        self.doubts: list[Doubt] = []
        self._seen: set[tuple[CustomerKey, Receipt]] = set()
        # The lines that a part leaves to a later run.
        self.waiting: list[PaymentLine] = []

    def post(
        self,
        lines: Iterable[PaymentLine],
        only: Container[CustomerKey] | None,
        rejected: Container[CustomerKey],
    ) -> None:
        """Post some lines, or those of `only` some customers. The `rejected` have a bad row."""
        for line in sorted(lines, key=lambda each: each.day or date.min):
            if line.problem:
                self.problems.append(line.problem)
            elif only is not None and line.who.key not in only:
                self.waiting.append(line)
            elif line.who.key not in rejected:
                assert line.entry
                self._post(line, line.entry)

    def _post(self, line: PaymentLine, receipt: Receipt) -> None:
        accounts, key = self._balances.accounts, line.who.key
        if tenants := accounts.tenants(key):
            found = self._likeliest(line, tenants)
            if found is None:
                cause = _(
                    "This number has had several tenants, and it is not clear whose the payment "
                    "is. Write one of {names} under 氏名.",
                    names=listing(quoted(each.name) for each in tenants),
                )
                self.problems.append(Problem(line.who.place, None, cause))
                return
            payer = None if found.payer == "" else found.last_entry.text("payer")
            holder = Customer(line.who.customer, found.tenant.name, payer=payer)
            tenancy = found.tenant.id
        elif known := self._holder_of(key):
            holder, tenancy = known._replace(customer=line.who.customer), ""
        else:
            cause = _("No customer has this number. Mend it, or add the customer to the list.")
            self.problems.append(Problem(line.who.place, None, cause))
            return
        month, cells = self._balances.month, holder._asdict() | {"tenancy": tenancy}
        entry = new_entry(
            PAYMENT, month, (), amount=line.yen, paid=line.day, detail=receipt.book, **cells
        )
        entry = entry._replace(file=line.who.file, line=line.who.line)
        account = accounts.find_or_open(entry)
        if line.yen > 0 and (template := self._reason_to_doubt(account, receipt)):
            self.doubts.append(_doubt(line, receipt, template))
        self._seen.add((key, receipt))
        self._balances.receive(account, entry)
        self.entries.append(entry)

    def _reason_to_doubt(self, account: Account, receipt: Receipt) -> str | None:
        """Return the words for a payment that has nothing to settle, if it looks like a slip."""
        together = self._balances.paid_together(account)
        if not any(each.last_entry.kind == BILL or each.balance > 0 for each in together):
            return _FOR_NO_INVOICE
        is_repeated = (account.key, receipt) in self._seen
        if is_repeated and sum(self._owed_on(receipt.day, each) for each in together) <= 0:
            return _TYPED_TWICE
        return None

    def _likeliest(self, line: PaymentLine, tenants: Sequence[Tenant]) -> Account | None:
        """Return the account of the tenant whom a line names, or else of the only one who owed."""
        name, day = line.who.name, line.day or date.max
        if len(tenants) == 1 and len(tenants[0].accounts) == 1:
            return tenants[0].account
        named = [each for each in tenants if each.is_called(name)] or [
            each for each in tenants if name and is_same_text(name, each.name)
        ]
        accounts = [account for each in named or tenants for account in each.accounts.values()]
        owing = [each for each in accounts if self._owed_on(day, each) * line.yen > 0]
        if not named and len(tenants) > 1 and self._may_be_anothers(line, tenants, owing):
            return None
        if owing:
            return min(owing, key=lambda each: each.payer != "")
        there = [each for each in named or tenants if each.first_day <= day]
        return max(there or named or tenants, key=lambda each: each.last_day).account

    def _may_be_anothers(
        self, line: PaymentLine, tenants: Sequence[Tenant], owing: Sequence[Account]
    ) -> bool:
        """Return whether a line that names none of a number's tenants leaves open whose it is."""
        day, present = line.day or date.max, self._balances.accounts.present(line.who.key)
        former = [each for each in owing if each.tenant is not present]
        if line.who.name:  # in kana, perhaps
            left = (each.last_day for each in tenants if each is not present)
            return bool(former) or day - max(left) < _LATELY
        is_too_much = abs(line.yen) > sum(abs(self._owed_on(day, each)) for each in former)
        return bool(former) and (is_too_much or len({each.tenant for each in owing}) > 1)

    def _owed_on(self, day: date, account: Account) -> int:
        """Return a balance without this run's bills for the time after some day."""
        later = (
            each
            for each in self._bills.get(account, ())
            if (each.day("last_day") or date.max) > day
        )
        return self._balances.owed_now(account) - sum(each.charges for each in later)

    def names_of(self, line: PaymentLine) -> list[str]:
        """Return the names that a line may rightly have beside its number."""
        names: list[str | None] = []
        for tenant in self._balances.accounts.tenants(line.who.key):
            last = tenant.account.last_entry
            payer = last.payer()
            names += (tenant.name, last.text("mailing_name"), payer and payer.name)
        return list(filter(None, names))


def _doubt(line: PaymentLine, receipt: Receipt, template: str) -> Doubt:
    detail, facts = _(template, entry=described(receipt)), f"{receipt.day} {receipt.yen}"
    return Doubt(line.who, DOUBTFUL_PAYMENT, detail, None, receipt.yen, facts)
