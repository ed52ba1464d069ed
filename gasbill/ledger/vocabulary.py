"""What a column's header names, and which of a sheet's first rows are the header."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from gasbill.inputs.table import INPUTS
from gasbill.sheets.values import Merged, Spread
from gasbill.text.spelling import fold

HEADER_ROWS = 30
MAX_COLUMNS = 1000

_SURE = {fold(word): each.name for each in INPUTS.values() for word in each.headers.split()}
_SURE |= {fold(each.name): each.name for each in INPUTS.values() if each.headers}
# In the table's order, which says which of two such columns to prefer.
_LIKELY = {
    fold(word): each.name
    for each in INPUTS.values()
    for word in (*each.likely_headers.split(), each.name)
}
WORDS = _LIKELY | _SURE
_UNIT = re.compile(r"[(\[]?(m3(/h|/月)?|円(/m3|/t)?|yen(/m3)?)[)\]]?$|\(日\)$")
is_about_another_time = re.compile(
    "前回|前月|先月|前年|昨年|前々|前期|旧|変更前|次回|翌月|来月|予定|平均|累計|年間|希望|推奨|おすすめ|提案"
    "|previous|^last|prior|^next|^old|average"
).search


class Header(NamedTuple):
    titles: list[str]
    # The positions of its rows among the sheet's first. A file without a header has none.
    rows: tuple[int, ...]
    # How much it looks like a header: whether it names the usage, its inputs, and its cells.
    score: tuple[bool, int, int] = (False, 0, 0)


def normal(title: str) -> str:
    return _UNIT.sub("", re.sub(r"\s", "", fold(title[:100]))).removeprefix("ご").removeprefix("御")


def meaning(title: str) -> tuple[str | None, bool]:
    """The input that a header names, and whether it does so whatever the cells hold."""
    word = normal(title)
    if word in _SURE:
        return _SURE[word], True
    group, _space, last = title[:100].strip().rpartition(" ")
    if name := WORDS.get(_plainer(word)):
        return name, False
    # The lower row of a two-row header, under a group such as 今回 or お客様情報.
    if group and not group.isascii() and not is_about_another_time(normal(group)):
        return WORDS.get(_plainer(normal(last))), False
    return None, False


def _plainer(word: str) -> str:
    """今回ご使用量 as 今回使用量, 指針(前回) as 前回指針, and お客様No. as お客様no."""
    word = re.sub(r"[ご御の.・:*※]", "", word).replace("メータ", "メーター").replace("ーー", "ー")
    return re.sub(r"^(.+)\((今回|前回|当月|前月|取外|取付)\)$", r"\2\1", word)


def preference(title: str) -> int:
    words = list(WORDS)
    word = _plainer(normal(title))
    return words.index(word) if word in words else len(words)


def has_usage(inputs: Iterable[str | None]) -> bool:
    found = set(inputs)
    return "usage" in found or {"previous_reading", "current_reading"} <= found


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
    return mapped.get(fold(title[:200])) or meaning(title)[0]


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
    names_input = any(meaning(cell)[0] for cell in lower if not isinstance(cell, Merged))
    return only_above and names_input and sum(bool(cell.strip()) for cell in upper) > 1


def is_unit(cell: str) -> bool:
    unit = r"(単位:?)?(m3|m\^3|立方メートル|立米|円|yen|日|days?|%|"
    unit += r"円/m3|m3/[h月]|年月日?|y+/?m+(/?d+)?)"
    # A dash, which folds to nothing, stands where a column has no unit.
    return bool(re.fullmatch(rf"|[(\[<【〔]?{unit}[)\]>】〕]?", fold(cell[:30])))
