"""Which of a workbook's sheets are read, and what is said of the others."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing
from gasbill.ledger.detect.suspicion import suspicion
from gasbill.ledger.read.headed_sheet import HeadedSheet, with_header
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.vocabulary import input_for_header, normal_header
from gasbill.loading.layout import Layout
from gasbill.model.caveat import WarningNote
from gasbill.model.request import Meter
from gasbill.sheets.delimited import empty_file
from gasbill.sheets.sheet import Sheet
from gasbill.sheets.values import Number
from gasbill.text.spelling import fold

if TYPE_CHECKING:
    from gasbill.sheets.workbook import Workbook


def choose_sheets(workbook: "Workbook", given: InputFile) -> tuple[list[HeadedSheet], list[str]]:
    layout = given.layout
    every = given.all_sheets or bool(layout and layout.all_sheets and not given.sheets)
    wanted = list(
        map(workbook.name_of, given.sheets or (layout.sheets if layout and not every else ()))
    )
    names = wanted or [name for name, sheet in workbook.worksheets.items() if not sheet.hidden]
    filled = [with_header(sheet, given) for sheet in map(workbook.sheet, names) if sheet.head.cells]
    if not filled:
        raise empty_file()
    chosen = (
        filled if wanted else [each for each in filled if _holds_readings(each, layout)] or filled
    )
    rest = [each for each in filled if each not in chosen]
    twins = [each for each in rest if _is_twin(each, chosen[0])]
    if (twins or chosen[1:]) and not (wanted or every):
        raise GasbillError(
            _("It is not clear which sheet to read: {names}.", names=_names([*chosen, *twins])),
            _("Name one with {@sheet}, or read them all with {@all_sheets}."),
        )
    if twins:
        raise GasbillError(
            _("The sheet {names} has readings under other headers.", names=_names(twins)),
            _("Give it the same headers as the others."),
        )
    notes: list[str] = []
    if tables := [each for each in rest if _has_figures(each.sheet)]:
        notes.append(
            WarningNote(
                _(
                    "The sheet {names} has data that was not read. "
                    "If that is right, name the one to read with {@sheet}.",
                    names=_names(tables),
                )
            )
        )
    seen = {each.sheet.name for each in (*chosen, *tables)} | (
        set(names) - {each.sheet.name for each in filled}
    )
    if others := [name for name in workbook.worksheets if name not in seen]:
        notes.append(_("Sheets not read: {names}.", names=listing(map(quoted, others))))
    return chosen, notes


def _names(sheets: Iterable[HeadedSheet]) -> str:
    return listing(quoted(each.sheet.name or "") for each in sheets)


def _holds_readings(each: HeadedSheet, layout: Layout | None) -> bool:
    if layout is None:
        return each.header.score[0]
    titles = set(map(fold, each.header.titles))
    named = (reference.column for references in layout.columns.values() for reference in references)
    return all(
        fold(column) in titles if isinstance(column, str) else column <= len(each.header.titles)
        for column in named
    )


def _is_twin(other: HeadedSheet, read: HeadedSheet) -> bool:
    """Whether a sheet is laid out as the one that is read, with figures where the readings are."""
    mine, theirs = read.header.titles, other.header.titles
    metered = [at for at, title in enumerate(mine) if input_for_header(title)[0] in Meter._fields]
    if len(mine) != len(theirs) or not metered or not other.below:
        return False
    alike = all(
        normal_header(one) == normal_header(two)
        for at, (one, two) in enumerate(zip(mine, theirs, strict=True))
        if at not in metered
    )
    unexplained = all(suspicion(theirs[at], {"1", "2"}) or theirs[at] == mine[at] for at in metered)
    return (
        alike
        and unexplained
        and any(
            isinstance(row[at], Number) for row in other.below for at in metered if at < len(row)
        )
    )


def _has_figures(sheet: Sheet) -> bool:
    rows = [row for row in sheet.head.cells if any(row)]
    return len(rows) > 1 and any(cell.replace(".", "").isdigit() for row in rows for cell in row)
