"""A bar chart, as the last column of a table."""

from collections.abc import Sequence
from decimal import Decimal

from gasbill.i18n import _
from gasbill.model.numbers import exact
from gasbill.output.elements import Grid
from gasbill.output.wrapping import width

_BAR_LENGTHS = range(6, 31)


def with_bars(grid: Grid, values: Sequence[Decimal | int | None], columns: int) -> Grid:
    """Return a table with a bar after each row, which fits in so many terminal columns."""
    used = sum(max(map(width, cells)) + 2 for cells in zip(grid.header, *grid.rows, strict=True))
    bars = _bars(values, min(max(columns - used, _BAR_LENGTHS[0]), _BAR_LENGTHS[-1]))
    rows = [[*row, bar] for row, bar in zip(grid.rows, bars, strict=True)]
    return grid._replace(header=[*grid.header, ""], rows=rows)


@exact
def _bars(values: Sequence[Decimal | int | None], length: int) -> list[str]:
    """Return a bar for each value. Bars start from zero, and are dashed for a negative value."""
    largest = max((abs(Decimal(value)) for value in values if value), default=0)
    # A full block is twice as wide on many Japanese terminals, so the translation replaces it.
    return [
        (_("█") if value > 0 else "-") * max(1, int(abs(Decimal(value)) * length // largest))
        if value
        else ""
        for value in values
    ]
