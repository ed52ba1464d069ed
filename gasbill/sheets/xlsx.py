"""Reading an .xlsx workbook. Calamine gives the values, and a survey what it leaves out."""

import posixpath
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from itertools import chain, islice, repeat
from typing import IO
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from gasbill.sheets.sheet import Contents, Worksheet
from gasbill.sheets.values import cell_text, is_padding
from gasbill.sheets.xlsx_survey import Styles, cell_place, survey

_USUAL_BOOK = "xl/workbook.xml"


def read_xlsx(file: IO[bytes], archive: zipfile.ZipFile) -> list[Worksheet]:
    """List the sheets of an .xlsx file. Each is read only when it is loaded."""
    book_part = next(iter(_links(archive, "", "officeDocument").values()), _USUAL_BOOK)
    book = _tree(archive, book_part)
    targets = _links(archive, book_part, "worksheet")
    parts = {
        sheet.attrib["name"]: targets[link]
        for sheet in book.iterfind(".//{*}sheet")
        for key, link in sheet.attrib.items()
        if key.endswith("}id") and link in targets
    }
    styles = _styles(archive, book_part)
    # A library that writes formulas cannot work them out, and asks Excel to on opening.
    uncalculated = any(
        each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr")
    )
    with _as_value_error():
        workbook = CalamineWorkbook.from_filelike(
            _with_usual_names(file, archive, book_part, parts)
        )

    def load(name: str) -> Contents:
        marks, hidden_rows, last_formulas = survey(
            lambda: archive.open(_member(archive, parts[name])), name, styles, uncalculated
        )
        with _as_value_error():
            sheet = workbook.get_sheet_by_name(name, load_merged_cells=True)
        # Calamine's rows begin at its first value, and a marked cell may lie further left.
        start = sheet.start[1] if sheet.start else 0
        left = min([start, *(column for row in marks.values() for column in row)])
        height = max([sheet.end[0] + 1 if sheet.end else 0, *(row + 1 for row in marks)])

        def rows() -> Iterator[list[str]]:
            values = chain(sheet.iter_rows() if sheet.start else (), repeat(()))
            for number, cells in enumerate(islice(values, height)):
                row = [""] * (start - left) + list(map(cell_text, cells))
                for column, mend in marks.get(number, {}).items():
                    row += [""] * (column - left + 1 - len(row))
                    row[column - left] = mend(row[column - left])
                yield row

        ranges = sheet.merged_cell_ranges or ()
        return Contents(
            rows,
            height,
            [(top, bottom, first - left, last - left) for (top, first), (bottom, last) in ranges],
            hidden_rows,
            {(row, column - left): text for row, column, text in _comments(archive, parts[name])},
            {column - left: row for column, row in last_formulas.items()},
        )

    return [
        Worksheet(sheet.name, sheet.visible != SheetVisibleEnum.Visible, partial(load, sheet.name))
        for sheet in workbook.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.name in parts
    ]


@contextmanager
def _as_value_error() -> Iterator[None]:
    try:
        yield
    except CalamineError as error:
        raise ValueError(error) from None


def _member(archive: zipfile.ZipFile, part: str) -> str:
    """Return a part's name in the archive, which may differ in case or have backslashes."""
    names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    return names[part.lower()]


def _tree(archive: zipfile.ZipFile, part: str) -> ElementTree.Element:
    return ElementTree.fromstring(archive.read(_member(archive, part)))


def _links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _links(archive: zipfile.ZipFile, part: str, kind: str) -> dict[str, str]:
    """Return the parts of one kind that a part links to, by the link's id."""
    return {
        link.attrib["Id"]: posixpath.normpath(
            posixpath.join("/", posixpath.dirname(part), link.attrib["Target"])
        ).lstrip("/")
        for link in _tree(archive, _links_part(part))
        if link.attrib["Type"].endswith(f"/{kind}")
    }


def _comments(archive: zipfile.ZipFile, sheet_part: str) -> Iterator[tuple[int, int, str]]:
    """Yield each comment on a sheet, after its row and column from 0. A thread is kept as one."""
    try:
        parts = _links(archive, sheet_part, "comments").values()
        trees = [_tree(archive, part) for part in parts]
    except KeyError:  # most sheets link to nothing
        return
    for comment in chain.from_iterable(tree.iterfind(".//{*}comment") for tree in trees):
        pieces = *comment.iterfind("{*}text/{*}t"), *comment.iterfind("{*}text/{*}r/{*}t")
        place = cell_place(comment.attrib["ref"].partition(":")[0])
        yield *place, "".join(piece.text or "" for piece in pieces)


def _styles(archive: zipfile.ZipFile, book_part: str) -> Styles:
    """Return the cell styles that show leading zeros, and those that strike text out."""
    for part in _links(archive, book_part, "styles").values():
        tree = _tree(archive, part)
        codes = {
            each.get("numFmtId"): each.get("formatCode", "")
            for each in tree.iterfind("{*}numFmts/{*}numFmt")
        }
        struck_fonts = {
            str(number)
            for number, font in enumerate(tree.iterfind("{*}fonts/{*}font"))
            if any(each.get("val", "1") in ("1", "true") for each in font.iterfind("{*}strike"))
        }
        paddings, struck_out = {}, set()
        for number, style in enumerate(tree.iterfind("{*}cellXfs/{*}xf")):
            if is_padding(code := codes.get(style.get("numFmtId"), "")):
                paddings[str(number)] = code
            if style.get("fontId") in struck_fonts:
                struck_out.add(str(number))
        return Styles(paddings, frozenset(struck_out))
    return Styles()


def _with_usual_names(
    file: IO[bytes], archive: zipfile.ZipFile, book_part: str, sheets: Mapping[str, str]
) -> IO[bytes]:
    """Return the workbook with its parts under Excel's own names, where calamine looks."""
    moves = {book_part: _USUAL_BOOK}
    for kind in "sharedStrings", "styles":
        moves |= dict.fromkeys(_links(archive, book_part, kind).values(), f"xl/{kind}.xml")
    links = _links(archive, book_part, "worksheet")
    file.seek(0)
    if all(old == new for old, new in moves.items()) and all(
        part.startswith("xl/worksheets/") for part in sheets.values()
    ):
        return file
    relationships = _tree(archive, _links_part(book_part))
    for number, link in enumerate(relationships):
        if link.attrib["Id"] in links:
            link.set("Target", f"worksheets/{number}.xml")
            moves[links[link.attrib["Id"]]] = f"xl/worksheets/{number}.xml"
    package = _tree(archive, _links_part(""))
    for link in package:
        if link.attrib["Type"].endswith("/officeDocument"):
            link.set("Target", _USUAL_BOOK)
    copy = BytesIO()
    with zipfile.ZipFile(copy, "w") as target:
        target.writestr(_links_part(""), ElementTree.tostring(package))
        target.writestr(_links_part(_USUAL_BOOK), ElementTree.tostring(relationships))
        for old, new in moves.items():
            target.writestr(new, archive.read(_member(archive, old)))
    copy.seek(0)
    return copy
