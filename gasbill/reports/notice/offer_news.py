"""What a notice says of discounts and fees that run, begin or end in its month."""

from collections.abc import Iterator

from gasbill.engine.adjustment import Adjustment
from gasbill.i18n import N_, _, listing, sentences
from gasbill.model.offers import Discount
from gasbill.reports.notice.notice_figures import Letter
from gasbill.reports.offer_terms import Offer, offer_amount, plans_with


def running_offers(letter: Letter) -> Iterator[str]:
    """Name each automatic relief for as long as it runs, and another offer when its time comes."""
    current, last_month = letter.adjustment.current, letter.adjustment.current.month.shift(-1)
    for offer in _in_force(current, letter).values():
        when = offer.availability
        is_for_a_time = isinstance(offer, Discount) and (offer.is_relief or when.first or when.last)
        is_new = not when.covers(last_month) and _is_news(offer, letter)
        if when.automatic and (is_for_a_time or is_new):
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
    """Name each offer whose time ran out with last month's bills."""
    current, last = letter.adjustment.current, letter.last_terms
    if last is None:
        return
    now = _in_force(current, letter)
    for name, offer in _in_force(last, letter).items():
        has_run_out = name not in now and not offer.availability.covers(current.month)
        if has_run_out and _is_news(offer, letter):
            size = offer_amount(last, offer)
            yield _(
                "{name} ({size}) ended with {month:en} readings.",
                name=name,
                size=size,
                month=last.month,
            )


def _in_force(terms: Adjustment, letter: Letter) -> dict[str, Offer]:
    """Return the letter's discounts and fees that apply in a month, by name."""
    offers = letter.offers_in(terms, letter.tables.plans)
    return {str(each.name): each for each in offers if each.availability.covers(terms.month)}


def _is_news(offer: Offer, letter: Letter) -> bool:
    """Return whether to tell that an offer starts or ends.

    A dated one is always told of. A seasonal one is, if it is automatic on a letter's only plan.
    """
    when = offer.availability
    return bool(when.first or when.last) or (when.automatic and len(letter.tables.plans) == 1)


def _on_plans(offer: Offer, letter: Letter) -> str:
    on = plans_with(offer, letter.tables.plans)
    if len(on) == len(letter.tables.plans):
        return ""
    return _("It applies to {plans}.", plans=listing(plan.name for plan in on))
