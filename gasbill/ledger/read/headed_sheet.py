"""A sheet with its header, whether that was found or stated in a layout."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from gasbill.ledger.columns import numbered
from gasbill.ledger.own_files import is_header_for, result_columns
from gasbill.ledger.read.find_header import (
    MAX_COLUMNS,
    Header,
    Score,
    best_header,
    is_figure,
    joined,
)
from gasbill.ledger.read.input_file import InputFile
from gasbill.loading.layout_file import Layout
from gasbill.model.request import USAGE_INPUTS
from gasbill.sheets.sheet import Sheet

REASON_COLUMN = "reject_reason"


class HeadedSheet(NamedTuple):
    """A sheet together with its header."""

    sheet: Sheet
    header: Header

    @property
    def lines(self) -> list[int]:
        """The header's line numbers in the file. The keys of JSON Lines count as on the first."""
        return [max(1, self.sheet.head.lines[at]) for at in self.header.rows]

    @property
    def above(self) -> list[list[str]]:
        """The rows above the header, such as a title."""
        return self.sheet.head.cells[: min(self.header.rows, default=0)]

    @property
    def below(self) -> list[list[str]]:
        """The first few rows below the header."""
        return self.sheet.head.cells[max(self.header.rows, default=-1) + 1 :]


def is_own_output(sheet: Sheet, layout: Layout | None) -> bool:
    """Return whether gasbill wrote this sheet, so that its first row is its header.

    Bills and rejects have headers of their own. Next month's ledger has just the office's, and
    shows only by having them on line 1 where its layout expects them elsewhere.
    """
    first_row = sheet.head.cells[0][:MAX_COLUMNS] if sheet.head.cells else []
    if (len(first_row) > 1 and REASON_COLUMN in first_row) or result_columns(first_row):
        return True
    if layout is None or not is_header_for(first_row, layout):
        return False
    return not is_header_for(with_stated_header(sheet, layout.header).header.titles, layout)


def with_header(sheet: Sheet, given: InputFile) -> HeadedSheet:
    """Take a sheet's header from where the layout says, or else look for it."""
    if is_own_output(sheet, given.layout):
        unbeatable = Score(names_enough=True, inputs=MAX_COLUMNS)
        header = with_stated_header(sheet, [1]).header
        return HeadedSheet(sheet, header._replace(score=unbeatable))
    if given.layout:
        return with_stated_header(sheet, given.layout.header, len(given.layout.widths))
    titles, rows, score = best_header(sheet.head.cells, given)
    if _has_figures_by_position(sheet.head.cells[: max(rows) + 1], given):
        unheaded = with_stated_header(sheet, ()).header
        return HeadedSheet(sheet, unheaded._replace(score=Score(names_enough=True)))
    return HeadedSheet(
        sheet, Header(_trimmed(titles, sheet), rows if sheet.head.cells else (), score)
    )


def _has_figures_by_position(rows: Sequence[Sequence[str]], given: InputFile) -> bool:
    """Return whether a usage or reading that the user named by position has figures in these rows.

    They are then customers' rows, and the file has no header.
    """
    return any(
        is_figure(cell) and given.stated_input(numbered(position)) in USAGE_INPUTS
        for row in rows
        for position, cell in enumerate(row[:MAX_COLUMNS])
    )


def with_stated_header(sheet: Sheet, lines: Sequence[int], fields: int = 0) -> HeadedSheet:
    """Take these lines as the header. With none, the columns are column_1, column_2 and so on.

    There are then as many as most rows have, unless the number of `fields` is known.
    """
    head = sheet.head
    rows = tuple(at for at, line in enumerate(head.lines) if line in lines)
    if rows:
        return HeadedSheet(
            sheet, Header(_trimmed(joined([head.cells[at] for at in rows]), sheet), rows)
        )
    widths = Counter(len(row) for row in head.cells if any(row))
    width = fields or max(widths, key=lambda each: (widths[each], each), default=0)
    return HeadedSheet(sheet, Header([f"column_{number}" for number in range(1, width + 1)], ()))


def _trimmed(titles: list[str], sheet: Sheet) -> list[str]:
    """Drop a worksheet's empty titles on the right, which only its widest row put there."""
    titles = list(titles)
    while sheet.name is not None and titles and not titles[-1]:
        titles.pop()
    return titles
