"""Shell completion for the ids that the data defines."""

from collections.abc import Callable

import typer

from gasbill.errors import GasbillError
from gasbill.loading.catalog import Catalog
from gasbill.model.offers import claimable


def ids(kind: str) -> Callable[[typer.Context, str], list[str]]:
    """Return a completer for "utilities", or for the utility's "plans", "discounts" or "fees"."""

    def complete(context: typer.Context, incomplete: str) -> list[str]:
        given = context.params.get("utility")
        try:
            catalog = Catalog.open(context.params.get("tariffs"))
            if kind == "utilities":
                return catalog.utilities
            # `compare` takes several utilities, of which the first is the user's own.
            utility = given if isinstance(given, str) else next(iter(given or ()), None)
            tariffs = catalog.revisions(catalog.utility(utility))
        except GasbillError:
            return []
        if kind == "plans":
            return list(dict.fromkeys(plan.id for tariff in tariffs for plan in tariff.plans))
        offers = (
            offer
            for tariff in tariffs
            for plan in tariff.plans
            for offer in claimable(tariff.offers[kind], plan.id)
        )
        return list(dict.fromkeys(offer.id for offer in offers))

    return complete
