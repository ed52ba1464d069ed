"""Holding what the headers say against the cells, which may bear a likely header out or not."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta

from gasbill.errors import GasbillError
from gasbill.inputs.column_inputs import COLUMN_INPUTS
from gasbill.inputs.parsers import parse_period_kind, says_estimated
from gasbill.ledger import words
from gasbill.ledger.binding import without_a_lone_reading
from gasbill.ledger.columns import Binding, Columns
from gasbill.ledger.detect.by_shape import LEAST_ON_A_DIAL
from gasbill.ledger.detect.dates import are_most, as_date, date_form
from gasbill.ledger.detect.evidence import Evidence
from gasbill.ledger.detect.headers import HeaderReading
from gasbill.ledger.vocabulary import (
    as_yes_or_no,
    header_has,
    input_for_header,
    is_bare_header,
    is_blank,
    is_tick,
    subject_of,
)
from gasbill.ledger.words import Subject
from gasbill.loading.layout_file import CUSTOMER_LIST, Layout
from gasbill.model.month import parse_date
from gasbill.model.quantities import DAYS
from gasbill.model.request import CUSTOMER_INPUTS, READING_INPUTS, REGULAR, USAGE_INPUTS
from gasbill.sheets.values import Uncalculated
from gasbill.text.spelling import narrow

# Each of these inputs is of no use without one of the others.
_PARTNERS = {
    "previous_reading": ("current_reading",),
    "current_reading": ("previous_reading",),
    "removed_reading": READING_INPUTS,
    "installed_reading": READING_INPUTS,
    "multiplier": READING_INPUTS,
    "previous_reading_date": ("reading_date", "end"),
    "start": ("reading_date", "end"),
    "paid": ("reading_date", "end"),
    "end": ("start", "days", "previous_reading_date", "moved_in"),
    "period": ("start", "days", "previous_reading_date", "moved_in"),
    "mailing_name": ("mailing_address",),
}


def borne_out(headers: HeaderReading, evidence: Evidence, stated: Layout) -> tuple[Columns, Layout]:
    """Return the columns that are read for their headers, and the layout with its form of date."""
    columns = _with_bare_dates(_with_second_choices(headers, evidence), evidence)
    last_days = columns.positions("reading_date") or columns.positions("end")
    cells = [cell for at in last_days for cell in evidence.profile.values(at)]
    layout = stated._replace(dates=date_form(cells, evidence.options.month))
    columns = _with_supply_dates(columns, evidence, layout)
    columns = _with_estimates(columns, evidence)
    columns = _confirmed_by_cells(columns, headers, evidence, layout)
    columns = _with_partners(columns, headers, evidence)
    return without_a_lone_reading(columns, evidence.options), layout


def _with_second_choices(headers: HeaderReading, evidence: Evidence) -> Columns:
    """Give an input to its next best header if the best has no cells that read as it.

    A file may have the day of the month under 検針日, and the whole date under 検針年月日.
    """
    columns = headers.columns

    def best_position(name: str, first: int) -> int:
        if first in headers.certain or name in (*USAGE_INPUTS, *CUSTOMER_INPUTS):
            return first
        others = [at for at in columns.unread() if input_for_header(columns.titles[at])[0] == name]
        for at in [first, *others] if others else ():
            if evidence.profile.values(at) and reads_as(name, at, evidence):
                return at
        return first

    bindings = [
        Binding(name, best_position(name, at), offer) for name, at, offer in columns.bindings
    ]
    return columns._replace(bindings=bindings)


def _with_bare_dates(columns: Columns, evidence: Evidence) -> Columns:
    """Take columns that are headed only 前回 and 今回 for the reading dates, if they hold dates."""
    bindings = list(columns.bindings)
    for at, title in enumerate(columns.titles):
        if not is_bare_header(title) or not (cells := evidence.profile.values(at)):
            continue
        is_previous = input_for_header(title)[0] == "previous_reading"
        name = "previous_reading_date" if is_previous else "reading_date"
        are_dates = are_most([bool(re.search(r"\d[-/月]\d", narrow(cell))) for cell in cells])
        if are_dates and not columns.has(name) and name not in evidence.mapping:
            bindings = [*(each for each in bindings if each.position != at), Binding(name, at)]
    return columns._replace(bindings=bindings)


def _with_supply_dates(columns: Columns, evidence: Evidence, layout: Layout) -> Columns:
    """Take 使用開始日 and 使用終了日 for the supply's own dates, if most can start no period."""
    months = evidence.months(columns, layout.dates) if columns.has("start") else []
    if not months or columns.has("moved_in") or "start" in evidence.mapping:
        return columns
    earliest = date(*months[0], 1) - timedelta(DAYS.maximum)
    rows = evidence.profile.cells(columns.positions("start")[0])
    days = {cell: as_date(cell, "moved_in", layout.dates, None) for cell in rows}
    old_rows = sum(rows[cell] for cell, day in days.items() if day and day < earliest)
    if 2 * old_rows <= rows.total():
        return columns
    renamed = {"start": "moved_in"} | ({} if columns.has("moved_out") else {"end": "moved_out"})
    bindings = [
        each._replace(input=renamed.get(each.input, each.input)) for each in columns.bindings
    ]
    return columns._replace(bindings=bindings)


def _with_estimates(columns: Columns, evidence: Evidence) -> Columns:
    """Take 検針区分 for the mark of an estimate, if it has 推定 beside words such as 自動."""

    def marks_estimates(at: int) -> bool:
        cells = evidence.profile.values(at)
        return (
            any(map(says_estimated, cells))
            and all(_parses("estimated", cell) and not is_tick(cell) for cell in cells)
            and not all(_parses("period", cell) for cell in cells)
        )

    if columns.has("estimated") or {"period", "estimated"} & set(evidence.mapping):
        return columns
    bindings = [
        each._replace(input="estimated")
        if each.input == "period" and marks_estimates(each.position)
        else each
        for each in columns.bindings
    ]
    return columns._replace(bindings=bindings)


def _parses(name: str, cell: str) -> bool:
    with suppress(GasbillError):
        COLUMN_INPUTS[name].read(as_yes_or_no(cell) if name == "estimated" else cell)
        return True
    return False


def _confirmed_by_cells(
    columns: Columns, headers: HeaderReading, evidence: Evidence, layout: Layout
) -> Columns:
    """Keep each column with a likely header only if its cells bear that out."""

    def is_confirmed(name: str, at: int) -> bool:
        if name in CUSTOMER_INPUTS or (name in evidence.mapping and at in headers.certain):
            return True
        if name == "period" and subject_of(columns.titles[at]) is Subject.STATE:
            return _holds_events(at, columns, evidence, is_sure=at in headers.certain)
        if name == "other_usage" and _is_the_whole_usage(at, evidence):
            return False
        if at in headers.certain:
            return True
        if name in USAGE_INPUTS:
            return _is_metered(name, at, columns, headers, evidence)
        if name == "paid" and not any(tariff.payment for tariff in evidence.names.tariffs):
            return False
        # In a file of finished bills the unit rate is a result, which an audit must not trust.
        if name == "unit_rate" and Subject.TOTAL in map(subject_of, columns.titles):
            return False
        return reads_as(name, at, evidence, layout)

    kept = [each for each in columns.bindings if is_confirmed(each.input, each.position)]
    return columns._replace(bindings=kept)


def reads_as(name: str, at: int, evidence: Evidence, layout: Layout | None = None) -> bool:
    """Return whether most cells parse. A typo then rejects its row, and the column is read."""

    def is_attempt(cell: str) -> bool:
        if COLUMN_INPUTS[name].parse is parse_date:
            is_mistyped = re.fullmatch(r"\d{4}\D\d\d?\D\d+\D?", narrow(cell))  # as 2025/2/30 is
            form = layout.dates if layout else None
            return bool(
                is_mistyped or cell == "0" or as_date(cell, name, form, evidence.options.month)
            )
        return _parses(name, cell)

    cells = evidence.profile.values(at)
    filled = [cell for cell in cells if not (is_blank(cell) or COLUMN_INPUTS[name].is_filler(cell))]
    return are_most([isinstance(cell, Uncalculated) or is_attempt(cell) for cell in filled])


def _holds_events(at: int, columns: Columns, evidence: Evidence, *, is_sure: bool) -> bool:
    """Return whether a column says which periods are moves, and not what state each supply is in.

    開閉栓区分 is 開栓 for everyone who has gas. A move happens to few, and the rest are then 定例
    or empty.
    """
    rows, kinds = evidence.profile.cells(at), {}
    for cell in rows:
        with suppress(GasbillError):
            kinds[cell] = parse_period_kind(cell)
    if is_sure:
        return bool(kinds) or not evidence.profile.values(at)
    if not kinds or not reads_as("period", at, evidence):
        return False
    is_about_valves = header_has(words.VALVE_HEADER, columns.titles[at])
    return not is_about_valves or REGULAR in kinds.values() or 2 * rows[""] > rows.total()


def _is_the_whole_usage(at: int, evidence: Evidence) -> bool:
    """Return whether 合算使用量 holds each row's sum, and not a part to add to it."""
    profile = evidence.profile
    rows = profile.cells(at)
    own_usages = {
        row[at].strip()
        for usage, row in profile.examples(at)
        if (figure := profile.figure(row[at])) and abs(figure - usage) < 1
    }
    return 2 * sum(rows[cell] for cell in own_usages) > rows.total()


def _is_metered(
    name: str, at: int, columns: Columns, headers: HeaderReading, evidence: Evidence
) -> bool:
    """Return whether a column with a likely header is read as the usage or as a reading."""
    profile, title = evidence.profile, columns.titles[at]
    if Binding(name, at) in headers.inferred:
        # A file that its headers can bill must lose no row to what only arithmetic found.
        fit = profile.readings_fit
        return not headers.names_a_usage or (fit.agree == profile.rows and not fit.cannot_be_read)
    if name == "usage":
        has_readings = all(
            set(columns.positions(each)) & headers.certain for each in READING_INPUTS
        )
        return not has_readings or reads_as(name, at, evidence)
    if not columns.has("usage"):
        # 先月 and 今月 may be two months' usages, which are far smaller than readings.
        titles = (columns.titles[each] for each in columns.positions(*READING_INPUTS))
        return not all(map(is_bare_header, titles)) or are_on_a_dial(at, evidence)
    fit = profile.readings_fit
    has_remedy = columns.has("removed_reading", "meter_digits")
    is_usage_sure = bool(set(columns.positions("usage")) & headers.certain)
    would_refuse_a_usage = fit.cannot_be_read and is_usage_sure and not has_remedy
    if would_refuse_a_usage or not reads_as(name, at, evidence):
        return False
    return fit.agree >= fit.differ or not is_bare_header(title)


def are_on_a_dial(at: int, evidence: Evidence) -> bool:
    """Return whether at least half of a column's figures are as large as a meter's readings."""
    figures = [evidence.profile.figure(cell) for cell in evidence.profile.values(at)]
    large = [figure for figure in figures if figure is not None and figure >= LEAST_ON_A_DIAL]
    return bool(large) and 2 * len(large) >= len(figures)


def _with_partners(columns: Columns, headers: HeaderReading, evidence: Evidence) -> Columns:
    """Drop a guessed column whose partner is missing, such as 前回指針 without 今回指針."""
    for binding in list(columns.bindings):
        partners = _PARTNERS.get(binding.input)
        if binding.input == "multiplier" and evidence.book == CUSTOMER_LIST:
            continue  # its readings are in the ledger
        if partners and binding.position not in headers.certain:
            is_given = any(evidence.options.value(name) is not None for name in partners)
            if binding.input == "previous_reading_date":  # a list of closings needs no other date
                is_given = is_given or _has_all_cells(columns.positions("moved_out"), evidence)
            if not is_given and not columns.has(*partners):
                columns = columns._replace(bindings=[b for b in columns.bindings if b != binding])
    return columns


def _has_all_cells(positions: Sequence[int], evidence: Evidence) -> bool:
    return any(not any(map(is_blank, evidence.profile.cells(at))) for at in positions)
