"""What is less than certain about a result, as people read it."""

from collections import defaultdict
from collections.abc import Mapping

from gasbill.engine.bill import Bill
from gasbill.engine.results import possible_error
from gasbill.message_kinds import Kind
from gasbill.model.caveat import ESTIMATED_PRICE, Caveats
from gasbill.model.phrase import Phrase, phrase
from gasbill.model.remark import Remark, note

# The values in a fact that its month alone settles.
_SET_BY_THE_MONTH = ("month", "span")


def bill_caveats(bill: Bill) -> Caveats:
    """Return a bill's caveats, saying how many yen an estimated price may put it off."""
    if not (yen := possible_error(bill)):
        return bill.caveats
    size = phrase("This bill may be off by about {yen:,} yen.", yen=yen)
    return tuple(
        each.adding(size) if each.kind == ESTIMATED_PRICE else each for each in bill.caveats
    )


def default_month_note(month: object) -> Remark:
    """Say which month was used for a command that was given none."""
    fact = phrase("No {@month} was given: {month} is the latest confirmed month.", month=month)
    return note(Kind.DEFAULT_USED, fact)


def folded(counts: Mapping[Remark, int]) -> dict[Remark, int]:
    """Merge remarks that differ only by month, and add up their counts."""
    alike: dict[Remark, list[Remark]] = defaultdict(list)
    for remark in counts:
        alike[_without_its_month(remark)].append(remark)
    return {_as_one(group): sum(counts[each] for each in group) for group in alike.values()}


def _without_its_month(remark: Remark) -> Remark:
    if remark.month is None or not isinstance(remark.fact, Phrase):
        return remark
    template, values = remark.fact
    others = {name: values[name] for name in values if name not in _SET_BY_THE_MONTH}
    return remark._replace(fact=Phrase(template, others), month=None)


def _as_one(group: list[Remark]) -> Remark:
    """Return the latest of some like remarks, saying how many months they cover and from when."""
    if len(group) == 1:
        return group[0]
    by_month = {each.month: each for each in group if each.month}
    extent = phrase(
        "The like holds for {count} months in all, from {first}.",
        count=len(by_month),
        first=min(by_month),
    )
    return by_month[max(by_month)].adding(extent)
