"""Pricing rows. Each distinct input is priced and rendered once."""

from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any

from gasbill.batch.cells import RowReader, require_month, with_decimal_point
from gasbill.batch.rows import Block, Sheet
from gasbill.batch.writers import HOLE, Filler, Writer
from gasbill.engine.bill import compute_bill
from gasbill.errors import GasbillError
from gasbill.i18n import N_
from gasbill.jobs.calculator import Calculator, Setting
from gasbill.jobs.inputs import SETTING_INPUTS, Inputs, parse_usage
from gasbill.model.caveat import Caveats, kinds, refuse_caveats
from gasbill.model.quantities import USAGE, WHOLE_YEN

CACHE_SIZE = 20_000
RESULT_COLUMNS = ("band", "unit_rate", "discount", "total", "tax", "caveats")
AUDIT = "audit"
_BILLED = WHOLE_YEN._replace(
    label=N_("The billed amount"), example="6392", minimum=-WHOLE_YEN.maximum, field=AUDIT
)


@dataclass(slots=True, eq=False)
class Priced:
    """One distinct row's result. It hashes by identity, which makes rows cheap to count."""

    rendered: Any
    usage: Decimal
    total: int
    tax: int
    remarks: tuple[Caveats, tuple[str, ...]]
    difference: int


class Pricer(dict[tuple[str, ...], Priced | GasbillError]):
    """A bounded cache from a row's input cells to its result, which fills itself.

    A key is the cells of the setting, then those of the usage, then any billed amount. Settings
    repeat even where usages do not, so they have a cache of their own.
    """

    def __init__(
        self,
        calculator: Calculator,
        sheet: Sheet,
        options: Inputs,
        writer: Writer,
        audit: int | None,
        strict: bool,
    ) -> None:
        self._calculator, self._writer = calculator, writer
        self._audited, self._strict = audit is not None, strict
        self._decimal_comma = sheet.separator == ";"
        self._setting_reader = RowReader(sheet, options, Inputs._fields[:SETTING_INPUTS])
        self._usage_reader = RowReader(sheet, options, Inputs._fields[SETTING_INPUTS:])
        self._positions = self._setting_reader.positions + self._usage_reader.positions
        self._usage_cells = slice(len(self._setting_reader.positions), len(self._positions))
        self._positions += [] if audit is None else [audit]
        self._usage_alone = (
            self._usage_reader.positions == [sheet.columns.inputs.get("usage")]
            and not any(options[SETTING_INPUTS:])
            and not self._decimal_comma
        )
        self._setting = lru_cache(4096)(self._read_setting)
        self._filler = lru_cache(4096)(self._prepare)
        # Meter readings hardly ever repeat, but the usages between them do.
        self._by_usage = lru_cache(CACHE_SIZE)(self._compute)
        self.has_errors = False

    def price(self, block: Block) -> list[Priced | GasbillError]:
        if len(self) > CACHE_SIZE:
            self.clear()
        if not self._positions or not block.lines:
            return [self[()] for _line in block.lines]
        keys = zip(*(block.columns[at] for at in self._positions), strict=True)
        return list(map(self.__getitem__, keys))

    def __missing__(self, cells: tuple[str, ...]) -> Priced | GasbillError:
        result: Priced | GasbillError
        split = self._usage_cells.start
        setting, billed = cells[:split], cells[-1] if self._audited else None
        try:
            if self._usage_alone:
                result = self._compute(setting, USAGE.parse(cells[split]), billed)
            else:
                step = self._setting(setting)[0].contract.adjustment.tariff.meter_step
                texts, _notes = self._usage_reader.read(cells[self._usage_cells])
                result = self._by_usage(setting, parse_usage(step, *texts), billed)
        except GasbillError as error:
            result = error.detached()
            self.has_errors = True
        self[cells] = result
        return result

    def _read_setting(self, cells: tuple[str, ...]) -> tuple[Setting, tuple[str, ...]]:
        texts, notes = self._setting_reader.read(cells)
        return self._calculator.setting(require_month(Inputs(*texts))), notes

    def _compute(self, setting: tuple[str, ...], usage: Decimal, billed: str | None) -> Priced:
        (contract, demand, period), notes = self._setting(setting)
        bill = compute_bill(contract, usage, demand, period)
        caveats, total, tax = bill.caveats, bill.total, bill.tax
        if self._strict:
            refuse_caveats(caveats)
        amounts: tuple[int, ...] = bill.discount, total, tax
        difference = 0
        if billed is not None:
            amount = _BILLED.parse(
                with_decimal_point(billed, AUDIT) if self._decimal_comma else billed
            )
            difference = int(amount) - total
            amounts += (difference,)
        rendered = self._filler(bill.band.name, bill.unit_rate, caveats)(amounts)
        return Priced(rendered, usage, total, tax, (caveats, bill.notes + notes), difference)

    def _prepare(self, band: str | None, unit_rate: Decimal | None, caveats: Caveats) -> Filler:
        cells = [band, unit_rate, HOLE, HOLE, HOLE, tuple(kinds(caveats))]
        return self._writer.prepare([*cells, HOLE] if self._audited else cells)
