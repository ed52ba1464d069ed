"""From the dates that an office records to the reading month and the period."""

from datetime import date, timedelta

from gasbill.engine.stoppage import with_stoppage
from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import _
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.period import Period, Proration
from gasbill.model.phrase import phrase
from gasbill.model.quantities import DAYS
from gasbill.model.remark import Remarks, note, warning
from gasbill.model.request import MOVE_IN, MOVE_OUT, REGULAR, Dates

# With no earlier reading to go by, a move this recent may or may not lie inside the period.
_DOUBTFUL_DAYS = 62


def reading_month(dates: Dates, stated: Month | None) -> Month | None:
    """Return the month that the period's last day falls in. A stated month must agree with it.

    A closing may also stand in the next month's billing, and is still priced in its own month.
    """
    round_month = _month_of_the_round(dates, stated)
    if round_month and (closed := _closing_day(dates, round_month)):
        month = Month.of(closed)
        if stated in (None, month, month.shift(1), round_month):
            return month
    for name, day in ("reading_date", dates.reading_date), ("end", dates.end):
        if day and stated not in (None, Month.of(day)):
            raise GasbillError(
                _(
                    "The period ends in {ended}, but the month is given as {month}.",
                    ended=Month.of(day),
                    month=stated,
                ),
                _("Correct the date, or leave out the month: it follows from the last day."),
                field=name,
            )
        stated = Month.of(day) if day else stated
    return round_month


def _month_of_the_round(dates: Dates, stated: Month | None) -> Month | None:
    """Return the month in whose round of readings a bill stands, whenever its supply closed."""
    if last := dates.end or dates.reading_date:
        return Month.of(last)
    return stated or (Month.of(dates.moved_out) if dates.moved_out else None)


def _closing_day(dates: Dates, month: Month) -> date | None:
    """Return the period's last day if the supply closed on it."""
    if not dates.moved_out and dates.period != MOVE_OUT:
        return None
    period = _with_moves(dates, month)
    return period.last if period.kind == MOVE_OUT else None


def closing_notes(dates: Dates, stated: Month | None, month: Month) -> Remarks:
    """Return a note if a closing is priced in an earlier month than the one that it stands in."""
    stands_in = stated or _month_of_the_round(dates, None)
    if stands_in is None or stands_in <= month:
        return ()
    fact = phrase(
        "The supply closed in {month}, so it is priced at that month's rates and not at {other}'s.",
        month=month,
        other=stands_in,
    )
    if stands_in.since(month) == 1:
        return (note(Kind.EARLIER_CLOSING, fact),)
    return (warning(Kind.EARLIER_CLOSING, fact, "Check that it has not been billed already."),)


def closed_earlier(dates: Dates, period: Period, month: Month) -> bool:
    """Return whether a supply closed before its period, and has not opened again."""
    closed, opened = dates.moved_out, dates.moved_in
    if closed is None or period.kind == MOVE_OUT or (opened and opened >= closed):
        return False
    return closed <= period.last if period.last else Month.of(closed) < month


def resolve_period(dates: Dates, month: Month, proration: Proration) -> Period:
    """Work out the period. A stated first day, last day or length wins over the reading dates."""
    period = _with_days(_with_moves(dates, month), dates, proration)
    read_on = period.last if period.kind == MOVE_OUT else period.read_on or period.last
    return with_stoppage(period._replace(read_on=read_on), dates, month, proration)


def _with_moves(dates: Dates, month: Month) -> Period:
    """Return the period between the readings, cut short by any opening or closing inside it."""
    last = dates.end or dates.reading_date
    first = dates.start
    if first is None and dates.previous_reading_date:
        first = dates.previous_reading_date + timedelta(1)
    period = Period(
        dates.period or REGULAR, dates.days, first, last, dates.reading_date, dates.paid
    )
    if dates.moved_in:
        period = _with_move_in(period, dates, dates.moved_in, month)
    if dates.moved_out:
        period = _with_move_out(period, dates, dates.moved_out, month)
    return period


def _with_move_in(period: Period, dates: Dates, day: date, month: Month) -> Period:
    """Start the period on the day that the supply opened, if that lies inside it."""
    first, last = period.first, period.last
    if (last and day > last) or Month.of(day) > month:
        return period
    if first is None and last and period.days:
        first = last - timedelta(period.days)
    if first:
        # An office often records the opening reading as the previous one.
        is_inside = day >= first or day == dates.previous_reading_date
    else:
        is_inside = period.kind == MOVE_IN or _is_under_a_month_back(day, last, month)
    if is_inside:
        # A stated length needs no first day, unless there is a last day to count to.
        opening = day if last or not period.days else None
        kind = MOVE_OUT if period.kind == MOVE_OUT else MOVE_IN
        return period._replace(kind=kind, first=dates.start or opening)
    if first is None and ((last or date(*month, 28)) - day).days <= _DOUBTFUL_DAYS:
        assumption = note(
            Kind.ASSUMED_PERIOD,
            "A recent opening date is taken to lie before the period.",
            "To be sure, give both reading dates.",
        )
        return period._replace(notes=(assumption,))
    return period


def first_period(dates: Dates) -> tuple[Dates, Remarks]:
    """Begin a period at the opening, for a row whose previous reading date was left empty.

    An opening too old to begin any period is only part of the customer's record.
    """
    opened, last = dates.moved_in, dates.end or dates.reading_date or dates.moved_out
    if opened is None or last is None or dates.previous_reading_date or dates.start or dates.days:
        return dates, ()
    if not 0 <= (last - opened).days < DAYS.maximum:
        return dates, ()
    remarks: Remarks = ()
    if (last - opened).days > _DOUBTFUL_DAYS:
        remarks = (
            warning(
                Kind.ASSUMED_PERIOD,
                "A period without a previous reading date was billed from an opening over "
                "{days} days before.",
                "Fill in {@previous_reading_date}: for a first bill, with the day of opening.",
                days=_DOUBTFUL_DAYS,
            ),
        )
    return dates._replace(previous_reading_date=opened), remarks


def _is_under_a_month_back(day: date, last: date | None, month: Month) -> bool:
    """Return whether a day is in the reading month, or after the same date of the month before."""
    if Month.of(day) == month:
        return True
    return last is not None and Month.of(day) == month.shift(-1) and day.day > last.day


def _with_move_out(period: Period, dates: Dates, day: date, month: Month) -> Period:
    """End the period on the day that the supply closed, if that lies inside it."""
    first, last = period.first, period.last
    if (last and day > last) or Month.of(day) > month or (first and day < first):
        return period
    if first is None and last and (last - day).days >= 30:
        return period
    if first is None and last is None and Month.of(day) < month:
        has_reopened = dates.moved_in is not None and dates.moved_in >= day
        if has_reopened or month.since(Month.of(day)) > 1:
            return period
        opened_that_month = dates.moved_in and Month.of(dates.moved_in) == Month.of(day)
        if not period.days and not opened_that_month:
            assumption = warning(
                Kind.ASSUMED_PERIOD,
                "A closing in the month before is taken to lie before the period.",
                "If it ends the period, give {@previous_reading_date} or {@days}.",
            )
            return period._replace(notes=(*period.notes, assumption))
    return period._replace(kind=MOVE_OUT, last=dates.end or day)


def _with_days(period: Period, dates: Dates, proration: Proration) -> Period:
    """Count the period's days, and hold any stated number of days against the count."""
    first, last, stated = period.first, period.last, period.days
    if first is None or last is None:
        if stated and not dates.start:
            return period._replace(first=last and last - timedelta(stated - 1))
        if first or dates.end or period.kind != REGULAR:
            raise UsageError(
                _("The period has no last day, as if the meter were not yet read.")
                if dates.previous_reading_date
                else _("The length of the period is missing."),
                _(
                    "Give {@days}, both {@start} and {@end}, or both {@previous_reading_date} and "
                    "{@reading_date}."
                ),
                field=_missing_input(period, dates),
            )
        return period
    days = (last - first).days + 1
    if not 1 <= days <= DAYS.maximum:
        raise GasbillError(
            _(
                "The period from {start} to {end} is not 1 to {limit} days long.",
                start=first,
                end=last,
                limit=DAYS.maximum,
            ),
            _("Check the dates."),
            field="end" if dates.end else "reading_date",
        )
    counted = period._replace(days=days)
    if stated is None or stated == days:
        return counted
    # Offices count the days between two readings in more than one way, which seldom matters.
    is_harmless = not proration.prorated_days(period) and not proration.prorated_days(counted)
    is_undated_move = period.kind in (MOVE_IN, MOVE_OUT) and not (dates.moved_in or dates.moved_out)
    if not dates.start and (is_harmless or is_undated_move):
        return period
    raise GasbillError(
        _("The dates make {counted} days, but {stated} are given.", counted=days, stated=stated),
        _("Both the first and the last day count."),
        field="days",
    )


def _missing_input(period: Period, dates: Dates) -> str:
    """Return the input that would complete a period, in the style of the dates that it has."""
    if dates.reading_date or dates.previous_reading_date or dates.moved_in or dates.moved_out:
        return "reading_date" if period.first else "previous_reading_date"
    if dates.end:
        return "start"
    return "end" if dates.start else "days"
