"""Caveats as people read them."""

import re
from collections import defaultdict
from collections.abc import Mapping

from gasbill.engine.bill import Bill
from gasbill.engine.results import possible_error
from gasbill.i18n import _, sentences
from gasbill.model.caveat import ESTIMATED_PRICE, Caveat, Caveats
from gasbill.model.month import Month

_MONTH = r"\d{4}-\d\d|\d{4}年\d\d?月"
# How many months have passed, and which feedstocks are meant.
_VARYING = r"\d+ months?|\d+か月|\(.*?\)|（.*?）"


def bill_caveats(bill: Bill) -> Caveats:
    """Return a bill's caveats, saying how many yen an estimated price may put it off."""
    yen = possible_error(bill)
    more = _("This bill may be off by about {yen:,} yen.", yen=yen)
    return tuple(
        caveat._replace(message=sentences(caveat.message, more))
        if yen and caveat.kind == ESTIMATED_PRICE
        else caveat
        for caveat in bill.caveats
    )


def folded(counts: Mapping[Caveat, int]) -> dict[Caveat, int]:
    """Merge caveats that differ only by month, and add up their counts."""
    alike: dict[tuple[str, str], list[Caveat]] = defaultdict(list)
    for caveat in counts:
        pattern = caveat.message
        if re.search(_MONTH, pattern):
            pattern = re.sub(f"{_MONTH}|{_VARYING}", "", pattern)
        alike[caveat.kind, pattern].append(caveat)
    return {_as_one(group): sum(counts[caveat] for caveat in group) for group in alike.values()}


def _as_one(group: list[Caveat]) -> Caveat:
    """Return the latest of some like caveats, saying how many months they cover and from when."""
    if len(group) == 1:
        return group[0]
    first, last = min(group, key=_months), max(group, key=_months)
    # A message may name other months too. The reading month is the one that varies.
    pairs = zip(_months(first), _months(last), strict=False)
    since = next((early for early, late in pairs if early != late), _months(first)[0])
    more = _(
        "The like holds for {count} months in all, from {first}.", count=len(group), first=since
    )
    return last._replace(message=sentences(last.message, more))


def _months(caveat: Caveat) -> list[Month]:
    return [
        Month(*map(int, re.findall(r"\d+", text))) for text in re.findall(_MONTH, caveat.message)
    ]


def for_customers(caveats: Caveats) -> list[str]:
    """Return each caveat's first sentence, which is the fact. The rest is advice for a clerk."""
    return list(
        dict.fromkeys(
            re.split(r"(?<=。)|(?<=\.) (?=[A-Z])", caveat.message)[0] for caveat in caveats
        )
    )
