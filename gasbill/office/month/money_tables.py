"""The lists of who owes what, of whom to collect from, and of the debits, with their totals."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from gasbill.i18n import _, listing
from gasbill.model.bank_account import kind_in_words
from gasbill.model.month import Month
from gasbill.office.books.bank_files import reason_for
from gasbill.office.journal.accounts import Account
from gasbill.office.journal.entries import BOUNCED, Entry
from gasbill.office.money.new_debits import NewDebit
from gasbill.office.money.payment_methods import pays_a_collector
from gasbill.office.month.month_money import SettledMonth
from gasbill.office.month.workbook_tables import Table
from gasbill.output.data import Record
from gasbill.sheets.writers import Cell
from gasbill.text.spelling import natural_order


class Arrears(NamedTuple):
    """What an account owes of earlier months, and the month of its oldest unpaid invoice."""

    account: Account
    yen: int
    since: Month


class BalanceLists:
    """The balances at the end of a run, for people and for the record."""

    def __init__(self, money: SettledMonth) -> None:
        self._money, self._balances = money, money.balances
        accounts = sorted(
            money.balances.accounts, key=lambda each: natural_order(each.tenant.customer)
        )
        self._accounts = [each for each in accounts if any(self._figures(each))]
        self.credits = sorted(
            (each for each in self._accounts if each.balance < 0), key=lambda each: each.balance
        )
        self.arrears = sorted(self._arrears(), key=lambda each: -each.yen)

    def _figures(self, account: Account) -> tuple[int, int, int, int]:
        """Return the opening balance, the charges, the payments and the closing balance."""
        moved = self._balances.movement(account)
        return moved.opening, moved.charges, moved.paid, account.balance

    def _overdue(self, account: Account) -> int:
        month = self._balances.month
        return sum(each.yen for each in account.unpaid(month) if each.month < month)

    def _last_paid(self, account: Account) -> date | None:
        days = (each.last_paid for each in self._balances.paid_together(account))
        return max(filter(None, days), default=None)

    def _arrears(self) -> Iterator[Arrears]:
        """Yield those who owe for earlier months, unless their bank has yet to answer for it."""
        month = self._balances.month
        for account in filter(self._overdue, self._accounts):
            asked = self._money.pending.asked(account, this_month=False)
            if sum(map(self._overdue, self._balances.paid_together(account))) > asked:
                yield Arrears(account, self._overdue(account), account.unpaid(month)[0].month)

    def as_record(self) -> Record:
        """Return the totals. Opening, plus charges, less payments, is closing."""
        columns = list(zip(*map(self._figures, self._accounts), strict=True)) or [()] * 4
        keys = "opening", "charges", "payments", "closing"
        return dict(zip(keys, map(sum, columns), strict=True)) | {
            "overdue": sum(each.yen for each in self.arrears),
            "credits": -sum(each.balance for each in self.credits),
        }

    def unpaid_tables(self) -> list[Table]:
        """Return the arrears, the credits, any debits that bounced, and everyone's balance."""
        bounced = self._money.debits.outcomes(BOUNCED)
        return [
            self._arrears_table(bounced),
            _with_totals(
                _("Credits"),
                [_("Credit"), _("Last payment")],
                [[*_who(each), -each.balance, each.last_paid] for each in self.credits],
            ),
            *([_bounced_table(bounced)] if bounced else ()),
            _with_totals(
                _("All balances"),
                [_("Opening balance"), _("Charges"), _("Payments"), _("Closing balance")],
                [[*_who(each), *self._figures(each)] for each in self._accounts],
                summed=4,
            ),
        ]

    def _arrears_table(self, bounced: Sequence[Entry]) -> Table:
        reasons: dict[Account, list[str]] = {}
        for each in bounced:
            own = self._balances.accounts.find_or_open(each)
            for account in self._balances.paid_together(own):
                reasons.setdefault(account, []).append(reason_for(each.text("result")))
        header = [
            *(_("Overdue"), _("Balance with this month"), _("Unpaid since"), _("Last payment")),
            *(_("Way of paying"), _("Payer"), _("Why the debit bounced")),
        ]
        rows: list[list[Cell]] = [
            [
                *_who(account),
                *(yen, account.balance, str(since), self._last_paid(account)),
                account.last_entry.billed_to().payment_method,
                None if account.payer == "" else account.last_entry.billed_to().name,
                listing(dict.fromkeys(reasons.get(account, ()))),
            ]
            for account, yen, since in self.arrears
        ]
        return _with_totals(_("Overdue"), header, rows, summed=2)

    @property
    def has_collections(self) -> bool:
        return any(
            pays_a_collector(each.last_entry.billed_to().payment_method) for each in self._accounts
        )

    def collection_table(self, *, has_groups: bool) -> Table:
        """Return the list that a collector carries. Filled in, it is a payments book."""
        rows: list[list[Cell]] = []
        listed: set[Account] = set()
        for account in self._accounts:
            holder = account.last_entry.billed_to()
            if pays_a_collector(holder.payment_method) and account not in listed:
                listed.update(together := self._balances.paid_together(account))
                if (yen := self._money.pending.not_yet_asked(account)) > 0:
                    figures = yen, sum(map(self._overdue, together))
                    group = account.last_entry.text("group") if has_groups else None
                    address = holder.mailing_address or holder.address
                    rows.append(
                        [holder.customer, holder.name, *figures, group, address, None, None]
                    )
        rows.sort(key=lambda each: natural_order(str(each[4])))
        header = [
            *(_("To collect"), _("Of which overdue"), _("Group"), _("Address")),
            *(_("Paid on"), _("Amount paid")),
        ]
        table = _with_totals(_("Collection list"), header, rows, summed=2)
        hidden = [] if has_groups else [4]
        return table._replace(codes=[0], hidden_columns=hidden)


def _who(account: Account) -> tuple[str, str]:
    return account.tenant.customer, account.tenant.name


def _with_totals(name: str, header: list[str], rows: list[list[Cell]], summed: int = 1) -> Table:
    """Return a table of customers that ends with their count, and its first figures' sums."""
    header = [_("Customer number"), _("Customer name"), *header]
    sums = [sum(int(str(row[at])) for row in rows) for at in range(2, 2 + summed)]
    last: list[Cell] = [_("Total"), _("Count: {count:,}", count=len(rows)), *sums]
    last += [None] * (len(header) - len(last))
    return Table(name, header, [*rows, last], users_columns=2, rows_of_totals=1)


def _bounced_table(bounced: Sequence[Entry]) -> Table:
    rows: list[list[Cell]] = [
        [
            *(each.text("customer"), each.text("name"), each.amount),
            *(each.day("debit_date"), reason_for(each.text("result"))),
        ]
        for each in sorted(bounced, key=lambda each: -each.amount)
    ]
    header = [_("Amount (yen)"), _("Day of the debit"), _("Why the debit bounced")]
    return _with_totals(_("Bounced debits"), header, rows)


def debits_table(debits: Sequence[NewDebit], day: date) -> Table:
    """Return what a request has, with each holder's name as the bank will read it."""
    header = [
        *(_("Amount (yen)"), _("Day of the debit"), _("Account holder"), _("Bank code")),
        *(_("Branch code"), _("Kind of account"), _("Account number"), _("New or changed")),
    ]
    rows: list[list[Cell]] = [
        [
            *(holder.customer, holder.name, yen, day, account.holder, account.bank),
            *(account.branch, kind_in_words(account.kind), account.number, status),
        ]
        for holder, (_number, account, status, yen), _row in debits
    ]
    return _with_totals(_("Debits"), header, rows)
