"""A worksheet for people to read and print: with widths that fit, a filter and one page's width."""

import math
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from decimal import Decimal

from gasbill.sheets.sheet import RowBlock
from gasbill.sheets.writers import Cell, plain_text
from gasbill.sheets.xlsx_writer import CellWrite, XlsxBook, XlsxWriter

_A4 = 9
_LINE_POINTS, _POINTS_FOR_A_PEN = 17, 24
# In characters. A longer remark is wrapped, and a wider table is printed across the page.
_WIDEST_COLUMN, _WIDEST_UPRIGHT = 60, 100
# A header needs room for its filter's button too.
_HEADER_MARGIN, _CELL_MARGIN = 4, 2


class ReadableSheet(XlsxWriter):
    """Writes a worksheet as `XlsxWriter` does, and lays it out. `title` heads each printed page."""

    _HEADER_STYLE: Mapping[str, object] = {"bold": True, "bottom": 1, "bg_color": "#EDF3F9"}

    def __init__(
        self, book: XlsxBook, header: Sequence[str], numeric: Collection[int], name: str, title: str
    ) -> None:
        self._wrapped = book.workbook.add_format({"text_wrap": True, "indent": 1})
        self._indented = book.workbook.add_format({"indent": 1})
        self._tenths = book.workbook.add_format({"num_format": "#,##0.0###"})
        super().__init__(book, header, numeric, name)
        self._needed = [_width(each) + _HEADER_MARGIN for each in header]
        self._column_styles: dict[int, object] = {}
        self._sheet.set_paper(_A4)
        self._sheet.set_margins(left=0.5, right=0.5)
        self._sheet.fit_to_pages(1, 0)
        self._sheet.repeat_rows(0)
        self._sheet.hide_gridlines(0)  # which means that they are shown, also on paper
        self._sheet.set_header("&L" + title[:100].replace("&", "&&") + "&R&A")
        self._sheet.set_footer("&C&P / &N")

    def leave_room_to_write(self, codes: Collection[int]) -> None:
        """Make rows high enough for a pen, and have Excel keep the columns of codes as text."""
        self._sheet.set_default_row(_POINTS_FOR_A_PEN)
        as_text = self._book.workbook.add_format({"num_format": "@"})
        for at in codes:
            self._column_styles[at] = as_text
            self._sheet.set_column(at, at, None, as_text)

    def render(self, cells: Sequence[Cell]) -> list[CellWrite | None]:
        for at, cell in enumerate(cells, len(self._needed) - len(cells)):
            self._widen(at, _width(_as_shown(cell)))
        return super().render(cells)

    def write(self, block: RowBlock, results: Sequence[list[CellWrite | None]]) -> None:
        for at, cells in enumerate(block.columns):
            self._widen(at, max(map(_width, cells), default=0))
        for row, result in enumerate(results, self._row + 1):
            # LibreOffice does not make a row as high as its wrapped text by itself.
            wrapped = [cell[1][0] for cell in result if cell and cell[1][-1] is self._wrapped]
            if wrapped:
                lines = math.ceil(max(map(_width, map(str, wrapped))) / _WIDEST_COLUMN)
                self._sheet.set_row(row, lines * _LINE_POINTS)
        super().write(block, results)

    def _widen(self, at: int, width: int) -> None:
        self._needed[at] = max(self._needed[at], min(width, _WIDEST_COLUMN) + _CELL_MARGIN)

    def _result(self, cell: Cell) -> CellWrite | None:
        if isinstance(cell, Decimal) and cell.as_tuple().exponent in (0, -1):
            has_tenths = cell.as_tuple().exponent == -1
            return self._sheet.write_number, (cell, self._tenths if has_tenths else self._yen)
        written = super()._result(cell)
        if written and isinstance(cell, str) and written[0] == self._sheet.write_string:
            # The indent keeps a text clear of a number in the column before it.
            style = self._wrapped if _width(cell) > _WIDEST_COLUMN else self._indented
            return written[0], (*written[1], style)
        return written

    def lay_out(self, rows_of_totals: int = 0, hidden: Collection[int] = ()) -> None:
        """Set the widths and the filter, once all rows are in. The filter leaves any totals out."""
        for at, width in enumerate(self._needed):
            self._sheet.set_column(
                at, at, width + 1, self._column_styles.get(at), {"hidden": at in hidden}
            )
        self._sheet.autofilter(0, 0, self._row - rows_of_totals, len(self._needed) - 1)
        if sum(self._needed) > _WIDEST_UPRIGHT:
            self._sheet.set_landscape()

    def finish(self) -> None:
        self.lay_out()
        super().finish()


def _as_shown(cell: Cell) -> str:
    if isinstance(cell, date):
        return "2000/01/01"
    return f"{cell:,}" if isinstance(cell, int | Decimal) else plain_text(cell)


def _width(text: str) -> int:
    """Return a text's width in characters. A Japanese one has two bytes in CP932, and counts so."""
    return len(text[:700].encode("cp932", "replace"))
