"""The rate table or the quick-reference table as a file, for the web site."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from gasbill.calculator import DEFAULT_PLAN
from gasbill.engine.adjustment import Adjustment
from gasbill.engine.bill import Bill
from gasbill.engine.rates import RateTable, price_with_tax
from gasbill.files import misnamed, write_whole
from gasbill.i18n import _
from gasbill.model.caveat import Caveats
from gasbill.model.issuer import Issuer
from gasbill.model.remark import Remark, files_written, merge
from gasbill.output.data import Record, to_csv
from gasbill.output.elements import Section
from gasbill.reporter import Reporter
from gasbill.reports.caveats import default_month_note
from gasbill.reports.offer_terms import current_offers, offer_tables
from gasbill.reports.plan_tables import PlanTables, rate_sections
from gasbill.reports.public_pages import (
    PAGE_SUFFIXES,
    Page,
    caveat_facts,
    page_file,
    page_values,
    provisional_mark,
    remarks_or_refusal,
)
from gasbill.reports.rates_view import quick_table_grid, quick_table_terms
from gasbill.reports.records import csv_rows, money, quantity
from gasbill.reports.shared_wording import month_title, rates_basis, season_title, usage_range
from gasbill.reports.sources import is_provisional
from gasbill.sheets.destination import write_rows
from gasbill.sheets.writers import Cell

_SUFFIXES = (*PAGE_SUFFIXES, ".xlsx", ".csv")
# So many of a quick-reference table's bills fit on one sheet of A4.
_BILLS_ON_A_SHEET, _COLUMNS_OF_BILLS = 175, 5


class Publication(NamedTuple):
    """A table in the form that each kind of file needs."""

    adjustment: Adjustment
    page: Page
    # For a workbook: the header, the rows, and the remarks that go on a second sheet.
    header: list[str]
    rows: list[list[Cell]]
    remarks: list[str]


def _rates(table: RateTable) -> Publication:
    adjustment = table.adjustment
    shown = {(season.plan.id, season.table.season) for season in table.seasons}
    plans = [
        plan._replace(tables=tuple(each for each in plan.tables if (plan.id, each.season) in shown))
        for plan in table.plans.values()
    ]
    main = next((plan for plan in plans if plan.id == DEFAULT_PLAN or len(plans) == 1), None)
    sections = list(rate_sections(PlanTables(plans, table, None), main))
    if offers := current_offers(adjustment, plans):
        sections.append(
            Section(_("Discounts and fees"), list(offer_tables(adjustment, plans, offers)))
        )
    page = Page(_("Gas rates"), _subtitle(adjustment), sections, table.caveats)
    columns = _rate_columns(table)
    used = {
        title: cells for title, cells in columns.items() if any(each is not None for each in cells)
    }
    rows = [list(row) for row in zip(*used.values(), strict=True)]
    return Publication(adjustment, page, list(used), rows, [rates_basis(table)])


def _rate_columns(table: RateTable) -> dict[str, list[Cell]]:
    """Return a rate table's cells under each header, with the amounts as numbers."""
    adjustment = table.adjustment
    columns: dict[str, list[Cell]] = {}
    month, tax_included = adjustment.month, adjustment.tariff.tax_included
    for _own, plan, rates_table, rates in table.seasons:
        lowers = [None, *(rate.band.up_to for rate in rates)]
        for lower, (band, base, rate, previous) in zip(lowers, rates, strict=False):
            is_charged = lower is None or not rates_table.incremental
            basic = band.basic_charge if is_charged else None
            usage = usage_range(lower, band.up_to)
            row: dict[str, Cell] = {
                _("Plan"): str(plan.name),
                _("Season"): season_title(rates_table.season),
                _("Band"): band.name,
                _("Usage (m3)"): None if rates_table.incremental else usage,
                _("Block (m3)"): usage if rates_table.incremental else None,
                _("Basic charge"): money(basic),
                _("Basic charge with tax"): None
                if tax_included or basic is None
                else money(price_with_tax(adjustment, basic)),
                _("Flow charge"): money(band.flow_charge),
                _("Peak-month charge"): money(band.peak_month_charge),
                _("Unit rate, {month}", month=month_title(month)): money(rate),
                _("Unit rate with tax"): None
                if tax_included
                else money(price_with_tax(adjustment, rate)),
                _("Unit rate, {month}", month=month_title(month.shift(-1))): money(previous),
                _("Base unit rate"): money(base),
            }
            for title, cell in row.items():
                columns.setdefault(title, []).append(cell)
    return columns


def _quick_table(bills: Sequence[Bill]) -> Publication:
    adjustment = bills[0].contract.adjustment
    terms = list(quick_table_terms(bills))
    sheets = [bills[at : at + _BILLS_ON_A_SHEET] for at in range(0, len(bills), _BILLS_ON_A_SHEET)]
    sections = [Section("", [*terms, quick_table_grid(some, _COLUMNS_OF_BILLS)]) for some in sheets]
    caveats: Caveats = merge(*(bill.caveats for bill in bills))
    page = Page(_("Quick-reference table of gas bills"), _subtitle(adjustment), sections, caveats)
    header = [_("Usage (m3)"), _("Bill (yen, with tax)"), _("Tax included")]
    rows: list[list[Cell]] = [[quantity(bill.usage), bill.total, bill.tax] for bill in bills]
    return Publication(adjustment, page, header, rows, [each.text for each in terms])


def _subtitle(adjustment: Adjustment) -> str:
    return _("{month:en} readings", month=adjustment.month)


class RatesFile(NamedTuple):
    """The file that a table goes to, who publishes it, and whether it must be beyond doubt."""

    path: Path
    issuer: Issuer | None
    strict: bool

    def write(
        self,
        result: RateTable | list[Bill],
        record: Record,
        remarks: Sequence[Remark],
        reporter: Reporter,
    ) -> None:
        """Write a table in the format that the file's name says. CSV has the `record`'s keys."""
        suffix = self.path.suffix.lower()
        if suffix not in _SUFFIXES:
            raise misnamed(self.path, "html", (".html", ".pdf", ".md", ".xlsx", ".csv"))
        table = _rates(result) if isinstance(result, RateTable) else _quick_table(result)
        if record["month_defaulted"]:
            remarks = [default_month_note(table.adjustment.month), *remarks]
        said = remarks_or_refusal(remarks, table.adjustment, reporter, strict=self.strict)
        if suffix == ".csv":  # Japanese Excel reads UTF-8 only after a byte-order mark
            content = to_csv(csv_rows(record)).replace("\n", "\r\n").encode("utf-8-sig")
        elif suffix == ".xlsx":
            content = _workbook(table)
        else:
            values = page_values([table.page], table.adjustment, self.issuer)
            content = page_file(values, self.path, None, None)
        write_whole({self.path: content})
        reporter.say([*said, *files_written([self.path])])


def _workbook(table: Publication) -> bytes:
    # For start-up: a page needs no workbook library.
    from gasbill.sheets.readable import ReadableSheet
    from gasbill.sheets.xlsx_writer import XlsxBook

    file, texts = BytesIO(), list(_remarks(table))
    with ExitStack() as stack:
        book = XlsxBook(file, stack)
        remarks: list[list[Cell]] = [[each] for each in texts]
        for name, header, rows in (
            (_("Rates"), table.header, table.rows),
            (_("Remarks"), [_("Remarks")], remarks),
        ):
            sheet = ReadableSheet(book, header, (), name, texts[0])
            write_rows(sheet, rows, 0)
            sheet.lay_out()
        book.close()
    return file.getvalue()


def _remarks(table: Publication) -> Iterator[str]:
    """Yield what a workbook says beside its table, beginning with its title."""
    adjustment, page = table.adjustment, table.page
    mark = provisional_mark() if is_provisional(adjustment) else ""
    yield " ".join(filter(None, [str(adjustment.tariff.name), page.title, page.subtitle, mark]))
    yield from table.remarks
    yield from caveat_facts(page.caveats)
