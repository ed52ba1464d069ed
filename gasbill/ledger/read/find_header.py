"""Finding which of a sheet's first rows are its header."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from gasbill.ledger import words
from gasbill.ledger.book_kinds import BOOKS
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.vocabulary import cell_is, has_usage, input_for_header, is_bare_header, is_unit
from gasbill.loading.layout_file import READINGS
from gasbill.sheets.values import Merged, Spread

HEADER_ROWS = 30
MAX_COLUMNS = 1000


class Score(NamedTuple):
    """How much a row looks like a header. Scores compare field by field."""

    # Whether it names a ledger's usage, or all that another kind of book requires.
    names_enough: bool = False
    # Whether it may have two readings, under headers such as 前回 and 今回, or 1月指針 and 2月指針.
    hints_at_usage: bool = False
    inputs: int = 0
    filled_cells: int = 0


class Header(NamedTuple):
    """A sheet's column titles, and the rows that they came from."""

    titles: list[str]
    # The positions of its rows among the sheet's first. A file without a header has none.
    rows: tuple[int, ...]
    score: Score = Score()


def best_header(rows: Sequence[Sequence[str]], given: InputFile) -> Header:
    """Return the row, or pair of rows, that looks most like a header."""
    best = Header([], (0,))
    for index in range(min(len(rows), HEADER_ROWS)):
        header = _header_from(rows, index, given)
        # Once figures begin no later row can be the header, or the rows before it would be lost.
        if header.score.names_enough and _has_figures_below(header, rows, given):
            is_lower_half_of_best = index in best.rows[1:]
            names_more = len(header.rows) > 1 and header.score.inputs >= best.score.inputs
            return best if is_lower_half_of_best and not names_more else header
        if header.score > best.score:
            best = header
    return best


def _header_from(rows: Sequence[Sequence[str]], index: int, given: InputFile) -> Header:
    """Take one row as a header, together with the row below it if that names more inputs."""
    row, below = rows[index], _row_after(rows, index)
    alone = _scored(list(row), (index,), given)
    if not _may_be_one_header(row, below):
        return alone
    pair = _scored(joined([row, below]), (index, index + 1), given)
    single = max(alone.score, _scored(list(below), (), given).score)
    # A pair always fills more cells, so only what they name is compared.
    by_pair, by_single = ((score.names_enough, score.inputs) for score in (pair.score, single))
    is_better = by_pair > by_single or (by_pair == by_single and _interlock(row, below))
    return pair if is_better else alone


def _has_figures_below(header: Header, rows: Sequence[Sequence[str]], given: InputFile) -> bool:
    cells = zip(_inputs(header.titles, given), _row_after(rows, header.rows[-1]), strict=False)
    return any(name and is_figure(cell) for name, cell in cells)


def _row_after(rows: Sequence[Sequence[str]], index: int) -> Sequence[str]:
    return rows[index + 1] if index + 1 < len(rows) else ()


def joined(rows: Sequence[Sequence[str]]) -> list[str]:
    """Join a header of several rows into one. An upper title is repeated over its columns."""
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


def _inputs(titles: Sequence[str], given: InputFile) -> list[str | None]:
    """Return the input that each title names. An empty cell or a figure is no title."""
    return [
        given.input_for(title, position)
        if title.strip() and (given.stated_input(title) or not is_figure(title))
        else None
        for position, title in enumerate(titles[:MAX_COLUMNS])
    ]


def _scored(titles: list[str], rows: tuple[int, ...], given: InputFile) -> Header:
    inputs = _inputs(titles, given)
    plain = {
        name
        for name, title in zip(inputs, titles, strict=False)
        if name and (given.stated_input(title) or not is_bare_header(title))
    }
    hints_at_usage = has_usage(inputs) or inputs.count("current_reading") > 1
    filled = [title for title in titles if title]
    has_enough = set(BOOKS[given.book].required) <= plain
    names_enough = has_usage(plain) if given.book == READINGS else has_enough
    return Header(titles, rows, Score(names_enough, hints_at_usage, len(plain), len(filled)))


def is_figure(cell: str) -> bool:
    return bool(re.fullmatch(r"[\d.,]+", cell.strip()))


def _may_be_one_header(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Return whether two rows both hold words, and no figures or row of units."""
    filled = [cell for cell in lower if cell.strip() and not isinstance(cell, Merged)]
    return (
        any(map(str.strip, upper))
        and len(upper) <= MAX_COLUMNS
        and any(not is_unit(cell) for cell in filled)
        and not any(re.search(r"\d\d|^\d", cell) for cell in (*map(_without_month, upper), *filled))
    )


def _without_month(cell: str) -> str:
    """Drop a month such as 12月, which may head a group of columns."""
    return "" if cell_is(words.MONTH_IN_HEADER, cell) else cell


def _interlock(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Return whether the upper row fills gaps in the lower, as a mere page title does not."""
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    only_above = any(
        above.strip() and (not below.strip() or isinstance(below, Merged)) for above, below in pairs
    )
    names_input = any(input_for_header(cell)[0] for cell in lower if not isinstance(cell, Merged))
    return only_above and names_input and sum(bool(cell.strip()) for cell in upper) > 1
