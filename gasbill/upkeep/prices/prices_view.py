"""The views and records of import prices and subsidies."""

from collections.abc import Iterator, Mapping

from gasbill.i18n import N_, _
from gasbill.loading.national import FigureKey
from gasbill.model.national import (
    FEEDSTOCKS,
    Figure,
    feedstock_name,
)
from gasbill.output.data import Record
from gasbill.output.elements import Element, Grid, Heading, Paragraph
from gasbill.reports.records import money, whole
from gasbill.reports.sources_view import EVIDENCE_WORDS
from gasbill.text.figures import grouped, signed
from gasbill.upkeep.prices.price_entry import Recorded

_STATUS = {
    "added": N_("added"),
    "replaced": N_("replaced"),
    "unchanged": N_("unchanged"),
    "kept-published": N_("published figure kept"),
}


def figure_record(key: FigureKey, figure: Figure) -> Record:
    return {
        "month": str(key.month),
        "series": key.feedstock or "subsidy",
        "value": whole(figure.value) if key.feedstock else money(figure.value),
        "unit": "yen/m3" if not key.feedstock else "yen/t" if key.feedstock in FEEDSTOCKS else None,
        "evidence": figure.evidence,
        "source": str(figure.source) if figure.source else None,
    }


def _cells(key: FigureKey, figure: Figure) -> list[str]:
    series = feedstock_name(key.feedstock) if key.feedstock else _("Subsidy")
    return [
        str(key.month),
        series,
        grouped(figure.value, 0 if key.feedstock else 2),
        _(EVIDENCE_WORDS[figure.evidence]),
    ]


def _old_figure(key: FigureKey, old: Figure | None) -> str:
    return " ".join(_cells(key, old)[2:]) if old else ""


def _header() -> list[str]:
    return [_("Month"), _("Series"), _("Yen"), _("Evidence")]


def prices_view(figures: Mapping[FigureKey, Figure]) -> Iterator[Element]:
    yield Heading(_("Import prices and subsidies by reading month"))
    yield Paragraph(
        _("Prices are three-month averages per tonne. Subsidies are per m3, with tax."), quiet=True
    )
    sources = dict.fromkeys(figure.source for figure in figures.values() if figure.source)
    marks = {source: f"[{number}]" for number, source in enumerate(sources, 1)}
    rows = [
        [*_cells(key, figure), marks[figure.source] if figure.source else ""]
        for key, figure in figures.items()
    ]
    yield Grid([*_header(), _("Source")], rows, [2])
    yield from (Paragraph(f"{mark} {source}") for source, mark in marks.items())


def recorded_view(recorded: Recorded) -> Iterator[Element]:
    rows = [
        [*_cells(key, figure), _(_STATUS[status]), _old_figure(key, old)]
        for key, figure, old, status in recorded.outcomes
    ]
    if rows:
        yield Grid([*_header(), _("Result"), _("Before")], rows, [2]).without_empty_columns()
    if entry := recorded.listed:
        listed = {"month": entry.month, "value": signed(entry.value, 2)}
        yield Paragraph(
            _(
                "The adjustment for {month} is listed as {value} yen/m3, before the subsidy.",
                **listed,
            )
            if entry.key == "by_month"
            else _(
                "The adjustment for {month} is listed as {value} yen/m3, net of the subsidy, as "
                "the tariff's other months are.",
                **listed,
            )
        )
        if entry.old is not None:
            yield Paragraph(_("It was {value} before.", value=signed(entry.old, 2)))
    if recorded.effect:
        yield Paragraph(recorded.effect)
    yield from (Paragraph(_("Wrote {path}", path=path)) for path in recorded.files)
    if not recorded.files:
        yield Paragraph(_("Nothing needed changing."))
