"""Turning this month's rows into next month's, which are ready for the new readings."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta
from operator import itemgetter

from gasbill.calculator import Calculator
from gasbill.engine.claims import one_by_one
from gasbill.engine.meter import M3
from gasbill.errors import GasbillError
from gasbill.inputs.parsers import claims_text, says_estimated
from gasbill.ledger.notations import figure_cell
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.facts import MeterAtEnd, RowFacts, Span
from gasbill.ledger.review.next_columns import METER_EVENTS, NextColumns
from gasbill.ledger.run.ledger_run import PricedBlock
from gasbill.ledger.selection import ALREADY_INVOICED, CUSTOMERS_LEFT_OUT
from gasbill.ledger.vocabulary import is_blank
from gasbill.model.month import Month
from gasbill.model.request import CLAIM_INPUTS
from gasbill.sheets.sheet import RowBlock
from gasbill.sheets.values import Day
from gasbill.text.spelling import narrow

# What becomes of a row, other than that it moves on by a month.
CLOSED, ESTIMATED, UNBILLED = "closed", "estimated", "unbilled"
# A row's fate before its cells are looked at.
_BILLED, _INVOICED, _LEFT_OUT, _OWED, _REJECTED, _TOO_LONG = range(6)


class NextRows:
    """Makes next month's rows, and counts what became of them.

    Each row gets one more cell than the ledger has columns. It holds the estimate to take off, if
    the ledger has no column for that.
    """

    def __init__(
        self, calculator: Calculator, ledger: Ledger, columns: NextColumns, *, has_journal: bool
    ) -> None:
        """With a journal, a skipped row's gas is known to be unbilled, so its reading stays."""
        self._fates = {ALREADY_INVOICED: _INVOICED}
        if has_journal:
            self._fates |= dict.fromkeys(CUSTOMERS_LEFT_OUT, _OWED)
        self._ledger, self._columns, self._facts = ledger, columns, RowFacts(calculator, ledger)
        self._width = len(ledger.columns.titles)
        self._at = {"previous_estimate": self._width} | columns.inputs
        self._claim_lists = [
            each
            for each in ledger.columns.bindings
            if each.input in CLAIM_INPUTS and not each.offer
        ]
        self.counts: Counter[str] = Counter()
        # The columns in which something was emptied.
        self.emptied: set[int] = set()

    def of(self, priced: PricedBlock) -> RowBlock:
        """Return next month's rows for a block, in the file's order and without closed supplies."""
        lines, rows, fates = self._in_order(priced)
        block = RowBlock.of_rows(rows, lines, self._width, priced.block.sheet)
        spans = self._facts.spans(block)
        meters = self._facts.meters(block, spans)
        staying, next_rows = [], []
        for line, cells, fate, span, meter in zip(lines, rows, fates, spans, meters, strict=True):
            if fate in (_LEFT_OUT, _OWED) and span and span.is_closed:
                fate = _OWED if span.is_closing else _BILLED
            is_done = fate in (_BILLED, _INVOICED)
            if (is_done and span and span.is_closed) or (fate == _INVOICED and not meter):
                self.counts[CLOSED] += 1
                continue
            row = [*self._ledger.as_typed(cells[: self._width], block.sheet, line), ""]
            # An estimate that was left out was never billed, and must not be taken off.
            was_read = fate == _LEFT_OUT and not self._facts.is_estimate(cells)
            if (is_done or was_read) and span and meter:
                self._move_on(row, span, meter)
            else:
                self._hold(row, is_misaligned=fate == _TOO_LONG)
            self._put(row, "month", self._next_month(cells))
            self._empty(row, self._columns.monthly)
            staying.append(line)
            next_rows.append(row)
        self.emptied.difference_update(self._ledger.added)
        return RowBlock.of_rows(next_rows, staying, self._width + 1, None)

    def _in_order(self, priced: PricedBlock) -> tuple[list[int], list[Sequence[str]], list[int]]:
        block, rejects, left_out = priced.as_read.block, priced.rejects, priced.left_out
        billed = zip(block.lines, zip(*block.columns, strict=True), strict=True)
        found: list[tuple[int, Sequence[str], int]] = [
            *((line, cells, _BILLED) for line, cells in billed),
            *((each.line, each.cells, self._fates.get(each.kind, _LEFT_OUT)) for each in left_out),
            *(
                (each.line, each.cells, _TOO_LONG if len(each.cells) > self._width else _REJECTED)
                for each in rejects
            ),
        ]
        found.sort(key=itemgetter(0))
        return [each[0] for each in found], [each[1] for each in found], [each[2] for each in found]

    def _move_on(self, row: list[str], span: Span, meter: MeterAtEnd) -> None:
        """Make this month's reading, date and usage the previous ones, and clear its events."""
        usage, _reading, estimate = meter
        request = self._ledger.reader.request(row, ("estimated", "moved_in", "moved_out"))[0]
        billed = self._columns.one_off
        if request.meter.estimated:
            self.counts[ESTIMATED] += 1
            billed = billed - {self._at.get(name) for name in METER_EVENTS}
        else:
            self._put(row, "previous_reading", self._cell(row, "current_reading"))
        self._put(row, "previous_usage", self._figure(usage))
        self._put(row, "previous_estimate", self._figure(estimate or None))
        last_day = self._cell(row, "end") or self._cell(row, "reading_date")
        self._put(row, "previous_reading_date", last_day or Day(span.last or ""))
        self._put(row, "start", _date_like(last_day, span.last + timedelta(1)) if span.last else "")
        if span.is_opening:  # an older opening date is part of the customer's record
            closed = request.dates.moved_out
            had_closed = closed and request.dates.moved_in and closed <= request.dates.moved_in
            moves = ["moved_in", *(["moved_out"] if had_closed else [])]
            billed = billed | {self._at[name] for name in moves if name in self._at}
        self._drop_one_off_claims(row)
        self._empty(row, billed - self._columns.kept)

    def _hold(self, row: list[str], *, is_misaligned: bool) -> None:
        """Keep a row that was not billed, with its old reading and all that it still owes."""
        self.counts[UNBILLED] += 1
        if says_estimated(self._cell(row, "period")):
            self._put(row, "period", "")
        if is_misaligned:  # its figures may stand in the wrong columns, where they would be billed
            for name in "previous_reading", "previous_usage":
                self._put(row, name, "")

    def _drop_one_off_claims(self, row: list[str]) -> None:
        """Take amounts such as repair=3000 out of the cells that list discounts or fees."""
        names = self._ledger.names
        for binding in self._claim_lists:
            field, at = binding.input, binding.position
            if not row[at] or at in self._columns.kept:
                continue
            offers = [offer for tariff in names.tariffs for offer in tariff.offers[field]]
            claims = []
            with suppress(GasbillError):  # a row that was left out may have anything here
                claims = list(one_by_one(self._ledger.reader.parse(binding, row[at]) or (), offers))
            standing = [
                claim
                for claim in claims
                if not ((offer := names.offer(claim.name, field)) and offer.is_one_off)
            ]
            if len(standing) < len(claims):
                row[at] = claims_text(standing)
                self.emptied.add(at)

    def _next_month(self, row: Sequence[str]) -> str:
        """Return the month after a row's, in much the same notation."""
        cell = self._cell(row, "month")
        if bare := re.fullmatch(r"(\d\d?)(月[分度]?)?", narrow(cell)):
            return f"{int(bare[1]) % 12 + 1}{bare[2] or ''}"
        month: Month | None = None
        with suppress(GasbillError):
            if cell and self._ledger.columns.has("month"):
                month = self._ledger.reader.request(row, ["month"])[0].month
        if month is None:
            return ""
        month = month.shift(1)
        if isinstance(cell, Day):
            return Day(date(*month, 1))
        if "年" in cell:
            return f"{month:ja}"
        return str(month).replace("-", "") if cell.isdigit() else str(month)

    def _cell(self, row: Sequence[str], name: str) -> str:
        """Return a row's cell for an input, or nothing if it is absent or only a filler."""
        cell = row[self._at[name]] if name in self._at else ""
        return "" if name != "current_reading" and is_blank(cell) else cell

    def _put(self, row: list[str], name: str, cell: str) -> None:
        if name in self._at and self._at[name] not in self._columns.kept:
            row[self._at[name]] = cell

    def _empty(self, row: list[str], positions: set[int]) -> None:
        for at in positions:
            if row[at]:
                row[at] = ""
                self.emptied.add(at)

    def _figure(self, m3: M3 | None) -> str:
        return "" if m3 is None else figure_cell(m3, self._ledger.reader.decimal_comma)


def _date_like(cell: str, day: date) -> str:
    """Write a date with slashes if a cell has them, and otherwise as a workbook's date."""
    return f"{day:%Y/%m/%d}" if "/" in cell else Day(day)
