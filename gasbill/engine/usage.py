"""The usage that is billed: a stated one, an estimate, or what the meter measured, corrected."""

import operator
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from gasbill.engine.meter import FINEST_STEP, M3, measured_usage, usage_between
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _, listing, mention, sentences
from gasbill.message_kinds import Kind
from gasbill.model.lines import WorkingStep
from gasbill.model.phrase import Phrase, Words, as_written, phrase
from gasbill.model.quantities import USAGE
from gasbill.model.remark import Remark, Remarks, merge, note, warning
from gasbill.model.request import Meter, NumberedMeter
from gasbill.model.rounding import Rounding
from gasbill.text.figures import digits, grouped


class UsageTerm(NamedTuple):
    """One term of the sum that makes a usage, such as × multiplier 10. The first has no sign."""

    sign: str
    label: Words
    figure: M3
    is_estimate: bool = False
    # For one of several meters, how its own usage was made.
    working: tuple["UsageTerm", ...] = ()


# The fields of a `Meter`, in order.
MeterValues = tuple[Any, ...]
# A usage, any notes on how it was read, and its terms if it is not a plain one.
Metered = tuple[M3, Remarks, tuple[UsageTerm, ...]]

_ROUNDED = "→"
_OPERATIONS = {"×": operator.mul, "+": operator.add, "-": operator.sub}
# A usage is plain if none of the fields from `estimated` on is given.
_PLAIN_FIELDS = Meter._fields.index("estimated")


def metered_usage(
    meter: MeterValues, step: M3, is_step_assumed: bool, rounding: Rounding | None = None
) -> Metered:
    """Return the usage to bill, and how it was made. Call it from `exact` code.

    `rounding` is the tariff's rule for a usage that has been multiplied.
    """
    # For speed: a batch gives bare tuples, and only the few that are not plain become a `Meter`.
    if any(meter[_PLAIN_FIELDS:]):
        return _worked_out_usage(Meter(*meter), step, is_step_assumed, rounding)
    stated, previous, current, removed, installed, meter_digits, _last = meter[:_PLAIN_FIELDS]
    if previous is None or current is None:
        return _stated_usage(stated, previous, current), (), ()
    usage = measured_usage(previous, current, removed, installed, meter_digits, step)
    if usage > USAGE.maximum:
        raise _too_large(usage)
    if stated is not None and stated != usage:
        raise _disagreement(stated, usage, Meter())
    if is_step_assumed and (
        previous % step or current % step or (removed or 0) % step or (installed or 0) % step
    ):
        return usage, (_decimals_were_cut(),), ()
    return usage, (), ()


def summed_usage(
    meters: Sequence[NumberedMeter], step: M3, is_step_assumed: bool, rounding: Rounding | None
) -> Metered:
    """Return the sum of several meters' usages, each worked out as if it stood alone."""
    found = [metered_usage(each.meter, step, is_step_assumed, rounding) for each in meters]
    terms = tuple(
        UsageTerm("+" if at else "", as_written(f"{number}:"), usage, bool(meter.estimated), own)
        for at, ((number, meter), (usage, _notes, own)) in enumerate(
            zip(meters, found, strict=True)
        )
    )
    total = sum(term.figure for term in terms)
    if total > USAGE.maximum:
        raise _too_large(total)
    return total, merge(*(notes for _usage, notes, _terms in found)), terms


def start_of_next_period(
    meter: Meter, usage: M3, step: M3, rounding: Rounding | None
) -> tuple[M3 | None, M3]:
    """Return the last real reading after a bill, and the m3 that were billed beyond it.

    Those are the estimates since that reading, or the rest of one that proved too high.
    """
    billed = (meter.previous_estimate or 0) + usage
    if meter.estimated:
        return meter.previous_reading, 0 if meter.previous_reading is None else billed
    if not meter.previous_estimate or None in (meter.previous_reading, meter.current_reading):
        return meter.current_reading, 0
    unsettled = meter._replace(usage=None, previous_estimate=None)
    used = metered_usage(unsettled, step, False, rounding)[0]
    return meter.current_reading, billed - used if used < meter.previous_estimate else 0


def usage_in_words(terms: Sequence[UsageTerm], usage: M3) -> Phrase:
    """Word how a usage was made, such as "Difference of the readings 2 × multiplier 10 = 20"."""
    parts = [
        phrase("{sign}{label} {figure}", sign=sign and f"{sign} ", label=label, figure=m3)
        for sign, label, m3, *_rest in terms
    ]
    is_a_sum = len(terms) > 1 and terms[-1].sign != _ROUNDED
    template = "{parts: } = {usage}" if is_a_sum else "{parts: }"
    return phrase(template, parts=parts, usage=usage)


def explain_usage(terms: Sequence[UsageTerm], usage: M3) -> list[WorkingStep]:
    """Return the explanation's step for a usage. A plain usage has no terms, and needs none."""
    return [WorkingStep(phrase("Usage"), [usage_in_words(terms, usage)])] if terms else []


def _corrections(meter: Meter) -> Iterator[tuple[str, UsageTerm]]:
    """Yield each input that changes what the meter measured, in the order in which they apply."""
    if meter.multiplier and meter.multiplier != 1:
        yield "multiplier", UsageTerm("×", phrase("multiplier"), meter.multiplier)
    if other := meter.other_usage:
        yield (
            "other_usage",
            UsageTerm("+" if other > 0 else "-", phrase("other meters"), abs(other)),
        )
    if estimate := meter.previous_estimate:
        yield "previous_estimate", UsageTerm("-", phrase("billed on estimate"), estimate)


def _worked_out_usage(
    meter: Meter, step: M3, is_step_assumed: bool, rounding: Rounding | None
) -> Metered:
    if meter.estimated:
        return _estimate(meter, step, is_step_assumed, rounding)
    if meter.previous_reading is None or meter.current_reading is None:
        usage = _stated_usage(meter.usage, meter.previous_reading, meter.current_reading)
        return usage, tuple(_not_applied(name) for name, _term in _corrections(meter)), ()
    return _corrected_usage(meter, step, is_step_assumed, rounding)


def _corrected_usage(
    meter: Meter, step: M3, is_step_assumed: bool, rounding: Rounding | None
) -> Metered:
    """Apply the corrections to what the meter measured, and hold any stated usage against that."""
    readings = meter._replace(usage=None)[:_PLAIN_FIELDS]
    usage, notes, _terms = metered_usage(readings, step, is_step_assumed)
    if _is_the_old_meter_again(meter, step):
        meter = meter._replace(other_usage=None)
        notes += (
            note(
                Kind.UNUSED_INPUT,
                "{@other_usage} repeats the removed meter's usage, which was counted once.",
            ),
        )
    terms = [UsageTerm("", phrase("Difference of the readings"), usage)]
    for name, term in _corrections(meter):
        usage = _OPERATIONS[term.sign](usage, term.figure)
        terms.append(term)
        if name == "multiplier" and rounding and usage % rounding.to:
            usage = rounding.apply(Decimal(usage))
            terms.append(
                UsageTerm(_ROUNDED, phrase("({rule})", rule=rounding.rule_for_m3()), usage)
            )
    stated = meter.usage
    if usage < 0 and meter.previous_estimate and stated is not None:
        return stated, notes, ()  # no rule was seen for an over-estimate, so the office settles it
    if usage < 0:
        raise _below_zero(terms, usage)
    if usage > USAGE.maximum:
        raise _too_large(usage)
    if stated is not None and stated != usage:
        if rounding or not usage % step or abs(stated - usage) >= step:
            raise _disagreement(stated, usage, meter)
        return stated, notes, ()  # the office has rounded it to the meter's step
    if stated is None and usage % step and not (rounding and usage % rounding.to == 0):
        notes += (
            note(
                Kind.USAGE_ROUNDING,
                "The usage is finer than the meter's step, and was not rounded.",
            ),
        )
    return usage, notes, tuple(terms) if len(terms) > 1 else ()


def _is_the_old_meter_again(meter: Meter, step: M3) -> bool:
    """Return whether an exchange is recorded twice: by its readings, and as the other usage."""
    previous, removed, other = meter.previous_reading, meter.removed_reading, meter.other_usage
    if previous is None or not removed or not other:
        return False
    return other in (usage_between(previous, removed, each) for each in (FINEST_STEP, step))


def _estimate(meter: Meter, step: M3, is_step_assumed: bool, rounding: Rounding | None) -> Metered:
    """Return the usage of a meter that was not read: the stated one, or else the last period's.

    Some offices write an estimated reading instead. The next real one then settles it by itself.
    """
    previous, current = meter.previous_reading, meter.current_reading
    by_readings = None
    if previous is not None and current and current != previous:
        read = meter._replace(usage=None)
        by_readings = _corrected_usage(read, step, is_step_assumed, rounding)[0]
    if meter.usage is not None:
        term = UsageTerm("", phrase("Estimate"), meter.usage)
    elif meter.previous_usage is not None:
        term = UsageTerm("", phrase("Estimate, from the last period's usage"), meter.previous_usage)
    elif by_readings is not None:
        term = UsageTerm("", phrase("Estimate, from an estimated reading"), by_readings)
    else:
        raise UsageError(
            _("The meter was not read, and there is nothing to estimate the usage from."),
            _("Give {@usage} or {@previous_usage}."),
            field="usage",
        )
    remarks = tuple(_remarks_on_estimate(meter, term.figure, by_readings))
    return term.figure, remarks, (term._replace(is_estimate=True),)


def _remarks_on_estimate(meter: Meter, usage: M3, by_readings: M3 | None) -> Iterator[Remark]:
    if by_readings is None:
        yield note(
            Kind.ESTIMATED_USAGE,
            "The usage is an estimate.",
            "Give it as {@previous_estimate} at the next reading.",
        )
        if meter.other_usage:
            yield _not_applied("other_usage")
    elif by_readings != usage:
        yield warning(
            Kind.ESTIMATED_USAGE,
            "An estimate was billed that differs from the readings beside it.",
            "If the meter was read after all, remove the mark of an estimate.",
        )
    if not usage and meter.previous_usage != 0:
        yield warning(
            Kind.ESTIMATED_USAGE,
            "An estimate of 0 m3 was billed.",
            "For the last period's usage, leave {@usage} empty.",
        )


def _not_applied(name: str) -> Remark:
    """Say that a correction was not applied. For another meter's gas, that is a warning."""
    fact = phrase(
        "{option} was not used, because a usage that is given is final.", option=mention(name)
    )
    return (warning if name == "other_usage" else note)(Kind.UNUSED_INPUT, fact)


def _below_zero(terms: Sequence[UsageTerm], usage: M3) -> GasbillError:
    return GasbillError(
        _("The usage comes out negative: {working}.", working=usage_in_words(terms, usage)),
        _("Check those figures. If they are right, give {@usage}, which may be 0."),
        field="usage",
    )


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
        sentences(
            _("Give {@usage}, or both {@previous_reading} and {@current_reading}."),
            "" if missing == "previous_reading" else _if_not_read(),
        ),
        field=missing,
    )


def _if_not_read() -> str:
    return _("If the meter was not read, mark an estimate (推定) with {@estimated}.")


def _too_large(usage: M3) -> GasbillError:
    return GasbillError(
        _("{label} is out of range: {text}.", label=_(USAGE.label), text=grouped(usage)),
        _("Check the readings."),
        field="current_reading",
    )


def _disagreement(stated: M3, usage: M3, meter: Meter) -> GasbillError:
    """Refuse a stated usage that is not what the readings make, with the meter's corrections."""
    problem = _(
        "The readings make {metered} m3, but the usage is given as {usage}.",
        metered=digits(usage),
        usage=stated,
    )
    if corrections := [mention(name) for name, _term in _corrections(meter)]:
        counted = _("The first figure takes in {inputs}.", inputs=listing(corrections))
        problem = sentences(problem, counted)
    return GasbillError(problem, _("Correct one of them, or leave one out."), field="usage")


def _decimals_were_cut() -> Remark:
    return note(
        Kind.USAGE_ROUNDING,
        "Readings were cut to whole m3.",
        "If the meter is read to 0.1 m3, state meter_step in the tariff.",
    )
