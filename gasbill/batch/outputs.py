"""Where a batch's bills and rejects go, and in which format."""

import os
import stat
import sys
import tempfile
from collections.abc import Collection, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, NamedTuple

from gasbill.batch.writers import DelimitedWriter, JsonLinesWriter, Writer
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _
from gasbill.loading.encoding import codec_named

_BY_SUFFIX = {".csv": "csv", ".tsv": "tsv", ".jsonl": "jsonl", ".ndjson": "jsonl", ".xlsx": "xlsx"}
_MISLEADING_SUFFIXES = (".xls", ".xlsm", ".ods", ".json")


class Output(NamedTuple):
    # None is standard output.
    path: Path | None
    format: str
    encoding: str | None
    verbatim: bool
    separator: str = ","

    def writer(
        self,
        file: IO[bytes],
        header: Sequence[str],
        added: Sequence[str],
        numeric: Collection[int],
        stack: ExitStack,
    ) -> Writer:
        if self.format == "xlsx":
            from gasbill.batch.xlsx_writer import XlsxWriter

            workbook = XlsxWriter(
                file, [*header, *added], numeric, stack.enter_context(tempfile.TemporaryDirectory())
            )
            stack.callback(workbook.abandon)
            return workbook
        if self.format == "jsonl":
            return JsonLinesWriter(file, header, added, self.encoding or "utf-8")
        # Japanese Excel reads UTF-8 only after a byte-order mark, which a pipe does not want.
        encoding, newline = ("utf-8-sig", "\r\n") if self.path else ("utf-8", "\n")
        separator = "\t" if self.format == "tsv" else self.separator
        return DelimitedWriter(
            file, [*header, *added], self.encoding or encoding, separator, newline, self.verbatim
        )


def choose_output(
    path: Path | None, stated: str | None, encoding: str | None, verbatim: bool
) -> Output:
    suffix = path.suffix.lower() if path else ""
    named = _BY_SUFFIX.get(suffix)
    if (named and stated not in (None, named)) or (suffix in _MISLEADING_SUFFIXES and not stated):
        raise UsageError(
            _(
                "The name {path} does not fit the format {format}.",
                path=path,
                format=stated or "csv",
            ),
            _("Choose from: {choices}.", choices=", ".join(_BY_SUFFIX)),
        )
    chosen = stated or named or "csv"
    if chosen == "xlsx" and path is None and sys.stdout.isatty():
        raise UsageError(_("{option} needs {other}.", option="--format xlsx", other="--output"))
    return Output(path, chosen, None if encoding is None else codec_named(encoding), verbatim)


def refuse_overwriting(source: str, output: Path | None, rejects: Path | None) -> None:
    """By identity, so that a link or a redirection is seen through too."""
    read = _identity(sys.stdin if source == "-" else Path(source).expanduser())
    written = [_identity(output or sys.stdout), _identity(rejects) if rejects else None]
    if read and read in written:
        raise GasbillError(
            _("The output would overwrite the input."), _("Write it to another file.")
        )
    if written[0] and written[0] == written[1]:
        raise GasbillError(
            _("The bills and the rejects would go to the same file."),
            _("Write it to another file."),
        )


def _identity(file: Path | IO[str]) -> object:
    if isinstance(file, Path) and not file.exists():
        return file.resolve()
    with suppress(OSError, ValueError):
        status = file.stat() if isinstance(file, Path) else os.fstat(file.fileno())
        if stat.S_ISREG(status.st_mode):
            return status.st_dev, status.st_ino
    return None
