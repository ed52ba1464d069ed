"""Reading a worksheet of an .xlsx file as rows of text."""

import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from datetime import datetime, time
from decimal import Decimal
from itertools import islice
from typing import IO
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from gasbill.batch.columns import HEADER_ROWS, best_header, identify
from gasbill.batch.rows import Number, Rows, Sheet
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing
from gasbill.loading.encoding import CHUNK
from gasbill.model.names import fold, offer
from gasbill.model.numbers import digits

MAX_UNPACKED_MIB = 1024
MAX_CELLS = 30_000_000
_BLOCK_CELLS = 10_000
_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    ElementTree.ParseError,
    EOFError,
    KeyError,
    RuntimeError,
)


def open_workbook(
    file: IO[bytes], wanted: str | None, mapping: Mapping[str, str], usage_given: bool
) -> Sheet:
    try:
        with zipfile.ZipFile(file) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MIB << 20:
                raise GasbillError(
                    _("The workbook unpacks to over {size:,} MiB.", size=MAX_UNPACKED_MIB),
                    _("Save the sheet as CSV."),
                )
            parts = _parts(archive)
            file.seek(0)
            workbook = CalamineWorkbook.from_filelike(file)
            sheets = {
                name: _Worksheet(workbook, name, archive, parts[name])
                for name in _candidates(workbook, wanted)
            }
    except _DAMAGE:
        raise GasbillError(
            _("This is not a readable .xlsx workbook."),
            _("Save it again as .xlsx or CSV, without a password."),
        ) from None
    headers = {
        name: best_header(sheet.head, mapping) for name, sheet in sheets.items() if sheet.head
    }
    if not headers:
        raise GasbillError(
            _("The file is empty."), _("It needs a header row, then a row for each bill.")
        )
    usable = [name for name, (score, _index) in headers.items() if score.has_usage] or list(headers)
    if len(usable) > 1:
        raise GasbillError(
            _("It is not clear which sheet to read: {names}.", names=listing(map(quoted, usable))),
            _("Name one with --sheet."),
        )
    sheet, index = sheets[usable[0]], headers[usable[0]][1]
    header = list(sheet.head[index])
    while header and not header[-1]:
        header.pop()
    columns = identify(header, index + 1, mapping, usage_given)
    return Sheet(
        columns, sheet.blocks(index + 1, len(header)), None, quoted(usable[0]), sheet.fraction_read
    )


def _candidates(workbook: CalamineWorkbook, wanted: str | None) -> list[str]:
    sheets = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    names = [sheet.name for sheet in sheets]
    if (
        found := [wanted]
        if wanted in names
        else [name for name in names if fold(name) == fold(wanted)]
    ):
        return found
    raise GasbillError(_("There is no sheet {name}.", name=quoted(wanted)), offer(wanted, names))


def _parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The archive member that holds each sheet."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    return {
        sheet.attrib["name"]: "xl/" + targets[link].removeprefix("/xl/")
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, link in sheet.attrib.items()
        if key.endswith("}id")
    }


class _Worksheet:
    def __init__(
        self, workbook: CalamineWorkbook, name: str, archive: zipfile.ZipFile, part: str
    ) -> None:
        with archive.open(part) as xml:
            self._errors = _survey(xml, name)
        self._sheet = workbook.get_sheet_by_name(name)
        self._line = 0
        self.head = list(islice(self._rows(), HEADER_ROWS))

    def blocks(self, skipped: int, width: int) -> Iterator[Rows]:
        rows, self._line = islice(self._rows(), skipped, None), skipped
        while cells := list(islice(rows, _BLOCK_CELLS // max(width, 1))):
            # A sheet is as wide as its widest row, which says nothing about the others.
            cells = [row if any(row[width:]) else row[:width] for row in cells]
            first, self._line = self._line + 1, self._line + len(cells)
            yield Rows(cells, range(first, self._line + 1))

    def fraction_read(self) -> float:
        return self._line / (self._sheet.total_height + 1)

    def _rows(self) -> Iterator[list[str]]:
        if self._sheet.start is None:
            return
        for line, values in enumerate(self._sheet.iter_rows(), 1):
            row = list(map(_as_text, values))
            for column, error in self._errors.get(line, ()):
                if 0 <= (at := column - 1 - self._sheet.start[1]) < len(row):
                    row[at] = error
            yield row


def _survey(xml: IO[bytes], name: str) -> dict[int, list[tuple[int, str]]]:
    """Find error cells, and refuse a vast sheet.

    Calamine reads #N/A as an empty cell, which would pass for "no discount". And it allocates
    the sheet's whole rectangle, which one stray cell in a far corner makes too large for memory.
    """
    errors: dict[int, list[tuple[int, str]]] = {}
    text = xml.read(CHUNK)
    corner = re.search(rb'dimension ref="(?:\w+:)?([A-Z]+)(\d+)"', text)
    if corner and _column_number(corner[1]) * int(corner[2]) > MAX_CELLS:
        raise GasbillError(
            _(
                "The sheet {name} spans over {limit:,} cells, as far as {cell}.",
                name=quoted(name),
                limit=MAX_CELLS,
                cell=(corner[1] + corner[2]).decode(),
            ),
            _("Delete stray cells far from the table, or save the sheet as CSV."),
        )
    while text:
        chunk = xml.read(CHUNK)
        whole, _end, rest = text.rpartition(b"row>") if chunk else (text, b"", b"")
        if b' t="e"' in whole:
            for letters, line, value in re.findall(
                rb'r="([A-Z]+)(\d+)"[^>]* t="e".*?v>(#[^<]*)', whole, re.DOTALL
            ):
                errors.setdefault(int(line), []).append(
                    (_column_number(letters), value.decode(errors="replace"))
                )
        text = rest + chunk
    return errors


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number


def _as_text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int):
        # Excel keeps 15 digits, so this is the number that the clerk typed or sees.
        text = f"{value:.15g}"
        return Number(digits(Decimal(text)) if "e" in text else text)
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return str(value)
