"""Reading CSV, TSV, fixed-width text and JSON Lines as people save them."""

import csv
import io
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import accumulate, chain, islice
from typing import IO

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.sheets.fixed import cut_fields
from gasbill.sheets.json_lines import cells_of, parse_object
from gasbill.sheets.sheet import HEAD_ROWS, RowBlock, Rows, Sheet, at_line
from gasbill.text.encoding import CHUNK, WITH_VENDOR_CHARACTERS, EncodingError, detect_encoding

# Small enough for a block's cells to stay in the processor's cache.
_BLOCK_CHARACTERS = 1 << 15
_DOS_END = "\x1a"
_HTML_TAGS = "!doctype|html|head|meta|style|body|div|table"


class TextFile:
    """A text file whose encoding is known, and whose separator or widths are still to be chosen."""

    def __init__(self, file: IO[bytes], encoding: str | None, stack: ExitStack) -> None:
        self._file, self._stated = file, encoding
        self.encoding = self._detect(hasty=True)
        for chunk in iter(partial(file.read, CHUNK), b""):
            if len(chunk) == CHUNK and b"\n" not in chunk and b"\r" not in chunk:
                raise GasbillError(
                    _("A line is longer than the limit of 1 MiB."),
                    _("Check that it is the right file, or split it."),
                )
            if self.encoding == "cp932" and b"\0" in chunk:
                self._detect(hasty=False)
        size = file.seek(0, os.SEEK_END)
        self._fraction_read = lambda: file.tell() / size
        self._text = stack.enter_context(
            io.TextIOWrapper(file, self.encoding, WITH_VENDOR_CHARACTERS, newline="")
        )
        self._text.seek(0)
        with self._decoding():
            self._head = [line.rstrip(_DOS_END) for line in islice(self._text, HEAD_ROWS * 2)]
        if not any(line.strip() for line in self._head):
            raise empty_file()
        _refuse_markup("".join(self._head))

    def _detect(self, *, hasty: bool) -> str:
        try:
            return detect_encoding(self._file, self._stated, hasty=hasty)
        except EncodingError as error:
            raise at_line(
                error.line,
                error.problem,
                _("Save the file as UTF-8, or name its encoding with {@encoding}."),
            ) from None

    @contextmanager
    def _decoding(self) -> Iterator[None]:
        try:
            yield
        except UnicodeDecodeError:
            self._detect(hasty=False)  # raises, with the line
            raise

    def delimited(self, separator: str) -> Sheet:
        """Return the file as a sheet, under one guess at its separator."""
        head = _with_plain_quotes("".join(self._head), separator)
        reader = csv.reader(io.StringIO(head, newline=""), delimiter=separator)
        rows, starts = [], [1]
        with suppress(csv.Error):
            for row in islice(reader, HEAD_ROWS):
                rows.append(row)
                starts.append(reader.line_num + 1)

        def body(skipped: int, width: int) -> Iterator[Rows | RowBlock]:
            first = starts[skipped]
            for chunk in self._chunks(first):
                with self._decoding():
                    part = _split(chunk, separator, width, first) or _parse(
                        chunk, self._text, separator, width, first
                    )
                first = part.lines[-1] + 1
                if isinstance(part, Rows):
                    first += _line_breaks(part.cells[-1])
                yield part

        return Sheet(
            None, Rows(rows, starts[:-1]), body, self._fraction_read, separator, self.encoding
        )

    def fixed(self, widths: Sequence[int]) -> Sheet:
        """Return the file as a sheet of fields of these widths."""

        def body(skipped: int, _width: int) -> Iterator[Rows]:
            first = skipped + 1
            for chunk in self._chunks(first):
                lines = list(io.StringIO(chunk, newline=""))
                numbers = range(first, first + len(lines))
                cells = [
                    cut_fields(line, number, widths, self.encoding)
                    for line, number in zip(lines, numbers, strict=True)
                ]
                yield Rows(cells, numbers)
                first += len(lines)

        head = []
        for number, line in enumerate(self._head[:HEAD_ROWS], 1):
            try:
                head.append(cut_fields(line, number, widths, self.encoding))
            except GasbillError:  # a title need not keep to the widths
                head.append([line.strip()])
        return Sheet(
            None,
            Rows(head, range(1, len(head) + 1)),
            body,
            self._fraction_read,
            None,
            self.encoding,
        )

    @property
    def is_json_lines(self) -> bool:
        return bool(re.match(r'\s*\{\s*"', self._head[0]))

    def json_lines(self) -> Sheet:
        """Return the file as a sheet, whose header is the first line's keys. That is line 0."""
        keys = list(parse_object(self._head[0], 1))

        def rows(lines: Sequence[str], first: int) -> Rows:
            cells = [cells_of(line, number, keys) for number, line in enumerate(lines, first)]
            return Rows(cells, range(first, first + len(lines)))

        def body(skipped: int, _width: int) -> Iterator[Rows]:
            first = max(skipped, 1)
            for chunk in self._chunks(first):
                part = rows(list(io.StringIO(chunk, newline="")), first)
                first += len(part.lines)
                yield part

        below = rows(self._head[: HEAD_ROWS - 1], 1).cells
        head = Rows([keys, *below], range(len(below) + 1))
        return Sheet(None, head, body, self._fraction_read, None, self.encoding)

    def _chunks(self, first: int) -> Iterator[str]:
        """Yield the text in pieces of whole lines, from the line numbered `first`."""
        self._text.seek(0)
        for _line in range(first - 1):
            self._text.readline()
        with self._decoding():
            while chunk := self._text.read(_BLOCK_CHARACTERS) + self._text.readline():
                if _DOS_END in chunk[-3:]:
                    chunk = chunk.rstrip(_DOS_END + "\r\n")
                if chunk:
                    yield chunk


class EmptyFile(GasbillError):
    """The refusal of a file that has not even a header."""


def empty_file() -> EmptyFile:
    return EmptyFile(_("The file is empty."), _("It needs a header row, then a row for each bill."))


def _refuse_markup(start: str) -> None:
    """Refuse a web page or an XML file, which some systems export under the name .xls."""
    if re.match(r"\s*<\?xml\b", start) and not re.search("(?i)<html", start):
        kind = "XML"
    elif re.match(rf"(?i)\s*(<(\?xml|{_HTML_TAGS})[\s>]|<!--|mime-version:)", start):
        kind = "HTML"
    else:
        return
    raise GasbillError(
        _("This file is really {kind}, and no workbook or CSV, whatever its name says.", kind=kind),
        _("Open it in Excel, and save it as .xlsx or CSV."),
    )


def _with_plain_quotes(text: str, separator: str) -> str:
    """Drop the spaces around a quoted cell, and the = by which `="0012"` keeps zeros in Excel."""
    if not any(sign in text for sign in (' "', '" ', '="')):
        return text
    edge = f"[^{separator}\\r\\n]"
    cell = '(?:"="("[^"]*+")""|=?("(?:[^"]|"")*+"))'
    return re.sub(f"(?<!{edge}) *+{cell} *+(?!{edge})", r"\1\2", text)


def _line_breaks(row: Sequence[str]) -> int:
    """Count the line breaks inside a row's cells."""
    text = ",".join(row)
    return text.count("\n") + text.count("\r") - text.count("\r\n")


def _split(chunk: str, separator: str, width: int, first: int) -> RowBlock | None:
    """Split a chunk of regular lines into columns, or return None to leave it to the csv module.

    For speed: nearly every export quotes either no cell or every cell, and then `str.split` can
    cut a whole chunk at once.
    """
    newline = "\r\n" if chunk.endswith("\r\n") else "\n"
    if not chunk.endswith(newline):
        return None
    split = _split_quoted if '"' in chunk else _split_plain
    columns = split(chunk, separator, newline, width)
    if columns is None:
        return None
    texts = ["".join(column) for column in columns]
    if any("\n" in text or "\r" in text for text in texts):  # the line numbers would slip
        return None
    return RowBlock(columns, range(first, first + len(columns[0])))


def _split_plain(chunk: str, separator: str, newline: str, width: int) -> list[list[str]] | None:
    """Split unquoted lines. Each line's end is made a cell, to show that all have one width."""
    count, step = chunk.count(newline), width + 1
    cells = chunk.replace(newline, f"{separator}\n{separator}").split(separator)
    if len(cells) != count * step + 1 or cells[width::step] != ["\n"] * count:
        return None
    return [cells[position:-1:step] for position in range(width)]


def _split_quoted(chunk: str, separator: str, newline: str, width: int) -> list[list[str]] | None:
    """Split fully quoted lines at each quote, which gives gaps and cells by turns."""
    pieces, step = chunk.split('"'), 2 * width
    gaps = ([separator] * (width - 1) + [newline]) * (len(pieces) // step)
    if len(pieces) % step != 1 or pieces[::2] != ["", *gaps]:
        return None
    return [pieces[2 * at + 1 :: step] for at in range(width)]


def _parse(chunk: str, rest: IO[str], separator: str, width: int, first: int) -> Rows:
    """Parse a chunk with the csv module. A quoted line break may carry it on into the rest."""
    chunk = _with_plain_quotes(chunk, separator)
    lines = list(io.StringIO(chunk, newline=""))
    count = len(lines)
    more: Iterator[str] = (_with_plain_quotes(line.rstrip(_DOS_END), separator) for line in rest)
    inside_a_cell = f"[^{separator}\\r\\n]"
    if re.search(f'"(?<!{inside_a_cell}")(?!{inside_a_cell})', chunk):  # a cell that is one quote
        lines = _with_dittos_quoted(lines, separator, width)
    reader = csv.reader(chain(lines, more), delimiter=separator, strict=True)
    rows: list[list[str]] = []
    try:
        rows.extend(islice(reader, count))
    except csv.Error as error:
        line = first + sum(_line_breaks(row) + 1 for row in rows)
        raise at_line(
            line, _("This is not valid CSV ({detail}).", detail=error), _stray_quote()
        ) from None
    if reader.line_num == len(rows):
        return Rows(rows, range(first, first + len(rows)))
    starts = list(accumulate((_line_breaks(row) + 1 for row in rows[:-1]), initial=first))
    for line, row in zip(starts, rows, strict=True):
        if any(_holds_rows(cell, separator, width) for cell in row if "\n" in cell or "\r" in cell):
            raise at_line(
                line,
                _("A quote opens here, and its cell would swallow the rows below."),
                _stray_quote(),
            )
    return Rows(rows, starts)


def _with_dittos_quoted(lines: list[str], separator: str, width: int) -> list[str]:
    """Put quotes around each ditto mark, so that the csv module does not open a cell at it.

    A ditto mark is a cell that is only a quote, in a row that already has all of its cells.
    """
    split = [line.rstrip("\r\n").split(separator) for line in lines]
    mended, inside = [], False
    for line, cells, following in zip(lines, split, [*split[1:], None], strict=True):
        lone = cells.count('"')
        is_whole = len(cells) == width > 1 and (
            following is None or len(following) == width or following == [""]
        )
        if lone and not inside and is_whole and line.count('"') == lone:
            line = line.replace('"', '""""')
        inside ^= line.count('"') % 2 == 1
        mended.append(line)
    return mended


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    """Return whether a later line of a cell looks like a row, with its separators and a figure."""
    later = (line.split(separator) for line in cell.splitlines()[1:])
    return any(
        len(cells) >= width > 1 and any(map(str.isdigit, cells))
        for cells in later
        if width > 2 or len(cell.splitlines()) > 2
    )


def _stray_quote() -> str:
    return _("Look for a quote that is never closed, or text after a closing one.")
