"""Findings about rows that no word marks: hidden, short, long closed, or named like a total."""

import re
from collections.abc import Iterator
from contextlib import suppress

from gasbill.engine.period import closed_earlier
from gasbill.errors import GasbillError
from gasbill.i18n import N_, listing, mention
from gasbill.ledger import words
from gasbill.ledger.cells import PRICED_INPUTS
from gasbill.ledger.detect.billing_words import billing_word
from gasbill.ledger.detect.counting import Example
from gasbill.ledger.detect.findings.inquiry import Finding, Inquiry
from gasbill.ledger.detect.findings.remedies import some_cells
from gasbill.ledger.detect.profile import PLACES_KEPT, Places
from gasbill.loading.layout_file import READINGS
from gasbill.message_kinds import Kind
from gasbill.place import Place


def hidden_rows(inquiry: Inquiry) -> Iterator[Finding]:
    """Warn of hidden, filtered and struck-out rows, unless the office has said to bill them."""
    hidden = inquiry.profile.hidden
    if hidden.count and inquiry.layout.rows.hidden_rows is None:
        places = _first_places([hidden], inquiry)
        yield inquiry.warning(
            Kind.HIDDEN_ROWS,
            places[0],
            "Rows that are hidden, filtered out or struck out were billed: {places} "
            "(rows: {count:,}).",
            N_("Give {skip} to leave them out, or {bill} if they are to be billed.")
            if inquiry.file.book == READINGS
            else N_("Show them all, or say bill or skip under hidden_rows in its layout."),
            places=listing(places),
            count=hidden.count,
            skip=mention("hidden_rows", "skip"),
            bill=mention("hidden_rows", "bill"),
        )


def short_rows(inquiry: Inquiry) -> Iterator[Finding]:
    """Warn of a few rows with fewer cells than the rest.

    If there are many, the export just leaves off the empty cells at the end of a row.
    """
    profile = inquiry.profile
    rows_by_width = {width: places.count for width, places in profile.short.items()}
    rows_by_width[len(inquiry.columns.titles)] = profile.rows - sum(rows_by_width.values())
    usual = max(rows_by_width, key=lambda width: (rows_by_width[width], width))
    short = [places for width, places in profile.short.items() if width < usual]
    count = sum(places.count for places in short)
    if 0 < count <= max(2, profile.rows // 10):
        places = _first_places(short, inquiry)
        yield inquiry.warning(
            Kind.SHORT_ROWS,
            places[0],
            "Rows with fewer cells than the others were billed: {places} (rows: {count:,}).",
            "If a separator is missing, their figures stand in the wrong columns. Put it back.",
            places=listing(places),
            count=count,
        )


def closed_before_the_period(at: int, inquiry: Inquiry) -> Iterator[Finding]:
    """Warn of supplies with no usage whose closing date, in this column, is before the period."""
    profile = inquiry.profile
    closed: set[str] = set()
    others: set[str] = set()
    for each in profile.examples(at):
        had_closed = each.row[at] and not each.usage and _had_closed(each, inquiry)
        (closed if had_closed else others).add(each.row[at])
    if closed:
        groups = profile.groups(at).items()
        found = inquiry.warning(
            Kind.UNUSUAL_ROWS,
            at,
            "Supplies that closed before the period, and have no usage, were billed a basic "
            "charge: {cells} under {title} (rows: {count:,}).",
            inquiry.remedies.skip(at, () if closed & others else closed),
            cells=some_cells(closed),
            title=inquiry.title(at),
            count=sum(
                rows for group, rows in groups if group.cell in closed and not group.has_usage
            ),
        )
        yield found._replace(cells=frozenset(map(str.strip, closed)))


def _had_closed(example: Example, inquiry: Inquiry) -> bool:
    """Return whether a row's supply closed before its period, and has not opened again."""
    with suppress(GasbillError):
        request = inquiry.reader.request(example.row)[0]
        _tariff, month, period = inquiry.evidence.calculator.timing(request)
        return closed_earlier(request.dates, period, month)
    return False


def named_as_totals(at: int, inquiry: Inquiry) -> Iterator[Finding]:
    """Warn of rows that were billed although their label in this column reads like a total."""
    if labels := inquiry.profile.total_labels[at].rows:
        yield inquiry.warning(
            Kind.TOTAL_ROW,
            at,
            "Rows that read like a total or a statistic were billed as customers: {cells} "
            "under {title} (rows: {count:,}).",
            inquiry.remedies.skip(at, labels),
            inquiry.remedies.settle(),
            cells=some_cells(labels),
            title=inquiry.title(at),
            count=sum(labels.values()),
        )


def comments(at: int, inquiry: Inquiry) -> Iterator[Finding]:
    """Warn of each comment on a priced cell, and of any other comment with a billing word."""
    is_priced = at in inquiry.columns.positions(*PRICED_INPUTS)
    if found := [
        each for each in inquiry.profile.comments[at] if is_priced or billing_word(each.text)
    ]:
        yield inquiry.warning(
            Kind.UNUSUAL_ROWS,
            at,
            "Cells under {title} have a comment: {cells} at {places} (rows: {count:,}).",
            "No comment changes a bill. Settle each one, and delete it.",
            title=inquiry.title(at),
            cells=some_cells(each.text for each in found),
            places=listing(
                inquiry.file.place(each.sheet, each.line) for each in found[:PLACES_KEPT]
            ),
            count=len(found),
        )


def footnotes(at: int, inquiry: Inquiry) -> Iterator[Finding]:
    """Warn of lines of text in this column that name a customer, or explain some rows' mark."""
    profile = inquiry.profile

    def is_about_some_rows(text: str) -> bool:
        cells = (cell for each in inquiry.columns.unread() for cell in profile.cells(each))
        is_a_legend = re.search(words.ABOUT_A_BILL, text) and text[0] in cells
        return bool(is_a_legend) or profile.names_a_row(text) or profile.has_a_name_in(text)

    if lines := list(filter(is_about_some_rows, profile.footnotes[at].rows)):
        yield inquiry.warning(
            Kind.UNUSUAL_ROWS,
            at,
            "A line of text speaks of a customer, and changed no bill: {cells}.",
            "Give it in a column that is read, or bill those rows apart.",
            inquiry.remedies.settle(),
            cells=some_cells(lines),
        )


def _first_places(groups: list[Places], inquiry: Inquiry) -> list[Place]:
    firsts = sorted((sheet or "", line) for places in groups for sheet, line in places.first)
    return [inquiry.file.place(sheet or None, line) for sheet, line in firsts[:PLACES_KEPT]]
