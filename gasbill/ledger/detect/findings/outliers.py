"""Finding the rows whose cells are unlike the others', in a column whose header says nothing."""

import re
from collections import Counter
from collections.abc import Mapping
from datetime import date, timedelta

from gasbill.ledger import words
from gasbill.ledger.detect.dates import are_most, as_date
from gasbill.ledger.detect.findings.inquiry import Finding, UnreadColumn
from gasbill.ledger.detect.findings.money import as_a_given_amount, has_totals
from gasbill.ledger.vocabulary import cell_is, header_has, is_blank, says_none
from gasbill.model.phrase import phrase
from gasbill.text.spelling import narrow

_TWO_WEEKS = timedelta(14)
_MONTH = timedelta(31)


def about_outliers(column: UnreadColumn) -> Finding | None:
    """Warn of the first kind of row that stands out by the shape of its cell."""
    title, rows, figures = column.title, column.rows, _figures(column)
    has_yen = any(map(_has_a_yen_sign, figures)) and not header_has(words.OTHER_MONEY, title)
    if header_has(words.BESIDE_THE_BILL, title) and not has_yen:
        return None
    is_in_the_accounts = header_has(words.PAYMENT_HEADER, title) and has_totals(column.inquiry)
    has_quantities = not (is_in_the_accounts or header_has(words.LABEL_HEADER, title))
    if cells := _naming_another_row(column):
        cause = phrase("That names another row, so some gas or money may be on the wrong bill.")
        remedy = phrase("If a meter's usage is to be added or taken off, give it under 合算使用量.")
    elif cells := _odd_dates(column):
        cause = phrase("Those supplies may have changed, or their readings may be old.")
        remedy = phrase("Check their readings, and give any move under 開栓日 or 閉栓日.")
    elif has_quantities and (cells := _amounts_on_some_rows(column, figures)):
        cause, remedy = phrase("It holds money that no bill includes."), as_a_given_amount()
    elif has_quantities and (cells := _rare_figures(column, figures)):
        cause = phrase("The other rows have no such figure, so it may change those bills.")
        remedy = phrase("Give it in a column that is read, or bill those rows apart.")
    else:
        return None
    counts = {cell: rows[cell] for cell in cells}
    return column.inquiry.of_some_rows(column.at, counts, cause, remedy)


def _figures(column: UnreadColumn) -> dict[str, float]:
    """Return the size of each cell that is one figure. Over six plain digits make an id instead."""
    found = {cell: re.fullmatch(words.FIGURE, narrow(cell).lower()) for cell in column.said}
    return {cell: float(match[1].replace(",", "")) for cell, match in found.items() if match}


def _has_a_yen_sign(cell: str) -> bool:
    return bool(re.search(r"[¥￥\\円]", cell))


def _amounts_on_some_rows(column: UnreadColumn, figures: Mapping[str, float]) -> list[str]:
    """Return the cells with a yen sign, or that look like yen where a fifth of rows have none."""
    if signed := list(filter(_has_a_yen_sign, figures)):
        return signed
    rows = column.rows
    amounts = [cell for cell, size in figures.items() if size >= 100 and size.is_integer()]
    filled = sum(rows[cell] for cell in column.said)
    is_on_some_rows = 5 * (rows.total() - filled) > column.inquiry.profile.rows
    are_yen = 2 * sum(rows[cell] for cell in amounts) > filled
    return amounts if is_on_some_rows and are_yen else []


def _rare_figures(column: UnreadColumn, figures: Mapping[str, float]) -> list[str]:
    """Return the figures in a column that is empty, 0 or 1 on most rows."""
    rows, total = column.rows, column.inquiry.profile.rows
    others = [cell for cell, size in figures.items() if size not in (0, 1)]
    usual = sum(rows[cell] for cell in rows if says_none(cell) or figures.get(cell) in (0, 1))
    # Single digits on many rows count something, such as cylinders.
    count = sum(rows[cell] for cell in others)
    are_counts = all(len(cell) == 1 for cell in others) and count > max(1, total // 5)
    return others if 2 * usual > total and not are_counts else []


def _odd_dates(column: UnreadColumn) -> list[str]:
    """Return the dates that few rows have inside the period, or that lie weeks from the rest."""
    rows, days = column.rows, _dates(column, column.at)
    if not (days and are_most([cell in days for cell in column.said if not is_blank(cell)])):
        return []
    first, last = _period(column)
    odd = {cell for cell, day in days.items() if first < day <= last}
    if 3 * sum(rows[cell] for cell in odd) > rows.total():
        clusters = _clusters(days)
        usual = max(clusters, key=lambda cells: sum(rows[cell] for cell in cells))
        is_usual = 3 * sum(rows[cell] for cell in usual) >= 2 * rows.total()
        odd = days.keys() - usual if is_usual else set()
    elif header_has(words.RECORD_STAMP, column.title):
        return []
    return list(odd & column.inquiry.profile.unexplained(column.at).keys())


def _clusters(days: Mapping[str, date]) -> list[list[str]]:
    """Divide some cells wherever two weeks pass between their dates."""
    clusters: list[list[str]] = []
    for cell in sorted(days, key=days.__getitem__):
        if not clusters or days[cell] - days[clusters[-1][-1]] >= _TWO_WEEKS:
            clusters.append([])
        clusters[-1].append(cell)
    return clusters


def _period(column: UnreadColumn) -> tuple[date, date]:
    """Return the day before the earliest period in the file, and the last day of the latest."""
    columns, months = column.inquiry.columns, column.inquiry.months
    starts, ends = (
        [day for at in columns.positions(*names) for day in _dates(column, at).values()]
        for names in (("previous_reading_date", "start"), ("reading_date", "end"))
    )
    ends = ends or [date(*months[0], 1), months[-1].last_day]
    return max(min(starts, default=date.min), min(ends) - _MONTH), max(ends)


def _dates(column: UnreadColumn, at: int) -> dict[str, date]:
    """Return the date in each cell of a column that has one. 1/30 takes the month's year."""
    inquiry, found = column.inquiry, {}
    for cell in inquiry.profile.values(at) if inquiry.months else ():
        forms = [None, inquiry.layout.dates, *(["mm/dd"] if re.search("[/月]", cell) else [])]
        forms += ["yymmdd", "reiwa-yymmdd"] if len(cell) in (6, 8) else []
        days = (as_date(cell, "end", form, inquiry.months[-1]) for form in forms)
        if candidates := [day for day in days if day]:
            found[cell] = min(candidates, key=lambda day: abs(day - date(*inquiry.months[-1], 1)))
    return found


def _naming_another_row(column: UnreadColumn) -> list[str]:
    """Return the cells that have another row's number, name or meter, alone or in a remark."""
    inquiry, rows = column.inquiry, column.inquiry.profile.unexplained(column.at)
    if column.at in inquiry.profile.meter_numbers:
        has_moves = inquiry.columns.has("moved_in", "moved_out", "period")
        twice = (cell for cell in column.said if rows[cell] > 1 and re.search(r"\d{4}", cell))
        return [] if has_moves or column.is_uniform else [c for c in twice if not is_blank(c)]
    if header_has(words.LINK_HEADER, column.title):
        return [cell for cell in column.said if rows[cell]]
    said = Counter({cell: rows[cell] for cell in column.said if rows[cell]})
    # Where most rows have a code of their own, as for a route, some are customers' by chance.
    is_sparse = 2 * said.total() <= column.rows.total()
    candidates = (cell for cell in said if is_sparse or not cell_is(words.CODE, cell))
    return [cell for cell in candidates if inquiry.profile.names_a_row(cell)]
