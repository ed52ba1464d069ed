"""For speed: pricing a block of rows through caches, since most rows repeat another's bill.

`Calculator.bill` reduces a request to a timing, a contract and a usage, and prices those. This
module makes the same calls, and remembers each result.

No key is written by hand. Each cached function is given its key and nothing else of the row, so it
cannot read anything that the key leaves out.
"""

import operator
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from gasbill.engine.bill import compute_bill
from gasbill.engine.gas import compute_gas_charge
from gasbill.engine.meter import M3, quick_step
from gasbill.engine.timing import BilledTiming
from gasbill.engine.usage import Metered, MeterValues, metered_usage
from gasbill.errors import GasbillError
from gasbill.ledger.cells import PRICED_INPUTS
from gasbill.ledger.columns import Columns
from gasbill.ledger.run.outcomes import Priced
from gasbill.ledger.run.pricing import RowPricer
from gasbill.model.remark import Remarks
from gasbill.model.request import READING_INPUTS, Dates, Meter, Request
from gasbill.model.rounding import Rounding
from gasbill.sheets.sheet import RowBlock

CACHE_SIZE = 20_000

TIMING_INPUTS = ("utility", "month", *Dates._fields)
_METER_INPUTS = Meter._fields
_CONTRACT_INPUTS = [name for name in PRICED_INPUTS if name not in TIMING_INPUTS + _METER_INPUTS]


@dataclass(frozen=True, slots=True, eq=False)
class CachedTiming:
    """A timing that many rows share. It is equal only to itself, which is quick to look up."""

    billed: BilledTiming
    row_notes: Remarks
    # How meters are read under the revision that is then in force.
    meter_step: M3
    is_step_assumed: bool
    usage_rounding: Rounding | None


class _BillsByUsage(dict[Metered | None, Priced | None]):
    """The bills of one contract at one timing. Looking up a new usage works out its bill."""

    __slots__ = ("_compute",)

    def __init__(self, compute: Callable[[Metered | None], Priced | None]) -> None:
        self._compute = compute

    def __missing__(self, usage: Metered | None) -> Priced | None:
        bill = self[usage] = self._compute(usage)
        return bill


class CachedPricer:
    """Gives the bills that a `RowPricer` gives, for a block of rows at a time."""

    def __init__(self, plain: RowPricer, columns: Columns) -> None:
        self._plain, self._calculator, self._reader = plain, plain.calculator, plain.reader
        self._timing_columns = columns.positions(*TIMING_INPUTS)
        self._meter_columns = self._reader.positions(*_METER_INPUTS)
        self._contract_columns = columns.positions(*_CONTRACT_INPUTS)
        if plain.options.audit_column is not None:
            self._contract_columns.append(plain.options.audit_column)
        self._do_meter_cells_repeat = not columns.has(*READING_INPUTS, "previous_usage")

        cached = lru_cache(CACHE_SIZE)
        self._timing = cached(self._read_timing)
        self._days = cached(self._read_days)
        self._shared_timing = cached(self._share_timing)
        self._usage = cached(self._read_usage)
        self._usage_from_zero = lru_cache(CACHE_SIZE // 10)(_usage_from_zero)
        self._terms = lru_cache(CACHE_SIZE // 10)(self._read_terms)
        self._bills = cached(self._bills_by_usage)
        self._most_bills = CACHE_SIZE // 10 if plain.options.is_bulky else CACHE_SIZE
        self._gas_charge = lru_cache(self._most_bills)(compute_gas_charge)
        self._bill_of_cells = lru_cache(self._most_bills)(self._read_and_compute_bill)
        self._do_bills_repeat = True
        # Counted since the cache of whole bills was last emptied.
        self._rows_seen = self._bills_kept = 0

    def price(self, block: RowBlock) -> list[Priced | None]:
        """Return each row's bill. None marks a refusal, whose reason the plain pricer gives."""
        if self._timing_columns:
            timings = list(map(self._timing, *block.columns_at(self._timing_columns)))
        else:
            timings = [self._timing()] * len(block)
        cells = block.columns_at(self._contract_columns)
        if self._do_meter_cells_repeat:
            meter_cells = block.columns_at(self._meter_columns)
            return list(map(self._bill_of_cells, timings, *meter_cells, *cells))
        # Readings hardly ever repeat, so these bills are looked up by the usage that they give.
        usages = self._usages_of(block, timings)
        self._make_room(len(block))
        if self._do_bills_repeat:
            return list(map(operator.getitem, map(self._bills, timings, *cells), usages))
        return list(map(self._compute_bill, timings, usages, *cells))

    def _usages_of(
        self, block: RowBlock, timings: Sequence[CachedTiming | None]
    ) -> Iterable[Metered | None]:
        """Return each row's usage.

        Readings of 100 and 129 give the same usage as 0 and 29, and differences repeat often.
        That fails only for a meter step that cuts whole readings, such as 10.
        """
        differences = self._reader.differences(block)
        if differences is None or any(each and 1 % each.meter_step for each in set(timings)):
            return _usages(timings, self._reader.meters(block))
        return map(self._usage_from_zero, timings, differences)

    def price_row(self, row: Sequence[str]) -> tuple[Priced | None, int | None]:
        """Return what `price` and `days` give for a lone row, without the cost of a block."""
        cell_at = row.__getitem__
        timing_cells = tuple(map(cell_at, self._timing_columns))
        timing = self._timing(*timing_cells)
        (usage,) = _usages([timing], [self._reader.meter(row)])
        self._make_room(1)
        bills = self._bills(timing, *map(cell_at, self._contract_columns))
        return bills[usage], self._days(*timing_cells)

    def days(self, block: RowBlock) -> list[int | None]:
        """Return the length of each row's period, which its bill lacks unless `shows_days`."""
        cells = block.columns_at(self._timing_columns)
        return list(map(self._days, *cells)) if cells else [self._days()] * len(block)

    def _make_room(self, rows: int) -> None:
        """Empty the cache of whole bills once it is full, and give it up if it was of little use.

        It is given up if nine rows in ten needed a new bill, as when an LP dealer's customers have
        their own amounts and due dates. Their gas charges are still shared.
        """
        if self._bills_kept > self._most_bills:
            self._do_bills_repeat = self._bills_kept * 10 < self._rows_seen * 9
            self._bills.cache_clear()
            self._rows_seen = self._bills_kept = 0
        self._rows_seen += rows

    def _bills_by_usage(self, timing: CachedTiming | None, *cells: str) -> _BillsByUsage:
        def compute(usage: Metered | None) -> Priced | None:
            self._bills_kept += 1
            return self._compute_bill(timing, usage, *cells)

        return _BillsByUsage(compute)

    def _read_timing(self, *cells: str) -> CachedTiming | None:
        if (found := self._billed_timing(cells)) is None:
            return None
        billed, notes = found
        if not self._plain.options.shows_days:
            billed = billed._replace(days=None)
        return self._shared_timing(billed, notes)

    def _read_days(self, *cells: str) -> int | None:
        found = self._billed_timing(cells)
        return found[0].days if found else None

    def _billed_timing(self, cells: Sequence[str]) -> tuple[BilledTiming, Remarks] | None:
        try:
            request, notes = self._request(TIMING_INPUTS, self._timing_columns, cells)
            return self._calculator.billed_timing(self._calculator.timing(request)), notes
        except GasbillError:
            return None

    def _share_timing(self, billed: BilledTiming, row_notes: Remarks) -> CachedTiming:
        tariff = self._calculator.tariff_in_force(billed.utility, billed.month, billed.period.side)
        step = quick_step(tariff.meter_step)
        return CachedTiming(
            billed, row_notes, step, tariff.is_meter_step_assumed, tariff.rounding.usage
        )

    def _read_usage(self, timing: CachedTiming | None, *cells: str) -> Metered | None:
        try:
            request, _notes = self._request(_METER_INPUTS, self._meter_columns, cells)
        except GasbillError:
            return None
        return _usages([timing], [request.meter])[0]

    def _read_terms(self, *cells: str) -> tuple[Request, Remarks, dict[int, str]]:
        row = dict(zip(self._contract_columns, cells, strict=True))
        return *self._reader.request(row, _CONTRACT_INPUTS), row

    def _read_and_compute_bill(self, timing: CachedTiming | None, *cells: str) -> Priced | None:
        """Return the bill for a row's meter cells, followed by its contract cells."""
        count = len(self._meter_columns)
        return self._compute_bill(timing, self._usage(timing, *cells[:count]), *cells[count:])

    def _compute_bill(
        self, timing: CachedTiming | None, usage: Metered | None, *cells: str
    ) -> Priced | None:
        if timing is None or usage is None:
            return None
        try:
            request, notes, row = self._terms(*cells)
            contract = self._calculator.contract(timing.billed, request.supplied, request.terms)
            bill = compute_bill(contract, usage, timing.billed, request.sales, self._gas_charge)
            return self._plain.as_priced(bill, timing.row_notes + notes, row)
        except GasbillError:
            return None

    def _request(
        self, inputs: Collection[str], positions: Sequence[int], cells: Sequence[str]
    ) -> tuple[Request, Remarks]:
        return self._reader.request(dict(zip(positions, cells, strict=True)), inputs)


def _usage_from_zero(timing: CachedTiming | None, reading: int) -> Metered | None:
    """Return the usage of a meter that went from 0 to some reading."""
    meter = Meter()._asdict() | {"previous_reading": 0, "current_reading": reading}
    return _usages([timing], [tuple(meter.values())])[0]


def _usages(
    timings: Iterable[CachedTiming | None], meters: Iterable[MeterValues | None]
) -> list[Metered | None]:
    """Return each row's usage, or None where it is refused."""
    usages: list[Metered | None] = []
    for timing, meter in zip(timings, meters, strict=True):
        if timing is None or meter is None:
            usages.append(None)
            continue
        try:
            usages.append(
                metered_usage(
                    meter, timing.meter_step, timing.is_step_assumed, timing.usage_rounding
                )
            )
        except GasbillError:
            usages.append(None)
    return usages
