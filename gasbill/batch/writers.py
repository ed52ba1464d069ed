"""Writing rows as CSV or JSON Lines. A row is its input cells and a ready-rendered result."""

import codecs
import json
from collections.abc import Callable, Sequence
from decimal import Decimal
from types import EllipsisType
from typing import IO, Any, Protocol

from gasbill.batch.rows import Block
from gasbill.batch.spreadsheet import FORMULA_STARTS, as_text
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.model.numbers import digits

# Stands in a prepared result for a whole-yen amount, which differs from row to row.
HOLE = ...
Cell = str | Decimal | tuple[str, ...] | EllipsisType | None
Filler = Callable[[tuple[int, ...]], Any]


class Writer(Protocol):
    def prepare(self, cells: Sequence[Cell]) -> Filler:
        """A function that renders these result cells, given the amounts for their holes."""

    def write(self, block: Block, results: Sequence[Any]) -> None: ...

    def finish(self) -> None: ...


def free_titles(header: Sequence[str], wanted: Sequence[str]) -> list[str]:
    """Titles for added columns. One that the input already has gets `gasbill_` in front."""
    taken = {title.strip().casefold() for title in header}
    titles = []
    for title in wanted:
        while title in taken:
            title = f"gasbill_{title}"
        titles.append(title)
    return titles


class _TextWriter:
    def __init__(self, file: IO[bytes], encoding: str) -> None:
        self._file, self._encoding = file, encoding
        self._encode = codecs.getincrementalencoder(encoding)().encode

    def _put(self, rows: list[str], lines: Sequence[int]) -> None:
        try:
            self._file.write(self._encode("".join(rows)))
        except UnicodeEncodeError as error:
            character = error.object[error.start]
            line = next(line for line, row in zip(lines, rows, strict=True) if character in row)
            problem = _(
                "{character} cannot be written in {encoding}.",
                character=quoted(character),
                encoding=self._encoding,
            )
            raise GasbillError(
                _("Line {line}: {problem}", line=line, problem=problem),
                _("Change it, or choose another --output-encoding."),
            ) from None

    def finish(self) -> None:
        self._file.flush()


class DelimitedWriter(_TextWriter):
    def __init__(
        self,
        file: IO[bytes],
        header: Sequence[str],
        encoding: str,
        separator: str,
        newline: str,
        verbatim: bool,
    ) -> None:
        super().__init__(file, encoding)
        self._separator, self._newline = separator, newline
        self._starts = "" if verbatim else FORMULA_STARTS
        self._put([separator.join(map(self._escape, header)) + newline], [1])

    def prepare(self, cells: Sequence[Cell]) -> Filler:
        texts = (
            "%d" if cell is HOLE else self._escape(_plain(cell)).replace("%", "%%")
            for cell in cells
        )
        return (self._separator.join(texts) + self._newline).__mod__

    def write(self, block: Block, results: Sequence[str]) -> None:
        columns = map(self._escape_column, block.columns)
        self._put(list(map(self._separator.join, zip(*columns, results, strict=True))), block.lines)

    def _escape_column(self, column: Sequence[str]) -> Sequence[str]:
        """Most columns need nothing, which a few searches of the whole column show."""
        text = "\0" + "\0".join(column)
        if self._needs_quotes(text) or any(
            start in text and "\0" + start in text for start in self._starts
        ):
            return list(map(self._escape, column))
        return column

    def _needs_quotes(self, text: str) -> bool:
        return self._separator in text or '"' in text or "\n" in text or "\r" in text

    def _escape(self, cell: str) -> str:
        if cell[:1] in self._starts:
            cell = as_text(cell)
        return '"' + cell.replace('"', '""') + '"' if self._needs_quotes(cell) else cell


class JsonLinesWriter(_TextWriter):
    def __init__(
        self, file: IO[bytes], header: Sequence[str], added: Sequence[str], encoding: str
    ) -> None:
        super().__init__(file, encoding)
        keys: list[str] = []
        for position, title in enumerate(header, 1):
            key = title or f"column_{position}"
            while key in keys or key in added:  # a repeated key would hide a cell
                key = f"{key}_{position}"
            keys.append(key)
        self._added = added
        self._row = "{" + "".join(f"{_literal(key)}: %s, " for key in keys) + "%s}\n"

    def prepare(self, cells: Sequence[Cell]) -> Filler:
        values = ("%d" if cell is HOLE else _literal(cell) for cell in cells)
        return ", ".join(
            f"{_literal(key)}: {value}" for key, value in zip(self._added, values, strict=True)
        ).__mod__

    def write(self, block: Block, results: Sequence[str]) -> None:
        columns = (map(json.encoder.encode_basestring, column) for column in block.columns)
        self._put(list(map(self._row.__mod__, zip(*columns, results, strict=True))), block.lines)


def _plain(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return digits(cell, 2)
    return ";".join(cell) if isinstance(cell, tuple) else str(cell or "")


def _literal(cell: Cell) -> str:
    """JSON, made safe to stand in a %-template."""
    value = _plain(cell) if isinstance(cell, Decimal) else cell
    return json.dumps(value, ensure_ascii=False).replace("%", "%%")
