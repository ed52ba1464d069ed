"""From meter readings to the usage. Nothing else in gasbill subtracts one reading from another."""

from decimal import Decimal

from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _, sentences
from gasbill.model.quantities import USAGE
from gasbill.model.request import Meter
from gasbill.model.tariff import Tariff
from gasbill.text.figures import digits, grouped

# A usage, and any notes on how it was read.
Metered = tuple[Decimal, tuple[str, ...]]
_LARGEST_USAGE = Decimal(USAGE.maximum)


def usage_between(first: Decimal, last: Decimal, step: Decimal) -> Decimal:
    """Cut two readings to the meter's step and subtract, so no fraction is billed twice or lost."""
    return (last // step - first // step) * step


def metered_usage(meter: Meter, tariff: Tariff) -> Metered:
    """Return the usage that is stated or that the readings give. Call it from `exact` code."""
    previous, current, step = meter.previous_reading, meter.current_reading, tariff.meter_step
    if previous is None or current is None:
        return _stated_usage(meter), ()
    readings: tuple[Decimal, ...] = previous, current
    # Billing systems fill both of these with 0 where no meter was exchanged.
    if meter.removed_reading or meter.installed_reading:
        removed, installed = _exchange_readings(meter)
        readings += removed, installed
        usage = _one_meter(previous, removed, step, meter.meter_digits, "removed_reading")
        usage += _one_meter(installed, current, step, meter.meter_digits, "current_reading")
    else:
        usage = _one_meter(previous, current, step, meter.meter_digits, "current_reading")
    if usage > _LARGEST_USAGE:
        raise GasbillError(
            _("{label} is out of range: {text}.", label=_(USAGE.label), text=grouped(usage)),
            _("Check the readings."),
            field="current_reading",
        )
    if meter.usage is not None and meter.usage != usage:
        raise GasbillError(
            _(
                "The readings make {metered} m3, but the usage is given as {usage}.",
                metered=digits(usage),
                usage=meter.usage,
            ),
            _("Correct one of them, or leave one out."),
            field="usage",
        )
    if "meter_step" in tariff.assumed:
        for reading in readings:
            if reading % step:
                return usage, (_decimals_were_cut(),)
    return usage, ()


def _stated_usage(meter: Meter) -> Decimal:
    """Return the usage of a meter that lacks a reading. Half a pair of readings is refused."""
    if meter.previous_reading is not None:
        missing = "current_reading"
    elif meter.current_reading is not None:
        missing = "previous_reading"
    elif meter.usage is None:
        missing = "usage"
    else:
        return meter.usage
    raise UsageError(
        _("The usage is missing."),
        _("Give {@usage}, or both {@previous_reading} and {@current_reading}."),
        field=missing,
    )


def _exchange_readings(meter: Meter) -> tuple[Decimal, Decimal]:
    removed, installed = meter.removed_reading, meter.installed_reading
    if removed is None or installed is None:
        raise UsageError(
            _("A meter exchange needs both {@removed_reading} and {@installed_reading}."),
            _("Give 0 for a new meter that started from zero."),
            field="removed_reading" if removed is None else "installed_reading",
        )
    return removed, installed


def _one_meter(
    first: Decimal, last: Decimal, step: Decimal, meter_digits: int | None, field: str
) -> Decimal:
    """Return what one meter measured. `field` is the input that holds its last reading."""
    usage = usage_between(first, last, step)
    if meter_digits is None:
        if last < first:
            raise _backwards(first, last, field, rollover=None)
        return usage
    dial: int = 10**meter_digits
    if max(first, last) >= dial:
        raise GasbillError(
            _(
                "The reading {reading} does not fit a meter of {count} digits.",
                reading=digits(max(first, last)),
                count=meter_digits,
            ),
            _("Count the digits before the decimal point."),
            field="meter_digits",
        )
    if last >= first:
        return usage
    rollover = usage + dial
    if rollover * 2 > dial:
        raise _backwards(first, last, field, rollover)
    return rollover


def _backwards(first: Decimal, last: Decimal, field: str, rollover: Decimal | None) -> GasbillError:
    return GasbillError(
        _(
            "The reading goes backwards, from {previous} to {current}.",
            previous=digits(first),
            current=digits(last),
        ),
        sentences(
            _(
                "Look for a slip in either reading. "
                "After a meter exchange, give {@removed_reading} and "
                "{@installed_reading}. If the last reading was an over-estimate, give the settled "
                "usage instead."
            ),
            _("Only if the meter rolled over, give {@meter_digits}.")
            if rollover is None
            else _(
                "A rollover would mean {usage} m3, over half the dial.", usage=grouped(rollover)
            ),
        ),
        field=field,
    )


def _decimals_were_cut() -> str:
    return _(
        "Readings were cut to whole m3. "
        "If the meter is read to 0.1 m3, state meter_step in the tariff."
    )
