"""The options that hold a month against the last, which several commands share."""

import re
from typing import Annotated, NamedTuple

from gasbill.calculator import Calculator
from gasbill.cli import console
from gasbill.cli.options import option, refuse_without
from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.files import own_path, same_file
from gasbill.i18n import N_, _
from gasbill.ledger.opened import Ledger
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.review.carry_over import CarryOver
from gasbill.ledger.review.last_month import LastMonth
from gasbill.ledger.review.last_month_file import read_last_month
from gasbill.ledger.review.month_review import ReviewOptions
from gasbill.ledger.review.usage_check import UsageLimits
from gasbill.ledger.run.reading_report import columns_line, problem_lines
from gasbill.ledger.vocabulary import month_in_header
from gasbill.model.quantities import USAGE
from gasbill.model.request import Request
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

    def review_options(
        self,
        calculator: Calculator,
        file: InputFile,
        options: Request,
        *,
        has_rejects: bool,
        has_doubts_file: bool,
        is_reprint: bool = False,
    ) -> ReviewOptions:
        """Read any file of last month, and return all that a review needs.

        A reprint is not held up by last month's bad rows, from which nothing is ever taken.
        """
        refuse_without(("--previous", self.previous), ("--previous-sheet", self.previous_sheet))
        review = ReviewOptions(None, self._limits(), has_doubts_file=has_doubts_file)
        if self.previous is None:
            return review
        previous = InputFile(self.previous, sheets=tuple(self.previous_sheet or ()))
        last = read_last_month(calculator, previous, file, options, _say_how_it_was_read)
        _refuse_itself(last, file)
        if last.is_empty:
            raise GasbillError(
                _("{path} has no customers.", path=previous),
                _("Give last month's ledger or bills as {@previous}."),
            )
        for line in () if is_reprint else problem_lines(last.problems, last.bad_rows):
            console.say(line)
        if last.bad_rows and not (has_rejects or is_reprint):
            raise GasbillError(
                _(
                    "Bad rows in last month's file, {path}: {count:,}. Nothing was written.",
                    path=previous,
                    count=last.bad_rows,
                ),
                _(
                    "Mend them, or give last month's bills as --previous. "
                    "With --rejects FILE, those customers go unchecked."
                ),
            )
        return review._replace(carry_over=CarryOver(last, file, options))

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


def _say_how_it_was_read(ledger: Ledger) -> None:
    console.say(_("Last month: {reading}", reading=columns_line(ledger)))


def _refuse_itself(last: LastMonth, file: InputFile) -> None:
    """Refuse this month's own file, unless last month is on another sheet or in other columns."""
    is_elsewhere = last.file.sheets != file.sheets or any(map(month_in_header, last.columns.titles))
    if same_file(own_path(last.file.path), own_path(file.path)) and not is_elsewhere:
        raise GasbillError(
            _("{path} is this month's own file.", path=last.file),
            _("Give last month's file as {@previous}, or its sheet as {@previous_sheet}."),
        )
