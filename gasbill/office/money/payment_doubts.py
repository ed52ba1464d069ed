"""Holding a month's payments against last month's, and against the bank's answers."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta

from gasbill.i18n import _
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.doubt_kinds import DOUBTFUL_PAYMENT
from gasbill.ledger.review.doubts import Doubt
from gasbill.office.books.line_doubts import described
from gasbill.office.journal.entries import COLLECTED, PAYMENT, Entry

# A clerk may date a debit by the day on which the bank paid it in, or reported it.
_DAYS_TO_PAY_IN = timedelta(25)
# With fewer payments than this, a month says nothing about the next.
_MANY = 6


def too_few(now: Sequence[Entry], last_months: Sequence[Entry], book: str) -> Iterator[Doubt]:
    """Doubt a month with far fewer payments than the last, as the wrong book would give."""
    now, last_months = (
        [each for each in some if each.kind == PAYMENT] for some in (now, last_months)
    )
    if len(last_months) >= _MANY and 4 * len(now) < len(last_months):
        detail = _(
            "Expected about {last:,} payments, as in last month, but found {count:,}. A book may "
            "be missing, or be an earlier month's.",
            last=len(last_months),
            count=len(now),
        )
        yen = sum(each.amount for each in last_months) - sum(each.amount for each in now)
        yield Doubt(
            Who.whole_file(book, name=book), DOUBTFUL_PAYMENT, detail, None, abs(yen), has_row=False
        )


def entered_twice(received: Sequence[Entry], is_new: Callable[[Entry], bool]) -> Iterator[Doubt]:
    """Doubt each line of a book that is also a debit in the bank's answer, if either is new."""
    debits: dict[tuple[CustomerKey, int], list[Entry]] = defaultdict(list)
    for each in (each for each in received if each.kind == COLLECTED):
        debits[each.key, each.amount].append(each)
    payments = (each for each in received if each.kind == PAYMENT)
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
