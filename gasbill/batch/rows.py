"""Rows of an input file, moved in blocks so that the work per row is done in C."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from gasbill.batch.columns import Columns
from gasbill.errors import GasbillError
from gasbill.i18n import _

REASON_COLUMN = "reject_reason"
_TOTALS = frozenset(
    ["合計", "総計", "小計", "計", "total", "Total", "TOTAL", "subtotal", "Subtotal"]
)


class Number(str):
    """The text of a cell that was a number in a workbook, and stays one in another."""

    __slots__ = ()


class Rows(NamedTuple):
    cells: list[list[str]]
    lines: Sequence[int]


class Block(NamedTuple):
    """Rows of the header's width, held by column."""

    columns: Sequence[Sequence[str]]
    lines: Sequence[int]

    def by_row(self) -> Rows:
        return Rows(list(map(list, zip(*self.columns, strict=True))), self.lines)


class Sheet(NamedTuple):
    """An open input file, read as far as its header."""

    columns: Columns
    blocks: Iterator[Rows | Block]
    # None for a workbook.
    separator: str | None
    # The encoding, or the worksheet's name.
    origin: str
    fraction_read: Callable[[], float]


class BadRow(NamedTuple):
    line: int
    cells: Sequence[str]
    error: GasbillError


def by_column(rows: Rows | Block, columns: Columns) -> tuple[Block, list[BadRow]]:
    """Drop blank rows, pad short ones, and set aside those that cannot be a customer's."""
    width = len(columns.header)
    if isinstance(rows, Rows) and set(map(len, rows.cells)) == {width}:
        rows = Block(list(zip(*rows.cells, strict=True)), rows.lines)
    if isinstance(rows, Block):
        first = rows.columns[0]
        if all(map(str.strip, first)) and _TOTALS.isdisjoint(first):
            return rows, []
        rows = rows.by_row()
    good, lines, bad = [], [], []
    for cells, line in zip(rows.cells, rows.lines, strict=True):
        label = next(filter(None, map(str.strip, cells)), None)
        if label is None:
            continue
        cells += [""] * (width - len(cells))
        if label in _TOTALS:
            bad.append(
                BadRow(line, cells, GasbillError(_("This is a row of totals."), _("Delete it.")))
            )
        elif len(cells) > width and _overflows(cells, columns):
            problem = _(
                "The row has {count} cells, and the header {width}.", count=len(cells), width=width
            )
            bad.append(
                BadRow(
                    line,
                    cells,
                    GasbillError(problem, _("Put quotes around a cell that holds the separator.")),
                )
            )
        else:
            good.append(cells[:width])
            lines.append(line)
    return Block(list(zip(*good, strict=True)), lines), bad


def _overflows(cells: list[str], columns: Columns) -> bool:
    """Empty cells at the end are harmless, unless an unquoted 1,234 pushed them there."""
    return any(map(str.strip, cells[len(columns.header) :])) or any(
        re.fullmatch(r"\d{1,3},\d{3}(\.\d+)?", ",".join(cells[at : at + 2]))
        for name, at in columns.inputs.items()
        if name not in ("days", "meter_digits")
    )
