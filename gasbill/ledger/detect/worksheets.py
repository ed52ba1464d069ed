"""Which of a workbook's sheets are read, and what is said of the others."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from typing import TYPE_CHECKING

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing, mention
from gasbill.ledger import words
from gasbill.ledger.book_kinds import BOOKS, book_input, book_of_entries
from gasbill.ledger.columns import Columns
from gasbill.ledger.detect.by_shape import FirstRows
from gasbill.ledger.detect.title_month import is_for_month, names_a_month
from gasbill.ledger.own_files import result_columns
from gasbill.ledger.read.headed_sheet import HeadedSheet, with_header
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.vocabulary import (
    header_has,
    input_for_header,
    is_rate_table,
    normal_header,
    subject_of,
)
from gasbill.ledger.words import Subject
from gasbill.loading.layout_file import READINGS, Layout
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.remark import Remark, Severity, note, refusal_remark, warning
from gasbill.model.request import READING_INPUTS, USAGE_INPUTS, Meter
from gasbill.sheets.delimited import empty_file
from gasbill.sheets.sheet import DATA_SHEET, OWN_SHEET, Sheet
from gasbill.sheets.values import Number
from gasbill.text.spelling import fold

if TYPE_CHECKING:
    from gasbill.sheets.workbook import Workbook

_TERMS = (Subject.MONEY, Subject.DISCOUNT, Subject.PLAN, Subject.MULTIPLIER)


def choose_sheets(
    workbook: "Workbook", given: InputFile, month: Month | None, *, exploring: bool = False
) -> tuple[list[HeadedSheet], list[Remark]]:
    """Return the sheets to read, and remarks on the others. If that is not clear, refuse.

    With `exploring`, the first likely sheet is taken in that case, and the refusal is a warning.
    """
    if DATA_SHEET in workbook.worksheets and not given.sheets:
        data = with_header(workbook.sheet(DATA_SHEET), given)
        if result_columns(data.header.titles):
            return [data], about_edits(workbook)
    layout = given.layout
    reads_all = given.all_sheets or bool(layout and layout.all_sheets and not given.sheets)
    stated = given.sheets or (layout.sheets if layout and not reads_all else ())
    if not given.sheets and list(workbook.worksheets) == [OWN_SHEET]:
        stated = ()  # gasbill's workbooks have none of the sheets that a layout names
    wanted = [workbook.name_of(name) for name in stated]
    free = {
        name: each for name, each in workbook.worksheets.items() if name not in given.books_sheets
    }
    names = wanted or [name for name, sheet in free.items() if not sheet.hidden]
    filled = [with_header(sheet, given) for sheet in map(workbook.sheet, names) if sheet.head.cells]
    if not filled:
        raise empty_file()
    if given.book != READINGS:
        chosen = filled if wanted else _of_a_book(filled, given, reads_all)
        return chosen, list(_about_unread_entries(given.book, filled, chosen))
    likely = [each for each in filled if not _is_for_reference(each)]
    chosen = filled
    if not wanted:
        chosen = _with_readings(likely, layout) or _with_readings(filled, layout) or filled
        chosen = [each for each in filled if each in chosen or _is_twin(each, chosen[0])]
    rest = [each for each in likely if each not in chosen]
    if not (wanted or reads_all) and len(chosen := _of_the_month(chosen, month)) > 1:
        refusal = _unclear(chosen)
        if not exploring:
            raise refusal
        return chosen[:1], [
            refusal_remark(refusal, Severity.WARNING)._replace(kind=Kind.UNREAD_SHEET)
        ]
    remarks = []
    if tables := [each for each in rest if _may_bear_on_bills(each, chosen[0])]:
        unread = warning(
            Kind.UNREAD_SHEET,
            "The sheet {names} has data that was not read.",
            "If that is right, name the one to read with {@sheet}.",
            names=_names(tables),
        )
        remarks.append(unread)
    empty = set(names) - {each.sheet.name for each in filled}
    accounted_for = empty | {each.sheet.name for each in (*chosen, *tables)}
    if others := [name for name in free if name not in accounted_for]:
        remarks.append(
            note(Kind.UNREAD_SHEET, "Sheets not read: {names}.", names=listing(map(quoted, others)))
        )
    return chosen, remarks


def about_edits(bills: "Workbook") -> list[Remark]:
    """Warn if the sheet for people in a month's bills.xlsx was edited, since that is never read."""
    edited = warning(
        Kind.EDITED_BILLS,
        "The list of bills was edited, which changes no bill, total or balance.",
        "To correct a bill, mend the ledger and do that month again with 'gasbill run --replace'.",
    )
    return [edited] if bills.has_edited_sheet() else []


def _of_a_book(sheets: list[HeadedSheet], given: InputFile, reads_all: bool) -> list[HeadedSheet]:
    """Return the sheets of one of the other books. Entries may have a sheet for each month."""
    kind, fitting = BOOKS[given.book], [each for each in sheets if each.header.score.names_enough]
    if given.layout:
        fitting = _with_readings(sheets, given.layout)
    else:
        fitting = [each for each in fitting if not _is_of_another_book(each, given.book)] or fitting
    if not (given.layout or kind.has_entries):
        named = [each for each in fitting if header_has(kind.sheet_pattern, each.sheet.name or "")]
        fitting = named or fitting
    are_months = all(names_a_month(each.sheet.name or "") for each in fitting)
    if len(fitting) > 1 and not (reads_all or (are_months and kind.has_entries)):
        raise GasbillError(
            _("It is not clear which sheet to read: {names}.", names=_names(fitting)),
            _("Name each one to read with {option}.", option=mention(f"{given.book}_sheet")),
        )
    return fitting or [max(sheets, key=lambda each: each.header.score)]


def _about_unread_entries(
    book: str, sheets: Sequence[HeadedSheet], read: Sequence[HeadedSheet]
) -> Iterator[Remark]:
    """Warn of a sheet that may have more entries, under headers that are not quite the book's."""
    if not (kind := BOOKS[book]).has_entries:
        return
    are_months = all(names_a_month(each.sheet.name or "") for each in read)

    def may_have_entries(each: HeadedSheet) -> bool:
        name, titles = each.sheet.name or "", each.header.titles
        if header_has(words.SHEET_WITHOUT_READINGS, name) or not _has_figures(each.sheet):
            return False
        lacking = set(kind.required) - {book_input(book, title) for title in titles}
        is_like_the_rest = len(lacking) <= 1 or (are_months and names_a_month(name))
        return is_like_the_rest and not _is_of_another_book(each, book)

    if unread := [each for each in sheets if each not in read and may_have_entries(each)]:
        yield warning(
            Kind.UNREAD_SHEET,
            "The sheet {names} has data that was not read.",
            "If it belongs to this book, give it the same headers as the rest. If not, hide it.",
            names=_names(unread),
        )


def _is_of_another_book(sheet: HeadedSheet, book: str) -> bool:
    """Return whether a sheet has readings, or the entries of some other kind of book."""
    titles = sheet.header.titles
    inputs = {input_for_header(title)[0] for title in titles}
    has_readings = "current_reading" in inputs or "usage" in inputs
    return has_readings or book_of_entries(sheet.sheet.name or "", titles) not in (None, book)


def _of_the_month(sheets: list[HeadedSheet], month: Month | None) -> list[HeadedSheet]:
    """Keep the sheets that are named for the month, if each of them is named for some month."""
    fits = [is_for_month(each.sheet.name or "", month) for each in sheets]
    return list(compress(sheets, fits)) if any(fits) and None not in fits else sheets


def _unclear(sheets: Sequence[HeadedSheet]) -> GasbillError:
    """Return the refusal for several sheets of readings. Different months are not read together."""
    are_months = sum(names_a_month(each.sheet.name or "") for each in sheets) > 1
    return GasbillError(
        _("It is not clear which sheet to read: {names}.", names=_names(sheets)),
        _("Give one of their months as {@month}, or name the right month's sheet with {@sheet}.")
        if are_months
        else _("Name one with {@sheet}, or read them all with {@all_sheets}."),
    )


def _is_for_reference(each: HeadedSheet) -> bool:
    """Return whether a sheet is a table of rates or a summary, which has no customers."""
    titles = each.header.titles
    if is_rate_table(titles) and any(header_has(words.LIMIT_HEADER, title) for title in titles):
        return True  # its 名称 is a price table's, and no customer's
    inputs = {input_for_header(title)[0] for title in titles}
    has_rooms = any(header_has(words.ROOM_HEADER, title) for title in titles)
    if has_rooms or inputs & {"customer", "name", *READING_INPUTS}:
        return False
    is_so_named = header_has(words.SHEET_WITHOUT_READINGS, each.sheet.name or "")
    return is_so_named or is_rate_table(titles)


def _may_bear_on_bills(other: HeadedSheet, read: HeadedSheet) -> bool:
    """Return whether a sheet that is not read may have more readings, or customers' amounts."""
    titles = other.header.titles
    has_no_header = other.header.score.inputs == 0 and len(titles) == len(read.header.titles)
    has_meters = any(
        header_has(words.READING_HEADER, title) or header_has(words.USAGE_HINT, title)
        for title in titles
    )
    inputs = {input_for_header(title)[0] for title in titles}
    has_terms = inputs & set(USAGE_INPUTS) or any(subject_of(title) in _TERMS for title in titles)
    is_by_customer = bool(has_terms and inputs & {"customer", "name"})
    return _has_figures(other.sheet) and (has_no_header or has_meters or is_by_customer)


def _names(sheets: Iterable[HeadedSheet]) -> str:
    return listing(quoted(each.sheet.name or "") for each in sheets)


def _with_readings(sheets: Sequence[HeadedSheet], layout: Layout | None) -> list[HeadedSheet]:
    """Return the sheets that name a usage, or else hint at one, or that fit the layout."""
    if layout:
        return [each for each in sheets if _fits(each, layout)]
    naming = [each for each in sheets if each.header.score.names_enough]
    hinting = [each for each in sheets if each.header.score.hints_at_usage]
    return naming or hinting or list(filter(_has_a_reading, sheets))


def _has_a_reading(each: HeadedSheet) -> bool:
    """Return whether a sheet has a reading that last month's file can complete, or two by shape."""
    inputs = {input_for_header(title)[0] for title in each.header.titles}
    rows = FirstRows(each, Columns(each.header.titles, []), None, has_tenths=False)
    return {"customer", "current_reading"} <= inputs or any(fit.is_sure for fit in rows.meters())


def _fits(each: HeadedSheet, layout: Layout) -> bool:
    """Return whether a sheet has every column that a layout reads."""
    titles = set(map(fold, each.header.titles))
    named = (reference.column for references in layout.columns.values() for reference in references)
    return all(
        fold(column) in titles if isinstance(column, str) else column <= len(each.header.titles)
        for column in named
    )


def _is_twin(other: HeadedSheet, read: HeadedSheet) -> bool:
    """Return whether a sheet is laid out like the one read, but for its readings' headers."""
    mine, theirs = read.header.titles, other.header.titles
    metered = [at for at, title in enumerate(mine) if input_for_header(title)[0] in Meter._fields]
    if len(mine) != len(theirs) or _is_for_reference(other):
        return False
    renamed = [at for at, one in enumerate(mine) if normal_header(one) != normal_header(theirs[at])]
    has_readings = any(
        isinstance(row[at], Number) for row in other.below for at in metered if at < len(row)
    )
    return has_readings and all(
        at in metered
        and not (header_has(words.LABEL_HEADER, theirs[at]) or subject_of(theirs[at]) in _TERMS)
        for at in renamed
    )


def _has_figures(sheet: Sheet) -> bool:
    rows = [row for row in sheet.head.cells if any(row)]
    return len(rows) > 1 and any(cell.replace(".", "").isdigit() for row in rows for cell in row)
