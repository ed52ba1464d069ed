"""Opening a file of rows, whatever its kind. The kind is told by content."""

import codecs
import shutil
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import IO, TYPE_CHECKING

from gasbill.files import draft, file_error, own_path
from gasbill.sheets.delimited import TextFile

if TYPE_CHECKING:
    from gasbill.sheets.workbook import Workbook

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def open_rows(
    path: str, encoding: str | None, stack: ExitStack, fallback: str | None = None
) -> "TextFile | Workbook":
    """Open a text file or a workbook. The path `-` is standard input.

    `fallback` is the encoding of a text that has no byte-order mark, if none is stated.
    """
    file: IO[bytes] = (
        sys.stdin.buffer if path == "-" else stack.enter_context(own_path(path).open("rb"))
    )
    if path == "-" or not file.seekable():
        # The encoding is known only once the last byte is seen, so a pipe is read twice.
        pipe, file = file, stack.enter_context(draft(None))
        shutil.copyfileobj(pipe, file)
    file.seek(0)
    start = file.read(4)
    if start not in _SIGNATURES:
        return TextFile(
            file, encoding or (None if start.startswith(codecs.BOM_UTF8) else fallback), stack
        )
    from gasbill.sheets.workbook import Workbook

    return Workbook(file, stack)


def read_sheets(path: Path) -> dict[str, list[list[str]]]:
    """Return the rows of each sheet of a workbook that is small enough to hold, by its name."""
    from gasbill.sheets.workbook import Workbook

    try:
        with ExitStack() as stack:
            book = Workbook(stack.enter_context(path.open("rb")), stack)
            return {name: book.rows(name) for name in book.worksheets}
    except OSError as error:
        raise file_error(path, error) from None
