"""The bill of a customer who has sales or a balance, and no gas: it has no basic charge."""

from gasbill.engine.adjustment import compute_adjustment
from gasbill.engine.basis import Basis
from gasbill.engine.bill import Bill, compute_bill
from gasbill.engine.contract import make_contract, plan_rates
from gasbill.engine.drafts import GasCharge
from gasbill.engine.gas import compute_gas_charge
from gasbill.engine.own_prices import OwnPrices
from gasbill.engine.timing import Timing, reduce_timing
from gasbill.model.month import ALL_YEAR
from gasbill.model.names import Text
from gasbill.model.national import NationalMonth
from gasbill.model.numbers import ZERO, exact
from gasbill.model.request import Supplied, Terms
from gasbill.model.sales import Sale
from gasbill.model.tariff import Band, Plan, Table, Tariff

_FREE = Band(None, None, ZERO, None, None, ZERO, {}, None, adjusted=False, line=0)
# Such bills stand under this plan in the lists and the totals.
NO_GAS = Plan(
    "no-gas",
    Text(ja="ガスのご請求なし", en="No gas billed"),
    aliases=(),
    business=False,
    condition=None,
    tables=(Table(ALL_YEAR, (_FREE,), incremental=False, owner="no-gas"),),
    price_caps=None,
)


@exact
def bill_without_gas(
    timing: Timing, national: NationalMonth, sales: tuple[Sale, ...], carried: int
) -> Bill:
    """Price sales and a balance alone. Only the tariff's rules for tax and the due date apply."""
    tariff = _without_gas(timing.tariff)
    adjustment = compute_adjustment(tariff, national, Supplied())
    contract = make_contract(plan_rates(adjustment, NO_GAS, OwnPrices()), Terms())
    billed = reduce_timing(timing._replace(tariff=tariff), tariff)
    return compute_bill(contract, (ZERO, (), ()), billed, sales, _no_charge, carried)


def _without_gas(tariff: Tariff) -> Tariff:
    payment = tariff.payment
    return tariff._replace(
        adjustment="none",
        subsidy_rule="none",
        changeover=None,
        confirmed_through=None,
        declared_caveats=(),
        discounts=(),
        fees=(),
        payment=payment and payment._replace(early_days=None, late_percent=None),
    )


def _no_charge(basis: Basis) -> GasCharge:
    return compute_gas_charge(basis)._replace(lines=(), unit_rate=None)
