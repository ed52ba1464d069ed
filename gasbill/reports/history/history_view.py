"""The view and record of a run of months."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from gasbill.engine.bill import Bill
from gasbill.i18n import _, listing
from gasbill.loading.catalog import describe_spans
from gasbill.model.caveat import public_caveats
from gasbill.model.names import titled
from gasbill.model.national import feedstock_name
from gasbill.output.data import Record
from gasbill.output.elements import UNKNOWN, Element, Grid, Heading, Paragraph
from gasbill.reports.bars import with_bars
from gasbill.reports.history.past_months import History, HistoryMonth
from gasbill.reports.records import adjustment_figures, envelope, quantity
from gasbill.reports.shared_wording import change, figure, minus, volume


def history_record(history: History) -> Record:
    rows = [
        {
            "month": str(entry.month),
            **adjustment_figures(entry.adjustment),
            "total": entry.bill and entry.bill.total,
            "estimated": entry.estimated,
            "reason": entry.gap and entry.gap.problem,
            "caveats": public_caveats(entry.caveats),
        }
        for entry in history.entries
    ]
    body = plan_and_usage(history.entries) | {"rows": rows}
    return envelope(history.tariff.id, None, body, history.caveats)


def plan_and_usage(entries: Sequence[HistoryMonth]) -> Record:
    """Return the keys that say what the months' bills are for."""
    bill = _any_bill(entries)
    return {"plan": bill and bill.contract.plan.id, "usage": bill and quantity(bill.usage)}


def history_view(history: History, columns: int) -> Iterator[Element]:
    """Yield a table of months with a bar for each, which fits in so many terminal columns."""
    entries = history.entries
    yield Heading(
        _(
            "{utility}: {first} to {last}",
            utility=history.tariff.name,
            first=entries[0].month,
            last=entries[-1].month,
        )
    )
    bill = _any_bill(entries)
    yield from plan_and_usage_line(entries)
    yield Paragraph(
        _("Prices are in yen per tonne; the adjustment and subsidy in yen per m3."), quiet=True
    )
    feedstocks = list(dict.fromkeys(name for entry in entries for name in _prices(entry)))
    header = [
        _("Month"),
        *map(feedstock_name, feedstocks),
        _("Average"),
        _("Adjust."),
        _("Subsidy"),
        _("Bill") if bill else _("Net"),
    ]
    grid = Grid(
        header,
        [_row(entry, feedstocks, charts_bill=bool(bill)) for entry in entries],
        range(1, len(header)),
    ).without_empty_columns()
    yield with_bars(grid, charted_values(entries), columns)
    if any(entry.estimated for entry in entries):
        yield Paragraph(_("* Import prices are estimated."), quiet=True)
    yield from gaps(entries)


def _any_bill(entries: Sequence[HistoryMonth]) -> Bill | None:
    return next((entry.bill for entry in entries if entry.bill), None)


def plan_and_usage_line(entries: Sequence[HistoryMonth]) -> Iterator[Paragraph]:
    """Yield what the months' bills are for, if there are any."""
    if bill := _any_bill(entries):
        yield Paragraph(listing([titled(bill.contract.plan), volume(bill.usage)]))


def charted_values(entries: Sequence[HistoryMonth]) -> list[Decimal | None]:
    """Return each month's bill or, if no month has one, its net adjustment."""
    if _any_bill(entries):
        return [Decimal(entry.bill.total) if entry.bill else None for entry in entries]
    return [entry.adjustment.net if entry.adjustment else None for entry in entries]


def gaps(entries: Sequence[HistoryMonth]) -> Iterator[Paragraph]:
    """Yield a line for each run of months that could not be priced for one reason."""
    for _remedy, run in groupby(entries, lambda entry: entry.gap and entry.gap.remedy):
        alike = list(run)
        if gap := alike[0].gap:
            span = describe_spans([(alike[0].month, alike[-1].month)])
            yield Paragraph(_("Gap, {span}: {reason}", span=span, reason=gap.problem), quiet=True)


def _prices(entry: HistoryMonth) -> dict[str, Decimal]:
    working = entry.adjustment and entry.adjustment.working
    return dict(working.average.prices) if working else {}


def _row(entry: HistoryMonth, feedstocks: list[str], *, charts_bill: bool) -> list[str]:
    adjustment = entry.adjustment
    working = adjustment.working if adjustment else None
    return [
        f"{entry.month}*" if entry.estimated else str(entry.month),
        *(figure(_prices(entry).get(name)) for name in feedstocks),
        figure(working.average.price if working else None),
        change(adjustment.amount if adjustment else None, 2),
        minus(adjustment.subsidy, 2) if adjustment else UNKNOWN,
        figure(entry.bill.total if entry.bill else None)
        if charts_bill
        else change(adjustment.net if adjustment else None, 2),
    ]
