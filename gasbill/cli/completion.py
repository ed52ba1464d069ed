"""Shell completion for the ids that the data defines."""

from collections.abc import Callable

import typer

from gasbill.errors import GasbillError
from gasbill.loading.catalog import Catalog


def ids(kind: str) -> Callable[[typer.Context, str], list[str]]:
    """A completer for "utilities", or for the chosen utility's "plans", "discounts" or "fees"."""

    def complete(context: typer.Context, incomplete: str) -> list[str]:
        try:
            catalog = Catalog.open(context.params.get("tariffs"))
            if kind == "utilities":
                return catalog.utilities
            tariffs = catalog.revisions(catalog.utility(context.params.get("utility")))
        except GasbillError:
            return []
        items = (item for tariff in tariffs for item in getattr(tariff, kind))
        return list(
            dict.fromkeys(item.id for item in items if not getattr(item, "automatic", False))
        )

    return complete
