"""Finding which of a sheet's first rows are its header."""

import re
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from gasbill.ledger.vocabulary import (
    has_usage,
    input_for_header,
    is_unit,
)
from gasbill.sheets.values import Merged, Spread
from gasbill.text.spelling import fold

HEADER_ROWS = 30
MAX_COLUMNS = 1000


class Header(NamedTuple):
    titles: list[str]
    # The positions of its rows among the sheet's first. A file without a header has none.
    rows: tuple[int, ...]
    # How much it looks like a header: whether it names the usage, its inputs, and its cells.
    score: tuple[bool, int, int] = (False, 0, 0)


def best_header(rows: Sequence[Sequence[str]], mapped: Mapping[str, str]) -> Header:
    """The likeliest row, or pair of rows. `mapped` has the input for each folded title in it."""
    best = Header([], (0,))
    for index, row in enumerate(rows[:HEADER_ROWS]):
        header = _scored(list(row), (index,), mapped)
        below = rows[index + 1] if index + 1 < len(rows) else ()
        if _may_be_one_header(row, below):
            pair = _scored(joined([row, below]), (index, index + 1), mapped)
            alone = max(header.score, _scored(list(below), (), mapped).score)
            header = (
                pair
                if pair.score[:2] > alone[:2]
                or (pair.score[:2] == alone[:2] and _interlock(row, below))
                else header
            )
        # Once figures begin no later row can be the header, or the rows before it would be lost.
        first = rows[header.rows[-1] + 1] if header.rows[-1] + 1 < len(rows) else ()
        inputs = (_input_of(title, mapped) for title in header.titles)
        if header.score[0] and any(
            name and _is_figure(cell) for name, cell in zip(inputs, first, strict=False)
        ):
            return best if index in best.rows[1:] else header
        best = header if header.score > best.score else best
    return best


def joined(rows: Sequence[Sequence[str]]) -> list[str]:
    """A header of several rows as one. An upper title stands over the columns that it spans."""
    *uppers, titles = (list(row) for row in rows)
    for upper in reversed(uppers):
        width = max(len(upper), len(titles))
        upper, titles = ([*row, *[""] * (width - len(row))] for row in (upper, titles))
        has_merges, group = any(isinstance(cell, Spread) for cell in upper), ""
        for at, (above, lower) in enumerate(zip(upper, titles, strict=True)):
            lower = "" if isinstance(lower, Merged) else lower.strip()
            if above.strip():
                group = above.strip() if lower else ""
            elif not lower or (has_merges and not isinstance(above, Spread)):
                group = ""
            titles[at] = f"{above.strip() or group} {lower}".strip()
    return titles


def _input_of(title: str, mapped: Mapping[str, str]) -> str | None:
    return mapped.get(fold(title[:200])) or input_for_header(title)[0]


def _scored(titles: list[str], rows: tuple[int, ...], mapped: Mapping[str, str]) -> Header:
    names = [_input_of(title, mapped) for title in titles[:MAX_COLUMNS] if title]
    return Header(
        titles, rows, (has_usage(names), len(set(names) - {None}), sum(map(bool, titles)))
    )


def _is_figure(cell: str) -> bool:
    return bool(re.fullmatch(r"[\d.,]+", cell.strip()))


def _may_be_one_header(upper: Sequence[str], lower: Sequence[str]) -> bool:
    filled = [cell for cell in lower if cell.strip() and not isinstance(cell, Merged)]
    return (
        any(map(str.strip, upper))
        and len(upper) <= MAX_COLUMNS
        and any(not is_unit(cell) for cell in filled)
        and not any(re.search(r"\d\d|^\d", cell) for cell in (*upper, *filled))
    )


def _interlock(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Whether each row has a title where the other has none, as a title and a header do not."""
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    only_above = any(
        above.strip() and (not below.strip() or isinstance(below, Merged)) for above, below in pairs
    )
    names_input = any(input_for_header(cell)[0] for cell in lower if not isinstance(cell, Merged))
    return only_above and names_input and sum(bool(cell.strip()) for cell in upper) > 1
