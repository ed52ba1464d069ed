"""The usage that is billed: the one that is stated, or what the meter measured."""

from gasbill.engine.meter import M3, measured_usage
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _
from gasbill.model.quantities import USAGE
from gasbill.text.figures import digits, grouped

# The fields of a `Meter`, in order.
MeterValues = tuple[M3 | None, M3 | None, M3 | None, M3 | None, M3 | None, int | None]
# A usage, and any notes on how it was read.
Metered = tuple[M3, tuple[str, ...]]


def metered_usage(meter: MeterValues, step: M3, is_step_assumed: bool) -> Metered:
    """Return the usage that is stated or that the readings give. Call it from `exact` code."""
    stated, previous, current, removed, installed, meter_digits = meter
    if previous is None or current is None:
        return _stated_usage(stated, previous, current), ()
    usage = measured_usage(previous, current, removed, installed, meter_digits, step)
    if usage > USAGE.maximum:
        raise _too_large(usage)
    if stated is not None and stated != usage:
        raise _disagreement(stated, usage)
    if is_step_assumed and (
        previous % step or current % step or (removed or 0) % step or (installed or 0) % step
    ):
        return usage, (_decimals_were_cut(),)
    return usage, ()


def _stated_usage(stated: M3 | None, previous: M3 | None, current: M3 | None) -> M3:
    """Return the usage of a meter that lacks a reading. Half a pair of readings is refused."""
    if previous is not None:
        missing = "current_reading"
    elif current is not None:
        missing = "previous_reading"
    elif stated is None:
        missing = "usage"
    else:
        return stated
    raise UsageError(
        _("The usage is missing."),
        _("Give {@usage}, or both {@previous_reading} and {@current_reading}."),
        field=missing,
    )


def _too_large(usage: M3) -> GasbillError:
    return GasbillError(
        _("{label} is out of range: {text}.", label=_(USAGE.label), text=grouped(usage)),
        _("Check the readings."),
        field="current_reading",
    )


def _disagreement(stated: M3, usage: M3) -> GasbillError:
    return GasbillError(
        _(
            "The readings make {metered} m3, but the usage is given as {usage}.",
            metered=digits(usage),
            usage=stated,
        ),
        _("Correct one of them, or leave one out."),
        field="usage",
    )


def _decimals_were_cut() -> str:
    return _(
        "Readings were cut to whole m3. "
        "If the meter is read to 0.1 m3, state meter_step in the tariff."
    )
