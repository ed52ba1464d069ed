"""Deciding each row's outcome. Nothing else prices, rejects or skips a row."""

from collections.abc import Sequence
from typing import cast

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing, named_by, naming
from gasbill.inputs.sale_inputs import SALES
from gasbill.inputs.table import INPUTS
from gasbill.ledger.cells import PRICED_INPUTS, as_column
from gasbill.ledger.columns import Columns
from gasbill.ledger.detect.row_kinds import LABELLED, MAY_BE_BILLED, NAMELESS, NUMBERED, TOTAL
from gasbill.ledger.detect.survey import ScreenedBlock
from gasbill.ledger.opened import Ledger
from gasbill.ledger.run.cache import CachedPricer
from gasbill.ledger.run.outcomes import Outcome, Priced, Problem, Rejected, Skipped
from gasbill.ledger.run.pricing import RowPricer
from gasbill.ledger.run.subtotals import Subtotals
from gasbill.ledger.run.tally import Tally
from gasbill.ledger.selection import LEFT_OUT
from gasbill.message_kinds import Kind
from gasbill.model.remark import Remark, warning
from gasbill.model.request import USAGE_INPUTS
from gasbill.place import Place
from gasbill.sheets.sheet import RowBlock
from gasbill.sheets.values import Merged, Uncalculated

_PLACES_LISTED = 3


class Classifier:
    """Gives each row of a ledger its outcome.

    A total is judged by the rows above it, so each block must be in the tally before the next
    comes.
    """

    def __init__(self, ledger: Ledger, pricer: RowPricer, tally: Tally) -> None:
        columns, audit_column = ledger.columns, pricer.options.audit_column
        self._ledger, self._columns, self._tally = ledger, columns, tally
        self._plain, self._cached = pricer, CachedPricer(pricer, columns)
        self._naming = as_column(columns, naming.get())
        self.subtotals = Subtotals(columns, ledger.reader)
        self._read_columns = columns.positions(*PRICED_INPUTS)
        if audit_column is not None:
            self._read_columns.append(audit_column)
        # A usage or an amount is one customer's own, so a merged cell cannot hold it.
        self._amount_columns = [
            binding.position
            for binding in columns.bindings
            if binding.input in (*USAGE_INPUTS, SALES) or (binding.offer and binding.offer.given)
        ]
        # The number of rows that were billed although they may be totals, and the first places.
        self._unclear_rows = 0
        self._unclear: list[str] = []
        self._expects_names = True

    def classify(self, screened: ScreenedBlock) -> tuple[list[Outcome], list[Rejected]]:
        """Return the outcome of each row in a block, and the refusals of its overlong rows.

        A row that prices and looks like any other is simply `Priced`. The few others are decided
        one by one, in order.
        """
        block, long_rows, kinds = screened
        refusals = [self._rejected(block.sheet, *row) for row in long_rows]
        outcomes: list[Outcome] = []
        with named_by(self._naming):
            bills = self._cached.price(block)
            ordinary = cast(list[Priced], bills)  # a row without a bill is unusual
            unusual = sorted({*kinds, *self._unusable_rows(block, bills)})
            if unusual or block.sheet != self.subtotals.sheet:
                self.subtotals.start_block(block.sheet, self._tally.settle(), len(refusals))
            for index in unusual:
                above = ordinary[len(outcomes) : index]
                self.subtotals.count_priced(above)
                outcomes += [*above, self._decide(block, index, kinds.get(index), bills[index])]
        return outcomes + ordinary[len(outcomes) :], refusals

    def unclear_warnings(self) -> list[Remark]:
        """Return the warning, if one is needed, about rows that were billed and may be totals."""
        if not self._unclear_rows:
            return []
        unclear = warning(
            Kind.TOTAL_ROW,
            "Rows that name no customer, or read like a total, were billed: {places} "
            "(rows: {count:,}).",
            "Delete any that is a total.",
            places=listing(self._unclear),
            count=self._unclear_rows,
        )
        return [unclear]

    def _unusable_rows(self, block: RowBlock, bills: Sequence[Priced | None]) -> set[int]:
        """Return the rows that have no bill, or have a cell that must not be taken as it reads."""
        rows = set() if all(bills) else {index for index, bill in enumerate(bills) if bill is None}
        if self._ledger.book.is_workbook:
            for column in self._read_columns:
                unusable = Uncalculated | Merged if column in self._amount_columns else Uncalculated
                cells = enumerate(block.columns[column])
                rows.update(index for index, cell in cells if isinstance(cell, unusable))
        return rows

    def _decide(
        self, block: RowBlock, index: int, kind: str | None, bill: Priced | None
    ) -> Outcome:
        row, line = block.row(index), block.lines[index]
        place = self._ledger.file.place(block.sheet, line)
        if kind == TOTAL or self._proves_a_total(kind, row):
            self.subtotals.check_total(place, row)
            return Skipped(TOTAL, line, row)
        if kind in LEFT_OUT:
            self.subtotals.count_left_out(row)
        if kind and kind not in MAY_BE_BILLED:
            return Skipped(kind, line, row)
        self._stop_at_uncalculated(row, place)
        try:
            self._refuse_merged(row)
            bill = bill or self._plain.price(row)
        except GasbillError as error:
            self.subtotals.count_rejected()
            return self._rejected(block.sheet, line, row, error)
        self._note_doubt(kind, row, place)
        self.subtotals.count_priced([bill])
        return bill

    def _proves_a_total(self, kind: str | None, row: Sequence[str]) -> bool:
        """Return whether the rows above show a row without a number to be their total."""
        if kind == NAMELESS:
            # Where rows need no name, the lack of one says nothing.
            return self._expects_names and self.subtotals.adds_up(row, least_rows=2)
        # One row of equal usage may be chance, unless the file is known to have subtotals.
        least_rows = 1 if self.subtotals.has_had_totals else 2
        return kind == LABELLED and self.subtotals.adds_up(row, least_rows, despite_rejects=True)

    def _note_doubt(self, kind: str | None, row: Sequence[str], place: Place) -> None:
        """Remember a row that is billed although it may be a total."""
        has_names = self._columns.has("customer", "name")
        if kind == NAMELESS and not has_names:
            self._expects_names = False
        elif kind in (NAMELESS, LABELLED) or (kind == NUMBERED and self.subtotals.adds_up(row, 2)):
            self._unclear_rows += 1
            if len(self._unclear) < _PLACES_LISTED:
                names = (row[at].strip() for at in self._columns.positions("name"))
                self._unclear.append(" ".join([str(place), *map(quoted, filter(None, names))]))

    def _stop_at_uncalculated(self, row: Sequence[str], place: Place) -> None:
        """Stop the whole run at a formula without a value, since every other one lacks it too."""
        for column in self._read_columns:
            if isinstance(row[column], Uncalculated):
                error = uncalculated_formula(row[column])
                raise GasbillError(
                    f"{place}: {self._columns.titles[column]}: {error.problem}",
                    error.remedy,
                    place=place._replace(column=self._columns.titles[column].strip()),
                )

    def _refuse_merged(self, row: Sequence[str]) -> None:
        for column in reversed(self._amount_columns):
            if isinstance(row[column], Merged):
                error = GasbillError(
                    _("The cell is merged with the one above."), _("Give each row its own figure.")
                )
                error.position = column
                raise error

    def _rejected(
        self, sheet: str | None, line: int, cells: Sequence[str], error: GasbillError
    ) -> Rejected:
        return Rejected(sheet, line, cells, problem_in(self._ledger, sheet, line, cells, error))


def problem_in(
    ledger: Ledger, sheet: str | None, line: int, cells: Sequence[str], error: GasbillError
) -> Problem:
    """Return what is wrong with a row, with its place, its customer and the column at fault."""
    columns = ledger.columns
    customer = "".join(cells[at].strip() for at in columns.positions("customer"))
    column = _column_at_fault(error, columns)
    header = column if column in [title.strip() for title in columns.titles] else None
    place = Place(ledger.file.path, sheet, line, header or None, customer or None)
    return Problem(place, column, str(error))


def _column_at_fault(error: GasbillError, columns: Columns) -> str | None:
    """Return the header of the column that an error is about, or the input's own name."""
    if error.position is not None:
        return columns.titles[error.position].strip()
    if error.field in INPUTS:
        return columns.title(error.field) or INPUTS[error.field].label
    return None


def uncalculated_formula(cell: str) -> GasbillError:
    """Return the refusal of a formula that was saved without its value."""
    return GasbillError(
        _("The formula {formula} was saved without its value.", formula=quoted(cell)),
        _("Open the workbook in Excel and save it, so that it is calculated."),
    )
