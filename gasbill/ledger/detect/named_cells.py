"""Columns whose cells are the tariff's own plans, discounts or fees."""

from collections.abc import Collection

from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import says_none

_MOST_NAMES = 500


def named_by_cells(values: Collection[str], names: TariffNames) -> str | None:
    """Return "plan", "discounts" or "fees" if a column's cells are the tariff's names for those.

    Digits and single letters could be any code, so a column of only those does not count.
    """
    said = [value for value in values if not says_none(value)]
    if not said or len(said) > _MOST_NAMES or all(map(is_a_code, said)):
        return None
    plans = sum(bool(names.plan(value)) for value in said)
    if plans == len(said):
        return "plan"
    for field in "discounts", "fees":
        if all(names.are_claims(value, field) for value in said):
            return field
    # The rest are then slips, or plans that the tariff lacks, and their rows are refused.
    if plans * 2 >= len(said) and any(is_optional_plan(value, names) for value in said):
        return "plan"
    return None


def is_a_code(cell: str) -> bool:
    return cell.isascii() and (len(cell) < 3 or cell.isdigit())


def is_optional_plan(text: str, names: TariffNames) -> bool:
    """Return whether a text names a plan other than the general one.

    一般 alone says little, since it is also a class of customer.
    """
    plan = names.plan(text)
    return plan is not None and plan.id != "general"
