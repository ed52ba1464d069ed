"""Finding the unread columns that look like customers' names and numbers. It is only a hint."""

import re

from gasbill.ledger import words
from gasbill.ledger.opened import Ledger
from gasbill.ledger.vocabulary import header_has, subject_of
from gasbill.text.spelling import narrow

_SHAPES = {
    # Some kanji, kana or letters, and not the figures of an address.
    "name": r"(?!.*\d(-|丁目|番地))(?=.*[^\W\d_]{2}).{2,30}(?<!\d)",
    "customer": r"[A-Za-z]{0,3}-?\d{1,12}(-\d{1,4})?",
}


def likely_identity(ledger: Ledger) -> dict[str, int]:
    """Return the likely column for each of `name` and `customer` that the ledger lacks."""
    found = {}
    for name in _SHAPES:
        fitting = (at for at in ledger.columns.unread() if _looks_like(name, at, ledger))
        if not ledger.columns.has(name) and (positions := list(fitting)):
            # A name in kanji comes before its reading in kana, and a number before a row's count.
            found[name] = min(positions, key=lambda at: _is_second_best(at, ledger))
    return found


def _looks_like(name: str, at: int, ledger: Ledger) -> bool:
    """Return whether nearly every row has a cell of its own in a column, of the right shape."""
    title, rows = ledger.columns.titles[at], ledger.profile.cells(at)
    if subject_of(title) or header_has(words.BESIDE_THE_BILL, title):
        return False
    fitting = [cell for cell in rows if re.fullmatch(_SHAPES[name], narrow(cell[:100]))]
    if name == "customer":  # a telephone or a meter has a number too, but further to the right
        return at < 2 and 0 < len(fitting) == rows.total()
    return bool(fitting) and 5 * len(fitting) >= 3 * rows.total()


def _is_second_best(at: int, ledger: Ledger) -> bool:
    cells = ledger.profile.values(at)
    counts_the_rows = set(cells) == {str(number) for number in range(1, len(cells) + 1)}
    return counts_the_rows or all(re.fullmatch(r"[ぁ-ヿ\s]+", narrow(cell)) for cell in cells)
