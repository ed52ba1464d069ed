"""Figures that can be read, but are not likely to be what the dealer charges."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from statistics import median_low

from gasbill.i18n import _
from gasbill.ledger.columns import shown_title
from gasbill.model.numbers import ZERO, exact
from gasbill.text.figures import grouped
from gasbill.upkeep.price_sheet import price_words
from gasbill.upkeep.price_sheet.price_cells import CellReader
from gasbill.upkeep.price_sheet.price_tables import PriceStep, PriceTable
from gasbill.upkeep.price_sheet.sheet_file import Row
from gasbill.upkeep.price_sheet.usage_ranges import Range

# A digit too many or too few makes a figure about ten times its neighbour.
_TIMES_APART = 5
# Less than this is more likely the thousands of a figure that a comma has split.
_LEAST_BASIC_CHARGE = 100


def check_header(cells: CellReader, row: Row) -> None:
    """Record a fault for columns that rival each other, and for steps that leave a gap."""
    header = cells.header
    seen: dict[object, int] = {}
    for column in header.columns:
        # A sheet has its rates under ranges or under 単価, and never under both.
        is_a_rate = column.role in ("rate", "step") and header.of("rate")
        key = column.number if is_a_rate else (column.role, column.rank, column.number, column.span)
        if (first := seen.setdefault(key, column.position)) != column.position:
            problem = _("{title} has the same figure.", title=shown_title(header.titles, first))
            cells.fault(row, column.position, problem, _("Keep one of the two."))
    steps = header.of("step")
    known = {column.position for column in header.columns}
    places = [column.position for column in header.of("basic", "step")] if steps else []
    for at in range(min(places, default=0), max(places, default=0)):
        if at not in known and re.search(r"\d", header.titles[at]) and not _is_a_twin(at, cells):
            cells.fault(row, at, _("This is no range of usage."), _("Write it like ～20m3."))
    if not cells.faults:
        _check_ranges(
            cells, [(column.span or Range(None, None), row, column.position) for column in steps]
        )


def _is_a_twin(at: int, cells: CellReader) -> bool:
    """Return whether a column has old prices, or the same prices on the other basis of tax."""
    return bool(re.search(price_words.WHICH_PRICES, price_words.plain(cells.header.titles[at])))


@exact
def check_table(cells: CellReader, table: PriceTable) -> None:
    """Record a fault for each limit and each price of a table that does not fit the others."""
    steps, basic = table.steps, cells.header.position("basic")
    faults = len(cells.faults)
    if not cells.header.of("step"):
        _check_ranges(cells, [(step.span, step.row, None) for step in steps])
    if 0 < steps[0].basic_charge < _LEAST_BASIC_CHARGE:
        problem = _(
            "{yen} yen is too little for a basic charge.", yen=grouped(steps[0].basic_charge)
        )
        cells.fault(steps[0].row, basic, problem, _("Check its digits."))
    for lower, upper in pairwise(steps):
        is_after_a_flat_step = lower is steps[0] and not lower.unit_rate and upper.unit_rate
        if not is_after_a_flat_step and _are_far_apart(lower.unit_rate, upper.unit_rate):
            problem = _(
                "{rate} yen is far from the step before, at {before} yen.",
                rate=grouped(upper.unit_rate),
                before=grouped(lower.unit_rate),
            )
            cells.fault(upper.row, upper.position, problem, _("Check its digits."))
        elif not table.is_incremental and len(cells.faults) == faults:
            _check_bands(cells, lower, upper)


def _check_bands(cells: CellReader, lower: PriceStep, upper: PriceStep) -> None:
    """Require steps with different basic charges to be bands, whose bills meet at their edge."""
    edge = lower.span.upper or ZERO
    below, above = (step.basic_charge + step.unit_rate * edge for step in (lower, upper))
    is_shared = lower.basic_charge == upper.basic_charge and lower.unit_rate != upper.unit_rate
    if is_shared or not upper.basic_charge or 5 * abs(above - below) > below:
        cells.fault(
            upper.row,
            cells.header.position("basic"),
            _(
                "The table's basic charges differ, so its steps are bands, but at {edge} m3 they "
                "give {below} and {above} yen.",
                edge=grouped(edge),
                below=grouped(below),
                above=grouped(above),
            ),
            _("If the steps share one basic charge, repeat it or leave it empty."),
        )
    elif lower.span.stops_short:
        remedy = _("Write the last usage that the band includes, such as 9.9 for 10未満.")
        cells.fault(lower.row, None, _("A band includes its upper limit."), remedy)


@exact
def _check_ranges(cells: CellReader, steps: Sequence[tuple[Range, Row, int | None]]) -> None:
    """Require each step to begin where the one before ends, and the last to have no limit."""
    limit: Decimal | None = ZERO
    for span, row, position in steps:
        if (
            limit is None
            or not span.follows(limit)
            or (span.upper is not None and span.upper <= limit)
        ):
            cells.fault(
                row,
                position,
                _("This step does not begin where the one before ends."),
                _("List the steps from the smallest usage to the largest, without a gap."),
            )
            return
        limit = span.upper
    if steps and limit is not None:
        cells.fault(
            *steps[-1][1:],
            _("A usage over {limit} m3 would have no price.", limit=grouped(limit)),
            _("Add a last step without an upper limit, or take this one's away."),
        )


@exact
def unusual_tables(tables: Sequence[PriceTable]) -> Iterator[PriceTable]:
    """Yield each table whose basic charge or last rate is far from most tables'."""
    figures = [(table.steps[0].basic_charge, table.steps[-1].unit_rate) for table in tables]
    usual = [median_low(each) for each in zip(*figures, strict=True)]
    for table, (basic_charge, rate) in zip(tables, figures, strict=True):
        # Some customers pay no basic charge, but hardly any get their gas free.
        if (basic_charge and usual[0] and _are_far_apart(basic_charge, usual[0])) or (
            _are_far_apart(rate, usual[1])
        ):
            yield table


def _are_far_apart(one: Decimal, other: Decimal) -> bool:
    return one != other and max(one, other) >= _TIMES_APART * min(one, other)
