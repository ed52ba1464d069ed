"""The table of what moved the unit rates: a revision, fuel, tax and the subsidy."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from gasbill.calculator import AdjustmentChange
from gasbill.engine.rate_change import Move
from gasbill.i18n import _
from gasbill.model.numbers import ZERO
from gasbill.output.elements import Element, Grid, Paragraph
from gasbill.reports.shared_wording import percent, span, tax_word


def causes(adjustment: AdjustmentChange, moves: Sequence[Move]) -> list[Element]:
    """Return the table of causes, or nothing if one cause explains itself."""
    parts = dict(_parts(adjustment, moves))
    if len(parts) < 2:
        return []
    parts[_("Change in unit rates")] = [move.unit_rate for move in moves]
    rows = [[label, span(amounts, with_sign=True)] for label, amounts in parts.items()]
    header = [_("Cause"), _("Change (yen/m3, {basis})", basis=tax_word(adjustment.current))]
    grid = Grid(header, rows, numeric=[1], strong=[len(rows) - 1])
    if not (adjustment.has_new_formula and _("Revision of the rates") in parts):
        return [grid]
    remark = _("The revision is the new rates less the old, both at the same prices of fuel.")
    return [grid, Paragraph(remark, quiet=True)]


def _parts(
    adjustment: AdjustmentChange, moves: Sequence[Move]
) -> Iterator[tuple[str, list[Decimal]]]:
    """Yield each cause that had a part, with its amount in every band."""
    current, previous = adjustment.current, adjustment.previous
    if previous is None or not moves:
        return
    fuel = [move.fuel for move in moves]
    is_split = all(move.revision is not None for move in moves)
    if is_split and (adjustment.has_new_formula or any(move.revision for move in moves)):
        yield _("Revision of the rates"), [move.revision or ZERO for move in moves]
    if not is_split and previous.tariff.first != current.tariff.first:
        yield _("Adjustment for the cost of fuel, and any revision"), fuel
    elif any(fuel) or current.tariff.adjustment != "none":
        yield _("Adjustment for the cost of fuel"), fuel
    if any(move.tax for move in moves):
        old, new = percent(previous.tax_rate), percent(current.tax_rate)
        yield (
            _("Consumption tax, from {old}% to {new}%", old=old, new=new),
            [move.tax for move in moves],
        )
    if any(move.subsidy for move in moves):
        if not current.subsidy:
            label = _("The government's subsidy ended")
        elif not previous.subsidy:
            label = _("The government's subsidy began")
        else:
            label = _("The government's subsidy changed")
        yield label, [move.subsidy for move in moves]
