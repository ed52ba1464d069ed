"""Which discounts and fees a customer holds, each with its size settled."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import permutations
from typing import cast

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, mention_pair
from gasbill.model.names import display_name, find, suggest_named
from gasbill.model.offers import Discount, Fee, Offer, claimable, offered
from gasbill.model.request import Claim
from gasbill.model.tariff import Plan
from gasbill.text.figures import digits


def held_offers(
    claims: Sequence[Claim], offers: Sequence[Offer], plan: Plan, field: str
) -> list[Offer]:
    """Return the discounts or fees that a plan has built in, and then those that are claimed.

    `field` is the input that the claims came from, which a refusal names.
    """
    available = offered(offers, plan.id)
    claimed: list[Offer] = []
    try:
        for claim in one_by_one(claims, offers):
            offer = find(claim.name, available)
            if offer is None:
                raise GasbillError(
                    _(
                        "The plan {plan} does not offer {name}.",
                        plan=display_name(plan),
                        name=quoted(claim.name),
                    ),
                    suggest_named(claim.name, claimable(offers, plan.id)),
                )
            if offer.availability.automatic and not offer.given:
                raise GasbillError(
                    _(
                        "{name} is already part of the plan {plan}.",
                        name=display_name(offer),
                        plan=display_name(plan),
                    ),
                    _("Leave it out."),
                )
            claimed.append(_sized(offer, claim))
        ids = {offer.id for offer in claimed}
        held = [
            offer for offer in available if offer.availability.automatic and offer.id not in ids
        ]
        _refuse_clashes(held + claimed)
    except GasbillError as error:
        error.field = field
        raise
    return held + claimed


def one_by_one(claims: Sequence[Claim], offers: Sequence[Discount | Fee]) -> Iterator[Claim]:
    """Split claims that only a space separates, unless the space is inside an offer's name.

    A claim of 0 is dropped, since that is how offices write "none".
    """
    for claim in claims:
        if find(claim.name, offers) or not claim.name:
            yield claim
        elif claim.name.strip("0"):
            *others, last = claim.name.split()
            yield from map(Claim, others)
            yield claim._replace(name=last)


def _refuse_clashes(held: Sequence[Discount | Fee]) -> None:
    for one, other in permutations(held, 2):
        if problem := _clash(one, other):
            raise GasbillError(problem, _("Give one of them."))


def _clash(one: Discount | Fee, other: Discount | Fee) -> str | None:
    """Return why one offer cannot be held beside another, if it cannot."""
    if one.id == other.id:
        return _("{name} is given twice.", name=display_name(one))
    if isinstance(one, Fee) or isinstance(other, Fee):
        return None
    names = {"first": display_name(one), "second": display_name(other)}
    ids = {one.id, *(member.id for member in one.members)}
    if any(member.id in ids for member in other.members):
        return _("{first} is given twice: {second} includes it.", **names)
    if ids.intersection(other.excludes):
        return _("{first} and {second} cannot be combined.", **names)
    return None


def _sized(offer: Offer, claim: Claim) -> Offer:
    """Return an offer with the amount or the percentage that is the customer's own."""
    if offer.given:
        return cast(Offer, offer._replace(yen=_given_yen(offer, claim)))
    fixed_size: Decimal | int | None = offer.yen
    if isinstance(offer, Discount):
        if offer.max_percent is not None:
            percent = _own_percent(offer, offer.max_percent, claim)
            return cast(Offer, offer._replace(percent=percent))
        fixed_size = offer.percent or offer.yen
    if claim.size is None or claim.size == fixed_size:
        return offer
    raise GasbillError(
        _("The tariff fixes the size of {name}.", name=display_name(offer)),
        _("Give it by its name alone."),
    )


def _given_yen(offer: Discount | Fee, claim: Claim) -> int:
    """Return a claim's amount in whole yen. Only a fee's may be negative."""
    size, is_fee = claim.size, isinstance(offer, Fee)
    if size is not None and size % 1 == 0 and claim.unit != "%" and (is_fee or size >= 0):
        return int(size)
    name = display_name(offer)
    if is_fee:
        problem = _("{name} needs its amount in whole yen.", name=name)
    else:
        problem = _(
            "{name} needs the amount to take off, in whole yen and without a minus sign.", name=name
        )
    pair = mention_pair("fees" if is_fee else "discounts", name, _("YEN"))
    raise GasbillError(problem, _("Write it as {pair}.", pair=pair))


def _own_percent(discount: Discount, most: Decimal, claim: Claim) -> Decimal:
    if claim.size is not None and 0 < claim.size <= most and claim.unit != "yen":
        return claim.size
    name = display_name(discount)
    raise GasbillError(
        _(
            "{name} needs the percentage in your contract, above 0 and at most {most}.",
            name=name,
            most=digits(most),
        ),
        _("Write it as {pair}.", pair=mention_pair("discounts", name, _("PERCENT"))),
    )
