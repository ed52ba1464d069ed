"""Supplying a ledger's rows from the customer list, so that they read as one flat sheet would.

A missing column is added after the ledger's own, and an empty cell is filled.
"""

from collections.abc import Sequence
from datetime import date
from functools import cache
from typing import Any

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.inputs.table import INPUTS, input_text
from gasbill.ledger import words
from gasbill.ledger.columns import Binding, Columns, require_numbers
from gasbill.ledger.customer_numbers import customer_key
from gasbill.ledger.detect.billing_words import billing_word
from gasbill.ledger.detect.findings.inquiry import Finding
from gasbill.ledger.detect.row_kinds import LABELLED, MAY_BE_BILLED, NAMELESS
from gasbill.ledger.detect.survey import ScreenedBlock
from gasbill.ledger.notations import figure_cell
from gasbill.ledger.opened import Ledger, RowId, naming_the_file
from gasbill.ledger.own_files import carried_title
from gasbill.ledger.review.facts import RowFacts
from gasbill.ledger.selection import CUSTOMERS_LEFT_OUT, NOT_OPEN
from gasbill.ledger.tariff_names import TariffNames
from gasbill.model.request import ADDRESS_INPUTS, CLAIM_INPUTS, BankDetails, Dates, Request
from gasbill.office.books.agreement import agree, differ_in_size, is_same_text
from gasbill.office.books.customer_list import CustomerList, Listed
from gasbill.sheets.sheet import RowBlock

# The list may lag behind an exchange, or have just one of several, so a ledger keeps its own.
# Bank accounts are not copied into rows, which end up in other files.
_NOT_SUPPLIED = ("customer", "meter_number", *BankDetails._fields)
# Where the ledger has these in short, the list's are the ones to print.
_FULLER_IN_THE_LIST = ("name", "mailing_name", *ADDRESS_INPUTS)
_DATES_OF_MOVES = {words.RowState.CLOSED: "moved_out", words.RowState.OPENED: "moved_in"}
_TELL_TENANTS_APART = ("name", "meter_number", *Dates._fields)


class Join:
    """Makes `ledger`, whose rows have all that the list says of their customers."""

    def __init__(self, calculator: Calculator, own: Ledger, customers: CustomerList) -> None:
        with naming_the_file(own.file):
            self._number = require_numbers(own.columns)
        self._own, self._customers = own, customers
        supplied = [name for name in customers.inputs if name not in _NOT_SUPPLIED]
        self._shared = [name for name in supplied if own.columns.has(name)]
        # Discounts and fees add up, so the list's always get a column of their own.
        self._added = [
            name for name in supplied if name in CLAIM_INPUTS or name not in self._shared
        ]
        self._typed: dict[RowId, dict[int, str]] = {}
        columns, width = self._wider_columns(), len(own.columns.titles)
        tariffs = {(each.id, each.first): each for each in (*own.names.tariffs, *customers.tariffs)}
        names = TariffNames(list(tariffs.values()))
        self.ledger = own._replace(
            columns=columns,
            reader=own.reader.for_columns(columns, names),
            names=names,
            blocks=map(self._join, own.blocks),
            read_again=lambda: map(self._join, own.read_again()),
            findings=cache(self._findings),
            added=range(width, len(columns.titles)),
            typed_cells=self._typed,
        )
        self._facts = RowFacts(calculator, self.ledger)

    def _findings(self) -> list[Finding]:
        """Return the ledger's findings, less remarks such as 退去 that the list has dated."""
        return [each for each in self._own.findings() if not self._is_of_listed_moves(each)]

    def _is_of_listed_moves(self, finding: Finding) -> bool:
        dates = {cell: _dates_that_explain(cell) for cell in finding.cells or ()}
        if finding.position is None or not (dates and all(dates.values())):
            return False
        for block, _long_rows, kinds in self.ledger.read_again():
            for index, cell in enumerate(block.columns[finding.position]):
                if (names := dates.get(cell.strip())) and kinds.get(index) in MAY_BE_BILLED:
                    positions = self.ledger.columns.positions(*names)
                    if not any(block.columns[at][index].strip() for at in positions):
                        return False
        return True

    def _wider_columns(self) -> Columns:
        titles, bindings = self._own.columns
        added = [carried_title(name, titles) for name in self._added]
        added = [f"{title} (2)" if title in titles else title for title in added]
        more = [Binding(name, at) for at, name in enumerate(self._added, len(titles))]
        return Columns([*titles, *added], [*bindings, *more])

    def _join(self, screened: ScreenedBlock) -> ScreenedBlock:
        own, width = screened.block, len(self._own.columns.titles)
        rows = [[*cells, *[""] * len(self._added)] for cells in zip(*own.columns, strict=True)]
        kinds, errors = dict(screened.kinds), {}
        for index, row in enumerate(rows):
            kind = kinds.get(index)
            may_be_a_total = kind in (NAMELESS, LABELLED) and not row[self._number].strip()
            if (kind in MAY_BE_BILLED and not may_be_a_total) or kind in CUSTOMERS_LEFT_OUT:
                try:
                    listed = self._listed(row)
                    if listed.is_left_out and kind in MAY_BE_BILLED:
                        kinds[index] = NOT_OPEN
                    self._supply(row, listed, (own.sheet, own.lines[index]))
                except GasbillError as error:
                    errors[index] = error.detached()
        block = RowBlock.of_rows(rows, own.lines, len(self.ledger.columns.titles), own.sheet)
        if "moved_out" in self._customers.inputs:
            self._set_closed_rows_aside(block, kinds, errors)
        long_rows = [
            row._replace(cells=[*row.cells[:width], *[""] * len(self._added), *row.cells[width:]])
            for row in screened.long_rows
        ]
        errors = {at: error for at, error in errors.items() if kinds.get(at) in MAY_BE_BILLED}
        return ScreenedBlock(block, long_rows, kinds).refusing(errors)

    def _listed(self, row: Sequence[str]) -> Listed:
        """Return the list's row for a reading, or refuse a reading of nobody."""
        key = customer_key(row[self._number])
        if key == "" or not (rows := self._customers.rows.get(key)):
            raise GasbillError(
                _("{path} has no customer of this number.", path=self._customers.file),
                _("Mend the number, or add the customer there."),
                field="customer",
            )
        if len(rows) == 1:
            return rows[0]
        request = self._own.reader.request(row, _TELL_TENANTS_APART)[0]
        return _likeliest(rows, request)

    def _supply(self, row: list[str], listed: Listed, row_id: RowId) -> None:
        if listed.problem:
            raise GasbillError(
                _("This customer's row at {place} is bad.", place=listed.who.place),
                listed.problem.described,
            )
        for at, name in enumerate(self._added, len(self._own.columns.titles)):
            row[at] = self._cell(name, listed)
        for name in filter(listed.texts.get, self._shared):
            positions = self._own.columns.positions(name)
            if len(positions) == 1 and row[positions[0]] == listed.texts[name]:
                continue
            is_filled = any(row[at].strip() for at in positions)
            typed = self._own.reader.request(row, [name])[0].value(name) if is_filled else None
            if typed not in (None, ()):
                self._require_agreement(name, typed, listed)
            is_fuller = name in _FULLER_IN_THE_LIST and len(listed.texts[name]) >= len(typed or "")
            if name not in CLAIM_INPUTS and (typed is None or is_fuller):
                self._typed.setdefault(row_id, {}).update((at, row[at]) for at in positions)
                for at in positions:
                    row[at] = self._cell(name, listed) if at == positions[0] else ""

    def _require_agreement(self, name: str, typed: Any, listed: Listed) -> None:
        are_whole = self._own.columns.holds_all_of(name) and name in self._customers.whole_inputs
        text, names = listed.texts[name], self.ledger.names
        value: Any = INPUTS[name].parse(text)
        sizes_differ = name in CLAIM_INPUTS and differ_in_size(typed, value, name, names)
        if sizes_differ or (are_whole and not agree(name, typed, value, names)):
            problem = _(
                "The ledger has {typed}, and {place} has {listed}.",
                typed=quoted(input_text(name, typed)),
                place=listed.who.place,
                listed=quoted(text),
            )
            raise GasbillError(problem, _("Mend one, or empty the ledger's cell."), field=name)

    def _cell(self, name: str, listed: Listed) -> str:
        """Return the list's value in the ledger's own notation for figures and codes."""
        text, reader = listed.texts.get(name, ""), self._own.reader
        if text and reader.decimal_comma and INPUTS[name].numeric:
            return figure_cell(INPUTS[name].parse(text), True)  # type: ignore[arg-type]
        if text and name == "plan" and reader.decoded(name, text) != text:
            names, codes = self.ledger.names, self._own.layout.codes[name].values()
            plan = names.plan(text)
            spellings = [*(code.text for code in codes), *(plan.name if plan else ())]
            meant = (each for each in spellings if names.plan(reader.decoded(name, each)) == plan)
            return next(meant, text)
        return text

    def _set_closed_rows_aside(
        self, block: RowBlock, kinds: dict[int, str], errors: dict[int, GasbillError]
    ) -> None:
        """Leave out the row of a supply that had closed before its period, unless it shows gas."""
        spans = self._facts.spans(block)
        is_over = [bool(span and span.is_closed and not span.is_closing) for span in spans]
        meters = self._facts.meters(block, spans) if any(is_over) else []
        for index, meter in enumerate(meters):
            if is_over[index] and kinds.get(index) in MAY_BE_BILLED and index not in errors:
                if meter and meter[0]:
                    errors[index] = _gas_after_closing(meter[0])
                else:
                    kinds[index] = NOT_OPEN


def _dates_that_explain(remark: str) -> tuple[str, ...]:
    """Return the inputs of which one would date a remark such as 退去, if it tells of a move."""
    found = billing_word(remark)
    if found and found.word == words.PRORATED:
        return tuple(_DATES_OF_MOVES.values())
    return (_DATES_OF_MOVES[found.state],) if found and found.state in _DATES_OF_MOVES else ()


def _gas_after_closing(m3: object) -> GasbillError:
    return GasbillError(
        _("The supply had closed before this period, and yet {m3} m3 were used.", m3=m3),
        _("Check the readings and the dates, or put the new tenant in the customer list."),
        field="moved_out",
    )


def _likeliest(rows: Sequence[Listed], reading: Request) -> Listed:
    """Choose among a number's rows by the reading's name, then its dates, and then its meter."""
    holder, dates = reading.holder, reading.dates
    named = [each for each in rows if holder.name and is_same_text(holder.name, each.who.name)]
    tenants = named or rows
    begun = dates.moved_in or dates.previous_reading_date
    day = dates.moved_out or dates.start or dates.end or dates.reading_date or date.max

    def was_there(row: Listed) -> bool:
        closed = row.closed_on or date.max
        return closed > begun if begun and not dates.moved_out else closed >= day

    tenant = next(filter(was_there, tenants), tenants[-1])
    alike = [each for each in tenants if each.closed_on == tenant.closed_on]
    meter = customer_key(holder.meter_number or "")
    return min(alike, key=lambda each: (meter == "" or each.meter_key != meter, each.is_left_out))
