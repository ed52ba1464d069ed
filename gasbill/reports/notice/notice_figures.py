"""Gathering what a utility's monthly notice to customers says."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from gasbill.calculator import AdjustmentChange, Calculator, with_standard_usage
from gasbill.engine.bill import Bill
from gasbill.engine.rate_change import RateChange, rate_change
from gasbill.engine.rates import RateTable, compute_rates
from gasbill.errors import GasbillError
from gasbill.message_kinds import Kind
from gasbill.model.caveat import Caveats
from gasbill.model.issuer import Issuer
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, merge, note
from gasbill.model.request import Request
from gasbill.reports.caveats import folded


class Notice(NamedTuple):
    """The figures of a month's notice to customers."""

    adjustment: AdjustmentChange
    # None if last month's rates for the plan are not known.
    change: RateChange | None
    general: RateTable
    all_plans: RateTable | None
    # The standard household's bills, where the tariff or the user gives a usage.
    bill: Bill | None
    previous_bill: Bill | None
    caveats: Caveats
    issuer: Issuer | None

    def remarks(self) -> Iterator[Remark]:
        """Yield what the office should know about the notice."""
        yield from self.adjustment.current.notes
        if self.bill is None:
            advice = phrase("Give {@usage}, or standard_usage in the tariff.")
            yield note(Kind.LEFT_OUT, "The standard household is left out.", advice)
        yield from folded(Counter(self.caveats))


def prepare_notice(calculator: Calculator, request: Request, optional_plans: bool) -> Notice:
    """Work out the rates and the standard household's bills, for this month and the last."""
    adjustment = calculator.adjustment_change(request)
    current, previous = adjustment.current, adjustment.previous
    tariff = current.tariff
    plan = calculator.plan(tariff, request.terms.plan, current.month)
    general = compute_rates(current, previous, [plan], all_seasons=True)
    optional = (
        calculator.rates(request.updated(plan=None), all_seasons=True) if optional_plans else None
    )
    usage = with_standard_usage(request, tariff).meter.usage
    bill = previous_bill = None
    if usage is not None:
        bill = calculator.bill(request.updated(plan=plan.id, usage=usage))
        with suppress(GasbillError):  # the plan may be new this month
            if previous:
                previous_bill = calculator.bill(
                    Request(tariff.id, previous.month).updated(plan=plan.id, usage=usage)
                )
    parts = adjustment, general, optional, bill, previous_bill
    discounts = tariff.discounts if optional_plans else ()
    terms = (tariff.caveats_about("discount", discount=discount.id) for discount in discounts)
    caveats = merge(*(part.caveats for part in parts if part), *terms)
    change = rate_change(current, previous, plan)
    return Notice(
        adjustment,
        change,
        general,
        optional,
        bill,
        previous_bill,
        caveats,
        calculator.catalog.own.issuer,
    )
