"""Reading the payments books into lines, each of which is a payment or has a problem."""

import re
from collections.abc import Sequence

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.ledger import words
from gasbill.ledger.book_kinds import book_of_entries
from gasbill.ledger.opened import Ledger, naming_the_file
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.run.reading_report import how_it_was_read
from gasbill.ledger.vocabulary import says_none
from gasbill.loading.layout_file import PAYMENTS_BOOK, SALES_BOOK, RowRules
from gasbill.model.numbers import exact
from gasbill.model.receipt import Receipt
from gasbill.model.request import Request
from gasbill.office.books.book_files import open_other_book, remarks_about
from gasbill.office.books.book_lines import BookLine, BookOfEntries, name_of
from gasbill.office.books.book_rows import (
    BookRow,
    book_rows,
    day_in,
    fault_in,
    fields_in,
    require_sound_cells,
)
from gasbill.text.spelling import fold

PaymentLine = BookLine[Receipt]


@exact
def read_payments(
    calculator: Calculator, files: Sequence[InputFile], options: Request
) -> BookOfEntries[Receipt]:
    """Read some payments books as one. Of several, only one need fit the saved layout."""
    books: list[BookOfEntries[Receipt]] = []
    misfits: list[GasbillError] = []
    for file in files:
        try:
            books.append(_read(calculator, file, options))
        except GasbillError as error:
            if file.layout is None:
                raise
            misfits.append(error)
            if len(misfits) == len(files):
                raise misfits[0] from None
            books.append(_read(calculator, file._replace(layout=None, rows=RowRules()), options))
    lines = [line for each in books for line in each.lines]
    remarks = [remark for each in books for remark in each.remarks]
    return BookOfEntries(PAYMENTS_BOOK, tuple(files), lines, remarks)


def _read(calculator: Calculator, file: InputFile, options: Request) -> BookOfEntries[Receipt]:
    with open_other_book(calculator, file, options) as book:
        if book is None:
            return BookOfEntries(PAYMENTS_BOOK, (file,), [], [])
        _refuse_a_sales_book(book)
        lines = list(filter(None, (_line(row, book) for row in book_rows(book))))
        remarks = [how_it_was_read(book), *remarks_about(book)]
        return BookOfEntries(PAYMENTS_BOOK, (file,), lines, remarks)


def _refuse_a_sales_book(book: Ledger) -> None:
    kinds = (
        book_of_entries(each.sheet.name or "", each.header.titles) for each in book.book.sheets
    )
    if book.file.layout is None and SALES_BOOK in kinds:
        with naming_the_file(book.file):
            raise GasbillError(
                _("These may be sales, and not payments."),
                _("If they are payments, head their amounts 入金額."),
            )


def _line(row: BookRow, book: Ledger) -> PaymentLine | None:
    """Return a row as a line, or None for one in which nothing has been paid."""
    day, amount = (row.cells[at].strip() for at in _date_and_amount(book))
    if not row.error and says_none(amount) and (amount or says_none(day) or row.who.key == ""):
        return None
    try:
        require_sound_cells(row, book)
        receipt = _receipt(row, book)
    except GasbillError as error:
        problem = row.problem(book, error)
        return BookLine(row.who, day_in("payment_date", row, book), None, problem, row.is_left_out)
    return BookLine(row.who, receipt.day, receipt, None, row.is_left_out)


def _date_and_amount(book: Ledger) -> list[int]:
    return [book.columns.positions(name)[0] for name in ("payment_date", "payment_amount")]


def _receipt(row: BookRow, book: Ledger) -> Receipt:
    fields = fields_in(row, book)
    receipt = Receipt(fields["payment_amount"], fields["payment_date"], name_of(row.who.file))
    for cell in (row.cells[at] for at in book.columns.unread()) if receipt.yen > 0 else ():
        if re.search(words.NOT_RECEIVED, fold(cell[:200])):
            raise fault_in(
                "payment_amount",
                _("The line says {cell}, but would count as paid.", cell=quoted(cell)),
                _(
                    "Give a refund with a minus sign, and leave out money that did not come. If it "
                    "did come, reword that cell."
                ),
                book,
            )
    return receipt
