"""Recognising the files that gasbill itself writes, and the columns that it adds to them."""

import re
from collections.abc import Sequence

from gasbill.inputs.table import INPUTS
from gasbill.ledger import words
from gasbill.ledger.vocabulary import input_for_header, normal_header, subject_of
from gasbill.ledger.words import Subject
from gasbill.loading.layout_file import Layout, Reference
from gasbill.text.spelling import fold

# What one month hands on to the next. gasbill adds a column for one that a ledger lacks.
CARRIED_INPUTS = (
    "name",
    "previous_reading_date",
    "previous_reading",
    "previous_usage",
    "previous_estimate",
)
# The inputs that a bill's detail records, even if an option gave them.
_RECORDED_INPUTS = ("utility", "month", "plan", "usage", "days")


def carried_title(name: str, titles: Sequence[str]) -> str:
    """Return the header for a carried input's column, in the language of the other headers."""
    return name if "".join(titles).isascii() else INPUTS[name].japanese_name


def result_columns(titles: Sequence[str]) -> dict[int, str]:
    """Return the plain header of each column of results, if the file is one of gasbill's bills."""
    found = [normal_header(title).removeprefix("gasbill") for title in titles]
    always = next((each for each in words.OWN_OUTPUT if set(each) <= set(found)), None)
    if always is None:
        return {}
    # The office's own columns come first, and may have headers like those of results.
    first = next((at for at in range(len(found)) if tuple(found[at : at + 2]) == always[:2]), None)
    last_of = {word: at for at, word in enumerate(found)}

    def is_result(at: int, word: str) -> bool:
        if word in always:
            return at == last_of[word] or (first is not None and at >= first)
        if not re.fullmatch(words.OWN_COLUMN, word):
            return False
        # In rearranged columns, a header such as 使用量 is taken for the office's own.
        return input_for_header(word)[0] not in _RECORDED_INPUTS if first is None else at >= first

    return {at: word for at, word in enumerate(found) if is_result(at, word)}


def recorded_inputs(titles: Sequence[str]) -> dict[str, int]:
    """Return the position of each result that can stand in for a column which the office lacks."""
    inputs = {input_for_header(word)[0]: at for at, word in result_columns(titles).items()}
    return {name: inputs[name] for name in _RECORDED_INPUTS if name in inputs}


def total_column(titles: Sequence[str]) -> int | None:
    """Return the position of the total in one of gasbill's bills, or None for any other file."""
    results = result_columns(titles).items()
    return max((at for at, word in results if subject_of(word) is Subject.TOTAL), default=None)


def with_added_columns(layout: Layout, titles: Sequence[str], unlisted: Sequence[int]) -> Layout:
    """Extend a saved layout to those of the `unlisted` columns that gasbill added to the file."""
    results = result_columns(titles)
    added = {name: at for name, at in recorded_inputs(titles).items() if at in unlisted}
    for at in sorted(set(range(len(titles))) - results.keys(), reverse=True):
        name = input_for_header(titles[at])[0] or ""
        if name not in CARRIED_INPUTS or titles[at] not in (name, INPUTS[name].japanese_name):
            break
        if at in unlisted:
            added[name] = at
    listed = {input_for_header(word)[0] for word in layout.columns}
    read = {name: [Reference(at + 1)] for name, at in added.items() if name not in listed}
    passed = [Reference(at + 1) for at in results]
    return layout._replace(columns={**layout.columns, **read}, ignore=[*layout.ignore, *passed])


def is_header_for(row: Sequence[str], layout: Layout) -> bool:
    """Return whether a row has a header for each column that a layout reads.

    If the office's file has no header, gasbill heads each such column with its input.
    """

    def heads(word: str, column: str | int) -> bool:
        if isinstance(column, str):
            return fold(column) in map(fold, row)
        cell = "".join(row[column - 1 : column]).strip()
        if not layout.header:
            return cell in (word, input_for_header(word)[0])
        return not re.fullmatch(r"[\d.,]*", cell)

    return len(row) > 1 and all(
        heads(word, each.column) for word in layout.columns for each in layout.columns[word]
    )
