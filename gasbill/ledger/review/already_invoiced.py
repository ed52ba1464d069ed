"""Leaving out each row that an invoice has billed already, before it is priced."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from gasbill.i18n import _
from gasbill.ledger.customer_numbers import CustomerKey
from gasbill.ledger.detect.row_kinds import MAY_BE_BILLED
from gasbill.ledger.detect.survey import ScreenedBlock
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.continuity import described
from gasbill.ledger.review.doubt_kinds import PLAN_CHANGED
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.review.history import NOBODY, History
from gasbill.ledger.review.stretch_reader import StretchReader
from gasbill.ledger.review.stretches import BAD_ROW, CLOSED, Stretch
from gasbill.ledger.selection import ALREADY_INVOICED, CUSTOMERS_LEFT_OUT

_LONG_AGO, _NEVER = date.min, date.max
_CUSTOMERS_ROWS = {*MAY_BE_BILLED, *CUSTOMERS_LEFT_OUT}


class AlreadyInvoiced:
    """Recognises a row that has the period and the readings of one of its supply's bills."""

    def __init__(self, history: History) -> None:
        self._history = history
        # The bills that this run has made from its earlier ledgers.
        self._own_bills: dict[CustomerKey, list[Stretch]] = defaultdict(list)
        self._doubts: dict[object, Doubt] = {}

    def remember(self, bill: Stretch) -> None:
        """Count a bill of this run as invoiced, for the ledgers that come after its own."""
        self._own_bills[bill.who.key].append(bill)

    def screened(self, reader: StretchReader) -> Ledger:
        """Return the ledger with those rows marked as left out."""
        ledger = reader.ledger
        return ledger._replace(
            blocks=(self._screen(each, reader) for each in ledger.blocks),
            read_again=lambda: (self._screen(each, reader) for each in ledger.read_again()),
        )

    def doubts(self) -> Iterator[Doubt]:
        """Yield a doubt for each such row of this month whose terms are not the invoice's."""
        return iter(self._doubts.values())

    def _screen(self, screened: ScreenedBlock, reader: StretchReader) -> ScreenedBlock:
        block, kinds = screened.block, dict(screened.kinds)
        if not (suspects := self._suspects(screened, reader)):
            return screened
        rows = reader.bills(block.only([index in suspects for index in range(len(block))]))
        for (index, key), row in zip(suspects.items(), rows, strict=True):
            if bill := next((each for each in self._bills(key) if _repeats(row, each)), None):
                if kinds.get(index) in MAY_BE_BILLED and not _is_unread(row):
                    fees = reader.request(block.row(index), ["fees"]).terms.fees
                    self._compare_terms(row._replace(fees=fees), bill)
                kinds[index] = ALREADY_INVOICED
        return screened._replace(kinds=kinds)

    def _suspects(self, screened: ScreenedBlock, reader: StretchReader) -> dict[int, CustomerKey]:
        """Return the rows that may be invoiced already, each with its customer."""
        block, history = screened.block, self._history
        spans, last_spans, states = reader.facts.spans(block), history.spans, history.states
        keys, entries = history.look_up(reader.ledger.columns.cells("customer", block))
        billed = {*history.billed_since, *self._own_bills}
        return {
            index: key
            for index, (key, at, span) in enumerate(zip(keys, entries, spans, strict=True))
            if (
                span is None
                or (span.last or _NEVER) <= (last_spans[at].last or _LONG_AGO)
                or (states[at] == CLOSED and at != NOBODY)
                or key in billed
                or key in history.repeats
            )
            and key != ""
            and screened.kinds.get(index) in _CUSTOMERS_ROWS
        }

    def _bills(self, key: CustomerKey) -> list[Stretch]:
        history = self._history
        standings = map(history.standing, history.entries(key))
        known = [*history.bills_of(key), *standings, *self._own_bills.get(key, ())]
        return [each for each in known if each.is_bill and each.state != BAD_ROW]

    def _compare_terms(self, row: Stretch, bill: Stretch) -> None:
        is_alike = row.terms == bill.terms and set(row.extras.amounts) <= set(bill.extras.amounts)
        if bill.fees is not None:
            is_alike &= all(each in bill.fees for each in row.fees or () if each.size != 0)
        if row.month == bill.month and row.terms and not is_alike:
            detail = _(
                "Expected the terms and amounts of {other}, which has these readings, but found "
                "others. This row is not billed.",
                other=described(bill),
            )
            self._doubts[row.who] = Doubt(
                row.who, PLAN_CHANGED, detail, bill.total, abs(bill.total or 0)
            )


def _repeats(row: Stretch, bill: Stretch) -> bool:
    """Return whether a row has a bill's period and readings, as far as the row has its own.

    What it lacked may have been filled in from the end of that very bill.
    """
    span, meter = row.span, row.meter
    if bill.is_summed and row.meter_key not in ("", bill.meter_key):
        return False
    if _is_unread(row):  # as when a ledger was handed out before a tenant left
        is_done = bill.span.is_closed or (row.month and row.month == bill.month)
        return bool(is_done) and meter.previous_reading == bill.meter.previous_reading
    if span.last != bill.span.last or span.is_closed != bill.span.is_closed:
        return False
    if span.last is None and not (row.month and row.month == bill.month):
        return False
    if row.reading is None and row.who.has_other_name_than(bill.who):
        return False
    begins_at_its_end = bool(span.first and span.last and span.first > span.last)
    has_own_start = span.first and not (begins_at_its_end or bill.span.is_opening)
    if has_own_start and bill.span.first not in (None, span.first):
        return False
    if meter.estimated and bill.meter.estimated:
        return meter.usage in (None, bill.usage)
    if row.reading != bill.reading or (row.reading is None and row.usage is None):
        return False
    is_filled_in = row.reading is not None and meter.previous_reading in (None, row.reading)
    return row.usage == bill.usage or (is_filled_in and meter.usage in (None, bill.usage))


def _is_unread(row: Stretch) -> bool:
    """Return whether a row has the reading that it begins at, and nothing that ends it."""
    meter = row.meter
    has_end = meter.estimated or meter.current_reading is not None or meter.usage is not None
    return meter.previous_reading is not None and not (has_end or row.span.is_opening)
