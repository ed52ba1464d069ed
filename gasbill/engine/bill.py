"""From a contract and a usage to the bill. Every command prices through `compute_bill`."""

from bisect import bisect_left
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.contract import Contract
from gasbill.engine.discounts import DiscountWorking, take_percent
from gasbill.engine.rates import unit_rate
from gasbill.errors import GasbillError, option_name
from gasbill.i18n import _
from gasbill.model.caveat import ASSUMED_RULE, Caveat, Caveats, merge
from gasbill.model.numbers import ZERO, exact
from gasbill.model.period import Period
from gasbill.model.tariff import Band

# A twelfth of the 10 million m3 a year from which a contract gets no subsidy.
_SUBSIDY_LIMIT = Decimal(833_333)


class Demand(NamedTuple):
    """A commercial customer's contracted quantities."""

    flow: Decimal | None
    peak_month_usage: Decimal | None


class DemandCharge(NamedTuple):
    input: str
    rate: Decimal
    quantity: Decimal
    amount: Decimal


class Slice(NamedTuple):
    usage: Decimal
    rate: Decimal
    amount: Decimal


class Bill(NamedTuple):
    """A bill with each intermediate value, from which the explanation is rendered."""

    contract: Contract
    usage: Decimal
    demand: Demand | None
    period: Period | None
    prorated: bool
    band: Band
    demand_charges: tuple[DemandCharge, ...]
    monthly_basic_charge: Decimal
    basic_charge: Decimal
    # A table of bands gives one unit rate; a table of blocks gives slices.
    unit_rate: Decimal | None
    slices: tuple[Slice, ...]
    volume_charge: Decimal
    unrounded: Decimal
    subtotal: int
    percent_discount: DiscountWorking | None
    discount: int
    tax: int
    total: int
    caveats: Caveats
    notes: tuple[str, ...]

    @property
    def total_before_tax(self) -> int:
        return self.total - self.tax


@exact
def compute_bill(
    contract: Contract, usage: Decimal, demand: Demand | None = None, period: Period | None = None
) -> Bill:
    adjustment, table, limits = contract.adjustment, contract.table, contract.limits
    tariff = adjustment.tariff
    rounding, proration = tariff.rounding, tariff.proration

    days = period.days if period and proration.applies_to(period) else None
    if days and not table.incremental:
        # usage x 30 / days against each limit, multiplied out so that it is exact
        index = bisect_left([limit * days for limit in limits], usage * proration.month_days)
    else:
        index = bisect_left(limits, usage)
    band, caveats, notes = table.bands[index], contract.band_caveats[index], contract.notes

    basic = monthly_basic = band.basic_charge
    demand_charges: tuple[DemandCharge, ...] = ()
    if demand or contract.has_demand_charge:
        demand_charges, unused = _demand_charges(contract, band, demand or Demand(None, None))
        basic = monthly_basic = sum((charge.amount for charge in demand_charges), basic)
        notes += unused
    if days:
        basic = rounding.proration.apply(monthly_basic * days, proration.month_days)
        caveats = merge(caveats, contract.proration_caveats)

    slices: tuple[Slice, ...] = ()
    if table.incremental:
        rate, slices = None, _slices(limits, contract.rates, usage)
        volume = sum((piece.amount for piece in slices), ZERO)
    else:
        rate = contract.rates[index]
        volume = rate * usage
    unrounded = basic + volume
    subtotal = rounding.subtotal.yen(unrounded)

    terms, working, discount = contract.discounts, None, 0
    if terms and (usage or tariff.discount_rules.at_zero_usage):
        discount = terms.yen
        if terms.percent:
            base = subtotal if tariff.discount_rules.base == "subtotal" else unrounded
            if tariff.discount_rules.base == "before-adjustment":
                base = basic + _volume_at_base_rates(band, contract, usage)
            working = take_percent(adjustment, terms, base)
            discount += working.capped
        if discount > subtotal:
            discount = subtotal
        caveats = merge(caveats, terms.caveats) if caveats else terms.caveats

    total = subtotal - discount + contract.fee_total
    share, whole = contract.tax_share
    tax = rounding.tax.yen(total * share, whole)
    if not tariff.tax_included:
        total += tax
    if usage > _SUBSIDY_LIMIT and adjustment.subsidy and adjustment.supplied.subsidy is None:
        caveats += (_large_contract_caveat(),)

    # In field order and past the generated constructor, because a batch makes millions of these.
    return tuple.__new__(Bill, (
        contract, usage, demand, period, bool(days), band, demand_charges, monthly_basic, basic,
        rate, slices, volume, unrounded, subtotal, working, discount, tax, total, caveats, notes,
    ))  # fmt: skip


def total_before_subsidy(bill: Bill) -> int:
    contract = bill.contract
    adjustment = contract.adjustment._replace(subsidy=ZERO)
    unsubsidised = contract._replace(
        rates=tuple(unit_rate(adjustment, band) for band in contract.table.bands)
    )
    return compute_bill(unsubsidised, bill.usage, bill.demand, bill.period).total


def _slices(
    limits: tuple[Decimal, ...], rates: tuple[Decimal, ...], usage: Decimal
) -> tuple[Slice, ...]:
    edges = [ZERO, *(limit for limit in limits if limit < usage), usage]
    return tuple(
        Slice(upper - lower, rate, (upper - lower) * rate)
        for lower, upper, rate in zip(edges, edges[1:], rates, strict=False)
    )


def _volume_at_base_rates(band: Band, contract: Contract, usage: Decimal) -> Decimal:
    if not contract.table.incremental:
        return band.listed_rate * usage
    rates = tuple(block.listed_rate for block in contract.table.bands)
    return sum((piece.amount for piece in _slices(contract.limits, rates, usage)), ZERO)


def _demand_charges(
    contract: Contract, band: Band, demand: Demand
) -> tuple[tuple[DemandCharge, ...], tuple[str, ...]]:
    """The flow and peak-month charges, and a note for a quantity that this month ignores."""
    charges, notes = [], []
    plan = contract.plan
    rates = band.flow_charge, band.peak_month_charge
    for name, quantity, rate in zip(Demand._fields, demand, rates, strict=True):
        if rate is not None and quantity is not None:
            charges.append(DemandCharge(name, rate, quantity, rate * quantity))
        elif rate is not None or quantity:
            option = option_name(name)
            if rate is not None:
                raise GasbillError(
                    _("The plan {plan} needs {option}.", plan=plan.id, option=option),
                    _("Give the quantity in the contract, in m3."),
                    field=name,
                )
            if name not in plan.required_inputs:
                raise GasbillError(
                    _("The plan {plan} does not use {option}.", plan=plan.id, option=option),
                    _("Leave it out."),
                    field=name,
                )
            notes.append(
                _(
                    "The plan {plan} does not charge for {option} this month.",
                    plan=plan.id,
                    option=option,
                )
            )
    return tuple(charges), tuple(notes)


def _large_contract_caveat() -> Caveat:
    message = _(
        "The subsidy is assumed to apply. For a contract of 10 million m3 a year or more, "
        "give --subsidy 0."
    )
    return Caveat(ASSUMED_RULE, message)
