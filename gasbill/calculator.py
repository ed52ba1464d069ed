"""The one pricing path: a request, through the catalog, into the engine."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, TypeVar

from gasbill.engine.adjustment import (
    Adjustment,
    change_between,
    compute_adjustment,
    for_plan,
    unconfirmed,
)
from gasbill.engine.bill import Bill, compute_bill
from gasbill.engine.contract import Contract, PlanRates, make_contract, plan_rates
from gasbill.engine.own_prices import OwnPrices
from gasbill.engine.period import closing_notes, reading_month, resolve_period
from gasbill.engine.rates import RateTable, compute_rates
from gasbill.engine.timing import BilledTiming, Side, Timing, reduce_timing, side_of_changeover
from gasbill.engine.usage import metered_usage, summed_usage
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, language, naming, sentences
from gasbill.loading.catalog import Catalog
from gasbill.model.caveat import Caveats
from gasbill.model.month import Month
from gasbill.model.names import find, suggest_named
from gasbill.model.numbers import exact
from gasbill.model.period import Period
from gasbill.model.remark import merge
from gasbill.model.request import Request, Supplied, Terms
from gasbill.model.tariff import Formula, Plan, Tariff

DEFAULT_PLAN = "general"
# For a tariff without a standard household: the m3 that notices commonly take.
_LP_USAGE, _CITY_USAGE = Decimal(10), Decimal(30)
T = TypeVar("T")


class AdjustmentChange(NamedTuple):
    """A month's adjustment beside the month before."""

    current: Adjustment
    previous: Adjustment | None
    # How far the net adjustment moved or, across a new formula, the unit rates.
    change: Decimal | None
    caveats: Caveats

    @property
    def has_new_formula(self) -> bool:
        """Whether the two adjustments are measured differently, so that their gap means nothing."""
        rules = [each.tariff.adjustment for each in (self.previous, self.current) if each]
        terms = [rule.terms for rule in rules if isinstance(rule, Formula)]
        return len(terms) == 2 and terms[0] != terms[1]


def _remembered(function: Callable[..., T], size: int) -> Callable[..., T]:
    """Cache a function's results and its refusals, since a misspelt plan may be on every row.

    Both have words for options in them, so the language and the naming are part of the key.
    """

    @lru_cache(size)
    def result_or_refusal(_wording: object, *arguments: object) -> T | GasbillError:
        try:
            return function(*arguments)
        except GasbillError as error:
            return error.detached()

    def remembered(*arguments: object) -> T:
        result = result_or_refusal((language.get(), naming.get()), *arguments)
        if isinstance(result, GasbillError):
            raise result.detached()
        return result

    return remembered


class Calculator:
    """Answers requests from a catalog of tariffs, and remembers the rates that it works out."""

    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog
        self._tariff = _remembered(
            lambda text, month: catalog.tariff(catalog.utility(text), month), 256
        )
        self._adjustment = _remembered(self._compute_adjustment, 256)
        self._rates = _remembered(self._prepare_rates, 4096)
        self._contract = _remembered(self._prepare_contract, 2048)

    def month(self, request: Request) -> Month:
        """Return the request's reading month, or else the latest that the data confirms."""
        stated = reading_month(request.dates, request.month)
        return stated or self.catalog.latest_month(self.catalog.utility(request.utility))

    def timing(self, request: Request) -> Timing:
        """Return the request's reading month, that month's tariff, and the period."""
        if request.month and not request.has_gas:  # its date only starts the days to pay
            period = Period(read_on=request.dates.reading_date)
            return Timing(self._tariff(request.utility, request.month), request.month, period)
        month = self.month(request)
        tariff = self._tariff(request.utility, month)
        period = resolve_period(request.dates, month, tariff.proration)
        if notes := closing_notes(request.dates, request.month, month):
            period = period._replace(notes=period.notes + notes)
        return Timing(tariff, month, period)

    def adjustment(self, request: Request) -> Adjustment:
        """Return the month's adjustment, before any plan's own price cap."""
        return self._adjustment(request.utility, self.month(request), request.supplied, False)

    def adjustment_change(self, request: Request) -> AdjustmentChange:
        """Return this month's and last month's adjustment, for the request's plan if it has one."""
        current = self.adjustment(request)
        previous = self._previous_adjustment(current)
        if request.terms.plan is not None:
            plan = self.plan(current.tariff, request.terms.plan, current.month)
            current = for_plan(current, plan)
            if previous and (previous_plan := find(plan.id, previous.tariff.plans)):
                previous = for_plan(previous, previous_plan)
        caveats = merge(current.caveats, previous.caveats if previous else ())
        result = AdjustmentChange(current, previous, change_between(previous, current), caveats)
        if previous and result.has_new_formula:
            from gasbill.engine.rate_change import common_move  # for start-up: it is rare

            plans = self.compared_plans(current, request)
            return result._replace(change=common_move(self.adjustment(request), previous, plans))
        return result

    def compared_plans(self, adjustment: Adjustment, request: Request) -> Sequence[Plan]:
        """Return the request's plan or the general one, or every plan if there is neither."""
        tariff, named = adjustment.tariff, request.terms.plan
        if named is None and needs_a_plan(tariff):
            return tariff.plans
        return [self.plan(tariff, named, adjustment.month)]

    def _previous_adjustment(self, current: Adjustment) -> Adjustment | None:
        """Return last month's adjustment, or None if it is unknown or cannot be compared."""
        tariff = current.tariff
        try:
            previous = self.adjustment(Request(tariff.id, current.month.shift(-1)))
        except GasbillError:
            return None
        if previous.tariff.tax_included != tariff.tax_included:
            return None
        # This month's caveat about an unconfirmed tariff says all that last month's would.
        is_already_said = set(unconfirmed(tariff, current.month)) <= set(current.caveats)
        if previous.tariff is tariff and is_already_said:
            return _without_unconfirmed_caveat(previous)
        return previous

    def rates(self, request: Request, all_seasons: bool = False) -> RateTable:
        """Return the month's rate table, for the request's plan or else for every plan."""
        current, previous, _change, _caveats = self.adjustment_change(request)
        tariff, named = current.tariff, request.terms.plan
        plans = tariff.plans if named is None else [self.plan(tariff, named, current.month)]
        return compute_rates(current, previous, plans, all_seasons)

    def plan(self, tariff: Tariff, text: str | None, month: Month) -> Plan:
        """Return the plan that `text` names. With no text, it is the only plan or `general`."""
        if text is None and len(tariff.plans) == 1:
            return tariff.plans[0]
        is_unnamed = text is None
        text = DEFAULT_PLAN if text is None else text
        if plan := find(text, tariff.plans):
            return plan
        if any(find(text, other.plans) for other in self.catalog.revisions(tariff.id)):
            raise GasbillError(
                _(
                    "The plan {plan} has no known rates for {month}.",
                    plan=quoted(text),
                    month=month,
                ),
                _("Choose another month, or give a tariff with {@tariffs}."),
                field="plan",
            )
        if is_unnamed:
            raise GasbillError(
                _("No plan is given, and the tariff has several, none of which is general."),
                sentences(_("Give {@plan}."), suggest_named("", tariff.plans)),
                field="plan",
            )
        raise GasbillError(
            _("Unknown plan {name}.", name=quoted(text)),
            suggest_named(text, tariff.plans),
            field="plan",
        )

    def tariff_in_force(self, utility: str, month: Month, side: Side) -> Tariff:
        """Return the month's tariff, or the one before if the period ends before a changeover."""
        tariff = self._tariff(utility, month)
        return self._before_changeover(tariff) if side == "old" else tariff

    def billed_timing(self, timing: Timing) -> BilledTiming:
        """Reduce a timing to what a bill needs of it."""
        in_force = self.tariff_in_force(timing.tariff.id, timing.month, side_of_changeover(timing))
        return reduce_timing(timing, in_force)

    def contract(self, timing: BilledTiming, supplied: Supplied, terms: Terms) -> Contract:
        """Return the rates, discounts and fees that a customer on these terms has at this time."""
        return self._contract(timing.utility, timing.month, supplied, terms, timing.period.side)

    def rates_with(self, rates: PlanRates, month: Month, supplied: Supplied) -> PlanRates:
        """Return the same plan's rates for another month, or with other figures supplied."""
        tariff = rates.adjustment.tariff
        is_old = tariff.first < self._tariff(tariff.id, month).first
        return self._rates(tariff.id, month, supplied, rates.plan.id, rates.own, is_old)

    @exact
    def bill(self, request: Request) -> Bill:
        """Reduce a request to its timing, its contract and its usage, and price those."""
        return self._bill(request, self.timing(request))

    @exact
    def standard_bill(self, request: Request) -> Bill:
        """Price a request as a notice does: wholly at its month's rates, despite a changeover."""
        timing = self.timing(request)
        return self._bill(request, timing._replace(tariff=timing.tariff._replace(changeover=None)))

    def _bill(self, request: Request, when: Timing) -> Bill:
        if not request.has_gas:
            from gasbill.engine.without_gas import bill_without_gas  # for start-up: it is rare

            national = self.catalog.national(when.month)
            return bill_without_gas(when, national, request.sales, request.carried)
        timing = self.billed_timing(when)
        contract = self.contract(timing, request.supplied, request.terms)
        tariff = contract.tariff
        rules = tariff.meter_step, tariff.is_meter_step_assumed, tariff.rounding.usage
        if request.meters:
            usage = summed_usage(request.meters, *rules)
        else:
            usage = metered_usage(request.meter, *rules)
        return compute_bill(contract, usage, timing, request.sales, carried=request.carried)

    def _compute_adjustment(
        self, utility: str | None, month: Month, supplied: Supplied, old: bool
    ) -> Adjustment:
        """Work out an adjustment. With `old`, use the revision before and this month's prices."""
        tariff = self._tariff(utility, month)
        notes = self.catalog.notes_on(tariff, month)
        if old:
            tariff = self._before_changeover(tariff)
        if (
            tariff.adjustment == "unpublished"
            and supplied.unit_rate is None
            and month not in tariff.listed_months
        ):
            raise self._unknown_rates_error(tariff, month)
        adjustment = compute_adjustment(tariff, self.catalog.national(month), supplied)
        if supplied != Supplied() or self.catalog.own.sources:
            # For start-up: the bundled data needs no second look.
            from gasbill.loading.month_warnings import month_warnings

            notes += month_warnings(self.catalog, adjustment)
        return adjustment._replace(notes=notes)

    def _before_changeover(self, new: Tariff) -> Tariff:
        """Return the revision before this one, fit to price the days before the changeover."""
        old = self._tariff(new.id, new.first.shift(-1))
        if old.tax_included != new.tax_included:
            raise GasbillError(
                _(
                    "One revision is with tax and the other without, so a period cannot be split "
                    "between them."
                ),
                _("Write both on the same basis."),
            )
        return old._replace(confirmed_through=None, changeover=None)

    def _unknown_rates_error(self, tariff: Tariff, month: Month) -> GasbillError:
        problem = _(
            "The unit rates of {utility} for {month} are not known, nor is its formula.",
            utility=tariff.name,
            month=month,
        )
        if any(other.first < tariff.first for other in self.catalog.revisions(tariff.id)):
            revised = _(
                "{utility} revised its tariff from {first} readings.",
                utility=tariff.name,
                first=tariff.first,
            )
            problem = sentences(revised, problem)
        remedy = _("For a bill, give {@unit_rate} from the meter slip.")
        return GasbillError(problem, remedy, field="month")

    def _prepare_rates(
        self,
        utility: str,
        month: Month,
        supplied: Supplied,
        plan: str | None,
        own: OwnPrices,
        old: bool,
    ) -> PlanRates:
        adjustment = self._adjustment(utility, month, supplied, old)
        return plan_rates(adjustment, self.plan(adjustment.tariff, plan, month), own)

    def _prepare_contract(
        self, utility: str, month: Month, supplied: Supplied, terms: Terms, side: Side
    ) -> Contract:
        own = OwnPrices(terms.own_basic_charge, terms.own_unit_rate)
        rates = self._rates(utility, month, supplied, terms.plan, own, side == "old")
        contract = make_contract(rates, terms)
        if side != "both":
            return contract
        return contract._replace(
            old_rates=self._rates(utility, month, supplied, rates.plan.id, own, True)
        )


def _without_unconfirmed_caveat(adjustment: Adjustment) -> Adjustment:
    tariff = adjustment.tariff
    stale = unconfirmed(tariff, adjustment.month)
    return adjustment._replace(
        tariff=tariff._replace(confirmed_through=None),
        caveats=tuple(caveat for caveat in adjustment.caveats if caveat not in stale),
    )


def needs_a_plan(tariff: Tariff) -> bool:
    """Return whether a bill must name its plan, since there are several and none is `general`."""
    return len(tariff.plans) > 1 and not find(DEFAULT_PLAN, tariff.plans)


def month_is_default(request: Request) -> bool:
    """Return whether the request neither states a month nor has a date that gives one."""
    return reading_month(request.dates, request.month) is None


def typical_usage(tariff: Tariff) -> Decimal:
    """Return the standard household's usage, or a common one if the tariff has none."""
    return tariff.standard_usage or (_CITY_USAGE if tariff.subsidised else _LP_USAGE)


def with_standard_usage(request: Request, tariff: Tariff) -> Request:
    """Give a request that has no usage that of the tariff's standard household."""
    if request.meter.usage is not None:
        return request
    return request.updated(usage=tariff.standard_usage)
