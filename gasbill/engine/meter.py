"""From meter readings to the usage."""

from decimal import Decimal

from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _, sentences
from gasbill.model.numbers import ZERO, exact
from gasbill.model.quantities import USAGE
from gasbill.model.request import Meter
from gasbill.model.tariff import Tariff
from gasbill.text.figures import digits, grouped


@exact
def metered_usage(meter: Meter, tariff: Tariff) -> tuple[Decimal, tuple[str, ...]]:
    """The usage, with any note on how it was read."""
    stated, step = meter.usage, tariff.meter_step
    if stated is not None and meter.previous_reading is meter.current_reading is None:
        return stated, ()
    spans = _spans(meter)
    usage = sum((_advance(*span, step, meter.meter_digits) for span in spans), ZERO)
    if usage > USAGE.maximum:
        raise GasbillError(
            _("{label} is out of range: {text}.", label=_(USAGE.label), text=grouped(usage)),
            _("Check the readings."),
            field="current_reading",
        )
    if stated not in (None, usage):
        raise GasbillError(
            _(
                "The readings make {metered} m3, but the usage is given as {usage}.",
                metered=digits(usage),
                usage=stated,
            ),
            _("Correct one of them, or leave one out."),
            field="usage",
        )
    if "meter_step" in tariff.assumed and any(
        reading % step for span in spans for reading in span[:2]
    ):
        return usage, (
            _(
                "Readings were cut to whole m3. "
                "If the meter is read to 0.1 m3, state meter_step in the tariff."
            ),
        )
    return usage, ()


def _spans(meter: Meter) -> list[tuple[Decimal, Decimal, str]]:
    """Each meter's first and last reading, and the input that holds the last."""
    previous, current = meter.previous_reading, meter.current_reading
    if previous is None or current is None:
        missing = "previous_reading" if previous is None else "current_reading"
        raise UsageError(
            _("The usage is missing."),
            _("Give {@usage}, or both {@previous_reading} and {@current_reading}."),
            field="usage" if previous is current else missing,
        )
    removed, installed = meter.removed_reading, meter.installed_reading
    # Billing systems fill both with 0 where no meter was exchanged.
    if not removed and not installed:
        return [(previous, current, "current_reading")]
    if removed is None or installed is None:
        raise UsageError(
            _("A meter exchange needs both {@removed_reading} and {@installed_reading}."),
            _("Give 0 for a new meter that started from zero."),
            field="removed_reading" if removed is None else "installed_reading",
        )
    return [(previous, removed, "removed_reading"), (installed, current, "current_reading")]


def _advance(
    first: Decimal, last: Decimal, field: str, step: Decimal, meter_digits: int | None
) -> Decimal:
    """Each reading is cut to the meter's step first, so no fraction is billed twice or lost."""
    usage = (last // step - first // step) * step
    dial: int | None = None if meter_digits is None else 10**meter_digits
    if dial and max(first, last) >= dial:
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
    if dial and (usage + dial) * 2 <= dial:
        return usage + dial
    raise GasbillError(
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
            _("A rollover would mean {usage} m3, over half the dial.", usage=grouped(usage + dial))
            if dial
            else _("Only if the meter rolled over, give {@meter_digits}."),
        ),
        field=field,
    )
