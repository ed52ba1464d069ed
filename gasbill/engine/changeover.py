"""The gas step for a revision that starts inside a billing period."""

from datetime import date

from gasbill.engine.drafts import GasDraft
from gasbill.engine.shares import whole_share
from gasbill.model.caveat import Caveats, assumed
from gasbill.model.lines import WorkingStep
from gasbill.model.phrase import phrase
from gasbill.model.rounding import Rounding


def split_at_changeover(draft: GasDraft) -> None:
    """Share the usage by days. One share is cut to the meter's step, and the other is the rest."""
    basis, changeover = draft.basis, draft.tariff.changeover
    if changeover and basis.period.side == "unknown":
        draft.caveats += _assumed_to_lie_after(changeover.day)
    if not (changeover and basis.old_rates and basis.period.days_by_revision):
        return
    old_days, new_days = basis.period.days_by_revision
    cut_days, step = old_days if changeover.cut == "old" else new_days, draft.tariff.meter_step
    cut_usage = Rounding(step, "toward-zero").apply(basis.usage * cut_days, old_days + new_days)
    old_usage = cut_usage if changeover.cut == "old" else basis.usage - cut_usage
    old = whole_share(basis, basis.old_rates)._replace(usage=old_usage)
    new = draft.shares[0]._replace(usage=basis.usage - old_usage)
    draft.shares = [old, new]

    draft.caveats += old.rates.caveats[old.row]
    if changeover.band is None and any(len(each.rates.table.bands) > 1 for each in draft.shares):
        draft.caveats += assumed(
            "The whole usage is assumed to pick the band in both the old and the new table.",
            "State changeover.band in the tariff to confirm it.",
        )
    day = changeover.day
    working = [
        phrase(
            "{usage} × {days} ÷ {whole}, cut to {step} m3: {cut}",
            usage=basis.usage,
            days=cut_days,
            whole=old_days + new_days,
            step=step,
            cut=cut_usage,
        ),
        phrase("Before {day}: {days} days, {usage} m3", day=day, days=old_days, usage=old.usage),
        phrase("From {day}: {days} days, {usage} m3", day=day, days=new_days, usage=new.usage),
    ]
    draft.sharing_steps.append(WorkingStep(phrase("Revision inside the period"), working))


def _assumed_to_lie_after(day: date) -> Caveats:
    return assumed(
        "The rates changed on {day}, and the whole period is assumed to lie after that.",
        "Give {@previous_reading_date} and {@reading_date} to split it.",
        day=day,
    )
