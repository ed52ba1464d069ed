"""A bill's inputs as text, the same from an option, a column, a tariff file or the Python API."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from gasbill.engine.adjustment import Supplied
from gasbill.engine.discounts import Claim
from gasbill.engine.meter import usage_between
from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.i18n import _
from gasbill.model.month import parse_date
from gasbill.model.names import find, fold, unknown_choice
from gasbill.model.numbers import Quantity, digits, narrow
from gasbill.model.period import PERIOD_KINDS, Period
from gasbill.model.quantities import (
    ADJUSTMENT,
    AVERAGE_PRICE,
    CURRENT_READING,
    DAYS,
    METER_DIGITS,
    PERCENT,
    PREVIOUS_READING,
    PRICE,
    SUBSIDY,
    USAGE,
)
from gasbill.model.tariff import Extra, Tariff

_PERIODS = {fold(kind): kind for kind in PERIOD_KINDS} | {
    **dict.fromkeys(("通常", "定例"), "regular"),
    **dict.fromkeys(("開栓", "入居", "開始"), "move-in"),
    **dict.fromkeys(("閉栓", "退去", "解約"), "move-out"),
}
_NOTHING = ("", "none", "なし", "無し", "無")
_FEEDSTOCKS = {"プロパン": "propane", "ブタン": "butane"}


class Inputs(NamedTuple):
    """None is "not given". Several discounts, fees or prices are joined by semicolons."""

    utility: str | None = None
    month: str | None = None
    prices: str | None = None
    average_price: str | None = None
    adjustment: str | None = None
    subsidy: str | None = None
    plan: str | None = None
    discounts: str | None = None
    fees: str | None = None
    days: str | None = None
    period: str | None = None
    start: str | None = None
    end: str | None = None
    flow: str | None = None
    peak_month_usage: str | None = None
    usage: str | None = None
    previous_reading: str | None = None
    current_reading: str | None = None
    meter_digits: str | None = None


# The leading inputs that settle the adjustment, and those that settle the contract.
ADJUSTMENT_INPUTS = Inputs._fields.index("plan")
CONTRACT_INPUTS = Inputs._fields.index("days")
# All but the last ones, which stand in the order that `parse_usage` takes them.
SETTING_INPUTS = Inputs._fields.index("usage")


def optional(quantity: Quantity, text: str | None) -> Decimal | None:
    return None if text is None else quantity.parse(text)


def with_standard_usage(inputs: Inputs, tariff: Tariff) -> Inputs:
    if inputs.usage is None and tariff.standard_usage is not None:
        return inputs._replace(usage=digits(tariff.standard_usage))
    return inputs


def parse_supplied(inputs: Inputs) -> Supplied:
    return Supplied(
        prices=parse_prices(inputs.prices),
        average_price=optional(AVERAGE_PRICE, inputs.average_price),
        adjustment=optional(ADJUSTMENT, inputs.adjustment),
        subsidy=optional(SUBSIDY, inputs.subsidy),
    )


def parse_prices(text: str | None) -> dict[str, Decimal]:
    prices: dict[str, Decimal] = {}
    if text is None:
        return prices
    for item in re.split(r"[;,、\s]+(?=[^\W\d][\w.-]*\s*=)|;", narrow(text)):
        match = re.fullmatch(r"(\w[\w.-]{0,63})\s*=(.*)", item.strip())
        if not match:
            raise GasbillError(
                _("{text} is not a feedstock with its price.", text=quoted(item)),
                _("Write it like lng=92320."),
                field="prices",
            )
        name = _FEEDSTOCKS.get(match[1], match[1].lower())
        if name in prices:
            raise GasbillError(
                _("{name} is given twice.", name=name), _("Give one of them."), field="prices"
            )
        prices[name] = PRICE.parse(match[2])
    return prices


def parse_claims(text: str | None, known: Sequence[Extra]) -> list[Claim]:
    """Discounts or fees. A space separates two of them, unless it is part of a name."""
    claims: list[Claim] = []
    if text is None or fold(text) in _NOTHING:
        return claims
    for piece in re.split(r"[;,、|+\r\n]|(?<!#N)/", re.sub(r"\s*=\s*", "=", narrow(text[:1000]))):
        whole = find(piece.partition("=")[0], known)
        for word in [piece] if whole else piece.split():
            name, equals, percent = word.partition("=")
            claims.append(Claim(name, PERCENT.parse(percent) if equals else None))
    return claims


def join_claims(claims: Sequence[Claim]) -> str:
    return ";".join(name if percent is None else f"{name}={percent}" for name, percent in claims)


@lru_cache(maxsize=4096)
def parse_period(
    days: str | None, kind: str | None, start: str | None, end: str | None
) -> Period | None:
    period_kind = "regular" if kind is None else _PERIODS.get(fold(kind))
    if period_kind is None:
        raise unknown_choice(kind or "", PERIOD_KINDS, "period")
    stated = None if days is None else int(DAYS.parse(days))
    last = None if end is None else parse_date(end, "end")
    if start is None and stated:
        return Period(stated, period_kind, last)
    if start is None and last is None and period_kind == "regular":
        return None
    if start is None or last is None:
        raise UsageError(
            _("The length of the period is missing."),
            _("Give --days, or both --start and --end."),
            field="start" if last else "end" if start else "days",
        )
    first = parse_date(start, "start")
    counted = (last - first).days + 1
    if not 1 <= counted <= DAYS.maximum:
        raise GasbillError(
            _(
                "The period from {start} to {end} is not 1 to {limit} days long.",
                start=first,
                end=last,
                limit=DAYS.maximum,
            ),
            _("Check the dates."),
            field="end",
        )
    if stated not in (None, counted):
        raise GasbillError(
            _(
                "The dates make {counted} days, but {stated} are given.",
                counted=counted,
                stated=stated,
            ),
            _("Both the first and the last day count."),
            field="days",
        )
    return Period(counted, period_kind, last)


def parse_usage(
    meter_step: Decimal,
    usage: str | None,
    previous: str | None,
    current: str | None,
    meter_digits: str | None,
) -> Decimal:
    if usage is not None and previous is current is None:
        return USAGE.parse(usage)
    if previous is None or current is None:
        missing = "previous_reading" if previous is None else "current_reading"
        raise UsageError(
            _("The usage is missing."),
            _("Give --usage, or both --previous-reading and --current-reading."),
            field="usage" if previous is current else missing,
        )
    amount = usage_between(
        PREVIOUS_READING.parse(previous),
        CURRENT_READING.parse(current),
        meter_step,
        None if meter_digits is None else int(METER_DIGITS.parse(meter_digits)),
    )
    if amount > USAGE.maximum:
        USAGE._replace(field="current_reading").parse(digits(amount))  # refuses, with the range
    if usage is not None and USAGE.parse(usage) != amount:
        raise GasbillError(
            _(
                "The readings make {metered} m3, but the usage is given as {usage}.",
                metered=digits(amount),
                usage=quoted(usage),
            ),
            _("Correct one of them, or leave one out."),
            field="usage",
        )
    return amount
