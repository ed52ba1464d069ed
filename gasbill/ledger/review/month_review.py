"""Holding a month's bills, from one ledger or several, against what was billed before."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.ledger.review.already_invoiced import AlreadyInvoiced
from gasbill.ledger.review.doubt_kinds import Effect
from gasbill.ledger.review.doubts import Doubts
from gasbill.ledger.review.facts import main_month
from gasbill.ledger.review.history import History
from gasbill.ledger.review.last_month_file import LastMonthFile
from gasbill.ledger.review.matching import Matching
from gasbill.ledger.review.missing import ReadingCycle, missing_customers
from gasbill.ledger.review.same_site import SameSite
from gasbill.ledger.review.stretches import Stretch
from gasbill.ledger.review.usage_check import UsageCheck, UsageLimits
from gasbill.ledger.review.wrong_month import (
    ReadingsFit,
    require_same_customers,
    require_the_month_before,
)
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.numbers import exact
from gasbill.model.phrase import as_written, phrase
from gasbill.model.remark import Remark, Severity, warning

# Readings that are taken from two months back about double everyone's usage.
_SUSPICIOUS_SEASON = 1.8


class ReviewOptions(NamedTuple):
    """What a month is held against, and what becomes of the doubts."""

    history: History | None = None
    # The file that the history was read from, if it was.
    last_month: LastMonthFile | None = None
    limits: UsageLimits = UsageLimits()
    has_doubts_file: bool = False
    # Whether the rows are only some of the month's, so that nobody is missing.
    is_part: bool = False
    # The month of a run that keeps a journal.
    month: Month | None = None
    # The headers of the columns whose amounts stand from month to month.
    standing_titles: Sequence[str] = ()

    @property
    def lists_doubts(self) -> bool:
        """Whether doubts were asked for. If not, only the gross ones show, as warnings."""
        return self.history is not None or self.has_doubts_file


class SupplyChecks:
    """The checks that need a history, and that last from one ledger to the next."""

    def __init__(self, history: History, month: Month | None) -> None:
        self.history, self.matching, self.fit = history, Matching(history), ReadingsFit()
        self.invoiced, self.cycle = AlreadyInvoiced(history), ReadingCycle(history, month)
        self.sites = SameSite(history, doubts_all=month is not None)
        # How many rows say that they are for each month.
        self.months: Counter[Month | None] = Counter()
        # What a supply's last usage would cost at this month's rates.
        self.guess_total: Callable[[Stretch], int | None] = lambda _standing: None


class Review:
    """Collects a month's doubts. Show it each ledger through a `LedgerReview`, then `conclude`."""

    def __init__(self, calculator: Calculator, options: ReviewOptions) -> None:
        self.calculator, self.options = calculator, options
        self.doubts = Doubts(keeps_all=options.has_doubts_file)
        self.usage = UsageCheck(options.limits, only_gross=not options.lists_doubts)
        self.supplies = SupplyChecks(options.history, options.month) if options.history else None
        # The month that the options give, and how many previous readings the history gave.
        self.assumed_month: Month | None = None
        self.supplied_readings = 0

    @exact
    def conclude(self) -> list[Remark]:
        """Find the doubts that need every row, and return any warnings.

        It refuses the file of last month if that proves to be another month's.
        """
        remarks: list[Remark] = []
        if supplies := self.supplies:
            month = self.options.month or main_month(supplies.months) or self.assumed_month
            if self.options.last_month:
                remarks += self._check_last_month(self.options.last_month, supplies, month)
            self.doubts.add(supplies.matching.doubts(month))
            self.doubts.add(supplies.invoiced.doubts())
            self.doubts.add(supplies.sites.doubts())
            if not self.options.is_part:
                absent = map(supplies.history.standing, supplies.matching.absent())
                self.doubts.add(missing_customers(absent, supplies.cycle, supplies.guess_total))
        self.doubts.add(self.usage.doubts(self.options.history, self.options.month))
        return remarks if self.options.lists_doubts else list(self._as_warnings())

    def _check_last_month(
        self, last: LastMonthFile, supplies: SupplyChecks, month: Month | None
    ) -> Iterator[Remark]:
        supplied = self.supplied_readings
        if not self.options.is_part:
            require_same_customers(last, supplies.matching)
        is_shown = month and require_the_month_before(
            self.calculator, last, month, supplies.fit, supplied
        )
        yield from last.warnings
        if last.bad_rows and not self.options.is_part:
            yield warning(
                Kind.LAST_MONTH,
                "Bad rows in {path}, whose customers were not checked against it: {count:,}.",
                path=last.file,
                count=last.bad_rows,
                place=last.file.place(),
            )
        if supplied and not is_shown and (self.usage.season or 0) >= _SUSPICIOUS_SEASON:
            yield warning(
                Kind.LAST_MONTH,
                "Everyone's usage is about {times:.1f} times the last, and nothing in {path} "
                "shows its month.",
                "Check that it is last month's.",
                times=self.usage.season,
                path=last.file,
                place=last.file.place(),
            )

    def _as_warnings(self) -> Iterator[Remark]:
        """Yield a warning for each kind of doubt that calls for one, with its largest case."""
        for kind, count in self.doubts.counts.items():
            if kind.effect is Effect.WARNS_IF_NOT_ASKED:
                doubt = next(each for each in self.doubts.largest_first() if each.kind == kind)
                place, fact = doubt.who.place, as_written(doubt.detail)
                others = phrase("Rows like it: {count:,}. {@doubts} lists them.", count=count - 1)
                found = Remark(Severity.WARNING, kind.id, fact, place=place).headed_by(place)
                yield found.adding(phrase(kind.remedy), others if count > 1 else None)
