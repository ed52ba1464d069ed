"""A plan's rates for one month, and a customer's contract on them."""

from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.adjustment import Adjustment, for_plan
from gasbill.engine.claims import held_offers
from gasbill.engine.own_prices import OwnPrices
from gasbill.engine.rates import band_caveats, rate_working, unit_rate
from gasbill.errors import GasbillError
from gasbill.i18n import _, mention
from gasbill.message_kinds import Kind
from gasbill.model.caveat import Caveats, assumed
from gasbill.model.month import Month
from gasbill.model.names import display_name
from gasbill.model.numbers import exact
from gasbill.model.offers import Discount, Fee
from gasbill.model.remark import Remarks, merge, note
from gasbill.model.request import Terms
from gasbill.model.tariff import Plan, Table, Tariff


class PlanRates:
    """One plan's rates for one reading month, which its customers with the same prices share.

    It is never changed, and is equal only to itself. So it can stand in a basis, although a tariff
    cannot be hashed.
    """

    def __init__(self, adjustment: Adjustment, plan: Plan, own: OwnPrices) -> None:
        self.adjustment, self.plan, self.own = adjustment, plan, own
        listed = plan.table_for(adjustment.month)
        self.table = own.applied_to(listed)
        bands = self.table.bands
        # Each of these has an entry for each row of the table.
        self.unit_rates = [unit_rate(adjustment, band) for band in bands]
        self.workings = [
            rate_working(adjustment, band, rate)
            for band, rate in zip(bands, self.unit_rates, strict=True)
        ]
        self.caveats = _caveats_by_row(adjustment, plan, listed, own)


class Contract(NamedTuple):
    """A plan's rates, with the quantities, discounts and fees that one customer has on it."""

    rates: PlanRates
    # The same plan in the revision before, for a period that holds a changeover.
    old_rates: PlanRates | None
    flow: Decimal | None
    peak_month_usage: Decimal | None
    discounts: tuple[Discount, ...]
    fees: tuple[Fee, ...]
    # Things that the user should know, which put no figure in doubt.
    notes: Remarks

    @property
    def adjustment(self) -> Adjustment:
        return self.rates.adjustment

    @property
    def tariff(self) -> Tariff:
        return self.rates.adjustment.tariff

    @property
    def plan(self) -> Plan:
        return self.rates.plan


def plan_rates(adjustment: Adjustment, plan: Plan, own: OwnPrices) -> PlanRates:
    """Work out a plan's rates for the adjustment's month, under any price cap of its own."""
    if plan.table_for(adjustment.month).incremental and adjustment.supplied.unit_rate is not None:
        raise GasbillError(
            _("The plan {plan} has a rate for each block of usage.", plan=display_name(plan)),
            _("Leave out {option}.", option=mention("unit_rate")),
            field="unit_rate",
        )
    own.refuse_clashes(adjustment)
    return PlanRates(for_plan(adjustment, plan), plan, own)


def _caveats_by_row(
    adjustment: Adjustment, plan: Plan, table: Table, own: OwnPrices
) -> list[Caveats]:
    caveats = [
        band_caveats(adjustment, plan, table, band, own.left_to_the_table) + own.caveats_on(band)
        for band in table.bands
    ]
    if table.incremental:  # a bill draws on every block up to the one it ends in
        caveats = [merge(*caveats[: index + 1]) for index in range(len(caveats))]
    if table.required_inputs and "subtotal" in adjustment.tariff.assumed:
        cut_once = assumed(
            "The charges are assumed to be added up and cut to yen once.",
            "The contract's terms can confirm it.",
        )
        caveats = [group + cut_once for group in caveats]
    return caveats


@exact
def make_contract(rates: PlanRates, terms: Terms) -> Contract:
    """Settle which discounts and fees a customer has this month, and note any that has lapsed."""
    tariff, month = rates.adjustment.tariff, rates.adjustment.month
    discounts = held_offers(terms.discounts, tariff.discounts, rates.plan, "discounts")
    fees = held_offers(terms.fees, tariff.fees, rates.plan, "fees")
    held: list[Discount | Fee] = [*discounts, *fees]
    lapsed = [offer for offer in held if not _applies(offer, month)]
    notes = [
        note(
            Kind.UNUSED_INPUT,
            "{name} does not apply to {month} readings.",
            name=offer.name,
            month=month,
        )
        for offer in lapsed
        if not offer.availability.automatic or (offer.given and offer.yen)
    ]
    return Contract(
        rates=rates,
        old_rates=None,
        flow=terms.flow,
        peak_month_usage=terms.peak_month_usage,
        discounts=tuple(discount for discount in discounts if discount not in lapsed),
        fees=tuple(fee for fee in fees if fee not in lapsed),
        notes=(*rates.adjustment.notes, *notes, *rates.own.warnings()),
    )


def _applies(offer: Discount | Fee, month: Month) -> bool:
    """Return whether an offer holds in a month. A set holds only while one of its members does."""
    is_empty_set = isinstance(offer, Discount) and offer.members and not offer.percentages_in(month)
    return offer.availability.covers(month) and not is_empty_set
