"""The table of an office's kinds of book, and what a header means in each."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from gasbill.i18n import N_
from gasbill.inputs.payment_inputs import PAYMENT_INPUTS
from gasbill.inputs.sale_inputs import SALE_INPUTS, tax_words_in
from gasbill.inputs.table import INPUTS, Input
from gasbill.ledger import words
from gasbill.ledger.vocabulary import header_has, input_for_header, normal_header
from gasbill.loading.layout_file import CUSTOMER_LIST, PAYMENTS_BOOK, READINGS, SALES_BOOK
from gasbill.model.request import CUSTOMER_INPUTS, Terms
from gasbill.text.spelling import fold

# What stays the same from month to month, and so may stand in a customer list.
STANDING_INPUTS = (
    *CUSTOMER_INPUTS,
    "utility",
    *Terms._fields,
    *("moved_in", "moved_out", "meter_digits", "multiplier"),
)
# In a customer list, a period's first and last day can only be the supply's own.
_AS_STANDING = {"start": "moved_in", "end": "moved_out"}


class BookKind(NamedTuple):
    """All that depends on what a file of rows is to the office."""

    title: str
    inputs: Mapping[str, Input]
    # A ledger requires no one input, since it can give a usage in several ways.
    required: tuple[str, ...] = ()
    # Whether each row is a dated amount. Such a book has headers of its own, and no tariff's names.
    has_entries: bool = False
    # What the name of such a sheet is likely to have in it.
    sheet_pattern: str = ""


BOOKS = {
    READINGS: BookKind(N_("Ledger of readings"), INPUTS),
    CUSTOMER_LIST: BookKind(
        N_("Customer list"),
        {name: INPUTS[name] for name in STANDING_INPUTS},
        required=("customer",),
        sheet_pattern=words.SHEET_OF_CUSTOMERS,
    ),
    SALES_BOOK: BookKind(
        N_("Sales book"),
        SALE_INPUTS,
        required=("sale_date", "customer", "item", "amount"),
        has_entries=True,
        sheet_pattern=words.SHEET_OF_SALES,
    ),
    PAYMENTS_BOOK: BookKind(
        N_("Payments book"),
        PAYMENT_INPUTS,
        required=("payment_date", "customer", "payment_amount"),
        has_entries=True,
        sheet_pattern=words.SHEET_OF_PAYMENTS,
    ),
}


def book_input(book: str, title: str) -> str | None:
    """Return the input that a header names in a book of some kind."""
    if BOOKS[book].has_entries:
        return _input_in_book_of_entries(book, title)
    name = input_for_header(title)[0]
    return name if book == READINGS else as_standing(name)


def as_standing(name: str | None) -> str | None:
    """Return what an input is in a customer list, or None if it is of one month only."""
    name = _AS_STANDING.get(name or "", name)
    return name if name in STANDING_INPUTS else None


@cache
def _headers_of(book: str) -> dict[str, str]:
    """Return the input for each header of a book of entries, with the preferred ones first."""
    inputs = BOOKS[book].inputs.values()
    return {fold(word): each.name for each in inputs for word in (*each.headers.split(), each.name)}


@lru_cache(4096)  # for speed: a file's first rows are each tried as its header
def _input_in_book_of_entries(book: str, title: str) -> str | None:
    if name := _headers_of(book).get(_bare(book, title)):
        return name
    name = input_for_header(title)[0]
    return name if name in ("customer", "name") else None


def _bare(book: str, title: str) -> str:
    """Return a header without its word on tax or its unit, so that 金額(税込) is 金額."""
    word = normal_header(title)
    if word not in _headers_of(book):
        word = re.sub(rf"\(.*\)$|{words.TAX_BASIS}", "", word)
    return word


def header_preference(book: str, title: str) -> tuple[int, int]:
    """Rank a header of a book of entries. An amount before tax is first, and one with it last."""
    headers, word = list(_headers_of(book)), _bare(book, title)
    by_tax = {False: 0, None: 1, True: 2}[tax_words_in(title).is_included]
    return by_tax, headers.index(word) if word in headers else len(headers)


def fits_book(book: str, titles: Sequence[str]) -> bool:
    """Return whether some headers name all that a kind of book requires."""
    return set(BOOKS[book].required) <= {book_input(book, title) for title in titles}


def book_of_entries(sheet_name: str, titles: Sequence[str]) -> str | None:
    """Return the kind of book that a sheet is, if it is one of sales or of payments.

    With 日付 and 金額 alone it may be either. Its name then decides, or else it is taken as sales.
    """
    fitting = [each for each in (SALES_BOOK, PAYMENTS_BOOK) if fits_book(each, titles)]
    named = [each for each in fitting if header_has(BOOKS[each].sheet_pattern, sheet_name)]
    if len(fitting) > 1 and not named and _headers_say_payments(titles):
        return PAYMENTS_BOOK
    return next(iter(named or fitting), None)


def _headers_say_payments(titles: Sequence[str]) -> bool:
    """Return whether the headers of a date or an amount say that it is a payment's."""
    own = [each for each in titles if book_input(PAYMENTS_BOOK, each) not in (None, "customer")]
    return any(book_input(SALES_BOOK, each) is None for each in own)
