"""A sheet with its header, whether that was found or stated in a layout."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from gasbill.ledger.read.find_header import MAX_COLUMNS, Header, best_header, joined
from gasbill.ledger.read.input_file import InputFile
from gasbill.sheets.sheet import Sheet

REASON_COLUMN = "reject_reason"


class HeadedSheet(NamedTuple):
    sheet: Sheet
    header: Header

    @property
    def lines(self) -> list[int]:
        return [self.sheet.head.lines[at] for at in self.header.rows]

    @property
    def above(self) -> list[list[str]]:
        return self.sheet.head.cells[: min(self.header.rows, default=0)]

    @property
    def below(self) -> list[list[str]]:
        return self.sheet.head.cells[max(self.header.rows, default=-1) + 1 :]


def is_rejects(sheet: Sheet) -> bool:
    return any(row[1:] and REASON_COLUMN in row for row in sheet.head.cells[:1])


def with_header(sheet: Sheet, given: InputFile) -> HeadedSheet:
    if is_rejects(sheet):
        headed = with_stated_header(sheet, (1,))
        return headed._replace(header=headed.header._replace(score=(True, MAX_COLUMNS, 0)))
    if given.layout:
        return with_stated_header(sheet, given.layout.header)
    header = best_header(sheet.head.cells, given.mapped)
    return HeadedSheet(
        sheet,
        header._replace(
            titles=_trimmed(header.titles, sheet), rows=header.rows if sheet.head.cells else ()
        ),
    )


def with_stated_header(sheet: Sheet, lines: Sequence[int]) -> HeadedSheet:
    head = sheet.head
    rows = tuple(at for at, line in enumerate(head.lines) if line in lines)
    if rows:
        return HeadedSheet(
            sheet, Header(_trimmed(joined([head.cells[at] for at in rows]), sheet), rows)
        )
    widths = Counter(len(row) for row in head.cells if any(row))
    width = max(widths, key=lambda each: (widths[each], each), default=0)
    return HeadedSheet(sheet, Header([f"column_{number}" for number in range(1, width + 1)], ()))


def _trimmed(titles: list[str], sheet: Sheet) -> list[str]:
    titles = list(titles)
    while sheet.name is not None and titles and not titles[-1]:
        titles.pop()
    return titles
