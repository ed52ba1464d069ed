"""From a file to one table: the header of the sheets that are read, and the rows below it."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _, mention
from gasbill.ledger.customer_numbers import customer_key, customer_keys
from gasbill.ledger.own_files import is_header_for, result_columns
from gasbill.ledger.read.find_header import MAX_COLUMNS
from gasbill.ledger.read.headed_sheet import (
    REASON_COLUMN,
    HeadedSheet,
    is_own_output,
    with_header,
    with_stated_header,
)
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.vocabulary import (
    input_for_header,
    month_in_header,
    normal_header,
    part_of_address,
)
from gasbill.loading.layout_file import READINGS, SEPARATORS
from gasbill.model.remark import Remark
from gasbill.model.request import CUSTOMER_INPUTS, USAGE_INPUTS
from gasbill.sheets.delimited import TextFile
from gasbill.sheets.opening import open_rows
from gasbill.sheets.sheet import RowBlock, Rows, Sheet
from gasbill.text.encoding import codec_named

if TYPE_CHECKING:
    from gasbill.sheets.workbook import Workbook


T = TypeVar("T")


class LongRow(NamedTuple):
    """A bad row that stands beside its block, such as one with more cells than the header."""

    line: int
    cells: Sequence[str]
    error: GasbillError


class Part(NamedTuple):
    """A block of rows, with what the file says of them beyond their cells."""

    block: RowBlock
    # The rows that were too long to stand in the block.
    long_rows: list[LongRow]
    # By line, the number of cells in each row of a text file that has fewer than the header.
    short_lines: Mapping[int, int]
    hidden_lines: frozenset[int]
    # The comments on cells, by line and then by column.
    comments: Mapping[int, Mapping[int, str]]

    def of_customer(self, position: int, number: str) -> "Part":
        """Return only the rows that have this customer's number in a column."""
        wanted, keys = customer_key(number), customer_keys(self.block.columns[position])
        return self._replace(
            block=self.block.only([key == wanted for key in keys]),
            long_rows=[
                row for row in self.long_rows if customer_key(row.cells[position]) == wanted
            ],
        )


class Book(NamedTuple):
    """The sheets that are read, as one table whose rows come in blocks."""

    titles: list[str]
    sheets: list[HeadedSheet]
    # Each call reads the rows from the top. Two readings share the file, so they cannot interleave.
    parts: Callable[[], Iterator[Part]]
    fraction_read: Callable[[], float]
    # About the sheets that are not read.
    remarks: list[Remark]

    @property
    def is_workbook(self) -> bool:
        return self.sheets[0].sheet.name is not None

    def is_filled(self, position: int) -> bool:
        """Return whether any row has something in a column. It reads only as far as it must."""
        return any(any(map(str.strip, part.block.columns[position])) for part in self.parts())

    @property
    def has_decimal_comma(self) -> bool:
        """Whether 29,5 may be a number: in a semicolon file, and in gasbill's bills from one."""
        first = self.sheets[0]
        if first.sheet.separator == ";":
            return True
        return bool(result_columns(first.header.titles)) and any(
            re.fullmatch(r"\d+,\d\d?", cell) and input_for_header(title)[0] in USAGE_INPUTS
            for row in first.below
            for title, cell in zip(first.header.titles, row, strict=False)
        )


def open_file(given: InputFile, stack: ExitStack) -> "HeadedSheet | Workbook":
    """Open a text file as its one sheet, or a workbook whose sheets are still to be chosen."""
    encoding = None if given.encoding is None else codec_named(given.encoding)
    fallback = given.layout.encoding if given.layout else None
    opened = open_rows(given.path, encoding, stack, fallback)
    if isinstance(opened, TextFile):
        refuse_settings(sheet=given.sheets)
        return _text_sheet(opened, given)
    refuse_settings(encoding=encoding)
    return opened


def as_one_table(
    sheets: list[HeadedSheet], remarks: list[Remark], given: InputFile, *, may_lack_header: bool
) -> Book:
    """Join sheets under one header. With `may_lack_header`, a first row of figures is data."""
    first = sheets[0]
    lacks_header = first.header.score.inputs == 0 and _starts_with_figures(first.sheet)
    if may_lack_header and lacks_header and not given.layout:
        sheets = [with_stated_header(first.sheet, ())]
    titles, places = united_headers([each.header.titles for each in sheets], given.book)
    if len(titles) > MAX_COLUMNS:
        raise GasbillError(
            _("The header has over {limit:,} columns.", limit=MAX_COLUMNS),
            _("Check that it is the right file, or split it."),
        )
    # A mended file of rejects gives the same columns as the file that it came from.
    if titles[-1:] == [REASON_COLUMN]:
        titles.pop()

    def parts() -> Iterator[Part]:
        for each, place in zip(sheets, places, strict=True):
            yield from _parts(each, place, len(titles), given, len(sheets) > 1)

    def fraction_read() -> float:
        return sum(each.sheet.fraction_read() for each in sheets) / len(sheets)

    return Book(titles, sheets, parts, fraction_read, remarks)


def refuse_settings(**settings: object) -> None:
    """Refuse any of these settings that is given, since this kind of file has no use for it."""
    for name, value in settings.items():
        if value:
            raise UsageError(
                _("{option} does not apply to this kind of file.", option=mention(name)),
                _("Leave it out."),
            )


def _text_sheet(file: TextFile, given: InputFile) -> HeadedSheet:
    """Read a text file by the layout's widths, or by the separator that gives the best header."""
    layout = given.layout
    if file.is_json_lines:
        return with_stated_header(file.json_lines(), [0])
    guesses = [file.delimited(separator) for separator in SEPARATORS.values()]
    if layout is None or any(is_own_output(sheet, layout) for sheet in guesses):
        headed = [with_header(sheet, given) for sheet in guesses]
        return max(headed, key=lambda each: each.header.score)
    allowed = [sheet for sheet in guesses if layout.separator in (None, sheet.separator)]
    sheets = [file.fixed(layout.widths)] if layout.widths else allowed
    headed = [with_header(sheet, given) for sheet in sheets]
    stated = max(headed, key=lambda each: len(each.header.titles))
    # Next month's ledger is CSV or TSV, whatever the form of the file that the layout is for.
    choices = [stated, *(with_stated_header(sheet, [1]) for sheet in guesses)]
    return next((each for each in choices if is_header_for(each.header.titles, layout)), stated)


def _starts_with_figures(sheet: Sheet) -> bool:
    return any(
        re.fullmatch(r"\s*\d[\d./-]*\s*|.*\d{8}.*", cell)
        for row in sheet.head.cells[:1]
        for cell in row
    )


def united_headers(
    headers: Sequence[list[str]], book: str = READINGS
) -> tuple[list[str], list[list[int]]]:
    """Merge several sheets' headers. Return the titles, and where each sheet's columns go."""
    titles: list[str] = []
    # A column is known by what it holds, and by how many like it came before it in its sheet.
    place_of: dict[tuple[str, int], int] = {}
    places: list[list[int]] = []
    for header in headers:
        seen: Counter[str] = Counter()
        places.append([])
        for title in header:
            name = input_for_header(title)[0] if book == READINGS else None
            # 調整額 and 調整単価 name the same input, but one may be an amount and one a rate.
            # Nor is 1月指針 the same as 2月指針.
            is_alike = name not in ("adjustment", "subsidy") and not month_in_header(title)
            is_alike = is_alike and not part_of_address(title)
            word = name if name and is_alike else normal_header(title)
            seen[word] += 1
            key = word, seen[word]
            if key not in place_of:
                place_of[key] = len(titles)
                titles.append(title)
            places[-1].append(place_of[key])
    return titles, places


def _parts(
    headed: HeadedSheet, places: list[int], width: int, given: InputFile, is_one_of_several: bool
) -> Iterator[Part]:
    """Yield one sheet's rows in the columns of the united header, which is `width` wide."""
    titles = headed.header.titles
    sheet_name = headed.sheet.name if is_one_of_several else None
    figures = columns_of_figures(titles, given)
    # An empty title at the end comes of a stray separator, which the rows need not have.
    width_in_use = max((at + 1 for at, title in enumerate(titles[:width]) if title), default=0)
    own_position = {place: position for position, place in enumerate(places)}

    comments = {
        line: {places[at]: text for at, text in texts.items() if 0 <= at < len(places)}
        for line, texts in headed.sheet.comments.items()
    }

    def rearranged(own: Sequence[T], filler: T) -> list[T]:
        return [own[own_position[at]] if at in own_position else filler for at in range(width)]

    for part in headed.sheet.body(max(headed.header.rows, default=-1) + 1, len(titles)):
        block, long_rows = (
            (part, []) if isinstance(part, RowBlock) else _squared(part, len(titles), figures)
        )
        if is_one_of_several or width < len(titles):
            block = RowBlock(rearranged(block.columns, [""] * len(block)), block.lines, sheet_name)
        set_aside = []
        for line, cells in long_rows:
            all_cells = rearranged(cells, "") + cells[len(titles) :]
            set_aside.append(LongRow(line, all_cells, too_many_cells(len(cells), len(titles))))
        short_lines = {}
        if isinstance(part, Rows) and headed.sheet.separator:
            widths = zip(part.lines, map(len, part.cells), strict=True)
            short_lines = {line: count for line, count in widths if count < width_in_use}
        yield Part(block, set_aside, short_lines, headed.sheet.hidden_lines, comments)


def columns_of_figures(titles: Sequence[str], given: InputFile) -> list[int]:
    """Return the columns in which a number may be large enough to have a thousands comma."""
    inputs = map(given.input_for, titles, range(len(titles)))
    return [
        position
        for position, name in enumerate(inputs)
        if (name or given.layout) and name not in ("days", "meter_digits", *CUSTOMER_INPUTS)
    ]


def _squared(
    rows: Rows, width: int, figures: Sequence[int]
) -> tuple[RowBlock, list[tuple[int, list[str]]]]:
    """Make a block of rows by padding the short ones. Return it, and those that are too long."""
    kept, lines, long_rows = [], [], []
    for line, row in zip(rows.lines, rows.cells, strict=True):
        if len(row) > width and overflows(row, width, figures):
            long_rows.append((line, row))
        else:
            kept.append(row if len(row) == width else (row + [""] * width)[:width])
            lines.append(line)
    return RowBlock(list(zip(*kept, strict=True)) or [()] * width, lines), long_rows


def overflows(cells: list[str], width: int, figures: Sequence[int]) -> bool:
    """Return whether a row's extra cells matter.

    Empty ones are harmless, unless an unquoted number such as 1,234 may have pushed them there.
    """
    return any(map(str.strip, cells[width:])) or any(
        re.fullmatch(r"\d{1,3},\d{3}(\.\d+)?", ",".join(cells[at : at + 2])) for at in figures
    )


def too_many_cells(count: int, width: int) -> GasbillError:
    """Return the refusal for a row that has more cells than the header."""
    return GasbillError(
        _("The row has {count} cells, and the header {width}.", count=count, width=width),
        _("Put quotes around a cell that holds the separator."),
    )
