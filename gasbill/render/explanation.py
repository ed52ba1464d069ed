"""The arithmetic in words, from the values that a result carries."""

from collections.abc import Iterator
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment, Working
from gasbill.engine.bill import Bill
from gasbill.engine.rates import unrounded_unit_rate
from gasbill.i18n import N_, _
from gasbill.model.national import feedstock_name
from gasbill.model.numbers import digits, grouped, signed
from gasbill.model.rounding import Rounding
from gasbill.model.tariff import Band
from gasbill.render.blocks import Step
from gasbill.render.words import DEMAND_CHARGES, percent, volume

_MODES = {
    "half-up": N_("rounded half up to {to} yen"),
    "toward-zero": N_("cut to {to} yen"),
    "away-from-zero": N_("rounded away from zero to {to} yen"),
    "floor": N_("rounded down to {to} yen"),
}


def _rounded(result: str, rounding: Rounding) -> str:
    mode = (
        "toward-zero" if rounding.mode == "floor" and not result.startswith("-") else rounding.mode
    )
    return _("→ {result} ({rule})", result=result, rule=_(_MODES[mode], to=grouped(rounding.to)))


def _plus(value: Decimal) -> str:
    return f"{'-' if value < 0 else '+'} {grouped(value.copy_abs(), 2)}"


def explain_adjustment(adjustment: Adjustment) -> Iterator[Step]:
    tariff, amount = adjustment.tariff, adjustment.amount
    if adjustment.working and amount is not None:
        yield from _formula_steps(adjustment, adjustment.working, amount)
    elif amount is None:
        line = _(
            "{utility} publishes finished rates. Its formula is not published.", utility=tariff.name
        )
        yield Step(_("Adjustment"), [line])
    elif adjustment.supplied.adjustment is not None:
        yield Step(_("Adjustment"), [_("{value}, as given", value=signed(amount, 2))])
    elif tariff.adjustment == "none":
        yield Step(_("Adjustment"), [_("{utility} has fixed rates.", utility=tariff.name)])
    else:
        yield Step(_("Adjustment"), [_("{value}, as the tariff lists it", value=signed(amount, 2))])
    subsidy = grouped(adjustment.subsidy, 2)
    if adjustment.subsidy and not tariff.tax_included:
        division = (
            f"{grouped(adjustment.subsidy_with_tax, 2)} ÷ (1 + {digits(adjustment.tax_rate, 2)})"
        )
        yield Step(_("Subsidy without tax"), [division, _rounded(subsidy, tariff.rounding.subsidy)])
    if adjustment.subsidy and amount is not None and adjustment.net is not None:
        yield Step(
            _("Net adjustment"), [f"{signed(amount, 2)} - {subsidy} = {signed(adjustment.net, 2)}"]
        )


def _formula_steps(adjustment: Adjustment, working: Working, amount: Decimal) -> Iterator[Step]:
    formula, rounding = working.formula, adjustment.tariff.rounding
    average = grouped(working.average_price)
    if working.weighted_sum is None:
        lines = [_("{value}, as given", value=average)]
    else:
        terms = (
            f"{feedstock_name(name)} {grouped(price)} × {formula.weights[name]:f}"
            for name, price in working.prices.items()
        )
        lines = [
            f"{' + '.join(terms)} = {grouped(working.weighted_sum)}",
            _rounded(average, rounding.average_price),
        ]
    if working.capped_price != working.average_price:
        lines.append(
            _("→ {result} ({rule})", result=grouped(working.capped_price), rule=_("the cap"))
        )
    yield Step(_("Average price"), lines)
    difference = f"{grouped(working.capped_price)} - {grouped(formula.base_price)}"
    difference += f" = {signed(working.difference)}"
    yield Step(
        _("Price change"),
        [difference, _rounded(signed(working.price_change), rounding.price_change)],
    )
    lines = [
        f"{signed(working.price_change)} ÷ 100 × {digits(working.rate)} = "
        f"{signed(working.unrounded, 2)}"
    ]
    if adjustment.tariff.tax_included:
        lines[0] += "  " + _(
            "({rate} is {base} with {percent}% tax)",
            rate=digits(working.rate),
            base=digits(formula.rate_per_100_yen),
            percent=percent(adjustment.tax_rate),
        )
    yield Step(_("Adjustment"), [*lines, _rounded(signed(amount, 2), rounding.adjustment)])


def explain_unit_rate(adjustment: Adjustment, band: Band, rate: Decimal) -> str:
    if adjustment.amount is None and rate == band.listed_rate:
        return _("{value}, as published", value=grouped(rate, 2))
    unrounded = unrounded_unit_rate(adjustment, band)
    subsidy = f" - {grouped(adjustment.subsidy, 2)}" if adjustment.subsidy else ""
    line = f"{grouped(band.listed_rate, 2)} {_plus(adjustment.rate_shift)}{subsidy}"
    line += f" = {grouped(unrounded, 2)}"
    rounding = adjustment.tariff.rounding.unit_rate
    return f"{line} {_rounded(grouped(rate, 2), rounding)}" if rounding else line


def explain_bill(bill: Bill) -> Iterator[Step]:
    contract = bill.contract
    adjustment, rounding = contract.adjustment, contract.adjustment.tariff.rounding
    yield from explain_adjustment(adjustment)
    if bill.unit_rate is None:
        blocks = zip(contract.table.bands, bill.slices, strict=False)
        yield Step(
            _("Unit rate"),
            [explain_unit_rate(adjustment, block, piece.rate) for block, piece in blocks],
        )
        terms = [f"{grouped(piece.rate, 2)} × {grouped(piece.usage)}" for piece in bill.slices]
    else:
        if len(contract.table.bands) > 1:
            yield _band_step(bill)
        yield Step(_("Unit rate"), [explain_unit_rate(adjustment, bill.band, bill.unit_rate)])
        terms = [f"{grouped(bill.unit_rate, 2)} × {grouped(bill.usage)}"]
    if lines := list(_basic_charge_lines(bill)):
        yield Step(_("Basic charge"), lines)
    addition = (
        f"{' + '.join([grouped(bill.basic_charge, 2), *terms])} = {grouped(bill.unrounded, 2)}"
    )
    yield Step(_("Subtotal"), [addition, _rounded(grouped(bill.subtotal), rounding.subtotal)])
    if contract.discounts:
        yield Step(_("Discount"), list(_discount_lines(bill)))
    yield from _closing_steps(bill)


def _band_step(bill: Bill) -> Step:
    usage = volume(bill.usage)
    if bill.prorated and bill.period:
        usage += f" × {bill.contract.adjustment.tariff.proration.month_days} ÷ {bill.period.days}"
    return Step(_("Band"), [_("{usage} falls in band {band}", usage=usage, band=bill.band.name)])


def _basic_charge_lines(bill: Bill) -> Iterator[str]:
    tariff, monthly = bill.contract.adjustment.tariff, grouped(bill.monthly_basic_charge, 2)
    if bill.demand_charges:
        terms = (
            f"{_(DEMAND_CHARGES[charge.input])} {grouped(charge.rate, 2)} × "
            f"{grouped(charge.quantity)}"
            for charge in bill.demand_charges
        )
        yield f"{grouped(bill.band.basic_charge, 2)} + {' + '.join(terms)} = {monthly}"
    if bill.prorated and bill.period:
        yield f"{monthly} × {bill.period.days} ÷ {tariff.proration.month_days}"
        yield _rounded(grouped(bill.basic_charge, 2), tariff.rounding.proration)


def _discount_lines(bill: Bill) -> Iterator[str]:
    tariff, terms, working = (
        bill.contract.adjustment.tariff,
        bill.contract.discounts,
        bill.percent_discount,
    )
    if not terms or not (bill.usage or tariff.discount_rules.at_zero_usage):
        yield _("There is no discount when no gas is used.")
        return
    if working:
        shares = [extra for extra in terms.held if extra.percent]
        if tariff.discount_rules.base == "before-adjustment":
            yield _("The bill at base rates is {amount}.", amount=grouped(working.base, 2))
        sizes = " + ".join(f"{digits(extra.percent or 0)}%" for extra in shares)
        caps = "  " + _("(each within its own cap)") if terms.has_own_caps else ""
        share = f"({sizes})" if len(shares) > 1 else sizes
        yield f"{grouped(working.base)} × {share} = {grouped(working.unrounded)}{caps}"
        yield _rounded(grouped(working.rounded), tariff.rounding.discount)
        if working.capped != working.rounded:
            yield _("→ {result} ({rule})", result=grouped(working.capped), rule=_("the cap"))
    for extra in terms.held:
        if extra.yen:
            yield f"{extra.name} {grouped(extra.yen)}"
    if bill.discount == bill.subtotal:
        yield _(
            "→ {result} ({rule})", result=grouped(bill.discount), rule=_("at most the subtotal")
        )


def _closing_steps(bill: Bill) -> Iterator[Step]:
    adjustment = bill.contract.adjustment
    tariff, rate = adjustment.tariff, digits(adjustment.tax_rate, 2)
    charged = grouped(bill.total if tariff.tax_included else bill.total_before_tax)
    terms = [f"- {grouped(bill.discount)}"] if bill.discount else []
    terms += (f"+ {fee.name} {grouped(fee.yen)}" for fee in bill.contract.fees)
    if terms:
        title = _("Total") if tariff.tax_included else _("Total before tax")
        yield Step(title, [f"{grouped(bill.subtotal)} {' '.join(terms)} = {charged}"])
    tax = _rounded(grouped(bill.tax), tariff.rounding.tax)
    if tariff.tax_included:
        yield Step(_("Tax included"), [f"{charged} × {rate} ÷ (1 + {rate})", tax])
    else:
        yield Step(_("Tax"), [f"{charged} × {rate}", tax])
        yield Step(_("Total"), [f"{charged} + {grouped(bill.tax)} = {grouped(bill.total)}"])
