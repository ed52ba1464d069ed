"""Finding a customer in the journals, by number or by name, and adding up their months."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.ledger.customer_numbers import customer_key
from gasbill.loading.catalog import Catalog
from gasbill.model.month import Month
from gasbill.model.numbers import exact
from gasbill.office.journal.entries import Entry
from gasbill.office.journal.journals import invoiced_folders, open_journal
from gasbill.office.journal.month_folder import MonthFolder
from gasbill.office.journal.month_journal import MonthJournal, customers_bills
from gasbill.office.journal.recorded_run import recorded_runs
from gasbill.text.spelling import person_key, short_listing

_MOST_LISTED = 10
_HONORIFICS = ("様", "さま", "さん", "殿", "御中")


class AccountRow(NamedTuple):
    """One tenant's bills of one month. There is usually one."""

    month: Month
    name: str
    bills: Sequence[Entry]

    @property
    @exact
    def usage(self) -> Decimal:
        return sum((Decimal(each.text("billed_usage") or 0) for each in self.bills), Decimal())

    @property
    def billed(self) -> int:
        """The month's own charges, without what was brought forward."""
        return sum(each.total - (each.whole("balance") or 0) for each in self.bills)


class CustomerAccount(NamedTuple):
    """A customer's months, with the number and the name of their latest bill."""

    customer: str
    name: str
    rows: Sequence[AccountRow]


def find_account(months: Path, wanted: str, tariffs: str | None) -> CustomerAccount:
    """Return the months of the customer with this number or name, or refuse."""
    journals = [_journal(folder, tariffs) for folder in invoiced_folders(months)]
    bills = customers_bills(journals, customer_key(wanted)) or _bills_named(journals, wanted)
    if not bills:
        raise GasbillError(
            _(
                "No bill in {path} has the number or the name {name}.",
                path=months,
                name=quoted(wanted),
            ),
            _("Check it, or give a part of the name."),
        )
    rows: dict[tuple[Month, str], list[Entry]] = defaultdict(list)
    for bill in sorted(bills, key=lambda each: (each.month, each.text("last_day"))):
        rows[bill.month, bill.text("name")].append(bill)
    found = [AccountRow(*key, each) for key, each in rows.items()]
    return CustomerAccount(found[-1].bills[-1].text("customer"), found[-1].name, found)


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
