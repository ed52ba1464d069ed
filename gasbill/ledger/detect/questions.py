"""Choosing, from the headers alone, what a ledger's profile must find out about each column."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from gasbill.ledger import words
from gasbill.ledger.detect.billing_words import flag_in_header
from gasbill.ledger.detect.headers import HeaderReading, may_be_an_amount, never_judged
from gasbill.ledger.own_files import result_columns
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import (
    header_has,
    input_for_header,
    is_about_another_time,
    subject_of,
)
from gasbill.ledger.words import Subject
from gasbill.model.request import CUSTOMER_INPUTS, USAGE_INPUTS, Customer

# A column about one of these may prove to be only a figure of each row's own bill.
_CHECKED_AGAINST_BILLS = (
    Subject.AMOUNT,
    Subject.PART,
    Subject.MONEY,
    Subject.DISCOUNT,
    Subject.PLAN,
    Subject.PERIOD,
    Subject.USAGE,
    Subject.DECIMALS,
)
_PRICES = (Subject.BASIC_CHARGE, Subject.UNIT_RATE)
# The inputs whose cells are judged even under a sure header.
_JUDGED_WHEN_SURE = (
    "utility",
    "month",
    "period",
    "start",
    "end",
    "own_basic_charge",
    "other_usage",
    "item",
)


class Questions(NamedTuple):
    """Which columns are profiled, and how closely."""

    # Columns whose cells are counted.
    counted: Sequence[int]
    # Columns whose rows are counted by `RowGroup`, which tells those with a usage from the rest.
    grouped: Sequence[int]
    # Columns for which example rows are kept, each with the columns that divide those examples
    # further: a column of prices has examples for each price on each plan.
    with_examples: Mapping[int, Sequence[int]]
    # Columns that are searched for billing words.
    searched: Sequence[int]
    # Columns that are neither read nor ignored, and those among them that have each meter's number.
    watched: Sequence[int]
    meter_numbers: Sequence[int]
    # Whether the readings are held against the usage beside them.
    compares_readings: bool


def questions_for(
    headers: HeaderReading, names: TariffNames, ignored: Collection[int]
) -> Questions:
    """Choose what to find out about each column. One that is settled needs little or nothing."""
    columns, titles = headers.columns, headers.columns.titles
    silent = {*ignored, *never_judged(titles)}
    # No bill is worked out from a meter's number, and yet one may stand twice.
    unread = [
        at for at in (*columns.unread(), *columns.positions("meter_number")) if at not in silent
    ]
    # A column that is taken for the kind of period may yet prove to hold states.
    periods, closings = columns.positions("period"), columns.positions("moved_out")
    searched = {*unread, *periods, *columns.positions(*Customer._fields)} - silent
    grouping = [at for at in unread if _says_what_a_row_is(titles[at])]
    checked = [at for at in unread if _is_checked_against_bills(titles[at], titles, names)]
    prices = [at for at in unread if subject_of(titles[at]) in _PRICES]
    plans = columns.positions("utility", "month", "plan", "own_basic_charge", "own_unit_rate")
    plans += (at for at in columns.unread() if subject_of(titles[at]) is Subject.PLAN)
    with_examples = dict.fromkeys([*checked, *closings, *columns.positions("other_usage")], ())
    dates = columns.positions("reading_date", "previous_reading_date")
    with_dates = {each.position: dates for each in headers.inferred if each.position in dates}
    meters = set(columns.positions(*USAGE_INPUTS))
    return Questions(
        counted=_counted(headers),
        grouped=[*grouping, *periods, *closings],
        with_examples={**with_examples, **with_dates, **dict.fromkeys(prices, plans)},
        searched=[at for at in sorted(searched) if not is_about_another_time(titles[at])],
        watched=unread,
        meter_numbers=[at for at in unread if header_has(words.METER_NUMBER_HEADER, titles[at])],
        compares_readings=len(meters) == len(USAGE_INPUTS) and not meters <= headers.certain,
    )


def _counted(headers: HeaderReading) -> list[int]:
    """Return the columns whose cells the survey must collect, to tell what each one holds.

    Names, addresses and plainly headed readings are left out, since their headers say enough.
    """
    columns = headers.columns
    others = set(range(len(columns.titles))) - set(columns.positions(*CUSTOMER_INPUTS))
    # A way of paying may name a discount or a fee.
    others.update(columns.positions("payment_method", "meter_number"))
    others -= result_columns(columns.titles).keys() - headers.certain
    if others <= headers.certain:  # for speed: only these are judged under their sure headers
        return columns.positions(*_JUDGED_WHEN_SURE)
    return sorted(others - (headers.certain & set(columns.positions(*USAGE_INPUTS))))


def _says_what_a_row_is(title: str) -> bool:
    is_a_state = subject_of(title) in (Subject.STATE, Subject.BILLABLE, Subject.GOODS)
    return is_a_state or header_has(words.HOW_READ_HEADER, title) or bool(flag_in_header(title))


def _is_checked_against_bills(title: str, titles: Sequence[str], names: TariffNames) -> bool:
    _field, offer = names.any_offer(title) or (None, None)
    if offer:
        return not offer.given  # which is read, whatever it holds
    if may_be_an_amount(title) or input_for_header(title)[0] == "usage":
        return True
    subject = subject_of(title)
    if subject in (Subject.PART, Subject.AMOUNT) and Subject.TOTAL in map(subject_of, titles):
        return False
    return subject in _CHECKED_AGAINST_BILLS
