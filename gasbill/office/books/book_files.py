"""The books as the user names them, and opening one as a ledger is opened."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from datetime import date
from typing import NamedTuple

from gasbill.calculator import Calculator, typical_usage
from gasbill.errors import UsageError
from gasbill.files import own_path, same_file
from gasbill.i18n import _, named_by, naming
from gasbill.ledger.opened import Ledger, naming_the_file, open_book, open_ledger
from gasbill.ledger.read.headed_sheet import HeadedSheet
from gasbill.ledger.read.input_file import InputFile, is_a_pipe
from gasbill.ledger.vocabulary import has_usage, input_for_header
from gasbill.loading.catalog import Catalog
from gasbill.loading.layout_file import CUSTOMER_LIST, load_layout
from gasbill.model.remark import Remark
from gasbill.model.request import Request
from gasbill.sheets.delimited import EmptyFile


class BookFiles(NamedTuple):
    """What the user says about the office's other books."""

    customers: InputFile | None = None
    sales: InputFile | None = None
    # Sales or payments from before this day were dealt with by hand.
    first_day: date | None = None
    sums_meters: bool = False
    payments: tuple[InputFile, ...] = ()
    # The bank's answers to debit requests, which are given as payments too.
    answers: tuple[InputFile, ...] = ()

    @property
    def files(self) -> list[InputFile]:
        return list(filter(None, (self.customers, self.sales, *self.payments, *self.answers)))


def book_file(book: str, path: str, sheets: Sequence[str], catalog: Catalog) -> InputFile:
    """Return a book with its layout, if the tariffs folder has one for that kind of book."""
    if is_a_pipe(path):
        raise UsageError(_("A book is read from a file, and not from a pipe."), _("Name a file."))
    file = InputFile(path, sheets=tuple(sheets), book=book)
    if saved := catalog.own.book_layouts.get(book):
        layout = load_layout(str(saved))
        return file._replace(layout=layout, rows=layout.rows)
    return file


@contextmanager
def open_other_book(
    calculator: Calculator, file: InputFile, options: Request
) -> Iterator[Ledger | None]:
    """Open one of the other books. One without even a header gives None."""
    with as_its_own_option(file), ExitStack() as stack:
        try:
            ledger = stack.enter_context(
                open_ledger(calculator, file, books_options(calculator, file, options))
            )
        except EmptyFile:
            ledger = None
        yield ledger


def as_its_own_option(file: InputFile) -> AbstractContextManager[None]:
    """Make messages name this book's option for its sheets, in place of the ledger's."""
    outer = naming.get()

    def wording(name: str, value: str = "") -> str:
        return outer(f"{file.book}_sheet" if name == "sheet" else name, value)

    return named_by(wording)


def books_options(calculator: Calculator, file: InputFile, options: Request) -> Request:
    """Return the options that a book is read with, given those of the ledger.

    A listed customer is priced at a typical usage, so that any prices beside them can be judged.
    """
    if file.book != CUSTOMER_LIST:
        return Request(options.utility)
    latest = calculator.catalog.revisions(calculator.catalog.utility(options.utility))[-1]
    month = calculator.month(options)
    return Request(options.utility, month, options.supplied).updated(usage=typical_usage(latest))


def remarks_about(book: Ledger) -> list[Remark]:
    """Return what was found in a book, each thing after the book's name."""
    return [each.headed_by(book.file) for each in book.remarks]


def beside_the_books(ledger: InputFile, books: BookFiles) -> InputFile:
    """Return a ledger's file without those of its sheets that are read as books."""
    sheets: list[str] = []
    for file in books.files:
        if same_file(own_path(file.path), own_path(ledger.path)):
            with ExitStack() as stack, naming_the_file(file):
                book = open_book(file, None, stack, exploring=False)
            sheets += (each.sheet.name or "" for each in book.sheets if _is_no_ledger(each))
    return ledger._replace(books_sheets=tuple(sheets))


def _is_no_ledger(sheet: HeadedSheet) -> bool:
    return not has_usage(input_for_header(title)[0] for title in sheet.header.titles)
