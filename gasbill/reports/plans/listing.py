"""Which utilities, months and plans there are."""

from typing import NamedTuple

from gasbill.loading.catalog import Catalog
from gasbill.model.month import Month
from gasbill.model.tariff import Tariff


class UtilityListing(NamedTuple):
    """A utility's tariff as of one month, and the spans of months that its revisions cover."""

    tariff: Tariff
    month: Month
    coverage: list[tuple[Month, Month | None]]


def list_plans(catalog: Catalog, utility: str | None, month: Month | None) -> list[UtilityListing]:
    """List one utility, or all that cover the month, each as of that month or else its latest."""
    utilities = catalog.utilities if utility is None else [catalog.utility(utility)]
    if month:
        covering = [
            name
            for name in utilities
            if any(tariff.covers(month) for tariff in catalog.revisions(name))
        ]
        utilities = covering or utilities  # with none, the first one's refusal explains
    months = {name: month or catalog.latest_month(name) for name in utilities}
    return [
        UtilityListing(catalog.tariff(name, when), when, catalog.coverage(name))
        for name, when in months.items()
    ]
