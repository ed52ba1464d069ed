"""A step's range of usage, as a header or a cell words it: ～5㎥, 5.1～20 or 20㎥超."""

import re
from decimal import Decimal
from typing import NamedTuple

from gasbill.ledger.words import any_of
from gasbill.upkeep.price_sheet import price_words

_NUMBER = r"\d{1,7}(?:\.\d{1,4})?"
_FROM = any_of("を?超(?:える|えて|え|過)? 以上 から より")
_UP_TO = any_of("まで 迄 以下 未満")
_CLOSED = f"(?:({_NUMBER})(?:{_FROM}?~|{_FROM})|~|(?={_NUMBER}{_UP_TO}))({_NUMBER})({_UP_TO})?"
_OPEN = rf"({_NUMBER})(?:{_FROM}~?|[~+])|(?:それ|上記)?(?:以上|超過?|以降)"


class Range(NamedTuple):
    """A step's limits. No lower one is "from the step before", and no upper one is no limit."""

    lower: Decimal | None
    upper: Decimal | None
    # Whether the upper limit is itself in the next step, as with 10未満.
    stops_short: bool = False

    def follows(self, limit: Decimal) -> bool:
        """Return whether this range begins where another ends: over 5, from 5.1 or from 6."""
        return self.lower is None or self.lower - limit in (0, Decimal("0.01"), Decimal("0.1"), 1)


def parse_range(text: str) -> Range | None:
    """Return the range that a text words, or None if it is not one."""
    bare = re.sub(price_words.AROUND_A_RANGE, "", price_words.plain(text)).replace(",", "")
    bare = re.sub(rf"over({_NUMBER})", r"\1超", re.sub("(up)?to", "~", bare))
    if closed := re.fullmatch(_CLOSED, bare):
        lower, upper, ending = closed.groups()
        limit = None if re.fullmatch(price_words.NO_LIMIT, upper) else Decimal(upper)
        return Range(Decimal(lower) if lower else None, limit, ending == "未満")
    if opened := re.fullmatch(_OPEN, bare):
        return Range(Decimal(opened[1]) if opened[1] else None, None)
    return None
