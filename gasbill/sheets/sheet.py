"""An open sheet, whose rows come in blocks so that they can be handled a column at a time."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.place import Place
from gasbill.sheets.values import column_letters

HEAD_ROWS = 32
MAX_CELLS = 30_000_000
# The name of the one sheet in a workbook that gasbill writes.
OWN_SHEET = "Sheet1"
# In a month's bills.xlsx, the hidden sheet that gasbill reads back.
DATA_SHEET = "gasbill"


class Rows(NamedTuple):
    """Rows as they stand in the file, of any width."""

    cells: list[list[str]]
    lines: Sequence[int]


class RowBlock:
    """Some hundreds of rows of one width, held by column, with each row's line in the file."""

    def __init__(
        self, columns: Sequence[Sequence[str]], lines: Sequence[int], sheet: str | None = None
    ) -> None:
        self.columns, self.lines, self.sheet = columns, lines, sheet

    @classmethod
    def of_rows(
        cls, rows: Sequence[Sequence[str]], lines: Sequence[int], width: int, sheet: str | None
    ) -> "RowBlock":
        """Make a block of rows, each cut to so many cells."""
        return cls([[row[at] for row in rows] for at in range(width)], lines, sheet)

    def __len__(self) -> int:
        return len(self.lines)

    def text(self, position: int) -> str:
        """Return a column as one text with NUL around each cell, so one search covers them all."""
        return "\0".join(["", *self.columns[position], ""])

    def has_only_figures(self, position: int) -> bool:
        """Return whether every cell in a column is filled, and with only digits and points."""
        cells = self.columns[position]
        return all(cells) and "".join(cells).encode().replace(b".", b"").isdigit()

    def row(self, index: int) -> list[str]:
        return [column[index] for column in self.columns]

    def columns_at(self, positions: Sequence[int]) -> list[Sequence[str]]:
        return [self.columns[position] for position in positions]

    def clear(self) -> None:
        """Drop the cells. For speed: the next block reuses their memory while it is in cache."""
        self.columns, self.lines = (), ()

    def only(self, kept: Sequence[bool]) -> "RowBlock":
        """Return a block of just the rows that are marked True."""
        columns = [list(compress(column, kept)) for column in self.columns]
        return RowBlock(columns, list(compress(self.lines, kept)), self.sheet)


class Sheet(NamedTuple):
    """A text file or a worksheet, as rows of text."""

    # None for a text file.
    name: str | None
    # The first rows, among which the header is.
    head: Rows
    # The rows after so many of the head, given the header's width.
    body: Callable[[int, int], Iterator[Rows | RowBlock]]
    fraction_read: Callable[[], float]
    separator: str | None = None
    encoding: str | None = None
    # The lines of the rows that are hidden, filtered out or struck out.
    hidden_lines: frozenset[int] = frozenset()
    # The comments on cells, by line and then by column.
    comments: Mapping[int, Mapping[int, str]] = {}
    # By column, the last line with a formula that is not the column's sum. An .xls shows none.
    last_formulas: Mapping[int, int] = {}


class Contents(NamedTuple):
    """A worksheet's rows from the first, without the empty columns on their left."""

    rows: Callable[[], Iterator[list[str]]]
    height: int
    # The first and last row and column of each merged range, counted from 0 in those rows.
    merges: Sequence[tuple[int, int, int, int]]
    # The rows, from 0, that are hidden, filtered out or struck out.
    hidden_rows: Collection[int]
    # The comment on each cell that has one, by its row and column in those rows.
    comments: Mapping[tuple[int, int], str]
    # By column, the last row with a formula that is not the column's sum.
    last_formulas: Mapping[int, int]


class Worksheet(NamedTuple):
    """A workbook's sheet, whose contents are loaded only if it is read."""

    name: str
    hidden: bool
    load: Callable[[], Contents]


def refuse_vast(name: str, rows: int, columns: int) -> None:
    """Refuse a sheet too large to hold as a rectangle, as one cell in a far corner makes it."""
    if rows * columns > MAX_CELLS:
        raise GasbillError(
            _(
                "The sheet {name} spans over {limit:,} cells, as far as {cell}.",
                name=quoted(name),
                limit=MAX_CELLS,
                cell=f"{column_letters(columns)}{rows}",
            ),
            _("Delete stray cells far from the table, or save the sheet as CSV."),
        )


def at_line(line: int, problem: str, remedy: str) -> GasbillError:
    """Return a refusal that names its line."""
    return GasbillError(
        _("Line {line}: {problem}", line=line, problem=problem), remedy, place=Place(line=line)
    )


def is_struck_out(struck: Sequence[bool]) -> bool:
    """Return whether a row is struck out, given which of its filled cells are.

    That takes its first cell or half of them, so that one corrected figure does not count.
    """
    return any(struck) and (struck[0] or 2 * sum(struck) >= len(struck))


def trimmed(
    rows: Sequence[list[str]],
    merges: Sequence[tuple[int, int, int, int]],
    hidden_rows: Collection[int],
    comments: Mapping[tuple[int, int], str],
    last_formulas: Mapping[int, int] = {},
) -> Contents:
    """Cut the empty margins off rows of any length that start in column A."""
    filled = [[at for at, cell in enumerate(row) if cell] for row in rows]
    left = min((each[0] for each in filled if each), default=0)
    right = max((each[-1] + 1 for each in filled if each), default=0)
    height = max((number for number, each in enumerate(filled, 1) if each), default=0)
    return Contents(
        lambda: ([*row, *[""] * (right - len(row))][left:right] for row in rows[:height]),
        height,
        [(top, bottom, first - left, last - left) for top, bottom, first, last in merges],
        hidden_rows,
        {(row, column - left): text for (row, column), text in comments.items()},
        {column - left: row for column, row in last_formulas.items()},
    )
