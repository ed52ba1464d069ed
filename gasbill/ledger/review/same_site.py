"""Doubting two numbers with one name and address, which each pay a basic charge."""

import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress

from gasbill.i18n import _
from gasbill.ledger.opened import Ledger
from gasbill.ledger.review.customers import Who, who_is_at
from gasbill.ledger.review.doubt_kinds import SAME_SITE
from gasbill.ledger.review.doubts import Doubt, Stakes
from gasbill.ledger.review.facts import Span
from gasbill.ledger.review.history import NOBODY, History
from gasbill.ledger.run.outcomes import Priced
from gasbill.ledger.vocabulary import part_of_address
from gasbill.sheets.sheet import RowBlock
from gasbill.text.spelling import natural_order

_LEFT_OUT, _DASHES = (*"　 \t\r\n", "号室", "棟"), "ー―‐−"


class SameSite:
    """Finds the open supplies that share a site.

    Without a journal nothing remembers that such a pair is right, so only a new number is doubted.
    """

    def __init__(self, history: History, *, doubts_all: bool) -> None:
        self._history, self._doubts_all = history, doubts_all
        self._candidates: dict[int, list[tuple[Who, Stakes | None]]] = defaultdict(list)
        # For memory: the other rows are kept as the hash of their site, and their entry.
        self._sites, self._entries = array("q"), array("L")

    def see_invoiced(self, who: Who, address: str, room: str) -> None:
        """Take in a bill of an earlier part of the month."""
        if site := _sites([who.name], [address], [room])[0]:
            self._candidates[site].append((who, None))

    def see(
        self,
        ledger: Ledger,
        block: RowBlock,
        bills: Sequence[Priced],
        spans: Sequence[Span],
        entries: Sequence[int],
    ) -> None:
        """Take in some billed rows, with their entries in the history."""
        columns, titles = ledger.columns, ledger.columns.titles
        if not (columns.has("name") and columns.has("address")):
            return
        parts = sorted(columns.positions("address"), key=lambda at: part_of_address(titles[at]))
        places = parts, columns.rooms()
        sites = _sites(columns.cells("name", block), *(_joined(block, each) for each in places))
        are_open = [
            bool(site) and not span.is_closed for site, span in zip(sites, spans, strict=True)
        ]
        has_candidates = self._doubts_all or NOBODY in entries
        for index in compress(range(len(block)), are_open) if has_candidates else ():
            if self._doubts_all or entries[index] == NOBODY:
                self._candidates[sites[index]].append(
                    (who_is_at(index, block, ledger), Stakes.of(bills[index]))
                )
        if not self._doubts_all:
            self._sites.extend(compress(sites, are_open))
            self._entries.extend(compress(entries, are_open))

    def doubts(self) -> Iterator[Doubt]:
        """Yield a doubt for each number at a site but the first."""
        candidates = self._candidates
        for site, at in zip(self._sites, self._entries, strict=True) if candidates else ():
            if site in candidates and at != NOBODY:
                candidates[site].append((self._history.roster[at], None))
        for rows in candidates.values():
            rows.sort(key=lambda row: (row[1] is not None, natural_order(row[0].customer)))
            first = rows[0][0]
            for who, bill in rows[1:]:
                if bill and who.key != first.key:
                    detail = _(
                        "Expected one number for this name and address, but found {number} too.",
                        number=first.customer[:60],
                    )
                    yen = int(bill.basic_charge)
                    pair = " ".join(sorted([str(first.key), str(who.key)]))
                    yield Doubt(who, SAME_SITE, detail, bill.total, yen, pair)


def _joined(block: RowBlock, positions: Sequence[int]) -> Sequence[str]:
    columns = block.columns_at(positions)
    if len(columns) == 1:
        return columns[0]
    return list(map("".join, zip(*columns, strict=True))) if columns else [""] * len(block)


def _sites(names: Sequence[str], addresses: Sequence[str], rooms: Sequence[str]) -> list[int]:
    """Return a hash of each site, whatever its width and spaces, or 0 without a name or address."""
    return [
        hash(site) if site[0] not in ("", "-") and site[1] not in ("", "-") else 0
        for site in zip(*map(_normalised, (names, addresses, rooms)), strict=True)
    ]


def _normalised(cells: Sequence[str]) -> Sequence[str]:
    """Return some cells in one width, with one kind of dash and no spaces or 号室.

    For speed, they are changed as one text.
    """
    if not any(cells):
        return cells
    text = "\0".join(cells)
    for each in _LEFT_OUT:
        text = text.replace(each, "")
    text = unicodedata.normalize("NFKC", text)
    for dash in _DASHES:
        text = text.replace(dash, "-")
    plain = text.split("\0")
    return plain if len(plain) == len(cells) else cells
