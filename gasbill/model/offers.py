"""Discounts and fees."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple, TypeVar

from gasbill.model.month import ALL_YEAR, Month, Season
from gasbill.model.names import Text

DISCOUNT_BASES = ("subtotal", "unrounded", "before-adjustment")
# What a fee is for: an LP bill's 設備料金, a sale, a balance brought forward, or anything else.
EQUIPMENT, GOODS, BALANCE, OTHER = FEE_PARTS = ("equipment", "goods", "balance", "other")


class Availability(NamedTuple):
    """On which plans and in which months a discount or a fee applies. No plans means all."""

    plans: tuple[str, ...] = ()
    automatic: bool = False
    season: Season = ALL_YEAR
    first: Month | None = None
    last: Month | None = None
    condition: Text | None = None

    def covers(self, month: Month) -> bool:
        has_begun = self.first is None or self.first <= month
        has_ended = self.last is not None and self.last < month
        return has_begun and not has_ended and self.season.covers(month)


class Discount(NamedTuple):
    """A discount as the tariff lists it, or with the size that a customer's claim gave it."""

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

    def percentages_in(self, month: Month) -> list["Discount"]:
        """Return the percentage discounts that this one is made of in a month."""
        if self.members:
            return [member for member in self.members if member.availability.covers(month)]
        return [self] if self.percent else []

    @property
    def is_relief(self) -> bool:
        """Whether this is a sum that the customer is owed, so that any unused part carries on."""
        dated = bool(self.yen and (self.availability.first or self.availability.last))
        return self.given or self.yen_per_m3 is not None or dated

    @property
    def is_one_off(self) -> bool:
        """Whether a customer who has this in one month is not expected to have it in the next."""
        first, last = self.availability.first, self.availability.last
        return self.given or (first is not None and first == last)


class Fee(NamedTuple):
    """An amount that is added to a bill. With `given`, each customer has their own."""

    id: str
    name: Text
    aliases: tuple[str, ...]
    availability: Availability
    yen: int
    given: bool
    taxed: bool
    part: str
    # None is the rate on the gas.
    tax_rate: Decimal | None = None
    # Whether it is charged by the day whenever the basic charge is.
    prorated: bool = False

    @property
    def is_one_off(self) -> bool:
        """Whether a customer who has this in one month is not expected to have it in the next."""
        return self.part in (GOODS, BALANCE) or (self.given and self.part != EQUIPMENT)


class DiscountRules(NamedTuple):
    """What a tariff's percentage discounts are taken on, and the caps that they share."""

    base: str = "subtotal"
    cap: int | None = None
    cap_per_percent: Decimal | None = None
    at_zero_usage: bool = True


Offer = TypeVar("Offer", bound=Discount | Fee)


def offered(offers: Iterable[Offer], plan: str) -> list[Offer]:
    """Return the discounts or fees that a plan has, whether built in or optional."""
    return [
        offer
        for offer in offers
        if not offer.availability.plans or plan in offer.availability.plans
    ]


def claimable(offers: Iterable[Offer], plan: str) -> list[Offer]:
    """Return what a customer on this plan can ask for, or give an amount for."""
    return [
        offer for offer in offered(offers, plan) if offer.given or not offer.availability.automatic
    ]
