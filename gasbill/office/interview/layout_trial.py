"""A layout in the making, which is tried on the ledger again whenever an answer changes it."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from itertools import compress
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.inputs.sale_inputs import SALES
from gasbill.ledger.binding import positions_of
from gasbill.ledger.columns import Binding, Columns, locate
from gasbill.ledger.detect.counting import Counts
from gasbill.ledger.detect.row_kinds import MAY_BE_BILLED
from gasbill.ledger.opened import Ledger, open_ledger
from gasbill.ledger.read.book import Book
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.selection import with_rules
from gasbill.loading.layout_file import Code, Layout, RowRule, RowRules, code_key
from gasbill.model.request import ADDRESS_INPUTS, Request
from gasbill.office.layout.layout_draft import reference_to
from gasbill.office.layout.layout_preview import LayoutPreview, explore


class AskedLedger(NamedTuple):
    """A ledger to ask about. Its file has only what the options say, and no layout."""

    calculator: Calculator
    file: InputFile
    options: Request

    def read_by(self, layout: Layout) -> InputFile:
        """Return the file as a layout reads it, together with the options' rules for rows."""
        rows = with_rules(layout.rows, self.file.rows)
        return self.file._replace(layout=layout, mapping={}, rows=rows)


class _Outcome(NamedTuple):
    """What came of reading the ledger by the answers so far."""

    preview: LayoutPreview
    # By column, how many of the rows to be billed have each cell.
    cells: list[Counter[str]]


class LayoutTrial:
    """Holds the answers so far, and shows how the ledger is read by them."""

    def __init__(
        self, asked: AskedLedger, book: Book, start: Layout, bindings: Iterable[Binding]
    ) -> None:
        """`start` gives all but the columns that are read, which are the `bindings`."""
        self.asked, self.titles, self._book = asked, book.titles, book
        self.columns = Columns(book.titles, list(bindings))
        self._ignored = positions_of(start.ignore, book.titles)
        self._start = start._replace(source=None, undecided=(), months_in_headers=False)
        self._outcome: _Outcome | None = None

    @property
    def layout(self) -> Layout:
        """The answers as a layout. It keeps the columns that only other months' files have."""
        start, book = self._start, self._book
        watch, ignore = (
            [each for each in listed if not positions_of([each], self.titles)]
            for listed in (start.watch, start.ignore)
        )
        watch += (reference_to(book, at) for at in self.columns.unread() if at not in self._ignored)
        ignore += (reference_to(book, at) for at in sorted(self._ignored))
        read = self.columns.by_key()
        columns = {key: [reference_to(book, at) for at in read[key]] for key in read}
        sales = [reference_to(book, at) for at in self.columns.positions(SALES)]
        return start._replace(columns=columns, sales=sales, watch=watch, ignore=ignore)

    @property
    def preview(self) -> LayoutPreview:
        return self._tried().preview

    @property
    def ledger(self) -> Ledger:
        """The ledger as the answers read it. Its file is closed again."""
        return self.preview.ledger

    def cells(self, at: int) -> Counter[str]:
        """Return how many of the rows to be billed have each cell in a column."""
        return self._tried().cells[at]

    def can_read(self, binding: Binding, cell: str) -> bool:
        """Return whether a cell can be read as an input."""
        with suppress(GasbillError):
            self.ledger.reader.parse(binding, cell)
            return True
        return False

    def read_as(self, binding: Binding) -> list[int]:
        """Read a column as an input, and return any columns that are no longer read for that."""
        if binding in self.columns.bindings:
            return []
        others = [each for each in self.columns.bindings if each.position != binding.position]
        replaced = [
            each
            for each in others
            if each.key == binding.key and each.input not in (*ADDRESS_INPUTS, SALES)
        ]
        self.columns = Columns(self.titles, [each for each in others if each not in replaced])
        self.columns.bindings.append(binding)
        self.columns.bindings.sort(key=lambda each: each.position)
        self._ignored.discard(binding.position)
        # Another column's codes say nothing about this one's.
        codes = {name: each for name, each in self._start.codes.items() if name != binding.key}
        self.change(codes=codes)
        return [each.position for each in replaced]

    def pass_through(self, at: int) -> None:
        """Leave a column unread, but still watch it for rows that stand out."""
        if at in self._ignored or at not in self.columns.unread():
            self._ignored.discard(at)
            kept = [each for each in self.columns.bindings if each.position != at]
            self.columns, self._outcome = Columns(self.titles, kept), None

    def ignore(self, at: int) -> None:
        """Never warn of a column again, whatever it holds."""
        self._ignored.add(at)
        self._outcome = None

    def skip(self, at: int, cells: Iterable[str]) -> None:
        """Leave out the rows that have one of these cells in a column."""
        rows = self._start.rows
        named = (rule.column for rule in rows.skip if locate(self.titles, rule.column.column) == at)
        rule = RowRule(next(named, reference_to(self._book, at)), tuple(cells))
        self.change(rows=with_rules(rows, RowRules(skip=(rule,))))

    def forget(self, at: int) -> None:
        """Take back what was said about a column's cells: its codes, and the rows to leave out."""
        start = self._start
        names = {each.key for each in self.columns.bindings if each.position == at}
        skip = (rule for rule in start.rows.skip if locate(self.titles, rule.column.column) != at)
        codes = {name: each for name, each in start.codes.items() if name not in names}
        self._ignored.discard(at)
        self.change(rows=start.rows._replace(skip=tuple(skip)), codes=codes)

    def add_code(self, name: str, text: str, meaning: str) -> None:
        """Say what one of the office's codes for an input stands for."""
        codes = {**self._start.codes.get(name, {}), code_key(text): Code(text, meaning)}
        self.change(codes={**self._start.codes, name: codes})

    def change(self, **keys: object) -> None:
        """Set some keys of the layout, other than its lists of columns."""
        self._start = self._start._replace(**keys)  # type: ignore[arg-type]
        self._outcome = None

    def _tried(self) -> _Outcome:
        if self._outcome is None:
            calculator, _file, options = self.asked
            file = self.asked.read_by(self.layout)
            with open_ledger(calculator, file, options, exploring=True) as ledger:
                cells = _count_cells(ledger)
                preview = explore(calculator, ledger._replace(blocks=ledger.read_again()))
            self._outcome = _Outcome(preview, cells)
        return self._outcome


def _count_cells(ledger: Ledger) -> list[Counter[str]]:
    counts = [Counts[str]() for _title in ledger.book.titles]
    for block, _long_rows, kinds in ledger.blocks:
        is_billed = [kinds.get(index) in MAY_BE_BILLED for index in range(len(block))]
        for each, cells in zip(counts, block.columns, strict=True):
            each.add(map(str.strip, compress(cells, is_billed)))
    return [Counter(each.rows) for each in counts]
