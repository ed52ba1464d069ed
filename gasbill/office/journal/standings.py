"""Folding the journals into where each supply stands. The result is stored nowhere."""

from collections.abc import Sequence
from functools import lru_cache

from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.review.history import History
from gasbill.ledger.review.stretches import Stretch, standings_after
from gasbill.model.month import Month
from gasbill.office.journal.month_journal import MonthJournal, customers_bills


def add_journals(history: History, journals: Sequence[MonthJournal], month: Month) -> None:
    """Tell a history what the journals, in order of month, have for the run of `month`.

    If the history was read from last month's file, that stands for all that it bills.
    """
    so_far = [each for each in journals if each.month <= month]
    file_month = history.file_month or month.shift(-1)
    for key in sorted({key for each in so_far for key in each.customers}, key=str):
        if stretches := _latest_stretches(so_far, key):
            latest = stretches[-1]
            is_newer = latest.month and (latest.month, not latest.is_bill) > (file_month, False)
            if is_newer or not history.entries(key):
                history.put(key, standings_after(stretches))

    @lru_cache(64)
    def bills_of(key: CustomerKey) -> list[Stretch]:
        return [each for bill in customers_bills(journals, key) for each in bill.stretches()]

    history.bills_of = bills_of
    history.billed_since = {
        key for each in journals if each.month >= month for key in each.customers
    }
    history.first_month = next(
        (each.month for each in so_far if each.month < month and each.customers), None
    )
    history.months = {
        each.month for each in so_far if each.month < month and each.is_complete and each.customers
    }


def _latest_stretches(journals: Sequence[MonthJournal], key: CustomerKey) -> list[Stretch]:
    """Return a supply's stretches, from the last month in which a bill left it open.

    Only a closing can be invoiced after a later period, so nothing before that month matters.
    """
    stretches: list[Stretch] = []
    for journal in reversed(journals):
        found = [each for entry in journal.of(key) for each in entry.stretches()]
        stretches[:0] = found
        if any(each.is_bill and not each.span.is_closed for each in found):
            break
    return stretches
