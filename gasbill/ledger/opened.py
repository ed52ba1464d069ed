"""An open ledger: a file with its layout, and with each of its columns and rows accounted for."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, partial
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.files import file_error
from gasbill.i18n import _
from gasbill.ledger.binding import (
    bind,
    positions_of,
    require_all_listed,
    unlisted_columns,
    without_a_lone_reading,
)
from gasbill.ledger.cells import RowReader
from gasbill.ledger.columns import Columns, locate, require_numbers
from gasbill.ledger.detect.by_shape import by_headers_and_shapes
from gasbill.ledger.detect.detect_layout import detect_layout
from gasbill.ledger.detect.evidence import Evidence
from gasbill.ledger.detect.findings.inquiry import Finding, Inquiry
from gasbill.ledger.detect.findings.one_customer import warnings_for_one
from gasbill.ledger.detect.findings.remedies import Remedies
from gasbill.ledger.detect.findings.report import findings_about
from gasbill.ledger.detect.headers import HeaderReading, by_books_headers
from gasbill.ledger.detect.obstacles import books_obstacle, gives_a_usage, obstacle
from gasbill.ledger.detect.profile import Profile
from gasbill.ledger.detect.questions import questions_for
from gasbill.ledger.detect.survey import ScreenedBlock, Survey
from gasbill.ledger.detect.worksheets import choose_sheets
from gasbill.ledger.monthly_columns import with_months_columns
from gasbill.ledger.own_files import with_added_columns
from gasbill.ledger.read.book import Book, Part, as_one_table, open_file
from gasbill.ledger.read.headed_sheet import REASON_COLUMN, HeadedSheet
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.selection import Selection
from gasbill.ledger.tariff_names import TariffNames
from gasbill.loading.catalog import Catalog
from gasbill.loading.layout_file import READINGS, Layout, RowRules
from gasbill.loading.source import FaultyFiles
from gasbill.model.month import Month
from gasbill.model.remark import Remark
from gasbill.model.request import Request

# Adds what a table lacks, given its columns as their headers name them and the rules for its rows.
Completer = Callable[[Book, Columns, Selection], Book]
# A row's sheet, where several are read, and its line.
RowId = tuple[str | None, int]


class Ledger(NamedTuple):
    """An open file, with what its columns hold and the reader for its rows."""

    file: InputFile
    book: Book
    layout: Layout
    columns: Columns
    reader: RowReader
    names: TariffNames
    profile: Profile
    blocks: Iterator[ScreenedBlock]
    # Reads the rows from the top, once `blocks` has come to its end.
    read_again: Callable[[], Iterator[ScreenedBlock]]
    # What there is to say about the file. It needs the whole profile, which `in_one_pass` has only
    # once `blocks` has been read to its end.
    findings: Callable[[], list[Finding]]
    # The positions of the columns that only their cells identified.
    by_cells: frozenset[int]
    # Why no row can be billed, such as a missing usage.
    obstacle: GasbillError | None
    # The one customer whose rows are in `blocks`, if the others are left aside.
    customer: str | None = None
    # The last columns, which the customer list added.
    added: range = range(0)
    # By row and column, what the office typed in the cells that the customer list filled.
    typed_cells: Mapping[RowId, Mapping[int, str]] = {}

    @property
    def own_width(self) -> int:
        """The number of columns without those that the customer list added."""
        return len(self.columns.titles) - len(self.added)

    @property
    def is_of_rejects(self) -> bool:
        """Whether the file is one of rejected rows, which are only a part of their month."""
        return any(REASON_COLUMN in each.header.titles for each in self.book.sheets)

    def as_typed(self, row: Sequence[str], sheet: str | None, line: int) -> list[str]:
        """Return a row with its own cells back in place of the customer list's."""
        typed = self.typed_cells.get((sheet, line), {})
        return [typed.get(at, cell) for at, cell in enumerate(row)] if typed else list(row)

    @property
    def remarks(self) -> list[Remark]:
        """What to tell the user about the file's sheets, columns and rows."""
        found = (finding.remark for finding in self.findings())
        remarks = *self.book.remarks, *found, *self.reader.warnings
        return [each.in_file(self.file.path) for each in remarks]

    def warnings_about(self, position: int) -> list[Remark]:
        """Return the warnings about one column."""
        return [
            each.remark for each in self.findings() if each.position == position and each.is_warning
        ]


@contextmanager
def open_ledger(
    calculator: Calculator,
    file: InputFile,
    options: Request,
    *,
    audited: str | None = None,
    complete: Completer | None = None,
    exploring: bool = False,
    customer: str | None = None,
) -> Iterator[Ledger]:
    """Open a file, and read it through once to work out what each of its columns holds.

    With `exploring`, the ledger is opened even if it has no header, or an obstacle.
    With `customer`, it has only the rows with that number.
    """
    with ExitStack() as stack:
        opened = SurveyedFile(
            calculator,
            file,
            options,
            stack,
            audited=audited,
            complete=complete,
            exploring=exploring,
        )
        for _block in opened.survey.profiled(opened.book.parts()):
            pass
        ledger = opened.ledger(opened.survey.screened(opened.book.parts()))
        if not exploring:
            require_no_obstacle(ledger)
        yield ledger if customer is None else opened.narrowed(ledger, customer)


def require_no_obstacle(ledger: Ledger) -> Ledger:
    """Return a ledger whose rows can be billed, or refuse it."""
    if ledger.obstacle:
        with naming_the_file(ledger.file):
            raise ledger.obstacle
    return ledger


class SurveyedFile:
    """An open file and the survey of its rows, from which a ledger is made."""

    def __init__(
        self,
        calculator: Calculator,
        file: InputFile,
        options: Request,
        stack: ExitStack,
        *,
        audited: str | None = None,
        complete: Completer | None = None,
        exploring: bool = False,
    ) -> None:
        """`audited` is the header of a column that the command itself reads."""
        self._calculator, self._file, self._options = calculator, file, options
        self._exploring = exploring
        with naming_the_file(file):
            book = open_book(file, options.month, stack, exploring=exploring)
            names = self._names_of([])
            self._headers = self._read_headers(book, names)
            self._used = [] if audited is None else [locate(book.titles, audited)]
            selection = Selection(file.rows, book.titles, file.layout)
            if complete:
                own_width, book = len(book.titles), complete(book, self._headers.columns, selection)
                self._headers = self._read_headers(book, names)
                self._used += range(own_width, len(book.titles))
            ignored = positions_of(file.layout.ignore if file.layout else (), book.titles)
            questions = questions_for(self._headers, names, ignored)
            self._new_survey = partial(Survey, book, self._headers, selection, questions)
            self.survey = self._new_survey()

        def parts() -> Iterator[Part]:
            with naming_the_file(file):
                yield from book.parts()

        self.book = book._replace(parts=parts)

    def ledger(self, blocks: Iterator[ScreenedBlock]) -> Ledger:
        """Make a ledger of these blocks, by the verdict on the rows that are profiled so far."""
        file, book, profile = self._file, self.book, self.survey.profile
        utilities = self._headers.columns.positions("utility")
        names = self._names_of([cell for at in utilities for cell in profile.values(at)])
        evidence = self._evidence(profile, names)
        if file.layout:
            layout, by_cells = file.layout._replace(rows=file.rows), frozenset[int]()
        else:
            stated = Layout({}, tuple(book.sheets[0].lines), rows=file.rows, book=file.book)
            layout, by_cells = detect_layout(self._headers, evidence, stated)
        columns = without_a_lone_reading(bind(layout, book.titles, names), self._options)
        if not book.sheets[0].header.rows:
            columns = _with_inputs_as_titles(columns)
        reader = evidence.reader(columns, layout)
        return Ledger(
            file,
            book,
            layout,
            columns,
            reader,
            names,
            profile,
            blocks,
            lambda: self.survey.screened(book.parts()),
            cache(lambda: self._findings(evidence, layout, columns, reader)),
            by_cells,
            self._obstacle(columns, evidence),
        )

    def narrowed(self, whole: Ledger, customer: str) -> Ledger:
        """Narrow a ledger to one customer's rows. Its columns are read as for the whole file."""
        with naming_the_file(self._file):
            position = require_numbers(whole.columns)
        parts = (part.of_customer(position, customer) for part in self.book.parts())
        survey = self._new_survey()
        blocks = list(survey.profiled(part for part in parts if len(part.block) or part.long_rows))
        evidence = self._evidence(survey.profile, whole.names)
        alone = self._findings(evidence, whole.layout, whole.columns, whole.reader)
        rows = [each.block.row(index) for each in blocks for index in range(len(each.block))]
        findings = list(
            warnings_for_one(whole.findings(), alone, rows, whole.columns, whole.profile)
        )
        return whole._replace(blocks=iter(blocks), findings=lambda: findings, customer=customer)

    def _evidence(self, profile: Profile, names: TariffNames) -> Evidence:
        mapping, has_decimal_comma = self._file.mapping, self.book.has_decimal_comma
        return Evidence(
            profile,
            names,
            self._options,
            self._calculator,
            mapping,
            has_decimal_comma,
            self._file.book,
        )

    def _findings(
        self, evidence: Evidence, layout: Layout, columns: Columns, reader: RowReader
    ) -> list[Finding]:
        months = evidence.months(columns, layout.dates)
        inquiry = Inquiry(evidence, layout, columns, reader, self._remedies(), months, self._file)
        return findings_about(inquiry, self._used, self._headers)

    def _remedies(self) -> Remedies:
        return Remedies(
            self.book.titles, self._file.layout is not None, self._exploring, self._file.book
        )

    def _read_headers(self, book: Book, names: TariffNames) -> HeaderReading:
        """Return the columns as a saved layout states them, or else as their headers name them."""
        file, month = self._file, self._options.month
        if file.layout is None and file.book != READINGS:
            return by_books_headers(file.book, book.titles, names)
        if file.layout is None:
            return by_headers_and_shapes(book, file.mapping, names, month)
        layout = fitted_layout(file.layout, file.rows, book, names, month)
        self._file = file._replace(layout=layout)
        columns = bind(layout, book.titles, names)
        require_all_listed(layout, file.rows, columns, book.is_filled)
        return HeaderReading(columns, frozenset(each.position for each in columns.bindings))

    def _obstacle(self, columns: Columns, evidence: Evidence) -> GasbillError | None:
        if self._file.book != READINGS:
            return books_obstacle(self._file.book, self._headers, columns)
        if self._file.layout is None:
            return obstacle(self.book.sheets[0], self._headers, columns, evidence, self._remedies())
        if gives_a_usage(columns, self._options):
            return None
        return GasbillError(
            _("The layout names no usage."),
            _("With one reading, give last month's file as {@previous}.")
            if columns.has("current_reading")
            else _("Add usage, or previous_reading and current_reading, under columns."),
        )

    def _names_of(self, utility_cells: Sequence[str]) -> TariffNames:
        catalog, utility = self._calculator.catalog, self._options.utility
        return tariff_names(catalog, utility, self._file.layout, utility_cells)


def tariff_names(
    catalog: Catalog, default: str | None, layout: Layout | None, utility_cells: Sequence[str] = ()
) -> TariffNames:
    """Gather the revisions of the default utility, and of any that the file names."""
    utilities = {catalog.utility(default)}
    if layout and "utility" in layout.columns:
        utilities.update(catalog.utilities)
    for cell in utility_cells:
        with suppress(GasbillError):
            utilities.add(catalog.utility(cell))
    return TariffNames(
        [each for utility in sorted(utilities) for each in catalog.revisions(utility)]
    )


def open_book(file: InputFile, month: Month | None, stack: ExitStack, *, exploring: bool) -> Book:
    """Open a file as one table, whose rows are not read yet."""
    opened = open_file(file, stack)
    if isinstance(opened, HeadedSheet):
        return as_one_table([opened], [], file, may_lack_header=exploring)
    sheets, remarks = choose_sheets(opened, file, month, exploring=exploring)
    return as_one_table(sheets, remarks, file, may_lack_header=exploring)


def fitted_layout(
    layout: Layout, rules: RowRules, book: Book, names: TariffNames, month: Month | None
) -> Layout:
    """Extend a saved layout to the month's own columns, and to those that gasbill added."""
    if layout.book != READINGS:
        return layout
    layout = with_months_columns(layout, book, names, month)
    unlisted = unlisted_columns(layout, rules, bind(layout, book.titles, names))
    return with_added_columns(layout, book.titles, unlisted)


def _with_inputs_as_titles(columns: Columns) -> Columns:
    """Head each column of a file that has no header with the input that it holds."""
    keys = {binding.position: binding.key for binding in columns.bindings}
    return columns._replace(titles=[keys.get(at, title) for at, title in enumerate(columns.titles)])


@contextmanager
def naming_the_file(file: InputFile) -> Iterator[None]:
    """Put the file's name on any refusal or system error from reading it."""
    try:
        yield
    except OSError as error:
        raise file_error(file, error) from None
    except FaultyFiles:
        raise
    except GasbillError as error:
        named = error.detached()
        named.problem = f"{file}: {error.problem}"
        named.place = error.place._replace(file=file.path)
        raise named from None
