"""What a month leaves to be seen to, although nothing holds its invoices back."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gasbill.ledger.customer_numbers import some_customers
from gasbill.ledger.review.continuity import Pair
from gasbill.ledger.review.doubt_kinds import DATE_GAP, READING_GAP
from gasbill.ledger.review.history import NOBODY, History
from gasbill.ledger.review.stretches import CLOSED, Stretch, in_time_order
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.remark import Remark, note
from gasbill.office.journal.entries import Entry


def months_to_correct(
    history: History, new: Sequence[Stretch], accepted: Sequence[Entry]
) -> dict[Month, list[str]]:
    """Return each month with bills that no longer go on from a correction, and their customers."""
    found: dict[Month, list[str]] = {}
    for doubt in (each for each in accepted if each.text("doubt") in (READING_GAP.id, DATE_GAP.id)):
        bills = [*history.bills_of(doubt.key), *(each for each in new if each.who.key == doubt.key)]
        for earlier, later in pairwise(in_time_order(bills)):
            if later.month and earlier.month == doubt.month < later.month:
                facts = (each.facts for each in Pair(earlier, later).breaks())
                if doubt.text("facts") in facts:
                    found.setdefault(later.month, []).append(later.who.customer)
    return found


def about_months_to_correct(found: dict[Month, list[str]]) -> Iterator[Remark]:
    for month, customers in sorted(found.items()):
        yield note(
            Kind.LATER_MONTH,
            "Since an earlier month was corrected, these customers' bills for {month} no longer "
            "go on from it: {customers}.",
            "Correct those too, with {@replace}.",
            month=month,
            customers=some_customers(customers),
        )


def about_new_names(history: History, new: Sequence[Stretch]) -> Iterator[Remark]:
    """Name each supply that has another name than on its last bill, and has had no move."""
    entries = history.positions([each.who.key for each in new])
    reopened = {each.who.key for each in new if each.span.is_new}
    renamed = [
        bill.who.customer
        for bill, at in zip(new, entries, strict=True)
        if at != NOBODY
        and history.states[at] != CLOSED
        and bill.who.key not in reopened
        and history.roster[at].has_other_name_than(bill.who)
    ]
    if renamed:
        yield note(
            Kind.SEVERAL_NAMES,
            "These numbers have a new name, with no closing or opening: {customers}.",
            "If the tenant has changed, correct the month with a row for each.",
            customers=some_customers(renamed),
        )
