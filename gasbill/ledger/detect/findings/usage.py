"""Judging an unread column that may change how the usage is to be taken."""

import re

from gasbill.inputs.table import INPUTS
from gasbill.ledger import words
from gasbill.ledger.detect.findings.arithmetic import repeats_the_usage
from gasbill.ledger.detect.findings.inquiry import Finding, UnreadColumn
from gasbill.ledger.vocabulary import cell_is, header_has, is_bare_header, says_none
from gasbill.model.phrase import phrase
from gasbill.text.spelling import narrow


def about_a_usage(column: UnreadColumn) -> Finding | None:
    """Warn of a second usage, such as 補正使用量, where it is not the one that is billed."""
    if not column.has_figures:
        return None
    if repeats_the_usage(column):
        return column.explained()
    return column.warning(
        "It differs from the usage that was billed.", "Put each row's whole usage in one column."
    )


def about_a_second_reading(column: UnreadColumn) -> Finding | None:
    """Warn of another meter's readings, where the usage comes of one pair of readings alone."""
    if (
        column.inquiry.columns.has("usage")
        or is_bare_header(column.title)
        or not column.has_figures
    ):
        return None
    if not column.inquiry.columns.has("current_reading"):  # the file is refused for that
        return None
    return column.warning(
        "It may be a second meter's reading.",
        "Put that meter's usage in a column {title}.",
        title=INPUTS["other_usage"].label,
    )


def about_an_exchange(column: UnreadColumn) -> Finding | None:
    """Warn of an old or a new meter's figures that are not read as an exchange."""
    is_a_reading = header_has(words.READING_HEADER, column.title)
    if not column.has_figures or (is_a_reading and column.inquiry.columns.has("usage")):
        return None
    if column.inquiry.columns.has("usage"):
        remedy = phrase("Put each row's whole usage in one column.")
    elif is_a_reading:
        remedy = phrase("For a meter exchange, give the columns 取外指針 and 取付指針.")
    else:
        remedy = phrase(
            "If it is to be added to the difference of the readings, give {option}.",
            option=column.read_as("other_usage"),
        )
    return column.warning("It may hold a part of the usage.", remedy)


def about_a_multiplier(column: UnreadColumn) -> Finding | None:
    """Warn of any multiplier but 1."""
    others = [cell for cell in column.said if not re.fullmatch(r"[×x]?0*1(\.0*)?倍?", narrow(cell))]
    column = column._replace(said=others)
    if not column.has_figures:
        return None
    columns = column.inquiry.columns
    if columns.has("usage", "multiplier"):
        return column.warning("The usage was billed without it, so it must be corrected already.")
    return column.warning(
        "If it multiplies the difference of the readings, give {option}.",
        option=column.read_as("multiplier"),
    )


def about_decimals(column: UnreadColumn) -> Finding | None:
    """Warn of a number of decimal places beside figures that have no decimal point."""
    meters = column.inquiry.columns.positions("usage", "current_reading")
    rows = (row for _usage, row in column.examples if not says_none(row[column.at]))
    if any("." in row[at] for row in rows for at in meters):
        return None
    return column.warning(
        "The figures have no decimal point, so each usage may be ten or more times too large.",
        "Export them with their points.",
    )


def about_a_unit(column: UnreadColumn) -> Finding | None:
    """Warn of rows in another unit than m3."""
    others = [cell for cell in column.said if cell_is(words.OTHER_UNIT, cell)]
    if not others:
        return None
    return column._replace(said=others).warning(
        "Those rows are not in m3, but were billed as if they were.",
        "Give every usage of gas in m3.",
    )
