"""Which utilities, months and plans there are."""

from typing import NamedTuple

from gasbill.loading.catalog import Catalog
from gasbill.model.month import Month
from gasbill.model.tariff import Tariff


class Listing(NamedTuple):
    tariff: Tariff
    month: Month
    coverage: list[tuple[Month, Month | None]]


def list_plans(catalog: Catalog, utility: str | None, month: Month | None) -> list[Listing]:
    """One utility, or all that cover the month. Each as of that month, or else its latest."""
    utilities = catalog.utilities if utility is None else [catalog.utility(utility)]
    if month:
        covering = [
            u for u in utilities if any(tariff.covers(month) for tariff in catalog.revisions(u))
        ]
        utilities = covering or utilities  # with none, the first one's refusal explains
    months = {u: month or catalog.latest_month(u) for u in utilities}
    return [
        Listing(catalog.tariff(u, when), when, catalog.coverage(u)) for u, when in months.items()
    ]
