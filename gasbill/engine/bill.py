"""From a contract and a usage to the bill. Every command prices through `compute_bill`."""

from collections.abc import Hashable, Sequence
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.basic_charge import basic_charge, subtotal, volume_charge
from gasbill.engine.changeover import side_of_changeover, split_at_changeover
from gasbill.engine.contract import Contract
from gasbill.engine.discounts import DISCOUNT, discounts
from gasbill.engine.drafts import Tab
from gasbill.engine.fees_and_tax import added_tax, closing_steps, fees, tax_on, taxed_sum
from gasbill.engine.payment import Due, payment_due
from gasbill.engine.rates import unit_rate
from gasbill.i18n import _, mention
from gasbill.model.caveat import Caveats, assumed, merge
from gasbill.model.lines import Line, Worked, sum_of
from gasbill.model.month import Month
from gasbill.model.numbers import ZERO, exact
from gasbill.model.period import Period
from gasbill.model.tariff import Band, Tariff

# A twelfth of the 10 million m3 a year from which a contract gets no subsidy.
_SUBSIDY_LIMIT = Decimal(833_333)
STEPS = (split_at_changeover, basic_charge, volume_charge, subtotal, discounts, fees, added_tax)


class Bill(NamedTuple):
    contract: Contract
    usage: Decimal
    period: Period
    prorated: bool
    band: Band
    # None where the usage has several rates: in blocks, or across a changeover.
    unit_rate: Decimal | None
    lines: Sequence[Line]
    discount: int
    total: int
    tax: int
    discount_unused: int
    due: Due

    caveats: Caveats
    notes: tuple[str, ...]

    @exact
    def working(self) -> list[Worked]:
        """Each line's steps, then those of the total, the tax inside it and the payment."""
        closing = closing_steps(self.contract.adjustment, self.lines, self.tax)
        return [
            *(step for line in self.lines for step in line.working),
            *closing,
            *self.due.working,
        ]

    @exact
    def sum(self, *kinds: str) -> Decimal:
        return sum_of(line for line in self.lines if line.kind in kinds)

    @property
    def total_before_tax(self) -> int:
        return self.total - self.tax


@exact
def compute_bill(contract: Contract, usage: Decimal, period: Period) -> Bill:
    tab, adjustment = Tab(contract, usage, period), contract.adjustment
    for step in STEPS:
        step(tab)
    total, tax = int(tab.sum()), tax_on(adjustment, taxed_sum(tab.lines))
    due = payment_due(tab, total)
    if usage > _SUBSIDY_LIMIT and adjustment.subsidy and adjustment.supplied.subsidy is None:
        tab.caveats += assumed(
            _(
                "The subsidy is assumed to apply. "
                "For a contract of 10 million m3 a year or more, give {none}.",
                none=mention("subsidy", "0"),
            )
        )
    rates = {share.contract.rates[share.row] for share in tab.shares}
    return Bill(
        contract=contract,
        usage=usage,
        period=period,
        prorated=tab.billed_days is not None,
        band=tab.shares[-1].band,
        unit_rate=None if contract.table.incremental or len(rates) > 1 else rates.pop(),
        lines=tab.lines,
        discount=-int(tab.sum(DISCOUNT)),
        total=total,
        tax=tax,
        discount_unused=tab.discount_unused,
        due=due,
        caveats=merge(tab.caveats),
        notes=tab.notes,
    )


def total_before_subsidy(bill: Bill) -> int:
    if not bill.contract.adjustment.subsidy:
        return bill.total
    return compute_bill(_unsubsidised(bill.contract), bill.usage, bill.period).total


def _unsubsidised(contract: Contract) -> Contract:
    adjustment = contract.adjustment._replace(subsidy=ZERO)
    return contract._replace(
        rates=tuple(unit_rate(adjustment, band) for band in contract.table.bands),
        before=contract.before and _unsubsidised(contract.before),
    )


def what_prices(tariff: Tariff, month: Month, period: Period) -> Hashable:
    """All that `compute_bill` takes from a period. Periods that agree in it give the same bill."""
    if tariff.payment or period.paid or side_of_changeover(tariff, month, period) != "new":
        return period
    return tariff.proration.billed_days(period), period.notes
