"""The customer step that takes discounts off, and the caps on them."""

from collections.abc import Sequence
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.drafts import BillDraft
from gasbill.engine.rates import listed_rate
from gasbill.engine.shares import Share
from gasbill.message_kinds import Kind
from gasbill.model.caveat import assumed
from gasbill.model.lines import DISCOUNT, ROUNDING, VOLUME, Line, WorkingStep, rounding_line, sum_of
from gasbill.model.month import Month
from gasbill.model.numbers import ONE, ZERO, exact
from gasbill.model.offers import Discount
from gasbill.model.phrase import Words, phrase
from gasbill.model.remark import note
from gasbill.model.rounding import result_by_rule

_PER_CENT = Decimal("0.01")
_LABEL = phrase("Discount")
_CAP = phrase("the cap")


def take_discounts(draft: BillDraft) -> None:
    """Take off the percentages together, then each sum of yen, down to zero at most."""
    held, tariff = draft.contract.discounts, draft.tariff
    if not held:
        return
    if draft.gas.basis.usage or tariff.discount_rules.at_zero_usage:
        for discount in held:
            draft.caveats += tariff.caveats_about(
                "discount", draft.contract.plan.id, discount=discount.id
            )
        if percentages := [discount for discount in held if discount.percent]:
            _take_percentages(draft, percentages)
        for discount in held:
            if not discount.percent:
                _take_sum(draft, discount)
    else:
        nothing = WorkingStep(_LABEL, [phrase("There is no discount when no gas is used.")])
        names = [discount.name for discount in held]
        draft.add(Line(DISCOUNT, _LABEL, 0, detail=names, working=[nothing]))
        draft.unused = tuple((each.id, each.yen) for each in held if each.is_relief and each.yen)
    if draft.unused:
        draft.notes += (
            note(
                Kind.UNUSED_DISCOUNT,
                "The bill could not absorb all of its discounts.",
                "discount_unused has the rest, to carry to the next.",
            ),
        )


@exact
def shared_cap(adjustment: Adjustment, percent: Decimal) -> int | None:
    """Return the most that percentage discounts adding up to `percent` take off in a month."""
    tariff = adjustment.tariff
    rules = tariff.discount_rules
    caps = [] if rules.cap is None else [rules.cap]
    if rules.cap_per_percent is not None:
        tax = ONE + adjustment.tax_rate if tariff.tax_included else ONE
        caps.append(tariff.rounding.discount_cap.yen(rules.cap_per_percent * percent * tax))
    return min(caps, default=None)


@exact
def percent_in(discount: Discount, month: Month) -> Decimal | None:
    """Return a discount's percentage in a month. A set's is the sum of its members'."""
    return sum((share.percent or ZERO for share in discount.percentages_in(month)), ZERO) or None


def cap_alone(adjustment: Adjustment, discount: Discount) -> int | None:
    """Return the most that a discount takes off when it is the only one held."""
    percent = percent_in(discount, adjustment.month) or discount.max_percent
    caps = [discount.cap, shared_cap(adjustment, percent) if percent else None]
    own = [share.cap for share in discount.percentages_in(adjustment.month)]
    if own and None not in own:
        caps.append(sum(cap or 0 for cap in own))
    return min((cap for cap in caps if cap is not None), default=None)


def _take_percentages(draft: BillDraft, held: Sequence[Discount]) -> None:
    """Take the percentage discounts off as one line, rounded once and held to their shared cap."""
    tariff, adjustment = draft.tariff, draft.adjustment
    base, working = _percentage_base(draft)
    percents = [percent_in(each, adjustment.month) or ZERO for each in held]
    weights = [(each.id, _within_own_cap(each, base, adjustment.month)) for each in held]
    unrounded = sum((weight for _id, weight in weights), ZERO)
    percent = sum(percents, ZERO)
    sizes = [phrase("{percent}%", percent=each) for each in percents]
    template = "{base} × ({sizes: + }) = {sum}" if len(sizes) > 1 else "{base} × {sizes} = {sum}"
    working.append(phrase(template, base=base, sizes=sizes, sum=base * percent * _PER_CENT))
    if unrounded != base * percent * _PER_CENT:
        working.append(result_by_rule(unrounded, phrase("each within its own cap")))
    amount = tariff.rounding.discount.yen(unrounded)
    working.append(tariff.rounding.discount.gave(amount))
    detail: list[Words] = [
        phrase("{name} {size}", name=each.name, size=size)
        for each, size in zip(held, sizes, strict=True)
    ]
    cap = shared_cap(adjustment, percent)
    if cap is not None and amount > cap:
        amount = cap
        working.append(result_by_rule(cap, _CAP))
        detail.append(phrase("at most {yen} yen", yen=cap))
    if "discount" in tariff.assumed:
        draft.caveats += assumed(
            "The utility's rule for a discount's base and rounding was not seen, so the "
            "common one is used.",
            "Its terms of supply can confirm it.",
        )
    _take(draft, _LABEL, amount, detail, working, weights)


def _within_own_cap(discount: Discount, base: Decimal, month: Month) -> Decimal:
    """Return a discount's unrounded amount. Each member of a set keeps its own cap too."""
    if discount.members:
        amount = sum(
            (_within_own_cap(each, base, month) for each in discount.percentages_in(month)), ZERO
        )
    else:
        amount = base * (discount.percent or ZERO) * _PER_CENT
    return amount if discount.cap is None else min(amount, Decimal(discount.cap))


def _percentage_base(draft: BillDraft) -> tuple[Decimal, list[Words]]:
    """Return the amount that percentages are taken on, with any words that explain it."""
    gas, rule = draft.gas, draft.tariff.discount_rules.base
    if rule == "subtotal":
        return gas.subtotal, []
    unrounded = gas.subtotal - sum_of(gas.lines, ROUNDING)
    if rule == "unrounded":
        return unrounded, []
    base = unrounded - sum_of(gas.lines, VOLUME)
    for share in gas.shares:
        base += share.weighted(_volume_at_base_rates(share), draft.tariff.rounding.proration)
    return base, [phrase("The bill at base rates is {amount:money}.", amount=base)]


def _volume_at_base_rates(share: Share) -> Decimal:
    adjustment, bands = share.rates.adjustment, share.rates.table.bands
    return sum(
        (listed_rate(adjustment, bands[row], base=True) * usage for row, usage in share.slices()),
        ZERO,
    )


def _take_sum(draft: BillDraft, discount: Discount) -> None:
    """Take off a discount of so many yen, or so many yen per m3."""
    amount = discount.yen or 0
    working: list[Words] = [phrase("{sum}", sum=amount)]
    detail: list[Words] = []
    if rate := discount.yen_per_m3:
        usage, rounding = draft.gas.basis.usage, draft.tariff.rounding.discount
        amount = rounding.yen(rate * usage)
        detail.append(phrase("{rate:money} x {usage} m3", rate=rate, usage=usage))
        working = [
            phrase("{rate:money} × {usage} = {sum}", rate=rate, usage=usage, sum=rate * usage),
            rounding.gave(amount),
        ]
        if discount.cap is not None and amount > discount.cap:
            amount = discount.cap
            working.append(result_by_rule(amount, _CAP))
            detail.append(phrase("at most {yen} yen", yen=amount))
    if unused := _take(draft, discount.name, amount, detail, working, [(discount.id, ONE)]):
        draft.unused += ((discount.id, unused),)


def _take(
    draft: BillDraft,
    label: Words,
    amount: int,
    detail: list[Words],
    working: list[Words],
    discounts: Sequence[tuple[str, Decimal]],
) -> int:
    """Add the line, and return what the bill could not absorb."""
    taken = min(amount, int(draft.total))
    if taken < amount:
        working.append(result_by_rule(taken, phrase("at most the subtotal")))
        detail.append(
            phrase("{unused} of {whole} yen is left over", unused=amount - taken, whole=amount)
        )
    steps = [WorkingStep(label, working)]
    draft.add(Line(DISCOUNT, label, -taken, detail=detail, working=steps, discounts=discounts))
    draft.discount += taken
    if taken < amount and draft.total:  # the sen of an unrounded subtotal, which tax could round up
        draft.add(rounding_line(-draft.total))
    return amount - taken
