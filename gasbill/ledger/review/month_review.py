"""Holding a month's bills against the month before, and against the tariff's own rates."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.engine.meter import M3
from gasbill.engine.period import reading_month
from gasbill.ledger.opened import Completer, Ledger
from gasbill.ledger.review.carry_over import CarryOver
from gasbill.ledger.review.continuity import Continuity
from gasbill.ledger.review.doubt_kinds import Effect
from gasbill.ledger.review.doubts import Doubts
from gasbill.ledger.review.facts import RowFacts, Span, main_month
from gasbill.ledger.review.rate_check import RateCheck
from gasbill.ledger.review.usage_check import Periods, UsageCheck, UsageLimits
from gasbill.ledger.review.wrong_month import require_same_customers, require_the_month_before
from gasbill.ledger.run.ledger_run import PricedBlock
from gasbill.ledger.run.outcomes import Priced, Rejected, Skipped
from gasbill.ledger.run.tally import Tally
from gasbill.ledger.selection import NOT_CHOSEN
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.phrase import as_written, phrase
from gasbill.model.remark import Remark, Severity, warning
from gasbill.model.request import READING_INPUTS
from gasbill.sheets.sheet import RowBlock

# Readings that are taken from two months back about double everyone's usage.
_SUSPICIOUS_SEASON = 1.8
_UNKNOWN_SPAN = Span()


class ReviewOptions(NamedTuple):
    """What a month is held against, and what becomes of the doubts."""

    # It has last month's file, if one is given.
    carry_over: CarryOver | None = None
    limits: UsageLimits = UsageLimits()
    has_doubts_file: bool = False

    @property
    def complete(self) -> Completer | None:
        """What fills in this month's ledger from last month's."""
        return self.carry_over.complete if self.carry_over else None

    @property
    def lists_doubts(self) -> bool:
        """Whether doubts were asked for. If not, only the gross ones show, as warnings."""
        return self.carry_over is not None or self.has_doubts_file


class Review:
    """Sees each block of a run, and has its `doubts` once it is concluded."""

    def __init__(self, calculator: Calculator, ledger: Ledger, options: ReviewOptions) -> None:
        self._calculator, self.ledger, self.options = calculator, ledger, options
        self.doubts = Doubts(keeps_all=options.has_doubts_file)
        self.usage = UsageCheck(ledger.columns, options.limits, only_gross=not options.lists_doubts)
        self._facts = RowFacts(calculator, ledger)
        self._rates = RateCheck(calculator, ledger, with_unread=options.lists_doubts)
        self._months: Counter[Month | None] = Counter()
        self.last = options.carry_over.last if options.carry_over else None
        self._continuity = self.last and Continuity(
            calculator, ledger, self._facts, self.last, self.doubts
        )

    def see(self, priced: PricedBlock) -> PricedBlock:
        """Look for doubts in a block, and return it with the usages of the period before."""
        block, bills, rejects, left_out, last_usages = priced
        if bills:
            self.doubts.add(self._rates.doubts(block, bills))
            if self._continuity or self.ledger.columns.has("previous_usage"):
                last_usages = self._see_billed(block, bills)
        unbilled: list[Rejected | Skipped] = [each for each in left_out if each.kind != NOT_CHOSEN]
        unbilled += rejects
        if unbilled and self._continuity:
            rows, lines = [each.cells for each in unbilled], [each.line for each in unbilled]
            width = len(self.ledger.columns.titles)
            others = RowBlock.of_rows(rows, lines, width, block.sheet)
            self._continuity.see_unbilled(others)
            self._months.update(span.month for span in self._facts.spans(others) if span)
        return priced._replace(last_usages=last_usages)

    def _see_billed(self, block: RowBlock, bills: Sequence[Priced]) -> list[M3 | None]:
        """Check some billed rows, and return each one's usage in the period before."""
        spans = [span or _UNKNOWN_SPAN for span in self._facts.spans(block)]
        # A new tenant's usage has nothing to do with the last one's.
        stated = self.ledger.reader.values(block, "previous_usage")
        usages = [None if span.is_opening else m3 for span, m3 in zip(spans, stated, strict=True)]
        last_days = [_UNKNOWN_SPAN.days] * len(block)
        if self._continuity and self.last:
            self._months.update([span.month for span in spans])
            last_usages, last_spans = self.last.usages, self.last.spans
            for index, at in enumerate(self._continuity.check(block, bills, spans)):
                if last_usages[at] is not None:
                    usages[index], last_days[index] = last_usages[at], last_spans[at].days
        days = [span.days for span in spans]
        self.usage.add(block, bills, Periods(days, usages, last_days, self._rollovers(block)))
        return usages

    def _rollovers(self, block: RowBlock) -> set[int]:
        reader = self.ledger.reader
        if not (self.ledger.columns.has("meter_digits") or reader.options.meter.meter_digits):
            return set()
        rows = zip(
            *(reader.values(block, name) for name in (*READING_INPUTS, "removed_reading")),
            strict=True,
        )
        return {
            index
            for index, (previous, current, removed) in enumerate(rows)
            if previous is not None and current is not None and current < previous and not removed
        }

    def conclude(self, tally: Tally) -> None:
        """Find the doubts that need the whole file, and add any notes and warnings to the tally.

        It refuses the file of last month if that proves to be another month's.
        """
        if self._continuity and self.options.carry_over:
            tally.remarks += self._check_last_month(
                self._continuity, self.options.carry_over, tally
            )
            if self.ledger.customer is None:
                self.doubts.add(self._continuity.missing_customers())
        self.doubts.add(self.usage.doubts())
        if not self.options.lists_doubts:
            tally.remarks += self._as_warnings()

    def _check_last_month(
        self, continuity: Continuity, carry_over: CarryOver, tally: Tally
    ) -> Iterator[Remark]:
        last, supplied = carry_over.last, carry_over.filled["previous_reading"]
        is_whole_file = self.ledger.customer is None
        if is_whole_file:
            require_same_customers(last, continuity.matching)
        options = self.ledger.reader.options
        month = main_month(self._months) or reading_month(options.dates, options.month)
        is_shown = month and require_the_month_before(
            self._calculator, last, month, continuity.fit, supplied
        )
        if is_whole_file:
            yield from carry_over.remarks(has_bad_rows=bool(tally.whole.rejected))
        else:
            yield from last.warnings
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
                place, fact = doubt.place(self.ledger.file), as_written(doubt.detail)
                others = phrase("Rows like it: {count:,}. {@doubts} lists them.", count=count - 1)
                found = Remark(Severity.WARNING, kind.id, fact, place=place).headed_by(place)
                yield found.adding(phrase(kind.remedy), others if count > 1 else None)
