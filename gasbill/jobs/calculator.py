"""The one pricing path: text inputs, through the catalog, into the engine."""

from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from gasbill.engine.adjustment import Adjustment, change_between, compute_adjustment
from gasbill.engine.bill import Bill, Demand, compute_bill
from gasbill.engine.contract import Contract, prepare_contract
from gasbill.engine.meter import usage_between
from gasbill.engine.rates import RateTable, compute_rates
from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.i18n import _
from gasbill.jobs.inputs import (
    ADJUSTMENT_INPUTS,
    CONTRACT_INPUTS,
    Inputs,
    optional,
    parse_claims,
    parse_period,
    parse_supplied,
)
from gasbill.loading.catalog import Catalog
from gasbill.model.caveat import Caveats, merge
from gasbill.model.month import Month, parse_month
from gasbill.model.names import find, offer_named
from gasbill.model.numbers import digits
from gasbill.model.quantities import (
    CURRENT_READING,
    FLOW,
    METER_DIGITS,
    PEAK_MONTH_USAGE,
    PREVIOUS_READING,
    USAGE,
)
from gasbill.model.tariff import Plan, Tariff

_DEFAULT_PLAN = "general"
Texts = tuple[str | None, ...]


class AdjustmentChange(NamedTuple):
    """A month's adjustment beside the month before."""

    current: Adjustment
    previous: Adjustment | None
    change: Decimal | None
    caveats: Caveats


class Calculator:
    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog
        self._adjustment = lru_cache(256)(self._compute_adjustment)
        self._contract = lru_cache(2048)(self._prepare_contract)

    def month(self, inputs: Inputs) -> Month:
        if inputs.month is None:
            return self.catalog.latest_month(self.catalog.utility(inputs.utility))
        return parse_month(inputs.month)

    def adjustment(self, inputs: Inputs) -> Adjustment:
        return self._adjustment(inputs[:ADJUSTMENT_INPUTS])

    def adjustment_change(self, inputs: Inputs) -> AdjustmentChange:
        current = self.adjustment(inputs)
        try:
            previous = self.adjustment(Inputs(current.tariff.id, str(current.month.shift(-1))))
        except GasbillError:  # last month is only a comparison, and is shown as unknown
            previous = None
        if previous and previous.tariff.tax_included != current.tariff.tax_included:
            previous = None
        caveats = merge(current.caveats, previous.caveats if previous else ())
        return AdjustmentChange(current, previous, change_between(previous, current), caveats)

    def rates(self, inputs: Inputs, all_seasons: bool = False) -> RateTable:
        current, previous, _change, _caveats = self.adjustment_change(inputs)
        plans = current.tariff.plans if inputs.plan is None else [self.plan(current, inputs.plan)]
        return compute_rates(current, previous, plans, all_seasons)

    def plan(self, adjustment: Adjustment, text: str | None) -> Plan:
        plans = adjustment.tariff.plans
        if text is None and len(plans) == 1:
            return plans[0]
        text = _DEFAULT_PLAN if text is None else text
        if plan := find(text, plans):
            return plan
        if any(find(text, other.plans) for other in self.catalog.revisions(adjustment.tariff.id)):
            raise GasbillError(
                _(
                    "The plan {plan} has no known rates for {month}.",
                    plan=quoted(text),
                    month=adjustment.month,
                ),
                _("Choose another month, or give a tariff with --tariffs."),
                field="plan",
            )
        raise GasbillError(
            _("Unknown plan {name}.", name=quoted(text)), offer_named(text, plans), field="plan"
        )

    def contract(self, inputs: Inputs) -> Contract:
        return self._contract(inputs[:CONTRACT_INPUTS], None)

    def bill(self, inputs: Texts) -> Bill:
        """Takes `Inputs`, or for a batch's speed a plain tuple in the same order."""
        days, kind, start, end, usage, previous, current, meter_digits, flow, peak = inputs[
            CONTRACT_INPUTS:
        ]
        period = ended = demand = None
        if not (days is kind is start is end is None):
            period = parse_period(days, kind, start, end)
            ended = Month(period.end.year, period.end.month) if period and period.end else None
        contract = self._contract(inputs[:CONTRACT_INPUTS], ended)
        if usage is not None and previous is current is None:
            amount = USAGE.parse(usage)
        else:
            amount = _metered(contract.adjustment.tariff, usage, previous, current, meter_digits)
        if not (flow is peak is None):
            demand = Demand(optional(FLOW, flow), optional(PEAK_MONTH_USAGE, peak))
        return compute_bill(contract, amount, demand, period)

    def _compute_adjustment(self, texts: Texts) -> Adjustment:
        inputs = Inputs(*texts)
        supplied, month = parse_supplied(inputs), self.month(inputs)
        tariff = self.catalog.tariff(self.catalog.utility(inputs.utility), month)
        return compute_adjustment(tariff, self.catalog.national(month), supplied)

    def _prepare_contract(self, texts: Texts, ended: Month | None) -> Contract:
        inputs = Inputs(*texts)
        if ended:
            if inputs.month is not None and self.month(inputs) != ended:
                raise GasbillError(
                    _(
                        "The period ends in {ended}, but the month is given as {month}.",
                        ended=ended,
                        month=self.month(inputs),
                    ),
                    _("Leave out the month: it follows from the last day."),
                    field="end",
                )
            inputs = inputs._replace(month=str(ended))
        adjustment = self.adjustment(inputs)
        return prepare_contract(
            adjustment,
            self.plan(adjustment, inputs.plan),
            parse_claims(inputs.discounts, adjustment.tariff.discounts),
            parse_claims(inputs.fees, adjustment.tariff.fees),
        )


def _metered(
    tariff: Tariff,
    usage: str | None,
    previous: str | None,
    current: str | None,
    meter_digits: str | None,
) -> Decimal:
    if previous is None or current is None:
        raise UsageError(
            _("The usage is missing."),
            _("Give --usage, or both --previous-reading and --current-reading."),
            field="usage"
            if previous is current
            else "current_reading"
            if previous
            else "previous_reading",
        )
    amount = usage_between(
        PREVIOUS_READING.parse(previous),
        CURRENT_READING.parse(current),
        tariff.meter_step,
        None if meter_digits is None else int(METER_DIGITS.parse(meter_digits)),
    )
    if amount > USAGE.maximum:
        USAGE._replace(field="current_reading").parse(digits(amount))  # refuses, with the range
    if usage is not None and USAGE.parse(usage) != amount:
        raise GasbillError(
            _(
                "The readings make {metered} m3, but the usage is given as {usage}.",
                metered=digits(amount),
                usage=quoted(usage),
            ),
            _("Correct one of them, or leave one out."),
            field="usage",
        )
    return amount
