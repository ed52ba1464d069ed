"""Opening a file of readings, whatever its kind."""

import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import IO, NamedTuple

from gasbill.batch.delimited import open_delimited
from gasbill.batch.rows import REASON_COLUMN, Block, Rows, Sheet
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _
from gasbill.jobs.inputs import Inputs
from gasbill.loading.catalog import own_path
from gasbill.loading.encoding import codec_named
from gasbill.loading.source import file_error

_ZIP = b"PK\x03\x04"
_OLD_OR_LOCKED_WORKBOOK = b"\xd0\xcf\x11\xe0"


class InputFile(NamedTuple):
    # "-" is standard input.
    path: str
    encoding: str | None
    sheet: str | None
    mapping: Mapping[str, str]

    def __str__(self) -> str:
        return "stdin" if self.path == "-" else self.path

    def locate(self, error: GasbillError) -> GasbillError:
        return type(error)(f"{self}: {error.problem}", error.remedy)


@contextmanager
def open_sheet(given: InputFile, options: Inputs) -> Iterator[Sheet]:
    usage_given = any((options.usage, options.previous_reading, options.current_reading))
    encoding = None if given.encoding is None else codec_named(given.encoding)
    with ExitStack() as stack:
        try:
            file = (
                sys.stdin.buffer
                if given.path == "-"
                else stack.enter_context(own_path(given.path).open("rb"))
            )
            if given.path == "-" or not file.seekable():
                # The encoding is known only once the last byte is seen, so a pipe is read twice.
                pipe, file = file, stack.enter_context(tempfile.TemporaryFile())
                shutil.copyfileobj(pipe, file)
            sheet = _open(file, given, encoding, usage_given, stack)
        except OSError as error:
            raise file_error(given, error) from None
        except GasbillError as error:
            raise given.locate(error) from None
        yield _without_reasons(sheet._replace(blocks=_located(sheet.blocks, given)))


def _open(
    file: IO[bytes], given: InputFile, encoding: str | None, usage_given: bool, stack: ExitStack
) -> Sheet:
    file.seek(0)
    if file.read(4) not in (_ZIP, _OLD_OR_LOCKED_WORKBOOK):
        if given.sheet is not None:
            raise UsageError(
                _("{option} does not apply to this kind of file.", option="--sheet"),
                _("Leave it out."),
            )
        return open_delimited(file, encoding, given.mapping, usage_given, stack)
    if encoding:
        raise UsageError(
            _("{option} does not apply to this kind of file.", option="--encoding"),
            _("Leave it out."),
        )
    from gasbill.batch.workbook import open_workbook

    return open_workbook(file, given.sheet, given.mapping, usage_given)


def _located(blocks: Iterator[Rows | Block], given: InputFile) -> Iterator[Rows | Block]:
    try:
        yield from blocks
    except GasbillError as error:
        raise given.locate(error) from None


def _without_reasons(sheet: Sheet) -> Sheet:
    """A mended file of rejects gives the same columns as the file that it came from."""
    *header, last = sheet.columns.header or [""]
    if last != REASON_COLUMN:
        return sheet
    at = len(header)
    blocks = (
        Rows([row[:at] + row[at + 1 :] for row in rows.cells], rows.lines)
        for rows in (part.by_row() if isinstance(part, Block) else part for part in sheet.blocks)
    )
    return sheet._replace(columns=sheet.columns._replace(header=header), blocks=blocks)
