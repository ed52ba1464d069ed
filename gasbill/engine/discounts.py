"""The step that takes discounts off, and the caps on them."""

from collections.abc import Sequence
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.basic_charge import VOLUME, slices
from gasbill.engine.drafts import Tab
from gasbill.engine.rates import listed_rate
from gasbill.i18n import N_, _
from gasbill.model.caveat import assumed
from gasbill.model.lines import ROUNDING, Line, Words, Worked, phrase
from gasbill.model.month import Month
from gasbill.model.numbers import ONE, ZERO, exact
from gasbill.model.offers import Discount
from gasbill.model.rounding import held_to

DISCOUNT = "discount"
_PER_CENT = Decimal("0.01")
_LABEL = phrase(N_("Discount"))
_CAP = phrase(N_("the cap"))


def discounts(tab: Tab) -> None:
    """Percentages come off together, then each sum of yen. None takes the gas charge below zero."""
    held, rules = tab.contract.discounts, tab.tariff.discount_rules
    if not held:
        return
    if not (tab.usage or rules.at_zero_usage):
        nothing = Worked(_LABEL, [phrase(N_("There is no discount when no gas is used."))])
        tab.add(Line(DISCOUNT, _LABEL, 0, True, [each.name for each in held], [nothing]))
        tab.discount_unused = sum(each.yen or 0 for each in held if each.is_relief)
    else:
        for each in held:
            tab.caveats += tab.tariff.caveats_about("discount", tab.contract.plan.id, None, each.id)
        if percentages := [each for each in held if each.percent]:
            _take_percentages(tab, percentages)
        for each in held:
            if not each.percent:
                _take_sum(tab, each)
    if tab.discount_unused:
        tab.notes += (
            _(
                "The bill could not absorb all of its discounts. "
                "discount_unused has the rest, to carry to the next."
            ),
        )


@exact
def shared_cap(adjustment: Adjustment, percent: Decimal) -> int | None:
    """The most that percentage discounts adding up to `percent` take off in a month."""
    tariff = adjustment.tariff
    rules = tariff.discount_rules
    caps = [] if rules.cap is None else [rules.cap]
    if rules.cap_per_percent is not None:
        tax = ONE + adjustment.tax_rate if tariff.tax_included else ONE
        caps.append(tariff.rounding.discount_cap.yen(rules.cap_per_percent * percent * tax))
    return min(caps, default=None)


@exact
def percent_in(discount: Discount, month: Month) -> Decimal | None:
    return sum((share.percent or ZERO for share in discount.shares_in(month)), ZERO) or None


def cap_alone(adjustment: Adjustment, discount: Discount) -> int | None:
    """The most that a discount takes off when it is the only one held."""
    percent = percent_in(discount, adjustment.month) or discount.max_percent
    caps = [discount.cap, shared_cap(adjustment, percent) if percent else None]
    own = [share.cap for share in discount.shares_in(adjustment.month)]
    if own and None not in own:
        caps.append(sum(cap or 0 for cap in own))
    return min((cap for cap in caps if cap is not None), default=None)


def _take_percentages(tab: Tab, held: Sequence[Discount]) -> None:
    tariff, adjustment = tab.tariff, tab.contract.adjustment
    base, working = _base(tab)
    percents = [percent_in(each, adjustment.month) or ZERO for each in held]
    unrounded = sum((_within_own_cap(each, base, adjustment.month) for each in held), ZERO)
    percent = sum(percents, ZERO)
    sizes = [phrase("{percent}%", percent=each) for each in percents]
    template = "{base} × ({sizes: + }) = {sum}" if sizes[1:] else "{base} × {sizes} = {sum}"
    working.append(phrase(template, base=base, sizes=sizes, sum=base * percent * _PER_CENT))
    if unrounded != base * percent * _PER_CENT:
        working.append(held_to(unrounded, phrase(N_("each within its own cap"))))
    amount = tariff.rounding.discount.yen(unrounded)
    working.append(tariff.rounding.discount.gave(amount))
    detail: list[Words] = [
        phrase("{name} {size}", name=each.name, size=size)
        for each, size in zip(held, sizes, strict=True)
    ]
    cap = shared_cap(adjustment, percent)
    if cap is not None and amount > cap:
        amount = cap
        working.append(held_to(cap, _CAP))
        detail.append(phrase(N_("at most {yen} yen"), yen=cap))
    if "discount" in tariff.assumed:
        tab.caveats += assumed(
            _(
                "The utility's rule for a discount's base and rounding was not seen, so the "
                "common one is used. Its terms of supply can confirm it."
            )
        )
    _take(tab, _LABEL, amount, detail, working)


def _within_own_cap(discount: Discount, base: Decimal, month: Month) -> Decimal:
    if discount.members:
        amount = sum(
            (_within_own_cap(each, base, month) for each in discount.shares_in(month)), ZERO
        )
    else:
        amount = base * (discount.percent or ZERO) * _PER_CENT
    return amount if discount.cap is None else min(amount, Decimal(discount.cap))


def _base(tab: Tab) -> tuple[Decimal, list[Words]]:
    rule = tab.tariff.discount_rules.base
    if rule == "subtotal":
        return tab.sum(), []
    base = tab.sum() - tab.sum(ROUNDING)
    if rule == "unrounded":
        return base, []
    base -= tab.sum(VOLUME)
    for share in tab.shares:
        contract = share.contract
        is_weighted = contract.table.incremental and share.usage != tab.usage
        pieces = slices(share, tab.usage if is_weighted else share.usage)
        amount = sum(
            (
                listed_rate(contract.adjustment, contract.table.bands[row], base=True) * usage
                for row, usage in pieces
            ),
            ZERO,
        )
        base += (
            tab.tariff.rounding.proration.apply(amount * share.usage, tab.usage)
            if is_weighted
            else amount
        )
    return base, [phrase(N_("The bill at base rates is {amount:money}."), amount=base)]


def _take_sum(tab: Tab, discount: Discount) -> None:
    amount = discount.yen or 0
    working: list[Words] = [phrase("{sum}", sum=amount)]
    detail: list[Words] = []
    if rate := discount.yen_per_m3:
        rule = tab.tariff.rounding.discount
        amount = rule.yen(rate * tab.usage)
        detail.append(phrase(N_("{rate:money} x {usage} m3"), rate=rate, usage=tab.usage))
        working = [
            phrase(
                "{rate:money} × {usage} = {sum}", rate=rate, usage=tab.usage, sum=rate * tab.usage
            ),
            rule.gave(amount),
        ]
        if discount.cap is not None and amount > discount.cap:
            amount = discount.cap
            working.append(held_to(amount, _CAP))
            detail.append(phrase(N_("at most {yen} yen"), yen=amount))
    tab.discount_unused += _take(tab, discount.name, amount, detail, working)


def _take(tab: Tab, label: Words, amount: int, detail: list[Words], working: list[Words]) -> int:
    """Add the line, and return what the bill could not absorb."""
    taken = min(amount, int(tab.sum()))
    if taken < amount:
        working.append(held_to(taken, phrase(N_("at most the subtotal"))))
        detail.append(
            phrase(N_("{unused} of {whole} yen is left over"), unused=amount - taken, whole=amount)
        )
    tab.add(Line(DISCOUNT, label, -taken, True, detail, [Worked(label, working)]))
    return amount - taken
