"""Judging an unread column whose header is about money."""

import re

from gasbill.ledger.detect.by_cells import reads_as
from gasbill.ledger.detect.findings.arithmetic import repeats_an_amount
from gasbill.ledger.detect.findings.inquiry import Finding, Inquiry, UnreadColumn
from gasbill.ledger.vocabulary import input_for_header, says_none, subject_of
from gasbill.ledger.words import Subject
from gasbill.model.phrase import Phrase, phrase
from gasbill.text.spelling import narrow


def as_a_given_amount() -> Phrase:
    """Return the remedy for a column of amounts that are each customer's own."""
    return phrase(
        "To bill it, give the tariff a fee or discount of that name with 'yen: given', or list "
        "it under sales in the ledger's layout."
    )


def about_money(column: UnreadColumn) -> Finding | None:
    """Warn of amounts, unless they are a figure that each bill has already."""
    if not column.has_figures:
        return None
    if repeats_an_amount(column):
        return column.explained()
    return column.warning("It holds money that no bill includes.", as_a_given_amount())


def about_an_amount(column: UnreadColumn) -> Finding | None:
    """Judge 金額, which is the office's total if most rows have one."""
    return None if _is_on_most_rows(column.at, column.inquiry) else about_money(column)


def about_a_balance(column: UnreadColumn) -> Finding | None:
    """Judge 繰越額. Beside the office's own totals it belongs to its accounts."""
    return None if has_totals(column.inquiry) else about_money(column)


def about_equipment(column: UnreadColumn) -> Finding | None:
    """Judge 警報器, which may hold a rent, a model or a date."""
    is_rent = all(re.fullmatch(r"[¥￥\\]?([1-9],?)?\d\d0円?", narrow(cell)) for cell in column.said)
    return about_money(column) if is_rent else None


def about_a_part(column: UnreadColumn) -> Finding | None:
    """Judge a part of the bill, such as 従量料金. Billing it as a fee would charge it twice."""
    if has_totals(column.inquiry) or not column.has_figures:
        return None
    if repeats_an_amount(column):
        return column.explained()
    return column.warning(
        "It differs from the tariff's figure, at which the rows were billed.",
        "Check the tariff, the plans and the month.",
    )


def about_a_rate_or_amount(column: UnreadColumn) -> Finding:
    """Judge 調整額 or 支援額 where it was not taken for the month's rate."""
    evidence, name = column.inquiry.evidence, input_for_header(column.title)[0] or ""
    if repeats_an_amount(column):
        return column.explained()
    may_be_the_rate = (
        column.is_uniform and evidence.profile.rows > 1 and reads_as(name, column.at, evidence)
    )
    return column.warning(
        "It may be each customer's own amount, and not the month's rate per m3.",
        as_a_given_amount(),
        phrase("If it is that rate, give {option} instead.", option=column.read_as(name))
        if may_be_the_rate
        else None,
    )


def has_totals(inquiry: Inquiry) -> bool:
    """Return whether the file has the office's own totals, so that their parts are expected too."""
    subjects = enumerate(map(subject_of, inquiry.columns.titles))
    return any(
        subject is Subject.TOTAL or (subject is Subject.AMOUNT and _is_on_most_rows(at, inquiry))
        for at, subject in subjects
    )


def _is_on_most_rows(at: int, inquiry: Inquiry) -> bool:
    profile = inquiry.profile
    without = sum(rows for cell, rows in profile.cells(at).items() if says_none(cell))
    return 2 * without < profile.rows
