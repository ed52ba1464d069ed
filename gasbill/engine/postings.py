"""A bill's amounts as a bookkeeper posts them: by kind of line, by discount and by fee."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.bill import Bill
from gasbill.model.lines import DISCOUNT, FEE
from gasbill.model.numbers import ZERO, exact
from gasbill.model.offers import BALANCE

LINE = "line"


class Account(NamedTuple):
    """What an amount is posted to: a kind of line, or one discount or fee."""

    section: str
    id: str

    def __str__(self) -> str:
        return f"{self.section}:{self.id}"


Postings = dict[Account, Decimal | int]
# All the fees that are brought forward. They are in a bill's total, and are no sale.
BROUGHT_FORWARD = Account("part", BALANCE)


@exact
def postings(bill: Bill) -> Postings:
    """Return what a bill posts to each account. Under its own id, a discount is positive."""
    posted: Postings = defaultdict(int)
    for line in bill.lines:
        posted[Account(LINE, line.kind)] += line.amount
        for discount, yen in _shared_out(-int(line.amount), line.discounts):
            posted[Account(DISCOUNT, discount)] += yen
    for fee in bill.contract.fees:
        posted[Account(FEE, fee.id)] += fee.yen
        if fee.part == BALANCE:
            posted[BROUGHT_FORWARD] += fee.yen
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
