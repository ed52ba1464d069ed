"""Joining an address that is spread over several columns."""

import re
from functools import lru_cache

from gasbill.ledger.vocabulary import part_of_address
from gasbill.text.spelling import narrow


def with_part(address: str, part: str, title: str) -> str:
    """Add a column's cell to an address. A bare 203 under 部屋番号 becomes 203号室."""
    counter, plain = _counter_for(title), narrow(part)
    if not (address and counter):
        return f"{address} {part}".lstrip()
    # In 見本荘101 the room is there already, and in 見本町1-101 it may not be.
    if re.search(rf"(?<![-\dA-Za-z]){re.escape(plain)}(号室?|棟)?$", narrow(address)):
        return address
    is_bare = re.fullmatch(r"[A-Za-z]?-?\d*", plain)
    return f"{address} {part}{counter if is_bare else ''}"


@lru_cache(256)
def _counter_for(title: str) -> str:
    """Return the word that follows a bare number in a column with a Japanese header."""
    return "" if title.isascii() else ("", "", "棟", "号室")[part_of_address(title)]
