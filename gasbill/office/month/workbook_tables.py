"""The columns of a month's workbooks. Each has who first, then the usage and the amount."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.postings import LINE, Account
from gasbill.engine.without_gas import NO_GAS
from gasbill.i18n import _, language
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.run.outcomes import Problem
from gasbill.model.lines import BASIC_KINDS, DISCOUNT, FEE, SALE, TAX, VOLUME
from gasbill.model.month import Month
from gasbill.model.numbers import ZERO
from gasbill.model.offers import BALANCE, EQUIPMENT, GOODS, OTHER
from gasbill.model.tariff import Tariff
from gasbill.office.billing.column_headers import JAPANESE_HEADERS
from gasbill.office.billing.doubts_report import line_cell, line_of
from gasbill.office.journal.entries import METER, PRORATED, PROVISIONAL, Entry
from gasbill.office.journal.posting import accepted_entry
from gasbill.office.month.acceptance import TICK_HEADERS, TOKEN_HEADER, token_of
from gasbill.office.month.corrections import Change
from gasbill.office.month.ledger_rows import LedgerRows
from gasbill.output.data import Record
from gasbill.reports.records import money
from gasbill.sheets.writers import Cell
from gasbill.text.figures import digits

# In Japanese a figure has the header that `batch` gives it, except for the count of bills.
_JAPANESE_HEADERS = JAPANESE_HEADERS | {"priced": "請求件数"}
_ENGLISH_HEADERS = {
    "group": "Group",
    "name": "Name",
    "priced": "Bills",
    "usage": "Usage (m³)",
    "total": "Total (yen)",
    "tax": "Tax in it",
    "plan": "Plan",
    "basic_charge": "Basic charge",
    "volume_charge": "Volume charge",
    "flow_charge": "Flow charge",
    "peak_month_charge": "Peak-month charge",
    "rounding": "Rounding",
    "discount": "Discounts",
    "fee": "Fees",
    "equipment": "Equipment charge",
    "goods": "Goods sold",
    "sale": "Goods sold",
    "payment_method": "Way of paying",
    "balance": "Balance",
    "carried": "Brought forward",
    "sales_before_tax": "Sales before tax",
    "subsidy": "Subsidy",
    "rejected": "Bad rows",
    "due_date": "Due date",
    "notes": "Remarks",
}
_TOTALS = (
    *("priced", "usage", "total", "tax"),
    *("sales_before_tax", "balance", "discount", "subsidy", "rejected"),
)


class Table(NamedTuple):
    """A worksheet's name, header and rows."""

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]] = ()
    # How many of the first columns hold the office's own text.
    users_columns: int = 0
    rows_of_totals: int = 0
    hidden_columns: Sequence[int] = ()
    # The positions of the office's columns that hold figures.
    numeric: Sequence[int] = ()
    # For a sheet that is carried and written on: the columns of codes, which stay text.
    codes: Sequence[int] | None = None


def _headers(keys: Iterable[str]) -> list[str]:
    headers = _JAPANESE_HEADERS if language.get() == "ja" else _ENGLISH_HEADERS
    return [headers[key] for key in keys]


def usage_cell(usage: Decimal | str, tariffs: Iterable[Tariff]) -> Decimal:
    """Return a usage with one decimal at least, if any meter is read so finely."""
    has_tenths = any(tariff.meter_step < 1 for tariff in tariffs)
    return Decimal(digits(Decimal(usage), 1 if has_tenths else 0))


class BillList:
    """The list of bills, without the columns for which the tariffs have no use."""

    def __init__(self, tariffs: Sequence[Tariff], bills: Sequence[Entry]) -> None:
        self._tariffs = tariffs
        self._parts = {fee.id: fee.part for tariff in tariffs for fee in tariff.fees}
        parts = set(self._parts.values())
        is_of_use = {
            "discount": any(tariff.discounts for tariff in tariffs),
            "equipment": EQUIPMENT in parts,
            "fee": OTHER in parts,
            "goods": GOODS in parts or any(each.parts_of(SALE) for each in bills),
            "balance": BALANCE in parts or any(each.text("carried") for each in bills),
            "due_date": any(tariff.payment for tariff in tariffs),
            "payment_method": any(each.text("payment_method") for each in bills),
        }
        always = ["usage", "total", "tax", "plan", "basic_charge", "volume_charge"]
        self._keys = [*always, *filter(is_of_use.get, is_of_use), "notes"]
        self.table = Table(_("List of bills"), _headers(self._keys))

    def cells(self, bill: Entry) -> list[Cell]:
        posted, balance = bill.postings(), bill.whole("balance") or 0

        def lines(*kinds: str) -> Decimal:
            return sum((Decimal(posted.get(Account(LINE, kind), 0)) for kind in kinds), ZERO)

        def fees(part: str) -> int:
            accounts = (each for each in posted if each.section == FEE)
            return sum(
                int(posted[each]) for each in accounts if self._parts.get(each.id, OTHER) == part
            )

        payer = bill.payer()
        marks = {
            _("Estimated"): any(each.text("estimated") for each in (bill, *bill.parts)),
            _("Prorated"): PRORATED in bill.marks,
            _("Provisional"): PROVISIONAL in bill.marks,
            _("Meters: {count}", count=len(bill.parts_of(METER))): bill.parts_of(METER),
            _("Paid by {payer}", payer=bill.text("payer")): payer and bill.text("payer"),
        }
        cells: dict[str, Cell] = {
            "usage": usage_cell(bill.text("billed_usage"), self._tariffs),
            "total": bill.total,
            "tax": bill.whole("tax"),
            "plan": bill.text("plan_name"),
            "basic_charge": money(lines(*BASIC_KINDS)),
            "volume_charge": money(lines(VOLUME)),
            "discount": bill.whole("discount"),
            "equipment": fees(EQUIPMENT),
            "fee": fees(OTHER),
            "goods": int(lines(SALE)) + fees(GOODS),
            "payment_method": (payer and payer.payment_method) or bill.text("payment_method"),
            "balance": balance,
            "due_date": bill.day("due_date"),
            "notes": " ".join(filter(marks.get, marks)),
        }
        return [cells[key] for key in self._keys]


def totals_tables(summary: Record, tariffs: Sequence[Tariff]) -> list[Table]:
    """Return the totals by group, and then the amount of each account in each group."""
    whole = summary | {"group": _("Total"), "name": None}
    groups: list[Record] = [*map(_without_english_id, summary["groups"]), whole]
    labels = ["group", "name"] if any(group["name"] for group in groups) else ["group"]
    rows = [
        [group[key] for key in labels]
        + [usage_cell(group[key], tariffs) if key == "usage" else group[key] for key in _TOTALS]
        for group in groups
    ]
    accounts = [
        [*(group[key] for key in labels), name, posted["bills"], money(Decimal(posted["amount"]))]
        for group in groups
        for name, posted in _accounts(group)
        if posted["bills"]
    ]
    who = _headers(labels)
    return [
        Table(_("Totals"), [*who, *_headers(_TOTALS)], rows, users_columns=1, rows_of_totals=1),
        Table(
            _("By account"),
            [*who, _("Item"), *_headers(["priced"]), _("Amount (yen)")],
            accounts,
            users_columns=1,
        ),
        *_sales_tables(summary),
    ]


def _without_english_id(group: Record) -> Record:
    """In Japanese, put a plan's name in place of an id such as `general`, but not of a code."""
    if language.get() == "ja" and group["name"] and re.fullmatch("[a-z-]{3,}", group["group"]):
        return group | {"group": group["name"], "name": None}
    return group


def _sales_tables(summary: Record) -> Iterator[Table]:
    """Yield the sales by item if there are any, and the totals by rate if there are several."""
    if goods := summary["goods"]:
        keys = "item", "unit", "quantity", "amount", "bills"
        header = [
            _("Item sold"),
            _("Unit"),
            _("Quantity"),
            _("Amount (yen)"),
            *_headers(["priced"]),
        ]
        rows = [[each[key] for key in keys] for each in goods]
        rows.append([_("Total"), None, None, sum(each["amount"] for each in goods), None])
        yield Table(_("By item"), header, rows, users_columns=1, rows_of_totals=1)
    if len(rates := summary["tax_rates"]) > 1:
        header = [_("Rate of tax"), _("Total before tax"), *_headers(["tax", "total"])]
        yield Table(
            _("By rate of tax"),
            header,
            [
                [f"{each['percent']}%", each["total"] - each["tax"], each["tax"], each["total"]]
                for each in rates
            ],
        )


def _accounts(group: Record) -> Iterator[tuple[str, Record]]:
    """Yield a group's accounts, which add up to its total. Each discount and fee has its own."""
    for kind, posted in group["lines"].items():
        if kind == DISCOUNT:
            for each in group["discounts"].values():
                yield each["name"], each | {"amount": -each["amount"]}
        elif kind == FEE:
            yield from ((each["name"], each) for each in group["fees"].values())
        else:
            yield _("Tax") if kind == TAX else _headers([kind])[0], posted


def doubts_list(doubts: Iterable[Doubt], month: Month, *, names_files: bool) -> Table:
    """Return the doubts, each with a cell to tick, and a hidden one by which it is known again."""
    header = [
        _("Customer number"),
        _("Customer"),
        *_headers(["total"]),
        _("Doubt"),
        _("What was found"),
        _("Line"),
        TICK_HEADERS[language.get()],
        TOKEN_HEADER,
    ]
    rows = (
        [
            doubt.who.customer,
            doubt.who.name,
            doubt.total,
            _(doubt.kind.label),
            doubt.detail,
            str(doubt.who.place) if names_files and doubt.has_row else line_of(doubt),
            "○" if doubt.is_accepted else None,
            token_of(accepted_entry(doubt, month)),
        ]
        for doubt in doubts
    )
    return Table(_("Doubts"), header, rows, users_columns=2, hidden_columns=[len(header) - 1])


def rejects_list(ledgers: Sequence[LedgerRows], in_books: Sequence[Problem]) -> Table:
    """Return whose each bad row is, where it stands in its ledger, and what is wrong with it."""
    who, names_files = ledgers[0].who_titles, len(ledgers) > 1 or bool(in_books)
    rows: list[list[Cell]] = [
        [
            *each.who_cells(bad.cells),
            str(bad.problem.place) if names_files else line_cell(bad.sheet, bad.line),
            bad.problem.described,
        ]
        for each in ledgers
        for bad in each.rejects
    ]
    header = [*who, _("Line"), _("What to mend in the ledger")]
    if in_books:
        header.append(_("What to mend in the books"))
        blanks = [""] * (len(who) - 1)
        rows = [[*row, None] for row in rows] + [
            [each.place.customer or "", *blanks, str(each.place), None, each.described]
            for each in in_books
        ]
    return Table(_("Bad rows"), header, rows, users_columns=len(who))


def is_of_a_ledger(row: Sequence[str]) -> bool:
    """Return whether a row of bills or of bad rows is a ledger's, and not the books' alone."""
    is_a_books_fault = len(row) <= 5 and bool(row[-1]) and not row[-2]
    return not is_a_books_fault and set(NO_GAS.name).isdisjoint(row)


def changes_list(changes: Sequence[Change], tariffs: Sequence[Tariff]) -> Table:
    """Return each bill that a correction changes, and then the sum of the changes."""
    header = [
        *(_("Customer number"), _("Customer"), _("What happened")),
        *(_("Usage before"), _("Usage now"), _("Total before"), _("Total now"), _("Change")),
    ]
    rows: list[list[Cell]] = [
        [
            each.who.customer,
            each.who.name,
            each.label,
            *(bill and usage_cell(bill.text("billed_usage") or "0", tariffs) for bill in each),
            *(bill and bill.total for bill in each),
            each.yen,
        ]
        for each in changes
    ]
    if rows:
        rows.append([_("Total"), "", *[None] * 5, sum(each.yen for each in changes)])
    return Table(_("Changes"), header, rows, users_columns=2, rows_of_totals=bool(rows))
