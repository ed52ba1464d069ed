"""Reading a whole sheet of prices, with every row and column accounted for."""

import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.ledger.columns import shown_title
from gasbill.ledger.detect.dates import are_most
from gasbill.ledger.vocabulary import says_none, subject_of
from gasbill.ledger.words import Subject
from gasbill.loading.plans import MAX_PLANS
from gasbill.message_kinds import Kind
from gasbill.model.remark import Remark, note, warning
from gasbill.place import Place
from gasbill.text.spelling import short_listing
from gasbill.upkeep.price_sheet import price_words
from gasbill.upkeep.price_sheet.plausibility import check_header, check_table, unusual_tables
from gasbill.upkeep.price_sheet.price_cells import CellReader
from gasbill.upkeep.price_sheet.price_header import PRICE_ROLES, Header, tax_bases_in
from gasbill.upkeep.price_sheet.price_tables import PriceTable, TableReader
from gasbill.upkeep.price_sheet.sheet_file import Row, SheetFile, open_sheet, rows_below

_MOST_LISTED = 10
_ABOUT_MONEY = (
    Subject.BASIC_CHARGE,
    Subject.UNIT_RATE,
    Subject.PART,
    Subject.MONEY,
    Subject.DISCOUNT,
)


class PriceSheet(NamedTuple):
    """What a sheet of prices holds, and what there is to say about it."""

    place: Place
    tables: list[PriceTable]
    has_codes: bool
    # None if the sheet does not say.
    tax_included: bool | None
    remarks: list[Remark]


def read_price_sheet(file: SheetFile, tax_included: bool) -> PriceSheet:
    """Read a sheet, or raise all of its faults.

    If the sheet has prices both with and without tax, `tax_included` says which are read.
    """
    with ExitStack() as stack:
        sheet, whole_header = open_sheet(file, stack)
        header = whole_header.with_one_set_of_prices(tax_included)
        rows = list(rows_below(sheet, header))
    header = _without_a_serial_number(header, rows)
    place = Place(file.path, sheet.name)
    head = list(map(Row, sheet.head.lines, sheet.head.cells))
    titles, header_rows = head[: header.rows.start], head[header.rows.start : header.rows.stop]
    cells = CellReader(place, header, decimal_comma=sheet.separator == ";")
    check_header(cells, header_rows[-1])
    _check_unit(cells, [*titles, *header_rows])
    cells.stop_at_faults()

    reader = TableReader(cells)
    tables = reader.read(rows, [row.cells for row in header_rows])
    for table in tables:
        check_table(cells, table)
    basis = _tax_basis(cells, header_rows[-1], [*titles, *reader.skipped])
    cells.stop_at_faults()
    if not 0 < len(tables) <= MAX_PLANS:
        raise GasbillError(
            _("{path} has {count:,} price tables.", path=place, count=len(tables)),
            _("A tariff has from 1 to {limit:,} plans.", limit=MAX_PLANS),
        )
    remarks = [
        *_about_columns(whole_header, header, rows),
        *_about_rows(tables, reader.skipped, sheet.hidden_lines),
    ]
    return PriceSheet(
        place, tables, bool(header.of("code")), basis, [each.in_file(file.path) for each in remarks]
    )


def _without_a_serial_number(header: Header, rows: Sequence[Row]) -> Header:
    """Prefer a column of table codes to a "No" column that merely numbers the rows."""
    code = header.position("code")
    if code is None or not re.fullmatch(
        price_words.BARE_NUMBER, price_words.plain(header.titles[code])
    ):
        return header
    for column in header.of("name"):
        cells = [price_words.plain(row.cell(column.position)) for row in rows]
        if are_most(
            [bool(re.fullmatch(price_words.CODE, cell)) for cell in cells if cell] or [False]
        ):
            others = [each for each in header.columns if each.role != "code" and each != column]
            return header._replace(columns=[column._replace(role="code"), *others])
    return header


def _check_unit(cells: CellReader, rows: Sequence[Row]) -> None:
    for row in rows:
        if any(re.search(price_words.PER_TENTH, price_words.plain(cell)) for cell in row.cells):
            cells.fault(row, None, _("The rates are for 0.1 m3."), _("Give them for 1 m3."))


def _tax_basis(cells: CellReader, header_row: Row, remarks: Sequence[Row]) -> bool | None:
    """Return whether the prices include tax, as their headers or else a title or a remark say."""
    bases = {column.tax_included for column in cells.header.of(*PRICE_ROLES)} - {None}
    if len(bases) > 1:
        problem = _("Some prices are with tax, and some without.")
        cells.fault(header_row, None, problem, _("Write both on the same basis."))
    said = bases or {basis for row in remarks for cell in row.cells for basis in tax_bases_in(cell)}
    return said.pop() if len(said) == 1 else None


def _about_columns(whole_header: Header, header: Header, rows: Sequence[Row]) -> Iterator[Remark]:
    """Yield a note for the columns that are not read, and a warning for any that holds money."""
    read = {column.position for column in header.of(*PRICE_ROLES, "limit", "lower")}
    read.update(at for role in ("code", "name") if (at := header.position(role)) is not None)
    known = {column.position for column in whole_header.columns}
    passed = []
    for at, title in enumerate(header.titles):
        said = [row.cell(at) for row in rows if not says_none(row.cell(at))]
        if at in read or not said:
            continue
        has_figures = any(
            re.fullmatch(f"[~▲△]?{price_words.FIGURE}", price_words.plain(cell)) for cell in said
        )
        may_be_a_price = subject_of(title) in _ABOUT_MONEY or re.search(r"^$|\d", title)
        if has_figures and may_be_a_price and at not in known:
            yield warning(
                Kind.PRICE_SHEET,
                "The column {title} has figures, and was not read.",
                "If it is a charge or a discount, add it to the tariff yourself.",
                title=shown_title(header.titles, at),
                place=Place(column=title.strip() or None),
            )
        else:
            passed.append(shown_title(header.titles, at))
    if passed:
        yield note(
            Kind.PRICE_SHEET,
            "Columns not read: {titles}.",
            titles=short_listing(passed, _MOST_LISTED),
        )


def _about_rows(
    tables: Sequence[PriceTable], skipped: Sequence[Row], hidden_lines: frozenset[int]
) -> Iterator[Remark]:
    if skipped:
        lines = short_listing([row.line for row in skipped], _MOST_LISTED)
        yield note(Kind.PRICE_SHEET, "Lines without prices were skipped: {lines}.", lines=lines)
    if flat := [each.id for each in tables if each.steps[1:] and not each.steps[0].unit_rate]:
        yield note(
            Kind.PRICE_SHEET,
            "A first step at 0 yen is taken to be flat, which no adjustment moves: {tables}.",
            tables=short_listing(flat, _MOST_LISTED),
        )
    hidden = [each.id for each in tables if any(s.row.line in hidden_lines for s in each.steps)]
    if hidden:
        yield warning(
            Kind.HIDDEN_ROWS,
            "Tables in hidden or struck-out rows were read too: {tables}.",
            tables=short_listing(hidden, _MOST_LISTED),
        )
    if unusual := [table.id for table in unusual_tables(tables)]:
        yield warning(
            Kind.UNLIKELY_PRICE,
            "These tables have a price far from the others': {tables}.",
            "Check its digits.",
            tables=short_listing(unusual, _MOST_LISTED),
        )
