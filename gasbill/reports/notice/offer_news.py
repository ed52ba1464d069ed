"""What a notice says of discounts and fees that run, begin or end in its month."""

from collections.abc import Iterator, Sequence

from gasbill.engine.adjustment import Adjustment
from gasbill.i18n import N_, _, listing, sentences
from gasbill.model.offers import Discount
from gasbill.model.tariff import Plan
from gasbill.reports.notice.notice_figures import Letter
from gasbill.reports.offer_terms import Offer, offer_amount, plans_with


def running_offers(letter: Letter) -> Iterator[str]:
    """Name each relief for as long as it runs, and any other automatic offer when it begins."""
    current, previous = letter.adjustment.current, letter.adjustment.previous
    plans = letter.tables.plans
    before = _in_force(previous, plans) if previous else None
    for key, offer in _in_force(current, plans).items():
        when = offer.availability
        is_relief = isinstance(offer, Discount) and (offer.is_relief or when.first or when.last)
        is_new = before is not None and key not in before
        if is_relief or (is_new and (len(plans) == 1 or not _had(previous, offer))):
            template = (
                N_("{name} ({size}) comes off bills for {month:en} readings.")
                if isinstance(offer, Discount)
                else N_("{name} ({size}) is added to bills from {month:en} readings.")
            )
            yield sentences(
                _(
                    template,
                    name=offer.name,
                    size=offer_amount(current, offer),
                    month=current.month,
                ),
                _on_plans(offer, letter),
                _("It runs through {month:en} readings.", month=when.last) if when.last else "",
            )


def ended_offers(letter: Letter) -> Iterator[str]:
    """Name each offer that last month's bills could have, and this month's cannot."""
    current, previous = letter.adjustment.current, letter.adjustment.previous
    if previous is None:
        return
    plans = letter.tables.plans
    now = _in_force(current, plans, automatic_only=False)
    for key, offer in _in_force(previous, plans, automatic_only=False).items():
        is_seasonal = not offer.availability.season.covers(current.month)
        if key not in now and (
            not is_seasonal or (len(plans) == 1 and offer.availability.automatic)
        ):
            size = offer_amount(previous, offer)
            yield _(
                "{name} ({size}) ended with {month:en} readings.",
                name=offer.name,
                size=size,
                month=previous.month,
            )


def _in_force(
    adjustment: Adjustment, plans: Sequence[Plan], *, automatic_only: bool = True
) -> dict[tuple[type, str], Offer]:
    """Return the discounts and fees of a fixed size that some plans have in a month."""
    return {
        (type(offer), offer.id): offer
        for offers in adjustment.tariff.offers.values()
        for offer in offers
        if plans_with(offer, plans)
        and not offer.given
        and offer.availability.covers(adjustment.month)
        and (offer.availability.automatic or not automatic_only)
    }


def _had(previous: Adjustment | None, offer: Offer) -> bool:
    """Return whether an offer was only out of season last month."""
    offers = previous.tariff.offers.values() if previous else ()
    return any(
        each.id == offer.id and not each.availability.first for kind in offers for each in kind
    )


def _on_plans(offer: Offer, letter: Letter) -> str:
    on = plans_with(offer, letter.tables.plans)
    if len(on) == len(letter.tables.plans):
        return ""
    return _("It applies to {plans}.", plans=listing(plan.name for plan in on))
