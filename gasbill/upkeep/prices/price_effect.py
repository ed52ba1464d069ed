"""What newly typed figures do to the month's adjustment and to the standard bill."""

from decimal import Decimal
from typing import NamedTuple

from gasbill.calculator import DEFAULT_PLAN, Calculator, typical_usage
from gasbill.engine.bill import Bill
from gasbill.errors import GasbillError
from gasbill.i18n import _, sentences
from gasbill.loading.catalog import Catalog
from gasbill.model.month import Month
from gasbill.model.names import find
from gasbill.model.request import Request
from gasbill.reports.shared_wording import volume
from gasbill.text.figures import grouped, signed


class Effect(NamedTuple):
    """The month's standard bill on the new figures, and those to hold it against, if known."""

    new: Bill
    old: Bill | None
    last_month: Bill | None

    def __str__(self) -> str:
        contract = self.new.contract
        return sentences(
            _(
                "With these figures, {usage} on {plan} of {utility} costs {bill} in {month}.",
                usage=volume(self.new.usage),
                plan=contract.plan.name,
                utility=contract.tariff.name,
                bill=_total_and_adjustment(self.new),
                month=contract.adjustment.month,
            ),
            _("On the old figures it is {bill}.", bill=_total_and_adjustment(self.old))
            if self.old
            else "",
            _("The month before, it was {bill}.", bill=_total_and_adjustment(self.last_month))
            if self.last_month
            else "",
        )


def _total_and_adjustment(bill: Bill) -> str:
    amount = bill.contract.adjustment.amount
    if amount is None:
        return _("{yen} yen", yen=grouped(bill.total))
    return _("{yen} yen (adjustment {amount})", yen=grouped(bill.total), amount=signed(amount, 2))


def effect_on_the_bill(
    before: Catalog, after: Catalog, utility: str | None, month: Month
) -> Effect | None:
    """Price the standard household before and after. Return None if it cannot be priced yet."""
    if utility is None and len(after.own_ids) > 1:
        utility = after.own_ids[0]
    new = _standard_bill(after, after.utility(utility), month, None)
    if new is None:
        return None
    old, last_month = (
        _standard_bill(before, new.contract.tariff.id, when, new.usage)
        for when in (month, month.shift(-1))
    )
    return Effect(new, old, last_month)


def _standard_bill(
    catalog: Catalog, utility: str, month: Month, usage: Decimal | None
) -> Bill | None:
    try:
        tariff = catalog.tariff(utility, month)
        plan = find(DEFAULT_PLAN, tariff.plans) or tariff.plans[0]
        request = Request(utility, month).updated(
            plan=plan.id, usage=usage or typical_usage(tariff)
        )
        return Calculator(catalog).bill(request)
    except GasbillError:
        return None
