"""A sheet for each dated relief, by customer, from which the office makes its claim."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from gasbill.engine.postings import UNUSED, Account
from gasbill.i18n import _
from gasbill.model.lines import DISCOUNT
from gasbill.model.offers import Discount
from gasbill.model.tariff import Tariff
from gasbill.office.journal.entries import Entry
from gasbill.office.month.workbook_tables import Table, usage_cell
from gasbill.sheets.writers import Cell

_LONGEST_NAME = 26


def relief_tables(bills: Sequence[Entry], tariffs: Sequence[Tariff]) -> Iterator[Table]:
    """Yield a table for each relief that some bill had, with what it took off and left over."""
    reliefs = {
        each.id: (each, tariff)
        for tariff in tariffs
        for each in tariff.discounts
        if _is_dated(each)
    }
    posted = [(bill, bill.postings()) for bill in bills] if reliefs else []
    number = 0
    for relief, tariff in reliefs.values():
        accounts = Account(DISCOUNT, relief.id), Account(UNUSED, relief.id)
        found = [
            (bill, int(yen.get(accounts[0], 0)), int(yen.get(accounts[1], 0)))
            for bill, yen in posted
        ]
        if held := [(bill, taken, unused) for bill, taken, unused in found if taken or unused]:
            number += 1
            name = re.sub(r"[][:*?/\\']", " ", str(relief.name))[:_LONGEST_NAME]
            yield _table(f"{number}. {name}".strip(), held, tariff)


def _is_dated(discount: Discount) -> bool:
    when = discount.availability
    return discount.is_relief and bool(when.first or when.last)


def _table(name: str, held: Sequence[tuple[Entry, int, int]], tariff: Tariff) -> Table:
    basis = _("with tax") if tariff.tax_included else _("before tax")
    header = [
        *(_("Customer number"), _("Customer"), _("Address"), _("Usage")),
        *(f"{each} ({basis})" for each in (_("Relief"), _("Taken off"), _("Left over"))),
    ]
    rows: list[list[Cell]] = [
        [
            *map(bill.text, ("customer", "name", "address")),
            usage_cell(bill.text("billed_usage"), [tariff]),
            *(taken + unused, taken, unused),
        ]
        for bill, taken, unused in held
    ]
    usage = sum((Decimal(bill.text("billed_usage")) for bill, _taken, _unused in held), Decimal())
    taken, unused = sum(each[1] for each in held), sum(each[2] for each in held)
    count = _("Bills: {count:,}", count=len(held))
    rows.append([_("Total"), count, "", usage_cell(usage, [tariff]), taken + unused, taken, unused])
    return Table(name, header, rows, users_columns=3, rows_of_totals=1)
