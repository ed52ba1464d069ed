"""Finding the rows that are a tenant's first, since the history has no bill after their opening."""

from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.ledger.columns import Columns
from gasbill.ledger.notations import plain_date
from gasbill.ledger.review.history import NOBODY, History
from gasbill.ledger.review.stretches import BAD_ROW, CLOSED
from gasbill.loading.layout_file import Layout
from gasbill.model.month import Month, parse_date
from gasbill.model.quantities import DAYS
from gasbill.sheets.sheet import RowBlock

_DATES = ("previous_reading_date", "end", "reading_date", "moved_out")


class Opening(NamedTuple):
    """A row whose supply has had no bill since it opened."""

    row: int
    # Its supply's position in the history, or `NOBODY`.
    entry: int
    day: date
    # Whether the row gives a previous reading date after the opening, which ended no bill.
    is_late: bool


class Openings:
    """Finds first bills by their rows' cells, before anything else has read those."""

    def __init__(
        self, history: History, columns: Columns, layout: Layout | None, month: Month | None
    ) -> None:
        self._history, self._columns, self._month = history, columns, month
        self._date_form = layout.dates if layout else None
        self._date = lru_cache(20_000)(self._read_date)

    def of(self, block: RowBlock) -> list[Opening]:
        """Return each row of a block that is a first bill."""
        cells = self._columns.cells("moved_in", block)
        if not any(cells):
            return []
        keys, entries = self._history.look_up(self._columns.cells("customer", block))
        others = {name: self._columns.cells(name, block) for name in _DATES}
        found = []
        for index, (at, cell) in enumerate(zip(entries, cells, strict=True)):
            opened = self._date("moved_in", cell)
            if opened is None or self._has_bill_since(at, opened):
                continue
            read, *ends = (self._date(name, others[name][index]) for name in _DATES)
            last = next(filter(None, ends), None)
            is_in_reach = last and 0 <= (last - opened).days < DAYS.maximum
            if last and is_in_reach and keys[index] not in self._history.repeats:
                is_late = bool(read and opened < read and self._would_show_a_bill(read, last))
                if at != NOBODY or Month.of(last).since(Month.of(opened)) <= 1:
                    found.append(Opening(index, at, opened, is_late))
        return found

    def _has_bill_since(self, at: int, opened: date) -> bool:
        """Return whether a supply may have had a bill since a tenant opened it."""
        history = self._history
        if at == NOBODY:
            return False
        span, state = history.spans[at], history.states[at]
        if span.last and state == CLOSED:  # the tenant before may have left on the same day
            return opened < span.last or opened == span.first
        if span.last:
            return opened <= span.last
        standing = history.standing(at)
        if state == BAD_ROW or not standing.month:
            return state != CLOSED
        return standing.is_bill and state != CLOSED and Month.of(opened) <= standing.month

    def _would_show_a_bill(self, read: date, last: date) -> bool:
        """Return whether the history would have a bill that ended on the day `read`."""
        history, month = self._history, Month.of(read)
        if history.has_file and month == (history.file_month or Month.of(last).shift(-1)):
            return True
        return month in history.months

    def _read_date(self, name: str, cell: str) -> date | None:
        with suppress(GasbillError):
            form = self._date_form
            return parse_date(plain_date(cell, form, name, self._month) if form else cell)
        return None
