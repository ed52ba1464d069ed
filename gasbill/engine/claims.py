"""Which discounts and fees a customer holds, each with its size settled."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import cast

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.model.names import display_name, find, offer_named
from gasbill.model.offers import Discount, Fee, Offer, claimable, offered
from gasbill.model.request import Claim
from gasbill.model.tariff import Plan
from gasbill.text.figures import digits


def held_offers(
    claims: Sequence[Claim], offers: Sequence[Offer], plan: Plan, field: str
) -> list[Offer]:
    """What the plan has built in and what is claimed. `field` is the claims' input."""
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
                    offer_named(claim.name, claimable(offers, plan.id)),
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
    """A space parts two claims, unless it is inside a name. 0 is how offices write "none"."""
    for claim in claims:
        if find(claim.name, offers) or not claim.name:
            yield claim
        elif claim.name.strip("0"):
            *others, last = claim.name.split()
            yield from map(Claim, others)
            yield claim._replace(name=last)


def _refuse_clashes(held: Sequence[Discount | Fee]) -> None:
    for one, other in permutations(held, 2):
        names = {"first": display_name(one), "second": display_name(other)}
        if one.id == other.id:
            problem = _("{name} is given twice.", name=display_name(one))
        elif isinstance(one, Fee) or isinstance(other, Fee):
            continue
        elif (ids := {one.id, *(part.id for part in one.members)}) & {
            part.id for part in other.members
        }:
            problem = _("{first} is given twice: {second} includes it.", **names)
        elif ids & set(other.excludes):
            problem = _("{first} and {second} cannot be combined.", **names)
        else:
            continue
        raise GasbillError(problem, _("Give one of them."))


def _sized(offer: Offer, claim: Claim) -> Offer:
    size, name = claim.size, display_name(offer)
    most = offer.max_percent if isinstance(offer, Discount) else None
    if offer.given:
        if (
            size is None
            or size % 1
            or claim.unit == "%"
            or (size < 0 and isinstance(offer, Discount))
        ):
            raise GasbillError(
                _("{name} needs its amount in whole yen.", name=name)
                if isinstance(offer, Fee)
                else _(
                    "{name} needs the amount to take off, in whole yen and without a minus sign.",
                    name=name,
                ),
                _("Write it as {name}=YEN.", name=name),
            )
        return cast(Offer, offer._replace(yen=int(size)))
    if isinstance(offer, Discount) and most is not None:
        if size is None or not 0 < size <= most or claim.unit == "yen":
            raise GasbillError(
                _(
                    "{name} needs the percentage in your contract, above 0 and at most {most}.",
                    name=name,
                    most=digits(most),
                ),
                _("Write it as {name}=PERCENT.", name=name),
            )
        return cast(Offer, offer._replace(percent=size))
    if size is None or size == (
        (offer.percent or offer.yen) if isinstance(offer, Discount) else offer.yen
    ):
        return offer
    raise GasbillError(
        _("The tariff fixes the size of {name}.", name=name), _("Give it by its name alone.")
    )
