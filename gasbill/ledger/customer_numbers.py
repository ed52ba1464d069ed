"""Telling whether two spellings, such as 0001 and 1, are one customer's number."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from gasbill.errors import quoted
from gasbill.model.names import loose_key
from gasbill.text.spelling import short_listing

# What two spellings of one customer's number have in common. An empty number gives "".
CustomerKey = int | str

_are_plain_codes = re.compile("[0-9A-Za-z-]+").fullmatch
_HYPHEN_BETWEEN_DIGITS = re.compile("(?<=[0-9])-(?=[0-9])")


def customer_key(number: str) -> CustomerKey:
    """Return a customer's number for comparison, in any width and without its leading zeros."""
    key = loose_key(number)
    with suppress(ValueError):  # Python refuses a number of thousands of digits
        if key.isdecimal():
            return int(key)
    return key.lstrip("0")


def customer_keys(numbers: Sequence[str]) -> list[CustomerKey]:
    """Return the key of each number.

    For speed, a column of bare digits or of plain codes is converted at once.
    """
    with suppress(ValueError):  # as an empty cell among digits gives
        joined = "".join(numbers)
        if joined.isdecimal():
            return list(map(int, numbers))
        if _are_plain_codes(joined):
            text = _HYPHEN_BETWEEN_DIGITS.sub(":", ",".join(numbers)).replace("-", "").lower()
            return [int(key) if key.isdigit() else key.lstrip("0") for key in text.split(",")]
    return list(map(customer_key, numbers))


def some_customers(numbers: Iterable[str]) -> str:
    """List the first ten of some customers, for a message."""
    return short_listing([quoted(each.strip()) for each in dict.fromkeys(numbers)], 10)
