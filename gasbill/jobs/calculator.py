"""The one pricing path: text inputs, through the catalog, into the engine."""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, TypeVar

from gasbill.engine.adjustment import Adjustment, change_between, compute_adjustment
from gasbill.engine.bill import Bill, Demand, compute_bill
from gasbill.engine.contract import Contract, prepare_contract
from gasbill.engine.rates import RateTable, compute_rates
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.jobs.inputs import (
    ADJUSTMENT_INPUTS,
    CONTRACT_INPUTS,
    SETTING_INPUTS,
    Inputs,
    optional,
    parse_claims,
    parse_period,
    parse_supplied,
    parse_usage,
)
from gasbill.loading.catalog import Catalog
from gasbill.model.caveat import Caveats, merge
from gasbill.model.month import Month, parse_month
from gasbill.model.names import find, offer_named
from gasbill.model.period import Period
from gasbill.model.quantities import (
    FLOW,
    PEAK_MONTH_USAGE,
)
from gasbill.model.tariff import Plan

_DEFAULT_PLAN = "general"
T = TypeVar("T")
Texts = tuple[str | None, ...]


class AdjustmentChange(NamedTuple):
    """A month's adjustment beside the month before."""

    current: Adjustment
    previous: Adjustment | None
    change: Decimal | None
    caveats: Caveats


class Setting(NamedTuple):
    """All that a bill needs but the usage."""

    contract: Contract
    demand: Demand | None
    period: Period | None


def _remembered(function: Callable[..., T], size: int) -> Callable[..., T]:
    """A cache that keeps refusals too: a misspelt plan may stand on a million rows."""

    @lru_cache(size)
    def attempt(*arguments: object) -> T | GasbillError:
        try:
            return function(*arguments)
        except GasbillError as error:
            return error.detached()

    def recall(*arguments: object) -> T:
        result = attempt(*arguments)
        if isinstance(result, GasbillError):
            raise result.detached()
        return result

    return recall


class Calculator:
    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog
        self._adjustment = _remembered(self._compute_adjustment, 256)
        self._contract = _remembered(self._prepare_contract, 2048)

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

    def setting(self, inputs: Inputs) -> Setting:
        period = parse_period(inputs.days, inputs.period, inputs.start, inputs.end)
        ended = Month(period.end.year, period.end.month) if period and period.end else None
        contract = self._contract(inputs[:CONTRACT_INPUTS], ended)
        if inputs.flow is inputs.peak_month_usage is None:
            return Setting(contract, None, period)
        demand = Demand(
            optional(FLOW, inputs.flow), optional(PEAK_MONTH_USAGE, inputs.peak_month_usage)
        )
        return Setting(contract, demand, period)

    def bill(self, inputs: Inputs) -> Bill:
        contract, demand, period = self.setting(inputs)
        usage = parse_usage(contract.adjustment.tariff.meter_step, *inputs[SETTING_INPUTS:])
        return compute_bill(contract, usage, demand, period)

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
