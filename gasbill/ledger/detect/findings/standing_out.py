"""Finding the rows that stand out in a column: by a billing word, a tick or a state."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from gasbill.i18n import N_
from gasbill.ledger import words
from gasbill.ledger.detect.billing_words import BillingWord, billing_word, flag_in_header
from gasbill.ledger.detect.by_cells import reads_as
from gasbill.ledger.detect.counting import RowGroup
from gasbill.ledger.detect.dates import is_from_long_ago
from gasbill.ledger.detect.findings.inquiry import Finding, Inquiry
from gasbill.ledger.detect.findings.remedies import some_cells
from gasbill.ledger.vocabulary import cell_is, header_has, is_blank, is_tick, says_none, subject_of
from gasbill.ledger.words import RowState, Subject
from gasbill.message_kinds import Kind
from gasbill.model.phrase import Phrase, phrase

Groups = Mapping[RowGroup, int]

_CAUSES = {
    RowState.CLOSED: N_("They were billed as if they had gas all month."),
    RowState.UNREAD: N_("They were billed, but their meters may not have been read."),
    RowState.ESTIMATED: N_("They have no usage, and no estimate was billed for them."),
    RowState.IDLE: N_("None of them has a usage, so they may be closed or unread."),
    RowState.NOT_BILLED: N_("They were billed like any other."),
    RowState.NOT_GAS: N_("They were billed as gas."),
    RowState.OPENED: N_("They have no opening date, so they may not have been prorated."),
    RowState.OTHER_AMOUNT: N_("They were billed by the tariff alone, whatever that says."),
}


def rows_that_stand_out(at: int, inquiry: Inquiry) -> Iterator[Finding]:
    """Yield a warning for each thing that a column says of some rows, and their bills ignore."""
    for state, groups in _by_state(at, inquiry).items():
        if groups:
            opening = _opening(at, groups, inquiry)
            remedy = _remedy(at, state, groups, inquiry)
            found = inquiry.warning(
                Kind.UNUSUAL_ROWS,
                at,
                opening,
                phrase(_CAUSES[state]),
                *remedy,
                inquiry.remedies.settle(),
            )
            yield found._replace(cells=frozenset(group.cell.strip() for group in groups))


def _by_state(at: int, inquiry: Inquiry) -> dict[RowState, dict[RowGroup, int]]:
    """Sort the rows that stand out in a column by what it says of them."""
    profile, title = inquiry.evidence.profile, inquiry.columns.titles[at]
    found: dict[RowState, dict[RowGroup, int]] = defaultdict(dict)
    groups = profile.groups(at)
    with_words = {group: rows for group, rows in groups.items() if billing_word(group.cell)}
    for group, rows in with_words.items():
        word = billing_word(group.cell)
        if word and _bears_on_the_bill(word, group, with_words, title, inquiry):
            found[word.state][group] = rows
    others = {group: rows for group, rows in groups.items() if group not in with_words}
    if state := flag_in_header(title):
        found[state] |= _ticked(others, state, title)
    elif subject_of(title) is Subject.BILLABLE:
        found[RowState.NOT_BILLED] |= _unticked(others, title)
    elif subject_of(title) is Subject.GOODS:
        found[RowState.NOT_GAS] |= _other_goods(others)
    elif subject_of(title) is Subject.STATE:
        failed = {
            group: rows
            for group, rows in others.items()
            # Under 請求状況, 未 is only a bill that has not gone out yet.
            if cell_is(words.FAILURE, group.cell) and not header_has(words.BILLING_HEADER, title)
        }
        found[RowState.UNREAD] |= failed
        found[RowState.IDLE] |= {
            group: others[group] for group in _idle(others) if group not in failed
        }
    found[RowState.UNREAD] = {
        group: rows for group, rows in found[RowState.UNREAD].items() if not group.is_estimated
    }
    return {state: found[state] for state in RowState}


def _bears_on_the_bill(
    word: BillingWord, group: RowGroup, column: Groups, title: str, inquiry: Inquiry
) -> bool:
    """Return whether a word says something that the row's other cells have not said already."""
    if word.state is RowState.NOT_GAS:
        return not header_has(words.APPLIANCE_HEADER, title)
    if word.state is RowState.CLOSED:
        return not group.has_closing_date
    if word.state is RowState.ESTIMATED:
        return not group.has_usage
    if word.word == words.PRORATED:
        return not (group.has_opening_date or group.has_closing_date)
    if word.state is not RowState.OPENED:
        return True
    if group.has_opening_date or is_from_long_ago(group.cell, inquiry.months):
        return False
    if re.search(words.RECENT, group.cell):
        return True
    # 開栓 alone is a state unless few rows have it, and fewer still where others say 閉栓.
    states = {each.state for other in column if (each := billing_word(other.cell))}
    rows = sum(count for other, count in column.items() if other.cell == group.cell)
    one_in = 4 if RowState.CLOSED in states else 2
    return group.cell.strip() == word.word and one_in * rows <= inquiry.evidence.profile.rows


def _ticked(groups: Groups, state: RowState, title: str) -> Groups:
    """Return the rows that have a tick, a code or a date under a header such as 休止."""
    is_uniform = len({group.cell for group in groups}) == 1 and sum(groups.values()) > 1
    if is_uniform and header_has(words.CODED_HEADER, title):
        return {}  # the code that every row has is the ordinary one
    return {
        group: rows
        for group, rows in groups.items()
        if (is_tick(group.cell) or re.search(r"\d|^済$", group.cell))
        and not (says_none(group.cell) or is_blank(group.cell))
        and not (state is RowState.CLOSED and group.has_closing_date)
    }


def _unticked(groups: Groups, title: str) -> Groups:
    """Return the rows that say no under a header such as 請求対象."""
    has_ticks = any(is_tick(group.cell) for group in groups)
    empty_means_no = has_ticks and header_has(words.TICKED_IF_BILLED, title)
    if not has_ticks and all(re.fullmatch(r"\s*0*\s*", group.cell) for group in groups):
        return {}  # 0 on every row is the ordinary code
    return {
        group: rows
        for group, rows in groups.items()
        if says_none(group.cell) and (group.cell.strip() or empty_means_no)
    }


def _other_goods(groups: Groups) -> Groups:
    """Return the rows that are for something else, in a column that says which are for gas."""
    if not any(cell_is(words.GAS, group.cell) for group in groups):
        return {}
    return {
        group: rows
        for group, rows in groups.items()
        if group.cell.strip() and not cell_is(words.GAS, group.cell)
    }


def _idle(groups: Groups) -> list[RowGroup]:
    """Return the rows whose state is one that no row with a usage is in."""
    in_use = {group.cell.strip() for group in groups if group.has_usage}
    return [
        group
        for group in groups
        if in_use and group.cell.strip() not in in_use and not group.has_closing_date
    ]


def _opening(at: int, groups: Groups, inquiry: Inquiry) -> Phrase:
    return phrase(
        "Some rows have {cells} under {title} (rows: {count:,}).",
        cells=some_cells(group.cell for group in groups),
        title=inquiry.title(at),
        count=sum(groups.values()),
    )


def _remedy(at: int, state: RowState, groups: Groups, inquiry: Inquiry) -> Iterator[Phrase]:
    """Yield what to do. Leaving a row out is offered only where no gas would go unbilled."""
    cells, remedies = {group.cell for group in groups}, inquiry.remedies
    if state is RowState.OTHER_AMOUNT:
        yield phrase("Give it in a column that is read, or bill those rows apart.")
    elif state is RowState.ESTIMATED and reads_as("estimated", at, inquiry.evidence):
        yield phrase("Give {option} to read it.", option=remedies.read_as("estimated", at))
    elif state is RowState.ESTIMATED:
        yield phrase("Mark them in a column 推定.")
    elif state is RowState.OPENED:
        yield phrase("Give the day under 開栓日.")
    elif state is RowState.NOT_GAS and (only := _only_gas(at, cells, inquiry)):
        yield phrase("Give {options} to bill only the gas.", options=only)
    elif state in (RowState.NOT_GAS, RowState.NOT_BILLED):
        are_codes = len(cells) > 1 and all(cell.strip().isdigit() for cell in cells)
        yield remedies.skip(at, () if are_codes else cells)
    else:
        everyone = inquiry.evidence.profile.groups(at)
        with_usage = {group.cell.strip() for group in everyone if group.has_usage}
        if any(cell.strip() in with_usage for cell in cells):
            yield (
                phrase("For a last bill, give the day under 閉栓日.")
                if state is RowState.CLOSED
                else phrase("Check their readings.")
            )
        if idle := {cell for cell in cells if cell.strip() not in with_usage}:
            yield remedies.skip(at, idle)


def _only_gas(at: int, not_gas: set[str], inquiry: Inquiry) -> str | None:
    """Return the options that keep just the gas, if every other row says that it is gas."""
    profile = inquiry.evidence.profile
    rest = set(profile.cells(at)) - {cell.strip() for cell in not_gas}
    if profile.is_whole(at) and all(cell_is(words.GAS, cell) for cell in rest):
        return inquiry.remedies.rows("only", at, rest)
    return None
