"""What a header or a cell says, going by the lists in `words`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache

from gasbill.errors import GasbillError
from gasbill.inputs.parsers import is_nothing, says_estimated
from gasbill.inputs.table import BLANK, INPUTS
from gasbill.ledger import words
from gasbill.ledger.words import Subject
from gasbill.model.month import parse_month
from gasbill.model.request import READING_INPUTS, USAGE_INPUTS
from gasbill.text.spelling import fold, narrow

_SURE = {fold(word): each.name for each in INPUTS.values() for word in each.headers.split()}
_SURE |= {fold(each.name): each.name for each in INPUTS.values() if each.headers}
# In the table's order, which says which of two such columns to prefer.
_LIKELY = {
    fold(word): each.name
    for each in INPUTS.values()
    for word in (*each.likely_headers.split(), each.name)
}
# The input that each known header names.
HEADERS = _LIKELY | _SURE
_RANKS = {word: rank for rank, word in enumerate(HEADERS)}


def normal_header(title: str) -> str:
    """Return a header for comparison, without its case, spaces, unit or honorific."""
    word = re.sub(words.UNIT_IN_HEADER, "", re.sub(r"\s", "", fold(title[:100])))
    return word.removeprefix("ご").removeprefix("御")


@lru_cache(4096)  # for speed: a file's first rows are each tried as its header, in several ways
def input_for_header(title: str) -> tuple[str | None, bool]:
    """Return the input that a header names, and whether it is sure whatever the cells hold."""
    if name := _SURE.get(normal_header(title)):
        return name, True
    if header_has(words.NOT_ABOUT_GAS, title):
        return None, False
    word = _plainer(title)
    if name := HEADERS.get(word) or _by_pattern(word, words.BARE_HEADERS | words.IDENTITY_HEADERS):
        return name, False
    if month := re.match(words.MONTH_IN_HEADER, word):  # such as 2月指針
        name = HEADERS.get(word[month.end() :].strip("()"))
        if name in USAGE_INPUTS:
            return name, False
    # The lower row of a two-row header, under a group such as 今回 or お客様情報.
    group, _space, last = title[:100].strip().rpartition(" ")
    if group and not (group.isascii() or "  " in title or is_about_another_time(group)):
        return HEADERS.get(_plainer(last)), False
    return None, False


def _by_pattern(word: str, patterns: Mapping[str, str]) -> str | None:
    return next((name for name, pattern in patterns.items() if re.fullmatch(pattern, word)), None)


def _plainer(title: str) -> str:
    """Simplify a header, such as 今回ご使用量(B-A) to 今回使用量, or 指針(前回) to 前回指針."""
    word = normal_header(re.sub(r"[①-⑳][-−－+＋=＝]?|[(（][-−－①-⑳=＝]+[)）]", "", title[:100]))
    word = re.sub(words.UNIT_IN_HEADER, "", re.sub(words.REMARK_IN_HEADER, "", word))
    if _without_fillers(word) not in HEADERS:
        word = re.sub(words.WORKING_IN_HEADER, "", word)
    word = re.sub(f"^ガス(?={words.QUALIFIER}|指針)", "", _without_fillers(word))
    return re.sub(rf"^(.+?)\(?({words.QUALIFIER}|\d\d?月)\)?$", _qualifier_first, word)


def _without_fillers(word: str) -> str:
    return re.sub(r"[ご御の.・:*※]", "", word).replace("メータ", "メーター").replace("ーー", "ー")


def _qualifier_first(match: re.Match[str]) -> str:
    return match[0] if match[1].isdigit() else match[2] + match[1]


def preference(title: str) -> int:
    """Return a header's rank. Of two columns for one input, the lower rank is read."""
    return _RANKS.get(_plainer(title), len(_RANKS) + is_bare_header(title))


def is_bare_header(title: str) -> bool:
    """Return whether a header says little more than when, as 前回 and 今月の値 do."""
    word = _plainer(title)
    return word not in HEADERS and bool(_by_pattern(word, words.BARE_HEADERS))


def month_in_header(title: str) -> int | None:
    """Return the number of the month that a header such as 2月指針 is for."""
    match = re.match(words.MONTH_IN_HEADER, _plainer(title))
    return int(match[1]) if match else None


def is_only_a_month(title: str) -> bool:
    """Return whether a header is nothing but a month, such as 2月 or R7.2."""
    with suppress(GasbillError):
        return cell_is(words.MONTH_IN_HEADER, title) or bool(parse_month(title))
    return False


def header_has(pattern: str, title: str) -> bool:
    """Return whether one of the patterns in `words` is found in a header."""
    return bool(re.search(pattern, normal_header(title)))


def part_of_address(title: str) -> int:
    """Return which part of an address a header is for: 0 the street, then building, wing, room."""
    parts = enumerate(words.BUILDING_HEADERS, 1)
    return next((part for part, pattern in parts if header_has(pattern, title)), 0)


def is_about_another_time(title: str) -> bool:
    """Return whether a header is about the past or the future, as 前年同月 and 旧契約 are."""
    return header_has(words.ANOTHER_TIME, title)


@lru_cache(4096)  # for speed: each column about money looks through all the headers for a total
def subject_of(title: str) -> Subject | None:
    """Return what a header is about, if that has to do with a bill."""
    word = normal_header(title)
    without_letters = re.sub(words.WORKING_IN_HEADER, "", word)
    for subject, pattern in words.SUBJECTS:
        if re.search(pattern, word) or re.search(pattern, without_letters):
            return subject
    return Subject.MONEY if re.search(r"[(\[](円|yen)[)\]]", fold(title[:100])) else None


def is_rate_table(titles: Sequence[str]) -> bool:
    """Return whether headers are those of a table of prices, which has no customers or meters."""
    inputs = {input_for_header(title)[0] for title in titles}
    return not inputs & {"customer", "address", *READING_INPUTS} and all(
        any(header_has(pattern, title) for title in titles) for pattern in words.RATE_TABLE_HEADERS
    )


def has_usage(inputs: Iterable[str | None]) -> bool:
    """Return whether these inputs give a usage, directly or by two readings."""
    found = set(inputs)
    return "usage" in found or set(READING_INPUTS) <= found


def cell_is(pattern: str, cell: str) -> bool:
    """Return whether a whole cell is one of the patterns in `words`, in any case or width."""
    return bool(re.fullmatch(pattern, fold(cell[:200])))


def is_unit(cell: str) -> bool:
    """Return whether a cell holds only a unit, such as (m3) or 円."""
    # A dash, which folds to nothing, stands where a column has no unit.
    return cell_is(rf"|[(\[<【〔]?{words.UNIT}[)\]>】〕]?", cell)


def is_blank(cell: str) -> bool:
    """Return whether a cell is a filler for a missing date or reading, such as 0000/00/00."""
    return bool(re.fullmatch(BLANK, narrow(cell[:20])))


def says_none(cell: str) -> bool:
    """Return whether a cell says "none", in words, as a cross or as zero."""
    return is_nothing(cell) or cell_is(words.CROSS, cell)


def is_tick(cell: str) -> bool:
    """Return whether a cell says "yes", as ○ and 有 do."""
    return cell_is(words.TICK, cell)


def marks_an_estimate(cell: str) -> bool:
    """Return whether a cell under a header such as 推定 says that the meter was not read."""
    return is_tick(cell) or says_estimated(cell)


def as_yes_or_no(cell: str) -> str:
    """Put a tick, a cross or a way of reading a meter into the words that `estimated` takes."""
    if says_none(cell) or cell_is(words.WAY_OF_READING, cell):
        return "no"
    return "yes" if is_tick(cell) else cell
