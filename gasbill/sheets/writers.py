"""Writing rows as CSV or JSON Lines. A row is its input cells and a ready-rendered result."""

import json
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import IO, Any, Protocol

from gasbill.errors import quoted
from gasbill.i18n import _
from gasbill.sheets.sheet import RowBlock, at_line
from gasbill.text.encoding import encoder
from gasbill.text.safety import FORMULA_STARTS, as_text, printable

Cell = str | int | Decimal | date | tuple[str, ...] | None


class ListCell(str):
    """A list as the text of one cell, which keeps its items for JSON."""

    items: object

    def __new__(cls, texts: Iterable[str], items: object) -> "ListCell":
        listed = super().__new__(cls, ";".join(texts))
        listed.items = items
        return listed


class Writer(Protocol):
    """Writes the input's rows, each followed by its result cells."""

    def render(self, cells: Sequence[Cell]) -> Any:
        """Put result cells into the form that `write` takes. Many rows may share one."""

    def write(self, block: RowBlock, results: Sequence[Any]) -> None: ...

    def finish(self) -> None: ...


def free_titles(header: Sequence[str], wanted: Sequence[str]) -> list[str]:
    """Return titles for added columns. One that the input has too gets `gasbill_` in front."""
    taken = {title.strip().casefold() for title in header}
    titles = []
    for title in wanted:
        while title in taken:
            title = f"gasbill_{title}"
        titles.append(title)
    return titles


class _TextWriter:
    def __init__(self, file: IO[bytes], encoding: str, to_terminal: bool) -> None:
        self._file, self._encoding, self._to_terminal = file, encoding, to_terminal
        self._encode = encoder(encoding)

    def _put(self, pieces: list[str], lines: Sequence[int]) -> None:
        """Write pieces of text, of which each of the input's `lines` has the same number."""
        text = "".join(pieces)
        try:
            self._file.write(self._encode(printable(text) if self._to_terminal else text))
        except UnicodeEncodeError as error:
            character = error.object[error.start]
            index = next(index for index, piece in enumerate(pieces) if character in piece)
            raise at_line(
                lines[index * len(lines) // len(pieces)],
                _(
                    "{character} cannot be written in {encoding}.",
                    character=quoted(character),
                    encoding=self._encoding,
                ),
                _("Change it, or choose another {@output_encoding}."),
            ) from None

    def finish(self) -> None:
        self._file.flush()


class DelimitedWriter(_TextWriter):
    """Writes CSV or TSV, quoting only the cells that need it."""

    def __init__(
        self,
        file: IO[bytes],
        header: Sequence[str],
        added: Sequence[str],
        encoding: str,
        to_terminal: bool,
        separator: str,
        newline: str,
        verbatim: bool,
    ) -> None:
        super().__init__(file, encoding, to_terminal)
        self._separator, self._newline = separator, newline
        self._has_results = bool(added)
        self._starts = "" if verbatim else FORMULA_STARTS
        # Python writes a byte-order mark only for plain "utf-16", and Excel needs one.
        mark = "\ufeff" if encoding in ("utf-16-le", "utf-16-be") else ""
        self._put([mark + separator.join(map(self._escape, [*header, *added])) + newline], [1])

    def render(self, cells: Sequence[Cell]) -> str:
        texts = []
        for cell in cells:
            if cell is None or cell == ():
                texts.append("")
            elif type(cell) in (int, date):  # for speed: these never need a guard or quotes
                texts.append(str(cell))
            else:
                texts.append(self._escape(plain_text(cell)))
        return self._separator.join(texts) + self._newline

    def write(self, block: RowBlock, results: Sequence[str]) -> None:
        """Write a block. For speed, its columns are slotted into one list that is joined once."""
        # Without results, the line's end takes the place of the last separator.
        step = 2 * len(block.columns) + self._has_results
        pieces = [self._separator] * (step * len(block))
        for at in range(len(block.columns)):
            pieces[2 * at :: step] = self._escaped(block, at)
        pieces[step - 1 :: step] = results
        self._put(pieces, block.lines)

    def _escaped(self, block: RowBlock, at: int) -> Sequence[str]:
        """Return a column ready to write. For speed, one that needs nothing is left as it is."""
        text = block.text(at)
        if self._needs_quotes(text) or any(
            start in text and "\0" + start in text for start in self._starts
        ):
            return list(map(self._escape, block.columns[at]))
        return block.columns[at]

    def _needs_quotes(self, text: str) -> bool:
        return self._separator in text or '"' in text or "\n" in text or "\r" in text

    def _escape(self, cell: str) -> str:
        if cell[:1] in self._starts:
            cell = as_text(cell)
        return '"' + cell.replace('"', '""') + '"' if self._needs_quotes(cell) else cell


class JsonLinesWriter(_TextWriter):
    """Writes each row as a JSON object on a line of its own."""

    def __init__(
        self,
        file: IO[bytes],
        header: Sequence[str],
        added: Sequence[str],
        encoding: str,
        to_terminal: bool,
    ) -> None:
        super().__init__(file, encoding, to_terminal)
        keys: list[str] = []
        for position, title in enumerate(header, 1):
            key = title or f"column_{position}"
            while key in keys or key in added:  # a repeated key would hide a cell
                key = f"{key}_{position}"
            keys.append(key)
        self._added = added
        self._input_keys = [_literal(key) for key in keys]

    def render(self, cells: Sequence[Cell]) -> str:
        return ", ".join(
            f"{_literal(key)}: {_literal(cell)}"
            for key, cell in zip(self._added, cells, strict=True)
        )

    def write(self, block: RowBlock, results: Sequence[str]) -> None:
        columns = [
            [f"{key}: {json.encoder.encode_basestring(cell)}" for cell in column]
            for key, column in zip(self._input_keys, block.columns, strict=True)
        ]
        rows = zip(*columns, results, strict=True)
        self._put(["{" + ", ".join(members) + "}\n" for members in rows], block.lines)


def plain_text(cell: Cell) -> str:
    """Return a result cell as text, with no exponent in a number and `;` between items."""
    if cell is None:
        return ""
    if isinstance(cell, tuple):
        return ";".join(cell)
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    return str(cell).lower() if isinstance(cell, bool) else str(cell)


def _literal(cell: Cell) -> str:
    value = plain_text(cell) if isinstance(cell, Decimal | date) else cell
    return json.dumps(cell.items if isinstance(cell, ListCell) else value, ensure_ascii=False)
