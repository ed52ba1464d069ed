"""Looking up a cell among the names of the tariffs' plans, discounts and fees."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from gasbill.engine.claims import one_by_one
from gasbill.errors import GasbillError
from gasbill.inputs.parsers import parse_claims
from gasbill.model.names import N, find
from gasbill.model.offers import BALANCE, Discount, Fee
from gasbill.model.request import Claim
from gasbill.model.tariff import Plan, Tariff


class TariffNames(NamedTuple):
    """The plans, discounts and fees of every revision that a file may be billed on."""

    tariffs: Sequence[Tariff]

    def plan(self, text: str) -> Plan | None:
        """Return the plan of this name, if any revision has one."""
        return self._find(text, (tariff.plans for tariff in self.tariffs))

    def offer(self, text: str, field: str) -> Discount | Fee | None:
        """Return the offer of this name among the "discounts" or the "fees", as `field` says."""
        return self._find(text, (tariff.offers[field] for tariff in self.tariffs))

    def is_a_balance(self, claim: Claim) -> bool:
        """Return whether a claim is for a fee that brings a balance forward."""
        fee = self.offer(claim.name, "fees")
        return isinstance(fee, Fee) and fee.part == BALANCE

    def balance_in(self, fees: Iterable[Claim]) -> int:
        """Return the yen that some fees bring forward."""
        return int(sum(each.size or 0 for each in fees if self.is_a_balance(each)))

    def any_offer(self, text: str) -> tuple[str, Discount | Fee] | None:
        """Return the input that claims the discount or fee of this name, and that offer itself."""
        without_brackets = re.sub(r"\s*[(（][^()（）]*[)）]\s*$", "", text)
        for name in text, without_brackets:
            for field in "fees", "discounts":
                if offer := self.offer(name, field):
                    return field, offer
        return None

    def claimable(self, field: str) -> list[Discount | Fee]:
        """Return the discounts or the fees that a name alone claims, without an amount."""
        return [each for tariff in self.tariffs for each in tariff.offers[field] if not each.given]

    def claimed(self, text: str, field: str) -> set[str | None]:
        """Return the ids that a cell claims, with None for anything that is no discount or fee."""
        offers = [offer for tariff in self.tariffs for offer in tariff.offers[field]]
        with suppress(GasbillError):
            found = (
                self.offer(claim.name, field) for claim in one_by_one(parse_claims(text), offers)
            )
            return {offer.id if offer else None for offer in found}
        return {None}

    def are_claims(self, text: str, field: str) -> bool:
        """Return whether everything that a cell lists is a known discount or fee."""
        return None not in self.claimed(text, field)

    def each_once(
        self, first: tuple[Claim, ...], second: tuple[Claim, ...], field: str
    ) -> tuple[Claim, ...]:
        """Join two columns' claims. One that both make, as an id and as a name, counts once."""
        kept: list[Claim] = []
        ids: set[str | None] = set()
        for claim in sorted(dict.fromkeys(first + second), key=lambda each: each.size is None):
            # A claim with its own size says more than a bare name, and is never dropped.
            own_ids = self.claimed(claim.name, field)
            if claim.size is not None or None in own_ids or not own_ids <= ids:
                kept.append(claim)
            ids |= own_ids
        return tuple(claim for claim in dict.fromkeys(first + second) if claim in kept)

    @staticmethod
    def _find(text: str, groups: Iterable[Sequence[N]]) -> N | None:
        with suppress(GasbillError):
            return next(filter(None, (find(text[:200], group) for group in groups)), None)
        return None
