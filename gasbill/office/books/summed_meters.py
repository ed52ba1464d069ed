"""Finding the rows that are one customer's several meters, and making one request of them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.i18n import _, listing, sentences
from gasbill.inputs.sale_inputs import SALES
from gasbill.ledger.columns import Binding
from gasbill.ledger.customer_numbers import CustomerKey, customer_key, customer_keys
from gasbill.ledger.detect.row_kinds import MAY_BE_BILLED
from gasbill.ledger.detect.survey import ScreenedBlock
from gasbill.ledger.opened import Ledger, RowId
from gasbill.ledger.review.facts import RowFacts, Span
from gasbill.ledger.run.whole_requests import WholeRequest
from gasbill.model.request import CUSTOMER_INPUTS, Meter, NumberedMeter
from gasbill.office.books.agreement import agree
from gasbill.sheets.sheet import RowBlock

# Each meter has its own of these. A move is not copied, since it may be of one meter alone.
_OWN_INPUTS = (*Meter._fields, "meter_number", "period", "moved_in", "moved_out")


class _MeterRow(NamedTuple):
    """One of a customer's rows, whose empty cells are filled from the others."""

    row_id: RowId
    cells: list[str]
    span: Span


class SummedMeters:
    """Makes `ledger`, in which a customer's meters are billed together or are all bad."""

    def __init__(self, calculator: Calculator, ledger: Ledger, audited: int | None) -> None:
        """`audited` is the column of the office's own totals, which a customer has once."""
        self._calculator, self._own, self._audited = calculator, ledger, audited
        self._facts = RowFacts(calculator, ledger)
        self._errors: dict[RowId, GasbillError] = {}
        self._cells: dict[RowId, list[str]] = {}
        # For each summed meter's row, the first row of its bill and that bill's request.
        self.requests: dict[RowId, tuple[RowId, WholeRequest]] = {}
        for rows in self._repeated_customers():
            for meters in _by_tenant(rows):
                numbers = {self._meter_key(row) for row in meters} - {""}
                if len(numbers) == len(meters) > 1:
                    self._add(meters)
        self.ledger = ledger._replace(
            blocks=map(self._screen, ledger.blocks),
            read_again=lambda: map(self._screen, ledger.read_again()),
        )

    def _billed_rows(self) -> Iterator[tuple[RowBlock, int, CustomerKey]]:
        for block, _long_rows, kinds in self._own.read_again():
            for index, key in enumerate(customer_keys(self._own.columns.cells("customer", block))):
                if key != "" and kinds.get(index) in MAY_BE_BILLED:
                    yield block, index, key

    def _repeated_customers(self) -> Iterator[list[_MeterRow]]:
        counts = Counter(key for _block, _index, key in self._billed_rows())
        found: dict[CustomerKey, list[_MeterRow]] = defaultdict(list)
        for block, index, key in self._billed_rows() if len(counts) < counts.total() else ():
            if counts[key] > 1:
                span = self._facts.spans(block)[index] or Span()
                found[key].append(
                    _MeterRow((block.sheet, block.lines[index]), block.row(index), span)
                )
        return iter(found.values())

    def _meter_key(self, row: _MeterRow) -> CustomerKey:
        holder = self._own.reader.request(row.cells, ["meter_number"])[0].holder
        return customer_key(holder.meter_number or "")

    def _add(self, meters: Sequence[_MeterRow]) -> None:
        """Make one request of some meters' rows, or note why none of them can be billed."""
        row = meters[0]
        try:
            whole_row = self._share_cells(meters)
            numbered = []
            for row in meters:
                request = self._own.reader.request(row.cells)[0]
                self._calculator.bill(request)
                numbered.append(NumberedMeter(request.holder.meter_number or "", request.meter))
                if self._facts.span(row.cells) != self._facts.span(meters[0].cells):
                    raise _unlike(meters, _("The meters of one bill must have the same dates."))
            request, notes = self._own.reader.request(whole_row)
            request = request._replace(meter=Meter(), meters=tuple(numbered))
            self._calculator.bill(request)
        except GasbillError as error:
            another = _unlike(meters, _("Another meter of this bill is bad."))
            is_shared = error.field is None and error.position is None
            for each in meters:
                self._errors[each.row_id] = (
                    error.detached() if each is row or is_shared else another
                )
            return
        for each in meters:
            whole = WholeRequest(request, notes, is_further=each is not meters[0])
            self.requests[each.row_id] = meters[0].row_id, whole
            self._cells[each.row_id] = each.cells

    def _share_cells(self, meters: Sequence[_MeterRow]) -> list[str]:
        """Give each row the terms that any has, and return a row with their amounts as well."""
        amounts = {}
        for binding in self._own.columns.bindings:
            at = binding.position
            if binding.input in _OWN_INPUTS or not (cells := self._said(binding, meters)):
                continue
            if binding.input == SALES or (binding.offer and binding.offer.is_one_off):
                if len(cells) > 1:
                    raise self._differing(
                        binding, meters, _("Keep a customer's amount on one row.")
                    )
                amounts[at] = cells[0]
                continue
            self._require_agreement(binding, cells, meters)
            for row in meters:
                row.cells[at] = row.cells[at] if row.cells[at] in cells else cells[0]
        if (audited := self._audited) is not None:
            total = max(
                (row.cells[audited] for row in meters), key=lambda cell: len(cell.strip("0 "))
            )
            for row in meters:
                row.cells[audited] = total
        return [amounts.get(at, cell) for at, cell in enumerate(meters[0].cells)]

    def _said(self, binding: Binding, meters: Sequence[_MeterRow]) -> list[str]:
        """Return the cells of a column that say anything. A bad one counts."""

        def is_empty(cell: str) -> bool:
            with suppress(GasbillError):
                return self._own.reader.parse(binding, cell) in (None, ())
            return False

        return [
            row.cells[binding.position]
            for row in meters
            if not is_empty(row.cells[binding.position])
        ]

    def _require_agreement(
        self, binding: Binding, cells: Sequence[str], meters: Sequence[_MeterRow]
    ) -> None:
        # A further meter may have its own place, such as a kitchen.
        if binding.input in CUSTOMER_INPUTS and binding.input not in ("name", "payer"):
            return
        first, *others = (self._own.reader.parse(binding, cell) for cell in cells)
        name = "" if binding.offer else binding.input
        if not all(agree(name, first, other, self._own.names) for other in others):
            raise self._differing(binding, meters, _("Make them the same, or keep just one."))

    def _differing(
        self, binding: Binding, meters: Sequence[_MeterRow], remedy: str
    ) -> GasbillError:
        title = self._own.columns.titles[binding.position].strip()
        problem = _("The meters of one bill each have their own cell under {title}.", title=title)
        return GasbillError(_unlike(meters, problem).problem, remedy)

    def _screen(self, screened: ScreenedBlock) -> ScreenedBlock:
        block = screened.block
        row_ids = [(block.sheet, line) for line in block.lines]
        if not self._cells.keys().isdisjoint(row_ids):
            rows = [self._cells.get(each) or block.row(at) for at, each in enumerate(row_ids)]
            block = RowBlock.of_rows(rows, block.lines, len(block.columns), block.sheet)
        errors = {at: self._errors[each] for at, each in enumerate(row_ids) if each in self._errors}
        return screened._replace(block=block).refusing(errors)


def _unlike(meters: Sequence[_MeterRow], problem: str) -> GasbillError:
    lines = _("(lines {lines})", lines=listing(row.row_id[1] for row in meters))
    return GasbillError(sentences(problem, lines))


def _by_tenant(rows: Sequence[_MeterRow]) -> list[list[_MeterRow]]:
    """Group a number's rows by the bill that they are for. Only a move or a month parts them."""
    bills: list[list[_MeterRow]] = []
    for row in rows:
        alike = (each for each in reversed(bills) if not _are_parted(each[0].span, row.span))
        if bill := next(alike, None):
            bill.append(row)
        else:
            bills.append([row])
    return bills


def _are_parted(one: Span, other: Span) -> bool:
    if one.month and other.month and one.month != other.month:
        return True
    is_a_handover = (one.is_closing and other.is_opening) or (one.is_opening and other.is_closing)
    is_a_move = one.is_closed or other.is_closed
    return (is_a_handover and one != other) or (is_a_move and one.is_apart_from(other))
