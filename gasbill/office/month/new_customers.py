"""The rows that next month's ledger gains from the customer list."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta

from gasbill.ledger.customer_numbers import CustomerKey, customer_key
from gasbill.ledger.notations import figure_cell
from gasbill.ledger.review.stretches import CLOSED, Stretch
from gasbill.office.books.customer_list import Listed
from gasbill.office.books.unread_customers import open_meters, shows_gas
from gasbill.office.month.month_bills import MonthBills
from gasbill.sheets.values import Day

# A meter reader needs these. Anything more would be a second copy of the list.
_COPIED = ("customer", "name", "address", "meter_number")
# A supply that opens later than this after the month's last reading is not read next month.
_A_MONTH = timedelta(31)


def new_customers_rows(
    bills: MonthBills,
    latest: Mapping[CustomerKey, Stretch],
    inputs: Mapping[int, str],
    rows: Sequence[Sequence[str]],
    width: int,
) -> list[list[str]]:
    """Return a row for each open meter that `rows` lack. `latest` has this month's last bills."""
    at = {name: position for position, name in sorted(inputs.items(), reverse=True)}

    def key(row: Sequence[str], name: str) -> CustomerKey:
        return customer_key(row[at[name]]) if name in at else ""

    present = {(key(row, "customer"), key(row, "meter_number")) for row in rows}
    added = []
    for listed, last in _to_be_read(bills, latest, present):
        cells = {name: listed.texts.get(name, "") for name in _COPIED}
        cells["month"] = str(bills.month.shift(1))
        if last and last.reading is not None:
            cells["previous_reading"] = figure_cell(last.reading, has_decimal_comma=False)
        if last and last.state != CLOSED:
            cells["previous_reading_date"] = Day(last.span.last or "")
        by_position = {at[name]: cell for name, cell in cells.items() if name in at}
        added.append([by_position.get(position, "") for position in range(width)])
    return added


def _to_be_read(
    bills: MonthBills,
    latest: Mapping[CustomerKey, Stretch],
    present: set[tuple[CustomerKey, CustomerKey]],
) -> Iterator[tuple[Listed, Stretch | None]]:
    """Yield each listed meter that has no row, with where its last bill ended."""
    books, supplies = bills.books, bills.review.supplies
    if books.customers is None or supplies is None or bills.request.part:
        return
    history, read_on = supplies.history, books.periods[1]
    without_gas = books.listed_without_gas()
    numbers = {number for number, _meter in present}
    for listed in open_meters(books.customers, history, read_on):
        key, opened = listed.who.key, listed.moved_in
        if key in numbers:
            has_several = len({row.meter_key for row in books.customers.rows[key]}) > 1
            is_new = has_several and present.isdisjoint([(key, listed.meter_key), (key, "")])
            if not is_new:
                continue
        known = [latest[key]] if key in latest else map(history.standing, history.entries(key))
        last = next(
            (
                each
                for each in known
                if each.meter_key in ("", listed.meter_key) or listed.meter_key == ""
            ),
            None,
        )
        if opened and opened > read_on + _A_MONTH:
            continue
        if last is None:
            is_wanted = shows_gas(listed) or not (key in books.buyers or key in without_gas)
        elif last.state == CLOSED:
            is_wanted = bool(opened and last.span.last and opened >= last.span.last)
        else:
            is_wanted = supplies.cycle.is_due(last)
        if is_wanted:
            yield listed, last
