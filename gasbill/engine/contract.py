"""A plan with its discounts and fees, made ready for one month's bills."""

from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.adjustment import Adjustment, for_plan
from gasbill.engine.claims import resolve
from gasbill.engine.rates import band_caveats, rate_working, unit_rate
from gasbill.errors import GasbillError
from gasbill.i18n import _, mention
from gasbill.model.caveat import Caveats, assumed, merge
from gasbill.model.lines import Phrase
from gasbill.model.month import Month
from gasbill.model.names import called
from gasbill.model.numbers import exact
from gasbill.model.offers import Discount, Fee
from gasbill.model.request import Terms
from gasbill.model.tariff import Plan, Table, Tariff


class Contract(NamedTuple):
    """Everything about a bill that depends on neither the usage nor the period."""

    adjustment: Adjustment
    plan: Plan
    table: Table
    terms: Terms
    rates: tuple[Decimal, ...]
    rate_workings: tuple[Phrase, ...]
    band_caveats: tuple[Caveats, ...]
    discounts: tuple[Discount, ...] = ()
    fees: tuple[Fee, ...] = ()
    # Things that the user should know, which put no figure in doubt.
    notes: tuple[str, ...] = ()
    # The same plan in the revision before, for a period that holds the changeover.
    before: "Contract | None" = None

    @property
    def tariff(self) -> Tariff:
        return self.adjustment.tariff


def prepare_rates(adjustment: Adjustment, plan: Plan) -> Contract:
    """The contract of a customer who claims nothing. `with_terms` completes it."""
    adjustment, table = for_plan(adjustment, plan), plan.table_for(adjustment.month)
    if table.incremental and adjustment.supplied.unit_rate is not None:
        raise GasbillError(
            _("The plan {plan} has a rate for each block of usage.", plan=called(plan)),
            _("Leave out {option}.", option=mention("unit_rate")),
            field="unit_rate",
        )
    caveats = [band_caveats(adjustment, plan, table, band) for band in table.bands]
    if table.incremental:  # a bill draws on every block up to the one it ends in
        caveats = [merge(*caveats[: index + 1]) for index in range(len(caveats))]
    if table.required_inputs and "subtotal" in adjustment.tariff.assumed:
        message = _(
            "The charges are assumed to be added up and cut to yen once. "
            "The contract's terms can confirm it."
        )
        caveats = [group + assumed(message) for group in caveats]
    rates = tuple(unit_rate(adjustment, band) for band in table.bands)
    workings = tuple(rate_working(adjustment, *row) for row in zip(table.bands, rates, strict=True))
    return Contract(
        adjustment, plan, table, Terms(), rates, workings, tuple(caveats), notes=adjustment.notes
    )


@exact
def with_terms(contract: Contract, terms: Terms) -> Contract:
    tariff, month = contract.tariff, contract.adjustment.month
    discounts = resolve(terms.discounts, tariff.discounts, contract.plan, "discounts")
    fees = resolve(terms.fees, tariff.fees, contract.plan, "fees")
    held: list[Discount | Fee] = [*discounts, *fees]
    lapsed = [offer for offer in held if not _applies(offer, month)]
    notes = tuple(
        _("{name} does not apply to {month} readings.", name=offer.name, month=month)
        for offer in lapsed
        if not offer.availability.automatic or (offer.given and offer.yen)
    )
    return contract._replace(
        terms=terms,
        discounts=tuple(each for each in discounts if each not in lapsed),
        fees=tuple(each for each in fees if each not in lapsed),
        notes=contract.notes + notes,
    )


def _applies(offer: Discount | Fee, month: Month) -> bool:
    is_idle_set = isinstance(offer, Discount) and offer.members and not offer.shares_in(month)
    return offer.availability.covers(month) and not is_idle_set
