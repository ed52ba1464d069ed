"""Writing a month's workbooks, which are laid out for people to read and print."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from gasbill.errors import GasbillError
from gasbill.files import Draft, draft, publish, writing
from gasbill.i18n import _
from gasbill.ledger.read.book import united_headers
from gasbill.office.month.workbook_tables import Table
from gasbill.place import Place
from gasbill.sheets.destination import write_rows
from gasbill.sheets.opening import read_sheets
from gasbill.sheets.readable import ReadableSheet
from gasbill.sheets.xlsx_writer import XlsxBook


@contextmanager
def new_workbook(path: Path) -> Iterator[XlsxBook]:
    """Open a workbook, which is saved at the end of a `with` statement."""
    with ExitStack() as stack, writing(path):
        file = stack.enter_context(draft(path))
        book = XlsxBook(file, stack)
        yield book
        book.close()
        publish([Draft(file, path)])


def add_table(book: XlsxBook, table: Table, title: str) -> None:
    """Add a sheet to a workbook. `title` heads each printed page."""
    sheet = ReadableSheet(book, table.header, table.numeric, table.name, title)
    if table.codes is not None:
        sheet.leave_room_to_write(table.codes)
    write_rows(sheet, table.rows, table.users_columns)
    sheet.lay_out(table.rows_of_totals, table.hidden_columns)


def write_tables(path: Path, tables: Iterable[Table], title: str) -> None:
    """Write a workbook with a sheet for each table."""
    with new_workbook(path) as book:
        for table in tables:
            add_table(book, table, title)


def earlier_sheet(path: Path, name: str) -> list[list[str]]:
    """Return a sheet that an earlier run of the month wrote, to which this run adds its rows."""
    try:
        sheets = read_sheets(path)
        problem = _("There is no sheet {name}.", name=name)
    except GasbillError as error:
        sheets, problem = {}, error.problem
    if rows := next(iter(sheets.values())) if len(sheets) == 1 else sheets.get(name):
        return rows
    raise GasbillError(
        _("The new rows cannot be added to {path}: {problem}", path=path, problem=problem),
        _("Put that file back, or do the whole month again with {@replace}."),
        place=Place(str(path)),
    )


class UnitedColumns:
    """The columns of several tables under one header. Those that hold the same are one."""

    def __init__(self, headers: Sequence[Sequence[str]]) -> None:
        self.titles, self._places = united_headers(list(map(list, headers)))

    def position(self, table: int, at: int) -> int:
        """Return where one table's column stands among them all."""
        return self._places[table][at]

    def row(self, table: int, cells: Sequence[str]) -> list[str]:
        """Return one table's row in the united columns."""
        row = [""] * len(self.titles)
        for at, cell in zip(self._places[table], cells, strict=True):
            row[at] = cell
        return row
