"""Saying why a file can bill no row, and suggesting only what its cells support."""

import re
from collections.abc import Sequence
from itertools import pairwise

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing, sentences
from gasbill.inputs.column_inputs import COLUMN_INPUTS
from gasbill.ledger import words
from gasbill.ledger.book_kinds import BOOKS
from gasbill.ledger.columns import Columns, shown_title
from gasbill.ledger.detect.by_cells import are_on_a_dial
from gasbill.ledger.detect.dates import are_most
from gasbill.ledger.detect.evidence import Evidence
from gasbill.ledger.detect.findings.remedies import Remedies
from gasbill.ledger.detect.headers import HeaderReading, MeterColumns, rivalry
from gasbill.ledger.detect.title_month import names_a_month
from gasbill.ledger.read.find_header import HEADER_ROWS
from gasbill.ledger.read.headed_sheet import HeadedSheet
from gasbill.ledger.vocabulary import (
    has_usage,
    header_has,
    input_for_header,
    is_about_another_time,
    is_bare_header,
    month_in_header,
    subject_of,
)
from gasbill.model.request import READING_INPUTS, USAGE_INPUTS, Request
from gasbill.text.safety import masked
from gasbill.text.spelling import fold


def obstacle(
    first: HeadedSheet,
    headers: HeaderReading,
    columns: Columns,
    evidence: Evidence,
    remedies: Remedies,
) -> GasbillError | None:
    """Return the reason why a file's detected layout can bill no row, if there is one."""
    if refusal := unusable_form(first, columns, evidence.options):
        return refusal
    for name, positions in headers.rivals.items():
        return rivalry(name, positions, columns.titles)
    if gives_a_usage(columns, evidence.options):
        return None
    problem = _(
        "No header in the first {count} rows names the usage. Line {line} has: {cells}.",
        count=HEADER_ROWS,
        line=min(first.lines, default=1),
        cells=listing(quoted(masked(each)) for each in columns.titles[:12]),
    )
    return GasbillError(problem, _remedy(headers.meters, evidence, remedies))


def books_obstacle(book: str, headers: HeaderReading, columns: Columns) -> GasbillError | None:
    """Return the reason why one of the other books cannot be read, if there is one."""
    for name, positions in headers.rivals.items():
        return GasbillError(rivalry(name, positions, columns.titles).problem, _ask_about_it())
    if missing := [name for name in BOOKS[book].required if not columns.has(name)]:
        problem = _(
            "No column is read as {names}. The header has: {cells}.",
            names=listing(COLUMN_INPUTS[name].japanese_name for name in missing),
            cells=listing(quoted(masked(each)) for each in columns.titles[:12]),
        )
        return GasbillError(problem, _ask_about_it())
    return None


def _ask_about_it() -> str:
    return _("Mend the header, or let 'gasbill run {@ask}' ask which column is which.")


def unusable_form(first: HeadedSheet, columns: Columns, options: Request) -> GasbillError | None:
    """Return the refusal for a file that no choice of columns would make readable."""
    if (len(columns.titles) == 1 or not gives_a_usage(columns, options)) and _is_a_printout(first):
        return GasbillError(
            _("The lines have no separator, as in a printout or a file of fixed-width fields."),
            _("Give the width of each field under widths in a layout, or export the file as CSV."),
        )
    if _takes_two_rows(first):
        return GasbillError(
            _("The header shows that each customer takes two rows."),
            _("Export the file with one row for each customer."),
        )
    return None


def gives_a_usage(columns: Columns, options: Request) -> bool:
    """Return whether the columns or the options give each row a usage."""
    is_given = any(options.value(name) is not None for name in USAGE_INPUTS)
    return is_given or has_usage(binding.input for binding in columns.bindings)


def _is_a_printout(first: HeadedSheet) -> bool:
    """Return whether most lines are fields that only spaces, or nothing at all, keep apart."""
    # A thousands comma may split such a line, but never into many cells.
    rows = [" ".join(row) for row in first.sheet.head.cells if len(row) <= 2]
    run_together = [row for row in rows if re.search(r"\S\s{2,}\S.*\d|(\d+ ){2}\d|\d{12}", row)]
    with_figures = [row for row in first.sheet.head.cells if re.search(r"\d", "".join(row))]
    is_text = first.sheet.name is None
    return is_text and first.header.score.inputs <= 1 and 2 * len(run_together) > len(with_figures)


def _takes_two_rows(first: HeadedSheet) -> bool:
    """Return whether the header has two rows that name different inputs in the same columns."""
    rows = first.header.rows
    near = first.sheet.head.cells[max(0, min(rows) - 1) : max(rows) + 2] if rows else []
    for upper, lower in pairwise(near):
        pairs = zip(map(_plain_input, upper), map(_plain_input, lower), strict=False)
        clashes = [pair for pair in pairs if all(pair) and pair[0] != pair[1]]
        if len(clashes) > 1 or READING_INPUTS in clashes:
            return True
    return False


def _plain_input(title: str) -> str | None:
    return None if is_bare_header(title) else input_for_header(title)[0]


def _remedy(meters: Sequence[MeterColumns], evidence: Evidence, remedies: Remedies) -> str:
    titles = remedies.titles
    if evidence.options.month is None and sum(map(names_a_month, titles)) > 1:
        return _("It has a column for each month, so give {@month}.")
    if meters:
        sure = [each for each in meters if each.is_sure]
        opening = _("More than one pair of columns could be the readings.") if sure else ""
        return sentences(opening, *(_as_readings(each, remedies) for each in (sure or meters)[:3]))
    readings = [at for at, title in enumerate(titles) if _is_a_reading(title)]
    for at, title in enumerate(titles):
        if at not in readings and _may_be_the_usage(at, title, evidence):
            return _(
                "If {title} is the usage in m3, give {option} to read it.",
                title=shown_title(titles, at),
                option=remedies.read_as("usage", at),
            )
    if len(readings) == 1:
        return _(
            "{title} is a meter reading, and one reading gives no usage. "
            "Add the other one, so that there are 前回指針 and 今回指針, "
            "or give batch last month's file as {@previous}.",
            title=shown_title(titles, readings[0]),
        )
    return sentences(
        _("The file needs a column 使用量 in m3, or both 前回指針 and 今回指針."),
        _("If it has them under other headers or none, name them with {@column}."),
        "" if remedies.is_exploring else _("'gasbill layout' shows how the columns are read."),
    )


def _is_a_reading(title: str) -> bool:
    return input_for_header(title)[0] in READING_INPUTS or header_has(words.READING_HEADER, title)


def _may_be_the_usage(at: int, title: str, evidence: Evidence) -> bool:
    """Return whether a header hints at a volume of gas, over figures too small to be readings."""
    cells = evidence.profile.values(at)
    return (
        bool(re.search(words.USAGE_HINT, fold(title)))
        and not (header_has(words.NOT_A_USAGE, title) or is_about_another_time(title))
        and month_in_header(title) is None
        and subject_of(title) in (None, words.Subject.USAGE)
        and bool(cells)
        and are_most([evidence.profile.figure(cell) is not None for cell in cells])
        and not are_on_a_dial(at, evidence)
    )


def _as_readings(meter: MeterColumns, remedies: Remedies) -> str:
    return _(
        "If {previous} and {current} are meter readings in m3, give {options} to read them.",
        previous=shown_title(remedies.titles, meter.previous_reading),
        current=shown_title(remedies.titles, meter.current_reading),
        options=" ".join(map(remedies.read_as, READING_INPUTS, meter[:2])),
    )
