"""The public Python API. Its results have the same names and values as the JSON output."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, Literal

from gasbill.calculator import Calculator, month_is_default
from gasbill.engine.bill import Bill as ComputedBill
from gasbill.errors import GasbillError as GasbillError
from gasbill.inputs.table import INPUTS, as_texts, typed_request
from gasbill.loading.catalog import Catalog, fingerprint
from gasbill.loading.folder import read_files
from gasbill.model.caveat import Caveat as Caveat
from gasbill.model.caveat import refuse_caveats
from gasbill.model.request import Request
from gasbill.reports.caveats import bill_caveats
from gasbill.reports.records import adjustment_record, bill_record, rates_record

Number = int | str | Decimal
Day = date | str
Place = str | os.PathLike[str]
# Ids, each with any size as "ID=SIZE", or a mapping from id to size.
Claims = Iterable[str] | Mapping[str, Number | None]

_bundled = Calculator(Catalog())


@dataclass(frozen=True, kw_only=True)
class _Result:
    utility: str
    month: str
    caveats: tuple[Caveat, ...]
    month_defaulted: bool = False
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Adjustment(_Result):
    """A month's adjustment per m3, with the prices that it came from."""

    prices: Mapping[str, int | Decimal] | None
    average_price: int | Decimal | None
    price_change: int | Decimal | None
    adjustment: Decimal | None
    subsidy: Decimal
    net_adjustment: Decimal | None
    change_from_previous_month: Decimal | None
    subsidy_with_tax: Decimal
    prices_from: str | None
    prices_until: str | None


@dataclass(frozen=True, kw_only=True)
class RateRow:
    """One band or block of a rate table."""

    plan: str
    season: str
    band: str | None
    up_to: Decimal | None
    basic_charge: Decimal
    flow_charge: Decimal | None
    peak_month_charge: Decimal | None
    base_unit_rate: Decimal | None
    unit_rate: Decimal
    previous_unit_rate: Decimal | None
    incremental: bool
    basic_charge_with_tax: Decimal | None = None
    unit_rate_with_tax: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class RateTable(_Result):
    """A month's rates, for one plan or for all."""

    tax_included: bool
    rows: tuple[RateRow, ...]


@dataclass(frozen=True, kw_only=True)
class Line:
    """One line of a bill. The amounts of a bill's lines add up to its total."""

    kind: str
    label: str
    detail: str
    amount: Decimal
    taxed: bool


@dataclass(frozen=True, kw_only=True)
class Bill(_Result):
    """One customer's bill. Amounts are in yen."""

    plan: str
    usage: Decimal
    days: int | None
    prorated: bool
    band: str | None
    basic_charge: Decimal
    unit_rate: Decimal | None
    volume_charge: Decimal
    discount: int
    fee: int
    total: int
    tax: int
    total_before_tax: int
    total_before_subsidy: int
    discount_unused: int = 0
    due_date: date | None = None
    early_until: date | None = None
    late_total: int | None = None
    late_charge: int | None = None
    lines: tuple[Line, ...] = ()


def adjust(
    *,
    month: str | None = None,
    utility: str | None = None,
    tariffs: Place | None = None,
    prices: Mapping[str, Number] | None = None,
    average_price: Number | None = None,
    adjustment: Number | None = None,
    subsidy: Number | None = None,
    strict: bool = False,
) -> Adjustment:
    """Return the month's adjustment per cubic metre, as `gasbill adjust` gives it."""
    calculator, request = _prepare(**locals())
    change = calculator.adjustment_change(request)
    refuse_caveats(change.caveats if strict else ())
    return Adjustment(**adjustment_record(change, month_is_default(request)))


def rates(
    *,
    plan: str | None = None,
    all_seasons: bool = False,
    month: str | None = None,
    utility: str | None = None,
    tariffs: Place | None = None,
    prices: Mapping[str, Number] | None = None,
    average_price: Number | None = None,
    adjustment: Number | None = None,
    subsidy: Number | None = None,
    strict: bool = False,
) -> RateTable:
    """Return the month's rate table, as `gasbill rates` gives it."""
    calculator, request = _prepare(**locals())
    table = calculator.rates(request, all_seasons)
    refuse_caveats(table.caveats if strict else ())
    record = rates_record(table, month_is_default(request))
    del record["discounts"]
    record["rows"] = tuple(RateRow(**row) for row in record["rows"])
    return RateTable(**record)


def bill(
    usage: Number | None = None,
    *,
    plan: str | None = None,
    discounts: Claims = (),
    fees: Claims = (),
    flow: Number | None = None,
    peak_month_usage: Number | None = None,
    own_basic_charge: Number | None = None,
    own_unit_rate: Number | None = None,
    days: int | None = None,
    period: Literal["regular", "move-in", "move-out", "supplier-delay"] | None = None,
    start: Day | None = None,
    end: Day | None = None,
    reading_date: Day | None = None,
    previous_reading_date: Day | None = None,
    moved_in: Day | None = None,
    moved_out: Day | None = None,
    suspended_days: int | None = None,
    suspended_on: Day | None = None,
    resumed_on: Day | None = None,
    paid: Day | None = None,
    previous_reading: Number | None = None,
    current_reading: Number | None = None,
    removed_reading: Number | None = None,
    installed_reading: Number | None = None,
    meter_digits: int | None = None,
    multiplier: Number | None = None,
    other_usage: Number | None = None,
    estimated: bool = False,
    previous_usage: Number | None = None,
    previous_estimate: Number | None = None,
    customer: str | None = None,
    postcode: str | None = None,
    payment_method: str | None = None,
    month: str | None = None,
    utility: str | None = None,
    tariffs: Place | None = None,
    prices: Mapping[str, Number] | None = None,
    average_price: Number | None = None,
    adjustment: Number | None = None,
    subsidy: Number | None = None,
    unit_rate: Number | None = None,
    strict: bool = False,
) -> Bill:
    """Return one bill, as `gasbill bill` gives it. A refusal names the `customer`, if given."""
    arguments = dict(locals())
    try:
        calculator, request = _prepare(**arguments)
        return _public_bill(calculator.bill(request), month_is_default(request), strict)
    except GasbillError as error:
        raise error.naming_customer(customer) from None


def bills(
    rows: Iterable[Mapping[Any, Any]],
    *,
    tariffs: Place | None = None,
    strict: bool = False,
    **defaults: object,
) -> Iterator[Bill | GasbillError]:
    """Yield each row's bill in turn, or the error that refused it.

    A row is a mapping with `bill`'s keywords as its keys, such as one of a DataFrame's records. Any
    of those keywords may also be given here, for the rows that lack it or leave it empty.
    """
    # For start-up: one bill needs no ledger.
    from gasbill.ledger.mappings import MappingJob, bill_mappings

    if unknown := sorted(defaults.keys() - INPUTS.keys()):
        raise TypeError(f"bills() got an unexpected keyword argument {unknown[0]!r}")
    texts = as_texts(defaults)  # now, since an iterator of discounts could be read only once
    # A fault in the tariffs or in a default is raised now, since it is no row's fault.
    calculator, request = _prepare(tariffs, **texts)
    calculator.catalog.utility(request.utility)
    return bill_mappings(MappingJob(calculator, texts, partial(_public_bill, strict=strict)), rows)


def _public_bill(computed: ComputedBill, is_month_defaulted: bool, strict: bool) -> Bill:
    refuse_caveats(bill_caveats(computed) if strict else ())
    record = bill_record(computed, is_month_defaulted)
    record["lines"] = tuple(Line(**line) for line in record["lines"])
    return Bill(**record)


def _prepare(tariffs: Place | None, **arguments: object) -> tuple[Calculator, Request]:
    """Return the calculator for the user's tariffs, and the request that the keywords make."""
    request = typed_request({name: value for name, value in arguments.items() if name in INPUTS})
    if tariffs is None:
        return _bundled, request
    return _calculator(fingerprint(os.fspath(tariffs))), request


@lru_cache(8)
def _calculator(files: tuple[tuple[Path, bytes], ...]) -> Calculator:
    """Return a calculator for a user's files. They are parsed again only if their bytes change."""
    return Calculator(Catalog(read_files(path for path, _content in files).verified()))
