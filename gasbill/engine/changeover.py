"""A revision that starts inside a billing period."""

from datetime import date
from typing import Literal

from gasbill.engine.drafts import Tab
from gasbill.i18n import N_, _
from gasbill.model.caveat import assumed
from gasbill.model.lines import Worked, phrase
from gasbill.model.month import Month
from gasbill.model.period import Period
from gasbill.model.rounding import Rounding
from gasbill.model.tariff import Tariff

# A period that is not prorated is no longer than this, so an older changeover lies before it.
_LONGEST_PERIOD = 35
Side = Literal["old", "new", "both", "unknown"]


def side_of_changeover(tariff: Tariff, month: Month, period: Period) -> Side:
    """Whose rates a period has. Without its dates, that may be unknown."""
    if tariff.changeover is None:
        return "new"
    day, first, last = tariff.changeover.day, period.first, period.last
    if last and last < day:
        return "old"
    if first and last:
        return "both" if first < day else "new"
    if last:
        return "unknown" if (last - day).days < _LONGEST_PERIOD else "new"
    # The month's earliest period began on the 2nd of the month before.
    return "unknown" if date(*month.shift(-1), 2) < day else "new"


def split_at_changeover(tab: Tab) -> None:
    """Share the usage by days. One share is cut to the meter's step; the other is the rest."""
    changeover, before, period = tab.tariff.changeover, tab.contract.before, tab.period
    if changeover is None:
        return
    if not (before and period.first and period.last):
        if side_of_changeover(tab.tariff, tab.contract.adjustment.month, period) == "unknown":
            tab.caveats += assumed(
                _(
                    "The rates changed on {day}, and the whole period is assumed to lie after "
                    "that. "
                    "Give {@previous_reading_date} and {@reading_date} to split it.",
                    day=changeover.day,
                )
            )
        return
    old_days, new_days = (
        (changeover.day - period.first).days,
        (period.last - changeover.day).days + 1,
    )
    days = old_days if changeover.cut == "old" else new_days
    cut = Rounding(tab.tariff.meter_step, "toward-zero").apply(
        tab.usage * days, old_days + new_days
    )
    old_usage = cut if changeover.cut == "old" else tab.usage - cut
    old = tab.share_of(before)._replace(usage=old_usage, days=old_days)
    new = tab.shares[0]._replace(usage=tab.usage - old_usage, days=new_days)
    tab.shares = [old, new]
    tab.caveats += before.band_caveats[old.row]
    if changeover.band is None and (before.table.bands[1:] or tab.contract.table.bands[1:]):
        tab.caveats += assumed(
            _(
                "The whole usage is assumed to pick the band in both the old and the new table. "
                "State changeover.band in the tariff to confirm it."
            )
        )
    steps = [
        phrase(
            N_("{usage} × {days} ÷ {whole}, cut to {step} m3: {cut}"),
            usage=tab.usage,
            days=days,
            whole=old_days + new_days,
            step=tab.tariff.meter_step,
            cut=cut,
        ),
        phrase(
            N_("Before {day}: {days} days, {usage} m3"),
            day=changeover.day,
            days=old_days,
            usage=old.usage,
        ),
        phrase(
            N_("From {day}: {days} days, {usage} m3"),
            day=changeover.day,
            days=new_days,
            usage=new.usage,
        ),
    ]
    tab.preamble.append(Worked(phrase(N_("Revision inside the period")), steps))
