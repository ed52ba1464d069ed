"""Filling in what a ledger lacks from the history, before anything else reads its rows.

A missing column is added after the file's own, and an empty cell is filled. So the bills and the
rejects have all that they were worked out from, and can be read again on their own.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache
from itertools import compress, repeat
from typing import NamedTuple

from gasbill.engine.meter import usage_between
from gasbill.errors import GasbillError
from gasbill.i18n import _, listing
from gasbill.inputs.table import INPUTS
from gasbill.ledger.columns import Binding, Columns, require_numbers
from gasbill.ledger.customer_numbers import CustomerKey, customer_keys
from gasbill.ledger.notations import figure_cell, with_decimal_point
from gasbill.ledger.own_files import CARRIED_INPUTS, carried_title, result_columns
from gasbill.ledger.read.book import Book, Part
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.review.history import NOBODY, History
from gasbill.ledger.review.openings import Opening, Openings
from gasbill.ledger.review.stretches import BAD_ROW, CLOSED
from gasbill.ledger.selection import NOT_CHOSEN, Selection
from gasbill.ledger.vocabulary import input_for_header, is_blank, marks_an_estimate
from gasbill.message_kinds import Kind
from gasbill.model.quantities import READING
from gasbill.model.remark import Remark, note, report
from gasbill.model.request import Request
from gasbill.place import Place
from gasbill.sheets.sheet import RowBlock
from gasbill.sheets.values import Day

_STARTS = ("previous_reading_date", "previous_reading")
_LAST_DAYS = ("reading_date", "end", "moved_out")
# Under this, the first periods that were made to begin at their opening are counted.
_OPENING = "moved_in"


def with_empty_columns(book: Book, names: Sequence[str]) -> Book:
    """Return a table with an empty column for each of these inputs after its own."""
    width = len(book.titles)

    def widened(part: Part) -> Part:
        block = part.block
        columns = [*block.columns, *([""] * len(block) for _name in names)]
        long_rows = [
            row._replace(cells=[*row.cells[:width], *[""] * len(names), *row.cells[width:]])
            for row in part.long_rows
        ]
        return part._replace(block=RowBlock(columns, block.lines, block.sheet), long_rows=long_rows)

    titles = [*book.titles, *(carried_title(name, book.titles) for name in names)]
    return book._replace(titles=titles, parts=lambda: map(widened, book.parts()))


class CarryOver:
    """Completes this month's rows from the history. `complete` is a ledger's `Completer`."""

    def __init__(
        self,
        last: History,
        file: InputFile,
        options: Request,
        *,
        has_names: bool,
        sums_meters: bool,
    ) -> None:
        """With `has_names`, a customer list gives the names, and last month's are not wanted."""
        self.last, self._file, self._options = last, file, options
        self._inputs = [name for name in CARRIED_INPUTS if not (has_names and name == "name")]
        self._sums_meters = sums_meters
        # How many cells of each input were filled, in the latest reading of the rows.
        self.filled: Counter[str] = Counter()

    def complete(self, book: Book, columns: Columns, selection: Selection) -> Book:
        """Return the table with the columns that it lacks, and with its empty cells filled."""
        require_numbers(columns)
        added = [name for name in self._inputs if self._is_to_add(name, book, columns)]
        wider = with_empty_columns(book, added)
        bindings = [Binding(name, at) for at, name in enumerate(added, len(book.titles))]
        all_columns = Columns(wider.titles, [*columns.bindings, *bindings])
        filler = _Filler(self.last, all_columns, self._options, book.has_decimal_comma)
        openings = Openings(self.last, all_columns, self._file.layout, self._options.month)

        def parts() -> Iterator[Part]:
            self.filled.clear()
            taken = bytearray(len(self.last.states))
            for part in wider.parts():
                if len(part.block):
                    left_out = selection.left_out(part.block, part.hidden_lines)
                    sources = self._sources(part.block, columns, left_out, taken)
                    filler.start_first_bills(part.block, openings.of(part.block), self.filled)
                    filler.fill(part.block, self._inputs, sources, self.filled)
                yield part

        return wider._replace(parts=parts) if all_columns.has(*CARRIED_INPUTS) else book

    def _is_to_add(self, name: str, book: Book, columns: Columns) -> bool:
        """Return whether the file lacks an input that it has a use for, and last month has it."""
        last, results = self.last, result_columns(book.titles)
        headed = (
            input_for_header(title)[0] for at, title in enumerate(book.titles) if at not in results
        )
        is_given = self._options.value(name) is not None
        if is_given or columns.has(name) or name in headed or name in self._file.mapping:
            return False
        if name == "name":
            return "name" in last.shown
        if name == "previous_reading":
            return columns.has("current_reading") and not columns.has("usage")
        if name == "previous_reading_date":
            has_first_day, has_last_day = (
                columns.has(*names) or any(map(self._options.value, names))
                for names in (("start", "days"), ("reading_date", "end"))
            )
            return has_last_day and not has_first_day and any(span.last for span in last.spans)
        if name == "previous_usage":
            return bool(self._options.meter.estimated) or _has_estimates(book, columns)
        has_readings = columns.has("previous_reading") or not columns.has("usage")
        return bool(last.estimates) and has_readings

    def _sources(
        self, block: RowBlock, columns: Columns, left_out: dict[int, str], taken: bytearray
    ) -> list[int]:
        """Return the entry that each row is filled from. No two billed rows share one."""
        last = self.last
        keys, sources = last.look_up(columns.cells("customer", block))
        if self._sums_meters and columns.has("meter_number"):
            meters = customer_keys(columns.cells("meter_number", block))
            sources = list(map(self._entry_of_meter, keys, meters))
        for index, at in enumerate(sources):
            is_open = last.states[at] not in (BAD_ROW, CLOSED)
            if not is_open or taken[at] or left_out.get(index) == NOT_CHOSEN:
                sources[index] = NOBODY
            elif index not in left_out:
                taken[at] = True
        return sources

    def _entry_of_meter(self, key: CustomerKey, meter: CustomerKey) -> int:
        """Return a meter's own entry. A customer's only entry will do if either has no number."""
        entries = self.last.entries(key)
        numbers = list(map(self.last.meter_key, entries))
        if meter != "" and meter in numbers:
            return entries[numbers.index(meter)]
        return entries[0] if len(entries) == 1 and "" in (meter, *numbers) else NOBODY

    def remarks(self, *, has_bad_rows: bool) -> Iterator[Remark]:
        """Yield what the user should know about what the history gave."""
        filled = [
            _("{name} (rows: {count:,})", name=INPUTS[name].label, count=self.filled[name])
            for name in CARRIED_INPUTS
            if self.filled[name]
        ]
        if filled:
            yield report(
                Kind.LAST_MONTH,
                "Taken from {path}: {inputs}.",
                path=self.last.source,
                inputs=listing(filled),
                place=Place(self.last.source),
            )
        if self.filled[_OPENING]:
            yield note(
                Kind.ASSUMED_PERIOD,
                "Periods that begin at the opening, since no bill has been made after it: "
                "{count:,}.",
                count=self.filled[_OPENING],
            )
        if self.filled["previous_reading"] and has_bad_rows:
            yield note(
                Kind.LAST_MONTH,
                "No previous reading is taken for a customer who is new, had closed or stands "
                "twice.",
                "Give those rows their own.",
            )
        if self.last.has_file and (
            self.filled["previous_usage"] or self.filled["previous_estimate"]
        ):
            yield note(
                Kind.LAST_MONTH,
                "This ledger lacks figures that its estimates need, so next month give the "
                "bills as {@previous}.",
            )


class _Filler(NamedTuple):
    """Fills a block's empty cells, each row from its entry in the history."""

    last: History
    # With the columns that were added.
    columns: Columns
    options: Request
    has_decimal_comma: bool

    def start_first_bills(
        self, block: RowBlock, openings: Sequence[Opening], filled: Counter[str]
    ) -> None:
        """Begin each first bill at its opening, and at the meter's last reading if it has none."""
        if not openings:
            return
        block.columns = columns = list(map(list, block.columns))
        needing = {name: list(self._rows_needing(name, block, ())) for name in _STARTS}
        for index, at, day, is_late in openings:
            for position in self.columns.positions("previous_reading_date"):
                is_empty = is_blank(columns[position][index])
                if needing["previous_reading_date"][index] and (is_late or is_empty):
                    columns[position][index] = _date_cell(day)
                    filled[_OPENING] += is_late
            for position in self.columns.positions("previous_reading"):
                is_empty = not columns[position][index].strip()
                is_vacant = self.last.states[at] == CLOSED and at not in self.last.estimates
                if needing["previous_reading"][index] and is_empty and is_vacant:
                    columns[position][index] = cell = self._cell("previous_reading", at)
                    filled["previous_reading"] += bool(cell)

    def fill(
        self, block: RowBlock, names: Sequence[str], sources: Sequence[int], filled: Counter[str]
    ) -> None:
        """Fill some inputs' cells in place, and count them by input."""
        block.columns = columns = list(block.columns)
        for name in names:
            for position in self.columns.positions(name):
                if all(map(str.strip, columns[position])):
                    continue
                cells = list(columns[position])
                for index, at in compress(
                    enumerate(sources), self._rows_needing(name, block, sources)
                ):
                    if at != NOBODY and not cells[index].strip() and (cell := self._cell(name, at)):
                        cells[index] = cell
                        filled[name] += 1
                columns[position] = cells

    def _rows_needing(self, name: str, block: RowBlock, sources: Sequence[int]) -> Iterable[bool]:
        """Return which rows have a use for an input.

        A row would be rejected if it got a previous date or reading and had no current one.
        """
        if name == "previous_reading_date":
            ends, starts = self._have(block, *_LAST_DAYS), self._have(block, "start", "days")
            return (
                has_end and not has_start for has_end, has_start in zip(ends, starts, strict=True)
            )
        if name == "previous_reading" and self.columns.has("usage"):
            rows = zip(
                self._have(block, "current_reading"), self._are_estimates(block), strict=True
            )
            return map(any, rows)
        if name == "previous_usage":
            return self._are_estimates(block)
        if name == "previous_estimate":
            readings = self.columns.cells("previous_reading", block)
            return map(self._starts_before_the_estimate, readings, sources)
        return repeat(True, len(block))

    def _have(self, block: RowBlock, *names: str) -> list[bool]:
        """Return which rows have any of these inputs, in a cell or from an option."""
        if any(self.options.value(name) for name in names):
            return [True] * len(block)
        return _rows_where(lambda cell: not is_blank(cell), block, self.columns.positions(*names))

    def _are_estimates(self, block: RowBlock) -> list[bool]:
        if self.options.meter.estimated:
            return [True] * len(block)
        return _rows_where(marks_an_estimate, block, self.columns.positions("estimated", "period"))

    def _starts_before_the_estimate(self, cell: str, at: int) -> bool:
        """Return whether a row's previous reading is the last real one, and no estimated one."""
        reading = self.last.readings[at]
        if at in self.last.estimates and reading is not None:
            with suppress(GasbillError):
                previous = READING.parse(
                    with_decimal_point(cell) if self.has_decimal_comma else cell
                )
                return not usage_between(reading, previous, self.last.spans[at].meter_step)
        return False

    def _cell(self, name: str, at: int) -> str:
        last = self.last
        if name == "name":
            return last.roster.name(at)
        if name == "previous_reading_date":
            return _date_cell(last.spans[at].last)
        if name == "previous_reading":
            m3 = last.readings[at]
        else:
            m3 = last.usages[at] if name == "previous_usage" else last.estimates[at]
        return "" if m3 is None else figure_cell(m3, self.has_decimal_comma)


@lru_cache(1024)  # for speed: a month has few reading days
def _date_cell(day: date | None) -> str:
    return Day(day or "")


def _rows_where(
    test: Callable[[str], bool], block: RowBlock, positions: Sequence[int]
) -> list[bool]:
    """Return which rows have a cell that passes a test, in any of these columns."""
    found = [False] * len(block)
    for cells in block.columns_at(positions):
        passing = set(filter(test, set(cells)))
        found = [is_found or cell in passing for is_found, cell in zip(found, cells, strict=True)]
    return found


def _has_estimates(book: Book, columns: Columns) -> bool:
    """Return whether any row is marked as an estimate. It reads only as far as it must."""
    positions = columns.positions("estimated", "period")
    return bool(positions) and any(
        any(map(marks_an_estimate, set(cells)))
        for part in book.parts()
        for cells in part.block.columns_at(positions)
    )
