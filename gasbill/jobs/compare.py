"""Ranking a utility's plans by what the same usage would cost on each."""

from collections.abc import Sequence
from typing import NamedTuple

from gasbill.engine.bill import Bill
from gasbill.errors import GasbillError, option_name, quoted
from gasbill.i18n import _
from gasbill.jobs.calculator import Calculator
from gasbill.jobs.inputs import Inputs, join_claims, parse_claims
from gasbill.model.caveat import Caveats, merge
from gasbill.model.names import find, offer_named
from gasbill.model.tariff import DEMAND_INPUTS, Plan, Tariff, claimable


class Quote(NamedTuple):
    """A plan's bills, or the reason why it has none."""

    plan: Plan
    bills: tuple[Bill, ...] = ()
    reason: str | None = None
    rank: int | None = None
    saving: int | None = None

    @property
    def total(self) -> int | None:
        return sum(bill.total for bill in self.bills) if self.bills else None


class Comparison(NamedTuple):
    baseline: Quote
    quotes: list[Quote]
    caveats: Caveats


def compare_plans(calculator: Calculator, months: Sequence[Inputs], business: bool) -> Comparison:
    """Each of `months` holds a month's usage, and the plan that savings are measured against."""
    current = calculator.plan(calculator.adjustment(months[-1]), months[-1].plan)
    tariffs = [calculator.adjustment(inputs).tariff for inputs in months]
    plans = {plan.id: plan for tariff in tariffs for plan in tariff.plans}
    compared = [
        plan for plan in plans.values() if business or not plan.business or plan.id == current.id
    ]
    _refuse_unused(months, tariffs, compared)
    baseline = Quote(current, tuple(bill_on(calculator, inputs, current) for inputs in months))
    priced, unpriced = [], []
    for plan in compared:
        try:
            priced.append(
                Quote(plan, tuple(bill_on(calculator, inputs, plan) for inputs in months))
            )
        except GasbillError as error:
            unpriced.append(Quote(plan, reason=error.problem))
    totals = sorted(quote.total or 0 for quote in priced)
    ranked = [
        quote._replace(
            rank=totals.index(quote.total or 0) + 1,
            saving=(baseline.total or 0) - (quote.total or 0),
        )
        for quote in sorted(priced, key=lambda quote: quote.total or 0)
    ]
    caveats = merge(*(bill.caveats for quote in ranked for bill in quote.bills))
    return Comparison(baseline, ranked + unpriced, caveats)


def bill_on(calculator: Calculator, inputs: Inputs, plan: Plan) -> Bill:
    """The bill with just the discounts, fees and quantities that this plan takes."""
    tariff = calculator.adjustment(inputs).tariff
    kept: dict[str, str | None] = {}
    for name, extras in ("discounts", tariff.discounts), ("fees", tariff.fees):
        optional = claimable(extras, plan)
        claims = parse_claims(getattr(inputs, name), extras)
        kept[name] = join_claims([claim for claim in claims if find(claim.name, optional)])
    for name in DEMAND_INPUTS:
        kept[name] = getattr(inputs, name) if name in plan.required_inputs else None
    return calculator.bill(inputs._replace(plan=plan.id, **kept))


def _refuse_unused(months: Sequence[Inputs], tariffs: list[Tariff], plans: list[Plan]) -> None:
    for field in "discounts", "fees":
        available = [
            extra
            for tariff in tariffs
            for plan in plans
            for extra in claimable(getattr(tariff, field), plan)
        ]
        for text in {getattr(inputs, field) for inputs in months}:
            for claim in parse_claims(text, available):
                if not find(claim.name, available):
                    problem = _("None of the plans compared takes {name}.", name=quoted(claim.name))
                    raise GasbillError(problem, offer_named(claim.name, available))
    for name in DEMAND_INPUTS:
        given = any(getattr(inputs, name) is not None for inputs in months)
        if given and not any(name in plan.required_inputs for plan in plans):
            raise GasbillError(
                _("None of the plans compared takes {name}.", name=option_name(name)),
                _("Leave it out, or add --business."),
            )
