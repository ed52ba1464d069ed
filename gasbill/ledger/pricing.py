"""Pricing a block of rows quickly. The batch's caches are all here, and none alters a bill.

A row that is new is priced the ordinary way: cells, request, calculator. It is then remembered
under a key of what decided its price, in which dates have become billed days and two readings
their difference. So a million rows come down to a few thousand bills, and the work for each of
the others is a few lookups, which `map` does a column at a time.
"""

import operator
import re
from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from itertools import compress
from operator import attrgetter
from typing import Any, NamedTuple

from gasbill.calculator import Calculator, Timing
from gasbill.engine.bill import Bill, total_before_subsidy, what_prices
from gasbill.errors import GasbillError
from gasbill.i18n import N_, named_by, naming
from gasbill.inputs.table import INPUTS
from gasbill.ledger.cells import RowReader, as_column, with_decimal_point
from gasbill.ledger.columns import Columns
from gasbill.model.caveat import Caveats, refuse_caveats
from gasbill.model.month import Month
from gasbill.model.numbers import ONE
from gasbill.model.period import Period
from gasbill.model.quantities import WHOLE_YEN
from gasbill.model.request import Customer, Dates, Request
from gasbill.model.tariff import Tariff
from gasbill.sheets.table import Block

CACHE_SIZE = 30_000

_BILLED = WHOLE_YEN._replace(
    label=N_("The billed amount"), example="6392", minimum=-WHOLE_YEN.maximum
)
_TIMING = ("utility", "month", *Dates._fields)
_PRICING = tuple(name for name in INPUTS if name not in Customer._fields)
_READINGS = ("previous_reading", "current_reading")
_EXCHANGE = ("removed_reading", "installed_reading")
_POWERS = [10**power for power in range(13)]
_TENTH = Decimal("0.1")
_is_whole = re.compile(r"[0-9]{1,9}").fullmatch
_has_tenths = re.compile(r"[0-9]{1,9}\.[0-9]").fullmatch


class Wants(NamedTuple):
    """What a command wants of each bill."""

    # The bill and any difference from the billed amount, as they are to be written.
    present: Callable[[Bill, int | None], Any]
    audit: int | None = None
    strict: bool = False
    # Whether `present` shows the number of days, and whether the subsidy's effect is counted.
    days: bool = False
    subsidy: bool = False
    bill: Callable[[Request, Timing], Bill] | None = None


class Kind(NamedTuple):
    """What the summary says of a bill, beside its amounts."""

    tariff: str
    month: Month
    plan: str
    caveats: Caveats
    notes: tuple[str, ...]


@dataclass(slots=True, eq=False)
class Priced:
    """One distinct bill. It hashes by identity, which makes rows cheap to count."""

    shown: Any
    kind: Kind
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
        self, calculator: Calculator, columns: Columns, reader: RowReader, wants: Wants
    ) -> None:
        self._calculator, self._reader, self._wants = calculator, reader, wants
        self._naming = as_column(columns, naming.get())
        self._timing_columns = columns.positions(*_TIMING)
        self._readings = [at for name in _READINGS for at in columns.positions(name)]
        self._exchange = columns.positions(*_EXCHANGE)
        self._has_dial = (
            columns.has("meter_digits") or reader.options.meter.meter_digits is not None
        )
        self._key_columns = [
            at
            for at in columns.positions(*_PRICING)
            if at not in self._timing_columns + self._readings
        ]
        self._key_columns += [] if wants.audit is None else [wants.audit]
        self._whens: dict[tuple[str, ...], _When] = {}
        self._tokens: dict[Hashable, object] = {}
        self._bills: dict[Hashable, Priced] = {}
        self._kinds: dict[Kind, Kind] = {}
        self._steps: set[Decimal] = set()
        self.tariffs: dict[str, Tariff] = {}

    def price(self, block: Block) -> list[Priced | GasbillError]:
        for cache in self._whens, self._tokens, self._bills, self._kinds:
            if len(cache) > CACHE_SIZE:
                cache.clear()
        with named_by(self._naming):
            whens = self._whens_of(block)
            parts: list[Iterable[Hashable]] = [
                map(attrgetter("token"), whens),
                *(block.columns[at] for at in self._key_columns),
            ]
            keys = list(zip(*parts, *self._advances(block), strict=True))
            results: list[Any] = list(map(self._bills.get, keys))
            for index in _missing(results):
                results[index] = self._bills.get(keys[index]) or self._compute(
                    keys[index], block.row(index), whens[index].timing
                )
        return results

    def periods(self, block: Block) -> list[Period]:
        """Each priced row's own period. Its bill may be from another of equal effect."""
        return [when.timing.period for when in self._whens_of(block) if when.timing]

    def _whens_of(self, block: Block) -> list[_When]:
        columns = [block.columns[at] for at in self._timing_columns]
        if not columns:
            return [self._when((), block.row(0))] * len(block) if len(block) else []
        keys = list(zip(*columns, strict=True))
        whens: list[Any] = list(map(self._whens.get, keys))
        for index in _missing(whens):
            whens[index] = self._when(keys[index], block.row(index))
        return whens

    def _when(self, key: tuple[str, ...], row: Sequence[str]) -> _When:
        if key not in self._whens:
            try:
                request, notes = self._reader.request(row, _TIMING)
                tariff, month, period = timing = self._calculator.timing(request)
            except GasbillError:  # pricing the row raises it again
                self._whens[key] = _When(None, None)
            else:
                effect = (
                    tariff.id,
                    month,
                    notes,
                    what_prices(*timing),
                    self._wants.days and period.days,
                )
                self._whens[key] = _When(timing, self._tokens.setdefault(effect, object()))
                revisions = (
                    self._calculator.catalog.revisions(tariff.id) if tariff.changeover else [tariff]
                )
                self._steps.update(revision.meter_step for revision in revisions)
        return self._whens[key]

    def _advances(self, block: Block) -> list[Iterable[Hashable]]:
        """How far each meter moved, in tenths; or its cells, where that settles no usage."""
        cells = [block.columns[at] for at in self._readings]
        if len(cells) < 2 or any(ONE % step for step in self._steps):
            return list(cells)
        previous, current = (self._tenths(block, at) for at in self._readings)
        advances: list[Any] = list(map(operator.sub, current, previous))
        if advances and (min(advances) < 0 or min(previous) < 0):
            for index in [
                index
                for index, advance in enumerate(advances)
                if advance < 0 or previous[index] < 0
            ]:
                advances[index] = cells[0][index], cells[1][index]
        for at in self._exchange:
            for index in [
                index for index, cell in enumerate(block.columns[at]) if cell and cell != "0"
            ]:
                advances[index] = cells[0][index], cells[1][index]
        # Whether a reading fits the dial depends on how many digits it has.
        return (
            [advances, map(partial(bisect_right, _POWERS), current)]
            if self._has_dial
            else [advances]
        )

    def _tenths(self, block: Block, at: int) -> list[int]:
        """Each reading, or -1 for one that is not plain or that the meter's step would cut."""
        text, cells = block.text(at), block.columns[at]
        if (
            text.isascii()
            and "\0\0" not in text
            and text.replace("\0", "").isdigit()
            and max(map(len, cells)) < 10
        ):
            return list(map(int, text.replace("\0", "0\0").split("\0")[1:-1]))
        keeps_tenths = not any(_TENTH % step for step in self._steps)
        return [
            int(cell) * 10
            if _is_whole(cell)
            else int(cell.replace(".", ""))
            if keeps_tenths and _has_tenths(cell)
            else -1
            for cell in cells
        ]

    def _compute(
        self, key: Hashable, row: Sequence[str], timing: Timing | None
    ) -> Priced | GasbillError:
        wants = self._wants
        try:
            request, notes = self._reader.request(row, _PRICING)
            bill = (wants.bill or self._calculator.bill)(
                request, timing or self._calculator.timing(request)
            )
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
        revision = f"{contract.tariff.id} {contract.tariff.first}"
        self.tariffs[revision] = contract.tariff
        kind = Kind(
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
        self._bills[key] = priced
        return priced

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


def _missing(found: Sequence[object]) -> Iterable[int]:
    return () if all(found) else list(compress(range(len(found)), map(operator.not_, found)))
