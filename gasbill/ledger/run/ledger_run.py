"""One pass over a ledger, in which each row's outcome is counted and its bill handed on."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple, cast

from gasbill.calculator import Calculator
from gasbill.engine.meter import M3
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.ledger.detect.survey import ScreenedBlock
from gasbill.ledger.detect.title_month import other_month
from gasbill.ledger.opened import Ledger
from gasbill.ledger.run.classifier import Classifier
from gasbill.ledger.run.outcomes import Outcome, Priced, Rejected, Skipped
from gasbill.ledger.run.pricing import BillOptions, RowPricer
from gasbill.ledger.run.repeats import RepeatedCustomers
from gasbill.ledger.run.tally import Tally
from gasbill.ledger.run.whole_requests import FURTHER_METER, WholeRequest, WholeRequests
from gasbill.ledger.selection import ALREADY_INVOICED, LEFT_OUT
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.phrase import phrase
from gasbill.model.remark import warning
from gasbill.model.request import Request
from gasbill.sheets.sheet import RowBlock

_INPUTS_THAT_PICK_A_PLAN = ("utility", "month", "plan", "end", "reading_date")
_ROWS_AT_ONCE = 500


class RowsAsRead(NamedTuple):
    """A block's billed rows with one for each meter, and each one's gas priced alone.

    Each bill has the total of the whole invoice that it is a part of.
    """

    block: RowBlock
    bills: list[Priced]


class PricedBlock(NamedTuple):
    """The rows of a block that were billed, each one's bill, and the rows that were rejected."""

    block: RowBlock
    bills: list[Priced]
    rejects: list[Rejected]
    # The customers' rows that the office does not want billed.
    left_out: list[Skipped]
    # The same rows as `block`, unless some bill has several meters or no gas.
    as_read: RowsAsRead
    # By index, the request of each bill that takes in more than its row.
    requests: Mapping[int, Request] = {}
    # Each billed row's usage in the period before. A review fills this in, if it knows any.
    last_usages: Sequence[M3 | None] = ()


class Run:
    """Iterate over it, once, to price a ledger. Its `tally` then has the totals and warnings."""

    def __init__(
        self,
        calculator: Calculator,
        ledger: Ledger,
        options: BillOptions,
        group_column: int | None = None,
        whole: WholeRequests | None = None,
    ) -> None:
        self._whole = whole
        self._calculator, self._ledger, self._group_column = calculator, ledger, group_column
        self.tally = Tally()
        self._pricer = RowPricer(calculator, ledger.reader, options)
        self._classifier = Classifier(ledger, self._pricer, self.tally)
        self._repeats = RepeatedCustomers(calculator, ledger)
        self._months_by_sheet: dict[str | None, set[Month]] = defaultdict(set)
        self._last_group = ""
        self.tariffs = self._pricer.tariffs

    def __iter__(self) -> Iterator[PricedBlock]:
        yield from map(self._price_block, self._ledger.blocks)
        requests = self._whole.without_gas() if self._whole else ()
        for start in range(0, len(requests), _ROWS_AT_ONCE):
            yield self._price_without_gas(requests[start : start + _ROWS_AT_ONCE])
        self._add_final_remarks()

    def _price_block(self, screened: ScreenedBlock) -> PricedBlock:
        block = screened.block
        outcomes, rejects = self._classifier.classify(screened)
        left_out = []
        if set(map(type, outcomes)) == {Priced}:
            bills = cast(list[Priced], outcomes)
        else:
            bills = [outcome for outcome in outcomes if isinstance(outcome, Priced)]
            rejects += [outcome for outcome in outcomes if isinstance(outcome, Rejected)]
            skipped = (outcome for outcome in outcomes if isinstance(outcome, Skipped))
            left_out = [each for each in skipped if each.kind in LEFT_OUT]
            self._count_skipped(block, outcomes)
            block = block.only([isinstance(outcome, Priced) for outcome in outcomes])
        priced = PricedBlock(block, bills, rejects, left_out, RowsAsRead(block, bills))
        if self._whole and (whole := self._whole.of(block, rejects)):
            priced = self._with_whole_bills(priced, whole)
        if priced.bills:
            self._count_priced(priced.block, priced.bills)
            self._look_for_repeats(priced.block, priced.bills)
        rejects.sort(key=attrgetter("line"))
        for rejected in rejects:
            self.tally.reject(rejected.problem, self._group(rejected.cells, None))
        return priced

    def _with_whole_bills(
        self, alone: PricedBlock, whole: Mapping[int, WholeRequest]
    ) -> PricedBlock:
        """Price again each row that has sales or further meters, and drop those meters' rows."""
        block, requests, is_billed = alone.block, {}, []
        bills: list[Priced] = []
        as_read = list(alone.bills)
        for index in range(len(block)):
            found, row, bill = whole.get(index), block.row(index), alone.bills[index]
            if found:
                bill = self._pricer.as_priced(
                    self._calculator.bill(found.request), found.notes, row
                )
                as_read[index] = replace(as_read[index], total=bill.total)
            is_billed.append(not (found and found.is_further))
            if not is_billed[-1]:
                self.tally.skip(FURTHER_METER, self._group(row, bill))
                continue
            if found:
                requests[len(bills)] = found.request
            bills.append(bill)
        usages = [sum(each.usage for each in some) for some in (as_read, bills)]
        self._classifier.subtotals.ahead_of_bills += usages[0] - usages[1]
        rows = RowsAsRead(block, as_read)
        return alone._replace(
            block=block.only(is_billed), bills=bills, as_read=rows, requests=requests
        )

    def _price_without_gas(self, requests: Sequence[Request]) -> PricedBlock:
        """Price bills that have no row, and give each a row with just its customer's details."""
        columns, audited = self._ledger.columns, self._pricer.options.audit_column
        rows = [columns.row_for(each.holder) for each in requests]
        nothing_billed = {} if audited is None else {audited: "0"}
        bills = [
            self._pricer.as_priced(self._calculator.bill(each), (), nothing_billed)
            for each in requests
        ]
        block = RowBlock.of_rows(rows, [0] * len(rows), len(columns.titles), None)
        self._count_priced(block, bills)
        no_rows = RowsAsRead(block.only([False] * len(rows)), [])
        return PricedBlock(block, bills, [], [], no_rows, dict(enumerate(requests)))

    def _count_priced(self, block: RowBlock, bills: Sequence[Priced]) -> None:
        groups = None if self._group_column is None else block.columns[self._group_column]
        self.tally.add(bills, groups)
        self._last_group = self._group(block.row(-1), bills[-1])

    def _count_skipped(self, block: RowBlock, outcomes: Sequence[Outcome]) -> None:
        """Count each skipped row in the group of the customer above it, or else of the first."""
        groups = {
            index: self._group(block.row(index), outcome)
            for index, outcome in enumerate(outcomes)
            if isinstance(outcome, Priced)
        }
        group = self._last_group or next(iter(groups.values()), "")
        for index, outcome in enumerate(outcomes):
            if isinstance(outcome, Skipped):
                group = groups.get(index - 1, group)
                self.tally.skip(outcome.kind, group)

    def _group(self, row: Sequence[str], bill: Priced | None) -> str:
        """Return the summary's group for a row: its cell in the grouping column, or its plan."""
        if self._group_column is not None:
            return row[self._group_column].strip()
        if bill:
            return bill.source.plan
        calculator = self._calculator
        with suppress(GasbillError):
            request, _notes = self._ledger.reader.request(row, _INPUTS_THAT_PICK_A_PLAN)
            month = calculator.month(request)
            tariff = calculator.catalog.tariff(calculator.catalog.utility(request.utility), month)
            return calculator.plan(tariff, request.terms.plan, month).id
        return "".join(row[column].strip() for column in self._ledger.columns.positions("plan"))

    def _look_for_repeats(self, block: RowBlock, bills: Sequence[Priced]) -> None:
        """Note the block's months, and each month's customers, to find any who stands twice."""
        # For speed: most files have one month, and then no row needs to be asked for its own.
        months = self._pricer.months
        if len(months) > 1:
            months = {bill.source.month for bill in bills}
        self._months_by_sheet[block.sheet] |= months
        for customers in block.columns_at(self._ledger.columns.positions("customer")):
            if len(months) == 1:
                self._repeats.see(bills[0].source.month, customers)
                continue
            for month in sorted(months):
                rows = zip(customers, bills, strict=True)
                self._repeats.see(month, [who for who, bill in rows if bill.source.month == month])

    def _add_final_remarks(self) -> None:
        sums, sheets = self.tally.settle(), self._ledger.book.sheets
        warnings = self._classifier.subtotals.final_warnings(sums)
        columns = self._ledger.columns
        metered = [columns.titles[at] for at in columns.positions("usage", "current_reading")]
        for each in sheets:
            # Blocks are labelled with their sheet only where several sheets are read.
            billed = self._months_by_sheet[each.sheet.name if len(sheets) > 1 else None]
            if mismatch := other_month(each, metered, billed):
                warnings.append(mismatch)
        warnings += self._classifier.unclear_warnings()
        if not (sums.priced or sums.rejected or self._has_invoiced_rows()):
            if self._ledger.customer is not None:
                raise GasbillError(
                    _(
                        "No row was billed for the customer {name}.",
                        name=quoted(self._ledger.customer),
                    ),
                    _("Check the number."),
                )
            is_all_left_out = any(kind in LEFT_OUT for kind in self.tally.skipped)
            fact = (
                phrase("Every row was left out. Check what {@only} and {@skip} name.")
                if is_all_left_out
                else phrase("The file has no rows below its header.")
            )
            warnings.append(warning(Kind.NO_ROWS, fact))
        remarks = *self._ledger.remarks, *warnings, *self._repeats.remarks()
        self.tally.remarks += [each.in_file(self._ledger.file.path) for each in remarks]

    def _has_invoiced_rows(self) -> bool:
        """Return whether rows were left out as invoiced, so that billing none is no mistake."""
        return ALREADY_INVOICED in self.tally.skipped and self._ledger.customer is None
