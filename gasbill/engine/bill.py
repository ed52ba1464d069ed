"""The second stage of a bill, and the bill itself. Every command prices through `compute_bill`."""

from collections.abc import Callable, Sequence
from copy import copy
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.basis import Basis
from gasbill.engine.contract import Contract, PlanRates
from gasbill.engine.discounts import take_discounts
from gasbill.engine.drafts import BillDraft, GasCharge, RateTotal
from gasbill.engine.fees_and_tax import (
    add_balance,
    add_fees,
    add_sales,
    add_tax,
    explain_rates,
    explain_total,
)
from gasbill.engine.gas import compute_gas_charge, explain_gas_charge
from gasbill.engine.payment import Due, payment_due
from gasbill.engine.rates import unit_rate
from gasbill.engine.timing import BilledTiming
from gasbill.engine.usage import Metered, UsageTerm, explain_usage
from gasbill.i18n import mention
from gasbill.model.caveat import Caveats, assumed
from gasbill.model.lines import CARRIED, FEE, TAX, Line, WorkingStep, sum_of
from gasbill.model.numbers import ZERO, exact
from gasbill.model.offers import Fee
from gasbill.model.remark import Remarks, merge
from gasbill.model.sales import Sale
from gasbill.model.tariff import Band

# A twelfth of the 10 million m3 a year from which a contract gets no subsidy.
_SUBSIDY_LIMIT = Decimal(833_333)
CUSTOMER_STEPS = (take_discounts, add_fees, add_sales, add_balance, add_tax)


class Bill(NamedTuple):
    """One customer's bill for one period. Its lines add up to its total exactly."""

    contract: Contract
    gas: GasCharge
    days: int | None
    usage_terms: tuple[UsageTerm, ...]
    # The lines after the gas charge: discounts, fees, sales, a balance and any added tax.
    own_lines: Sequence[Line]
    discount: int
    # Each discount's id, with the yen of it that were more than the bill could take.
    unused: tuple[tuple[str, int], ...]
    total: int
    tax: int
    due: Due
    caveats: Caveats
    notes: Remarks
    sales: tuple[Sale, ...]
    # Empty where every line is taxed as the gas is. `rate_totals` holds for any bill.
    by_rate: tuple[RateTotal, ...]

    @property
    def lines(self) -> list[Line]:
        return [*self.gas.lines, *self.own_lines]

    @property
    def fee_lines(self) -> list[tuple[Fee, Line]]:
        lines = (line for line in self.own_lines if line.kind == FEE)
        return list(zip(self.contract.fees, lines, strict=True))

    @property
    def rate_totals(self) -> tuple[RateTotal, ...]:
        """The total and the tax at each rate, with the highest rate first."""
        if self.by_rate:
            return self.by_rate
        untaxed = sum(line.amount for line in self.own_lines if not line.taxed and line.kind != TAX)
        return (RateTotal(self.contract.adjustment.tax_rate, self.total - int(untaxed), self.tax),)

    @property
    def has_gas(self) -> bool:
        """False for the bill of a customer who has only sales or a balance."""
        return bool(self.gas.lines)

    @property
    def carried(self) -> int:
        """What the journals say is still owed of earlier invoices."""
        return int(sum_of(self.own_lines, CARRIED))

    @property
    def discount_unused(self) -> int:
        return sum(yen for _id, yen in self.unused) if self.unused else 0

    @property
    def usage(self) -> Decimal:
        return self.gas.basis.usage

    @property
    def is_estimate(self) -> bool:
        """Whether the meter was not read, so that the usage is an estimate."""
        return any(term.is_estimate for term in self.usage_terms)

    @property
    def prorated(self) -> bool:
        return self.gas.basis.period.prorated_days is not None

    @property
    def band(self) -> Band:
        return self.gas.band

    @property
    def unit_rate(self) -> Decimal | None:
        return self.gas.unit_rate

    @property
    def total_before_tax(self) -> int:
        return self.total - self.tax

    @exact
    def sum(self, *kinds: str) -> Decimal:
        """Add up the lines of the given kinds."""
        return sum_of(self.lines, *kinds)

    @exact
    def working(self) -> list[WorkingStep]:
        """Return the whole calculation in order: the lines, the tax and total, and the payment."""
        return [
            *explain_usage(self.usage_terms, self.usage),
            *self.contract.rates.own.working(),
            *explain_gas_charge(self.gas),
            *(step for line in self.own_lines for step in line.working),
            *(
                explain_rates(self.gas, self.own_lines, self.by_rate)
                if self.by_rate
                else explain_total(self.gas, self.own_lines, self.tax)
            ),
            *self.due.working,
        ]


@exact
def compute_bill(
    contract: Contract,
    metered: Metered,
    timing: BilledTiming,
    sales: tuple[Sale, ...] = (),
    price_gas: Callable[[Basis], GasCharge] = compute_gas_charge,
    carried: int = 0,
) -> Bill:
    """Price the gas, then add what is the customer's own. A batch passes a cached `price_gas`."""
    usage, meter_notes, usage_terms = metered
    basis = Basis(
        rates=contract.rates,
        old_rates=contract.old_rates,
        flow=contract.flow,
        peak_month_usage=contract.peak_month_usage,
        usage=Decimal(usage),
        period=timing.period,
    )
    draft = _after_customer_steps(price_gas(basis), contract, sales, carried)
    due = payment_due(draft, timing.payment_dates)
    adjustment = draft.adjustment
    if usage > _SUBSIDY_LIMIT and adjustment.subsidy and adjustment.supplied.subsidy is None:
        draft.caveats += assumed(
            "The subsidy is assumed to apply.",
            "For a contract of 10 million m3 a year or more, give {none}.",
            none=mention("subsidy", "0"),
        )
    return Bill(
        contract=contract,
        gas=draft.gas,
        days=timing.days,
        usage_terms=usage_terms,
        own_lines=draft.own_lines,
        discount=draft.discount,
        unused=draft.unused,
        total=int(draft.total),
        tax=draft.tax,
        due=due,
        caveats=merge(draft.caveats),
        notes=contract.notes + timing.notes + draft.notes + meter_notes,
        sales=sales,
        by_rate=draft.by_rate,
    )


def _after_customer_steps(
    gas: GasCharge, contract: Contract, sales: tuple[Sale, ...], carried: int
) -> BillDraft:
    draft = BillDraft(gas, contract, sales, carried)
    for step in CUSTOMER_STEPS:
        step(draft)
    return draft


@exact
def total_before_subsidy(bill: Bill) -> int:
    """Return what the same bill would come to with no government subsidy."""
    if not bill.contract.adjustment.subsidy:
        return bill.total
    basis = bill.gas.basis
    unsubsidised = basis._replace(
        rates=_without_subsidy(basis.rates),
        old_rates=basis.old_rates and _without_subsidy(basis.old_rates),
    )
    gas = compute_gas_charge(unsubsidised)
    return int(_after_customer_steps(gas, bill.contract, bill.sales, bill.carried).total)


def _without_subsidy(rates: PlanRates) -> PlanRates:
    unsubsidised = copy(rates)
    adjustment = rates.adjustment._replace(subsidy=ZERO)
    unsubsidised.unit_rates = [unit_rate(adjustment, band) for band in rates.table.bands]
    return unsubsidised
