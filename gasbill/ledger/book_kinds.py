"""What is read from an office's other books: its customer list and its sales book."""

import re
from collections.abc import Sequence
from functools import lru_cache

from gasbill.i18n import N_
from gasbill.inputs.sale_inputs import SALE_INPUTS, tax_words_in
from gasbill.inputs.table import INPUTS
from gasbill.ledger import words
from gasbill.ledger.vocabulary import input_for_header, normal_header
from gasbill.loading.layout_file import CUSTOMER_LIST, READINGS, SALES_BOOK
from gasbill.model.request import Customer, Terms
from gasbill.text.spelling import fold

# What stays the same from month to month, and so may stand in a customer list.
STANDING_INPUTS = (
    *Customer._fields,
    "utility",
    *Terms._fields,
    *("moved_in", "moved_out", "meter_digits", "multiplier"),
)
INPUTS_BY_BOOK = {READINGS: (*INPUTS,), CUSTOMER_LIST: STANDING_INPUTS, SALES_BOOK: (*SALE_INPUTS,)}
# A ledger needs a usage, which it can give in several ways.
REQUIRED_INPUTS: dict[str, tuple[str, ...]] = {
    READINGS: (),
    CUSTOMER_LIST: ("customer",),
    SALES_BOOK: ("sale_date", "customer", "item", "amount"),
}
BOOK_TITLES = {
    READINGS: N_("Ledger of readings"),
    CUSTOMER_LIST: N_("Customer list"),
    SALES_BOOK: N_("Sales book"),
}
# In a customer list, a period's first and last day can only be the supply's own.
_AS_STANDING = {"start": "moved_in", "end": "moved_out"}
# In the table's order, which says which of two such columns to prefer.
_SALE_HEADERS = {
    fold(word): each.name
    for each in SALE_INPUTS.values()
    for word in (*each.headers.split(), each.name)
}


def book_input(book: str, title: str) -> str | None:
    """Return the input that a header names in a book of some kind."""
    if book == SALES_BOOK:
        return _sale_input(title)
    name = input_for_header(title)[0]
    return name if book == READINGS else as_standing(name)


def as_standing(name: str | None) -> str | None:
    """Return what an input is in a customer list, or None if it is of one month only."""
    name = _AS_STANDING.get(name or "", name)
    return name if name in STANDING_INPUTS else None


@lru_cache(4096)  # for speed: a file's first rows are each tried as its header
def _sale_input(title: str) -> str | None:
    if name := _SALE_HEADERS.get(_bare(title)):
        return name
    name = input_for_header(title)[0]
    return name if name in ("customer", "name") else None


def _bare(title: str) -> str:
    """Return a header without its word on tax or its unit, so that 金額(税込) is 金額."""
    word = normal_header(title)
    if word not in _SALE_HEADERS:
        word = re.sub(rf"\(.*\)$|{words.TAX_BASIS}", "", word)
    return word


def sale_preference(title: str) -> tuple[int, int]:
    """Rank a header of a sales book. An amount before tax comes first, and one with tax last."""
    headers, word = list(_SALE_HEADERS), _bare(title)
    by_tax = {False: 0, None: 1, True: 2}[tax_words_in(title).is_included]
    return by_tax, headers.index(word) if word in headers else len(headers)


def fits_book(book: str, titles: Sequence[str]) -> bool:
    """Return whether some headers name all that a customer list or a sales book needs."""
    return set(REQUIRED_INPUTS[book]) <= {book_input(book, title) for title in titles}
