"""Changes to a tariff file's plain values: new price tables, a rise, and a later first month."""

from collections.abc import Collection, Iterator
from decimal import Decimal

from gasbill.loading.printed import BILL_FIGURES
from gasbill.loading.rewriting import Value
from gasbill.model.month import Month, parse_month
from gasbill.model.numbers import CUBIC_METRES, YEN, ZERO, exact
from gasbill.model.quantities import SIGNED_AMOUNT
from gasbill.text.figures import digits
from gasbill.text.spelling import narrow
from gasbill.upkeep.price_sheet.price_tables import PriceStep, PriceTable

_TABLE_KEYS = ("basic_charge", "base_unit_rate", "bands", "blocks", "same_as", "known_up_to")
_ANY_FIGURE = SIGNED_AMOUNT._replace(units=(*YEN, *CUBIC_METRES))
_FIGURES_OF_PRICES = {"unit_rates", *BILL_FIGURES.split()}


def start_in(tariff: Value, first: Month, *, has_new_prices: bool) -> None:
    """Give a tariff a later first month, and drop what belonged to its old months or prices."""
    tariff["from"] = str(first)
    for key in "until", "changeover":
        tariff.pop(key, None)
    if tariff.get("confirmed_through") and parse_month(tariff["confirmed_through"]) < first:
        tariff["confirmed_through"] = str(first)
    tariff["printed"] = [
        entry
        for entry in _as_list(tariff.get("printed"))
        if parse_month(entry["month"]) >= first
        and not (has_new_prices and _FIGURES_OF_PRICES.intersection(entry))
    ]
    if not tariff["printed"]:
        del tariff["printed"]


def plan_entry(table: PriceTable, old: Value) -> Value:
    """Return a plan with a sheet's table. It keeps whatever else the old plan says."""
    entry = {key: value for key, value in old.items() if key not in _TABLE_KEYS}
    name = old.get("name")
    if table.name and table.name not in (name.values() if isinstance(name, dict) else [name]):
        entry["name"] = table.name
    form = "blocks" if table.is_incremental else "bands"
    old_rows = _as_list(old.get(form))
    if len(old_rows) != len(table.steps):
        old_rows = [{}] * len(table.steps)
    rows = [_row(form, *pair) for pair in zip(table.steps, old_rows, strict=True)]
    if form == "bands":
        return entry | {form: rows}
    entry["basic_charge"] = _figure(table.steps[0].basic_charge, old.get("basic_charge"))
    if len(rows) > 1 or any(old_rows):
        return entry | {form: rows}
    return entry | {"base_unit_rate": _figure(table.steps[0].unit_rate, old.get("base_unit_rate"))}


def _row(form: str, step: PriceStep, old: Value) -> Value:
    figures = {
        "up_to": step.span.upper,
        "basic_charge": step.basic_charge if form == "bands" else None,
        "base_unit_rate": step.unit_rate,
    }
    row = old | {
        key: _figure(value, old.get(key)) for key, value in figures.items() if value is not None
    }
    was_flat = bool(old) and not number_in(old["base_unit_rate"])
    if step.unit_rate and was_flat:
        row.pop("adjusted", None)
    elif not step.unit_rate and not was_flat:
        row["adjusted"] = "false"
    return row


def remove_plans(tariff: Value, keys: Collection[str]) -> list[str]:
    """Remove some plans, and return the ids of the discounts and fees that only they had."""
    ids = {narrow(key).lower() for key in keys}

    def is_still_on_a_plan(entry: Value) -> bool:
        listed = _as_list(entry.get("plans"))
        left = [plan for plan in listed if narrow(plan).lower() not in ids]
        if left != listed:
            entry["plans"] = left
        return bool(left) or not listed

    for key in keys:
        del tariff["plans"][key]
    if caveats := tariff.get("caveats"):
        tariff["caveats"] = list(filter(is_still_on_a_plan, caveats))
    unused = []
    for offers in tariff.get("discounts") or {}, tariff.get("fees") or {}:
        for name in [name for name in offers if not is_still_on_a_plan(offers[name])]:
            del offers[name]
            unused.append(name)
    return unused


@exact
def raise_prices(plan: Value, basic_charge: Decimal, unit_rate: Decimal) -> None:
    """Add to every basic charge and base unit rate in a plan. A step at 0 yen stays flat."""
    for row in mappings_in(plan):
        if basic_charge and row.get("basic_charge"):
            row["basic_charge"] = _as_yen(number_in(row["basic_charge"]) + basic_charge)
        if unit_rate and (rate := number_in(row.get("base_unit_rate"))):
            row["base_unit_rate"] = _as_yen(rate + unit_rate)


def _as_yen(amount: Decimal) -> str:
    """Write whole yen bare, and any other amount with at least two decimals."""
    return digits(amount, 2 if amount % 1 else 0)


def mappings_in(value: Value) -> Iterator[Value]:
    """Yield a value if it is a mapping, and then each mapping inside it, such as a plan's rows."""
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    for inner in value if isinstance(value, list) else ():
        yield from mappings_in(inner)


def _figure(value: Decimal, old: str | None) -> str:
    """Write a figure, as it was typed before if it is the same."""
    return old if old and number_in(old) == value else digits(value)


def number_in(text: str | None) -> Decimal:
    return _ANY_FIGURE.parse(text) if text else ZERO


def _as_list(value: Value) -> list[Value]:
    return value if isinstance(value, list) else [value] if value else []
