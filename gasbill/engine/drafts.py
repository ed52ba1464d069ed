"""A bill in the making, to which each step adds its lines."""

from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.contract import Contract
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.model.lines import Line, Phrase, Worked
from gasbill.model.names import called
from gasbill.model.numbers import ZERO
from gasbill.model.period import Period
from gasbill.model.tariff import Band
from gasbill.text.figures import grouped


class Share(NamedTuple):
    """The part of a usage that one revision prices. Only a changeover makes two."""

    contract: Contract
    # The position of the band, or of the last block.
    row: int
    usage: Decimal
    days: int | None = None

    @property
    def band(self) -> Band:
        return self.contract.table.bands[self.row]


class Tab:
    def __init__(self, contract: Contract, usage: Decimal, period: Period) -> None:
        self.contract, self.usage, self.period = contract, usage, period
        self.tariff = contract.tariff
        self.billed_days = self.tariff.proration.billed_days(period)
        self.shares = [self.share_of(contract)]
        self.lines: list[Line] = []
        self._sums: dict[str | None, Decimal] = {}
        self.caveats = contract.band_caveats[self.shares[0].row]
        self.notes = contract.notes + period.notes
        self.discount_unused = 0
        # For the working: steps that come before the first line, and the terms of the subtotal.
        self.preamble: list[Worked] = []
        self.terms: list[Phrase] = []

    def share_of(self, contract: Contract) -> Share:
        """The whole usage picks the band."""
        table, usage, days = contract.table, self.usage, 1
        if self.billed_days and not table.incremental:
            # usage x 30 / days against each limit, multiplied out so that it is exact
            usage, days = usage * self.tariff.proration.month_days, self.billed_days
        for row, band in enumerate(table.bands):
            if band.up_to is None or usage <= band.up_to * days:
                return Share(contract, row, self.usage)
        raise GasbillError(
            _(
                "The rates of the plan {plan} are known only up to {limit} m3 a month.",
                plan=called(contract.plan),
                limit=grouped(table.bands[-1].up_to or 0),
            ),
            _("Give a tariff that has the band above it with {@tariffs}."),
            field="usage",
        )

    def add(self, *lines: Line) -> None:
        self.lines += lines
        for line in lines:
            for key in None, line.kind:
                self._sums[key] = self._sums.get(key, ZERO) + line.amount

    def sum(self, kind: str | None = None) -> Decimal:
        """Of the lines so far, or of those of one kind."""
        return self._sums.get(kind, ZERO)
