"""Reading a ledger's rows as stretches, even those that cannot be billed."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.ledger.cells import ROW_INPUTS
from gasbill.ledger.opened import Ledger, RowId
from gasbill.ledger.review.customers import who_is_at
from gasbill.ledger.review.extras import ExtrasReader
from gasbill.ledger.review.facts import RowFacts, Span
from gasbill.ledger.review.stretches import BILLED, CLOSED, IDLE, ONE_DAY, Stretch
from gasbill.model.month import Month
from gasbill.model.request import Dates, Meter, Request
from gasbill.sheets.sheet import RowBlock


class StretchReader:
    """Makes a stretch of each of some rows. That is slow, so a large file has it done for few."""

    def __init__(
        self,
        calculator: Calculator,
        ledger: Ledger,
        month: Month | None,
        standing_titles: Collection[str] = (),
    ) -> None:
        """`month` is that of the billing in which the rows stand, if it is known."""
        self.ledger, self.month = ledger, month
        self.facts, self.extras = (
            RowFacts(calculator, ledger),
            ExtrasReader(ledger, standing_titles),
        )
        # Each row whose meter is on one bill with others, with the first row of that bill.
        self.summed: Mapping[RowId, RowId] = {}

    def bills(self, block: RowBlock) -> Iterator[Stretch]:
        """Yield each row as a bill."""
        spans = self.facts.spans(block)
        steps = [span or Span() for span in spans]
        ends, terms = self.facts.meters(block, steps), self.facts.terms(block)
        for index, extras in enumerate(self.extras.of(block)):
            row = block.row(index)
            span = spans[index] or _rough_span(self.request(row, Dates._fields).dates, self.month)
            request = self.request(row, (*Meter._fields, "meter_number"))
            meter = request.meter
            usage, reading, estimate = ends[index] or (None, meter.current_reading, 0)
            yield Stretch(
                who_is_at(index, block, self.ledger),
                self.month or span.month,
                span,
                meter,
                usage,
                reading,
                estimate,
                terms[index],
                extras,
                state=CLOSED if span.is_closed else BILLED,
                meter_number=request.holder.meter_number or "",
                is_summed=(block.sheet, block.lines[index]) in self.summed,
            )

    def left_out(self, block: RowBlock) -> Iterator[Stretch]:
        """Yield each row as one that is not billed. An estimate is then no evidence of gas."""
        for row in self.bills(block):
            yield row._replace(state=IDLE, usage=None if row.meter.estimated else row.usage)

    def request(self, row: Sequence[str], names: Collection[str] = ROW_INPUTS) -> Request:
        """Return those of a row's inputs that can be read."""
        reader = self.ledger.reader
        with suppress(GasbillError):
            return reader.request(row, names)[0]
        values = {}
        for name in names:
            with suppress(GasbillError):
                values[name] = reader.request(row, [name])[0].value(name)
        return reader.options.updated(**values)


def _rough_span(dates: Dates, month: Month | None) -> Span:
    """Return what can be told of a period whose dates are incomplete, as an unread row's are."""
    read = dates.previous_reading_date
    first = dates.start or (read and read + ONE_DAY)
    opened, closed = dates.moved_in, dates.moved_out
    if opened and first:
        is_opening = opened >= first - ONE_DAY
    else:
        is_opening = bool(opened and month and month.since(Month.of(opened)) in (0, 1))
    first = opened if is_opening else first
    has_closed = bool(closed and not (opened and opened > closed))
    has_closed = has_closed and not (closed and month and Month.of(closed) > month)
    ends = dates.end or dates.reading_date, closed if has_closed else None
    return Span(
        first=first,
        last=min(filter(None, ends), default=None),
        is_opening=is_opening,
        is_new=is_opening,
        is_closed=has_closed,
        is_closing=bool(has_closed and closed and first and closed >= first),
    )
