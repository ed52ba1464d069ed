"""Judging a column that is not read, by its header and by whether its cells are the tariff's names.

That gasbill does not know a column is no evidence. A header about money, a plan, a period, a
multiplier or a decimal place is, unless the cells say nothing or are explained.
"""

from collections.abc import Callable

from gasbill.inputs.table import INPUTS
from gasbill.ledger import words
from gasbill.ledger.detect.by_cells import reads_as
from gasbill.ledger.detect.findings import contract, money, period, prices, usage
from gasbill.ledger.detect.findings.inquiry import Finding, Inquiry, UnreadColumn
from gasbill.ledger.detect.findings.outliers import about_outliers
from gasbill.ledger.detect.headers import may_be_an_amount
from gasbill.ledger.vocabulary import (
    header_has,
    input_for_header,
    month_in_header,
    normal_header,
    says_none,
    subject_of,
)
from gasbill.ledger.words import Subject
from gasbill.model.month import parse_date
from gasbill.model.phrase import Phrase, phrase
from gasbill.text.spelling import misspelling_of

_JUDGES: dict[Subject | None, Callable[[UnreadColumn], Finding | None]] = {
    Subject.AMOUNT: money.about_an_amount,
    Subject.BASIC_CHARGE: prices.about_a_basic_charge,
    Subject.UNIT_RATE: prices.about_a_unit_rate,
    Subject.PART: money.about_a_part,
    Subject.BALANCE: money.about_a_balance,
    Subject.MONEY: money.about_money,
    Subject.EQUIPMENT: money.about_equipment,
    Subject.DISCOUNT: contract.about_a_discount,
    Subject.PLAN: contract.about_a_plan,
    Subject.PERIOD: period.about_the_period,
    Subject.MONTH: period.about_the_month,
    Subject.MULTIPLIER: usage.about_a_multiplier,
    Subject.DECIMALS: usage.about_decimals,
    Subject.UNIT: usage.about_a_unit,
    Subject.USAGE: usage.about_a_usage,
    Subject.EXCHANGE: usage.about_an_exchange,
}
# The inputs whose headers have no subject by which they would be judged.
_CHANGE_A_BILL = ("estimated", "previous_estimate", "suspended_days")
# A slip in any other header shows in another way, as a missing usage or as the tariff's names.
_MAY_BE_MISSPELT = ("month", "days", "period", "adjustment", "subsidy")


def judge_column(at: int, inquiry: Inquiry) -> Finding | None:
    """Return the warning or the note for an unread column, or None if there is nothing to say."""
    said = [cell for cell in inquiry.profile.values(at) if not says_none(cell)]
    column = UnreadColumn(inquiry, at, said)
    if not said:
        return None
    if named := inquiry.evidence.names.any_offer(column.title):
        return contract.named_after_an_offer(column, named[1])
    if may_be_an_amount(column.title):
        return money.about_a_rate_or_amount(column)
    name = input_for_header(column.title)[0]
    if name and INPUTS[name].parse is parse_date:
        return period.about_a_date(column, name)
    if name == "period":
        return None  # its rows are judged one by one
    if name == "usage" and month_in_header(column.title) is None:
        return usage.about_a_usage(column)
    if name == "current_reading" and month_in_header(column.title) is None:
        return usage.about_a_second_reading(column)
    if name in _CHANGE_A_BILL:
        return _about_an_input(column, name)
    judge = _JUDGES.get(subject_of(column.title), _without_a_subject)
    return contract.with_tariff_names(column) or judge(column)


def _about_an_input(column: UnreadColumn, name: str) -> Finding | None:
    """Warn of an input's own column that a layout does not read, or whose cells are codes."""
    if name == "estimated" and column.is_uniform and header_has(words.CODED_HEADER, column.title):
        return None  # the code that every row has is the ordinary one
    if reads_as(name, column.at, column.inquiry.evidence):
        remedy: Phrase | None = phrase("Give {option} to read it.", option=column.read_as(name))
    else:
        remedy = phrase("Mark them in a column 推定.") if name == "estimated" else None
    return column.warning("It may change those rows' bills.", remedy)


def _without_a_subject(column: UnreadColumn) -> Finding | None:
    """Judge a column whose header says nothing: it may be misspelt, or its cells may stand out."""
    word = normal_header(column.title)
    unread = [name for name in _MAY_BE_MISSPELT if not column.inquiry.columns.has(name)]
    name = misspelling_of(word, unread)
    if name is None or not reads_as(name, column.at, column.inquiry.evidence):
        # A meter's number is known, but stands out if two rows share it.
        is_known = input_for_header(column.title)[0] not in (None, "meter_number")
        return None if is_known or subject_of(column.title) else about_outliers(column)
    return column.warning(
        "If its header is a slip for {name}, give {option} to read it.",
        name=name,
        option=column.read_as(name),
    )
