"""A month's next.xlsx, which has each customer once, whichever ledger or part billed them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from gasbill.i18n import _, listing
from gasbill.inputs.column_inputs import COLUMN_INPUTS
from gasbill.ledger import words
from gasbill.ledger.columns import shown_title
from gasbill.ledger.customer_numbers import CustomerKey, customer_key, some_customers
from gasbill.ledger.own_files import carried_title
from gasbill.ledger.review.stretches import Stretch, in_time_order
from gasbill.ledger.vocabulary import header_has
from gasbill.loading.layout_file import CODED_INPUTS
from gasbill.message_kinds import Kind
from gasbill.model.phrase import as_written, phrase
from gasbill.model.remark import Remark, note
from gasbill.office.billing.next_ledger_report import emptied_columns
from gasbill.office.month.ledger_rows import LedgerRows
from gasbill.office.month.month_bills import MonthBills
from gasbill.office.month.new_customers import new_customers_rows
from gasbill.office.month.workbook_tables import Table
from gasbill.office.month.workbooks import UnitedColumns, earlier_sheet, write_tables
from gasbill.sheets.sheet import OWN_SHEET

# The rows of the month's earlier runs are the first source, and then come this run's ledgers.
_EARLIER = 0
_CODES = (
    *("customer", "meter_number", "payer", "postcode", "mailing_postcode"),
    *("bank_code", "branch_code", "account_number", *CODED_INPUTS),
)


class _Source(NamedTuple):
    """Next month's rows from one ledger, or from the month's earlier runs."""

    titles: Sequence[str]
    rows: Sequence[Sequence[str]]
    # The position of each input among the titles, as far as it is known.
    inputs: dict[str, int]


def write_next(path: Path, bills: MonthBills, earlier: Path) -> list[Remark]:
    """Write next month's ledger, and return a note on what was emptied or why none is needed."""
    if reason := next((each.why_no_next for each in bills.ledgers if each.why_no_next), None):
        return [note(Kind.LEFT_OUT, "{name} is not written.", as_written(reason), name=path.name)]
    latest, billed_in = _latest_bills(bills)
    has_earlier = bills.kept and bills.past.has_next_ledger
    header, *old_rows = earlier_sheet(earlier, OWN_SHEET) if has_earlier else [[]]
    sources, notes = [_Source(header, [row for row in old_rows if any(row)], {})], []
    for ledger in bills.ledgers:
        source, emptied = _source_of(ledger, latest)
        sources.append(source)
        notes.append(emptied.headed_by(path.name))
        notes += _about_formulas(ledger, path)
    columns = UnitedColumns([each.titles for each in sources])
    inputs = {
        columns.position(table, at): name
        for table, each in enumerate(sources)
        for name, at in each.inputs.items()
    }
    tables = [[columns.row(table, row) for row in each.rows] for table, each in enumerate(sources)]
    numbers = [at for at, name in inputs.items() if name == "customer"]
    rows = list(_each_customer_once(tables, numbers, billed_in))
    if added := new_customers_rows(bills, latest, inputs, rows, len(columns.titles)):
        fact = phrase(
            "{name}: Added from the customer list: {customers}.",
            name=path.name,
            customers=some_customers(row[numbers[0]] for row in added),
        )
        notes.append(note(Kind.NEXT_LEDGER, fact))
    table = Table(
        OWN_SHEET,
        columns.titles,
        rows + added,
        len(columns.titles),
        numeric=[at for at, name in inputs.items() if COLUMN_INPUTS[name].numeric],
        codes=[at for at, title in enumerate(columns.titles) if _has_codes(inputs.get(at), title)],
    )
    write_tables(path, [table], _("{month:en} readings", month=bills.month.shift(1)))
    return notes


def _has_codes(name: str | None, title: str) -> bool:
    """Return whether a column has codes, whose leading zeros Excel would drop."""
    return name in _CODES if name else header_has(words.CODE_HEADER, title)


def _about_formulas(rows: LedgerRows, path: Path) -> Iterator[Remark]:
    """Name the columns whose formulas next month's ledger does not have."""
    titles = dict.fromkeys(
        shown_title(each.header.titles, at)
        for each in rows.ledger.book.sheets
        for at, line in sorted(each.sheet.last_formulas.items())
        if line > max(each.lines, default=0) and 0 <= at < len(each.header.titles)
    )
    if titles:
        yield note(
            Kind.NEXT_LEDGER,
            "{name}: The formulas under {titles} became values, or were emptied.",
            "They are not worked out again there.",
            name=path.name,
            titles=listing(titles),
        )


def _latest_bills(bills: MonthBills) -> tuple[dict[CustomerKey, Stretch], dict[CustomerKey, int]]:
    """Return each customer's last bill of the month, and which source has that bill's row."""
    found: dict[CustomerKey, list[tuple[int, Stretch]]] = defaultdict(list)
    for entry in bills.kept:
        if entry.is_gas_bill:
            found[entry.key].append((_EARLIER, entry.stretch()))
    for source, ledger in enumerate(bills.ledgers, _EARLIER + 1):
        for bill in ledger.bills:
            if bill.request.has_gas:
                found[bill.entry.key].append((source, bill.stretch))
    found.pop("", None)
    latest = {key: in_time_order(bill for _source, bill in each)[-1] for key, each in found.items()}
    sources = {key: source for key in found for source, bill in found[key] if bill is latest[key]}
    return latest, sources


def _source_of(rows: LedgerRows, latest: Mapping[CustomerKey, Stretch]) -> tuple[_Source, Remark]:
    """Return a ledger's rows for next month, less those of bills that a later one follows."""
    assert rows.next
    (columns, maker), all_titles = rows.next, rows.ledger.columns.titles
    titles, inputs, added = dict(columns.titles), dict(columns.inputs), None
    if any(each.cells[-1] for each in rows.next_rows):
        added = titles[len(all_titles)] = carried_title("previous_estimate", all_titles)
        inputs["previous_estimate"] = len(all_titles)
    followed = {
        (each.who.sheet, each.who.line)
        for bill in rows.bills
        if bill.entry.key in latest and bill.stretch is not latest[bill.entry.key]
        for each in bill.stretches
    }
    followed |= rows.invoiced & {each.source for each in rows.next_rows if each.key in latest}
    cells = [
        [each.cells[at] for at in titles] for each in rows.next_rows if each.source not in followed
    ]
    places = {old: new for new, old in enumerate(titles)}
    placed = {name: places[at] for name, at in inputs.items() if at in places}
    return _Source(list(titles.values()), cells, placed), emptied_columns(maker, all_titles, added)


def _each_customer_once(
    tables: Sequence[Sequence[list[str]]], numbers: Sequence[int], billed_in: dict[CustomerKey, int]
) -> Iterator[list[str]]:
    """Return the sources' rows, with each customer's from only one of them.

    That is the source of their last bill. If it has no row for them, as after a closing, a later
    source may have the next tenant's.
    """

    def key_of(row: Sequence[str]) -> CustomerKey:
        return customer_key(next(filter(None, (row[at] for at in numbers)), ""))

    chosen: dict[CustomerKey, int] = {}
    for source, rows in enumerate(tables):
        for key in map(key_of, rows):
            own = billed_in.get(key, -1)
            if source >= own and chosen.get(key) != own:
                chosen[key] = source
    # A customer keeps the place that they first had, which is that of the meter round.
    places: dict[object, list[list[str]]] = defaultdict(list)
    for source, rows in enumerate(tables):
        for index, row in enumerate(rows):
            key = key_of(row)
            staying = places[(source, index) if key == "" else key]
            if key == "" or chosen.get(key) == source:
                staying.append(row)
    return (row for rows in places.values() for row in rows)
