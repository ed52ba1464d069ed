"""Telling a sample from papers that may be sent."""

from collections.abc import Iterable

from gasbill.i18n import _
from gasbill.loading.catalog import Catalog
from gasbill.model.issuer import Issuer
from gasbill.model.month import Month
from gasbill.model.tariff import Tariff

# Each starter has one of these as a caveat, which the user deletes once the figures are their own.
_STARTERS_CAVEATS = (
    "This tariff still holds the starter's example figures.",
    "この料金表には、ひな形の記入例の数値が残っています。",
)


def is_starter(tariff: Tariff) -> bool:
    """Return whether a tariff still says that its figures are the example from `init`."""
    return any(caveat.message.en in _STARTERS_CAVEATS for caveat in tariff.declared_caveats)


def sample_reasons(catalog: Catalog, tariffs: Iterable[Tariff], month: Month) -> list[str]:
    """Return why a month's papers are only a sample, each with how to end that."""
    reasons = [
        _("Put your own prices in {path}, and delete its caveats.", path=catalog.file_of(tariff))
        for tariff in tariffs
        if tariff.covers(month) and is_starter(tariff)
    ]
    if catalog.own.issuer is None:
        reasons.append(_("Say who sends the invoices, in issuer.yaml in the tariffs folder."))
    return reasons


def issuer_or_placeholder(catalog: Catalog) -> Issuer:
    """Return who sends the invoices, or what a sample shows in their place."""
    return catalog.own.issuer or Issuer(_("(no issuer is set)"))
