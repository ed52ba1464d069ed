"""From meter readings to the usage. Nothing else in gasbill subtracts one reading from another."""

from decimal import Decimal

from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _, sentences
from gasbill.model.quantities import READING
from gasbill.text.figures import digits, grouped

# Cubic metres. A whole number may come as an int, which is just as exact.
M3 = Decimal | int
# The step that cuts nothing off a reading, for figures that were never on a meter.
FINEST_STEP = Decimal(f"1e-{READING.places}")


def quick_step(step: Decimal) -> M3:
    """Return a whole step as an int. For speed: whole readings come as ints, and then stay so."""
    return step if step % 1 else int(step)


def usage_between(first: M3, last: M3, step: M3) -> M3:
    """Cut two readings to the meter's step and subtract, so no fraction is billed twice or lost."""
    return (last // step - first // step) * step


def measured_usage(
    previous: M3,
    current: M3,
    removed: M3 | None,
    installed: M3 | None,
    meter_digits: int | None,
    step: M3,
) -> M3:
    """Return what the meter measured, or the old and the new one together at an exchange."""
    # Billing systems fill both of these with 0 where no meter was exchanged.
    if not (removed or installed):
        return _one_meter(previous, current, step, meter_digits, "current_reading")
    if removed is None or installed is None:
        raise _half_an_exchange("removed_reading" if removed is None else "installed_reading")
    old_meter = _one_meter(previous, removed, step, meter_digits, "removed_reading")
    return old_meter + _one_meter(installed, current, step, meter_digits, "current_reading")


def _half_an_exchange(missing: str) -> UsageError:
    return UsageError(
        _("A meter exchange needs both {@removed_reading} and {@installed_reading}."),
        _("Give 0 for a new meter that started from zero."),
        field=missing,
    )


def _one_meter(first: M3, last: M3, step: M3, meter_digits: int | None, field: str) -> M3:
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


def _backwards(first: M3, last: M3, field: str, rollover: M3 | None) -> GasbillError:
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
