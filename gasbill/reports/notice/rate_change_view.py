"""What a notice says about the change from last month: its headline, and its causes."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from gasbill.engine.rate_change import RateChange
from gasbill.i18n import N_, _, sentences
from gasbill.model.numbers import ZERO
from gasbill.output.elements import Element, Grid, Paragraph
from gasbill.reports.notice.notice_figures import Notice
from gasbill.reports.shared_wording import offer_size, season_title
from gasbill.text.figures import grouped, signed

_RISE = N_("Unit rates for {month:en} readings rise by {amount} yen/m3 from {previous:en}.")
_FALL = N_("Unit rates for {month:en} readings fall by {amount} yen/m3 from {previous:en}.")
_MIXED = N_(
    "Unit rates for {month:en} readings change by {amount} yen/m3 from {previous:en}, "
    "depending on the usage."
)
_SAME = N_("Unit rates for {month:en} readings are the same as for {previous:en}.")
_UNKNOWN = N_(
    "These are the rates for {month:en} readings. "
    "There are no figures for {previous:en} to compare."
)


def headline(notice: Notice) -> str:
    """Say how far the unit rates moved, as a range if the bands differ."""
    month, moves = notice.adjustment.current.month, _unit_rate_moves(notice)
    amount = _span(move.copy_abs() for move in moves) if moves else ""
    if not moves:
        template = _UNKNOWN
    elif not any(moves):
        template = _SAME
    elif min(moves) > 0:
        template = _RISE
    elif max(moves) < 0:
        template = _FALL
    else:
        template, amount = _MIXED, _span(moves, with_sign=True)
    return _(template, month=month, previous=month.shift(-1), amount=amount)


def _unit_rate_moves(notice: Notice) -> list[Decimal]:
    """Return how each rate moved. Without last month's, it is any change that was published."""
    if notice.change:
        return [move.unit_rate for move in notice.change.moves]
    current, _previous, moved, _caveats = notice.adjustment
    return [moved] if moved is not None and current.net is None else []


def _span(amounts: Iterable[Decimal], *, with_sign: bool = False) -> str:
    """Word some amounts as one figure, or as the least and the most."""
    ordered, written = sorted(amounts), signed if with_sign else grouped
    least, most = written(ordered[0], 2), written(ordered[-1], 2)
    return least if least == most else _("{least} to {most}", least=least, most=most)


def other_changes(notice: Notice) -> Iterator[str]:
    """Yield a sentence for each change that the headline does not show."""
    change, month = notice.change, notice.adjustment.current.month
    if change is None:
        return
    if change.is_revised:
        basic = [move.basic_charge for move in change.moves]
        yield sentences(
            _("The tariff itself is also revised this month."),
            _("Basic charges change by {amount} yen a month.", amount=_span(basic, with_sign=True))
            if any(basic)
            else "",
        )
    if change.has_new_season:
        yield _(
            "The table for {season} applies from this month. "
            "The change above compares that table in both months.",
            season=season_title(notice.general.seasons[0].plan.table_for(month).season),
        )
    for discount in change.begun:
        size = offer_size(discount, month)
        yield _("{name} ({size}) comes off bills from this month.", name=discount.name, size=size)
    for discount in change.ended:
        size = offer_size(discount, month.shift(-1))
        yield _("{name} ({size}) ended with last month's bills.", name=discount.name, size=size)


def causes(notice: Notice) -> list[Element]:
    """Return the table of what moved the unit rates, unless it was the adjustment alone."""
    change = notice.change
    if change is None or not any(move.revision or move.subsidy for move in change.moves):
        return []
    rows = [[label, _span(amounts, with_sign=True)] for label, amounts in _parts(notice, change)]
    grid = Grid([_("Cause"), _("Change (yen/m3)")], rows, numeric=[1], strong=[len(rows) - 1])
    if not change.has_new_formula:
        return [grid]
    remark = _("The adjustment's formula is revised too, and its line includes the effect of that.")
    return [grid, Paragraph(remark, quiet=True)]


def _parts(notice: Notice, change: RateChange) -> Iterator[tuple[str, list[Decimal]]]:
    """Yield each cause with its amount in every band, and last their sum."""
    moves = change.moves
    if any(move.revision for move in moves):
        yield _("Revision of the base unit rates"), [move.revision or ZERO for move in moves]
    adjustments = [move.adjustment for move in moves]
    if any(move.revision is None for move in moves):
        yield _("Adjustment for the cost of fuel, and any revision"), adjustments
    elif any(adjustments) or notice.adjustment.current.tariff.adjustment != "none":
        yield _("Adjustment for the cost of fuel"), adjustments
    if any(move.subsidy for move in moves):
        yield _subsidy_label(notice), [move.subsidy for move in moves]
    yield _("Change in unit rates"), [move.unit_rate for move in moves]


def _subsidy_label(notice: Notice) -> str:
    current, previous = notice.adjustment.current, notice.adjustment.previous
    if not current.subsidy:
        return _("The government's subsidy ended")
    if not (previous and previous.subsidy):
        return _("The government's subsidy began")
    return _("The government's subsidy changed")
