"""A bill's figures by the names that users see. The names are a contract."""

from typing import Any

from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.model.lines import BASIC_KINDS, FEE, VOLUME
from gasbill.model.numbers import ONE, ZERO, exact
from gasbill.model.rounding import Rounding


def bill_figures(bill: Bill) -> dict[str, Any]:
    """Return a bill's figures under the keys of the JSON output."""
    return {
        "plan": bill.contract.plan.id,
        "usage": bill.usage,
        "days": bill.days,
        "prorated": bill.prorated,
        "band": bill.band.name,
        "basic_charge": bill.sum(*BASIC_KINDS),
        "unit_rate": bill.unit_rate,
        "volume_charge": bill.sum(VOLUME),
        "discount": bill.discount,
        "fee": int(bill.sum(FEE)),
        "total": bill.total,
        "tax": bill.tax,
        "total_before_tax": bill.total_before_tax,
        "total_before_subsidy": total_before_subsidy(bill),
        "discount_unused": bill.discount_unused,
        "due_date": bill.due.due_date,
        "early_until": bill.due.early_until,
        "late_total": bill.due.late_total,
        "late_charge": bill.due.late_charge,
    }


@exact
def possible_error(bill: Bill) -> int:
    """Return how many yen estimated import prices may put a bill off."""
    adjustment = bill.contract.adjustment
    tax = ONE if adjustment.tariff.tax_included else ONE + adjustment.tax_rate
    return Rounding(ONE, "away-from-zero").yen(
        (adjustment.estimate_error or ZERO) * bill.usage * tax
    )
