"""Reading CSV and TSV as people save them."""

import csv
import io
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import accumulate, islice
from typing import IO

from gasbill.batch.columns import HEADER_ROWS, best_header, identify
from gasbill.batch.rows import BLOCK_CELLS, Rows, Sheet
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.loading.encoding import CHUNK, EncodingError, detect_encoding

_SEPARATORS = ",\t;"
_BLOCK_CHARACTERS = 1 << 20


def open_delimited(
    file: IO[bytes], encoding: str | None, mapping: Mapping[str, str], usage_given: bool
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
    text = io.TextIOWrapper(file, encoding, newline="")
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


def _blocks(text: IO[str], separator: str, skipped: int, width: int) -> Iterator[Rows]:
    reader = csv.reader(islice(text, skipped, None), delimiter=separator, strict=True)
    count = 16
    while True:
        first = skipped + reader.line_num + 1
        rows: list[list[str]] = []
        try:
            rows.extend(islice(reader, count))
        except csv.Error as error:
            line = first + sum(_breaks(row) + 1 for row in rows)
            problem = _("This is not valid CSV ({detail}).", detail=error)
            raise GasbillError(
                _("Line {line}: {problem}", line=line, problem=problem),
                _("Look for a quote that is never closed, or text after a closing one."),
            ) from None
        if not rows:
            return
        lines: Sequence[int] = range(first, skipped + reader.line_num + 1)
        if len(lines) != len(rows):
            lines = list(accumulate((_breaks(row) + 1 for row in rows[:-1]), initial=first))
        # Long rows make for fewer in a block, so that memory does not depend on the file.
        length = sum(map(len, rows[-1])) + 1
        count = max(1, min(BLOCK_CELLS // width, _BLOCK_CHARACTERS // length))
        yield Rows(rows, lines)
