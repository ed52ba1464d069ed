"""Gathering what a utility's monthly notice to customers says."""

from contextlib import suppress
from typing import NamedTuple

from gasbill.engine.bill import Bill
from gasbill.engine.rates import RateTable, compute_rates
from gasbill.errors import GasbillError
from gasbill.jobs.calculator import AdjustmentChange, Calculator
from gasbill.jobs.inputs import Inputs, with_standard_usage
from gasbill.model.caveat import Caveats, merge


class Notice(NamedTuple):
    adjustment: AdjustmentChange
    general: RateTable
    all_plans: RateTable | None
    # The standard household's bills, where the tariff or the user gives a usage.
    bill: Bill | None
    previous_bill: Bill | None
    caveats: Caveats


def prepare_notice(calculator: Calculator, inputs: Inputs, optional_plans: bool) -> Notice:
    adjustment = calculator.adjustment_change(inputs)
    current, previous = adjustment.current, adjustment.previous
    tariff = current.tariff
    plan = calculator.plan(current, inputs.plan)
    general = compute_rates(current, previous, [plan], all_seasons=True)
    optional = (
        compute_rates(current, previous, tariff.plans, all_seasons=True) if optional_plans else None
    )
    usage = with_standard_usage(inputs, tariff).usage
    bill = previous_bill = None
    if usage is not None:
        bill = calculator.bill(inputs._replace(plan=plan.id, usage=usage))
        with suppress(GasbillError):  # the plan may be new this month
            if previous:
                previous_bill = calculator.bill(
                    Inputs(tariff.id, str(previous.month), plan=plan.id, usage=usage)
                )
    parts = adjustment, general, optional, bill, previous_bill
    discounts = tariff.discounts if optional_plans else ()
    terms = (tariff.caveats_about("discount", discount=discount.id) for discount in discounts)
    caveats = merge(*(part.caveats for part in parts if part), *terms)
    return Notice(adjustment, general, optional, bill, previous_bill, caveats)
