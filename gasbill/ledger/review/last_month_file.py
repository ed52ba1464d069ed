"""Reading last month's file, whether it is the office's ledger or gasbill's bills."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

from gasbill.calculator import Calculator
from gasbill.engine.period import reading_month
from gasbill.errors import GasbillError
from gasbill.i18n import _, named_by, naming
from gasbill.inputs.table import PRICING_INPUTS
from gasbill.ledger.cells import as_column
from gasbill.ledger.columns import Columns, require_numbers
from gasbill.ledger.detect.row_kinds import LABELLED, MAY_BE_BILLED
from gasbill.ledger.detect.survey import ScreenedBlock
from gasbill.ledger.one_pass import in_one_pass
from gasbill.ledger.opened import Ledger, naming_the_file
from gasbill.ledger.own_files import total_column
from gasbill.ledger.read.book import Book
from gasbill.ledger.read.headed_sheet import HeadedSheet
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.review.carry_over import with_empty_columns
from gasbill.ledger.review.customers import who_is_at
from gasbill.ledger.review.facts import MeterAtEnd, Span, StandingTerms, main_month
from gasbill.ledger.review.history import Entries, History
from gasbill.ledger.review.stretch_reader import StretchReader
from gasbill.ledger.review.stretches import BAD_ROW, BILLED, CLOSED, Stretch, standing_after
from gasbill.ledger.run.classifier import problem_in
from gasbill.ledger.run.outcomes import Problem
from gasbill.ledger.run.pricing import BILLED_AMOUNT
from gasbill.ledger.run.reading_report import how_it_was_read
from gasbill.ledger.run.tally import LISTED_PROBLEMS
from gasbill.ledger.selection import CUSTOMERS_LEFT_OUT, Selection
from gasbill.ledger.vocabulary import input_for_header
from gasbill.loading.source import FaultyFiles, Source
from gasbill.model.month import Month
from gasbill.model.numbers import exact
from gasbill.model.remark import Remark
from gasbill.model.request import Meter, Request
from gasbill.sheets.sheet import RowBlock

_SAMPLES = 5
_UNKNOWN: MeterAtEnd = (None, None, 0)
# The kinds of row that are taken as billed.
_BILLED = set(MAY_BE_BILLED) - {LABELLED}


@dataclass
class LastMonthFile:
    """Last month's customers, with what their file shows about itself."""

    file: InputFile
    history: History
    titles: list[str]
    sheets: list[HeadedSheet]
    how_it_was_read: Remark
    # The month that most rows say they are for, if they say.
    stated_month: Month | None = None
    # The first few rows that cannot be read, and the number of all.
    problems: list[Problem] = field(default_factory=list)
    bad_rows: int = 0
    # About its sheets or dates that could not be read.
    warnings: list[Remark] = field(default_factory=list)
    # A few of gasbill's own bills with their totals, from which their month can be told.
    samples: list[tuple[Request, int]] = field(default_factory=list)


@exact
def read_last_month(
    calculator: Calculator,
    previous: InputFile,
    this_month: InputFile,
    options: Request,
) -> LastMonthFile:
    """Read last month's file in the way that this month's is read, or else by its headers."""
    outer, errors = naming.get(), []

    def wording(name: str, value: str = "") -> str:
        return outer("previous_sheet" if name == "sheet" else name, value)

    with named_by(wording):
        for file in ways_to_read(previous, this_month):
            try:
                return _read(calculator, file, _options_a_month_back(options))
            except GasbillError as error:
                # An error from trying this month's sheet name would only mislead.
                if file.sheets == previous.sheets:
                    errors.append(_with_the_layout_named(error, previous))
    raise errors[0]


def _with_the_layout_named(error: GasbillError, previous: InputFile) -> GasbillError:
    """Turn a layout's faults into a refusal of last month's file, which is what does not fit."""
    if not isinstance(error, FaultyFiles):
        return error
    fault = error.faults[0]
    problem = _(
        "{path} does not fit the layout {layout}: {problem}",
        path=previous,
        layout=fault.path,
        problem=fault.problem,
    )
    return GasbillError(problem, fault.remedy, place=previous.place())


def ways_to_read(previous: InputFile, this_month: InputFile) -> Iterator[InputFile]:
    """Yield the ways to try. gasbill's bills have a sheet and an encoding of their own."""
    alike = this_month._replace(path=previous.path)
    if previous.sheets:
        alike = alike._replace(sheets=previous.sheets, all_sheets=False)
    as_bills = alike._replace(encoding=None, sheets=previous.sheets)
    ways = [alike._replace(encoding=None), as_bills, alike, previous]
    for at, way in enumerate(ways):
        if way not in ways[:at]:
            # A column that only this file lacks must not count as a fault in the layout itself.
            layout = way.layout
            if layout and layout.source:
                layout = layout._replace(source=Source(layout.source.path, layout.source.text))
            yield way._replace(layout=layout)


def _options_a_month_back(options: Request) -> Request:
    """Keep the options that hold from month to month, and assume the month before."""
    month, meter = reading_month(options.dates, options.month), options.meter
    return Request(
        utility=options.utility,
        month=month and month.shift(-1),
        terms=options.terms,
        meter=Meter(meter_digits=meter.meter_digits, multiplier=meter.multiplier),
    )


def _read(calculator: Calculator, file: InputFile, options: Request) -> LastMonthFile:
    has_one_reading = False

    def complete(book: Book, columns: Columns, selection: Selection) -> Book:
        nonlocal has_one_reading
        has_one_reading = _has_one_reading(columns)
        return allowing_one_reading(book, columns, selection)

    def work(ledger: Ledger) -> LastMonthFile:
        with naming_the_file(file):
            require_numbers(ledger.columns)
        last = _Loader(calculator, ledger, has_one_reading).load(ledger.blocks)
        last.warnings = [
            each.in_file(file.path).headed_by(file) for each in _what_was_not_read(ledger)
        ]
        return last

    return in_one_pass(calculator, file, options, work, complete=complete)


def allowing_one_reading(book: Book, columns: Columns, _selection: Selection) -> Book:
    """Let a file be opened that has only its own month's readings, and so no usage."""
    return with_empty_columns(book, ["previous_reading"] if _has_one_reading(columns) else [])


def _has_one_reading(columns: Columns) -> bool:
    return columns.has("current_reading") and not columns.has("usage", "previous_reading")


def _what_was_not_read(ledger: Ledger) -> Iterator[Remark]:
    """Yield the warnings that bear on this month too. The rest were about last month's bills."""
    yield from (each for each in ledger.book.remarks if each.is_warning)
    for at in ledger.columns.unread():
        if input_for_header(ledger.columns.titles[at])[0] == "reading_date":
            yield from ledger.warnings_about(at)


def _inputs_shown(columns: Columns) -> set[str]:
    """Return the inputs that a file has a place for.

    Bills have every column that priced them, but their plan may have come from an option.
    """
    shown = {each.input for each in columns.bindings}
    are_bills = total_column(columns.titles) is not None
    return shown | set(StandingTerms._fields) - {"plan"} if are_bills else shown


class _Loader:
    """Turns a ledger's rows into a history."""

    def __init__(self, calculator: Calculator, ledger: Ledger, has_one_reading: bool) -> None:
        self._ledger, self._has_one_reading = ledger, has_one_reading
        self._reader, columns = StretchReader(calculator, ledger, None), ledger.columns
        self._facts = self._reader.facts
        self._history = History(str(ledger.file), _inputs_shown(columns))
        heading = how_it_was_read(ledger).headed_by(_("Last month"))
        self._last = LastMonthFile(
            ledger.file, self._history, columns.titles, ledger.book.sheets, heading
        )
        self._months: Counter[Month | None] = Counter()
        self._total_column = total_column(columns.titles)
        self._total = lru_cache(20_000)(self._read_total)

    def load(self, blocks: Iterable[ScreenedBlock]) -> LastMonthFile:
        columns = self._ledger.columns
        with named_by(as_column(columns, naming.get())):
            for block, long_rows, kinds in blocks:
                for line, cells, error in long_rows:
                    row = RowBlock.of_rows([cells], [line], len(columns.titles), block.sheet)
                    self._add_problem(row, 0, error)
                    who = who_is_at(0, row, self._ledger)
                    self._history.add_whole(Stretch(who, None, Span(), state=BAD_ROW))
                numbers = columns.cells("customer", block)
                if kinds or not all(numbers):
                    self._add_left_out(_rows_of(CUSTOMERS_LEFT_OUT, block, numbers, kinds))
                    block = _rows_of(_BILLED, block, numbers, kinds)
                if len(block):
                    self._history.add(block, self._ledger, self._entries(block))
        self._history.has_file = True
        self._history.file_month = self._last.stated_month = main_month(self._months)
        return self._last

    def _add_left_out(self, block: RowBlock) -> None:
        for row in self._reader.left_out(block) if len(block) else ():
            standing = standing_after([row])
            if self._has_one_reading:  # which does not show where the row began
                standing = standing._replace(span=row.span, reading=row.reading)
            self._history.add_whole(standing)

    def _entries(self, block: RowBlock) -> Entries:
        found = self._facts.spans(block)
        meters = (
            self._lone_readings(block)
            if self._has_one_reading
            else self._facts.meters(block, found)
        )
        spans = [span or Span() for span in found]
        states = [CLOSED if span.is_closed else BILLED for span in spans]
        if not (all(meters) and all(found)):
            for index in range(len(block)):
                if not (meters[index] and found[index]):
                    states[index], spans[index], meters[index] = BAD_ROW, Span(), None
                    self._explain(block, index)
        self._months.update([span.month for span in spans])
        return Entries(
            states,
            spans,
            self._facts.terms(block),
            [meter or _UNKNOWN for meter in meters],
            self._reader.extras.of(block),
            self._totals(block),
        )

    def _lone_readings(self, block: RowBlock) -> list[MeterAtEnd | None]:
        """Return the meters of a file that has one reading a row. An estimate gives none."""
        meters = (
            Meter(*values) if values else None for values in self._ledger.reader.meters(block)
        )
        return [
            (None, None if meter.estimated else meter.current_reading, 0) if meter else None
            for meter in meters
        ]

    def _totals(self, block: RowBlock) -> list[int | None]:
        """Return the totals of gasbill's own bills, and keep the first few bills as samples."""
        if self._total_column is None:
            return [None] * len(block)
        totals = list(map(self._total, block.columns[self._total_column]))
        for index, total in enumerate(totals[:_SAMPLES] if not self._last.samples else ()):
            with suppress(GasbillError):
                inputs = set(PRICING_INPUTS) - {"month"}
                request = self._ledger.reader.request(block.row(index), inputs)[0]
                self._last.samples += [(request, total)] if total else []
        return totals

    def _read_total(self, cell: str) -> int | None:
        with suppress(GasbillError):
            return int(BILLED_AMOUNT.parse(cell))
        return None

    def _explain(self, block: RowBlock, index: int) -> None:
        try:
            self._facts.refuse(block.row(index))
        except GasbillError as error:
            self._add_problem(block, index, error)

    def _add_problem(self, block: RowBlock, index: int, error: GasbillError) -> None:
        self._last.bad_rows += 1
        if len(self._last.problems) < LISTED_PROBLEMS:
            line, cells = block.lines[index], block.row(index)
            self._last.problems.append(problem_in(self._ledger, block.sheet, line, cells, error))


def _rows_of(
    wanted: Collection[str | None],
    block: RowBlock,
    numbers: Sequence[str],
    kinds: Mapping[int, str],
) -> RowBlock:
    """Return the rows that have a customer's number, and are of one of these kinds."""
    return block.only(
        [bool(number.strip()) and kinds.get(at) in wanted for at, number in enumerate(numbers)]
    )
