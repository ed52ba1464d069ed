"""A plan with its discounts and fees, made ready for one month's bills."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.discounts import Claim, DiscountTerms, add_up, resolve
from gasbill.engine.rates import band_caveats, unit_rate
from gasbill.i18n import _
from gasbill.model.caveat import ASSUMED_RULE, Caveat, Caveats, merge
from gasbill.model.tariff import Extra, Plan, Table


class Contract(NamedTuple):
    """Everything about a bill that does not depend on the usage. A batch reuses it."""

    adjustment: Adjustment
    plan: Plan
    table: Table
    limits: tuple[Decimal, ...]
    rates: tuple[Decimal, ...]
    discounts: DiscountTerms | None
    fees: tuple[Extra, ...]
    fee_total: int
    has_demand_charge: bool
    # The tax on a total, as a numerator and a denominator: 1/11 inside it, or 1/10 on top.
    tax_share: tuple[int, int]
    band_caveats: tuple[Caveats, ...]
    proration_caveats: Caveats
    # Things that the user should know, which put no figure in doubt.
    notes: tuple[str, ...]


def prepare_contract(
    adjustment: Adjustment, plan: Plan, discounts: Sequence[Claim] = (), fees: Sequence[Claim] = ()
) -> Contract:
    tariff, month = adjustment.tariff, adjustment.month
    table = plan.table_for(month)
    held = resolve(discounts, tariff.discounts, plan, "discounts")
    charged = resolve(fees, tariff.fees, plan, "fees")
    notes = tuple(
        _("{name} does not apply to {month} readings.", name=extra.name, month=month)
        for extra in held + charged
        if not extra.automatic and not extra.season.covers(month)
    )
    held = [extra for extra in held if extra.season.covers(month)]
    charged = [extra for extra in charged if extra.season.covers(month)]
    has_demand_charge = bool(table.required_inputs)
    caveats = [band_caveats(adjustment, plan, table, band) for band in table.bands]
    if table.incremental:  # a bill draws on every block up to the one it ends in
        caveats = [merge(*caveats[: index + 1]) for index in range(len(caveats))]
    if has_demand_charge and "subtotal" in tariff.assumed:
        message = _(
            "The charges are assumed to be added up and cut to yen once. "
            "The contract's terms can confirm it."
        )
        caveats = [(*group, Caveat(ASSUMED_RULE, message)) for group in caveats]
    tax, whole = adjustment.tax_rate.as_integer_ratio()
    return Contract(
        adjustment=adjustment,
        plan=plan,
        table=table,
        limits=tuple(band.up_to for band in table.bands if band.up_to is not None),
        rates=tuple(unit_rate(adjustment, band) for band in table.bands),
        discounts=add_up(adjustment, plan, held) if held else None,
        fees=tuple(charged),
        fee_total=sum(fee.yen for fee in charged),
        has_demand_charge=has_demand_charge,
        tax_share=(tax, whole + tax if tariff.tax_included else whole),
        band_caveats=tuple(caveats),
        proration_caveats=_proration_caveats(adjustment, plan),
        notes=notes,
    )


def _proration_caveats(adjustment: Adjustment, plan: Plan) -> Caveats:
    caveats = adjustment.tariff.caveats_about("proration", plan.id)
    if "proration" not in adjustment.tariff.assumed:
        return caveats
    message = _(
        "The utility's rule for proration was not seen, so the common one is used. "
        "Its terms of supply can confirm it."
    )
    return (*caveats, Caveat(ASSUMED_RULE, message))
