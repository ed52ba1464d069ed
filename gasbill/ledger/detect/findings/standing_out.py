"""Finding the rows that stand out in a column: by a billing word, a tick or a state."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping

from gasbill.i18n import N_
from gasbill.ledger import words
from gasbill.ledger.detect.billing_words import BillingWord, billing_word, flag_in_header
from gasbill.ledger.detect.by_cells import reads_as
from gasbill.ledger.detect.counting import RowGroup
from gasbill.ledger.detect.dates import is_from_long_ago
from gasbill.ledger.detect.findings.inquiry import Finding, Inquiry
from gasbill.ledger.vocabulary import (
    cell_is,
    header_has,
    is_blank,
    is_tick,
    says_none,
    subject_of,
)
from gasbill.ledger.words import RowState, Subject
from gasbill.model.phrase import Phrase, phrase

_CAUSES = {
    RowState.CLOSED: N_("They were billed as if they had gas all month."),
    RowState.UNREAD: N_("They were billed, but their meters may not have been read."),
    RowState.ESTIMATED: N_("They have no usage, and no estimate was billed for them."),
    RowState.IDLE: N_("None of them has a usage, so they may be closed or unread."),
    RowState.NOT_BILLED: N_("They were billed like any other."),
    RowState.NOT_GAS: N_("They were billed as gas."),
    RowState.OPENED: N_("They have no opening date, so they may not have been prorated."),
    RowState.OTHER_AMOUNT: N_("They were billed by the tariff alone, whatever that says."),
    RowState.QUANTITY: N_("They were billed by the tariff alone, whatever that says."),
    RowState.RARE: N_("Few rows have that, so their meters may not have been read as usual."),
}


def rows_that_stand_out(at: int, inquiry: Inquiry) -> Iterator[Finding]:
    """Yield a warning for each thing that a column says of some rows, and their bills ignore."""
    groups, found = inquiry.profile.groups(at), defaultdict[RowState | None, Counter[str]](Counter)
    state_of = _state_by_header(at, inquiry)
    for group, rows in groups.items():
        if word := billing_word(group.cell):
            state = word.state if _bears_on_the_bill(word, group, groups, at, inquiry) else None
        else:
            state = state_of(group)
        if not (group.is_estimated and state in (RowState.UNREAD, RowState.RARE)):
            found[state][group.cell] += rows
    for state in filter(found.get, RowState):
        remedy = _remedy(at, state, set(found[state]), inquiry)
        yield inquiry.of_some_rows(at, found[state], phrase(_CAUSES[state]), *remedy)


def _bears_on_the_bill(
    word: BillingWord, group: RowGroup, column: Mapping[RowGroup, int], at: int, inquiry: Inquiry
) -> bool:
    """Return whether a word says something that the row's other cells have not said already."""
    title = inquiry.columns.titles[at]
    if word.state is RowState.QUANTITY:  # 100円ショップ is a name
        is_a_name = at in inquiry.columns.positions("name", "address")
        return not (is_a_name or header_has(words.BESIDE_THE_BILL, title))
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
    return group.cell.strip() == word.word and one_in * rows <= inquiry.profile.rows


def _state_by_header(at: int, inquiry: Inquiry) -> Callable[[RowGroup], RowState | None]:
    """Return a function that tells what a cell without a billing word means under its header."""
    title, rows = inquiry.columns.titles[at], inquiry.profile.cells(at)
    subject, flag = subject_of(title), flag_in_header(title)
    in_use = {group.cell.strip() for group in inquiry.profile.groups(at) if group.has_usage}
    has_ticks, has_gas = any(map(is_tick, rows)), any(cell_is(words.GAS, cell) for cell in rows)
    commonest = max(rows.values(), default=0)

    def state(group: RowGroup) -> RowState | None:
        cell = group.cell.strip()
        if flag:  # a code that every row has is the ordinary one
            is_usual = rows[cell] == rows.total() > 1 and header_has(words.CODED_HEADER, title)
            is_dated = flag is RowState.CLOSED and group.has_closing_date
            return flag if _is_a_mark(cell) and not (is_usual or is_dated) else None
        if subject is Subject.BILLABLE:
            is_a_no = says_none(cell) and (cell or header_has(words.TICKED_IF_BILLED, title))
            return RowState.NOT_BILLED if is_a_no and (has_ticks or cell.strip("0")) else None
        if subject is Subject.GOODS:
            return RowState.NOT_GAS if has_gas and cell and not cell_is(words.GAS, cell) else None
        # Under 請求状況, 未 is only a bill that has not gone out yet.
        if cell_is(words.FAILURE, cell) and not header_has(words.BILLING_HEADER, title):
            return RowState.UNREAD
        if subject is Subject.STATE and in_use and cell not in in_use:
            return None if group.has_closing_date else RowState.IDLE
        is_rare = 2 * rows[cell] <= commonest and not cell_is(words.WAY_OF_READING, cell)
        is_a_move = group.has_opening_date or group.has_closing_date
        says_how_read = header_has(words.HOW_READ_HEADER, title)
        return RowState.RARE if says_how_read and is_rare and not is_a_move else None

    return state


def _is_a_mark(cell: str) -> bool:
    """Return whether a cell under a header such as 休止 has a tick, a code or a date."""
    has_a_sign = is_tick(cell) or bool(re.search(r"\d|^済$", cell))
    return has_a_sign and not (says_none(cell) or is_blank(cell))


def _remedy(at: int, state: RowState, cells: set[str], inquiry: Inquiry) -> Iterator[Phrase]:
    """Yield what to do. Leaving a row out is offered only where no gas would go unbilled."""
    remedies = inquiry.remedies
    if state in (RowState.OTHER_AMOUNT, RowState.QUANTITY):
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
        with_usage = {group.cell.strip() for group in inquiry.profile.groups(at) if group.has_usage}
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
    profile = inquiry.profile
    rest = set(profile.cells(at)) - {cell.strip() for cell in not_gas}
    if profile.is_whole(at) and all(cell_is(words.GAS, cell) for cell in rest):
        return inquiry.remedies.rows("only", at, rest)
    return None
