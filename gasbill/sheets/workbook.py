"""Reading the sheets of an .xlsx, .xls or .ods workbook as rows of text."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from typing import IO
from xml.etree import ElementTree
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.sheets.fingerprint import PROPERTY, is_unchanged
from gasbill.sheets.sheet import HEAD_ROWS, Contents, Rows, Sheet, Worksheet
from gasbill.sheets.values import Merged, Spread
from gasbill.text.spelling import fold, suggest

MAX_UNPACKED_MIB = 1024
_BLOCK_CELLS = 10_000
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    ExpatError,
    EOFError,
    LookupError,
    RuntimeError,
    ValueError,
    ArithmeticError,
)


class Workbook:
    """An open workbook of any of the three kinds."""

    def __init__(self, file: IO[bytes], stack: ExitStack) -> None:
        self._file = file
        with _readable():
            self.worksheets = {sheet.name: sheet for sheet in _worksheets(file, stack)}

    def has_edited_sheet(self) -> bool:
        """Return whether gasbill left a fingerprint of a sheet, which no sheet in view now has."""
        with _readable():
            recorded = _custom_property(self._file, PROPERTY)
        in_view = (name for name, sheet in self.worksheets.items() if not sheet.hidden)
        return bool(recorded) and not any(
            is_unchanged(self.rows(each), recorded) for each in in_view
        )

    def name_of(self, wanted: str) -> str:
        """Return the exact name of the sheet that a user named, ignoring case and width."""
        names = (
            [wanted]
            if wanted in self.worksheets
            else [name for name in self.worksheets if fold(name) == fold(wanted)]
        )
        if len(names) != 1:
            raise GasbillError(
                _("There is no sheet {name}.", name=quoted(wanted)),
                suggest(wanted, self.worksheets),
            )
        return names[0]

    def rows(self, name: str) -> list[list[str]]:
        """Load all of a worksheet at once."""
        with _readable():
            return list(self.worksheets[name].load().rows())

    def sheet(self, name: str) -> Sheet:
        """Load a worksheet as rows of text."""
        with _readable():
            grid = self.worksheets[name].load()
            head = list(islice(_with_merges(grid), HEAD_ROWS))
        line = 0
        comments: dict[int, dict[int, str]] = {}
        for (row, column), text in grid.comments.items():
            if text.strip():
                comments.setdefault(row + 1, {})[column] = text

        def body(skipped: int, width: int) -> Iterator[Rows]:
            nonlocal line
            rows, line = islice(_with_merges(grid), skipped, None), skipped
            with _readable():
                while cells := list(islice(rows, _BLOCK_CELLS // max(width, 1))):
                    # A sheet is as wide as its widest row, which says nothing about the others.
                    cells = [row if any(row[width:]) else row[:width] for row in cells]
                    first, line = line + 1, line + len(cells)
                    yield Rows(cells, range(first, line + 1))

        return Sheet(
            name,
            Rows(head, range(1, len(head) + 1)),
            body,
            lambda: line / (grid.height or 1),
            hidden_lines=frozenset(row + 1 for row in grid.hidden_rows),
            comments=comments,
            last_formulas={column: row + 1 for column, row in grid.last_formulas.items()},
        )


def _worksheets(file: IO[bytes], stack: ExitStack) -> list[Worksheet]:
    file.seek(0)
    if file.read(2) != b"PK":
        from gasbill.sheets.xls import read_xls

        return read_xls(file)
    archive = stack.enter_context(zipfile.ZipFile(file))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MIB << 20:
        raise GasbillError(
            _("The workbook unpacks to over {size:,} MiB.", size=MAX_UNPACKED_MIB),
            _("Save the sheet as CSV."),
        )
    if "content.xml" in archive.namelist():
        from gasbill.sheets.ods import read_ods

        return read_ods(archive)
    from gasbill.sheets.xlsx import read_xlsx

    return read_xlsx(file, archive)


def _custom_property(file: IO[bytes], name: str) -> str:
    """Return one of the texts that an .xlsx workbook keeps about itself, or else nothing."""
    with suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(file) as archive:
        properties = ElementTree.fromstring(archive.read("docProps/custom.xml"))
        return properties.findtext(f"*[@name='{name}']/*", "")
    return ""


@contextmanager
def _readable() -> Iterator[None]:
    """Turn whatever a damaged workbook raises into one refusal."""
    try:
        yield
    except GasbillError:
        raise
    except _DAMAGE:
        raise GasbillError(
            _("This is not a readable .xlsx, .xls or .ods workbook."),
            _("Save it again as .xlsx or CSV, without a password."),
        ) from None


def _with_merges(grid: Contents) -> Iterator[list[str]]:
    """Yield a sheet's rows, with the cells that a merged range covers marked as such."""
    waiting = sorted(grid.merges, reverse=True)
    open_ranges: list[tuple[int, int, int, str]] = []
    for number, row in enumerate(grid.rows()):
        for _bottom, left, _right, text in open_ranges:
            if text:
                row[left] = Merged(text)
        while waiting and waiting[-1][0] <= number:
            _top, bottom, left, right = waiting.pop()
            if 0 <= left < len(row):
                open_ranges.append((bottom, left, min(right, len(row) - 1), row[left]))
        for _bottom, left, right, _text in open_ranges:
            row[left + 1 : right + 1] = [Spread()] * (right - left)
        if open_ranges:
            open_ranges = [each for each in open_ranges if each[0] > number]
        yield row
