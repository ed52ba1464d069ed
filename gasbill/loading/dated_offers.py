"""Finding a discount or a fee whose dates run into a revision that lacks it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from gasbill.loading.catalog import describe_spans
from gasbill.loading.folder import Revision
from gasbill.model.month import Month
from gasbill.model.names import titled
from gasbill.model.offers import Discount, Fee
from gasbill.model.phrase import Phrase, phrase
from gasbill.model.tariff import Tariff

Span = tuple[Month, Month | None]


class LackingOffer(NamedTuple):
    """A revision, the months in which it lacks its neighbour's offer, and that in words."""

    revision: Revision
    months: Span
    problem: Phrase

    @property
    def remedy(self) -> Phrase:
        return phrase("Copy it into this file, or mend its from and until in that one.")


def lacking_offers(revisions: Sequence[Revision]) -> Iterator[LackingOffer]:
    """Yield each offer that one revision dates into the months of the next or the last."""
    for earlier, later in pairwise(revisions):
        if earlier.tariff.id == later.tariff.id:
            yield from _lacking_in(later, earlier)
            yield from _lacking_in(earlier, later)


def _lacking_in(revision: Revision, neighbour: Revision) -> Iterator[LackingOffer]:
    tariff = revision.tariff
    for kind, offers in neighbour.tariff.offers.items():
        for offer in offers:
            # An offer without `from` begins with its own revision, so it reaches no earlier one.
            if tariff.first < neighbour.tariff.first and not offer.availability.first:
                continue
            if span := _months_without(offer, tariff, tariff.offers[kind]):
                problem = phrase(
                    "{name} in {path} applies to {months}, but this revision lacks it then.",
                    name=titled(offer),
                    path=neighbour.source.path,
                    months=describe_spans([span]),
                )
                yield LackingOffer(revision, span, problem)


def _months_without(
    offer: Discount | Fee, tariff: Tariff, own_offers: Sequence[Discount | Fee]
) -> Span | None:
    """Return the months in which a tariff lacks an offer, although its dates cover them."""
    when = offer.availability
    is_on_a_plan = not when.plans or any(plan.id in when.plans for plan in tariff.plans)
    if not (is_on_a_plan and (when.first or when.last)):
        return None
    first = max(when.first or tariff.first, tariff.first)
    last = min(filter(None, (when.last, tariff.last)), default=None)
    for own in own_offers:
        if own.id == offer.id or own.name == offer.name:
            ends = own.availability.last
            if not (when.last and ends):  # the revision in force says when an open offer ends
                return None
            first = max(first, ends.shift(1))
    return (first, last) if last is None or first <= last else None
