"""What a whole ledger says, in bounded memory. The order of its rows makes no difference to it."""

import re
from collections import Counter, defaultdict
from decimal import Decimal
from functools import cached_property
from itertools import chain, compress
from operator import eq
from typing import NamedTuple

from gasbill.engine.meter import FINEST_STEP, usage_between
from gasbill.inputs.parsers import says_estimated
from gasbill.ledger import words
from gasbill.ledger.columns import Columns
from gasbill.ledger.detect.billing_words import cells_with_words
from gasbill.ledger.detect.counting import Counts, Example, Examples, GroupKey, RowGroup
from gasbill.ledger.detect.questions import Questions
from gasbill.ledger.notations import as_figure
from gasbill.ledger.vocabulary import is_blank, marks_an_estimate
from gasbill.model.names import loose_key
from gasbill.model.numbers import ZERO
from gasbill.model.request import READING_INPUTS, USAGE_INPUTS
from gasbill.sheets.sheet import RowBlock
from gasbill.sheets.values import Uncalculated
from gasbill.text.spelling import narrow, person_key

PLACES_KEPT = 5
_MOST_KEYS = 20_000


class ReadingsFit(NamedTuple):
    """How many rows' readings give the usage that is stated beside them."""

    agree: int = 0
    differ: int = 0
    # Rows whose meter went back or has finer figures. Reading them would refuse a right usage.
    cannot_be_read: int = 0


class Comment(NamedTuple):
    """A comment on a cell, with the cell's sheet and line."""

    sheet: str | None
    line: int
    text: str


class Places:
    """A number of rows, with the sheet and line of the first few."""

    def __init__(self) -> None:
        self.count = 0
        self.first: list[tuple[str | None, int]] = []

    def add(self, sheet: str | None, line: int) -> None:
        self.count += 1
        if len(self.first) < PLACES_KEPT:
            self.first.append((sheet, line))


class Profile:
    """Takes in the customers' rows, block by block, and answers questions about them all."""

    def __init__(self, questions: Questions, columns: Columns, decimal_comma: bool) -> None:
        """`columns` are those that the headers name, by which a row's usage is found."""
        self._questions, self._columns, self._decimal_comma = questions, columns, decimal_comma
        self._counts: dict[int, Counts[str]] = defaultdict(Counts)
        self._groups: dict[int, Counts[GroupKey]] = defaultdict(Counts)
        self._examples: dict[int, Examples] = defaultdict(Examples)
        self._explained: dict[int, Counts[str]] = defaultdict(Counts)
        # The columns of meters' numbers, and the numbers and names that rows are known by.
        self.meter_numbers = questions.meter_numbers
        self._keys: Counts[str] = Counts(_MOST_KEYS)
        self.rows = 0
        self.readings_fit = ReadingsFit()
        # By column, the labels of rows that are billed although they read like a total.
        self.total_labels: dict[int, Counts[str]] = defaultdict(Counts)
        self.hidden = Places()
        # By column, the comments on its cells, and the lines of text that begin in it.
        self.comments: dict[int, list[Comment]] = defaultdict(list)
        self.footnotes: dict[int, Counts[str]] = defaultdict(Counts)
        # The rows that have fewer cells than the header, by their number of cells.
        self.short: dict[int, Places] = defaultdict(Places)

    def add(self, block: RowBlock) -> None:
        """Take in a block that has only customers' rows."""
        questions = self._questions
        # For speed: with no unread column, only a small ledger's footnotes are looked up.
        if questions.watched or self.rows < _MOST_KEYS:
            known_by = [*self._columns.positions("customer", "name"), *self.meter_numbers]
            self._keys.add(chain(*block.columns_at(known_by)))
        self.rows += len(block)
        for at in questions.counted:
            self._counts[at].add(block.columns[at])
        for at in set(questions.searched) - set(questions.grouped):
            if marked := cells_with_words(block.columns[at]):
                rows = block.only([cell in marked for cell in block.columns[at]])
                self._groups[at].add(zip(rows.columns[at], *self._facts(rows), strict=True))
        facts = self._facts(block) if questions.grouped else ()
        for at in questions.grouped:
            self._groups[at].add(zip(block.columns[at], *facts, strict=True))
        usages = self._usages(block) if questions.with_examples else []
        for at, others in questions.with_examples.items():
            keys = map("\0".join, zip(*block.columns_at([at, *others]), strict=True))
            self._examples[at].add(keys, usages, block.row)
        if questions.watched:
            self._add_explained(block)
        if questions.compares_readings:
            self._compare_readings(block)

    def cells(self, at: int) -> Counter[str]:
        """Return how many rows have each cell in a column, without the spaces around it."""
        return _stripped(self._counts[at])

    def unexplained(self, at: int) -> Counter[str]:
        """Count a column's cells, except those that their own row accounts for.

        Such a cell repeats the row's number, name or moving date, or the row has an estimate, a
        meter exchange or another meter's usage.
        """
        return self.cells(at) - _stripped(self._explained[at])

    def names_a_row(self, text: str) -> bool:
        """Return whether a text is some row's name, or has its number or its meter's in it."""
        codes = re.findall(words.CODE_IN_A_REMARK, narrow(text[:200]))
        return not self._key_set.isdisjoint(map(loose_key, [person_key(text[:200]), *codes]))

    def has_a_name_in(self, text: str) -> bool:
        """Return whether some row's name stands anywhere in a text."""
        spelling = person_key(text)
        return any(key in spelling for key in self._key_set if not key.isascii())

    @cached_property
    def _key_set(self) -> set[str]:
        keys = (person_key(key) for key in self._keys.rows)
        return {loose_key(key) for key in keys if len(key) > 2 and not is_blank(key)}

    def values(self, at: int) -> list[str]:
        """Return the different things that a column says, in order and without empty cells."""
        return sorted(filter(None, self.cells(at)))

    def is_whole(self, at: int) -> bool:
        """Return whether a column has so few different cells that all were kept."""
        return self._counts[at].is_whole

    def groups(self, at: int) -> dict[RowGroup, int]:
        """Return each group of rows' size. Most columns keep only cells with a billing word."""
        return {RowGroup(*key): rows for key, rows in self._groups[at].rows.items()}

    def examples(self, at: int) -> list[Example]:
        """Return the rows with the least and the most usage, for each cell in a column."""
        return self._examples[at].rows

    def figure(self, cell: str) -> Decimal | None:
        """Return a cell as a reading or a usage, or None if it is not one."""
        return as_figure(cell, self._decimal_comma)

    def _add_explained(self, block: RowBlock) -> None:
        columns = self._columns
        own = block.columns_at(columns.positions("customer", "name", "moved_in", "moved_out"))
        events = (self._is_filled(block, name) for name in ("removed_reading", "other_usage"))
        has_event = list(map(any, zip(self._is_estimated(block), *events, strict=True)))
        own_cells = set(chain(*own)) - {""}
        for at in self._questions.watched:
            cells = block.columns[at]
            if any(has_event) or not own_cells.isdisjoint(cells):  # for speed: seldom so
                reasons = zip(has_event, *(map(eq, cells, each) for each in own), strict=True)
                self._explained[at].add(compress(cells, map(any, reasons)))

    def _figures(self, block: RowBlock, name: str) -> list[Decimal | None]:
        cells = self._columns.cells(name, block)
        figures = {cell: self.figure(cell) for cell in set(cells)}
        return [figures[cell] for cell in cells]

    def _usages(self, block: RowBlock) -> list[Decimal]:
        """Return each row's usage, roughly. A row that has none counts as 0."""
        stated = self._figures(block, "usage")
        if None not in stated:
            return [usage or ZERO for usage in stated]
        readings = (self._figures(block, name) for name in READING_INPUTS)
        return list(map(_usage, stated, *readings))

    def _facts(self, block: RowBlock) -> tuple[list[bool], list[bool], list[bool], list[bool]]:
        """Return each row's facts by which a `RowGroup` is made. An estimate counts as a usage."""
        is_estimated = self._is_estimated(block)
        has_usage = list(map(any, zip(self._usages(block), is_estimated, strict=True)))
        opened, closed = self._is_filled(block, "moved_in"), self._is_filled(block, "moved_out")
        return has_usage, opened, closed, is_estimated

    def _is_estimated(self, block: RowBlock) -> list[bool]:
        marks, periods = (
            self._columns.cells("estimated", block),
            self._columns.cells("period", block),
        )
        ticks = set(filter(marks_an_estimate, set(marks)))
        estimates = set(filter(says_estimated, set(periods)))
        if not ticks and not estimates:
            return [False] * len(block)
        return [
            mark in ticks or period in estimates
            for mark, period in zip(marks, periods, strict=True)
        ]

    def _is_filled(self, block: RowBlock, name: str) -> list[bool]:
        cells = self._columns.cells(name, block)
        filled = {cell for cell in set(cells) if cell != "0" and not is_blank(cell)}
        return [cell in filled for cell in cells]

    def _compare_readings(self, block: RowBlock) -> None:
        agree, differ, cannot_be_read = self.readings_fit
        figures = (self._figures(block, name) for name in USAGE_INPUTS)
        for usage, first, last in zip(*figures, strict=True):
            if usage is None or first is None or last is None:
                cannot_be_read += bool(usage) and first is None  # a new customer, perhaps
                continue
            gap = abs(usage_between(first, last, FINEST_STEP) - usage)
            agree += gap < 1
            differ += gap >= 1
            cannot_be_read += last < first or 0 < gap < 1
        self.readings_fit = ReadingsFit(agree, differ, cannot_be_read)


def _stripped(counts: Counts[str]) -> Counter[str]:
    found: Counter[str] = Counter()
    for cell, rows in counts.rows.items():
        found[cell if isinstance(cell, Uncalculated) else cell.strip()] += rows
    return found


def _usage(stated: Decimal | None, first: Decimal | None, last: Decimal | None) -> Decimal:
    if stated is not None or first is None or last is None:
        return stated or ZERO
    return Decimal(usage_between(first, last, FINEST_STEP))
