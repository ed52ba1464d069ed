"""Finding the slips in figures that a user typed: as options, for `prices add`, or into a file."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.slips import (
    LastAdjustment,
    Slip,
    slip_in_price,
    slip_in_subsidy,
    slip_since_last_adjustment,
)
from gasbill.loading.catalog import Catalog
from gasbill.loading.national import FigureKey
from gasbill.loading.source import Source
from gasbill.model.month import Month
from gasbill.model.national import PUBLISHED, NationalMonth
from gasbill.model.numbers import ZERO, exact
from gasbill.model.phrase import Phrase, phrase
from gasbill.model.remark import Remark
from gasbill.model.tariff import ListedAdjustments, Tariff
from gasbill.place import Place

# An adjustment is not held against one from longer ago than so many months.
_RECENT_MONTHS = 3


class FiledSlip(NamedTuple):
    """A slip in one of the user's files, with its place and the way to accept the figure."""

    slip: Slip
    month: Month
    source: Source
    line: int
    remedy: Phrase

    def as_warning(self) -> Remark:
        place = Place(str(self.source.path), line=self.line)
        return self.slip.as_warning(self.remedy)._replace(place=place).headed_by(place)


def slips_in(
    catalog: Catalog, known: NationalMonth, prices: Mapping[str, Decimal], subsidy: Decimal | None
) -> dict[FigureKey, Slip]:
    """Hold some prices and any subsidy against what is known for their month."""
    month = known.month
    found = {
        FigureKey("prices", month, name): slip_in_price(name, prices, known, catalog.national)
        for name in prices
    }
    if subsidy is not None:
        found[FigureKey("subsidies", month)] = slip_in_subsidy(subsidy, known, catalog.national)
    return {key: slip for key, slip in found.items() if slip}


def filed_figure_slips(catalog: Catalog, month: Month) -> dict[FigureKey, FiledSlip]:
    """Hold the figures that the user's files give as published against the bundled ones."""
    entries = {
        key: entry
        for key, entry in catalog.own.national.items()
        if key.month == month and entry.figure.evidence == PUBLISHED
    }
    if not entries:
        return {}
    prices = {key.feedstock: entries[key].figure.value for key in entries if key.feedstock}
    subsidy = entries.get(FigureKey("subsidies", month))
    slips = slips_in(catalog, Catalog().national(month), prices, subsidy and subsidy.figure.value)
    return {
        key: FiledSlip(
            slip, month, entry.source, entry.line, _accept(entry.value_key, entry.figure.value)
        )
        for key, slip in slips.items()
        if not (entry := entries[key]).figure.accepted
    }


@exact
def slip_since_last_listed(
    catalog: Catalog, tariff: Tariff, month: Month, adjustment: Decimal, *, is_net: bool
) -> Slip | None:
    """Hold an adjustment against the last one that the tariff lists before its month."""
    rule = tariff.adjustment
    assert isinstance(rule, ListedAdjustments)

    def subsidy_off(when: Month, is_net: bool) -> Decimal:
        figure = catalog.national(when).subsidy if is_net and tariff.subsidised else None
        return figure.value if figure else ZERO

    for before in (month.shift(-back) for back in range(1, _RECENT_MONTHS + 1)):
        if before in rule.listed:
            move = subsidy_off(before, before in rule.net_by_month) - subsidy_off(month, is_net)
            last = LastAdjustment(before, rule.listed[before], move)
            return slip_since_last_adjustment(
                adjustment, month, last, is_lp_gas=not tariff.subsidised
            )
    return None


def filed_adjustment_slips(catalog: Catalog, tariff: Tariff, month: Month) -> Iterator[FiledSlip]:
    """Yield any slip in the adjustment that one of the user's revisions lists for a month."""
    rule, revision = tariff.adjustment, catalog.own_revision(tariff)
    if not (revision and isinstance(rule, ListedAdjustments)):
        return
    if month in rule.listed and month not in rule.accepted:
        value, is_net = rule.listed[month], month in rule.net_by_month
        if slip := slip_since_last_listed(catalog, tariff, month, value, is_net=is_net):
            remedy = _accept("yen_per_m3", value)
            yield FiledSlip(slip, month, revision.source, rule.lines[month], remedy)


def _accept(value_key: str, value: Decimal) -> Phrase:
    written = f"{{{value_key}: {value:f}, accepted: true}}"
    return phrase("If it is right, write it as {written}.", written=written)
