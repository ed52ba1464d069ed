"""Whether a run keeps the balances, and what it must be given if it does."""

from collections.abc import Container
from datetime import date

from gasbill.errors import GasbillError
from gasbill.i18n import _, mention
from gasbill.ledger.columns import require_numbers
from gasbill.loading.layout_file import PAYMENTS_BOOK
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.receipt import Receipt
from gasbill.model.remark import Remark, note
from gasbill.office.books.due_lines import DueLines
from gasbill.office.journal.balances import with_balances
from gasbill.office.journal.debit_requests import request_at
from gasbill.office.journal.entries import DEBIT_REQUEST
from gasbill.office.journal.month_folder import MonthFolder, month_folders
from gasbill.office.month.first_look import FirstLook
from gasbill.office.month.month_request import MonthRequest
from gasbill.office.month.past import Past
from gasbill.place import Place


def first_month_of_balances(request: MonthRequest, look: FirstLook, past: Past) -> Month | None:
    """Return the month in which the balances begin, or None if this month has none."""
    books, month = request.job.books, look.month
    first = next((each.month for each in with_balances(past.journals, past.own_month)), None)
    if past.books.last_run_with(PAYMENTS_BOOK) or (
        past.own_month and past.folder.record().get("balances")
    ):
        first = min(first or month, month)
        _refuse_a_forgotten_book(request, past, is_the_first=first == month)
    elif first:
        past.remarks.append(_before_the_balances(request, first))
        return None
    elif not (books.payments or books.answers or request.debit_date or request.close_debits):
        return None
    elif past.kept:
        raise GasbillError(
            _("A part of the month is invoiced without balances, so they cannot begin now."),
            _("Run the whole month with {@replace}, or begin them next month."),
        )
    require_numbers(look.columns)
    _refuse_lost_requests(request, past)
    return first or month


def _before_the_balances(request: MonthRequest, first: Month) -> Remark:
    """Say that a month is older than the balances, or refuse to debit it."""
    if request.debit_date or request.close_debits:
        raise GasbillError(
            _("The balances begin in {month}, so an earlier month has no debits.", month=first),
            _("Leave out {@debit_date} and {@close_debit}."),
        )
    return note(
        Kind.BALANCES,
        "The balances begin in {month}, so these bills do not change them.",
        "Put any difference in the payments book, where a negative line adds to a debt.",
        month=first,
    )


def _refuse_a_forgotten_book(request: MonthRequest, past: Past, *, is_the_first: bool) -> None:
    """Refuse to go on without payments. The bank's answer is enough if the last book was empty."""
    books, last_run = request.job.books, past.books.last_run_with(PAYMENTS_BOOK)
    had_lines = last_run is not None and bool(last_run.whole("book_lines"))
    has_others = books.answers or (is_the_first and request.debit_date)
    if not (books.payments or (has_others and not had_lines)):
        raise GasbillError(
            _("Earlier invoices carried balances, and this run has no payments book."),
            _("Give {@payments}. If nothing was paid, the book may be empty."),
        )


def _refuse_lost_requests(request: MonthRequest, past: Past) -> None:
    """Refuse to correct a month whose requests went with its journal, unless they are closed."""
    known = {
        each.text("request") for each in (*past.kept, *past.replaced) if each.kind == DEBIT_REQUEST
    }
    lost = lost_requests(past.folder, known) - set(map(request_at, request.close_debits))
    if name := min(lost, default=None):
        raise GasbillError(
            _(
                "The journal with the debits of {name} is lost, and they may be asked twice.",
                name=name,
            ),
            _(
                "Put the journal back. Or put what was collected in the payments book, and give "
                "{option}.",
                option=mention("close_debit", name),
            ),
            kind=Kind.DAMAGED_JOURNAL,
        )


def lost_requests(folder: MonthFolder, known: Container[str]) -> set[str]:
    """Return each request that a month's record lists, and that is not among the `known`."""
    listed = (f"{folder.month}/{each['file']}" for each in folder.record().get("debits") or ())
    return {each for each in listed if each not in known}


def refuse_samples(request: MonthRequest, first: Month, month: Month, *, is_sample: bool) -> None:
    """Refuse to debit a sample, or to carry a sample's charges on to real invoices."""
    if is_sample and request.debit_date:
        raise GasbillError(
            _("These invoices are samples, so no bank can be asked for them."),
            _("Leave out {@debit_date}."),
        )
    for folder in () if is_sample else month_folders(request.months):
        if first <= folder.month < month and folder.record().get("sample") is True:
            raise GasbillError(
                _("{path} is a sample, whose charges would be carried.", path=folder.path),
                _("Run that month again with {@replace}, or delete its folder."),
                place=Place(str(folder.path)),
            )


def refuse_old_payments(due: DueLines[Receipt], first_reading: date) -> None:
    """Refuse payments that may be for bills from before the balances, unless told where to begin.

    The first time, that is any payment. Later it is one from before the first bill's reading.
    """
    before = first_reading if due.so_far.unbilled else date.max
    old = [line for line in due.lines if line.day and line.day < before]
    if old and not due.first_day:
        raise GasbillError(
            _(
                "{path} has payments that may be for bills from before the balances begin "
                "(lines: {count:,}, the first at {place}).",
                path=due.book.name,
                count=len(old),
                place=old[0].who.place,
            ),
            _(
                "Give {@books_from} with the first day whose payments are to be taken off. If the "
                "opening balances allow for them all, that is the day after the last."
            ),
            place=old[0].who.place,
        )
