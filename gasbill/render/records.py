"""Results as plain records. Their keys are a contract: JSON, CSV and the Python API show them."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.engine.discounts import cap_alone
from gasbill.engine.rates import RateTable
from gasbill.jobs.calculator import AdjustmentChange
from gasbill.model.caveat import Caveats, merge
from gasbill.model.numbers import digits
from gasbill.model.tariff import Extra, offered

Record = dict[str, Any]


def money(value: Decimal | None) -> Decimal | None:
    """With at least two decimals, as notices print rates and charges."""
    return None if value is None else Decimal(digits(value, 2))


def quantity(value: Decimal | None) -> Decimal | None:
    return None if value is None else Decimal(digits(value))


def whole(value: Decimal | None) -> int | Decimal | None:
    return int(value) if value is not None and value == int(value) else quantity(value)


def envelope(
    utility: str | None, month: object, body: Mapping[str, Any], caveats: Caveats = ()
) -> Record:
    return {
        "utility": utility,
        "month": None if month is None else str(month),
        **body,
        "caveats": caveats,
    }


def about(adjustment: Adjustment, body: Mapping[str, Any], caveats: Caveats) -> Record:
    return envelope(adjustment.tariff.id, adjustment.month, body, caveats)


def adjustment_figures(adjustment: Adjustment | None) -> Record:
    working = adjustment and adjustment.working
    return {
        "prices": {name: whole(price) for name, price in working.prices.items()}
        if working and working.prices
        else None,
        "average_price": working and whole(working.average_price),
        "price_change": working and whole(working.price_change),
        "adjustment": adjustment and money(adjustment.amount),
        "subsidy": adjustment and money(adjustment.subsidy),
        "net_adjustment": adjustment and money(adjustment.net),
    }


def adjustment_record(result: AdjustmentChange) -> Record:
    current = result.current
    window = current.month.price_window
    body = adjustment_figures(current) | {
        "change_from_previous_month": money(result.change),
        "subsidy_with_tax": money(current.subsidy_with_tax),
        "prices_from": current.working and str(window[0]),
        "prices_until": current.working and str(window[-1]),
    }
    return about(current, body, result.caveats)


def extra_record(extra: Extra) -> Record:
    return {
        "id": extra.id,
        "percent": quantity(extra.percent),
        "max_percent": quantity(extra.max_percent),
        "yen": extra.yen or None,
        "months": str(extra.season),
        "automatic": extra.automatic,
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
        for plan, rates_table, rates in table.seasons
        for rate in rates
    ]


def rates_record(table: RateTable) -> Record:
    adjustment = table.adjustment
    discounts = [
        {"plan": plan.id, **extra_record(discount), "cap": cap_alone(adjustment, discount)}
        for plan in {season.plan.id: season.plan for season in table.seasons}.values()
        for discount in offered(adjustment.tariff.discounts, plan)
    ]
    body = {
        "tax_included": adjustment.tariff.tax_included,
        "rows": rate_rows(table),
        "discounts": discounts,
    }
    return about(adjustment, body, table.caveats)


def bill_record(bill: Bill) -> Record:
    contract = bill.contract
    body = {
        "plan": contract.plan.id,
        "usage": quantity(bill.usage),
        "days": bill.period and bill.period.days,
        "prorated": bill.prorated,
        "band": bill.band.name,
        "basic_charge": money(bill.basic_charge),
        "unit_rate": money(bill.unit_rate),
        "volume_charge": money(bill.volume_charge),
        "discount": bill.discount,
        "fee": contract.fee_total,
        "total": bill.total,
        "tax": bill.tax,
        "total_before_tax": bill.total_before_tax,
        "total_before_subsidy": total_before_subsidy(bill),
    }
    return about(contract.adjustment, body, bill.caveats)


def quick_table_record(bills: Sequence[Bill]) -> Record:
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
            "caveats": bill.caveats,
        }
        for bill in bills
    ]
    return about(contract.adjustment, {"rows": rows}, merge(*(bill.caveats for bill in bills)))
