"""The arithmetic in words, from the values that a result carries."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import cast

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.bill import Bill
from gasbill.engine.formula import FormulaWorking
from gasbill.i18n import N_, _, listing
from gasbill.model.national import feedstock_name
from gasbill.model.numbers import exact
from gasbill.model.phrase import phrase
from gasbill.model.rounding import Rounding, result_by_rule
from gasbill.model.tariff import ListedAdjustments
from gasbill.output.elements import Step
from gasbill.reports.shared_wording import percent
from gasbill.text.figures import digits, grouped, signed

_SHOWN_PLACES = 6
_SYMBOLS = {"*": "×", "/": "÷"}


def explain_bill(bill: Bill) -> Iterator[Step]:
    """Yield every step from the import prices to a bill's total."""
    if old_rates := bill.contract.old_rates:
        for step in explain_adjustment(old_rates.adjustment):
            yield step._replace(title=_("{title}, old rates", title=step.title))
    yield from explain_adjustment(bill.contract.adjustment)
    for title, phrases in bill.working():
        yield Step(str(title), list(map(str, phrases)))


def explain_adjustment(adjustment: Adjustment) -> Iterator[Step]:
    """Yield the steps from the import prices to the net adjustment."""
    tariff, amount = adjustment.tariff, adjustment.amount
    if adjustment.working:
        yield from _formula_steps(adjustment, adjustment.working)
    elif adjustment.supplied.unit_rate is None:
        yield Step(_("Adjustment"), [_without_formula(adjustment)])
    subsidy = grouped(adjustment.listed_subsidy, 2)
    if adjustment.subsidy and not tariff.tax_included:
        division = (
            f"{grouped(adjustment.subsidy_with_tax, 2)} ÷ (1 + {digits(adjustment.tax_rate, 2)})"
        )
        yield Step(_("Subsidy without tax"), [division, _rounded(subsidy, tariff.rounding.subsidy)])
    if adjustment.subsidy and amount is not None and adjustment.net is not None:
        lowered = adjustment.lowered_price
        difference = signed(lowered.most if lowered else adjustment.net, 2)
        lines = [f"{signed(amount, 2)} - {subsidy} = {difference}"]
        if lowered:
            rule = N_("that of a price change of {change}, the largest that gives no more")
            words = phrase(rule, change=signed(lowered.price_change))
            lines.append(str(result_by_rule(signed(lowered.net, 2), words)))
        yield Step(_("Net adjustment"), lines)


def _rounded(result: str, rounding: Rounding) -> str:
    return str(rounding.gave(result, negative=result.startswith("-")))


def _without_formula(adjustment: Adjustment) -> str:
    tariff, rule = adjustment.tariff, adjustment.tariff.adjustment
    if adjustment.amount is None:
        return _(
            "Only the finished rates of {utility} are known, and no formula.", utility=tariff.name
        )
    value = signed(adjustment.amount, 2)
    if adjustment.supplied.adjustment is not None:
        return _("{value}, as given", value=value)
    if not isinstance(rule, ListedAdjustments):
        return _("{utility} has fixed rates.", utility=tariff.name)
    if adjustment.month in rule.net_by_month:
        return _(
            "{value}, which the tariff lists as {net} after the subsidy",
            value=value,
            net=signed(rule.net_by_month[adjustment.month], 2),
        )
    return _("{value}, as the tariff lists it", value=value)


@exact
def _formula_steps(adjustment: Adjustment, working: FormulaWorking) -> list[Step]:
    """Word a formula's three steps: the average price, the price change and the adjustment."""
    formula, rounding = working.formula, adjustment.tariff.rounding
    average = list(_average_lines(working, rounding.average_price))
    if working.capped_price != working.average.price:
        average.append(str(result_by_rule(working.capped_price, phrase("the cap"))))
    difference = f"{grouped(working.capped_price)} - {grouped(formula.base_price)}"
    difference += f" = {signed(working.difference)}"
    change = _rounded(signed(working.price_change), rounding.price_change)
    if working.below_threshold:
        change = str(
            result_by_rule(
                0,
                phrase(
                    "a move of under {threshold} yen counts as none",
                    threshold=formula.threshold,
                ),
            )
        )
    tax = percent(adjustment.tax_rate)
    if formula.gas_yield:
        product = f"{signed(working.price_change)} ÷ 1,000 ÷ {digits(formula.gas_yield)}"
        if adjustment.tariff.tax_included:
            product += f" × {digits(working.factor)}  " + _("(with {percent}% tax)", percent=tax)
    else:
        unrounded = working.price_change * working.factor / 100
        product = f"{signed(working.price_change)} ÷ 100 × {digits(working.factor)}"
        product += f" = {signed(unrounded, 2)}"
        if adjustment.tariff.tax_included:
            product += "  " + _(
                "({rate} is {base} with {percent}% tax)",
                rate=digits(working.factor),
                base=digits(formula.rate_per_100_yen),
                percent=tax,
            )
    return [
        Step(_("Average price"), average),
        Step(_("Price change"), [difference, change]),
        Step(_("Adjustment"), [product, _rounded(signed(working.amount, 2), rounding.adjustment)]),
    ]


def _average_lines(working: FormulaWorking, rounding: Rounding) -> Iterator[str]:
    formula, average = working.formula, working.average
    if average.unrounded is None:
        yield _("{value}, as given", value=grouped(average.price))
        return
    if formula.expression:
        yield formula.expression.text
        yield listing(f"{name} = {grouped(price)}" for name, price in average.prices.items())
        for symbol, *values in average.operations:
            left, right, result = map(_fraction, values)
            yield (
                f"round({left}, {right}) = {result}"
                if symbol == "round"
                else f"{left} {_SYMBOLS.get(symbol, symbol)} {right} = {result}"
            )
    else:
        terms = (
            f"{feedstock_name(name)} {grouped(price)} × {formula.weights[name]:f}"
            for name, price in average.prices.items()
        )
        yield f"{' + '.join(terms)} = {grouped(cast(Decimal, average.unrounded))}"
    yield _rounded(grouped(average.price), rounding)


def _fraction(value: Fraction) -> str:
    """Write a fraction in decimals, with dots after it if they go on."""
    scaled = value * 10**_SHOWN_PLACES
    text = grouped(Decimal(f"{int(scaled)}e-{_SHOWN_PLACES}"))
    return text if scaled.denominator == 1 else f"{text}..."
