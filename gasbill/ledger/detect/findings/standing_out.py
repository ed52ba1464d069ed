"""Finding the rows that stand out in a column: by a billing word, a tick or a state."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from gasbill.i18n import N_, _
from gasbill.ledger import words
from gasbill.ledger.detect.billing_words import BillingWord, billing_word, flag_in_header
from gasbill.ledger.detect.counting import RowSort
from gasbill.ledger.detect.dates import is_from_long_ago
from gasbill.ledger.detect.findings.inquiry import Finding, Inquiry, warning
from gasbill.ledger.detect.findings.remedies import some_cells
from gasbill.ledger.vocabulary import cell_is, header_has, is_blank, is_tick, says_none, subject_of
from gasbill.ledger.words import RowState, Subject

Sorts = Mapping[RowSort, int]

_CAUSES = {
    RowState.CLOSED: N_("They were billed as if they had gas all month."),
    RowState.UNREAD: N_("They were billed, but their meters may not have been read."),
    RowState.IDLE: N_("None of them has a usage, so they may be closed or unread."),
    RowState.NOT_BILLED: N_("They were billed like any other."),
    RowState.NOT_GAS: N_("They were billed as gas."),
    RowState.OPENED: N_("They have no opening date, so they may not have been prorated."),
    RowState.OTHER_AMOUNT: N_("They were billed by the tariff alone, whatever that says."),
}


def rows_that_stand_out(at: int, inquiry: Inquiry) -> Iterator[Finding]:
    """Yield a warning for each thing that a column says of some rows, and their bills ignore."""
    for state, sorts in _by_state(at, inquiry).items():
        if sorts:
            opening = _opening(at, sorts, inquiry)
            remedy = _remedy(at, state, sorts, inquiry)
            yield warning(at, opening, _(_CAUSES[state]), *remedy, inquiry.remedies.settle())


def _by_state(at: int, inquiry: Inquiry) -> dict[RowState, dict[RowSort, int]]:
    """Sort the rows that stand out in a column by what it says of them."""
    profile, title = inquiry.evidence.profile, inquiry.columns.titles[at]
    found: dict[RowState, dict[RowSort, int]] = defaultdict(dict)
    with_words = profile.sorts_with_words(at)
    for sort, rows in with_words.items():
        word = billing_word(sort.cell)
        if word and _bears_on_the_bill(word, sort, with_words, title, inquiry):
            found[word.state][sort] = rows
    others = {sort: rows for sort, rows in profile.sorts(at).items() if sort not in with_words}
    if state := flag_in_header(title):
        found[state] |= _ticked(others, state, title)
    elif subject_of(title) is Subject.BILLABLE:
        found[RowState.NOT_BILLED] |= _unticked(others, title)
    elif subject_of(title) is Subject.GOODS:
        found[RowState.NOT_GAS] |= _other_goods(others)
    elif subject_of(title) is Subject.STATE:
        failed = {
            sort: rows
            for sort, rows in others.items()
            # Under 請求状況, 未 is only a bill that has not gone out yet.
            if cell_is(words.FAILURE, sort.cell) and not header_has(words.BILLING_HEADER, title)
        }
        found[RowState.UNREAD] |= failed
        found[RowState.IDLE] |= {sort: others[sort] for sort in _idle(others) if sort not in failed}
    return {state: found[state] for state in RowState}


def _bears_on_the_bill(
    word: BillingWord, sort: RowSort, column: Sorts, title: str, inquiry: Inquiry
) -> bool:
    """Return whether a word says something that the row's other cells have not said already."""
    if word.state is RowState.NOT_GAS:
        return not header_has(words.APPLIANCE_HEADER, title)
    if word.state is RowState.CLOSED:
        return not sort.has_closing_date
    if word.word == words.PRORATED:
        return not (sort.has_opening_date or sort.has_closing_date)
    if word.state is not RowState.OPENED:
        return True
    if sort.has_opening_date or is_from_long_ago(sort.cell, inquiry.months):
        return False
    if re.search(words.RECENT, sort.cell):
        return True
    # 開栓 alone is a state unless few rows have it, and fewer still where others say 閉栓.
    states = {each.state for other in column if (each := billing_word(other.cell))}
    rows = sum(count for other, count in column.items() if other.cell == sort.cell)
    one_in = 4 if RowState.CLOSED in states else 2
    return sort.cell.strip() == word.word and one_in * rows <= inquiry.evidence.profile.rows


def _ticked(sorts: Sorts, state: RowState, title: str) -> Sorts:
    """Return the rows that have a tick, a code or a date under a header such as 休止."""
    is_uniform = len({sort.cell for sort in sorts}) == 1 and sum(sorts.values()) > 1
    if is_uniform and header_has(words.CODED_HEADER, title):
        return {}  # the code that every row has is the ordinary one
    return {
        sort: rows
        for sort, rows in sorts.items()
        if (is_tick(sort.cell) or re.search(r"\d|^済$", sort.cell))
        and not (says_none(sort.cell) or is_blank(sort.cell))
        and not (state is RowState.CLOSED and sort.has_closing_date)
    }


def _unticked(sorts: Sorts, title: str) -> Sorts:
    """Return the rows that say no under a header such as 請求対象."""
    has_ticks = any(is_tick(sort.cell) for sort in sorts)
    empty_means_no = has_ticks and header_has(words.TICKED_IF_BILLED, title)
    if not has_ticks and all(re.fullmatch(r"\s*0*\s*", sort.cell) for sort in sorts):
        return {}  # 0 on every row is the ordinary code
    return {
        sort: rows
        for sort, rows in sorts.items()
        if says_none(sort.cell) and (sort.cell.strip() or empty_means_no)
    }


def _other_goods(sorts: Sorts) -> Sorts:
    """Return the rows that are for something else, in a column that says which are for gas."""
    if not any(cell_is(words.GAS, sort.cell) for sort in sorts):
        return {}
    return {
        sort: rows
        for sort, rows in sorts.items()
        if sort.cell.strip() and not cell_is(words.GAS, sort.cell)
    }


def _idle(sorts: Sorts) -> list[RowSort]:
    """Return the rows whose state is one that no row with a usage is in."""
    in_use = {sort.cell.strip() for sort in sorts if sort.has_usage}
    return [
        sort
        for sort in sorts
        if in_use and sort.cell.strip() not in in_use and not sort.has_closing_date
    ]


def _opening(at: int, sorts: Sorts, inquiry: Inquiry) -> str:
    return _(
        "Some rows have {cells} under {title} (rows: {count:,}).",
        cells=some_cells(sort.cell for sort in sorts),
        title=inquiry.title(at),
        count=sum(sorts.values()),
    )


def _remedy(at: int, state: RowState, sorts: Sorts, inquiry: Inquiry) -> Iterator[str]:
    """Yield what to do. Leaving a row out is offered only where no gas would go unbilled."""
    cells, remedies = {sort.cell for sort in sorts}, inquiry.remedies
    if state is RowState.OTHER_AMOUNT:
        yield _("Give it in a column that is read, or bill those rows apart.")
    elif state is RowState.OPENED:
        yield _("Give the day under 開栓日.")
    elif state is RowState.NOT_GAS and (only := _only_gas(at, cells, inquiry)):
        yield _("Give {options} to bill only the gas.", options=only)
    elif state in (RowState.NOT_GAS, RowState.NOT_BILLED):
        are_codes = len(cells) > 1 and all(cell.strip().isdigit() for cell in cells)
        yield remedies.skip(at, () if are_codes else cells)
    else:
        everyone = {
            **inquiry.evidence.profile.sorts_with_words(at),
            **inquiry.evidence.profile.sorts(at),
        }
        with_usage = {sort.cell.strip() for sort in everyone if sort.has_usage}
        if any(cell.strip() in with_usage for cell in cells):
            yield (
                _("For a last bill, give the day under 閉栓日.")
                if state is RowState.CLOSED
                else _("Check their readings.")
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
