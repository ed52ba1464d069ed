"""Gathering a sheet's rows into price tables, of one row each or of a row for each step."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.ledger.read.book import too_many_cells
from gasbill.ledger.vocabulary import cell_is, is_unit
from gasbill.loading.fields import parse_id
from gasbill.model.names import loose_key
from gasbill.model.numbers import ZERO
from gasbill.sheets.values import Spread
from gasbill.text.spelling import narrow
from gasbill.upkeep.price_sheet import price_words
from gasbill.upkeep.price_sheet.price_cells import BASIC_CHARGE, RATE, CellReader, is_empty
from gasbill.upkeep.price_sheet.price_header import PRICE_ROLES, Column
from gasbill.upkeep.price_sheet.sheet_file import Row
from gasbill.upkeep.price_sheet.usage_ranges import Range


class PriceStep(NamedTuple):
    """One step of a price table, with the row and the column that its rate came from."""

    span: Range
    basic_charge: Decimal
    unit_rate: Decimal
    row: Row
    position: int


class PriceTable(NamedTuple):
    """A price table as a sheet has it. Without a column of codes, its id is made of its name."""

    id: str
    name: str
    steps: list[PriceStep]

    @property
    def is_incremental(self) -> bool:
        """Whether the steps are blocks, which share a basic charge, and not bands."""
        return len({step.basic_charge for step in self.steps}) == 1

    @property
    def is_finished(self) -> bool:
        return bool(self.steps) and self.steps[-1].span.upper is None


class TableReader:
    """Takes a sheet's rows one by one, and keeps the tables in the order in which they begin."""

    def __init__(self, cells: CellReader) -> None:
        self._cells, self._header = cells, cells.header
        self._code, self._name = map(self._header.position, ("code", "name"))
        (self._basic,) = (column.position for column in self._header.of("basic"))
        self._tables: dict[str, PriceTable] = {}
        self._above: PriceTable | None = None
        # The tables with a row that could not be read. Their other faults would only mislead.
        self._broken: set[str] = set()
        # The rows that are no table's: remarks, headings and codes that wait for their prices.
        self.skipped: list[Row] = []

    def read(self, rows: Iterable[Row], header_rows: list[list[str]]) -> list[PriceTable]:
        """Return the tables whose every row could be read."""
        for row in rows:
            if self._has_no_prices(row) or row.cells in header_rows:
                self.skipped.append(row)
                continue
            faults = len(self._cells.faults)
            if table := self._table_of(row):
                if self._fits_the_header(row):
                    table.steps.extend(self._steps(row, table))
                if len(self._cells.faults) > faults:
                    self._broken.add(table.id)
        return [table for table in self._tables.values() if table.id not in self._broken]

    def _has_no_prices(self, row: Row) -> bool:
        """Return whether a row is of units or averages, or is one cell that holds no price."""
        filled = [cell.strip() for cell in row.cells if cell.strip()]
        figures = self._header.of(*PRICE_ROLES, "limit")
        has_figures = any(re.search(r"\d", row.cell(column.position)) for column in figures)
        labels = (row.cell(at) for at in (self._code, self._name))
        if all(map(is_unit, filled)) or any(
            cell_is(price_words.STATISTIC_LABEL, each) for each in labels
        ):
            return True
        return len(filled) == 1 and (filled[0].startswith(("※", "注")) or not has_figures)

    def _fits_the_header(self, row: Row) -> bool:
        """Record a fault if a row is too long, as an unquoted 1,800 makes it."""
        width = len(self._header.titles)
        has_a_split_number = re.fullmatch(
            r"\d{1,2},\d{3}", f"{row.cell(self._basic)},{row.cell(self._basic + 1)}"
        )
        if len(row.cells) <= width or not (has_a_split_number or any(row.cells[width:])):
            return True
        error = too_many_cells(len(row.cells), width)
        self._cells.fault(row, None, error.problem, error.remedy)
        return False

    def _table_of(self, row: Row) -> PriceTable | None:
        """Return the table that a row begins or goes on with, or None with a fault."""
        cells, above = self._cells, self._above
        code, name = cells.text(row, self._code), cells.text(row, self._name)
        at = self._name if self._code is None else self._code
        if self._code is None:
            code = re.sub(r"[^\w.-]+", "-", narrow(name)).strip("-.")[:64]
        if code:
            try:
                plan = parse_id(re.sub(r"^(\d+)\.0$", r"\1", narrow(code)))
            except GasbillError as error:
                cells.fault(row, at, error.problem, error.remedy)
                return None
            table = self._tables.setdefault(loose_key(plan), PriceTable(plan, name, []))
        elif above and (not above.is_finished or above.id in self._broken):
            table = above
        else:
            cells.fault(row, at, _("The row belongs to no table."), _("Fill it in."))
            return None
        self._above = table
        if table.steps and (table.is_finished or name not in ("", table.name)):
            problem = _(
                "{key} is written twice; it is also on line {line}.",
                key=quoted(code or table.id),
                line=table.steps[0].row.line,
            )
            remedy = _(
                "Give each table its own code and one name, and each step but the last its 上限."
            )
            cells.fault(row, at, problem, remedy)
            self._broken.add(table.id)
            return None
        return table

    def _steps(self, row: Row, table: PriceTable) -> Iterator[PriceStep]:
        """Yield a row's steps. A row that goes on with a table need not repeat its basic charge."""
        if is_empty(row.cell(self._basic)) and (table.steps or table.id in self._broken):
            basic_charge = table.steps[-1].basic_charge if table.steps else ZERO
        else:
            basic_charge = self._cells.number(row, self._basic, BASIC_CHARGE) or ZERO
        columns, rate = self._header.of("rate", "step"), None
        for column in columns:
            if column.number and column is not columns[0] and self._is_unused(row, column):
                continue
            if rate is None or not isinstance(row.cell(column.position), Spread):
                rate = self._cells.number(row, column.position, RATE)
            span = column.span or self._cells.span(
                row, self._beside(column, "limit"), self._beside(column, "lower")
            )
            if span and rate is not None:
                yield PriceStep(span, basic_charge, rate, row, column.position)

    def _is_unused(self, row: Row, column: Column) -> bool:
        """Return whether a numbered step, such as 上限4 and 単価4, is one that this table lacks."""
        cells = row.cell(column.position), row.cell(self._beside(column, "limit"))
        return all(re.fullmatch(r"[0.~]*", price_words.plain(cell)) for cell in cells)

    def _beside(self, rate: Column, role: str) -> int | None:
        """Return the column with the limit, or the lower limit, of a rate's step."""
        own = [column for column in self._header.of(role) if column.number == rate.number]
        return min(own, key=lambda column: column.rank).position if own else None
