"""What newly typed figures do to the month's adjustment and to the standard bill."""

from decimal import Decimal

from gasbill.calculator import DEFAULT_PLAN, Calculator, typical_usage
from gasbill.engine.bill import Bill
from gasbill.errors import GasbillError
from gasbill.i18n import _, sentences
from gasbill.loading.catalog import Catalog
from gasbill.model.month import Month
from gasbill.model.names import find
from gasbill.model.national import Figure
from gasbill.model.numbers import ZERO, exact
from gasbill.model.request import Request
from gasbill.reports.shared_wording import volume
from gasbill.text.figures import grouped, signed


def effect_on_the_bill(before: Catalog, after: Catalog, utility: str | None, month: Month) -> str:
    """Word the month's standard bill on the new figures, on the old, and a month before."""
    if utility is None and len(after.own_ids) > 1:
        utility = after.own_ids[0]
    utility = after.utility(utility)
    new = _standard_bill(after, utility, month, None)
    if new is None:
        return _effect_of_the_subsidy(before, after, utility, month)
    old, last = (
        _standard_bill(before, utility, when, new.usage) for when in (month, month.shift(-1))
    )
    return sentences(
        _(
            "With these figures, {usage} on {plan} of {utility} costs {bill} in {month}.",
            usage=volume(new.usage),
            plan=new.contract.plan.name,
            utility=new.contract.tariff.name,
            bill=_total_and_adjustment(new),
            month=month,
        ),
        _("On the old figures it is {bill}.", bill=_total_and_adjustment(old)) if old else "",
        _("The month before, it was {bill}.", bill=_total_and_adjustment(last)) if last else "",
    )


@exact
def _effect_of_the_subsidy(before: Catalog, after: Catalog, utility: str, month: Month) -> str:
    """Word what a new subsidy takes off, for a month whose bill cannot be priced yet."""
    tariff = next((each for each in after.revisions(utility) if each.covers(month)), None)
    old, new = (each.national(month).subsidy or Figure(ZERO) for each in (before, after))
    if tariff is None or not tariff.subsidised or old.value == new.value:
        return ""
    usage = typical_usage(tariff)
    return _(
        "This subsidy takes {new} yen off a bill for {usage}, in place of {old} yen.",
        new=grouped(new.value * usage),
        old=grouped(old.value * usage),
        usage=volume(usage),
    )


def _total_and_adjustment(bill: Bill) -> str:
    amount = bill.contract.adjustment.amount
    if amount is None:
        return _("{yen} yen", yen=grouped(bill.total))
    return _("{yen} yen (adjustment {amount})", yen=grouped(bill.total), amount=signed(amount, 2))


def _standard_bill(
    catalog: Catalog, utility: str, month: Month, usage: Decimal | None
) -> Bill | None:
    try:
        tariff = catalog.tariff(utility, month)
        plan = find(DEFAULT_PLAN, tariff.plans) or tariff.plans[0]
        request = Request(utility, month).updated(
            plan=plan.id, usage=usage or typical_usage(tariff)
        )
        return Calculator(catalog).standard_bill(request)
    except GasbillError:
        return None
