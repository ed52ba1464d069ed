"""The words that offices use: headers that name an input, units, and cells that say yes or no."""

import re
from collections.abc import Iterable

from gasbill.inputs.parsers import is_nothing
from gasbill.inputs.table import INPUTS
from gasbill.text.spelling import fold, narrow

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


def normal_header(title: str) -> str:
    """Return a header for comparison, without its case, spaces, unit or honorific."""
    return _UNIT.sub("", re.sub(r"\s", "", fold(title[:100]))).removeprefix("ご").removeprefix("御")


def input_for_header(title: str) -> tuple[str | None, bool]:
    """Return the input that a header names, and whether it is sure whatever the cells hold."""
    word = normal_header(title)
    if word in _SURE:
        return _SURE[word], True
    group, _space, last = title[:100].strip().rpartition(" ")
    if name := WORDS.get(_plainer(word)):
        return name, False
    # The lower row of a two-row header, under a group such as 今回 or お客様情報.
    if group and not group.isascii() and not is_about_another_time(normal_header(group)):
        return WORDS.get(_plainer(normal_header(last))), False
    return None, False


def _plainer(word: str) -> str:
    """Simplify a header, such as 今回ご使用量 to 今回使用量, or 指針(前回) to 前回指針."""
    word = re.sub(r"[ご御の.・:*※]", "", word).replace("メータ", "メーター").replace("ーー", "ー")
    return re.sub(r"^(.+)\((今回|前回|当月|前月|取外|取付)\)$", r"\2\1", word)


def preference(title: str) -> int:
    """Return a header's rank. Of two columns for one input, the lower rank is read."""
    words = list(WORDS)
    word = _plainer(normal_header(title))
    return words.index(word) if word in words else len(words)


def has_usage(inputs: Iterable[str | None]) -> bool:
    """Return whether these inputs give a usage, directly or by two readings."""
    found = set(inputs)
    return "usage" in found or {"previous_reading", "current_reading"} <= found


def is_unit(cell: str) -> bool:
    """Return whether a cell holds only a unit, such as (m3) or 円."""
    unit = r"(単位:?)?(m3|m\^3|立方メートル|立米|円|yen|日|days?|%|"
    unit += r"円/m3|m3/[h月]|年月日?|y+/?m+(/?d+)?)"
    # A dash, which folds to nothing, stands where a column has no unit.
    return bool(re.fullmatch(rf"|[(\[<【〔]?{unit}[)\]>】〕]?", fold(cell[:30])))


def any_of(*lines: str) -> str:
    """Return a pattern that matches any of the space-separated patterns."""
    return f"(?:{'|'.join(' '.join(lines).split())})"


_is_tick = re.compile(any_of("[○◯〇◎●✓✔☑レ有1y] 有り あり はい 適用 対象 yes true")).fullmatch
_is_cross = re.compile(
    any_of(r"[×✕☐n] いいえ 対象外 非適用 no false [¥\\]?0+(\.0+)?[円%]?")
).fullmatch


def is_blank(cell: str) -> bool:
    """Return whether a cell is a filler for a missing date or reading, such as 0000/00/00."""
    return bool(
        re.fullmatch(
            r"[-ー―/ ]*|なし|0{4}[-/]?00[-/]?00|0{6}|9999[-/]?(12[-/]?31|99[-/]?99)",
            narrow(cell[:20]),
        )
    )


def says_none(cell: str) -> bool:
    """Return whether a cell says "none", in words, as a cross or as zero."""
    return is_nothing(cell) or bool(_is_cross(fold(cell[:20])))


def is_tick(cell: str) -> bool:
    """Return whether a cell says "yes", as ○ and 有 do."""
    return bool(_is_tick(fold(cell[:20])))
