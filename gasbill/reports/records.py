"""Results as plain records. Their keys are a contract: JSON, CSV and the Python API show them."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from gasbill.calculator import AdjustmentChange
from gasbill.engine.adjustment import Adjustment
from gasbill.engine.bill import Bill
from gasbill.engine.discounts import cap_alone, percent_in
from gasbill.engine.rates import Rate, RateTable, price_with_tax
from gasbill.engine.results import bill_figures
from gasbill.i18n import listing
from gasbill.model.caveat import Caveats, kinds, public_caveats
from gasbill.model.offers import Discount, offered
from gasbill.model.remark import Remark, merge, texts
from gasbill.output.data import Record
from gasbill.reports.caveats import bill_caveats
from gasbill.text.figures import digits

_WITH_TAX = ("basic_charge_with_tax", "unit_rate_with_tax")


def money(value: Decimal | None) -> Decimal | None:
    """Give a figure at least two decimals, as notices print rates and charges."""
    return None if value is None else Decimal(digits(value, 2))


def quantity(value: Decimal | None) -> Decimal | None:
    """Drop a figure's trailing zeros."""
    return None if value is None else Decimal(digits(value))


def whole(value: Decimal | None) -> int | Decimal | None:
    """Return a figure as an int if it is whole, so that JSON shows it as a number."""
    return int(value) if value is not None and value == int(value) else quantity(value)


def envelope(
    utility: str | None, month: object, body: Mapping[str, Any], caveats: Caveats = ()
) -> Record:
    """Wrap a result in the keys that every command's record has."""
    return {
        "utility": utility,
        "month": None if month is None else str(month),
        **body,
        "caveats": public_caveats(caveats),
    }


def adjustment_envelope(
    adjustment: Adjustment, body: Mapping[str, Any], caveats: Caveats
) -> Record:
    """Wrap a result that is about one adjustment's utility and month."""
    return envelope(adjustment.tariff.id, adjustment.month, body, caveats)


def closing_keys(defaulted: bool, notes: Iterable[Remark]) -> Record:
    """Return the keys that end a result for one month. They follow `caveats` in CSV."""
    return {"month_defaulted": defaulted, "notes": texts(notes)}


def csv_rows(record: Record) -> list[Record]:
    """Flatten a record into rows. Each repeats the utility, month and caveats, to stand alone."""
    rows = [record]
    if "rows" in record:
        shared = {key: record[key] for key in ("utility", "month") if record[key]}
        rows = [
            shared | row | {"caveats": row.get("caveats", record["caveats"])}
            for row in record["rows"]
        ]
    return list(map(_flat, rows))


def _flat(row: Record) -> Record:
    """Flatten one row. Prices differ in number by tariff, so their columns follow the caveats."""
    flat: Record = {}
    for key, value in row.items():
        if key == "caveats":
            flat[key] = kinds(value)
            flat |= {f"price_{name}": price for name, price in (row.get("prices") or {}).items()}
        elif key not in ("prices", "sources", *_WITH_TAX):
            flat[key] = flat_lines(value) if key == "lines" else value
    return flat | {key: row[key] for key in _WITH_TAX if key in row}  # newer columns go last


def flat_lines(lines: Iterable[Record]) -> list[str]:
    """Write a bill's lines as label=amount, for one cell of a table."""
    return [f"{line['label']}={line['amount']:f}" for line in lines]


def adjustment_figures(adjustment: Adjustment | None) -> Record:
    working = adjustment and adjustment.working
    return {
        "prices": {name: whole(price) for name, price in working.average.prices.items()}
        if working and working.average.prices
        else None,
        "average_price": working and whole(working.average.price),
        "price_change": working and whole(working.price_change),
        "adjustment": adjustment and money(adjustment.amount),
        "subsidy": adjustment and money(adjustment.subsidy),
        "net_adjustment": adjustment and money(adjustment.net),
    }


def adjustment_record(result: AdjustmentChange, defaulted: bool) -> Record:
    current = result.current
    window = current.import_months
    body = adjustment_figures(current) | {
        "change_from_previous_month": money(result.change),
        "subsidy_with_tax": money(current.subsidy_with_tax),
        "prices_from": window and str(window[0]),
        "prices_until": window and str(window[-1]),
    }
    return adjustment_envelope(current, body, result.caveats) | closing_keys(
        defaulted, current.notes
    )


def _discount_record(adjustment: Adjustment, discount: Discount) -> Record:
    return {
        "id": discount.id,
        "percent": quantity(
            percent_in(discount, adjustment.month) if discount.members else discount.percent
        ),
        "max_percent": quantity(discount.max_percent),
        "yen": discount.yen or None,
        "months": str(discount.availability.season),
        "automatic": discount.availability.automatic,
        "cap": cap_alone(adjustment, discount),
        "yen_per_m3": money(discount.yen_per_m3),
        "given": discount.given,
    }


def _with_tax(adjustment: Adjustment, rate: Rate) -> Record:
    if adjustment.tariff.tax_included:
        return {}
    prices = rate.band.basic_charge, rate.unit_rate
    return {
        key: money(price_with_tax(adjustment, price))
        for key, price in zip(_WITH_TAX, prices, strict=True)
    }


def rate_rows(table: RateTable) -> list[Record]:
    return [
        {
            "plan": plan.id,
            "season": str(rates_table.season),
            "band": rate.band.name,
            "up_to": quantity(rate.band.up_to),
            "basic_charge": money(rate.band.basic_charge),
            "flow_charge": money(rate.band.flow_charge),
            "peak_month_charge": money(rate.band.peak_month_charge),
            "base_unit_rate": money(rate.base_unit_rate),
            "unit_rate": money(rate.unit_rate),
            "previous_unit_rate": money(rate.previous_unit_rate),
            "incremental": rates_table.incremental,
        }
        | _with_tax(table.adjustment, rate)
        for _adjustment, plan, rates_table, rates in table.seasons
        for rate in rates
    ]


def rates_record(table: RateTable, defaulted: bool) -> Record:
    adjustment = table.adjustment
    discounts = [
        {"plan": plan.id, **_discount_record(adjustment, discount)}
        for plan in table.plans.values()
        for discount in offered(adjustment.tariff.discounts, plan.id)
    ]
    body = {
        "tax_included": adjustment.tariff.tax_included,
        "rows": rate_rows(table),
        "discounts": discounts,
    }
    return adjustment_envelope(adjustment, body, table.caveats) | closing_keys(
        defaulted, adjustment.notes
    )


def bill_record(bill: Bill, defaulted: bool = False) -> Record:
    """Return a bill as `bill` prints it in JSON. The order of its keys is that of CSV columns."""
    figures = bill_figures(bill)
    figures |= {key: money(figures[key]) for key in ("basic_charge", "unit_rate", "volume_charge")}
    figures["usage"] = quantity(bill.usage)
    later = {
        key: figures.pop(key)
        for key in ("discount_unused", "due_date", "early_until", "late_total", "late_charge")
    }
    lines = [
        {
            "kind": line.kind,
            "label": str(line.label),
            "detail": listing(line.detail),
            "amount": money(Decimal(line.amount)),
            "taxed": line.taxed,
        }
        for line in bill.lines
        if line.is_shown
    ]
    return (
        adjustment_envelope(bill.contract.adjustment, figures, bill_caveats(bill))
        | later
        | {"lines": lines}
        | closing_keys(defaulted, bill.notes)
    )


def quick_table_record(bills: Sequence[Bill], defaulted: bool) -> Record:
    contract = bills[0].contract
    rows = [
        {
            "plan": contract.plan.id,
            "usage": quantity(bill.usage),
            "band": bill.band.name,
            "unit_rate": money(bill.unit_rate),
            "discount": bill.discount,
            "total": bill.total,
            "tax": bill.tax,
            "caveats": public_caveats(bill.caveats),
        }
        for bill in bills
    ]
    caveats = merge(*(bill.caveats for bill in bills))
    record = adjustment_envelope(contract.adjustment, {"rows": rows}, caveats)
    return record | closing_keys(defaulted, bills[0].notes)
