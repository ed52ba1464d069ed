"""The law between months: each bill begins where the supply's last one ended.

It is held against each pair of a supply's stretches that follow one another, whichever of the two
is this month's.
"""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.meter import M3, usage_between
from gasbill.i18n import N_, _, sentences
from gasbill.ledger.review.doubt_kinds import (
    DATE_GAP,
    MISSING_CUSTOMER,
    NEW_CUSTOMER,
    READING_GAP,
    DoubtKind,
)
from gasbill.ledger.review.stretches import CLOSED, IDLE, ONE_DAY, Stretch
from gasbill.model.numbers import ZERO
from gasbill.text.figures import digits, grouped


class Break(NamedTuple):
    """A way in which one stretch does not go on from another."""

    kind: DoubtKind
    detail: str
    # The figures by which it is known again once accepted, whichever of the two bills is made.
    facts: str
    # The gas and the days that are invoiced twice or never. With neither, it is a whole bill.
    m3: M3 = 0
    days: int = 0


class Pair(NamedTuple):
    """Two stretches of one supply, of which the second should go on from the first."""

    earlier: Stretch
    later: Stretch
    # Whether the later one is invoiced already, so that the earlier is the row in doubt.
    looks_ahead: bool = False
    # Whether the earlier one's file has a place to show an estimate.
    shows_estimates: bool = True

    def breaks(self) -> Iterator[Break]:
        """Yield each way in which the law is broken between the two."""
        moved, gap = self._unexplained_move(), self._reading_gap()
        if moved:
            is_overlap = gap and gap.m3 < 0 and self.earlier.state == CLOSED
            yield gap if gap and is_overlap else moved
        else:
            found = gap or self._unbilled_gas(), self._date_gap()
            yield from filter(None, found if any(found) else [self._second_bill()])

    @property
    def _other(self) -> str:
        """What a message calls the stretch that the row in doubt is held against."""
        return described(self.later if self.looks_ahead else self.earlier)

    @property
    def _is_vacant_between(self) -> bool:
        return self.earlier.state == CLOSED or self.later.span.is_opening

    def _unexplained_move(self) -> Break | None:
        earlier, later = self.earlier, self.later
        facts = ending_of(earlier)
        if earlier.state == CLOSED and not later.span.is_new:
            template = (
                N_("Expected no closing, since {other} goes on from it, but found one.")
                if self.looks_ahead
                else N_(
                    "Expected no bill after the closing in {other}, but found one with no "
                    "opening date."
                )
            )
            return Break(NEW_CUSTOMER, _(template, other=self._other), f"{facts} {later.month}")
        is_this_opening = not earlier.is_bill and earlier.span.is_opening
        if later.span.is_opening and earlier.state not in (CLOSED, IDLE) and not is_this_opening:
            template = (
                N_("Expected a closing, since {other} is a new tenant's, but found none.")
                if self.looks_ahead
                else N_(
                    "Expected a last bill after {other}, but found only a new opening under that "
                    "number."
                )
            )
            return Break(MISSING_CUSTOMER, _(template, other=self._other), f"{facts} reopened")
        return None

    def _reading_gap(self) -> Break | None:
        earlier, meter, step = self.earlier, self.later.meter, self.later.span.meter_step
        ended, begun = earlier.reading, meter.previous_reading
        if ended is None or begun is None:
            return None
        passed_over = usage_between(ended, begun, step) * (meter.multiplier or 1)
        owed, taken_off = Decimal(earlier.estimate), meter.previous_estimate or ZERO
        if earlier.state == CLOSED and not passed_over:  # its estimate is not the next tenant's
            owed = ZERO
        gap = passed_over + taken_off - owed
        # Some offices record an exchange as the new meter's readings and the old one's usage.
        if abs(gap) < step or (passed_over < 0 and meter.other_usage):
            return None
        if not passed_over and taken_off > owed and not self.shows_estimates:
            return None
        if not passed_over:
            template = N_(
                "Expected the {expected} m3 that were billed on estimate to be taken off, but "
                "found {found} m3 against {other}."
            )
            figures = {"expected": grouped(owed), "found": grouped(taken_off)}
        elif self.looks_ahead:
            template = N_("Expected the reading {expected}, before {other}, but found {found}.")
            figures = {"expected": digits(begun), "found": digits(ended)}
        else:
            template = N_(
                "Expected the previous reading {expected}, from {other}, but found {found}."
            )
            figures = {"expected": digits(ended), "found": digits(begun)}
        detail = sentences(_(template, other=self._other, **figures), _consequence(gap))
        return Break(READING_GAP, detail, f"{digits(ended)} {digits(begun)} {digits(gap)}", m3=gap)

    def _unbilled_gas(self) -> Break | None:
        """Name the gas of a row that was left out and had no readings, unless dates take it in."""
        unbilled, ended, begun = (
            self.earlier.unbilled,
            self.earlier.span.last,
            self.later.span.first,
        )
        if unbilled is None or (ended and begun and begun - ended == ONE_DAY):
            return None
        detail = _(
            "Expected a bill for the {m3} m3 that were left out in {month}, but found none.",
            m3=grouped(unbilled.usage),
            month=unbilled.month or _("last month"),
        )
        facts = f"{unbilled.month} {digits(unbilled.usage)}"
        return Break(READING_GAP, detail, facts, m3=unbilled.usage)

    def _date_gap(self) -> Break | None:
        ended, span = self.earlier.span.last, self.later.span
        if ended and span.last == ended and not span.first:
            detail = _(
                "Expected a later reading than {other}, but found the same day, {found}.",
                other=self._other,
                found=ended,
            )
            return Break(DATE_GAP, detail, f"{ended}", days=span.days)
        if not (ended and span.first):
            return None
        days = (span.first - ended).days - 1
        # The next tenant may move in on the day of the closing, or at any time after it.
        if days == 0 or (self._is_vacant_between and days >= -1):
            return None
        if self.looks_ahead:
            template = N_(
                "Expected the period to end on {expected}, before {other}, but found {found}."
            )
            expected, found = span.first - ONE_DAY, ended
        else:
            template = N_(
                "Expected the period to begin on {expected}, after {other}, but found {found}."
            )
            expected, found = ended + ONE_DAY, span.first
        detail = _(template, expected=expected, found=found, other=self._other)
        return Break(DATE_GAP, detail, f"{ended} {span.first}", days=days)

    def _second_bill(self) -> Break | None:
        """Doubt two bills of one month that neither their dates nor a move tell apart."""
        earlier, later = self.earlier, self.later
        is_dated = earlier.span.last and later.span.first
        is_explained = is_dated or self._is_vacant_between or later.span.is_closing
        if is_explained or not (earlier.is_bill and earlier.month and earlier.month == later.month):
            return None
        detail = _("Expected one bill in the month, but found {other} too.", other=self._other)
        return Break(NEW_CUSTOMER, detail, "")


def estimate_left_at_closing(bill: Stretch) -> Break | None:
    """Name the gas that a tenant who leaves has paid for on estimate, and has not used."""
    if bill.state != CLOSED or bill.meter.estimated or not bill.estimate:
        return None
    detail = _(
        "Expected the estimates to be settled at the closing, but found {m3} m3 that were billed "
        "and never used. Refund them apart from this bill.",
        m3=grouped(bill.estimate),
    )
    return Break(READING_GAP, detail, "", m3=bill.estimate)


def described(stretch: Stretch) -> str:
    """Return what a message calls a stretch, with its month."""
    month = stretch.month or _("last month")
    if stretch.is_bill:
        return _("the bill for {month}", month=month)
    return _("the row that was left out in {month}", month=month)


def ending_of(stretch: Stretch) -> str:
    """Return where a stretch ends, as the facts of a doubt."""
    reading = "" if stretch.reading is None else digits(stretch.reading)
    return f"{stretch.span.last or stretch.month} {reading}"


def _consequence(gap: Decimal) -> str:
    m3 = grouped(abs(gap))
    if gap > 0:
        return _("{m3} m3 would never be invoiced.", m3=m3)
    return _("{m3} m3 would be invoiced twice.", m3=m3)
