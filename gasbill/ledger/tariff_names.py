"""Looking up a cell among the names of the tariffs' plans, discounts and fees."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from gasbill.engine.claims import one_by_one
from gasbill.errors import GasbillError
from gasbill.inputs.parsers import parse_claims
from gasbill.model.names import N, find
from gasbill.model.offers import Discount, Fee
from gasbill.model.tariff import Plan, Tariff


class TariffNames(NamedTuple):
    """All that the tariffs in play have a name for."""

    tariffs: Sequence[Tariff]

    def plan(self, text: str) -> Plan | None:
        return self._find(text, (tariff.plans for tariff in self.tariffs))

    def offer(self, text: str, field: str) -> Discount | Fee | None:
        return self._find(text, (tariff.offers[field] for tariff in self.tariffs))

    def any_offer(self, text: str) -> tuple[str, Discount | Fee] | None:
        """The discount or fee of this name, with the input that claims it."""
        bare = re.sub(r"\s*[(（][^()（）]*[)）]\s*$", "", text)
        found = (
            (field, self.offer(name, field))
            for name in (text, bare)
            for field in ("fees", "discounts")
        )
        return next(((field, offer) for field, offer in found if offer), None)

    def claimed(self, text: str, field: str) -> set[str | None]:
        """The ids that a cell claims, with None for what is no discount or fee."""
        offers = [offer for tariff in self.tariffs for offer in tariff.offers[field]]
        with suppress(GasbillError):
            found = (
                self.offer(claim.name, field) for claim in one_by_one(parse_claims(text), offers)
            )
            return {offer.id if offer else None for offer in found}
        return {None}

    def are_claims(self, text: str, field: str) -> bool:
        return None not in self.claimed(text, field)

    @staticmethod
    def _find(text: str, groups: Iterable[Sequence[N]]) -> N | None:
        with suppress(GasbillError):
            return next(filter(None, (find(text[:200], group) for group in groups)), None)
        return None
