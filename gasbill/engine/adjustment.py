"""The month's adjustment per cubic metre, and the subsidy that comes off it."""

from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.formula import (
    Average,
    FormulaWorking,
    LoweredPrice,
    average_price,
    cap_in,
    lower_price,
    work_formula,
)
from gasbill.engine.lookups import price_caveats, prices_for, subsidy_for, tax_rate_for
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _, mention
from gasbill.model.caveat import ESTIMATED_PRICE, UNCONFIRMED_MONTH, Caveats, caveat
from gasbill.model.month import Month
from gasbill.model.national import Figure, NationalMonth
from gasbill.model.numbers import ONE, ZERO, exact
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remarks, merge
from gasbill.model.request import RATE_INPUTS, Supplied
from gasbill.model.tariff import THROUGH_PRICE, Formula, ListedAdjustments, Plan, Tariff


class Adjustment(NamedTuple):
    """A month's adjustment and subsidy per m3, with how they were arrived at."""

    tariff: Tariff
    month: Month
    national: NationalMonth
    supplied: Supplied
    tax_rate: Decimal
    working: FormulaWorking | None
    # None where only finished rates are known.
    amount: Decimal | None
    net: Decimal | None
    subsidy_with_tax: Decimal
    # What comes off a unit rate: without tax where the tariff's rates are.
    subsidy: Decimal
    # What a rate listed in the tariff moves by, before the subsidy comes off.
    rate_shift: Decimal
    caveats: Caveats
    notes: Remarks = ()
    # Where the subsidy is passed on through the price. `subsidy` is then a little more than listed.
    lowered_price: LoweredPrice | None = None

    @property
    def import_months(self) -> list[Month] | None:
        """The months whose imports set the prices, unless the dealer has its own formula."""
        working = self.working
        return self.month.price_window if working and not working.formula.expression else None

    @property
    def recorded_prices(self) -> list[str]:
        """The names of the prices that were taken from the data, and not supplied."""
        used = self.working.average.prices if self.working else ()
        return [name for name in used if name not in dict(self.supplied.prices)]

    @property
    def has_recorded_subsidy(self) -> bool:
        """Whether the subsidy, or the lack of one, was taken from the data and not supplied."""
        supplied = self.supplied
        return self.tariff.subsidised and supplied.subsidy is None and supplied.unit_rate is None

    @property
    def subsidy_figure(self) -> Figure | None:
        """The listed subsidy with its programme's name and address, if that is what comes off."""
        listed = self.national.subsidy
        return listed if listed and self.subsidy and listed.value == self.subsidy_with_tax else None

    @property
    @exact
    def listed_subsidy(self) -> Decimal:
        """The government's own figure, on the basis of the tariff's rates."""
        if self.lowered_price is None or self.amount is None:
            return self.subsidy
        return self.amount - self.lowered_price.most

    @property
    def is_estimated(self) -> bool:
        """Whether the adjustment rests on an estimated import price."""
        return any(each.kind == ESTIMATED_PRICE for each in self.caveats)

    @property
    def estimate_error(self) -> Decimal | None:
        """Yen per m3 by which the adjustment may be off, if it rests on an estimated price."""
        return self.working.estimate_error if self.working and self.is_estimated else None


@exact
def compute_adjustment(tariff: Tariff, national: NationalMonth, supplied: Supplied) -> Adjustment:
    """Work out a month's adjustment from the national figures, or from any that are supplied."""
    _refuse_unused(tariff, supplied)
    tax_rate, tax_caveats = tax_rate_for(tariff, national)
    listed_subsidy, subsidy_caveats = subsidy_for(tariff, national)
    with_tax = listed_subsidy if supplied.subsidy is None else supplied.subsidy
    if supplied.subsidy is not None or supplied.unit_rate is not None:
        subsidy_caveats = ()
    is_own_rule = supplied.adjustment is None or tariff.subsidy_rule == THROUGH_PRICE
    if with_tax and is_own_rule and supplied.unit_rate is None:
        subsidy_caveats += tariff.caveats_about("subsidy")

    def on_rates(subsidy: Decimal) -> Decimal:
        """Convert a subsidy, which includes tax, to the basis of the tariff's rates."""
        if tariff.tax_included:
            return subsidy
        return tariff.rounding.subsidy.apply(subsidy, ONE + tax_rate)

    subsidy = on_rates(with_tax)
    # Finished rates and net adjustments have a subsidy off already, so it goes back on first.
    already_off = on_rates(listed_subsidy) if supplied.unit_rate is None else subsidy
    working, amount, amount_caveats = _amount(tariff, national, supplied, tax_rate, already_off)
    adjustment = Adjustment(
        tariff=tariff,
        month=national.month,
        national=national,
        supplied=supplied,
        tax_rate=tax_rate,
        working=working,
        amount=amount,
        net=None if amount is None else amount - subsidy,
        subsidy_with_tax=with_tax,
        subsidy=subsidy,
        rate_shift=already_off if amount is None else amount,
        caveats=merge(amount_caveats, subsidy_caveats, tax_caveats),
    )
    return _through_price(adjustment)


def _through_price(adjustment: Adjustment) -> Adjustment:
    """Pass the subsidy on as a lower price change, if the tariff says so."""
    tariff, amount = adjustment.tariff, adjustment.amount
    if tariff.subsidy_rule != THROUGH_PRICE or amount is None or not adjustment.subsidy:
        return adjustment
    assert isinstance(tariff.adjustment, Formula)
    most = amount - adjustment.subsidy
    lowered = lower_price(tariff, tariff.adjustment, adjustment.tax_rate, most)
    return adjustment._replace(lowered_price=lowered, net=lowered.net, subsidy=amount - lowered.net)


@exact
def for_plan(adjustment: Adjustment, plan: Plan) -> Adjustment:
    """Return the adjustment under the plan's own price cap, if it has one."""
    if plan.price_caps is None or adjustment.working is None:
        return adjustment
    formula, average = adjustment.working.formula, adjustment.working.average
    cap = cap_in(plan.price_caps, adjustment.month)
    working = work_formula(adjustment.tariff, formula, average, cap, adjustment.tax_rate)
    amount, subsidy = working.amount, adjustment.listed_subsidy
    capped = adjustment._replace(
        working=working, amount=amount, subsidy=subsidy, net=amount - subsidy, rate_shift=amount
    )
    return _through_price(capped)


@exact
def change_between(previous: Adjustment | None, current: Adjustment) -> Decimal | None:
    """Return how far the net adjustment moved from last month, if that can be known."""
    if current.net is not None:
        return None if previous is None or previous.net is None else current.net - previous.net
    if current.supplied.subsidy is not None:
        return None
    if current.month == current.tariff.first:
        return current.tariff.published_change
    return _change_in_finished_rates(current.tariff, current.month)


def _change_in_finished_rates(tariff: Tariff, month: Month) -> Decimal | None:
    """Return how far the published rates moved from the month before, if all moved alike."""
    before = month.shift(-1)
    bands = [band for plan in tariff.plans for table in plan.tables for band in table.bands]
    moves = {
        band.finished_rates[month] - band.finished_rates[before]
        for band in bands
        if month in band.finished_rates and before in band.finished_rates
    }
    return moves.pop() if len(moves) == 1 else None


def unconfirmed(tariff: Tariff, month: Month) -> Caveats:
    """Return a caveat if the month is later than the tariff is known to hold."""
    if tariff.confirmed_through is None or month <= tariff.confirmed_through:
        return ()
    count = month.since(tariff.confirmed_through)
    too_late = caveat(
        UNCONFIRMED_MONTH,
        "The {utility} tariff is confirmed only through {confirmed}, {span} before {month}.",
        "Check it against a later notice.",
        utility=tariff.name,
        confirmed=tariff.confirmed_through,
        span=phrase("1 month") if count == 1 else phrase("{count} months", count=count),
        month=month,
    )
    return (too_late,)


def _refuse_unused(tariff: Tariff, supplied: Supplied) -> None:
    """Refuse supplied figures that clash with each other, or that the tariff has no use for."""
    given = [name for name in RATE_INPUTS if getattr(supplied, name) not in (None, ())]
    if len(given) > 1:
        raise UsageError(
            _(
                "{first} and {second} cannot be combined.",
                first=mention(given[0]),
                second=mention(given[1]),
            ),
            _("Give one of them."),
            field=given[1],
        )
    rule = tariff.adjustment
    if given in ([], ["unit_rate"]) or isinstance(rule, Formula):
        return
    if rule == "unpublished":
        problem = _(
            "Only the finished rates of {utility} are known, and no formula.", utility=tariff.name
        )
    elif rule == "none" and supplied.adjustment != 0:
        problem = _("{utility} has fixed rates.", utility=tariff.name)
    elif supplied.adjustment is None:
        problem = _("The {utility} tariff has no formula.", utility=tariff.name)
    else:
        return
    raise GasbillError(problem, _("Leave out {option}.", option=mention(given[0])), field=given[0])


def _amount(
    tariff: Tariff, national: NationalMonth, supplied: Supplied, tax_rate: Decimal, subsidy: Decimal
) -> tuple[FormulaWorking | None, Decimal | None, Caveats]:
    """Return any formula's working, the adjustment before the subsidy, and its caveats."""
    rule, month = tariff.adjustment, national.month
    if supplied.adjustment is not None or supplied.unit_rate is not None:
        return None, supplied.adjustment, ()
    caveats = unconfirmed(tariff, month) + tariff.caveats_about("adjustment")
    if isinstance(rule, Formula):
        if supplied.average_price is None:
            prices = prices_for(rule, national, dict(supplied.prices))
            average = average_price(tariff, rule, prices)
        else:
            average = Average(supplied.average_price, {})
        working = work_formula(tariff, rule, average, cap_in(rule.price_caps, month), tax_rate)
        looked_up = [name for name in average.prices if name not in dict(supplied.prices)]
        return (
            working,
            working.amount,
            price_caveats(national, looked_up, working.estimate_error) + caveats,
        )
    if not isinstance(rule, ListedAdjustments):
        return None, ZERO if rule == "none" else None, caveats
    if month in rule.net_by_month:
        return None, rule.net_by_month[month] + subsidy, caveats
    if month in rule.by_month:
        return None, rule.by_month[month], caveats
    raise GasbillError(
        _(
            "The {utility} tariff lists no adjustment for {month}.",
            utility=tariff.name,
            month=month,
        ),
        _(
            "Give it with {@adjustment}, or list it under adjustment.by_month with 'gasbill "
            "prices add'."
        ),
        field="month",
    )
