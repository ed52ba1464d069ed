"""Pricing rows. Each distinct input is priced and rendered once."""

from decimal import Decimal
from functools import lru_cache
from typing import Any

from gasbill.batch.cells import RowReader, with_decimal_point
from gasbill.batch.rows import Block, Sheet
from gasbill.batch.writers import HOLE, Filler, Writer
from gasbill.errors import GasbillError
from gasbill.i18n import N_, _
from gasbill.jobs.calculator import Calculator
from gasbill.jobs.inputs import Inputs
from gasbill.model.caveat import Caveats, kinds, refuse_caveats
from gasbill.model.quantities import WHOLE_YEN

CACHE_SIZE = 30_000
RESULT_COLUMNS = ("band", "unit_rate", "discount", "total", "tax", "caveats")
AUDIT = "audit"
_BILLED = WHOLE_YEN._replace(
    label=N_("The billed amount"), example="6392", minimum=-WHOLE_YEN.maximum, field=AUDIT
)
_MONTH, _END = Inputs._fields.index("month"), Inputs._fields.index("end")

Remarks = tuple[Caveats, tuple[str, ...]]
# The writer's rendering, usage, total, tax, remarks, and whether the audit differs.
Priced = tuple[Any, Decimal, int, int, Remarks, bool]


class Pricer(dict[tuple[str, ...], Priced | GasbillError]):
    """A bounded cache from a row's input cells to its result, which fills itself."""

    def __init__(
        self,
        calculator: Calculator,
        sheet: Sheet,
        reader: RowReader,
        writer: Writer,
        audit: int | None,
        strict: bool,
    ) -> None:
        self._bill = calculator.bill
        self._reader, self._writer = reader, writer
        self._decimal_comma = sheet.separator == ";"
        self._audited, self._strict = audit is not None, strict
        self._positions = reader.positions + ([] if audit is None else [audit])
        self._filler = lru_cache(4096)(self._prepare)

    def price(self, block: Block) -> list[Priced | GasbillError]:
        if len(self) > CACHE_SIZE:
            self.clear()
        if not self._positions or not block.lines:
            return [self[()] for _line in block.lines]
        return list(
            map(self.__getitem__, zip(*(block.columns[at] for at in self._positions), strict=True))
        )

    def __missing__(self, cells: tuple[str, ...]) -> Priced | GasbillError:
        result: Priced | GasbillError
        try:
            result = self._compute(cells)
        except GasbillError as error:
            # A plain copy: the original's traceback would keep whole blocks alive in the cache.
            result = GasbillError(error.problem, error.remedy, field=error.field)
        self[cells] = result
        return result

    def _compute(self, cells: tuple[str, ...]) -> Priced:
        inputs, notes = self._reader.read(cells)
        if inputs[_MONTH] is inputs[_END] is None:
            raise GasbillError(
                _("The month is empty."), _("Fill it in, or give --month."), field="month"
            )
        bill = self._bill(inputs)
        caveats, total, tax = bill.caveats, bill.total, bill.tax
        if self._strict:
            refuse_caveats(caveats)
        fill = self._filler(bill.band.name, bill.unit_rate, caveats)
        remarks = caveats, bill.notes + notes
        if not self._audited:
            return fill((bill.discount, total, tax)), bill.usage, total, tax, remarks, False
        billed = cells[-1]
        if self._decimal_comma:
            billed = with_decimal_point(billed, AUDIT)
        difference = int(_BILLED.parse(billed)) - total
        return (
            fill((bill.discount, total, tax, difference)),
            bill.usage,
            total,
            tax,
            remarks,
            bool(difference),
        )

    def _prepare(self, band: str | None, unit_rate: Decimal | None, caveats: Caveats) -> Filler:
        cells = [band, unit_rate, HOLE, HOLE, HOLE, tuple(kinds(caveats))]
        return self._writer.prepare([*cells, HOLE] if self._audited else cells)
