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
    """A bill's caveats, saying how many yen an estimated price may put it off."""
    yen = possible_error(bill)
    more = _("This bill may be off by about {yen:,} yen.", yen=yen)
    return tuple(
        caveat._replace(message=sentences(caveat.message, more))
        if yen and caveat.kind == ESTIMATED_PRICE
        else caveat
        for caveat in bill.caveats
    )


def folded(counts: Mapping[Caveat, int]) -> dict[Caveat, int]:
    """Caveats that differ only by month as one: the latest, and how many more there are."""
    alike: dict[tuple[str, str], list[Caveat]] = defaultdict(list)
    for caveat in counts:
        is_monthly = re.search(_MONTH, caveat.message)
        pattern = (
            re.sub(f"{_MONTH}|{_VARYING}", "", caveat.message) if is_monthly else caveat.message
        )
        alike[caveat.kind, pattern].append(caveat)
    result = {}
    for group in alike.values():
        first, last = (pick(group, key=_months) for pick in (min, max))
        if group[1:]:
            since = next(
                (
                    one
                    for one, other in zip(_months(first), _months(last), strict=False)
                    if one != other
                ),
                _months(first)[0],
            )
            more = _(
                "The like holds for {count} months in all, from {first}.",
                count=len(group),
                first=since,
            )
            last = last._replace(message=sentences(last.message, more))
        result[last] = sum(counts[caveat] for caveat in group)
    return result


def _months(caveat: Caveat) -> list[Month]:
    return [
        Month(*map(int, re.findall(r"\d+", text))) for text in re.findall(_MONTH, caveat.message)
    ]


def for_customers(caveats: Caveats) -> list[str]:
    """A caveat's first sentence is the fact. The rest tells a clerk what to do about it."""
    return list(
        dict.fromkeys(
            re.split(r"(?<=。)|(?<=\.) (?=[A-Z])", caveat.message)[0] for caveat in caveats
        )
    )
