"""Judging an unread column about the period or the month."""

import re
from contextlib import suppress

from gasbill.errors import GasbillError
from gasbill.i18n import N_
from gasbill.ledger import words
from gasbill.ledger.detect.by_cells import reads_as
from gasbill.ledger.detect.dates import days_in_range, is_from_long_ago
from gasbill.ledger.detect.findings.arithmetic import repeats_the_proration
from gasbill.ledger.detect.findings.inquiry import Finding, UnreadColumn
from gasbill.ledger.detect.findings.remedies import some_cells
from gasbill.ledger.vocabulary import header_has, is_blank, is_tick
from gasbill.message_kinds import Kind
from gasbill.model.month import Month, parse_month
from gasbill.model.period import Period
from gasbill.model.phrase import phrase
from gasbill.text.spelling import narrow

_EVENTS = ("moved_in", "moved_out", "suspended_on", "resumed_on")
_DATE_NAMES = {
    "reading_date": N_("reading date"),
    "previous_reading_date": N_("previous reading date"),
    "start": N_("period's first day"),
    "end": N_("period's last day"),
    "moved_in": N_("opening date"),
    "moved_out": N_("closing date"),
    "suspended_on": N_("date of a stoppage"),
    "resumed_on": N_("date of resuming"),
}


def about_a_date(column: UnreadColumn, name: str) -> Finding | None:
    """Judge a column whose header plainly names the date `name`, and say why it is not read."""
    inquiry = column.inquiry
    said = [cell for cell in column.said if not is_blank(cell)]
    if name == "moved_in":
        said = [cell for cell in said if not is_from_long_ago(cell, inquiry.months)]
    column = column._replace(said=said)
    is_day_of_month = all(re.fullmatch(r"\d\d?日?", narrow(cell)) for cell in said)
    if (
        not said
        or name == "paid"
        or inquiry.columns.has(name)
        or (name not in _EVENTS and _has_lengths(column))
        or (name == "reading_date" and is_day_of_month)
    ):
        return None
    if not reads_as(name, column.at, inquiry.evidence, inquiry.layout):
        return _unreadable_dates(column, name)
    if name in ("previous_reading_date", "start") and not inquiry.columns.has(
        "reading_date", "end"
    ):
        cause = phrase("No reading date stands beside it, so every row is billed as a whole month.")
        return column.warning(cause)
    if name == "end":
        return None
    return column.warning("Give {option} to read it.", option=column.read_as(name))


def _unreadable_dates(column: UnreadColumn, name: str) -> Finding:
    inquiry = column.inquiry
    needs_month = inquiry.evidence.options.month is None and name not in _EVENTS
    return inquiry.warning(
        Kind.UNREAD_COLUMN,
        column.at,
        "The column {title} is the {name}, but its dates cannot be read: {cells}.",
        "No bill is prorated by them.",
        phrase("Give {@month}, by which a date without its year is read.") if needs_month else None,
        "Write them like 2025/2/14, or say under dates in a layout how they are written.",
        title=inquiry.title(column.at),
        name=phrase(_DATE_NAMES[name]),
        cells=some_cells(column.said),
    )


def about_the_period(column: UnreadColumn) -> Finding | None:
    """Warn of lengths, ranges or ticks that would have a bill prorated which is not."""
    if all(map(is_tick, column.said)) or header_has(words.MOVE_HEADER, column.title):
        if repeats_the_proration(column):
            return None
    elif _has_lengths(column):
        return None
    doubtful = [cell for cell in column.said if not _is_a_whole_month(cell, column)]
    if not doubtful:
        return None
    are_days = all(re.fullmatch(r"\d\d?", cell) and not is_tick(cell) for cell in column.said)
    if are_days and not _has_lengths(column) and header_has(words.DAYS_HEADER, column.title):
        remedy = phrase("Give {option} to read it.", option=column.read_as("days"))
    else:
        remedy = phrase("Give those rows their dates, under 前回検針日, 検針日, 開栓日 or 閉栓日.")
    return column._replace(said=doubtful).warning("Those bills may have to be prorated.", remedy)


def about_the_month(column: UnreadColumn) -> Finding | None:
    """Warn of months other than the one that the option gives. A bill may go out a month later."""
    month = column.inquiry.evidence.options.month
    if month is None or column.inquiry.columns.has("month", "reading_date", "end"):
        return None
    is_of_billing = header_has(words.BILLING_HEADER, column.title)
    expected = [month, month.shift(1)] if is_of_billing else [month]
    others = [cell for cell in column.said if _is_another_month(cell, expected)]
    if not others:
        return None
    can_be_read = not is_of_billing and reads_as("month", column.at, column.inquiry.evidence)
    return column._replace(said=others).warning(
        "Every row was billed for {month}.",
        phrase(
            "If it is the reading month, give {option} to read it.", option=column.read_as("month")
        )
        if can_be_read
        else phrase("Check the month and the file."),
        month=month,
    )


def _is_another_month(cell: str, expected: list[Month]) -> bool:
    if number := re.fullmatch(r"(\d\d?)月?[分度]?", narrow(cell)):
        return int(number[1]) not in [month.number for month in expected]
    with suppress(GasbillError):
        return parse_month(cell) not in expected
    return False


def _has_lengths(column: UnreadColumn) -> bool:
    """Return whether the columns that are read give each period's length."""
    return column.inquiry.columns.has("days", "start", "previous_reading_date")


def _is_a_whole_month(cell: str, column: UnreadColumn) -> bool:
    """Return whether a number of days, a range or a date gives no reason to prorate."""
    months, tariffs = column.inquiry.months, column.inquiry.evidence.names.tariffs
    if is_blank(cell) or is_from_long_ago(cell, months):
        return True
    if header_has(words.MONTHS_HEADER, column.title):
        return bool(re.match(r"0?1(?!\d)", narrow(cell)))
    if days := re.fullmatch(r"(\d{1,3})(日間?)?", narrow(cell)):
        lengths = [int(days[1])]
    elif months and (length := days_in_range(cell, months[-1])):
        lengths = [length, length - 1]  # its first day may be that of the previous reading
    else:
        return False
    return not any(
        tariff.proration.prorated_days(Period(days=each)) for tariff in tariffs for each in lengths
    )
