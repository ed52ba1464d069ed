"""A bill's amounts as a bookkeeper posts them: by kind of line, discount, fee, item and rate."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.bill import Bill
from gasbill.model.lines import CARRIED, DISCOUNT, FEE, SALE
from gasbill.model.numbers import ZERO, exact
from gasbill.model.offers import BALANCE
from gasbill.model.sales import Sale
from gasbill.text.figures import digits

LINE = "line"
# What a discount could not take off, how much of an item was sold, and each rate's total and tax.
UNUSED, QUANTITY, TAXED_AT, TAX_AT = "unused", "quantity", "taxed-at", "tax-at"


class Account(NamedTuple):
    """What an amount is posted to: a kind of line, or one discount, fee, item or rate of tax."""

    section: str
    id: str

    def __str__(self) -> str:
        return f"{self.section}:{self.id}"


Postings = dict[Account, Decimal | int]
# All that is brought forward, by the journals or as a fee. It is in a bill's total, and is no sale.
BROUGHT_FORWARD = Account("part", BALANCE)


@exact
def postings(bill: Bill) -> Postings:
    """Return what a bill posts to each account. Under its own id, a discount is positive."""
    posted: Postings = defaultdict(int)
    for line in bill.lines:
        posted[Account(LINE, line.kind)] += line.amount
        if line.kind == CARRIED:
            posted[BROUGHT_FORWARD] += int(line.amount)
        for discount, yen in _shared_out(-int(line.amount), line.discounts):
            posted[Account(DISCOUNT, discount)] += yen
    for discount, yen in bill.unused:
        posted[Account(UNUSED, discount)] += yen
    for fee, line in bill.fee_lines:
        posted[Account(FEE, fee.id)] += line.amount
        if fee.part == BALANCE:
            posted[BROUGHT_FORWARD] += line.amount
    for rate, total, tax in bill.rate_totals:
        percent = digits(rate * 100)
        posted[Account(TAXED_AT, percent)], posted[Account(TAX_AT, percent)] = total, tax
    posted |= item_postings(bill.sales)
    return {account: amount for account, amount in posted.items() if amount}


def item_postings(sales: Iterable[Sale]) -> Postings:
    """Return the yen and the quantity of each item. Its id has its name, a tab and its unit."""
    posted: Postings = defaultdict(int)
    for sale in sales:
        item = f"{sale.item}\t{sale.unit or ''}"
        posted[Account(SALE, item)] += sale.yen
        posted[Account(QUANTITY, item)] += sale.quantity or 0
    return {account: amount for account, amount in posted.items() if amount}


def _shared_out(yen: int, weights: Sequence[tuple[str, Decimal]]) -> Iterator[tuple[str, int]]:
    """Share whole yen by weight, so that they add up. Odd yen go to the later ids."""
    whole = sum((weight for _id, weight in weights), ZERO)
    weight_so_far, yen_so_far = ZERO, 0
    for name, weight in sorted(weights) if whole else ():
        weight_so_far += weight
        share = int(yen * weight_so_far // whole) - yen_so_far
        yen_so_far += share
        yield name, share
