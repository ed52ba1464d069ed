"""Reading CSV and TSV as people save them."""

import csv
import io
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from itertools import accumulate, chain, islice
from typing import IO

from gasbill.batch.columns import HEADER_ROWS, best_header, identify
from gasbill.batch.rows import Block, Rows, Sheet
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.loading.encoding import CHUNK, EncodingError, detect_encoding

_SEPARATORS = ",\t;"
# Small enough for a block's cells to stay in the processor's cache.
_BLOCK_CHARACTERS = 1 << 15


def open_delimited(
    file: IO[bytes],
    encoding: str | None,
    mapping: Mapping[str, str],
    usage_given: bool,
    stack: ExitStack,
) -> Sheet:
    try:
        encoding = detect_encoding(file, encoding)
    except EncodingError as error:
        raise GasbillError(
            _("Line {line}: {problem}", line=error.line, problem=error.problem),
            _("Save the file as UTF-8, or name its encoding with --encoding."),
        ) from None
    _refuse_endless_line(file)
    size = file.seek(0, os.SEEK_END)
    text = stack.enter_context(io.TextIOWrapper(file, encoding, newline=""))
    text.seek(0)
    head = list(islice(text, HEADER_ROWS * 2))
    if not any(line.strip() for line in head):
        raise GasbillError(
            _("The file is empty."), _("It needs a header row, then a row for each bill.")
        )
    candidates = {separator: _first_rows(head, separator) for separator in _SEPARATORS}
    best = {
        separator: best_header([row for row, _end in rows], mapping)
        for separator, rows in candidates.items()
    }
    separator = max(best, key=lambda separator: best[separator][0])
    header, end = candidates[separator][best[separator][1]]
    columns = identify(header, end - _breaks(header), mapping, usage_given)
    text.seek(0)
    blocks = _blocks(text, separator, end, len(header))
    return Sheet(
        columns,
        blocks,
        separator,
        encoding.removesuffix("-sig").upper(),
        lambda: file.tell() / size,
    )


def _refuse_endless_line(file: IO[bytes]) -> None:
    for chunk in iter(partial(file.read, CHUNK), b""):
        if len(chunk) == CHUNK and b"\n" not in chunk and b"\r" not in chunk:
            raise GasbillError(
                _("A line is longer than the limit of 1 MiB."),
                _("Check that it is the right file, or split it."),
            )


def _first_rows(lines: list[str], separator: str) -> list[tuple[list[str], int]]:
    """The first rows under one guess at the separator, each with its last line."""
    reader = csv.reader(lines, delimiter=separator)
    rows = []
    with suppress(csv.Error):
        for row in islice(reader, HEADER_ROWS):
            rows.append((row, reader.line_num))
    return rows or [([], 1)]


def _breaks(row: Sequence[str]) -> int:
    text = ",".join(row)
    return text.count("\n") + text.count("\r") - text.count("\r\n")


def _blocks(text: IO[str], separator: str, skipped: int, width: int) -> Iterator[Rows | Block]:
    for _line in range(skipped):
        text.readline()
    first = skipped + 1
    while chunk := text.read(_BLOCK_CHARACTERS) + text.readline():
        if block := _split(chunk, separator, width, first):
            yield block
            first += len(block.lines)
        else:
            rows = _parse(chunk, text, separator, first)
            first = rows.lines[-1] + _breaks(rows.cells[-1]) + 1
            yield rows


def _split(chunk: str, separator: str, width: int, first: int) -> Block | None:
    """Lines with no quote and the header's width, as most are, split into columns at a stroke."""
    if '"' in chunk:
        return None
    if "\r" in chunk:
        chunk = chunk.replace("\r\n", "\n").replace("\r", "\n")
    count = chunk.count("\n")
    # Each line's end becomes a cell of its own, so a line of another width shows as a misstep.
    cells = chunk.replace("\n", f"{separator}\n{separator}").split(separator)
    step = width + 1
    if cells.pop() or len(cells) != count * step or cells[width::step].count("\n") != count:
        return None
    return Block([cells[at::step] for at in range(width)], range(first, first + count))


def _parse(chunk: str, rest: IO[str], separator: str, first: int) -> Rows:
    """Rows that cover the chunk. A quoted line break may carry them on into the rest."""
    lines = list(io.StringIO(chunk, newline=""))
    reader = csv.reader(chain(lines, rest), delimiter=separator, strict=True)
    rows: list[list[str]] = []
    try:
        rows.extend(islice(reader, len(lines)))
    except csv.Error as error:
        line = first + sum(_breaks(row) + 1 for row in rows)
        problem = _("This is not valid CSV ({detail}).", detail=error)
        raise GasbillError(
            _("Line {line}: {problem}", line=line, problem=problem),
            _("Look for a quote that is never closed, or text after a closing one."),
        ) from None
    if reader.line_num == len(rows):
        return Rows(rows, range(first, first + len(rows)))
    return Rows(rows, list(accumulate((_breaks(row) + 1 for row in rows[:-1]), initial=first)))
