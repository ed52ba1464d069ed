"""Deciding what becomes of each of a ledger's columns in next month's."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _, mention
from gasbill.inputs.sale_inputs import SALES
from gasbill.ledger import words
from gasbill.ledger.opened import Ledger
from gasbill.ledger.own_files import result_columns
from gasbill.ledger.vocabulary import (
    header_has,
    input_for_header,
    is_bare_header,
    month_in_header,
    subject_of,
)
from gasbill.ledger.words import Subject
from gasbill.model.month import Month
from gasbill.model.request import USAGE_INPUTS, Supplied
from gasbill.text.spelling import narrow

# These are emptied on every row.
_MONTHLY_INPUTS = (
    *("usage", "current_reading", "reading_date", "end", "days", "estimated", "paid"),
    *Supplied._fields,
)
_MONTHLY_SUBJECTS = (Subject.TOTAL, Subject.PART, Subject.USAGE, Subject.MONTH)
# These are emptied once they have been billed. An estimate does not bill the `METER_EVENTS`.
METER_EVENTS = ("removed_reading", "installed_reading", "other_usage")
_EVENT_INPUTS = (*METER_EVENTS, "period", "suspended_days")
_EVENT_SUBJECTS = (Subject.AMOUNT, Subject.BALANCE, Subject.MONEY, Subject.EXCHANGE, Subject.PERIOD)
# These get next month's value.
_MOVED_INPUTS = (
    *("month", "start", "previous_reading_date"),
    *("previous_reading", "previous_usage", "previous_estimate"),
)


class HasEveryMonth(GasbillError):
    """The refusal for a ledger with a column for each month, which serves next month too."""


class NextColumns(NamedTuple):
    """The columns of next month's ledger, by their positions in this month's."""

    # The header of each column that stays. gasbill's own results do not.
    titles: dict[int, str]
    # Where each input is, whether it is read or only has the header for it.
    inputs: dict[str, int]
    monthly: set[int]
    one_off: set[int]
    # Columns whose cells the user wants left as they are.
    kept: set[int]


def next_columns(ledger: Ledger, keep: Sequence[str], empty: Sequence[str]) -> NextColumns:
    """Decide on each column. The user's `keep` and `empty` name columns that overrule that."""
    columns, titles = ledger.columns, ledger.columns.titles
    results = result_columns(titles)
    unread = [at for at in columns.unread() if at not in results]
    inputs = {
        name: at
        for at in reversed(unread)
        if (name := input_for_header(titles[at])[0]) in (*_MONTHLY_INPUTS, *_MOVED_INPUTS)
        and name
        and not (is_bare_header(titles[at]) or month_in_header(titles[at]))
    }
    others = [at for at in unread if at not in inputs.values()]
    inputs |= {each.input: each.position for each in columns.bindings}
    monthly = {inputs[name] for name in _MONTHLY_INPUTS if name in inputs}
    monthly.update(at for at in others if _is_monthly(titles[at], ledger))
    one_off = {inputs[name] for name in _EVENT_INPUTS if name in inputs}
    one_off.update(
        each.position for each in columns.bindings if each.offer and each.offer.is_one_off
    )
    one_off.update(columns.positions(SALES))
    one_off.update(at for at in others if _is_one_off(titles[at]))
    kept = set(map(columns.position, keep))
    monthly.update(map(columns.position, empty))
    staying = {
        at: title for at, title in enumerate(titles[: ledger.own_width]) if at not in results
    }
    return NextColumns(staying | _renamed(ledger), inputs, monthly - kept, one_off - kept, kept)


def _is_monthly(title: str, ledger: Ledger) -> bool:
    subject = subject_of(title)
    if subject is Subject.UNIT_RATE:
        return any(tariff.adjustment != "none" for tariff in ledger.names.tariffs)
    if subject is Subject.BASIC_CHARGE:
        return False
    is_a_second_one = input_for_header(title)[0] in _MONTHLY_INPUTS
    return (
        subject in _MONTHLY_SUBJECTS or is_a_second_one or header_has(words.MONTHLY_HEADER, title)
    )


def _is_one_off(title: str) -> bool:
    is_standing = header_has(words.STANDING_HEADER, title)
    return subject_of(title) in _EVENT_SUBJECTS and not is_standing


def _renamed(ledger: Ledger) -> dict[int, str]:
    """Return next month's header for each column that is headed with a month, as 2月指針 is."""
    titles, read = ledger.columns.titles, ledger.columns.positions(*USAGE_INPUTS)
    dated = [at for at, title in enumerate(titles) if month_in_header(title)]
    if not set(dated) & set(read):
        return {}
    if any(input_for_header(titles[at])[0] in USAGE_INPUTS for at in set(dated) - set(read)):
        raise HasEveryMonth(
            _(
                "{path} has a column for each month, so it is next month's ledger too.",
                path=ledger.file,
            ),
            _("Leave out {option}.", option=mention("next")),
        )
    return {
        at: re.sub(r"(?:(\d+)([年/.]))?(\d+)月", _month_after, narrow(titles[at]), count=1)
        for at in dated
    }


def _month_after(written: re.Match[str]) -> str:
    year, mark, number = written.groups()
    month = Month(int(year or 0), int(number)).shift(1)
    return f"{month.year}{mark}{month.number}月" if year else f"{month.number}月"
