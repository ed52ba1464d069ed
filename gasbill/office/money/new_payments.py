"""Putting each payment that is due on one account, and doubting those that may be wrong."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from datetime import date, timedelta

from gasbill.i18n import _
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.review.doubt_kinds import DOUBTFUL_PAYMENT
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.run.outcomes import Problem
from gasbill.model.request import Customer
from gasbill.office.books.agreement import is_same_text
from gasbill.office.books.line_doubts import described
from gasbill.office.books.payments_book import PaymentLine
from gasbill.office.journal.accounts import Account, Tenant
from gasbill.office.journal.balances import Balances
from gasbill.office.journal.entries import BILL, PAYMENT, Entry
from gasbill.office.journal.posting import new_entry
from gasbill.text.spelling import person_key

# A bank pays in what it has collected some days after the debit.
_DAYS_TO_PAY_IN = timedelta(10)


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
                self._post(line)

    def _post(self, line: PaymentLine) -> None:
        accounts, key = self._balances.accounts, line.who.key
        if tenants := accounts.tenants(key):
            found = self._likeliest(line, tenants)
            if found is None:
                cause = _(
                    "This number has had several tenants, and it is not clear whose the payment "
                    "is. Give their name under 氏名."
                )
                self.problems.append(Problem(line.who.place, None, cause))
                return
            payer = None if found.payer == "" else found.last_entry.text("payer")
            holder = Customer(line.who.customer, found.tenant.name, payer=payer)
        elif known := self._holder_of(key):
            holder = known._replace(customer=line.who.customer, payer=None)
        else:
            cause = _("No customer has this number. Mend it, or add the customer to the list.")
            self.problems.append(Problem(line.who.place, None, cause))
            return
        month, cells = self._balances.month, holder._asdict()
        entry = new_entry(PAYMENT, month, amount=line.yen, paid=line.day, **cells)
        entry = entry._replace(file=line.who.file, line=line.who.line)
        account = accounts.of(entry)
        if line.yen > 0 and not self._has_had_charges(account):
            self.doubts.append(_for_no_invoice(line))
        self._balances.receive(account, entry)
        self.entries.append(entry)

    def _has_had_charges(self, account: Account) -> bool:
        together = self._balances.paid_together(account)
        return any(each.last_entry.kind == BILL or each.balance > 0 for each in together)

    def _likeliest(self, line: PaymentLine, tenants: Sequence[Tenant]) -> Account | None:
        """Return the account of the tenant whom a line names, or else of the only one who owed."""
        name, day = line.who.name, line.day or date.max
        if len(tenants) == 1 and len(tenants[0].accounts) == 1:
            return tenants[0].account
        named = [each for each in tenants if person_key(name) in each.spellings] or [
            each for each in tenants if name and is_same_text(name, each.name)
        ]
        accounts = [account for each in named or tenants for account in each.accounts.values()]
        owing = [each for each in accounts if self._owed_on(day, each) * line.yen > 0]
        if len({each.tenant for each in owing}) > 1:
            return None
        if owing:
            return min(owing, key=lambda each: each.payer != "")
        there = [each for each in named or tenants if each.first_day <= day]
        return max(there or named or tenants, key=lambda each: each.last_day).account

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


def _for_no_invoice(line: PaymentLine) -> Doubt:
    assert line.entry
    detail = _(
        "Expected an invoice that {entry} is for, but this customer has had none since the "
        "balances began. Accepting this gives them a credit.",
        entry=described(line.entry),
    )
    return Doubt(line.who, DOUBTFUL_PAYMENT, detail, None, line.yen, f"{line.day} {line.yen}")


def entered_twice(
    payments: Iterable[Entry], collected: Iterable[Entry], is_new: Callable[[Entry], bool]
) -> Iterator[Doubt]:
    """Doubt each line of a book that is also a debit in the bank's answer, if either is new."""
    debits: dict[tuple[CustomerKey, int], list[Entry]] = defaultdict(list)
    for each in collected:
        debits[each.key, each.amount].append(each)
    for payment in payments if debits else ():
        paid = payment.receipt()
        for debit in debits.get((payment.key, payment.amount), ()):
            day = debit.receipt().day
            if day <= paid.day <= day + _DAYS_TO_PAY_IN and (is_new(payment) or is_new(debit)):
                detail = _(
                    "Expected {entry} only once, but the bank's answer has that debit too. "
                    "Accepting this counts both.",
                    entry=described(paid),
                )
                facts = f"{paid.day} {paid.yen} {day}"
                yield Doubt(payment.who, DOUBTFUL_PAYMENT, detail, None, paid.yen, facts)
                break
