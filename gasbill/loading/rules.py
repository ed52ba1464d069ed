"""Reading a tariff's rules: roundings, proration, changeover, payment and tax."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import N_, _
from gasbill.loading.fields import Field
from gasbill.model.month import Month, parse_date
from gasbill.model.numbers import ONE, Quantity, exact
from gasbill.model.period import Changeover, DueDay, Payment, Proration, Thresholds
from gasbill.model.quantities import (
    DAYS,
    PERCENT,
    STEP,
    TAX_RATE,
)
from gasbill.model.rounding import MODES, Rounding, Roundings
from gasbill.text.spelling import narrow

_WHOLE_YEN_STEPS = ("subtotal", "discount", "discount_cap", "tax", "late_charge")
HOLIDAY_RULES = ("banks", "sundays", "none")
LATE_BASES = ("gas-charge", "with-fees")
_DAY_OF_MONTH = Quantity(N_("The day of the month"), "27", 31, 1, 0, ("日",))
_MONTHS_AFTER = Quantity(N_("The number of months"), "1", 12, 0, 0)
_MAX_EXTRA_HOLIDAYS = 60
_LEAP_YEAR = 2000


def read_roundings(field: Field) -> Roundings:
    """Read the roundings that a tariff states. The other steps keep their defaults."""
    field.expect("", " ".join(Roundings._fields))
    stated: dict[str, Any] = {}
    for step in filter(field.has, Roundings._fields):
        if step == "subtotal" and field[step].says("none"):
            stated[step] = None
            continue
        rule = field[step].expect("to mode")
        to, mode = rule["to"].read(parse_step), rule["mode"].choice(MODES)
        if to and step in _WHOLE_YEN_STEPS and to != int(to):
            problem = _("{step} must come out in whole yen.", step=step)
            rule["to"].fault(problem, _("Give a number such as {example}.", example=1))
        elif to and mode:
            stated[step] = Rounding(to, mode)
    return Roundings(**stated)


def read_proration(field: Field) -> Proration:
    """Read which lengths are prorated. `moving` stands for both move-in and move-out."""
    field.expect("regular moving", "move-in move-out month_days suspension_from")
    moving = _thresholds(field["moving"])
    default = Proration()
    return Proration(
        regular=_thresholds(field["regular"]) or default.regular,
        move_in=_thresholds(field["move-in"]) or moving or default.move_in,
        move_out=_thresholds(field["move-out"]) or moving or default.move_out,
        month_days=field["month_days"].integer(DAYS) or default.month_days,
        suspension_from=field["suspension_from"].integer(DAYS),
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


def read_changeover(field: Field, first: Month | None) -> Changeover | None:
    field.expect("date cut", "band basic_charge")
    day, cut = field["date"].read(parse_date), field["cut"].choice(("old", "new"))
    band = field["band"].choice(("whole-usage",))
    basic = field["basic_charge"].choice(("by-days", "new"))
    if day and first and first.since(Month.of(day)) not in (0, 1):
        field["date"].fault(
            _("The changeover is neither in the month of from nor in the month before."),
            _("Let from be the first reading month that has days at the new rates."),
        )
    return Changeover(day, cut, band, basic) if day and cut else None


def read_payment(field: Field) -> Payment | None:
    """Read the terms of payment: a due date, with an early-payment period or late interest."""
    if not field:
        return None
    field.expect(
        "", "due_days due_date early_days late_percent late_interest holidays extra_holidays base"
    )
    interest = field["late_interest"].expect("percent_per_day", "grace_days")
    has_early_period = field["early_days"] or field["late_percent"]
    if has_early_period:
        field["early_days"].require()
        field["late_percent"].require()
        field.one_of("late_percent", "late_interest")
    if field["due_date"] or (field.is_mapping and not has_early_period):
        field.one_or_other("due_days", "due_date")
    payment = Payment(
        due_days=field["due_days"].integer(DAYS),
        due_day=_due_day(field["due_date"]),
        early_days=field["early_days"].integer(DAYS),
        late_percent=field["late_percent"].number(PERCENT),
        percent_per_day=interest["percent_per_day"].number(
            PERCENT._replace(example="0.0274", maximum=1, places=8)
        ),
        grace_days=interest["grace_days"].integer(DAYS._replace(minimum=0)) or 0,
        holidays=field["holidays"].choice(HOLIDAY_RULES),
        extra_holidays=_extra_holidays(field["extra_holidays"]),
        base=field["base"].choice(LATE_BASES),
    )
    if payment.late_percent and payment.late_percent * 10 < 1:
        field["late_percent"].fault(
            _("percent is too small to be meant as a percentage."), _("Write 3% as 3, not 0.03.")
        )
    if payment.due_days and payment.early_days and payment.due_days < payment.early_days:
        field["due_days"].fault(
            _("due_days is less than early_days."), _("Check both against the notice.")
        )
    return payment


def _due_day(field: Field) -> DueDay | None:
    field.expect("day months_after")
    day, months = field["day"].integer(_DAY_OF_MONTH), field["months_after"].integer(_MONTHS_AFTER)
    return None if day is None or months is None else DueDay(day, months)


def _extra_holidays(field: Field) -> frozenset[tuple[int, int]]:
    days = frozenset(filter(None, (item.read(_parse_month_and_day) for item in field.items())))
    if len(days) > _MAX_EXTRA_HOLIDAYS:
        field.fault(
            _("There are over {limit} extra holidays.", limit=_MAX_EXTRA_HOLIDAYS),
            _("List only the days that are not weekends or national holidays."),
        )
    return days


def _parse_month_and_day(text: str) -> tuple[int, int]:
    if match := re.fullmatch(r"([0-9]{1,2})[-/月]([0-9]{1,2})日?", narrow(text)):
        with suppress(ValueError):
            day = date(_LEAP_YEAR, int(match[1]), int(match[2]))
            return day.month, day.day
    raise GasbillError(
        _("{text} is not a month and a day.", text=quoted(text)),
        _("Write it like 12-29, without a year."),
    )


def parse_step(text: str) -> Decimal:
    step = STEP.parse(text)
    if not step:
        raise GasbillError(
            _("A step cannot be zero."), _("Give a number such as {example}.", example=1)
        )
    return step


@exact
def parse_tax_rate(text: str) -> Decimal:
    """Read a tax rate written as 0.10 or as 10%."""
    rate = TAX_RATE.parse(text)
    if narrow(text).endswith("%"):
        rate /= 100
    if rate >= ONE:
        raise GasbillError(
            _("The tax rate is 100% or more."),
            _("Give a number such as {example}.", example="0.10"),
        )
    return rate
