"""From two meter readings to the usage."""

from decimal import Decimal

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.model.numbers import digits, exact


@exact
def usage_between(
    previous: Decimal, current: Decimal, step: Decimal, meter_digits: int | None = None
) -> Decimal:
    """Each reading is cut to the meter's step first, so no fraction is billed twice or lost."""
    usage = (current // step - previous // step) * step
    if meter_digits is None:
        if current < previous:
            raise GasbillError(
                _(
                    "The reading goes backwards, from {previous} to {current}.",
                    previous=digits(previous),
                    current=digits(current),
                ),
                _("Check the readings. If the meter rolled over, give --meter-digits."),
                field="current_reading",
            )
        return usage
    dial: int = 10**meter_digits
    if max(previous, current) >= dial:
        raise GasbillError(
            _(
                "The reading {reading} does not fit a meter of {count} digits.",
                reading=digits(max(previous, current)),
                count=meter_digits,
            ),
            _("Count the digits before the decimal point."),
            field="meter_digits",
        )
    return usage + dial if current < previous else usage
