"""The view of the month's adjustment."""

from collections.abc import Iterator, Sequence

from gasbill.calculator import AdjustmentChange
from gasbill.engine.adjustment import Adjustment
from gasbill.engine.rate_change import rate_moves
from gasbill.i18n import _
from gasbill.model.national import feedstock_name
from gasbill.model.tariff import Formula, Plan
from gasbill.output.elements import UNKNOWN, Element, Grid, Heading, Paragraph
from gasbill.reports.causes_view import causes
from gasbill.reports.shared_wording import change, figure, minus, month_title, span, tax_basis
from gasbill.text.figures import signed


def adjustment_view(result: AdjustmentChange, plans: Sequence[Plan]) -> Iterator[Element]:
    """Yield the two months, and in a month of revision what moved these plans' unit rates."""
    current, previous = result.current, result.previous
    yield Heading(
        _(
            "{utility}: adjustment for {month:en} readings",
            utility=current.tariff.name,
            month=current.month,
        )
    )
    yield Paragraph(tax_basis(current), quiet=True)
    yield adjustment_grid(result)
    moves = []
    if previous and previous.tariff.first != current.tariff.first:
        moves = [move for plan in plans for move in rate_moves(current, previous, plan)]
    if moves and (result.has_new_formula or any(move.revision or move.tax for move in moves)):
        amount = span((move.unit_rate for move in moves), with_sign=True)
        yield Paragraph(
            _("The tariff is revised, and unit rates change by {change} yen/m3.", change=amount)
        )
        yield from causes(result, moves)
    elif result.change is None:
        yield Paragraph(_("The change from last month is not known."))
    else:
        yield Paragraph(
            _("Change from last month: {change} yen/m3", change=signed(result.change, 2))
        )


def adjustment_grid(result: AdjustmentChange) -> Grid:
    """Lay this month out beside last month and the base, as notices do."""
    months = [adjustment for adjustment in (result.current, result.previous) if adjustment]
    # The base price has a column of its own, and needs a row too only if it moved.
    base_prices = {each.working.formula.base_price for each in months if each.working}
    columns = [_column(each, with_base_price=len(base_prices) > 1) for each in months]
    base = {}
    if result.current.working:
        formula = result.current.working.formula
        base = {
            _price_label(name, formula): figure(price)
            for name, price in formula.base_prices.items()
        }
        base[_("Average price (yen/t)")] = figure(formula.base_price)
    labels = list(columns[0])
    if not any(adjustment.subsidy for adjustment in months) and result.current.amount is not None:
        labels = labels[:-2]  # with no subsidy, the net adjustment would only repeat the adjustment
    rows = [
        [label, *(column.get(label, UNKNOWN) for column in columns), base.get(label, "")]
        for label in labels
    ]
    header = ["", *(month_title(adjustment.month) for adjustment in months), _("Base")]
    return Grid(header, rows, range(1, 4), [len(rows) - 1]).without_empty_columns()


def _price_label(feedstock: str, formula: Formula) -> str:
    if formula.expression:  # a dealer's own series, in its own unit
        return feedstock_name(feedstock)
    return _("{feedstock} price (yen/t)", feedstock=feedstock_name(feedstock))


def _column(adjustment: Adjustment, *, with_base_price: bool) -> dict[str, str]:
    """Return one month's cells by their row's label."""
    cells = {}
    unit = _("yen/m3") if adjustment.tariff.tax_included else _("yen/m3, before tax")
    if working := adjustment.working:
        if window := adjustment.import_months:
            cells[_("Import months")] = _("{first}\nto {last}", first=window[0], last=window[-1])
        cells |= {
            _price_label(name, working.formula): figure(price)
            for name, price in working.average.prices.items()
        }
        cells[_("Average price (yen/t)")] = figure(working.average.price)
        if working.cap:
            cells[_("Price cap (yen/t)")] = figure(working.cap)
        if with_base_price:
            cells[_("Base price (yen/t)")] = figure(working.formula.base_price)
        cells[_("Price change (yen/t)")] = change(working.price_change)
    if adjustment.amount is not None:
        cells[_("Adjustment ({unit})", unit=unit)] = change(adjustment.amount, 2)
    cells[_("Subsidy ({unit})", unit=unit)] = minus(adjustment.subsidy, 2)
    if adjustment.net is not None:
        cells[_("Net adjustment ({unit})", unit=unit)] = change(adjustment.net, 2)
    return cells
