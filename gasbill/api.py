"""The public Python API. Its results have the same names and values as the JSON output."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from gasbill.errors import GasbillError as GasbillError
from gasbill.i18n import _
from gasbill.jobs.calculator import Calculator
from gasbill.jobs.inputs import Inputs
from gasbill.loading.catalog import Catalog
from gasbill.model.caveat import Caveat as Caveat
from gasbill.model.caveat import refuse_caveats
from gasbill.render.records import Record, about, adjustment_record, bill_record, rate_rows

Number = int | str | Decimal
Place = str | os.PathLike[str]

_bundled = Calculator(Catalog())


@dataclass(frozen=True, kw_only=True)
class _Result:
    utility: str
    month: str
    caveats: tuple[Caveat, ...]


@dataclass(frozen=True, kw_only=True)
class Adjustment(_Result):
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


@dataclass(frozen=True, kw_only=True)
class RateTable(_Result):
    tax_included: bool
    rows: tuple[RateRow, ...]


@dataclass(frozen=True, kw_only=True)
class Bill(_Result):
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
    """The month's adjustment per cubic metre, as `gasbill adjust` gives it."""
    calculator, inputs = _prepare(**locals())
    return Adjustment(**_vetted(adjustment_record(calculator.adjustment_change(inputs)), strict))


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
    """The month's rate table, as `gasbill rates` gives it."""
    calculator, inputs = _prepare(**locals())
    table = calculator.rates(inputs, all_seasons)
    rows = tuple(RateRow(**row) for row in rate_rows(table))
    body = {"tax_included": table.adjustment.tariff.tax_included, "rows": rows}
    return RateTable(**_vetted(about(table.adjustment, body, table.caveats), strict))


def bill(
    usage: Number | None = None,
    *,
    plan: str | None = None,
    discounts: Iterable[str] = (),
    fees: Iterable[str] = (),
    flow: Number | None = None,
    peak_month_usage: Number | None = None,
    days: int | None = None,
    period: Literal["regular", "move-in", "move-out"] | None = None,
    start: date | str | None = None,
    end: date | str | None = None,
    previous_reading: Number | None = None,
    current_reading: Number | None = None,
    meter_digits: int | None = None,
    month: str | None = None,
    utility: str | None = None,
    tariffs: Place | None = None,
    prices: Mapping[str, Number] | None = None,
    average_price: Number | None = None,
    adjustment: Number | None = None,
    subsidy: Number | None = None,
    strict: bool = False,
) -> Bill:
    """One bill, as `gasbill bill` gives it. A discount is `"ID"` or `"ID=PERCENT"`."""
    calculator, inputs = _prepare(**locals())
    return Bill(**_vetted(bill_record(calculator.bill(inputs)), strict))


def _prepare(tariffs: Place | None, **arguments: object) -> tuple[Calculator, Inputs]:
    """A user's files are read on every call, since they may have changed."""
    texts = {
        name: _text(name, value) for name, value in arguments.items() if name in Inputs._fields
    }
    calculator = _bundled if tariffs is None else Calculator(Catalog.open(os.fspath(tariffs)))
    return calculator, Inputs(**texts)


def _text(name: str, value: object) -> str | None:
    if isinstance(value, float):
        raise GasbillError(
            _("{name} is a float, which cannot hold a decimal exactly.", name=name),
            _("Pass an int, a str or a Decimal."),
        )
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, Mapping):
        return ";".join(f"{key}={_text(name, item)}" for key, item in value.items()) or None
    if isinstance(value, Iterable):
        return ";".join(value) or None
    return (
        f"{value:f}" if isinstance(value, Decimal) and abs(value.adjusted()) < 100 else str(value)
    )


def _vetted(record: Record, strict: bool) -> Record:
    if strict:
        refuse_caveats(record["caveats"])
    return record
