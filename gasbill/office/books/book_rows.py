"""Going through a book's rows, and saying where a fault in one is."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from typing import Any, NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.ledger.book_kinds import BOOKS
from gasbill.ledger.detect.row_kinds import MAY_BE_BILLED, REMARK
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.customers import Who
from gasbill.ledger.run.classifier import problem_in, uncalculated_formula
from gasbill.ledger.run.outcomes import Problem
from gasbill.ledger.selection import LEFT_OUT
from gasbill.sheets.values import Uncalculated


class BookRow(NamedTuple):
    """A customer's row, or that of a sale or a payment."""

    who: Who
    cells: Sequence[str]
    # Whether the book's layout leaves it out.
    is_left_out: bool = False
    # Why its cells cannot be trusted to stand in their columns.
    error: GasbillError | None = None

    def problem(self, book: Ledger, error: GasbillError) -> Problem:
        return problem_in(book, self.who.sheet, self.who.line, self.cells, error)


def book_rows(
    book: Ledger, on_remark: Callable[[BookRow], None] = lambda _row: None
) -> Iterator[BookRow]:
    """Yield each row that is no total, header or remark. In a workbook, each names its sheet."""
    numbers, names = book.columns.positions("customer"), book.columns.positions("name")
    only_sheet = book.book.sheets[0].sheet.name

    def who(cells: Sequence[str], sheet: str | None, line: int) -> Who:
        number, name = (cells[each[0]].strip() if each else "" for each in (numbers, names))
        return Who(number, name, book.file.path, sheet or only_sheet, line)

    for block, long_rows, kinds in book.blocks:
        for line, cells, error in long_rows:
            yield BookRow(who(cells, block.sheet, line), cells, error=error)
        for index, cells in enumerate(zip(*block.columns, strict=True)):
            if (kind := kinds.get(index)) in MAY_BE_BILLED or kind in LEFT_OUT:
                yield BookRow(who(cells, block.sheet, block.lines[index]), cells, kind in LEFT_OUT)
            elif kind == REMARK:
                on_remark(BookRow(who(cells, block.sheet, block.lines[index]), cells))


def require_sound_cells(row: BookRow, book: Ledger) -> None:
    """Refuse a row that is too long, or has a formula without its value where it is read."""
    if row.error:
        raise row.error
    for binding in book.columns.bindings if book.book.is_workbook else ():
        if isinstance(cell := row.cells[binding.position], Uncalculated):
            error = uncalculated_formula(cell)
            error.position = binding.position
            raise error


def fields_in(row: BookRow, book: Ledger) -> Mapping[str, Any]:
    """Return a row's value for each input, or refuse a row that lacks a required one."""
    fields = book.reader.fields(row.cells)
    for name in BOOKS[book.file.book].required:
        if fields[name] is None:
            raise fault_in(name, _("The cell is empty."), _("Fill it in."), book)
    return fields


def fault_in(name: str, problem: str, remedy: str, book: Ledger) -> GasbillError:
    """Return the refusal of a row's cell for an input."""
    error = GasbillError(problem, remedy)
    error.position = next(iter(book.columns.positions(name)), None)
    return error


def day_in(name: str, row: BookRow, book: Ledger) -> date | None:
    """Return a row's date, if that much of it can be read."""
    binding = book.columns.of(name)[0]
    with suppress(GasbillError):
        day: date | None = book.reader.parse(binding, row.cells[binding.position])
        return day
    return None
