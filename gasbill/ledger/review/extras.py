"""What a row adds to its readings and its terms: a multiplier, a second meter, one-off amounts."""

import re
from collections.abc import Collection
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from gasbill.engine.claims import one_by_one
from gasbill.errors import GasbillError
from gasbill.inputs.sale_inputs import SALES
from gasbill.ledger.opened import Ledger
from gasbill.ledger.vocabulary import subject_of
from gasbill.ledger.words import Subject
from gasbill.model.request import CLAIM_INPUTS, Claim, Request
from gasbill.model.sales import Sale
from gasbill.sheets.sheet import RowBlock
from gasbill.text.spelling import narrow

_CACHE_SIZE = 20_000


class Extras(NamedTuple):
    """The figures that are easily lost from one month's ledger, or left in it from the last."""

    multiplier: Decimal | None = None
    # The usage of a parallel meter or a sub-meter. That of an exchanged meter counts as 0.
    second_meter: Decimal | None = None
    # The discounts, fees and sales that are given for one bill, by id or by item.
    amounts: tuple[Claim, ...] = ()


NO_EXTRAS = Extras()


class ExtrasReader:
    """Reads the extras of a ledger's rows."""

    def __init__(self, ledger: Ledger, standing_titles: Collection[str] = ()) -> None:
        """`standing_titles` head the columns whose amounts are rightly the same each month."""
        self._ledger, columns = ledger, ledger.columns
        standing = set(map(columns.position, standing_titles))
        standing.update(ledger.added)
        self._amount_columns = [
            each
            for each in columns.bindings
            if each.input in (*CLAIM_INPUTS, SALES)
            and each.position not in standing
            and (each.offer is None or each.offer.is_one_off)
        ]
        self._columns = columns.positions("multiplier", "other_usage")
        self._columns += [each.position for each in self._amount_columns]
        self._is_of_an_exchange = subject_of(columns.title("other_usage") or "") is Subject.EXCHANGE
        self._of_cells = lru_cache(_CACHE_SIZE)(self._read)

    def of(self, block: RowBlock) -> list[Extras]:
        """Return each row's extras. A row with a bad cell has none."""
        if not self._columns:
            return [self._of_cells()] * len(block)
        found = list(map(self._of_cells, *block.columns_at(self._columns)))
        if self._ledger.columns.has("other_usage"):
            starts, removed = (
                self._ledger.reader.values(block, name)
                for name in ("previous_reading", "removed_reading")
            )
            for index, extras in enumerate(found):
                is_exchange = self._is_of_an_exchange or starts[index] == 0 or removed[index]
                if extras.second_meter and is_exchange:
                    found[index] = extras._replace(second_meter=Decimal(0))
        return found

    def _read(self, *cells: str) -> Extras:
        row, reader = dict(zip(self._columns, cells, strict=True)), self._ledger.reader
        try:
            request: Request = reader.request(row, ("multiplier", "other_usage"))[0]
            amounts = [
                amount
                for each in self._amount_columns
                for amount in self._one_off(each.input, reader.parse(each, row[each.position]))
            ]
        except GasbillError:
            return NO_EXTRAS
        multiplier = None if request.meter.multiplier == 1 else request.meter.multiplier
        extras = Extras(multiplier, request.meter.other_usage, tuple(sorted(amounts)))
        return NO_EXTRAS if extras == NO_EXTRAS else extras

    def _one_off(self, field: str, claims: tuple[Claim, ...] | Sale | None) -> list[Claim]:
        if isinstance(claims, Sale):  # whose item is spelt so that a list of claims can hold it
            return [Claim(re.sub(r"[;,、|+/=\s]", "_", narrow(claims.item)), Decimal(claims.yen))]
        if not claims:
            return []
        names = self._ledger.names
        offers = [offer for tariff in names.tariffs for offer in tariff.offers[field]]
        return [
            Claim(offer.id, claim.size)
            for claim in one_by_one(claims, offers)
            if claim.size and (offer := names.offer(claim.name, field)) and offer.is_one_off
        ]
