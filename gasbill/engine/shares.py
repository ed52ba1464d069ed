"""Which rows of a rate table price a usage, or one revision's share of it."""

from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from gasbill.engine.basis import Basis
from gasbill.engine.contract import PlanRates
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.model.names import display_name
from gasbill.model.numbers import ZERO
from gasbill.model.rounding import Rounding
from gasbill.model.tariff import Band
from gasbill.text.figures import grouped


class Share(NamedTuple):
    """The part of a usage that one revision prices. Only a changeover makes two shares."""

    rates: PlanRates
    # The position in the table of the band, or of the last block that the usage reaches.
    row: int
    usage: Decimal
    whole_usage: Decimal

    @property
    def band(self) -> Band:
        return self.rates.table.bands[self.row]

    @property
    def is_weighted(self) -> bool:
        """Whether the whole usage is priced, and the amount then scaled down to this share.

        That is so for blocks at a changeover, which would otherwise start again in each share.
        """
        return self.rates.table.incremental and self.usage != self.whole_usage

    def slices(self) -> list[tuple[int, Decimal]]:
        """Return each row of the table that applies, with the m3 that it prices."""
        if not self.rates.table.incremental:
            return [(self.row, self.usage)]
        limits = [band.up_to or ZERO for band in self.rates.table.bands[: self.row]]
        edges = pairwise([ZERO, *limits, self.whole_usage])
        return [(row, upper - lower) for row, (lower, upper) in enumerate(edges)]

    def weighted(self, amount: Decimal, rounding: Rounding) -> Decimal:
        """Scale the price of the slices down to this share, if they cover the whole usage."""
        return rounding.apply(amount * self.usage, self.whole_usage) if self.is_weighted else amount


def whole_share(basis: Basis, rates: PlanRates) -> Share:
    """Return the whole usage as one share, in the band that it falls in."""
    table, month_days = rates.table, basis.rates.adjustment.tariff.proration.month_days
    usage, days, charged_days = basis.usage, 1, basis.period.charged_days(month_days)
    if charged_days is not None and not table.incremental:
        # usage x 30 / days is held against each limit, multiplied out so that it is exact.
        usage, days = usage * month_days, charged_days
    if usage and not days and len(table.bands) > 1:
        raise GasbillError(
            _("The supply was stopped for a whole month, so no band can be picked for a usage."),
            _("Check the days and the usage."),
            field="suspended_days",
        )
    for row, band in enumerate(table.bands):
        if band.up_to is None or usage <= band.up_to * days:
            return Share(rates, row, basis.usage, basis.usage)
    raise GasbillError(
        _(
            "The rates of the plan {plan} are known only up to {limit} m3 a month.",
            plan=display_name(rates.plan),
            limit=grouped(table.bands[-1].up_to or 0),
        ),
        _("Give a tariff that has the band above it with {@tariffs}."),
        field="usage",
    )
