"""Judging an unread column that may hold each customer's plan, discounts or fees."""

import re
from collections import Counter

from gasbill.ledger import words
from gasbill.ledger.detect.findings.arithmetic import repeats_an_amount, repeats_the_band
from gasbill.ledger.detect.findings.inquiry import Finding, UnreadColumn
from gasbill.ledger.detect.findings.money import as_a_given_amount
from gasbill.ledger.detect.named_cells import is_a_code, is_optional_plan, named_by_cells
from gasbill.ledger.vocabulary import (
    cell_is,
    is_about_another_time,
    is_tick,
    normal_header,
    says_none,
)
from gasbill.model.offers import Discount, Fee
from gasbill.model.phrase import Phrase, phrase
from gasbill.text.spelling import narrow


def named_after_an_offer(column: UnreadColumn, offer: Discount | Fee) -> Finding:
    """Judge a column whose header is the name of one of the tariff's discounts or fees."""
    if repeats_an_amount(column):
        return column.explained()
    can_be_read = column.has_figures if offer.given else all(map(is_tick, column.said))
    return column.warning(
        "It is named after {name}.",
        phrase("Give {option} to bill it on those rows.", option=column.read_as(offer.id))
        if can_be_read
        else None,
        name=offer.name,
    )


def with_tariff_names(column: UnreadColumn) -> Finding | None:
    """Judge a column of which some cells are plans, discounts or fees, whatever its header."""
    names, has_plan = column.inquiry.evidence.names, column.inquiry.columns.has("plan")
    texts = [cell for cell in column.said if not is_a_code(cell)]
    if is_about_another_time(column.title):
        return None
    # Under 区分, a class beside 一般 may be a plan. Under 用途 it is not.
    is_vague = re.fullmatch(words.VAGUE_HEADER, normal_header(column.title))
    is_beside_general = is_vague and any(map(names.plan, texts)) and not has_plan
    if is_beside_general or any(is_optional_plan(cell, names) for cell in texts):
        return about_a_plan(column)
    for field in "discounts", "fees":
        claims = [cell for cell in texts if names.claimed(cell, field) - {None}]
        if claims and not _groups_rows_like(column, field):
            cause = phrase("It names the tariff's discounts or fees.")
            return column._replace(said=claims).warning(cause, _how_to_read(column, field))
    return None


def about_a_plan(column: UnreadColumn) -> Finding | None:
    """Warn of plans or their codes, unless each row's plan is known without them."""
    inquiry = column.inquiry
    if _groups_rows_like(column, "plan") or repeats_the_band(column):
        return None
    if inquiry.columns.has("plan"):
        if column.is_uniform and not is_optional_plan(column.said[0], inquiry.evidence.names):
            return None
        read = inquiry.title(inquiry.columns.positions("plan")[0])
        return column.warning(
            "It may be each customer's plan, but {title} is read as that.", title=read
        )
    if column.is_uniform and _is_everyones_plan_known(column):
        return None
    are_classes = all(cell_is(words.CLASS_OF_CUSTOMER, cell) for cell in column.said)
    if are_classes and inquiry.evidence.options.terms.plan is None:
        return None
    return column.warning("It may be each customer's plan.", _how_to_read(column, "plan"))


def about_a_discount(column: UnreadColumn) -> Finding | None:
    """Warn of ticks, codes or amounts under a header about discounts."""
    if _groups_rows_like(column, "discounts"):
        return None
    if repeats_an_amount(column):
        return column.explained()
    are_amounts = all(re.fullmatch(r"-?[¥￥\\]?[\d,]{3,}円?", narrow(cell)) for cell in column.said)
    remedy = as_a_given_amount() if are_amounts else _how_to_read(column, "discounts")
    return column.warning("It may be a discount.", remedy)


def _is_everyones_plan_known(column: UnreadColumn) -> bool:
    """Return whether the one plan that a column has for everyone is the one that is billed."""
    evidence = column.inquiry.evidence
    if all(len(tariff.plans) == 1 for tariff in evidence.names.tariffs):
        return True
    stated = evidence.options.terms.plan
    if plan := evidence.names.plan(column.said[0]):
        return plan == evidence.names.plan(stated or "general")
    return stated is not None


def _how_to_read(column: UnreadColumn, name: str) -> Phrase:
    """Say how to have a column read: as it is if all its cells are names, or else by codes."""
    names = column.inquiry.evidence.names
    if name == "plan":
        are_names = all(map(names.plan, column.said))
    else:
        are_names = named_by_cells(column.said, names) == name
    if are_names:
        return phrase("Give {option} to read it.", option=column.read_as(name))
    return phrase(
        "To read it, put it under columns as {name} in a layout, and say under codes what its "
        "cells stand for.",
        name=name,
    )


def _groups_rows_like(column: UnreadColumn, name: str) -> bool:
    """Return whether a column divides the rows as one that is read does, as its codes would."""
    evidence = column.inquiry.evidence

    def groups(at: int) -> Counter[str]:
        rows: Counter[str] = Counter()
        for cell, count in evidence.profile.cells(at).items():
            plan = evidence.names.plan(cell) if name == "plan" else None
            rows[plan.id if plan else "" if says_none(cell) else cell] += count
        return rows

    own = groups(column.at)
    are_names = name == "plan" and all(map(evidence.names.plan, column.said))
    for other in map(groups, column.inquiry.columns.positions(name)):
        if own == other or (not are_names and sorted(own.values()) == sorted(other.values())):
            return own[""] == other[""] or name == "plan"
    return False
