"""The options that hold a month against the last, which several commands share."""

import re
from typing import Annotated, NamedTuple

from gasbill.cli.options import option, refuse_without
from gasbill.errors import UsageError, quoted
from gasbill.i18n import N_, _
from gasbill.ledger.review.usage_check import UsageLimits
from gasbill.model.quantities import USAGE
from gasbill.office.billing.job import PreviousMonth
from gasbill.text.spelling import narrow

_DIFFERENCE = USAGE._replace(label=N_("The least difference"), example="3")

DoubtsOption = Annotated[
    str | None,
    option("--doubts", "FILE", N_("List what to check here, with the most yen at stake first.")),
]


class PreviousOptions(NamedTuple):
    """The options that say what a month is held against, and how strictly."""

    previous: Annotated[
        str | None,
        option(
            "--previous",
            "FILE",
            N_("Last month's ledger or bills, to check against and to take missing readings from."),
        ),
    ] = None
    previous_sheet: Annotated[
        list[str] | None,
        option("--previous-sheet", "NAME", N_("Last month's worksheet in that file. Repeatable.")),
    ] = None
    usage_limits: Annotated[
        str | None,
        option(
            "--usage-limits",
            "LOW-HIGH",
            N_("Doubt a usage outside these percentages of the expected one. Default: 25-300."),
        ),
    ] = None
    least_difference: Annotated[
        str | None,
        option(
            "--least-difference",
            "M3",
            N_("Doubt no usage that is off by less than this. Default: 3."),
        ),
    ] = None

    def previous_month(self) -> PreviousMonth:
        refuse_without(("--previous", self.previous), ("--previous-sheet", self.previous_sheet))
        return PreviousMonth(self.previous, tuple(self.previous_sheet or ()), self._limits())

    def _limits(self) -> UsageLimits:
        limits = UsageLimits()
        if self.least_difference is not None:
            limits = limits._replace(least_difference=_DIFFERENCE.parse(self.least_difference))
        if self.usage_limits is None:
            return limits
        found = re.fullmatch(r"([0-9]{1,2})%? ?[-~〜] ?([0-9]{3,6})%?", narrow(self.usage_limits))
        if not found or int(found[2]) <= 100:
            raise UsageError(
                _(
                    "--usage-limits takes a percentage below 100 and one above, but got {text}.",
                    text=quoted(self.usage_limits),
                ),
                _("Write it like 50-250."),
            )
        return limits._replace(low=int(found[1]), high=int(found[2]))
