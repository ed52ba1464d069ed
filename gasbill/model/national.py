"""Figures that are the same for every utility: import prices, subsidies and tax."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from gasbill.i18n import N_, _
from gasbill.model.month import Month, latest_begun
from gasbill.model.names import Text

PUBLISHED = "published"
ESTIMATED = "estimated"
UNVERIFIED = "unverified"
EVIDENCE = (PUBLISHED, ESTIMATED, UNVERIFIED)

FEEDSTOCKS = ("lng", "lpg", "propane", "butane")
_FEEDSTOCK_NAMES = {"propane": N_("Propane"), "butane": N_("Butane")}


class Figure(NamedTuple):
    """A price, subsidy or tax rate, with how sure it is and where it came from."""

    value: Decimal
    evidence: str = PUBLISHED
    source: Text | None = None
    programme: Text | None = None
    # The web address at which a subsidy's programme is described.
    url: str | None = None
    # Whether the user has confirmed a figure that looks like a slip.
    accepted: bool = False


class NationalMonth(NamedTuple):
    """All that is known nationally about one reading month."""

    month: Month
    prices: Mapping[str, Figure]
    subsidy: Figure | None
    subsidies_known_through: Month
    # By the first reading month of each rate.
    tax_rates: Mapping[Month, Figure]

    def tax_rate_in(self, month: Month) -> Figure | None:
        first = latest_begun(self.tax_rates, month)
        return self.tax_rates[first] if first else None


def feedstock_name(feedstock: str) -> str:
    return _(_FEEDSTOCK_NAMES[feedstock]) if feedstock in _FEEDSTOCK_NAMES else feedstock.upper()
