"""From a file to one table: the header of the sheets that are read, and the rows below it."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, NamedTuple

from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _, mention
from gasbill.ledger.read.find_header import MAX_COLUMNS
from gasbill.ledger.read.headed_sheet import (
    REASON_COLUMN,
    HeadedSheet,
    is_rejects,
    with_header,
    with_stated_header,
)
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.vocabulary import input_for_header, normal_header
from gasbill.loading.layout import SEPARATORS
from gasbill.model.request import Customer
from gasbill.sheets.delimited import TextFile
from gasbill.sheets.opening import open_rows
from gasbill.sheets.sheet import RowBlock, Rows, Sheet
from gasbill.text.encoding import codec_named
from gasbill.text.spelling import fold

if TYPE_CHECKING:
    from gasbill.sheets.workbook import Workbook


class LongRow(NamedTuple):
    """A row with more cells than the header, which therefore cannot stand in a block."""

    line: int
    cells: Sequence[str]
    error: GasbillError


class Book(NamedTuple):
    titles: list[str]
    sheets: list[HeadedSheet]
    # Each block, with the rows that were too long to stand in it.
    blocks: Iterator[tuple[RowBlock, list[LongRow]]]
    fraction_read: Callable[[], float]
    # About the sheets that are not read.
    notes: list[str]

    @property
    def is_workbook(self) -> bool:
        return self.sheets[0].sheet.name is not None


def open_file(given: InputFile, stack: ExitStack) -> "HeadedSheet | Workbook":
    """Open a text file as its one sheet, or a workbook whose sheets are still to be chosen."""
    encoding = None if given.encoding is None else codec_named(given.encoding)
    fallback = given.layout.encoding if given.layout else None
    opened = open_rows(given.path, encoding, stack, fallback)
    if isinstance(opened, TextFile):
        _refuse_settings(sheet=given.sheets)
        return _text_sheet(opened, given)
    _refuse_settings(encoding=encoding)
    return opened


def as_one_table(
    sheets: list[HeadedSheet], notes: list[str], given: InputFile, *, may_lack_header: bool
) -> Book:
    """Join sheets under one header. With `may_lack_header`, a first row of figures is data."""
    first = sheets[0]
    lacks_header = first.header.score[1] == 0 and _starts_with_figures(first.sheet)
    if may_lack_header and lacks_header and not given.layout:
        sheets = [with_stated_header(first.sheet, ())]
    titles, places = _united([each.header.titles for each in sheets])
    if len(titles) > MAX_COLUMNS:
        raise GasbillError(
            _("The header has over {limit:,} columns.", limit=MAX_COLUMNS),
            _("Check that it is the right file, or split it."),
        )
    # A mended file of rejects gives the same columns as the file that it came from.
    if titles[-1:] == [REASON_COLUMN]:
        titles.pop()
    blocks = (
        part
        for each, place in zip(sheets, places, strict=True)
        for part in _blocks(each, place, len(titles), given, len(sheets) > 1)
    )

    def fraction_read() -> float:
        return sum(each.sheet.fraction_read() for each in sheets) / len(sheets)

    return Book(titles, sheets, blocks, fraction_read, notes)


def _refuse_settings(**settings: object) -> None:
    for name, value in settings.items():
        if value:
            raise UsageError(
                _("{option} does not apply to this kind of file.", option=mention(name)),
                _("Leave it out."),
            )


def _text_sheet(file: TextFile, given: InputFile) -> HeadedSheet:
    layout = given.layout
    guesses = [file.delimited(separator) for separator in SEPARATORS.values()]
    if layout is None or any(map(is_rejects, guesses)):
        return max(
            (with_header(sheet, given) for sheet in guesses), key=lambda each: each.header.score
        )
    if layout.widths:
        return with_header(file.fixed(layout.widths), given)
    stated = [sheet for sheet in guesses if layout.separator in (None, sheet.separator)]
    return max(
        (with_header(sheet, given) for sheet in stated), key=lambda each: len(each.header.titles)
    )


def _starts_with_figures(sheet: Sheet) -> bool:
    return any(
        re.fullmatch(r"\s*\d[\d./-]*\s*|.*\d{8}.*", cell)
        for row in sheet.head.cells[:1]
        for cell in row
    )


def _united(headers: Sequence[list[str]]) -> tuple[list[str], list[list[int]]]:
    """One header for several sheets, and where each sheet's columns go in it."""
    titles: dict[tuple[str, int], str] = {}
    keys = []
    for header in headers:
        seen: Counter[str] = Counter()
        own = []
        for title in header:
            name = input_for_header(title)[0]
            word = name if name and name not in ("adjustment", "subsidy") else normal_header(title)
            seen[word] += 1
            own.append((word, seen[word]))
            titles.setdefault(own[-1], title)
        keys.append(own)
    order = {key: at for at, key in enumerate(titles)}
    return list(titles.values()), [[order[key] for key in own] for own in keys]


def _blocks(
    each: HeadedSheet, places: list[int], width: int, given: InputFile, named: bool
) -> Iterator[tuple[RowBlock, list[LongRow]]]:
    titles, name = each.header.titles, each.sheet.name if named else None
    inputs = (given.mapped.get(fold(title)) or input_for_header(title)[0] for title in titles)
    figures = [
        at
        for at, found in enumerate(inputs)
        if found not in ("days", "meter_digits", *Customer._fields) and (found or given.layout)
    ]
    sources = {place: at for at, place in enumerate(places)}
    for part in each.sheet.body(max(each.header.rows, default=-1) + 1, len(titles)):
        block, long_rows = (
            (part, []) if isinstance(part, RowBlock) else _squared(part, len(titles), figures)
        )
        if named or width < len(titles):
            columns = [
                block.columns[sources[at]] if at in sources else [""] * len(block)
                for at in range(width)
            ]
            block = RowBlock(columns, block.lines, name)
        bad = [
            LongRow(
                line,
                [
                    *(cells[sources[at]] if at in sources else "" for at in range(width)),
                    *cells[len(titles) :],
                ],
                _too_long(len(cells), len(titles)),
            )
            for line, cells in long_rows
        ]
        yield block, bad


def _squared(
    rows: Rows, width: int, figures: Sequence[int]
) -> tuple[RowBlock, list[tuple[int, list[str]]]]:
    """Pad short rows, and set aside those that are too long."""
    cells, lines, long_rows = rows.cells, rows.lines, []
    if set(map(len, cells)) != {width}:
        long_rows = [
            (line, row)
            for line, row in zip(lines, cells, strict=True)
            if len(row) > width and _overflows(row, width, figures)
        ]
        dropped = {line for line, _row in long_rows}
        cells = [
            (row + [""] * width)[:width]
            for line, row in zip(lines, cells, strict=True)
            if line not in dropped
        ]
        lines = [line for line in lines if line not in dropped]
    return RowBlock(list(zip(*cells, strict=True)) or [()] * width, lines), long_rows


def _overflows(cells: list[str], width: int, figures: Sequence[int]) -> bool:
    """Empty cells at the end are harmless, unless an unquoted 1,234 pushed them there."""
    return any(map(str.strip, cells[width:])) or any(
        re.fullmatch(r"\d{1,3},\d{3}(\.\d+)?", ",".join(cells[at : at + 2])) for at in figures
    )


def _too_long(count: int, width: int) -> GasbillError:
    return GasbillError(
        _("The row has {count} cells, and the header {width}.", count=count, width=width),
        _("Put quotes around a cell that holds the separator."),
    )
