"""The columns that a batch adds to each row: which there are, and their cells."""

from collections.abc import Callable, Sequence

from gasbill.engine.bill import Bill
from gasbill.engine.postings import postings
from gasbill.model.caveat import kinds
from gasbill.model.tariff import Tariff
from gasbill.office.billing.accounts import japanese_account_headers, offer_accounts
from gasbill.office.billing.column_headers import column_headers
from gasbill.output.data import Record, plain
from gasbill.reports.records import bill_record, flat_lines, money
from gasbill.sheets.writers import Cell, ListCell

# The order of these is a contract, so a new column goes last.
_ALWAYS = ("band", "unit_rate", "discount", "total", "tax", "caveats")
_PAYMENT = ("due_date", "early_until", "late_total", "late_charge")
_DETAIL = (
    "utility",
    "month",
    "plan",
    "usage",
    "days",
    "prorated",
    "basic_charge",
    "volume_charge",
    "fee",
    "total_before_tax",
    "total_before_subsidy",
    "discount_unused",
    *_PAYMENT,
    "lines",
    "month_defaulted",
    "notes",
)


def result_keys(
    tariffs: Sequence[Tariff], *, audit: bool, detail: bool, has_sales: bool
) -> list[str]:
    """Return the added columns. Those that only some runs need follow those that all get."""
    keys = list(_ALWAYS)
    if audit:
        keys.append("difference")
    last = ["goods"] if has_sales else []
    if detail:
        return [*keys, *_DETAIL, *map(str, offer_accounts(tariffs)), *last]
    if any(discount.is_relief for tariff in tariffs for discount in tariff.discounts):
        keys.append("discount_unused")
    if any(tariff.payment for tariff in tariffs):
        keys += _PAYMENT
    return keys + last


def result_headers(keys: Sequence[str], tariffs: Sequence[Tariff], language: str) -> list[str]:
    """Return the header of each added column."""
    return column_headers(keys, language, japanese_account_headers(offer_accounts(tariffs)))


def result_cells(
    keys: Sequence[str], bill: Bill, difference: int | None, writable: Callable[[str], str]
) -> list[Cell]:
    """Return a bill's cell for each key. `writable` fits gasbill's own words to the encoding."""
    cells: Record = {
        "band": bill.band.name,
        "unit_rate": money(bill.unit_rate),
        "discount": bill.discount,
        "total": bill.total,
        "tax": bill.tax,
        "caveats": kinds(bill.caveats),
        "difference": difference,
        "discount_unused": bill.discount_unused,
        "due_date": bill.due.due_date,
        "early_until": bill.due.early_until,
        "late_total": bill.due.late_total,
        "late_charge": bill.due.late_charge,
    }
    if bill.sales:
        cells["goods"] = sum(sale.yen for sale in bill.sales)
    if "carried" in keys:
        cells["carried"] = bill.carried
    if "lines" in keys:  # the whole record prices the bill again, to find the subsidy's effect
        record = bill_record(bill)
        cells = record | cells
        cells["lines"] = ListCell(
            map(writable, flat_lines(record["lines"])), plain(record["lines"])
        )
        cells["notes"] = tuple(map(writable, record["notes"]))
        cells |= {str(account): amount for account, amount in postings(bill).items()}
    # A discount or a fee that the bill does not have is 0.
    return [cells.get(key, 0) for key in keys]
