"""Reading one cell of a sheet of prices. A doubtful one is recorded as a fault, with its place."""

import re
from decimal import Decimal

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import N_, _
from gasbill.ledger.columns import shown_title
from gasbill.ledger.notations import with_decimal_point
from gasbill.loading.source import Fault, FaultyFiles, too_many_faults
from gasbill.model.numbers import Quantity
from gasbill.model.quantities import AMOUNT, UNIT_RATE, USAGE
from gasbill.place import Place
from gasbill.sheets.values import Day, Uncalculated
from gasbill.text.spelling import narrow
from gasbill.upkeep.price_sheet import price_words
from gasbill.upkeep.price_sheet.price_header import Header
from gasbill.upkeep.price_sheet.sheet_file import Row
from gasbill.upkeep.price_sheet.usage_ranges import Range, parse_range

MAX_FAULTS = 40
# More decimals than these are a formula's, such as =1800/1.1, and not the price that is shown.
BASIC_CHARGE = AMOUNT._replace(label=N_("The basic charge"), example="1800", places=4)
RATE = UNIT_RATE._replace(example="650", places=4)
_LIMIT = USAGE._replace(label=N_("The step's limit"), example="5")


class CellReader:
    """Parses a sheet's cells and collects the faults, so that one run reports them all."""

    def __init__(self, place: Place, header: Header, decimal_comma: bool) -> None:
        self.place, self.header, self._decimal_comma = place, header, decimal_comma
        self.faults: list[Fault] = []

    def fault(self, row: Row, position: int | None, problem: str, remedy: str) -> None:
        """Record what is wrong with a cell, or with its whole row."""
        if position is not None:
            problem = f"{shown_title(self.header.titles, position)}: {problem}"
        excerpt = " ".join(", ".join(row.cells).rstrip(", ").split())[:160]
        self.faults.append(fault_in(self.place, row, problem, remedy, excerpt))
        if len(self.faults) == MAX_FAULTS:
            raise too_many_faults(self.faults)

    def stop_at_faults(self) -> None:
        if self.faults:
            raise FaultyFiles(self.faults)

    def text(self, row: Row, position: int | None) -> str:
        """Return a code or a name on one line. A ditto mark is the same as nothing."""
        cell = row.cell(position)
        if isinstance(cell, Day):
            problem = _("Excel has turned this cell into the date {day}.", day=cell)
            self.fault(row, position, problem, _("Format the column as text, and type it again."))
        elif not self._has_no_value(row, position) and re.fullmatch(r"#[A-Z/0]+[!?]?", cell):
            self.fault(
                row, position, _("{text} is not known here.", text=quoted(cell)), _("Fill it in.")
            )
        return "" if is_empty(cell) else " ".join(cell.split())

    def number(self, row: Row, position: int, quantity: Quantity) -> Decimal | None:
        """Return a price or a limit, or None with a fault."""
        if self._has_no_value(row, position):
            return None
        text = re.sub("/(m3|㎥|m³|月)$", "", narrow(row.cell(position)))
        try:
            return quantity.parse(with_decimal_point(text) if self._decimal_comma else text)
        except GasbillError as error:
            self.fault(row, position, error.problem, error.remedy)
            return None

    def span(self, row: Row, limit: int | None, lower: int | None) -> Range | None:
        """Return the range that a row's own cells give its step, or None with a fault."""
        bare = price_words.plain(row.cell(limit)).replace(",", "")
        if limit is None or re.fullmatch(price_words.NO_LIMIT, bare.removesuffix("m3")):
            span: Range | None = Range(None, None)
        elif isinstance(row.cell(limit), Day) or not (span := parse_range(row.cell(limit))):
            upper = self.number(row, limit, _LIMIT)
            span = None if upper is None else Range(None, upper)
        if (
            span
            and lower is not None
            and not re.fullmatch(price_words.NO_LIMIT, row.cell(lower).strip())
        ):
            worded = parse_range(row.cell(lower))
            return span._replace(lower=worded.lower if worded else self.number(row, lower, _LIMIT))
        return span

    def _has_no_value(self, row: Row, position: int | None) -> bool:
        """Return whether a cell is a formula without its value, and record that as a fault."""
        cell = row.cell(position)
        if isinstance(cell, Uncalculated):
            self.fault(
                row,
                position,
                _("The formula {formula} was saved without its value.", formula=quoted(cell)),
                _("Open the workbook in Excel and save it, so that it is calculated."),
            )
        return isinstance(cell, Uncalculated)


def fault_in(sheet: Place, row: Row, problem: str, remedy: str, excerpt: str = "") -> Fault:
    """Return a fault in one row of a sheet of prices."""
    return Fault(sheet.file or "", row.line, problem, remedy, excerpt, sheet=sheet.sheet)


def is_empty(cell: str) -> bool:
    """Return whether a cell has nothing of its own: it is blank, or has a ditto mark."""
    return not cell.strip() or bool(re.fullmatch(price_words.DITTO, price_words.plain(cell)))
