"""Looking at one ledger's rows as they are priced, for the review of their month."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import compress, count
from operator import ne

from gasbill.engine.meter import M3
from gasbill.engine.period import reading_month
from gasbill.ledger.customer_numbers import customer_keys
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.carry_over import CarryOver
from gasbill.ledger.review.customers import who_is_at
from gasbill.ledger.review.doubt_kinds import PLAN_CHANGED
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.review.extras_check import Finding, compare_extras
from gasbill.ledger.review.facts import Span
from gasbill.ledger.review.month_review import Review, SupplyChecks
from gasbill.ledger.review.rate_check import RateCheck
from gasbill.ledger.review.repeated_usages import RepeatedUsages
from gasbill.ledger.review.stretch_reader import StretchReader
from gasbill.ledger.review.terms_check import TermsCheck
from gasbill.ledger.review.usage_check import Periods
from gasbill.ledger.run.ledger_run import PricedBlock
from gasbill.ledger.run.outcomes import Priced, Rejected, Skipped
from gasbill.ledger.run.tally import Tally
from gasbill.ledger.selection import ALREADY_INVOICED, NOT_CHOSEN
from gasbill.model.request import READING_INPUTS, Meter
from gasbill.sheets.sheet import RowBlock

_UNKNOWN_SPAN = Span()


class LedgerReview:
    """Checks one ledger's rows, a block at a time, and adds their doubts to the month's review.

    Price its `ledger`, in which the rows that are invoiced already are left out.
    """

    def __init__(self, review: Review, ledger: Ledger, carry_over: CarryOver | None) -> None:
        calculator, options, given = review.calculator, review.options, ledger.reader.options
        self.review, self._carry_over, self._supplies = review, carry_over, review.supplies
        month = options.month or reading_month(given.dates, given.month)
        self.reader = StretchReader(calculator, ledger, month, options.standing_titles)
        self._rates = RateCheck(calculator, ledger, with_unread=options.lists_doubts)
        self._repeated = RepeatedUsages(ledger.file.path)
        shown = options.history.shown if options.history else ()
        self._terms = TermsCheck(calculator, ledger.names, shown)
        self.ledger = self._supplies.invoiced.screened(self.reader) if self._supplies else ledger
        review.assumed_month = month

    def see(self, priced: PricedBlock) -> PricedBlock:
        """Look for doubts in a block, and return it with the usages of the period before."""
        (block, bills), last_usages = priced.as_read, priced.last_usages
        if bills:
            self.review.doubts.add(self._rates.doubts(block, bills))
            if self._supplies or self.ledger.columns.has("previous_usage"):
                last_usages = self._see_billed(block, bills)
        if self._supplies:
            self._see_unbilled(self._supplies, block.sheet, priced.rejects, priced.left_out)
        if last_usages and self.reader.summed:  # one meter's last usage is not its bill's
            by_line = dict(zip(block.lines, last_usages, strict=True))
            last_usages = [
                None if (block.sheet, line) in self.reader.summed else by_line[line]
                for line in priced.block.lines
            ]
        return priced._replace(last_usages=last_usages)

    def conclude(self, tally: Tally) -> None:
        """Add the doubts about the file as a whole, and say what was taken from the history."""
        self.review.doubts.add(self._repeated.doubts())
        if self._carry_over:
            self.review.supplied_readings += self._carry_over.filled["previous_reading"]
            if self.ledger.customer is None:
                tally.remarks += self._carry_over.remarks(has_bad_rows=bool(tally.whole.rejected))

    def _see_billed(self, block: RowBlock, bills: Sequence[Priced]) -> list[M3 | None]:
        """Check some billed rows, and return each one's usage in the period before."""
        spans = [span or _UNKNOWN_SPAN for span in self.reader.facts.spans(block)]
        values = self.ledger.reader.values
        # A new tenant's usage has nothing to do with the last one's.
        stated = zip(spans, values(block, "previous_usage"), strict=True)
        usages = [None if span.is_opening else m3 for span, m3 in stated]
        last_days = [_UNKNOWN_SPAN.days] * len(block)
        if supplies := self._supplies:
            last_usages, last_spans = supplies.history.usages, supplies.history.spans
            for index, at in enumerate(self._match(supplies, block, bills, spans)):
                if last_usages[at] is not None:
                    usages[index], last_days[index] = last_usages[at], last_spans[at].days
        if self.ledger.columns.has("previous_estimate"):  # which may rightly leave nothing to bill
            for index in compress(count(), values(block, "previous_estimate")):
                usages[index] = usages[index] if bills[index].usage else None
        if not self.ledger.columns.has("current_reading") and self.review.options.lists_doubts:
            self._repeated.see(bills, usages, values(block, "estimated"))
        periods = Periods([span.days for span in spans], usages, last_days, self._rollovers(block))
        self.review.usage.add(self.ledger, block, bills, periods)
        return usages

    def _match(
        self, supplies: SupplyChecks, block: RowBlock, bills: Sequence[Priced], spans: list[Span]
    ) -> list[int]:
        """Hold some billed rows against the history, and return each one's entry in it."""
        entries = supplies.matching.match(self.reader, block, bills, spans)
        supplies.months.update([span.month for span in spans])
        supplies.cycle.see(entries, spans)
        supplies.sites.see(self.ledger, block, bills, spans, entries)
        supplies.guess_total = partial(self._terms.total_like, bills[0])
        self._see_readings(supplies, block, entries)
        findings = (
            *self._changed_terms(supplies, block, bills, entries),
            *self._changed_extras(supplies, block, bills, entries),
        )
        self.review.doubts.add(
            Doubt(
                who_is_at(index, block, self.ledger),
                each.kind,
                each.detail,
                bills[index].total,
                abs(int(each.at_stake)),
                each.facts,
            )
            for index, each in findings
        )
        return entries

    def _changed_terms(
        self, supplies: SupplyChecks, block: RowBlock, bills: Sequence[Priced], entries: list[int]
    ) -> Iterator[tuple[int, Finding]]:
        before, now = [supplies.history.terms[at] for at in entries], self.reader.facts.terms(block)
        for index in compress(count(), map(ne, before, now)):
            old, new = before[index], now[index]
            if old and new and (detail := self._terms.change(old, new)):
                at_stake = self._terms.at_stake(old, new, bills[index])
                yield index, Finding(PLAN_CHANGED, detail, at_stake)

    def _changed_extras(
        self, supplies: SupplyChecks, block: RowBlock, bills: Sequence[Priced], entries: list[int]
    ) -> Iterator[tuple[int, Finding]]:
        before = supplies.history.extras
        if not before or before.keys().isdisjoint(entries):
            return
        values = self.ledger.reader.values
        starts, estimated = values(block, "previous_reading"), values(block, "estimated")
        for index, (at, new) in enumerate(zip(entries, self.reader.extras.of(block), strict=True)):
            if old := before.get(at):
                meter = Meter(previous_reading=starts[index], estimated=estimated[index])
                for each in compare_extras(old, new, meter, bills[index], self.ledger.names):
                    yield index, each

    def _see_unbilled(
        self,
        supplies: SupplyChecks,
        sheet: str | None,
        rejects: Sequence[Rejected],
        left_out: Sequence[Skipped],
    ) -> None:
        """Take in the rows that were rejected or left out, whose customers are not missing."""

        def block_of(rows: Sequence[Rejected | Skipped]) -> RowBlock:
            cells, lines = [each.cells for each in rows], [each.line for each in rows]
            return RowBlock.of_rows(cells, lines, len(self.ledger.columns.titles), sheet)

        invoiced = [each for each in left_out if each.kind == ALREADY_INVOICED]
        skipped = [each for each in left_out if each.kind not in (NOT_CHOSEN, ALREADY_INVOICED)]
        if rejects or skipped:
            block = block_of([*rejects, *skipped])
            keys = customer_keys(self.ledger.columns.cells("customer", block))
            supplies.matching.see_unbilled(keys)
            self._see_readings(supplies, block, supplies.history.positions(keys))
        if rejects or skipped or invoiced:
            spans = self.reader.facts.spans(block_of([*rejects, *skipped, *invoiced]))
            supplies.months.update(span.month for span in spans if span)

    def _see_readings(self, supplies: SupplyChecks, block: RowBlock, entries: list[int]) -> None:
        supplies.fit.add(
            [supplies.history.readings[at] for at in entries],
            *(self.ledger.reader.values(block, name) for name in READING_INPUTS),
        )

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
