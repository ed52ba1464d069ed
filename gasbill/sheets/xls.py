"""Reading an .xls workbook. Unlike calamine, xlrd tells an error cell from an empty one."""

import struct
from contextlib import suppress
from functools import partial
from io import StringIO
from typing import IO, Any

import xlrd

from gasbill.sheets.sheet import Contents, Worksheet, is_struck_out, trimmed
from gasbill.sheets.values import cell_text, is_padding, padded


def read_xls(file: IO[bytes]) -> list[Worksheet]:
    """Read every sheet of an .xls file. A damaged one raises ValueError."""
    file.seek(0)
    try:
        book = xlrd.open_workbook(
            file_contents=file.read(), formatting_info=True, logfile=StringIO(), ragged_rows=True
        )
    except (
        xlrd.XLRDError,
        xlrd.compdoc.CompDocError,
        struct.error,
        AssertionError,
        TypeError,
        AttributeError,
    ) as error:
        raise ValueError(error) from None
    return [
        Worksheet(sheet.name, bool(sheet.visibility), partial(_grid, book, sheet))
        for sheet in book.sheets()
    ]


def _grid(book: Any, sheet: Any) -> Contents:
    rows = [[_text(book, cell) for cell in row] for row in sheet.get_rows()]
    return trimmed(
        rows,
        [(top, bottom - 1, left, right - 1) for top, bottom, left, right in sheet.merged_cells],
        [number for number in range(sheet.nrows) if _is_hidden(book, sheet, number)],
        {place: note.text or "" for place, note in sheet.cell_note_map.items()},
    )


def _is_hidden(book: Any, sheet: Any, number: int) -> bool:
    """Return whether a row is hidden, filtered out or struck out."""
    info = sheet.rowinfo_map.get(number)
    fonts = (
        book.xf_list[cell.xf_index].font_index for cell in sheet.row(number) if cell.value != ""
    )
    struck = [bool(book.font_list[font].struck_out) for font in fonts]
    return bool(info and (info.hidden or not info.height)) or is_struck_out(struck)


def _text(book: Any, cell: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_DATE:
        # A number such as 20250210 in a cell that is formatted as a date stays a number.
        with suppress(OverflowError, ValueError):
            return cell_text(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return cell_text(bool(cell.value))
    text = cell_text(cell.value)
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
        return padded(text, number_format) if is_padding(number_format) else text
    return text
