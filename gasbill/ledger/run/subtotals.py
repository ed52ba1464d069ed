"""Checking a file's own totals against the rows above them."""

from collections import deque
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.meter import FINEST_STEP, usage_between
from gasbill.errors import GasbillError
from gasbill.ledger.cells import RowReader
from gasbill.ledger.columns import Columns
from gasbill.ledger.run.outcomes import Priced
from gasbill.ledger.run.tally import Sums
from gasbill.message_kinds import Kind
from gasbill.model.numbers import ZERO
from gasbill.model.quantities import READING
from gasbill.model.remark import Remark, warning
from gasbill.place import Place
from gasbill.text.figures import grouped

_EARLIER_TOTALS_KEPT = 1000
_MAX_WARNINGS = 5


class _SoFar(NamedTuple):
    """The usage and the numbers of rows from the top of the file to some point in it."""

    usage: Decimal = ZERO
    priced: int = 0
    rejected: int = 0
    # The usage of the rows that the office left out, which its totals may or may not include.
    left_out: Decimal = ZERO

    def usages_since(self, start: "_SoFar") -> tuple[Decimal, Decimal]:
        """Return the usage from an earlier point to this one, without and with those rows."""
        usage = self.usage - start.usage
        return usage, usage + self.left_out - start.left_out


class Subtotals:
    """Follows a file's usage row by row, and holds each total that the file states against it.

    A total may cover the rows since any earlier total, or since the top of its sheet or file.
    """

    def __init__(self, columns: Columns, reader: RowReader) -> None:
        self._columns, self._reader = columns, reader
        self.sheet: str | None = None
        self._now = self._sheet_top = _SoFar()
        self._earlier_totals: deque[_SoFar] = deque(maxlen=_EARLIER_TOTALS_KEPT)
        # The place and usage of a total above the first row, which is of the rows below it.
        self._leading_total: tuple[Place, Decimal] | None = None
        self._warnings: list[Remark] = []
        # The m3 of the rows so far, less what has been billed. Summed meters put the two apart.
        self.ahead_of_bills = ZERO

    def start_block(self, sheet: str | None, earlier: Sums, long_rows: int) -> None:
        """Take up the count after the earlier blocks' sums, and this one's overlong rows."""
        usage = earlier.usage + self.ahead_of_bills
        self._now = _SoFar(usage, earlier.priced, earlier.rejected, self._now.left_out)
        if sheet != self.sheet:
            self.sheet, self._sheet_top = sheet, self._now
            self._earlier_totals.clear()
        self.count_rejected(long_rows)

    def count_priced(self, bills: Sequence[Priced]) -> None:
        usage, priced, rejected, left_out = self._now
        usage += sum([bill.usage for bill in bills])
        self._now = _SoFar(usage, priced + len(bills), rejected, left_out)

    def count_rejected(self, rows: int = 1) -> None:
        self._now = self._now._replace(rejected=self._now.rejected + rows)

    def count_left_out(self, row: Sequence[str]) -> None:
        usage = self._stated_usage(row) or ZERO
        self._now = self._now._replace(left_out=self._now.left_out + usage)

    @property
    def has_had_totals(self) -> bool:
        return bool(self._earlier_totals)

    def adds_up(
        self, row: Sequence[str], least_rows: int, *, despite_rejects: bool = False
    ) -> bool:
        """Return whether a run of at least so many rows above comes to this row's usage.

        With `despite_rejects`, rejected rows in the run may make up what it lacks.
        """
        stated, now = self._stated_usage(row), self._now
        if not stated:
            return False
        for start in self._sheet_top, *self._earlier_totals:
            rejected = now.rejected - start.rejected if despite_rejects else 0
            fits = stated in now.usages_since(start) or (
                rejected and stated > now.usage - start.usage
            )
            rows = now.priced - start.priced + rejected + (now.left_out > start.left_out)
            if fits and rows >= least_rows:
                return True
        return False

    def check_total(self, place: Place, row: Sequence[str]) -> None:
        """Warn if no run of the rows above a total adds up to it."""
        stated, now = self._stated_usage(row), self._now
        starts = [_SoFar(), self._sheet_top, *self._earlier_totals]
        self._earlier_totals.append(now)
        if stated is None:
            return
        if (now.priced, now.left_out) == (self._sheet_top.priced, self._sheet_top.left_out):
            self._leading_total = self._leading_total or (place, stated)
        elif all(stated not in now.usages_since(start) for start in starts):
            # A total straight after another one is a grand total.
            start = starts[-1] if starts[-1].priced < now.priced else self._sheet_top
            if now.rejected == start.rejected:  # otherwise the rejected rows explain the gap
                self._warn_of_gap(place, stated, now.usage - start.usage)

    def final_warnings(self, whole: Sums) -> list[Remark]:
        """Check any total that stood above the first row, and return the first few warnings."""
        if self._leading_total and self.sheet is None and not whole.rejected:
            place, stated = self._leading_total
            if stated and stated not in (whole.usage, whole.usage + self._now.left_out):
                self._warn_of_gap(place, stated, whole.usage)
        return list(self._warnings)

    def _warn_of_gap(self, place: Place, stated: Decimal, counted: Decimal) -> None:
        self._warnings.append(
            warning(
                Kind.TOTAL_ROW,
                "{place}: This total is {figure} m3, but its rows add up to {counted} m3.",
                "Look for a missing or changed row.",
                place=place,
                figure=grouped(stated),
                counted=grouped(counted),
            )
        )
        del self._warnings[_MAX_WARNINGS:]

    def _stated_usage(self, row: Sequence[str]) -> Decimal | None:
        """Return the usage that a row of totals gives, or None if it gives none."""

        def figure(name: str) -> Decimal:
            cell = "".join(row[column] for column in self._columns.positions(name))
            return self._reader.number(cell, READING)

        try:
            if self._columns.has("usage"):
                return figure("usage")
            previous, current = figure("previous_reading"), figure("current_reading")
            return Decimal(usage_between(previous, current, FINEST_STEP))
        except GasbillError:
            return None
