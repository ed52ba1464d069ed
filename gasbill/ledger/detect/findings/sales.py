"""Finding the lines of a sales book that may not belong on a gas invoice as they stand."""

import re
from collections.abc import Iterator

from gasbill.ledger import words
from gasbill.ledger.book_kinds import book_input
from gasbill.ledger.detect.findings.inquiry import Finding, Inquiry, UnreadColumn
from gasbill.ledger.vocabulary import header_has, says_none
from gasbill.loading.layout_file import SALES_BOOK
from gasbill.model.phrase import phrase
from gasbill.text.spelling import fold


def about_a_column(at: int, inquiry: Inquiry) -> Iterator[Finding]:
    """Warn of cash sales, of gas and payments among the items, and of unread money or taxes."""
    columns, rows = inquiry.columns, inquiry.profile.cells(at)
    is_the_item = at in columns.positions("item")
    if not (is_the_item or at in columns.unread()):
        return
    pattern = words.NO_GOODS if is_the_item else words.NOT_ON_ACCOUNT
    if marked := {cell: rows[cell] for cell in rows if re.search(pattern, fold(cell[:200]))}:
        cause = phrase("They would be added to the invoices like any other sale.")
        yield inquiry.of_some_rows(at, marked, cause, inquiry.remedies.skip(at, marked))
    column = UnreadColumn(inquiry, at, [cell for cell in rows if not says_none(cell)])
    if is_the_item or not column.said:
        return
    if book_input(SALES_BOOK, column.title) in ("tax_kind", "tax_rate") and not column.is_uniform:
        yield column.warning(
            "It may say that some sales are taxed otherwise than the gas.",
            "Write 8%, 税込 or 非課税 on those lines, in a column 税率.",
        )
    elif header_has(words.PAID_HEADER, column.title) and column.has_figures:
        yield column.warning("Those lines may have been paid for already.")
    elif any(
        fold(column.title) == fold(columns.titles[each]) for each in columns.positions("amount")
    ):
        yield column.warning("It may belong to a second table, whose sales would not be billed.")
    elif header_has(words.DISCOUNT_HEADER, column.title):
        yield column.warning("It may lower those lines' amounts.")
