"""Checking a file's own totals against the rows above them."""

from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.ledger.columns import Columns
from gasbill.ledger.notations import with_decimal_point
from gasbill.model.numbers import ZERO
from gasbill.model.quantities import READING
from gasbill.text.figures import grouped

# Subtotals to which a later total may reach back.
_MARKS_KEPT = 1000
_MAX_LISTED = 5


class Subtotals:
    """A total may cover the rows since any earlier total, or since the top of its sheet."""

    def __init__(self, columns: Columns, decimal_comma: bool) -> None:
        self._columns, self._decimal_comma = columns, decimal_comma
        self._sheet: str | None = None
        # Where a total may start: the usage so far, and the rows priced and rejected.
        self._top = (ZERO, 0, 0)
        self._marks: deque[tuple[Decimal, int, int]] = deque(maxlen=_MARKS_KEPT)
        self._leading: list[tuple[str, Decimal]] = []
        self.warnings: list[str] = []

    def begin(self, sheet: str | None, so_far: Callable[[], tuple[Decimal, int, int]]) -> None:
        if sheet != self._sheet:
            self._sheet, self._top = sheet, so_far()
            self._marks.clear()

    def adds_up(self, row: Sequence[str], so_far: tuple[Decimal, int, int], at_least: int) -> bool:
        """Whether a run of at least so many rows above comes to this row's usage."""
        figure, (usage, rows, _rejected) = self._figure(row), so_far
        return bool(figure) and any(
            usage - start == figure and rows - count >= at_least
            for start, count, _bad in (self._top, *self._marks)
        )

    def check(self, place: str, row: Sequence[str], so_far: tuple[Decimal, int, int]) -> None:
        figure, (usage, rows, rejected) = self._figure(row), so_far
        starts = [(ZERO, 0, 0), self._top, *self._marks]
        if figure is not None and rows == self._top[1]:
            self._leading.append((place, figure))
        elif figure is not None and not any(
            usage - start == figure for start, _count, _bad in starts
        ):
            start, _count, bad = starts[-1] if starts[-1][1] < rows else self._top
            if rejected == bad:  # otherwise the rejected rows explain it
                self._warn(place, figure, usage - start)
        self._marks.append(so_far)

    def doubt(self, place: str) -> None:
        if len(self.warnings) < _MAX_LISTED:
            self.warnings.append(
                _(
                    "{place}: This row has a customer number, but reads like a total and equals "
                    "the rows above, so it was not billed.",
                    place=place,
                )
            )

    def finish(self, so_far: tuple[Decimal, int, int]) -> None:
        """A total above the first row is of those below it."""
        usage, _rows, rejected = so_far
        for place, figure in self._leading[:1]:
            if figure and figure != usage and not rejected and self._sheet is None:
                self._warn(place, figure, usage)

    def _warn(self, place: str, figure: Decimal, counted: Decimal) -> None:
        if len(self.warnings) < _MAX_LISTED:
            self.warnings.append(
                _(
                    "{place}: This total is {figure} m3, but its rows add up to {counted} m3. "
                    "Look for a missing or changed row.",
                    place=place,
                    figure=grouped(figure),
                    counted=grouped(counted),
                )
            )

    def _figure(self, row: Sequence[str]) -> Decimal | None:
        def read(name: str) -> Decimal:
            cell = "".join(row[at] for at in self._columns.positions(name))
            return READING.parse(with_decimal_point(cell) if self._decimal_comma else cell)

        with suppress(GasbillError):
            return (
                read("usage")
                if self._columns.has("usage")
                else read("current_reading") - read("previous_reading")
            )
        return None
