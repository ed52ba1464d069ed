"""Pricing a block of rows quickly. The batch's caches are all here, and none alters a bill.

A row that is new is priced the ordinary way: cells, request, calculator. It is then remembered
under a key of what decided its price, in which dates have become billed days and two readings
their difference. So a million rows come down to a few thousand bills, and the work for each of
the others is a few lookups, which a `Memo` does a column at a time.
"""

import operator
import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple, cast

from gasbill.calculator import Calculator
from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.engine.timing import Timing
from gasbill.errors import GasbillError
from gasbill.i18n import N_, named_by, naming
from gasbill.inputs.table import INPUTS
from gasbill.ledger.cells import RowReader, as_column
from gasbill.ledger.columns import Columns
from gasbill.ledger.notations import with_decimal_point
from gasbill.ledger.run.memo import Memo
from gasbill.model.caveat import Caveats, refuse_caveats
from gasbill.model.month import Month
from gasbill.model.numbers import ONE
from gasbill.model.period import Period
from gasbill.model.quantities import READING, WHOLE_YEN
from gasbill.model.request import Customer, Dates, Request
from gasbill.model.tariff import Tariff
from gasbill.sheets.sheet import RowBlock

CACHE_SIZE = 30_000

_BILLED = WHOLE_YEN._replace(
    label=N_("The billed amount"), example="6392", minimum=-WHOLE_YEN.maximum
)
_TIMING = ("utility", "month", *Dates._fields)
_PRICING = tuple(name for name in INPUTS if name not in Customer._fields)
_READINGS = ("previous_reading", "current_reading")
_EXCHANGE = ("removed_reading", "installed_reading")
_PLAIN_READINGS = re.compile(" ".join([r"(\d{1,9})(?:\.(\d))?"] * 2), re.ASCII)
_TENTH = Decimal("0.1")


class BillOptions(NamedTuple):
    """What a command wants of each bill."""

    # The bill and any difference from the billed amount, as they are to be written.
    present: Callable[[Bill, int | None], Any]
    audit: int | None = None
    strict: bool = False
    # Whether `present` shows the number of days, and whether the subsidy's effect is counted.
    days: bool = False
    subsidy: bool = False
    bill: Callable[[Request, Timing], Bill] | None = None
    # Whether what `present` returns is so large that only a few should be kept.
    bulky: bool = False


class BillSource(NamedTuple):
    """What the summary says of a bill, beside its amounts."""

    # The utility, and the first month of its revision.
    tariff: tuple[str, Month]
    month: Month
    plan: str
    caveats: Caveats
    notes: tuple[str, ...]


@dataclass(slots=True, eq=False)
class Priced:
    """One distinct bill. It hashes by identity, which makes rows cheap to count."""

    shown: Any
    kind: BillSource
    usage: Decimal
    total: int
    tax: int
    discount: int
    subsidy: int
    difference: int


@dataclass(slots=True, eq=False)
class _When:
    timing: Timing | None
    # Shared by all timings that give the same bill.
    token: object


class Pricer:
    def __init__(
        self, calculator: Calculator, columns: Columns, reader: RowReader, wants: BillOptions
    ) -> None:
        self._calculator, self._reader, self._wants = calculator, reader, wants
        self._naming = as_column(columns, naming.get())
        self._timing_columns = columns.positions(*_TIMING)
        self._readings = [at for name in _READINGS for at in columns.positions(name)]
        self._exchange = columns.positions(*_EXCHANGE)
        self._has_dial = (
            columns.has("meter_digits") or reader.options.meter.meter_digits is not None
        )
        # The columns with the most values go last, as a `Memo` prefers.
        usage = columns.positions("usage")
        self._key_columns = [
            at
            for at in columns.positions(*_PRICING)
            if at not in self._timing_columns + self._readings + usage
        ]
        self._key_columns += usage if wants.audit is None else [*usage, wants.audit]
        self._limit = CACHE_SIZE // 10 if wants.bulky else CACHE_SIZE
        self._whens: Memo[_When] = Memo(self._limit)
        self._bills: Memo[Priced] = Memo(self._limit)
        self._tokens: dict[Hashable, object] = {}
        self._kinds: dict[BillSource, BillSource] = {}
        self._steps: set[Decimal] = set()
        self.tariffs: dict[tuple[str, Month], Tariff] = {}
        self.months: set[Month] = set()

    def price(self, block: RowBlock) -> tuple[list[Priced | GasbillError], list[int]]:
        """Each row's bill or refusal, and the positions of the refusals."""
        for cache in self._tokens, self._kinds:
            if len(cache) > self._limit:
                cache.clear()
        with named_by(self._naming):
            whens = self._whens_of(block)
            parts: list[Sequence[Hashable]] = [block.columns[at] for at in self._key_columns]
            parts += self._advances(block)
            if self._timing_columns or not parts:
                parts.insert(0, [when.token for when in whens])
            found, missing = self._bills.find(parts)
            results = cast(list[Priced | GasbillError], found)
            for index in missing:
                key = [part[index] for part in parts]
                results[index] = self._bills.get(key) or self._compute(
                    key, block.row(index), whens[index].timing
                )
        return results, [index for index in missing if isinstance(results[index], GasbillError)]

    def periods(self, block: RowBlock) -> list[Period]:
        """Each priced row's own period. Its bill may be from another of equal effect."""
        return [when.timing.period for when in self._whens_of(block) if when.timing]

    def _whens_of(self, block: RowBlock) -> list[_When]:
        columns = [block.columns[at] for at in self._timing_columns]
        if not columns:
            return [self._when([""], block.row(0))] * len(block) if len(block) else []
        whens, missing = self._whens.find(columns)
        for index in missing:
            whens[index] = self._when([column[index] for column in columns], block.row(index))
        return cast(list[_When], whens)

    def _when(self, key: Sequence[str], row: Sequence[str]) -> _When:
        if known := self._whens.get(key):
            return known
        try:
            request, notes = self._reader.request(row, _TIMING)
            timing = self._calculator.timing(request)
            tariff, billed = timing.tariff, self._calculator.billed_timing(timing)
        except GasbillError:  # pricing the row raises it again
            return self._whens.put(key, _When(None, None))
        revisions = self._calculator.catalog.revisions(tariff.id) if tariff.changeover else [tariff]
        self._steps.update(revision.meter_step for revision in revisions)
        effect = notes, billed if self._wants.days else billed._replace(days=None)
        return self._whens.put(key, _When(timing, self._tokens.setdefault(effect, object())))

    def _advances(self, block: RowBlock) -> list[Sequence[Hashable]]:
        """How far each meter moved; or its two cells, where that does not settle the usage."""
        cells = [block.columns[at] for at in self._readings]
        if len(cells) < 2 or any(ONE % step for step in self._steps):
            return list(cells)
        advances = _whole_advances(block, self._readings)
        if advances is None:
            has_tenths = not any(_TENTH % step for step in self._steps)
            advances = [
                _advance(first, last, has_tenths) for first, last in zip(*cells, strict=True)
            ]
        for at in self._exchange:
            for index in [
                index for index, cell in enumerate(block.columns[at]) if cell and cell != "0"
            ]:
                advances[index] = cells[0][index], cells[1][index]
        if not self._has_dial:
            return [advances]
        # Whether a reading fits the dial depends on how many digits it has.
        return [[len(cell.partition(".")[0].lstrip("0")) for cell in cells[1]], advances]

    def _compute(
        self, key: Sequence[Hashable], row: Sequence[str], timing: Timing | None
    ) -> Priced | GasbillError:
        wants = self._wants
        try:
            request, notes = self._reader.request(row, _PRICING)
            if wants.bill:
                bill = wants.bill(request, timing or self._calculator.timing(request))
            else:
                bill = self._calculator.bill(request)
            if wants.strict:
                refuse_caveats(bill.caveats)
            difference = (
                None if wants.audit is None else self._billed(row, wants.audit) - bill.total
            )
            subsidy = total_before_subsidy(bill) - bill.total if wants.subsidy else 0
            shown = wants.present(bill, difference)
        except GasbillError as error:
            return error.detached()
        contract = bill.contract
        revision = contract.tariff.id, contract.tariff.first
        self.tariffs[revision] = contract.tariff
        self.months.add(contract.adjustment.month)
        kind = BillSource(
            revision, contract.adjustment.month, contract.plan.id, bill.caveats, bill.notes + notes
        )
        priced = Priced(
            shown,
            self._kinds.setdefault(kind, kind),
            bill.usage,
            bill.total,
            bill.tax,
            bill.discount,
            subsidy,
            difference or 0,
        )
        return self._bills.put(key, priced)

    def _billed(self, row: Sequence[str], at: int) -> int:
        try:
            return int(
                _BILLED.parse(
                    with_decimal_point(row[at]) if self._reader.decimal_comma else row[at]
                )
            )
        except GasbillError as error:
            error.position = at
            raise


def _whole_advances(block: RowBlock, positions: Sequence[int]) -> list[Hashable] | None:
    """For the usual block, in which every reading is a plain whole number and none goes back."""
    if not all(block.text(at).encode().replace(b"\0", b"").isdigit() for at in positions):
        return None
    try:
        previous, current = (list(map(int, block.columns[at])) for at in positions)
    except ValueError:  # an empty cell, or a vast one
        return None
    advances = list(map(operator.sub, current, previous))
    return (
        cast(list[Hashable], advances)
        if min(advances) >= 0 and max(current) <= READING.maximum
        else None
    )


def _advance(previous: str, current: str, has_tenths: bool) -> Hashable:
    """Whole m3, or whole m3 and tenths."""
    pair = _PLAIN_READINGS.fullmatch(f"{previous} {current}")
    if pair and (has_tenths or pair[2] is pair[4] is None):
        first, first_tenth, last, last_tenth = pair.groups("0")
        whole, tenths = divmod(int(last + last_tenth) - int(first + first_tenth), 10)
        if whole >= 0:
            return (whole, tenths) if tenths else whole
    return previous, current
