"""The open customers whom the list has and no ledger does: missing now, or new next month."""

from collections.abc import Container, Iterable, Iterator
from datetime import date

from gasbill.i18n import _
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.review.doubt_kinds import MISSING_CUSTOMER
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.review.history import History
from gasbill.ledger.review.stretches import CLOSED
from gasbill.office.books.customer_list import CustomerList, Listed

# The facts of the doubt about a customer who shows no sign of having gas.
NEVER_READ = "never read"


def open_meters(customers: CustomerList, history: History | None, day: date) -> Iterator[Listed]:
    """Yield the rows of each number's latest tenant, unless they closed by some day or only pay."""
    for key, rows in customers.rows.items():
        for row in rows:
            closed = row.closed_on
            if key == "" or row.is_left_out or row.problem or closed != rows[-1].closed_on:
                continue
            entries = history.entries(key) if history else []
            is_only_a_payer = key in customers.payers and not (entries or row.meter_key != "")
            if not (is_only_a_payer or (closed and closed <= day) or _has_closed(row, history)):
                yield row


def _has_closed(row: Listed, history: History | None) -> bool:
    """Return whether a last bill has been made, and the list shows no opening since."""
    entries = history.entries(row.who.key) if history else []
    if not (history and entries) or any(history.states[at] != CLOSED for at in entries):
        return False
    closed = history.spans[entries[0]].last
    return not (row.moved_in and closed and row.moved_in >= closed)


def shows_gas(row: Listed) -> bool:
    """Return whether the list gives a customer a meter or an opening."""
    return row.meter_key != "" or row.moved_in is not None


def listed_without_gas(customers: CustomerList, read: Iterable[CustomerKey]) -> set[CustomerKey]:
    """Return who has no plan, meter or opening, where four in five who are read have one."""
    have_signs = [_has_a_sign_of_gas(row) for row in map(customers.present, read) if row]
    if not have_signs or sum(have_signs) * 5 < len(have_signs) * 4:
        return set()
    return {key for key, rows in customers.rows.items() if not _has_a_sign_of_gas(rows[-1])}


def _has_a_sign_of_gas(row: Listed) -> bool:
    return shows_gas(row) or "plan" in row.texts


def unread_customers(
    customers: CustomerList,
    history: History | None,
    settled: Container[CustomerKey],
    periods: tuple[date, date],
) -> Iterator[Doubt]:
    """Doubt each customer who had gas in the ledgers' periods, and has no row, unless `settled`.

    A customer with an open supply in the history is left out here. The history's own check finds
    them, and knows when their meter is due.
    """
    first, last = periods
    unread = {row.who.key: row for row in open_meters(customers, history, first)}
    for key, row in unread.items():
        is_known = history and any(history.states[at] != CLOSED for at in history.entries(key))
        if not (key in settled or is_known or (row.moved_in and row.moved_in >= last)):
            detail = _(
                "Expected a reading, since {place} has this customer as open, but found no row.",
                place=row.who.place,
            )
            facts = f"{row.moved_in} {row.meter_key} {last}" if shows_gas(row) else NEVER_READ
            yield Doubt(row.who, MISSING_CUSTOMER, detail, None, 0, facts, has_row=False)
