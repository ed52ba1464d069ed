"""From a file to one table: which sheets are read, where the header is, and the rows below it."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, NamedTuple

from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.i18n import _, listing, mention
from gasbill.ledger.headers import MAX_COLUMNS, Header, best_header, joined, meaning, normal
from gasbill.ledger.suspicion import suspicion
from gasbill.loading.layout import SEPARATORS, Layout
from gasbill.model.caveat import Alert
from gasbill.model.request import Customer, Meter
from gasbill.sheets.delimited import TextFile, empty_file
from gasbill.sheets.opening import open_rows
from gasbill.sheets.table import Block, Rows, Sheet
from gasbill.sheets.values import Number
from gasbill.text.encoding import codec_named
from gasbill.text.spelling import fold

if TYPE_CHECKING:
    from gasbill.sheets.workbook import Workbook

REASON_COLUMN = "reject_reason"


class InputFile(NamedTuple):
    """A file, and what the user says about reading it."""

    # "-" is standard input.
    path: str
    encoding: str | None = None
    sheets: tuple[str, ...] = ()
    all_sheets: bool = False
    # The headers of each input's columns. An input with none is not read from the file.
    mapping: Mapping[str, Sequence[str]] = {}
    layout: Layout | None = None

    def __str__(self) -> str:
        return "stdin" if self.path == "-" else self.path

    @property
    def mapped(self) -> dict[str, str]:
        return {fold(title): name for name, titles in self.mapping.items() for title in titles}


class BadRow(NamedTuple):
    sheet: str | None
    line: int
    cells: Sequence[str]
    error: GasbillError


class Headed(NamedTuple):
    sheet: Sheet
    header: Header

    @property
    def lines(self) -> list[int]:
        return [self.sheet.head.lines[at] for at in self.header.rows]

    @property
    def above(self) -> list[list[str]]:
        return self.sheet.head.cells[: min(self.header.rows, default=0)]

    @property
    def below(self) -> list[list[str]]:
        return self.sheet.head.cells[max(self.header.rows, default=-1) + 1 :]


class Book(NamedTuple):
    titles: list[str]
    sheets: list[Headed]
    # Each block, with the rows that were too long to stand in it.
    blocks: Iterator[tuple[Block, list[BadRow]]]
    fraction_read: Callable[[], float]
    # About the sheets that are not read.
    notes: list[str]


def open_book(given: InputFile, stack: ExitStack, *, may_lack_header: bool = False) -> Book:
    layout = given.layout
    notes: list[str] = []
    encoding = None if given.encoding is None else codec_named(given.encoding)
    opened = open_rows(given.path, encoding, stack, fallback=layout.encoding if layout else None)
    if isinstance(opened, TextFile):
        _refuse_settings(sheet=given.sheets)
        sheets = [_text_sheet(opened, given)]
    else:
        _refuse_settings(encoding=encoding)
        sheets, notes = _worksheets(opened, given)
    if (
        may_lack_header
        and not layout
        and sheets[0].header.score[1] == 0
        and _starts_with_figures(sheets[0].sheet)
    ):
        sheets = [_stated_header(sheets[0].sheet, ())]
    titles, places = _united([each.header.titles for each in sheets])
    if len(titles) > MAX_COLUMNS:
        raise GasbillError(
            _("The header has over {limit:,} columns.", limit=MAX_COLUMNS),
            _("Check that it is the right file, or split it."),
        )
    # A mended file of rejects gives the same columns as the file that it came from.
    width = len(titles) - (titles[-1:] == [REASON_COLUMN])
    blocks = (
        part
        for each, place in zip(sheets, places, strict=True)
        for part in _blocks(each, place, width, given, len(sheets) > 1)
    )
    return Book(
        titles[:width],
        sheets,
        blocks,
        lambda: sum(each.sheet.fraction_read() for each in sheets) / len(sheets),
        notes,
    )


def _refuse_settings(**settings: object) -> None:
    for name, value in settings.items():
        if value:
            raise UsageError(
                _("{option} does not apply to this kind of file.", option=mention(name)),
                _("Leave it out."),
            )


def _text_sheet(file: TextFile, given: InputFile) -> Headed:
    layout = given.layout
    guesses = [file.delimited(separator) for separator in SEPARATORS.values()]
    if layout is None or any(map(_is_rejects, guesses)):
        return max((_headed(sheet, given) for sheet in guesses), key=lambda each: each.header.score)
    if layout.widths:
        return _headed(file.fixed(layout.widths), given)
    stated = [sheet for sheet in guesses if layout.separator in (None, sheet.separator)]
    return max(
        (_headed(sheet, given) for sheet in stated), key=lambda each: len(each.header.titles)
    )


def _is_rejects(sheet: Sheet) -> bool:
    return any(row[1:] and REASON_COLUMN in row for row in sheet.head.cells[:1])


def _headed(sheet: Sheet, given: InputFile) -> Headed:
    if _is_rejects(sheet):
        headed = _stated_header(sheet, (1,))
        return headed._replace(header=headed.header._replace(score=(True, MAX_COLUMNS, 0)))
    if given.layout:
        return _stated_header(sheet, given.layout.header)
    header = best_header(sheet.head.cells, given.mapped)
    return Headed(
        sheet,
        header._replace(
            titles=_trimmed(header.titles, sheet), rows=header.rows if sheet.head.cells else ()
        ),
    )


def _stated_header(sheet: Sheet, lines: Sequence[int]) -> Headed:
    head = sheet.head
    rows = tuple(at for at, line in enumerate(head.lines) if line in lines)
    if rows:
        return Headed(sheet, Header(_trimmed(joined([head.cells[at] for at in rows]), sheet), rows))
    widths = Counter(len(row) for row in head.cells if any(row))
    width = max(widths, key=lambda each: (widths[each], each), default=0)
    return Headed(sheet, Header([f"column_{number}" for number in range(1, width + 1)], ()))


def _trimmed(titles: list[str], sheet: Sheet) -> list[str]:
    titles = list(titles)
    while sheet.name is not None and titles and not titles[-1]:
        titles.pop()
    return titles


def _starts_with_figures(sheet: Sheet) -> bool:
    return any(
        re.fullmatch(r"\s*\d[\d./-]*\s*|.*\d{8}.*", cell)
        for row in sheet.head.cells[:1]
        for cell in row
    )


def _worksheets(workbook: "Workbook", given: InputFile) -> tuple[list[Headed], list[str]]:
    layout = given.layout
    every = given.all_sheets or bool(layout and layout.all_sheets and not given.sheets)
    wanted = list(
        map(workbook.name_of, given.sheets or (layout.sheets if layout and not every else ()))
    )
    names = wanted or [name for name, sheet in workbook.worksheets.items() if not sheet.hidden]
    filled = [_headed(sheet, given) for sheet in map(workbook.sheet, names) if sheet.head.cells]
    if not filled:
        raise empty_file()
    chosen = (
        filled if wanted else [each for each in filled if _holds_readings(each, layout)] or filled
    )
    rest = [each for each in filled if each not in chosen]
    twins = [each for each in rest if _is_twin(each, chosen[0])]
    if (twins or chosen[1:]) and not (wanted or every):
        raise GasbillError(
            _("It is not clear which sheet to read: {names}.", names=_names([*chosen, *twins])),
            _("Name one with {@sheet}, or read them all with {@all_sheets}."),
        )
    if twins:
        raise GasbillError(
            _("The sheet {names} has readings under other headers.", names=_names(twins)),
            _("Give it the same headers as the others."),
        )
    notes: list[str] = []
    if tables := [each for each in rest if _has_figures(each.sheet)]:
        notes.append(
            Alert(
                _(
                    "The sheet {names} has data that was not read. "
                    "If that is right, name the one to read with {@sheet}.",
                    names=_names(tables),
                )
            )
        )
    seen = {each.sheet.name for each in (*chosen, *tables)} | (
        set(names) - {each.sheet.name for each in filled}
    )
    if others := [name for name in workbook.worksheets if name not in seen]:
        notes.append(_("Sheets not read: {names}.", names=listing(map(quoted, others))))
    return chosen, notes


def _names(sheets: Iterable[Headed]) -> str:
    return listing(quoted(each.sheet.name or "") for each in sheets)


def _holds_readings(each: Headed, layout: Layout | None) -> bool:
    if layout is None:
        return each.header.score[0]
    titles = set(map(fold, each.header.titles))
    named = (reference.column for references in layout.columns.values() for reference in references)
    return all(
        fold(column) in titles if isinstance(column, str) else column <= len(each.header.titles)
        for column in named
    )


def _is_twin(other: Headed, read: Headed) -> bool:
    """Whether a sheet is laid out as the one that is read, with figures where the readings are."""
    mine, theirs = read.header.titles, other.header.titles
    metered = [at for at, title in enumerate(mine) if meaning(title)[0] in Meter._fields]
    if len(mine) != len(theirs) or not metered or not other.below:
        return False
    alike = all(
        normal(one) == normal(two)
        for at, (one, two) in enumerate(zip(mine, theirs, strict=True))
        if at not in metered
    )
    unexplained = all(suspicion(theirs[at], {"1", "2"}) or theirs[at] == mine[at] for at in metered)
    return (
        alike
        and unexplained
        and any(
            isinstance(row[at], Number) for row in other.below for at in metered if at < len(row)
        )
    )


def _has_figures(sheet: Sheet) -> bool:
    rows = [row for row in sheet.head.cells if any(row)]
    return len(rows) > 1 and any(cell.replace(".", "").isdigit() for row in rows for cell in row)


def _united(headers: Sequence[list[str]]) -> tuple[list[str], list[list[int]]]:
    """One header for several sheets, and where each sheet's columns go in it."""
    titles: dict[tuple[str, int], str] = {}
    keys = []
    for header in headers:
        seen: Counter[str] = Counter()
        own = []
        for title in header:
            name = meaning(title)[0]
            word = name if name and name not in ("adjustment", "subsidy") else normal(title)
            seen[word] += 1
            own.append((word, seen[word]))
            titles.setdefault(own[-1], title)
        keys.append(own)
    order = {key: at for at, key in enumerate(titles)}
    return list(titles.values()), [[order[key] for key in own] for own in keys]


def _blocks(
    each: Headed, places: list[int], width: int, given: InputFile, named: bool
) -> Iterator[tuple[Block, list[BadRow]]]:
    titles, name = each.header.titles, each.sheet.name if named else None
    inputs = (given.mapped.get(fold(title)) or meaning(title)[0] for title in titles)
    figures = [
        at
        for at, found in enumerate(inputs)
        if found not in ("days", "meter_digits", *Customer._fields) and (found or given.layout)
    ]
    sources = {place: at for at, place in enumerate(places)}
    for part in each.sheet.body(max(each.header.rows, default=-1) + 1, len(titles)):
        block, long_rows = (
            (part, []) if isinstance(part, Block) else _squared(part, len(titles), figures)
        )
        if named or width < len(titles):
            columns = [
                block.columns[sources[at]] if at in sources else [""] * len(block)
                for at in range(width)
            ]
            block = Block(columns, block.lines, name)
        bad = [
            BadRow(
                name,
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
) -> tuple[Block, list[tuple[int, list[str]]]]:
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
    return Block(list(zip(*cells, strict=True)) or [()] * width, lines), long_rows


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
