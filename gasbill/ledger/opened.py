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
from gasbill.ledger.detect.column_evidence import UnreadColumns
from gasbill.ledger.detect.headers import by_headers, by_layout
from gasbill.ledger.detect.layout import read_likely_headers, read_named_cells
from gasbill.ledger.detect.rate_or_amount import read_rates
from gasbill.ledger.detect.row_kinds import DOUBTFUL, RowKinds
from gasbill.ledger.detect.sample import Sample
from gasbill.ledger.detect.worksheets import choose_sheets
from gasbill.ledger.read.book import Book, LongRow, as_one_table, open_file
from gasbill.ledger.read.find_header import HEADER_ROWS
from gasbill.ledger.read.headed_sheet import HeadedSheet
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import has_usage, input_for_header
from gasbill.loading.layout import Layout
from gasbill.loading.source import FaultyFiles
from gasbill.model.caveat import WarningNote
from gasbill.model.period import Period
from gasbill.model.request import USAGE_INPUTS, Request, Supplied
from gasbill.sheets.sheet import RowBlock

# Columns are judged by this many cells from the top of the file.
_SAMPLE_CELLS = 40_000


class Ledger(NamedTuple):
    """An open file, with what its columns hold and the reader for its rows."""

    file: InputFile
    book: Book
    columns: Columns
    reader: RowReader
    sample: Sample
    names: TariffNames
    # With a layout this is None, since the layout accounts for every column.
    unread_columns: UnreadColumns | None
    # What to say of a column, by its position. A `WarningNote` is a warning.
    remarks: Mapping[int, str]

    @property
    def notes(self) -> list[str]:
        """What to tell the user before pricing. A `WarningNote` among them is a warning."""
        return [
            *self.book.notes,
            *(self.remarks[at] for at in sorted(self.remarks)),
            *map(WarningNote, self.reader.warnings),
        ]

    def place(self, sheet: str | None, line: int) -> str:
        """Word where a row is, as file:line or file[sheet]:line."""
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
    """Open a file, and work out what each of its columns holds.

    `used` are the headers of columns that the command itself has a use for. With `exploring`, the
    file is opened even if it has no header or no usage.
    """
    with ExitStack() as stack:
        with _naming_the_file(file):
            opened = open_file(file, stack)
            sheets, notes = (
                ([opened], []) if isinstance(opened, HeadedSheet) else choose_sheets(opened, file)
            )
            book = as_one_table(sheets, notes, file, may_lack_header=exploring)
            first = _first_blocks(book)
            book = book._replace(blocks=chain(first, _blocks_naming_the_file(book.blocks, file)))
            top = _joined([block for block, _long_rows in first], len(book.titles))
            names = _tariff_names(calculator, book, top, file, options)
            if file.layout:
                ledger = _by_layout(file, file.layout, book, top, names, options)
            else:
                ledger = _by_detection(calculator, file, book, top, names, options, used)
            if not exploring:
                require_usage(ledger)
        yield ledger


def require_usage(ledger: Ledger) -> None:
    """Refuse a ledger in which neither a column nor an option gives the usage."""
    options, columns = ledger.reader.options, ledger.columns
    is_given = any(options.value(name) is not None for name in USAGE_INPUTS)
    if is_given or has_usage(binding.input for binding in columns.bindings):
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


def _first_blocks(book: Book) -> list[tuple[RowBlock, list[LongRow]]]:
    """Read enough blocks from the top of the file to judge its columns by."""
    first, cells = [], 0
    for block, long_rows in book.blocks:
        first.append((block, long_rows))
        cells += len(block) * len(book.titles) + len(long_rows)
        if cells >= _SAMPLE_CELLS:
            break
    return first


def _joined(blocks: Sequence[RowBlock], width: int) -> RowBlock:
    columns = [[cell for block in blocks for cell in block.columns[at]] for at in range(width)]
    return RowBlock(columns, [line for block in blocks for line in block.lines])


def _by_layout(
    file: InputFile, layout: Layout, book: Book, top: RowBlock, names: TariffNames, options: Request
) -> Ledger:
    """Open a ledger whose columns a layout states, with no guessing."""
    columns = by_layout(book.titles, layout, names, lambda at: any(map(str.strip, top.columns[at])))
    if not book.sheets[0].header.rows:  # with no header, the output's is what the layout says
        titles = list(book.titles)
        for binding in columns.bindings:
            titles[binding.position] = binding.key
        columns = columns._replace(titles=titles)
    reader = RowReader(columns, options, layout, book.has_decimal_comma)
    sample = _customers_sample(top, columns, book)
    return Ledger(file, book, columns, reader, sample, names, unread_columns=None, remarks={})


def _by_detection(
    calculator: Calculator,
    file: InputFile,
    book: Book,
    top: RowBlock,
    names: TariffNames,
    options: Request,
    used: Sequence[str],
) -> Ledger:
    """Open a ledger by detecting its columns: sure headers, then likely ones, then cells."""
    columns = by_headers(book.titles, file.mapping, names)
    # The rows that are no customer's can be told only once the headers are roughly known.
    rough = [
        Binding(name, at)
        for at in columns.unread()
        if (name := input_for_header(book.titles[at])[0])
    ]
    sample = _customers_sample(top, columns._replace(bindings=columns.bindings + rough), book)
    read_likely_headers(columns, sample, options, names)
    read_named_cells(columns, sample, options, names)
    reader_so_far = RowReader(columns, options, None, book.has_decimal_comma)
    remarks = read_rates(columns, sample, reader_so_far, calculator)
    columns.bindings.sort(key=lambda binding: binding.position)
    settled = [*remarks, *map(columns.position, used)]
    unread_columns = UnreadColumns(columns, sample, options, names, settled)
    remarks |= {at: WarningNote(warning) for at, warning in unread_columns.warnings.items()}
    reader = RowReader(columns, options, None, book.has_decimal_comma)
    return Ledger(file, book, columns, reader, sample, names, unread_columns, remarks)


def _tariff_names(
    calculator: Calculator, book: Book, top: RowBlock, file: InputFile, options: Request
) -> TariffNames:
    """Gather the revisions of the default utility, and of any that the first rows name."""
    catalog = calculator.catalog
    utilities = {catalog.utility(options.utility)}
    named = [at for at, title in enumerate(book.titles) if file.input_for(title) == "utility"]
    if file.layout and "utility" in file.layout.columns:
        utilities.update(catalog.utilities)
    for cell in islice({cell for at in named for cell in top.columns[at]}, 50):
        with suppress(GasbillError):
            utilities.add(catalog.utility(cell.strip() or options.utility))
    return TariffNames(
        [tariff for utility in sorted(utilities) for tariff in catalog.revisions(utility)]
    )


def _customers_sample(top: RowBlock, columns: Columns, book: Book) -> Sample:
    """Return the first rows without totals, remarks and other rows that are no customer's."""
    kinds = RowKinds(columns, book, top.columns)
    suspects = kinds.candidates(top)
    for cells in top.columns_at(columns.positions(*USAGE_INPUTS)):
        suspects.update(index for index, cell in enumerate(cells) if not cell[:1].isdigit())
    others = {index for index in suspects if kinds.kind(top.row(index)) not in (None, DOUBTFUL)}
    return Sample(top.only([index not in others for index in range(len(top))]).columns)


@contextmanager
def _naming_the_file(file: InputFile) -> Iterator[None]:
    """Put the file's name on any refusal or system error from reading it."""
    try:
        yield
    except OSError as error:
        raise file_error(file, error) from None
    except FaultyFiles:
        raise
    except GasbillError as error:
        raise type(error)(f"{file}: {error.problem}", error.remedy) from None


def _blocks_naming_the_file(
    blocks: Iterator[tuple[RowBlock, list[LongRow]]], file: InputFile
) -> Iterator[tuple[RowBlock, list[LongRow]]]:
    with _naming_the_file(file):
        yield from blocks
