"""The questions from first to last. Nothing is written until all of them are answered."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from gasbill.files import write_whole
from gasbill.ledger.read.input_file import InputFile
from gasbill.loading.layout_file import RowRules
from gasbill.office.books.book_files import (
    BookFiles,
    as_its_own_option,
    beside_the_books,
    books_options,
)
from gasbill.office.interview.book_questions import (
    ask_for_the_books,
    ask_to_keep,
    sort_out_books,
    wants_meters_summed,
)
from gasbill.office.interview.dialogue import Dialogue
from gasbill.office.interview.interview import Answers, Interview, InterviewRequest
from gasbill.office.interview.issuer_questions import ask_for_the_issuer
from gasbill.office.layout.layout_draft import unused_name
from gasbill.sheets.delimited import EmptyFile


class AllAnswers(NamedTuple):
    """The ledgers and the books as they are to be read."""

    answers: Answers
    books: BookFiles


def hold_interview(
    request: InterviewRequest, books: BookFiles | None, folder: Path | None, dialogue: Dialogue
) -> AllAnswers:
    """Ask about the ledgers, any books and the issuer, and save the answers in the tariffs folder.

    With None for `books`, none are asked about.
    """
    calculator, own = request.calculator, request.calculator.catalog.own
    if books is not None:
        ledgers, books = sort_out_books(request.files, books, calculator, request.options, dialogue)
        files = [beside_the_books(each, books) for each in ledgers]
        request = request._replace(files=files, has_books=bool(books.files))
    answers = Interview(request, dialogue).hold()
    if books is not None:
        options = request.options._replace(month=answers.month)
        if answers.lacks_names and not books.customers:
            books = ask_for_the_books(books, calculator, dialogue)
        about = _BookInterviews(request._replace(options=options), answers, folder, dialogue)
        books = books._replace(
            customers=books.customers and about.read(books.customers),
            sales=books.sales and about.read(books.sales),
            payments=(*map(about.read, books.payments[:1]), *books.payments[1:]),
            sums_meters=books.sums_meters
            or wants_meters_summed(answers.files, calculator, options, dialogue),
        )
        if folder:
            answers.contents.update(ask_to_keep(books, folder, own, dialogue))
    if folder and own.issuer is None:
        answers.contents.update(ask_for_the_issuer(folder, own, dialogue))
    write_whole(answers.contents)
    return AllAnswers(answers, books or BookFiles())


class _BookInterviews(NamedTuple):
    """Asks about a book as about a ledger, and adds what comes of that to the ledgers' answers."""

    of_ledgers: InterviewRequest
    answers: Answers
    folder: Path | None
    dialogue: Dialogue

    def read(self, file: InputFile) -> InputFile:
        """Return a book as it is to be read. Its layout has no place but the tariffs folder."""
        if self.folder is None:
            return file
        calculator, source = self.of_ledgers.calculator, file.layout and file.layout.source
        request = InterviewRequest(
            calculator,
            [file._replace(layout=None, rows=RowRules())],
            books_options(calculator, file, self.of_ledgers.options),
            file.layout,
            source.path if source else unused_name(self.folder / f"{file.book}-layout.yaml"),
        )
        with suppress(EmptyFile), as_its_own_option(file):
            found = Interview(request, self.dialogue).hold()
            self.answers.contents.update(found.contents)
            self.answers.notes.extend(found.notes)
            return found.files[0]
        return file
