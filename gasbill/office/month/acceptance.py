"""Accepting doubts: all, one customer's, or those that are ticked in a draft's doubts.xlsx."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from gasbill.errors import GasbillError, quoted
from gasbill.ledger.customer_numbers import customer_key, some_customers
from gasbill.ledger.review.doubt_kinds import DOUBT_KINDS, MISSING_CUSTOMER
from gasbill.ledger.review.doubts import Doubt
from gasbill.ledger.vocabulary import is_tick, says_none
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.remark import Remark, note
from gasbill.office.books.unread_customers import NEVER_READ
from gasbill.office.journal.entries import Entry
from gasbill.office.journal.posting import accepted_entry
from gasbill.office.month.month_request import MonthRequest
from gasbill.sheets.opening import read_sheets
from gasbill.text.spelling import fold, short_listing

TICK_HEADERS = {"en": "Accept", "ja": "承認"}
TOKEN_HEADER = "gasbill"
_OTHER_TICKS = ("承認", "承認済", "承認済み", "確認済", "確認済み", "accept", "accepted", "ok", "o")


def token_of(accepted: Entry) -> str:
    """Return what a doubt is known by in any language, for as long as its facts stay the same."""
    text = "\0".join([str(accepted.key), accepted.text("doubt"), accepted.text("facts")])
    return "d" + hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def doubt_in(accepted: Entry) -> Doubt:
    """Return the doubt that an entry of the journal accepted."""
    kind, facts = DOUBT_KINDS[accepted.text("doubt")], accepted.text("facts")
    detail, total = accepted.text("detail"), accepted.whole("total")
    return Doubt(accepted.who, kind, detail, total, 0, facts, has_row=False, is_accepted=True)


class ShownDoubts(NamedTuple):
    """The tokens of the doubts in a draft's workbook, and what the user did with them."""

    path: Path
    tokens: set[str]
    ticked: set[str]
    # The cells that are neither a tick nor its absence.
    unclear: list[str]
    # Whether the user wrote nothing else in it.
    has_only_ticks: bool


def shown_doubts(path: Path) -> ShownDoubts | None:
    """Read a draft's doubts. None is a workbook that is gone, or has lost its last columns."""
    try:
        sheets = read_sheets(path)
    except GasbillError:
        return None
    for rows in sheets.values():
        for line, row in enumerate(rows):
            header = [fold(cell).strip() for cell in row]
            ticks = [
                at for at, cell in enumerate(header) if cell in map(fold, TICK_HEADERS.values())
            ]
            if ticks and TOKEN_HEADER in header:
                at = header.index(TOKEN_HEADER)
                cells = [(each[at], each[ticks[0]]) for each in rows[line + 1 :]]
                has_own_layout = len(sheets) == 1 and not line and header[-1] == TOKEN_HEADER
                return _what_was_ticked(path, cells, has_own_layout)
    return None


def _what_was_ticked(path: Path, cells: list[tuple[str, str]], has_own_layout: bool) -> ShownDoubts:
    """Sort out each doubt's token and the cell for its tick."""
    ticked = {token for token, cell in cells if token and _is_ticked(cell)}
    unclear = [cell for token, cell in cells if token not in ticked and not says_none(cell)]
    tokens = {token for token, _cell in cells}
    return ShownDoubts(path, tokens, ticked, unclear, has_own_layout and not unclear)


def _is_ticked(cell: str) -> bool:
    return is_tick(cell) or fold(cell) in _OTHER_TICKS


class Acceptance:
    """Decides for each doubt whether it is open, is accepted now, or was settled before."""

    def __init__(
        self,
        request: MonthRequest,
        month: Month,
        drafts: Sequence[ShownDoubts],
        *,
        were_shown: bool,
    ) -> None:
        """If a draft of these customers showed doubts, naming a customer accepts only those."""
        self._request, self._month, self._drafts = request, month, drafts
        self._shown = {token for each in drafts for token in each.tokens} if were_shown else None
        self._named = {customer_key(number): number for number in request.accept}
        self._found: list[Doubt] = []
        self._still_owed: list[Doubt] = []

    def sift(
        self, doubts: Iterable[Doubt], settled: Iterable[Entry], replaced: Iterable[Entry]
    ) -> list[Doubt]:
        """Return the doubts that the journals have not `settled`, each marked if it is accepted.

        What was accepted for the bills that are `replaced` is accepted again.
        """
        settled_tokens = set(map(token_of, settled))
        ticked = {
            *map(token_of, replaced),
            *(token for each in self._drafts for token in each.ticked),
        }
        for doubt in doubts:
            token = token_of(accepted_entry(doubt, self._month))
            was_shown = self._shown is None or token in self._shown
            is_named = doubt.who.key in self._named and was_shown
            if token not in settled_tokens:
                is_accepted = self._request.accept_doubts or token in ticked or is_named
                self._found.append(doubt._replace(is_accepted=is_accepted))
            elif doubt.kind == MISSING_CUSTOMER and doubt.facts != NEVER_READ:
                self._still_owed.append(doubt)
        return self._found

    def remarks(self) -> Iterator[Remark]:
        """Say what was not accepted after all, and who is still owed a bill."""
        keys = {each.who.key for each in self._found}
        open_keys = {each.who.key for each in self._found if not each.is_accepted}
        if unknown := [number for key, number in self._named.items() if key not in keys]:
            yield note(
                Kind.ACCEPTED_DOUBTS,
                "{@accept} names customers who have no doubt: {customers}.",
                customers=some_customers(unknown),
            )
        if changed := [number for key, number in self._named.items() if key in open_keys]:
            yield note(
                Kind.ACCEPTED_DOUBTS,
                "These customers have doubts that were not shown before, which stay open: "
                "{customers}.",
                "Look at them, and then run this again.",
                customers=some_customers(changed),
            )
        for draft in self._drafts:
            if draft.unclear and open_keys:
                yield note(
                    Kind.ACCEPTED_DOUBTS,
                    "These cells in {path} were not taken for ticks: {cells}.",
                    "Put ○ beside each doubt that is accepted.",
                    path=draft.path,
                    cells=short_listing(list(map(quoted, dict.fromkeys(draft.unclear))), 10),
                )
        if self._still_owed:
            yield note(
                Kind.ACCEPTED_DOUBTS,
                "Customers who are still owed a bill or a closing: {customers}.",
                customers=some_customers([each.who.customer for each in self._still_owed]),
            )
