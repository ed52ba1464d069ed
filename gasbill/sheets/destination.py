"""Where rows are written, and in which format."""

import sys
from collections.abc import Collection, Iterable, Sequence
from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from typing import IO, NamedTuple, cast

from gasbill.errors import UsageError
from gasbill.files import misnamed
from gasbill.i18n import _, language, mention
from gasbill.sheets.sheet import OWN_SHEET, RowBlock
from gasbill.sheets.writers import Cell, DelimitedWriter, JsonLinesWriter, Writer
from gasbill.text.encoding import STAND_IN, codec_named

_BY_SUFFIX = {".csv": "csv", ".tsv": "tsv", ".jsonl": "jsonl", ".ndjson": "jsonl", ".xlsx": "xlsx"}
_MISLEADING_SUFFIXES = (".xls", ".xlsm", ".ods", ".json")
_TEXT_SUFFIXES = ("", ".txt", ".dat", ".out", ".tmp", ".log")
_ROWS_AT_ONCE = 1000


class Destination(NamedTuple):
    """A file or stream that rows go to, with its format."""

    # None is standard output.
    path: Path | None
    format: str
    encoding: str | None = None
    verbatim: bool = False
    separator: str = ","
    # With a title for its printed pages, a workbook is laid out for people to read.
    printed_title: str | None = None

    def writer(
        self,
        file: IO[bytes],
        header: Sequence[str],
        added: Sequence[str],
        numeric: Collection[int],
        stack: ExitStack,
    ) -> Writer:
        """Start a writer on a file. A workbook gets the `numeric` input columns as numbers."""
        if self.format == "xlsx":
            from gasbill.sheets.readable import ReadableSheet
            from gasbill.sheets.xlsx_writer import XlsxBook, XlsxWriter

            book, titles = XlsxBook(file, stack), [*header, *added]
            if self.printed_title is None:
                return XlsxWriter(book, titles, numeric)
            return ReadableSheet(book, titles, numeric, OWN_SHEET, self.printed_title)
        to_terminal = self.path is None and sys.stdout.isatty()
        if self.format == "jsonl":
            return JsonLinesWriter(file, header, added, self.encoding or "utf-8", to_terminal)
        # Japanese Excel reads UTF-8 only after a byte-order mark, which a pipe does not want.
        encoding, newline = ("utf-8-sig", "\r\n") if self.path else ("utf-8", "\n")
        separator = "\t" if self.format == "tsv" else self.separator
        return DelimitedWriter(
            file,
            header,
            added,
            self.encoding or encoding,
            to_terminal,
            separator,
            newline,
            self.verbatim,
        )

    def headers_language(self, stated: str | None) -> str:
        """Return the stated language, or else the user's for a workbook and English for text."""
        return stated or (language.get() if self.format == "xlsx" else "en")

    def readable_again(self, has_decimal_comma: bool) -> "Destination":
        """Return the destination with the separator under which the input's numbers read alike."""
        return self._replace(separator=";" if has_decimal_comma else ",")

    def write_table(
        self,
        file: IO[bytes],
        header: Sequence[str],
        rows: Iterable[Sequence[Cell]],
        users_columns: int,
    ) -> None:
        """Write a table whose first columns hold the user's own text, and the rest gasbill's."""
        fitted = ([*row[:users_columns], *self._fitted(row[users_columns:])] for row in rows)
        with ExitStack() as stack:
            writer = self.writer(file, header[:users_columns], header[users_columns:], (), stack)
            write_rows(writer, fitted, users_columns)
            writer.finish()

    def _fitted(self, cells: Sequence[Cell]) -> list[Cell]:
        return [self.writable(cell) if isinstance(cell, str) else cell for cell in cells]

    def writable(self, message: str) -> str:
        """Return gasbill's own words with stand-ins for any character that the encoding lacks."""
        encoding = self.encoding or "utf-8"
        return message.encode(encoding, STAND_IN).decode(encoding)

    @property
    def has_misleading_name(self) -> bool:
        """Whether the file's suffix suggests another format than it gets."""
        suffix = self.path.suffix.lower() if self.path else ""
        is_expected = suffix in (*_BY_SUFFIX, f".{self.format}", *_TEXT_SUFFIXES)
        return not is_expected and suffix[1:].isalpha()


def write_rows(writer: Writer, rows: Iterable[Sequence[Cell]], users_columns: int) -> None:
    """Write rows whose first cells are the user's own text, and the rest gasbill's."""
    rest, line = iter(rows), 2
    while some := list(islice(rest, _ROWS_AT_ONCE)):
        columns = [[cast(str, row[at]) for row in some] for at in range(users_columns)]
        results = [writer.render(row[users_columns:]) for row in some]
        writer.write(RowBlock(columns, range(line, line + len(some))), results)
        line += len(some)


def choose_destination(
    path: Path | None, stated: str | None, encoding: str | None, verbatim: bool
) -> Destination:
    """Settle the format from the stated one or the file's suffix, and refuse if they clash."""
    suffix = path.suffix.lower() if path else ""
    named = _BY_SUFFIX.get(suffix)
    if (named and stated not in (None, named)) or (suffix in _MISLEADING_SUFFIXES and not stated):
        raise misnamed(path, stated or "csv", _BY_SUFFIX)
    chosen = stated or named or "csv"
    if chosen == "xlsx" and path is None and sys.stdout.isatty():
        raise UsageError(
            _("{option} needs {other}.", option=mention("format", "xlsx"), other=mention("output"))
        )
    return Destination(path, chosen, None if encoding is None else codec_named(encoding), verbatim)
