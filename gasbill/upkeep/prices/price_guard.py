"""Holding the figures of one `prices add` against what is known, before they are written."""

from collections.abc import Mapping
from decimal import Decimal

from gasbill.engine.slips import Slip, slip_in_correction
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.loading.catalog import Catalog
from gasbill.loading.national import FigureKey
from gasbill.loading.recording import list_for
from gasbill.loading.typed_figures import slip_since_last_listed, slips_in
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.national import Figure
from gasbill.model.tariff import ListedAdjustments, Tariff


class Guard:
    """Collects the slips in one month's new figures.

    A figure is held against what the folder has now, and also as `check` will hold it once it is
    in the file. It is marked as accepted only if `check` would warn of it.
    """

    def __init__(self, catalog: Catalog, month: Month) -> None:
        self._catalog, self._month = catalog, month
        self._slips: list[Slip] = []

    def marked(self, figures: Mapping[FigureKey, Figure]) -> dict[FigureKey, Figure]:
        """Judge prices and a subsidy, and return them with those marked that need accepting."""
        catalog, month = self._catalog, self._month
        prices = {key.feedstock: figures[key].value for key in figures if key.feedstock}
        subsidy = next((figures[key].value for key in figures if not key.feedstock), None)
        in_the_file = slips_in(catalog, Catalog().national(month), prices, subsidy)
        for key, slip in (
            in_the_file | slips_in(catalog, catalog.national(month), prices, subsidy)
        ).items():
            own = catalog.own.national.get(key)
            if not (own and own.figure.accepted and own.figure.value == figures[key].value):
                self._slips.append(slip)
        return {key: figures[key]._replace(accepted=key in in_the_file) for key in figures}

    def must_accept_adjustment(self, tariff: Tariff, value: Decimal) -> bool:
        """Judge an adjustment, and return whether it needs accepting in the tariff's list."""
        rule, month = tariff.adjustment, self._month
        assert isinstance(rule, ListedAdjustments)
        is_net = list_for(rule, month) == "net_by_month"
        slip = slip_since_last_listed(self._catalog, tariff, month, value, is_net=is_net)
        old = rule.listed.get(month, value)
        if old != value:
            self._slips.append(
                slip_in_correction(value, month, old, rule.listed.get(month.shift(-1)))
            )
        elif slip and month not in rule.accepted:
            self._slips.append(slip)
        return slip is not None

    def refuse_slips(self, effect: str) -> None:
        """Refuse if any figure looked like a slip, saying what it would do to the standard bill."""
        if self._slips:
            lines = [*(str(slip.as_warning(None)) for slip in self._slips), effect]
            raise GasbillError(
                "\n".join(filter(None, lines)),
                _("Nothing was written. If the figures are right, give {@replace}."),
                kind=Kind.UNLIKELY_PRICE,
            )
