"""Finding the columns of a payments book that may change what a line settles."""

from collections.abc import Iterator

from gasbill.ledger import words
from gasbill.ledger.book_kinds import book_input, header_preference
from gasbill.ledger.detect.findings.inquiry import Finding, Inquiry, UnreadColumn
from gasbill.ledger.vocabulary import header_has, says_none
from gasbill.loading.layout_file import PAYMENTS_BOOK


def about_a_column(at: int, inquiry: Inquiry) -> Iterator[Finding]:
    """Warn of unread money such as a bank's fee, and of a second column of payments."""
    if at not in inquiry.columns.unread():
        return
    said = [cell for cell in inquiry.profile.cells(at) if not says_none(cell)]
    column = UnreadColumn(inquiry, at, said)
    if not (said and column.has_figures):
        return
    if header_has(words.BESIDE_A_PAYMENT, column.title):
        yield column.warning(
            "It may change what those lines settle.",
            "Enter each such amount as a line of its own.",
        )
    elif _is_another_amount(column.title, inquiry.columns.title("payment_amount") or ""):
        yield column.warning("It may hold more payments, which would not count.")


def _is_another_amount(title: str, read: str) -> bool:
    """Return whether a header names a payment too. 金額 beside 入金額 is what was billed."""
    rank, plain, own = (header_preference(PAYMENTS_BOOK, each) for each in (title, "金額", read))
    is_an_amount = book_input(PAYMENTS_BOOK, title) == "payment_amount"
    return is_an_amount and (rank < plain or own >= plain)
