"""Discounts and fees."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple, TypeVar

from gasbill.model.month import ALL_YEAR, Month, Season
from gasbill.model.names import Text

DISCOUNT_BASES = ("subtotal", "unrounded", "before-adjustment")


class Availability(NamedTuple):
    """On which plans and in which months a discount or a fee applies. No plans means all."""

    plans: tuple[str, ...] = ()
    automatic: bool = False
    season: Season = ALL_YEAR
    first: Month | None = None
    last: Month | None = None
    condition: Text | None = None

    def covers(self, month: Month) -> bool:
        return self.season.covers(month) and (self.first or month) <= month <= (self.last or month)


class Discount(NamedTuple):
    id: str
    name: Text
    aliases: tuple[str, ...]
    availability: Availability
    percent: Decimal | None = None
    max_percent: Decimal | None = None
    yen: int | None = None
    yen_per_m3: Decimal | None = None
    # Whether the amount is each customer's own.
    given: bool = False
    cap: int | None = None
    # The percentage discounts that a set stands for. Each keeps its own months and cap.
    members: tuple["Discount", ...] = ()
    excludes: tuple[str, ...] = ()

    def shares_in(self, month: Month) -> list["Discount"]:
        """The percentages that this discount is made of in a month."""
        if self.members:
            return [member for member in self.members if member.availability.covers(month)]
        return [self] if self.percent else []

    @property
    def is_relief(self) -> bool:
        """A sum that the customer is owed, so that what a bill cannot absorb is still theirs."""
        dated = bool(self.yen and (self.availability.first or self.availability.last))
        return self.given or self.yen_per_m3 is not None or dated


class Fee(NamedTuple):
    id: str
    name: Text
    aliases: tuple[str, ...]
    availability: Availability
    yen: int
    given: bool
    taxed: bool


class DiscountRules(NamedTuple):
    base: str = "subtotal"
    cap: int | None = None
    cap_per_percent: Decimal | None = None
    at_zero_usage: bool = True


Offer = TypeVar("Offer", bound=Discount | Fee)


def offered(offers: Iterable[Offer], plan: str) -> list[Offer]:
    return [offer for offer in offers if plan in (offer.availability.plans or (plan,))]


def claimable(offers: Iterable[Offer], plan: str) -> list[Offer]:
    """What a customer on this plan can ask for, or give an amount for."""
    return [
        offer for offer in offered(offers, plan) if offer.given or not offer.availability.automatic
    ]
