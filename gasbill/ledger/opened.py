"""An open ledger: a file with each of its columns accounted for."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain, islice
from typing import NamedTuple

from gasbill.calculator import Calculator, month_is_default
from gasbill.engine.timing import Timing
from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.files import file_error
from gasbill.i18n import _, listing
from gasbill.ledger.cells import RowReader
from gasbill.ledger.columns import Binding, Columns
from gasbill.ledger.detect.certain import by_headers, by_layout
from gasbill.ledger.detect.guessing import read_likely_headers, read_named_cells
from gasbill.ledger.detect.rate_or_amount import read_rates
from gasbill.ledger.detect.row_kinds import DOUBTFUL, RowKinds
from gasbill.ledger.detect.sample import Sample
from gasbill.ledger.detect.unread import UnreadColumns
from gasbill.ledger.detect.worksheets import choose_sheets
from gasbill.ledger.read.book import Book, LongRow, as_one_table, open_file
from gasbill.ledger.read.find_header import HEADER_ROWS
from gasbill.ledger.read.headed_sheet import HeadedSheet
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import has_usage, input_for_header
from gasbill.loading.source import FaultyFiles
from gasbill.model.caveat import WarningNote
from gasbill.model.period import Period
from gasbill.model.request import Meter, Request, Supplied
from gasbill.sheets.sheet import RowBlock
from gasbill.text.spelling import fold

# Columns are judged by this many cells from the top of the file.
_SAMPLE_CELLS = 40_000


class Ledger(NamedTuple):
    file: InputFile
    book: Book
    columns: Columns
    reader: RowReader
    sample: Sample
    names: TariffNames
    # It has the warning for each column that may change a bill. A layout leaves none.
    unread_columns: UnreadColumns | None
    # What to say of a column, by its position. An `WarningNote` is a warning.
    remarks: Mapping[int, str]

    @property
    def notes(self) -> list[str]:
        return [
            *self.book.notes,
            *(self.remarks[at] for at in sorted(self.remarks)),
            *map(WarningNote, self.reader.warnings),
        ]

    def place(self, sheet: str | None, line: int) -> str:
        return f"{self.file}:{line}" if sheet is None else f"{self.file}[{sheet}]:{line}"


@contextmanager
def open_ledger(
    calculator: Calculator,
    file: InputFile,
    options: Request,
    *,
    used: Sequence[str] = (),
    exploring: bool = False,
) -> Iterator[Ledger]:
    """`used` are the headers of columns that the command has a use for.

    With `exploring`, a file is opened even if it has no header or no usage.
    """
    with ExitStack() as stack:
        with _located(file):
            opened = open_file(file, stack)
            sheets, notes = (
                ([opened], []) if isinstance(opened, HeadedSheet) else choose_sheets(opened, file)
            )
            book = as_one_table(sheets, notes, file, may_lack_header=exploring)
            first, cells = [], 0
            while cells < _SAMPLE_CELLS and (part := next(book.blocks, None)):
                first.append(part)
                cells += len(part[0]) * len(book.titles) + len(part[1])
            book = book._replace(blocks=chain(first, _located_blocks(book.blocks, file)))
            ledger = _account(
                calculator, file, book, [block for block, _bad in first], options, used
            )
            if not exploring:
                require_usage(ledger)
        yield ledger


def require_usage(ledger: Ledger) -> None:
    meter, columns = ledger.reader.options.meter, ledger.columns
    if any(value is not None for value in meter[:3]) or has_usage(
        binding.input for binding in columns.bindings
    ):
        return
    if ledger.file.layout:
        raise GasbillError(
            _("The layout names no usage."),
            _("Add usage, or previous_reading and current_reading, under columns."),
        )
    raise GasbillError(
        _(
            "No header in the first {count} rows names the usage. Line {line} has: {cells}.",
            count=HEADER_ROWS,
            line=min(ledger.book.sheets[0].lines, default=1),
            cells=listing(map(quoted, columns.titles[:12])),
        ),
        _(
            "Head the column usage or 使用量, name it with {@column} usage=HEADER, or run "
            "'gasbill layout' on the file."
        ),
    )


def check_options(calculator: Calculator, ledger: Ledger, *, claims: bool = True) -> None:
    """Refuse a bad option once, before it can fail on every row."""
    columns, options = ledger.columns, ledger.reader.options
    dated = columns.has("month", "end", "reading_date")
    if not dated and month_is_default(options):
        for at in columns.unread():
            if input_for_header(columns.titles[at])[0] == "reading_date" and (
                cells := sorted(ledger.sample.values(at))
            ):
                raise UsageError(
                    _(
                        "The column {title} has dates such as {text}, from which the month cannot "
                        "be told.",
                        title=quoted(columns.titles[at]),
                        text=quoted(cells[0]),
                    ),
                    _("Give {@month}, and say in a layout how the dates are written."),
                )
        raise UsageError(
            _("The file has no month column."),
            _("Give {@month}, or name the column with {@column} month=HEADER."),
        )
    calculator.catalog.utility(options.utility)
    if columns.has("utility", "month", *Supplied._fields) or month_is_default(options):
        return
    adjustment = calculator.adjustment(options)
    if claims and not columns.has("plan"):
        timing = calculator.billed_timing(Timing(adjustment.tariff, adjustment.month, Period()))
        calculator.contract(timing, options.supplied, options.terms)


def _account(
    calculator: Calculator,
    file: InputFile,
    book: Book,
    first: Sequence[RowBlock],
    options: Request,
    used: Sequence[str],
) -> Ledger:
    layout, decimal_comma = file.layout, book.sheets[0].sheet.separator == ";"
    whole = RowBlock(
        [list(chain(*(block.columns[at] for block in first))) for at in range(len(book.titles))],
        range(sum(map(len, first))),
    )
    names = _names(calculator, book, whole, file, options)
    if layout:
        columns = by_layout(
            book.titles, layout, names, lambda at: any(map(str.strip, whole.columns[at]))
        )
        titles = list(book.titles)
        for binding in columns.bindings if not book.sheets[0].header.rows else ():
            titles[binding.position] = binding.offer.id if binding.offer else binding.input
        columns = columns._replace(titles=titles)
        return Ledger(
            file,
            book,
            columns,
            RowReader(columns, options, layout, decimal_comma),
            _sample(whole, columns, book),
            names,
            None,
            {},
        )
    columns = by_headers(book.titles, file.mapping, names)
    # The rows that are no customer's can be told only once the headers are roughly known.
    rough = [
        Binding(name, at)
        for at in columns.unread()
        if (name := input_for_header(book.titles[at])[0])
    ]
    sample = _sample(whole, columns._replace(bindings=columns.bindings + rough), book)
    read_likely_headers(columns, sample, options, names)
    read_named_cells(columns, sample, options, names)
    remarks = read_rates(
        columns, sample, RowReader(columns, options, None, decimal_comma), calculator
    )
    columns.bindings.sort(key=lambda binding: binding.position)
    unread_columns = UnreadColumns(
        columns, sample, options, names, [*remarks, *map(columns.position, used)]
    )
    remarks |= {at: WarningNote(warning) for at, warning in unread_columns.warnings.items()}
    return Ledger(
        file,
        book,
        columns,
        RowReader(columns, options, None, decimal_comma),
        sample,
        names,
        unread_columns,
        remarks,
    )


def _names(
    calculator: Calculator, book: Book, whole: RowBlock, file: InputFile, options: Request
) -> TariffNames:
    catalog = calculator.catalog
    utilities = {catalog.utility(options.utility)}
    named = [
        at
        for at, title in enumerate(book.titles)
        if (file.mapped.get(fold(title)) or input_for_header(title)[0]) == "utility"
    ]
    if file.layout and "utility" in file.layout.columns:
        utilities.update(catalog.utilities)
    for cell in islice({cell for at in named for cell in whole.columns[at]}, 50):
        with suppress(GasbillError):
            utilities.add(catalog.utility(cell.strip() or options.utility))
    return TariffNames(
        [tariff for utility in sorted(utilities) for tariff in catalog.revisions(utility)]
    )


def _sample(whole: RowBlock, columns: Columns, book: Book) -> Sample:
    kinds = RowKinds(columns, book, whole.columns)
    metered = columns.positions(*Meter._fields[:3])
    wordy = [
        index
        for at in metered
        for index, cell in enumerate(whole.columns[at])
        if not cell[:1].isdigit()
    ]
    others = {
        index
        for index in {*kinds.candidates(whole), *wordy}
        if kinds.kind(whole.row(index)) not in (None, DOUBTFUL)
    }
    return Sample(whole.only([index not in others for index in range(len(whole))]).columns)


@contextmanager
def _located(file: InputFile) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise file_error(file, error) from None
    except FaultyFiles:
        raise
    except GasbillError as error:
        raise type(error)(f"{file}: {error.problem}", error.remedy) from None


def _located_blocks(
    blocks: Iterator[tuple[RowBlock, list[LongRow]]], file: InputFile
) -> Iterator[tuple[RowBlock, list[LongRow]]]:
    with _located(file):
        yield from blocks
