"""Finding the cells that have a word which bears on billing, such as 閉栓 or 500円引き."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from gasbill.ledger import words
from gasbill.ledger.vocabulary import cell_is, normal_header
from gasbill.ledger.words import RowState

_LONGEST_CELL = 2000
_OF_AMOUNTS = (RowState.OTHER_AMOUNT, RowState.QUANTITY)
_ANY_WORD = "|".join(
    pattern.removeprefix("(?:").removesuffix(")")
    for pattern in (*words.WORDS_IN_A_CELL.values(), *words.WHOLE_CELLS.values())
)
_may_have_a_word = re.compile(_ANY_WORD).search


class BillingWord(NamedTuple):
    """A word in a cell, and what it says about the row's bill."""

    state: RowState
    word: str


def cells_with_words(cells: Sequence[str]) -> set[str]:
    """Return those of a column's cells that have a billing word."""
    # For speed: most columns have none, which one search through their joined text shows.
    text = "\n".join(cells)
    has_no_letters = text.isascii() and text.lower() == text.upper()
    if has_no_letters or not _may_have_a_word(text.lower()):
        return set()
    return {cell for cell in set(cells) if _may_have_a_word(cell.lower()) and billing_word(cell)}


@lru_cache(4096)
def billing_word(cell: str) -> BillingWord | None:
    """Return the first word in a cell that bears on this month's bill."""
    text = cell[:_LONGEST_CELL].strip()
    for state, pattern in words.WHOLE_CELLS.items():
        if cell_is(pattern, text.strip("()（）【】[]")):
            return BillingWord(state, text)
    for state, pattern in words.WORDS_IN_A_CELL.items():
        for match in re.finditer(pattern, text):
            is_not_now = re.match(rf"[\w(（ ]{{0,2}}?{words.NOT_NOW}", text[match.end() :])
            is_subsidy = state in _OF_AMOUNTS and re.search(words.SUBSIDY, text)
            is_no_remark = state is RowState.QUANTITY and cell_is(words.FIGURE, text)
            if not (is_not_now or is_subsidy or is_no_remark):
                return BillingWord(state, match[0])
    return None


def flag_in_header(title: str) -> RowState | None:
    """Return what a tick means in a column that is headed with a billing word, as 請求不要 is."""
    word = re.sub(f"{words.FLAG_SUFFIX}$", "", normal_header(title))
    for state in RowState.CLOSED, RowState.UNREAD, RowState.NOT_BILLED:
        if re.fullmatch(words.any_of(words.WORDS_IN_A_CELL[state], words.WHOLE_CELLS[state]), word):
            return state
    return None
