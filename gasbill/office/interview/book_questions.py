"""Asking about the office's other books: which files they are, and whether they always are."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from functools import partial
from pathlib import Path

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.files import file_error, own_path, same_file
from gasbill.i18n import N_, _
from gasbill.ledger.book_kinds import BOOKS
from gasbill.ledger.opened import open_ledger
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.review.last_month_file import allowing_one_reading
from gasbill.ledger.run.repeats import has_several_meters
from gasbill.loading.folder import Folder
from gasbill.loading.layout_file import (
    CUSTOMER_LIST,
    PAYMENTS_BOOK,
    READINGS,
    SALES_BOOK,
    load_layout,
)
from gasbill.loading.office_file import PATH_KEYS
from gasbill.model.month import parse_date
from gasbill.model.request import Request
from gasbill.office.books.bank_files import is_a_bank_file
from gasbill.office.books.book_files import BookFiles, book_file, books_options
from gasbill.office.interview.dialogue import Dialogue
from gasbill.office.interview.interview import with_backup
from gasbill.office.layout.layout_draft import unused_name, yaml_path, yaml_text
from gasbill.office.money.debit_conditions import require_a_debit_day
from gasbill.output.elements import Heading, Paragraph

Option = str | Sequence[str] | bool
_ASK_FOR_A_PATH = {
    CUSTOMER_LIST: N_("The customer list's file, or Enter for none"),
    SALES_BOOK: N_("The sales book's file, or Enter for none"),
}


def sort_out_books(
    files: Sequence[InputFile],
    books: BookFiles,
    calculator: Calculator,
    options: Request,
    dialogue: Dialogue,
) -> tuple[list[InputFile], BookFiles]:
    """Part the ledgers from any books that were given among them, as one drop of files does."""
    ledgers = []
    for file in files:
        is_the_only, is_a_known_book = len(files) == 1, _is_among(file, books.files)
        if not is_the_only and is_a_bank_file(file.path):
            answer = InputFile(file.path, book=PAYMENTS_BOOK)
            books = books._replace(answers=(*books.answers, answer))
            continue
        kinds = [] if is_the_only else list(_books_that_fit(file, books, calculator, options))
        if kinds and is_a_known_book:
            continue
        if kinds:
            dialogue.show(Heading(_("What is {name}?", name=file), 2))
            answers = [(_(BOOKS[kind].title), kind) for kind in (*kinds, READINGS)]
            if (kind := dialogue.choose(answers)) != READINGS:
                books = _with_book(books, kind, file.path, calculator)
                continue
        ledgers.append(file)
    if not ledgers:
        raise GasbillError(_("None of the files is a ledger of readings."), _("Name a file."))
    return ledgers, books


def _books_that_fit(
    file: InputFile, books: BookFiles, calculator: Calculator, options: Request
) -> Iterator[str]:
    """Yield what else a file could be, unless it can be read as a ledger."""
    saved = [
        file._replace(layout=load_layout(str(each))) for each in calculator.catalog.own.layouts
    ]
    for each in file, *saved:
        with (
            suppress(GasbillError),
            open_ledger(calculator, each, options, complete=allowing_one_reading) as ledger,
        ):
            if not (each is file and ledger.by_cells):
                return
    for kind in SALES_BOOK, PAYMENTS_BOOK, CUSTOMER_LIST:
        book = book_file(kind, file.path, (), calculator.catalog)
        if kind == PAYMENTS_BOOK and books.payments and not _is_among(file, books.payments):
            book = InputFile(file.path, book=kind)  # a further book need not fit the layout
        with (
            suppress(GasbillError),
            open_ledger(calculator, book, books_options(calculator, book, options)),
        ):
            yield kind


def _is_among(file: InputFile, others: Sequence[InputFile]) -> bool:
    return any(same_file(own_path(each.path), own_path(file.path)) for each in others)


def _with_book(books: BookFiles, kind: str, path: str, calculator: Calculator) -> BookFiles:
    file = book_file(kind, path, (), calculator.catalog)
    if kind == PAYMENTS_BOOK:
        return books._replace(payments=(*books.payments, file))
    return books._replace(customers=file) if kind == CUSTOMER_LIST else books._replace(sales=file)


def ask_for_the_books(books: BookFiles, calculator: Calculator, dialogue: Dialogue) -> BookFiles:
    """Ask where the names are that a ledger lacks, and then whether there is a sales book too."""
    dialogue.show(
        Heading(_("Are the customers' names in another file?"), 2),
        Paragraph(_("Type its path, or drag the file into this window.")),
    )
    for kind in [CUSTOMER_LIST] if books.sales else [CUSTOMER_LIST, SALES_BOOK]:
        if not (path := dialogue.enter(_(_ASK_FOR_A_PATH[kind]), _existing_file)):
            break
        books = _with_book(books, kind, path, calculator)
    return books


def _existing_file(text: str) -> str:
    path = text.strip().strip("\"'")
    if path and not own_path(path).is_file():
        raise file_error(path, FileNotFoundError())
    return path


def wants_meters_summed(
    files: Sequence[InputFile], calculator: Calculator, options: Request, dialogue: Dialogue
) -> bool:
    """Ask whether a customer's meters make one bill, if any customer has several."""

    def has_several(file: InputFile) -> bool:
        with open_ledger(calculator, file, options, exploring=True) as ledger:
            return has_several_meters(ledger)

    if not any(map(has_several, files)):
        return False
    dialogue.show(Heading(_("Some customers have several meters. Are those billed as one?"), 2))
    answers = [
        (_("Yes: add up their usages, with one basic charge"), True),
        (_("No: bill each meter by itself"), False),
    ]
    return dialogue.choose(answers)


def ask_for_the_debit_day(issue_date: date, dialogue: Dialogue) -> date | None:
    """Ask on which day the bank is to debit these invoices, if on any."""

    def parse(text: str) -> date | None:
        if not text.strip():
            return None
        require_a_debit_day(day := parse_date(text), issue_date)
        return day

    dialogue.show(Heading(_("On which day are these invoices debited?"), 2))
    return dialogue.enter(_("A date such as 2025-01-27, or Enter for no debit"), parse)


def ask_to_keep(
    books: BookFiles, folder: Path, own: Folder, dialogue: Dialogue
) -> dict[Path, bytes]:
    """Return the file of the office's options, if any are new and the user wants them to stand."""
    before = own.office.options if own.office else {}
    options: dict[str, Option] = dict(before)
    new = []
    # A further payments book, such as a collector's list, is this month's alone.
    first_payments = () if before.get(PAYMENTS_BOOK) else books.payments[:1]
    for file in filter(None, (books.customers, books.sales, *first_payments)):
        path, sheets = before.get(file.book), before.get(f"{file.book}_sheet", [])
        if not (path and _is_among(file, [InputFile(str(path))]) and sheets == list(file.sheets)):
            options |= {file.book: file.path, f"{file.book}_sheet": file.sheets}
            new.append(_("{name}: {terms}", name=_(BOOKS[file.book].title), terms=file))
    if books.sums_meters and not before.get("sum_meters"):
        options["sum_meters"] = True
        new.append(_("A customer's meters are billed as one"))
    if not new:
        return {}
    target = own.office.source.path if own.office else unused_name(folder / "office.yaml")
    dialogue.show(Heading(_("Is it the same every month?"), 2), *map(Paragraph, new))
    answers = [
        (_("Yes: save it as {path}", path=target), True),
        (_("No: I give these each time, such as a new file for each month"), False),
    ]
    return (
        with_backup(target, _office_text(options, target.parent))
        if dialogue.choose(answers)
        else {}
    )


def _office_text(options: Mapping[str, Option], folder: Path) -> str:
    lines = [
        _("# The options that the office gives every month. Paths are from this folder."),
        "format: 1",
        "office:",
    ]
    for key, value in options.items():
        as_yaml = partial(yaml_path, folder=folder) if key in PATH_KEYS else yaml_text
        if isinstance(value, bool):
            lines.append(f"  {key}: {str(value).lower()}")
        elif isinstance(value, str):
            lines.append(f"  {key}: {as_yaml(value)}")
        elif value:
            lines.append(f"  {key}: [{', '.join(map(as_yaml, value))}]")
    return "".join(f"{line}\n" for line in lines)
