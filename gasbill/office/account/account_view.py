"""The view and the record of a customer's months."""

from collections.abc import Iterator
from decimal import Decimal

from gasbill.i18n import _, listing
from gasbill.office.account.customer_account import AccountRow, CustomerAccount
from gasbill.office.journal.entries import CLOSING, OPENING
from gasbill.output.data import Record
from gasbill.output.elements import Element, Grid, Heading, Paragraph
from gasbill.reports.bars import with_bars
from gasbill.reports.records import envelope, quantity
from gasbill.reports.shared_wording import figure, month_title
from gasbill.text.spelling import person_key


def account_record(account: CustomerAccount) -> Record:
    """Return a customer's months as `account` prints them in JSON."""
    rows = [
        {
            "month": str(row.month),
            "usage": quantity(row.usage),
            "billed": row.billed,
            "paid": row.paid,
            "name": row.name or None,
            "balance": row.balance,
        }
        for row in account.rows
    ]
    who = {"customer": account.customer or None, "name": account.name or None}
    others = [{"name": name, "balance": yen} for name, yen in account.others]
    figures = {"balance": account.balance, "rows": rows, "other_tenants": others}
    return envelope(None, None, who | figures)


def account_view(account: CustomerAccount, columns: int) -> Iterator[Element]:
    """Yield a table of the months, with a bar for each month's usage."""
    yield Heading(" ".join([account.customer, *account.name.split()]).strip())
    yield Paragraph(
        _("Each month's own charges, in yen with tax. The bars show the usage."), quiet=True
    )
    has_tenants = len({person_key(row.name) for row in account.rows}) > 1
    places = 1 if any(row.usage != Decimal(int(row.usage)) for row in account.rows) else 0
    rows = [
        [
            month_title(row.month),
            " ".join(row.name.split()) if has_tenants else "",
            _remarks(row),
            figure(row.usage, places),
            figure(row.billed),
            *("" if yen is None else figure(yen) for yen in (row.paid, row.balance)),
        ]
        for row in account.rows
    ]
    header = [
        _("Month"),
        _("Customer"),
        "",
        _("Usage (m3)"),
        _("Billed"),
        _("Payments"),
        _("Balance"),
    ]
    grid = Grid(header, rows, numeric=[3, 4, 5, 6], unbroken=[0]).without_empty_columns()
    yield with_bars(grid, [row.usage for row in account.rows], columns)
    if account.balance is not None:
        yield Paragraph(_balance_in_words(account.balance))
    for name, yen in account.others:
        yield Paragraph(_("{heading}: {fact}", heading=name, fact=_balance_in_words(yen)))


def _balance_in_words(yen: int) -> str:
    if yen < 0:
        return _("In credit by {yen:,} yen.", yen=-yen)
    return _("Owes {yen:,} yen.", yen=yen) if yen else _("Owes nothing.")


def _remarks(row: AccountRow) -> str:
    marks = {mark for each in row.bills for mark in each.marks}
    words = {
        _("Opened"): OPENING in marks,
        _("Closed"): CLOSING in marks,
        _("Estimated"): any(each.text("estimated") for each in row.bills),
        _("Corrected"): any(each.text("corrects") for each in row.bills),
    }
    return listing(word for word, is_so in words.items() if is_so)
