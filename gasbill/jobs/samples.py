"""Telling a sample from papers that may be sent."""

from gasbill.model.tariff import Tariff

# Each starter has one of these as a caveat, which the user deletes once the figures are their own.
_STARTERS_CAVEATS = (
    "This tariff still holds the starter's example figures.",
    "この料金表には、ひな形の記入例の数値が残っています。",
)


def is_starter(tariff: Tariff) -> bool:
    """Return whether a tariff still says that its figures are the example from `init`."""
    return any(caveat.message.en in _STARTERS_CAVEATS for caveat in tariff.declared_caveats)
