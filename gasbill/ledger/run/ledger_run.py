"""One pass over a ledger, in which each row is priced, rejected or skipped, and counted."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import compress
from typing import NamedTuple, cast

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing
from gasbill.inputs.table import INPUTS
from gasbill.ledger.detect.row_kinds import DOUBTFUL, TOTAL, RowKinds
from gasbill.ledger.detect.title_month import other_month
from gasbill.ledger.opened import Ledger
from gasbill.ledger.read.book import BadRow
from gasbill.ledger.run.pricing import BillOptions, Priced, Pricer
from gasbill.ledger.run.repeats import RepeatedCustomers
from gasbill.ledger.run.subtotals import Subtotals
from gasbill.ledger.run.tally import Problem, Tally
from gasbill.model.caveat import WarningNote
from gasbill.model.month import Month
from gasbill.model.request import Customer, Meter
from gasbill.sheets.sheet import RowBlock
from gasbill.sheets.values import Merged, Uncalculated

# A row's bill, its refusal, or the kind of row that it is instead.
Outcome = Priced | GasbillError | str


class PricedBlock(NamedTuple):
    """A block's customers with their bills, and its bad rows with what is wrong."""

    block: RowBlock
    bills: list[Priced]
    rejects: list[tuple[BadRow, Problem]]


class Run:
    def __init__(
        self,
        calculator: Calculator,
        ledger: Ledger,
        wants: BillOptions,
        group_by: int | None = None,
    ) -> None:
        self._ledger, self._columns, self._group_by = ledger, ledger.columns, group_by
        self._calculator = calculator
        self.pricer = Pricer(calculator, ledger.columns, ledger.reader, wants)
        self.tally = Tally()
        self._kinds = RowKinds(ledger.columns, ledger.book, ledger.sample.columns)
        self._totals = Subtotals(ledger.columns, ledger.reader.decimal_comma)
        self._repeats = RepeatedCustomers()
        self._read = [
            *ledger.columns.positions(*(name for name in INPUTS if name not in Customer._fields)),
            *([] if wants.audit is None else [wants.audit]),
        ]
        self._months: dict[str | None, set[Month]] = defaultdict(set)
        self._unclear: list[str] = []
        self._last_group = ""

    def __iter__(self) -> Iterator[PricedBlock]:
        for block, long_rows in self._ledger.book.blocks:
            yield self._work(block, long_rows)
        self._finish()

    def _work(self, whole: RowBlock, long_rows: list[BadRow]) -> PricedBlock:
        tally = self.tally
        self._totals.begin(whole.sheet, self._so_far)
        kinds = dict(self._kinds_of(whole, self._kinds.candidates(whole)))
        outcomes, refused = self._outcomes(whole, kinds)
        for index, kind in self._kinds_of(whole, refused):
            kinds[index] = kind
            if kind != DOUBTFUL:
                outcomes[index] = kind
        bad_rows = list(long_rows)
        if kinds or refused:
            self._weigh_totals(whole, outcomes, kinds, len(long_rows))
            bad_rows += (
                BadRow(whole.sheet, whole.lines[at], whole.row(at), each)
                for at, each in enumerate(outcomes)
                if isinstance(each, GasbillError)
            )
            self._count_skipped(whole, outcomes)
            kept = [isinstance(each, Priced) for each in outcomes]
            whole, outcomes = whole.only(kept), list(compress(outcomes, kept))
        bills = cast(list[Priced], outcomes)
        tally.add(bills, None if self._group_by is None else whole.columns[self._group_by])
        if bills:
            self._last_group = self._group(whole.row(-1), bills[-1])
            self._see_customers(whole, bills)
            tally.notes += map(
                WarningNote, self._ledger.watch.see(whole) if self._ledger.watch else ()
            )
        rejects = [(bad, self._problem(bad)) for bad in sorted(bad_rows, key=lambda bad: bad.line)]
        for bad, problem in rejects:
            tally.reject(problem, self._group(bad.cells, None))
        return PricedBlock(whole, bills, rejects)

    def _kinds_of(self, block: RowBlock, indexes: Iterable[int]) -> Iterator[tuple[int, str]]:
        """Those of the rows that may be no customer's."""
        return ((index, kind) for index in indexes if (kind := self._kinds.kind(block.row(index))))

    def _outcomes(
        self, whole: RowBlock, kinds: Mapping[int, str]
    ) -> tuple[list[Outcome], list[int]]:
        """Each row's outcome, and the positions of the refusals."""
        skipped = {index: kind for index, kind in kinds.items() if kind != DOUBTFUL}
        block = (
            whole.only([index not in skipped for index in range(len(whole))]) if skipped else whole
        )
        outcomes, refused = cast(tuple[list[Outcome], list[int]], self.pricer.price(block))
        if self._ledger.book.sheets[0].sheet.name is not None:
            refused += self._check_cells(block, outcomes)
        if skipped:
            priced = iter(outcomes)
            outcomes = [skipped.get(index) or next(priced) for index in range(len(whole))]
            refused = [at for at, each in enumerate(outcomes) if isinstance(each, GasbillError)]
        return outcomes, refused

    def _check_cells(self, block: RowBlock, outcomes: list[Outcome]) -> Iterator[int]:
        """A formula without a value is no input. A merged usage or amount is not each row's own."""
        for at in self._read:
            if {Uncalculated, Merged}.isdisjoint(map(type, block.columns[at])):
                continue
            is_amount = any(
                each.position == at
                and (each.input in Meter._fields[:3] or (each.offer and each.offer.given))
                for each in self._columns.bindings
            )
            for index, cell in enumerate(block.columns[at]):
                if isinstance(cell, Uncalculated):
                    place = self._ledger.place(block.sheet, block.lines[index])
                    raise GasbillError(
                        f"{place}: {self._columns.titles[at]}: "
                        + _(
                            "The formula {formula} was saved without its value.",
                            formula=quoted(cell),
                        ),
                        _("Open the workbook in Excel and save it, so that it is calculated."),
                    )
                if isinstance(cell, Merged) and is_amount:
                    outcomes[index] = error = GasbillError(
                        _("The cell is merged with the one above."),
                        _("Give each row its own figure."),
                    )
                    error.position = at
                    yield index

    def _weigh_totals(
        self,
        block: RowBlock,
        outcomes: list[Outcome],
        kinds: Mapping[int, str],
        rejected: int,
    ) -> None:
        """Check each total against the rows above it, and settle whether a doubtful row is one."""
        if TOTAL not in outcomes and DOUBTFUL not in kinds.values():
            return
        usage, rows, earlier = self._so_far()
        rejected += earlier
        for index, outcome in enumerate(outcomes):
            if outcome == TOTAL or kinds.get(index) == DOUBTFUL:
                row, place = block.row(index), self._ledger.place(block.sheet, block.lines[index])
                is_labelled = any(row[at].strip() for at in self._kinds.identity)
                is_numbered = any(row[at].strip() for at in self._columns.positions("customer"))
                so_far = usage, rows, rejected
                if outcome == TOTAL or self._totals.adds_up(
                    row, so_far, 1 if is_labelled and not is_numbered else 2
                ):
                    if outcome != TOTAL and is_numbered:
                        self._totals.doubt(place)
                    self._totals.check(place, row, so_far)
                    outcomes[index] = TOTAL
                    continue
                is_known = self._columns.has("customer", "name") or is_labelled
                if isinstance(outcome, Priced) and is_known and not is_numbered:
                    self._unclear.append(place)
            if isinstance(outcome, Priced):
                usage, rows = usage + outcome.usage, rows + 1
            rejected += isinstance(outcome, GasbillError)

    def _so_far(self) -> tuple[Decimal, int, int]:
        sums = self.tally.settle()
        return sums.usage, sums.priced, sums.rejected

    def _count_skipped(self, block: RowBlock, outcomes: Sequence[Outcome]) -> None:
        """A skipped row counts in the group of the customer above it, or else of the first."""
        bills = ((index, each) for index, each in enumerate(outcomes) if isinstance(each, Priced))
        group = self._last_group or next(
            (self._group(block.row(index), bill) for index, bill in bills), ""
        )
        for index, outcome in enumerate(outcomes):
            if isinstance(outcome, str):
                above = outcomes[index - 1] if index else None
                group = (
                    self._group(block.row(index - 1), above) if isinstance(above, Priced) else group
                )
                self.tally.skip(outcome, 1, group)

    def _group(self, row: Sequence[str], bill: Priced | None) -> str:
        if self._group_by is not None:
            return row[self._group_by].strip()
        if bill:
            return bill.kind.plan
        with suppress(GasbillError):
            request = self._ledger.reader.request(
                row, ("utility", "month", "plan", "end", "reading_date")
            )[0]
            catalog, month = self._calculator.catalog, self._calculator.month(request)
            return self._calculator.plan(
                catalog.tariff(catalog.utility(request.utility), month), request.terms.plan, month
            ).id
        return "".join(row[at].strip() for at in self._columns.positions("plan"))

    def _see_customers(self, block: RowBlock, bills: Sequence[Priced]) -> None:
        months = self.pricer.months
        months = months if len(months) == 1 else {bill.kind.month for bill in set(bills)}
        self._months[block.sheet] |= months
        for at in self._columns.positions("customer"):
            for month in months:
                cells = block.columns[at]
                self._repeats.see(
                    month,
                    [
                        cell
                        for cell, bill in zip(cells, bills, strict=True)
                        if bill.kind.month == month
                    ]
                    if len(months) > 1
                    else cells,
                )

    def _problem(self, bad: BadRow) -> Problem:
        error, columns = bad.error, self._columns
        if error.position is not None:
            column: str | None = columns.titles[error.position].strip()
        else:
            column = columns.title(error.field) or (
                INPUTS[error.field].label if error.field in INPUTS else None
            )
        customer = "".join(bad.cells[at].strip() for at in columns.positions("customer"))
        return Problem(self._ledger.place(bad.sheet, bad.line), column, str(error), customer)

    def _finish(self) -> None:
        tally, sheets = self.tally, self._ledger.book.sheets
        self._totals.finish(self._so_far())
        warnings: list[str | None] = [*self._totals.warnings]
        warnings += (
            other_month(each, self._months[each.sheet.name if sheets[1:] else None])
            for each in sheets
        )
        if self._unclear:
            warnings.append(
                _(
                    "Rows that name no customer, or read like a total, were billed: {places} "
                    "(rows: {count:,}). Delete any that is a total.",
                    places=listing(self._unclear[:3]),
                    count=len(self._unclear),
                )
            )
        if not tally.whole.priced + tally.whole.rejected:
            warnings.append(_("The file has no rows below its header."))
        tally.notes += [*map(WarningNote, filter(None, warnings)), *self._repeats.remarks()]
