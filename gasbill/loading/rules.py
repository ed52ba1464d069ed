"""Reading a tariff's rules: the adjustment, roundings, proration and tax."""

from decimal import Decimal

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.loading.fields import Field, identified, keyed
from gasbill.model.month import parse_month
from gasbill.model.numbers import ONE, ZERO, exact, narrow
from gasbill.model.period import Proration, Thresholds
from gasbill.model.quantities import (
    ADJUSTMENT,
    DAYS,
    FACTOR,
    PRICE,
    STEP,
    TAX_RATE,
)
from gasbill.model.rounding import MODES, Rounding, Roundings
from gasbill.model.tariff import AdjustmentRule, Formula, ListedAdjustments

_WHOLE_YEN_STEPS = ("subtotal", "discount", "discount_cap", "tax")


def read_adjustment(field: Field) -> AdjustmentRule:
    if field and not field.is_mapping:
        return "unpublished" if field.choice(("none", "unpublished")) == "unpublished" else "none"
    if not field or field.has("by_month"):
        listed = keyed(field.expect("", "by_month")["by_month"], parse_month)
        return ListedAdjustments(
            {month: listed[month].number(ADJUSTMENT) or ZERO for month in listed}
        )
    field.expect("weights base_price rate_per_100_yen", "price_cap base_prices by_month")
    weights = {
        name: entry.number(FACTOR) or ZERO for name, entry in identified(field["weights"]).items()
    }
    if field["weights"].is_mapping and not weights:
        field["weights"].fault(
            _("{key} is incomplete.", key="weights"), _("Name at least one feedstock.")
        )
    base_prices = field["base_prices"].expect("", " ".join(weights))
    formula = Formula(
        weights=weights,
        base_price=field["base_price"].number(PRICE) or ZERO,
        rate_per_100_yen=field["rate_per_100_yen"].number(FACTOR) or ZERO,
        price_cap=field["price_cap"].number(PRICE),
        base_prices={name: price for name in weights if (price := base_prices[name].number(PRICE))},
    )
    if formula.price_cap and formula.price_cap < formula.base_price:
        field["price_cap"].fault(
            _("price_cap is below base_price."), _("Check both against the notice.")
        )
    return formula


def read_roundings(field: Field) -> Roundings:
    field.expect("", " ".join(Roundings._fields))
    stated = {}
    for step in Roundings._fields:
        rule = field[step].expect("to mode")
        to, mode = rule["to"].read(parse_step), rule["mode"].choice(MODES)
        if to and step in _WHOLE_YEN_STEPS and to != int(to):
            problem = _("{step} must come out in whole yen.", step=step)
            rule["to"].fault(problem, _("Give a number such as {example}.", example=1))
        elif to and mode:
            stated[step] = Rounding(to, mode)
    return Roundings(**stated)


def read_proration(field: Field) -> Proration:
    field.expect("regular moving", "month_days")
    default = Proration()
    return Proration(
        regular=_thresholds(field["regular"]) or default.regular,
        moving=_thresholds(field["moving"]) or default.moving,
        month_days=field["month_days"].integer(DAYS) or default.month_days,
    )


def _thresholds(field: Field) -> Thresholds | None:
    field.expect("up_to from")
    short, long = field["up_to"].integer(DAYS._replace(minimum=0)), field["from"].integer(DAYS)
    if short is None or long is None:
        return None
    if short >= long:
        field.fault(
            _("up_to must be smaller than from."),
            _("up_to is the longest short period, and from the shortest long one."),
        )
    return Thresholds(short, long)


def parse_step(text: str) -> Decimal:
    step = STEP.parse(text)
    if not step:
        raise GasbillError(
            _("A step cannot be zero."), _("Give a number such as {example}.", example=1)
        )
    return step


@exact
def parse_tax_rate(text: str) -> Decimal:
    rate = TAX_RATE.parse(text)
    if narrow(text).endswith("%"):
        rate /= 100
    if rate >= ONE:
        raise GasbillError(
            _("The tax rate is 100% or more."),
            _("Give a number such as {example}.", example="0.10"),
        )
    return rate
