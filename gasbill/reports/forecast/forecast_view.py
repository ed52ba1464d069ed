"""The view and record of a forecast."""

from collections.abc import Iterator

from gasbill.i18n import _, sentences
from gasbill.model.national import feedstock_name
from gasbill.output.data import Record
from gasbill.output.elements import UNKNOWN, Element, Grid, Heading, Paragraph
from gasbill.reports.bars import with_bars
from gasbill.reports.forecast.coming_months import Forecast, ForecastMonth
from gasbill.reports.forecast.outlook import Feedstock
from gasbill.reports.history.history_view import (
    charted_values,
    gaps,
    plan_and_usage,
    plan_and_usage_line,
)
from gasbill.reports.records import adjustment_figures, envelope, money
from gasbill.reports.shared_wording import change, figure, minus, span, tax_word


def forecast_record(forecast: Forecast) -> Record:
    rows = [
        {
            "month": str(priced.month),
            "months_known": months_known,
            **adjustment_figures(priced.adjustment),
            "low": money(low),
            "high": money(high),
            "total": priced.bill and priced.bill.total,
            "reason": priced.gap and priced.gap.problem,
        }
        for priced, months_known, low, high in forecast.months
    ]
    body = plan_and_usage([each.priced for each in forecast.months]) | {"rows": rows}
    return envelope(forecast.tariff.id, None, body, forecast.caveats)


def forecast_view(forecast: Forecast, columns: int) -> Iterator[Element]:
    """Yield a table of months with a bar for each, which fits in so many terminal columns."""
    entries = [each.priced for each in forecast.months]
    yield Heading(
        _(
            "{utility}: forecast, {first} to {last}",
            utility=forecast.tariff.name,
            first=entries[0].month,
            last=entries[-1].month,
        )
    )
    yield from plan_and_usage_line(entries)
    adjustment = next(entry.adjustment for entry in entries if entry.adjustment)
    yield Paragraph(
        _(
            "The average is in yen/t, and the adjustment in yen/m3, {basis}.",
            basis=tax_word(adjustment),
        ),
        quiet=True,
    )
    header = [
        _("Month"),
        _("Known"),
        _("Average"),
        _("Adjust."),
        _("Range"),
        _("Subsidy"),
        _("Bill"),
    ]
    grid = Grid(header, list(map(_row, forecast.months)), range(1, len(header)))
    yield with_bars(grid.without_empty_columns(), charted_values(entries), columns)
    yield Paragraph(sentences(*map(_basis, forecast.feedstocks)), quiet=True)
    yield Paragraph(
        _(
            "Known counts the reported import months of the three. Nine in ten past forecasts "
            "fell within the range, which was not measured beyond six months."
        ),
        quiet=True,
    )
    yield from gaps(entries)


def _row(month: ForecastMonth) -> list[str]:
    (when, adjustment, bill, _gap), known, low, high = month
    working = adjustment and adjustment.working
    return [
        str(when),
        UNKNOWN if known is None else f"{known}/3",
        figure(working.average.price if working else None),
        change(adjustment and adjustment.amount, 2),
        UNKNOWN if low is None or high is None else span([low, high], with_sign=True),
        minus(adjustment.subsidy, 2) if adjustment else UNKNOWN,
        figure(bill and bill.total),
    ]


def _basis(feedstock: Feedstock) -> str:
    """Say at what price a feedstock's unreported months are taken, and why."""
    if feedstock.assumed:
        reason = _("as assumed")
    else:
        reason = (
            _("the last month's") if feedstock.is_from_imports else _("the last recorded average")
        )
    return _(
        "{feedstock} imports after {month} are taken at {price} yen/t, {reason}.",
        feedstock=feedstock_name(feedstock.name),
        month=feedstock.known_through.shift(-3),
        price=figure(feedstock.stand_in_price),
        reason=reason,
    )
