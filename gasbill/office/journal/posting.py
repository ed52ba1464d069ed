"""Making a journal's entries of what a run did."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.engine.postings import BROUGHT_FORWARD, QUANTITY, postings
from gasbill.inputs.parsers import claims_text
from gasbill.inputs.table import input_text
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.review.stretches import Stretch
from gasbill.model import lines
from gasbill.model.month import Month
from gasbill.model.numbers import exact
from gasbill.model.request import Customer, Request
from gasbill.model.sales import Sale
from gasbill.office.journal import entries as words
from gasbill.office.journal.entries import (
    ACCEPTED,
    BILL,
    INPUT_COLUMNS,
    LEFT_OUT,
    METER,
    PAYER,
    SALE,
    SALE_COLUMNS,
    Entry,
)
from gasbill.sheets.writers import plain_text


def row_entry(row: Stretch, request: Request, month: Month) -> Entry:
    """Return the entry for a row's inputs and facts. A bill's amounts are still to be added."""
    span, terms = row.span, row.terms
    marks = {
        words.OPENING: span.is_opening,
        words.NEW: span.is_new and not span.is_opening,
        words.CLOSING: span.is_closing,
        words.CLOSED_MARK: span.is_closed and not span.is_closing,
    }
    cells = _texts(**{name: input_text(name, request.value(name)) for name in INPUT_COLUMNS})
    cells |= _texts(
        entry=BILL if row.is_bill else LEFT_OUT,
        customer=row.who.customer,
        name=row.who.name,
        plan=terms.plan if terms else request.terms.plan,
        first_day=span.first,
        last_day=span.last,
        billed_usage=row.usage,
        total=row.total,
        marks=tuple(filter(marks.get, marks)),
        supply_days=span.days,
        end_reading=row.reading,
        estimate_left=row.estimate or None,
        meter_step=span.meter_step,
        standing_discounts=claims_text(terms.discounts if terms else ()),
        one_off_amounts=claims_text(row.extras.amounts),
        second_meter=row.extras.second_meter,
    )
    return Entry({name: cell for name, cell in cells.items() if cell}, month)


@exact
def with_amounts(entry: Entry, bill: Bill) -> Entry:
    """Add what a bill came to, as the month's workbooks need it."""
    posted = postings(bill)
    marks = {
        words.PRORATED: bill.prorated,
        words.PROVISIONAL: bill.caveats,
        words.NO_GAS_MARK: not bill.has_gas,
    }
    # The items' accounts follow from the rows of the sales.
    accounts = (each for each in posted if each.section not in (lines.SALE, QUANTITY))
    return entry.with_cells(
        **_texts(
            utility=bill.contract.tariff.id,
            plan=bill.contract.plan.id,
            plan_name=str(bill.contract.plan.name),
            billed_usage=bill.usage,
            total=bill.total,
            tax=bill.tax,
            balance=posted.get(BROUGHT_FORWARD),
            discount=bill.discount,
            subsidy_saved=total_before_subsidy(bill) - bill.total,
            postings=tuple(f"{account}={plain_text(posted[account])}" for account in accounts),
            due_date=bill.due.due_date,
            marks=tuple(dict.fromkeys([*filter(None, entry.marks), *filter(marks.get, marks)])),
        )
    )


def with_parts(
    bill: Entry, meters: Iterable[Entry], sales: Iterable[Sale], payer: Customer | None
) -> Entry:
    """Add the rows that follow a bill: its several meters, its sales and whoever pays it."""
    parts: list[Mapping[str, str]] = [
        *({**each.cells, "entry": METER} for each in meters),
        *(_SaleCells(bill, sale) for sale in sales),
        *([{"entry": PAYER, **_filled(payer._asdict())}] if payer else ()),
    ]
    return bill._replace(parts=tuple(Entry(cells, bill.month) for cells in parts))


class _SaleCells(Mapping[str, str]):
    """A sale's cells, written out only when they are read, since a month has very many."""

    __slots__ = ("_bill", "_sale")
    _WHOSE = ("customer", "name")

    def __init__(self, bill: Entry, sale: Sale) -> None:
        self._bill, self._sale = bill, sale

    def __getitem__(self, column: str) -> str:
        if column in SALE_COLUMNS:
            return plain_text(self._sale[SALE_COLUMNS.index(column)])
        return self._bill.text(column) if column in self._WHOSE else {"entry": SALE}[column]

    def __iter__(self) -> Iterator[str]:
        return iter(("entry", *self._WHOSE, *SALE_COLUMNS))

    def __len__(self) -> int:
        return 1 + len(self._WHOSE) + len(SALE_COLUMNS)


def _filled(values: Mapping[str, Any]) -> dict[str, str]:
    return {name: plain_text(value) for name, value in values.items() if value is not None}


def new_entry(kind: str, month: Month, parts: Iterable[Entry] = (), **values: Any) -> Entry:
    """Return an entry of some kind, with a cell for each value that is given."""
    cells = {name: cell for name, cell in _texts(entry=kind, **values).items() if cell}
    return Entry(cells, month, parts=tuple(parts))


def accepted_entry(doubt: Doubt, month: Month) -> Entry:
    """Return the entry for a doubt that was accepted."""
    return new_entry(
        ACCEPTED,
        month,
        customer=doubt.who.customer,
        name=doubt.who.name,
        total=doubt.total,
        doubt=doubt.kind.id,
        facts=doubt.facts or f"{month} {doubt.total}",
        detail=doubt.detail,
    )


def _texts(**values: Any) -> dict[str, str]:
    """Return some values as cells. For memory, equal ones such as dates are kept once."""
    return {name: sys.intern(plain_text(value)) for name, value in values.items()}
