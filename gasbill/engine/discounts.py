"""Which discounts and fees a customer holds, and what the discounts come to."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import permutations
from typing import NamedTuple

from gasbill.engine.adjustment import Adjustment
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.model.caveat import ASSUMED_RULE, Caveat, Caveats, merge
from gasbill.model.names import find, offer_named
from gasbill.model.numbers import ONE, ZERO, digits, exact
from gasbill.model.tariff import Extra, Plan, claimable, offered

_PER_CENT = Decimal("0.01")


class Claim(NamedTuple):
    """A discount or fee as the user names it."""

    name: str
    percent: Decimal | None = None


class DiscountTerms(NamedTuple):
    """The discounts in force this month, added up."""

    held: tuple[Extra, ...]
    percent: Decimal
    cap: int | None
    yen: int
    has_own_caps: bool
    caveats: Caveats


class DiscountWorking(NamedTuple):
    base: Decimal | int
    unrounded: Decimal
    rounded: int
    capped: int


def resolve(
    claims: Sequence[Claim], extras: tuple[Extra, ...], plan: Plan, field: str
) -> list[Extra]:
    """The plan's automatic extras and the claimed ones, each with its percentage settled."""
    available = offered(extras, plan)
    held = [extra for extra in available if extra.automatic]
    for claim in claims:
        extra = find(claim.name, available)
        if extra is None:
            raise GasbillError(
                _("The plan {plan} does not offer {name}.", plan=plan.id, name=quoted(claim.name)),
                offer_named(claim.name, claimable(extras, plan)),
                field=field,
            )
        if extra.automatic:
            raise GasbillError(
                _("{name} is already part of the plan {plan}.", name=extra.id, plan=plan.id),
                _("Leave it out."),
                field=field,
            )
        held.append(_with_percent(extra, claim.percent, field))
    for one, other in permutations(held, 2):
        if one.id == other.id:
            problem = _("{name} is given twice.", name=one.id)
        elif {one.id, *one.combines} & set(other.combines):
            problem = _("{name} is given twice: {other} includes it.", name=one.id, other=other.id)
        elif {one.id, *one.combines} & set(other.excludes):
            problem = _("{first} and {second} cannot be combined.", first=one.id, second=other.id)
        else:
            continue
        raise GasbillError(problem, _("Give one of them."), field=field)
    return held


def _with_percent(extra: Extra, percent: Decimal | None, field: str) -> Extra:
    if extra.max_percent is None:
        if percent is None or percent == extra.percent:
            return extra
        raise GasbillError(
            _("The tariff fixes the size of {name}.", name=extra.id),
            _("Give it without a percentage."),
            field=field,
        )
    if percent is None or not 0 < percent <= extra.max_percent:
        raise GasbillError(
            _(
                "{name} needs the percentage in your contract, above 0 and at most {most}.",
                name=extra.id,
                most=digits(extra.max_percent),
            ),
            _("Write it as {name}=PERCENT.", name=extra.id),
            field=field,
        )
    return extra._replace(percent=percent)


@exact
def discount_cap(adjustment: Adjustment, percent: Decimal) -> int | None:
    """The most that percentage discounts adding up to `percent` take off in a month."""
    tariff = adjustment.tariff
    rules = tariff.discount_rules
    caps = [] if rules.cap is None else [rules.cap]
    if rules.cap_per_percent is not None:
        tax = ONE + adjustment.tax_rate if tariff.tax_included else ONE
        caps.append(tariff.rounding.discount_cap.yen(rules.cap_per_percent * percent * tax))
    return min(caps, default=None)


def cap_alone(adjustment: Adjustment, discount: Extra) -> int | None:
    """The most that a discount takes off when it is the only one held."""
    percent = discount.percent or discount.max_percent
    caps = discount.cap, discount_cap(adjustment, percent) if percent else None
    return min((cap for cap in caps if cap is not None), default=None)


@exact
def add_up(adjustment: Adjustment, plan: Plan, held: Sequence[Extra]) -> DiscountTerms:
    tariff = adjustment.tariff
    percent = sum((extra.percent or ZERO for extra in held), ZERO)
    caveats = merge(*(tariff.caveats_about("discount", plan.id, None, extra.id) for extra in held))
    if percent and "discount" in tariff.assumed:
        message = _(
            "The utility's rule for a discount's base and rounding was not seen, so the common "
            "one is used. Its terms of supply can confirm it."
        )
        caveats += (Caveat(ASSUMED_RULE, message),)
    return DiscountTerms(
        held=tuple(held),
        percent=percent,
        cap=discount_cap(adjustment, percent) if percent else None,
        yen=sum(extra.yen for extra in held),
        has_own_caps=any(extra.cap is not None for extra in held),
        caveats=caveats,
    )


def take_percent(
    adjustment: Adjustment, terms: DiscountTerms, base: Decimal | int
) -> DiscountWorking:
    if terms.has_own_caps:
        unrounded = ZERO
        for extra in terms.held:
            share = base * (extra.percent or ZERO) * _PER_CENT
            unrounded += share if extra.cap is None else min(share, Decimal(extra.cap))
    else:
        unrounded = base * terms.percent * _PER_CENT
    rounded = adjustment.tariff.rounding.discount.yen(unrounded)
    capped = rounded if terms.cap is None or rounded < terms.cap else terms.cap
    return DiscountWorking(base, unrounded, rounded, capped)
