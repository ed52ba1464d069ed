"""Phrases that several views share."""

import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.rates import RateTable
from gasbill.i18n import _, mention, sentences
from gasbill.model.month import ALL_YEAR, Month, Season
from gasbill.model.names import Text
from gasbill.model.numbers import exact
from gasbill.output.elements import UNKNOWN, Grid, Paragraph
from gasbill.text.figures import digits, grouped, signed
from gasbill.text.spelling import short_listing

MOST_PLANS_SHOWN = 40


def figure(value: Decimal | int | None, places: int = 0) -> str:
    """Write a number with commas, or a dash if it is unknown."""
    return UNKNOWN if value is None else grouped(value, places)


def change(value: Decimal | int | None, places: int = 0) -> str:
    """Write a number with its sign, or a dash if it is unknown."""
    return UNKNOWN if value is None else signed(value, places)


def minus(value: Decimal | int, places: int = 0) -> str:
    """Write an amount that is taken off, with a minus sign unless it is zero."""
    return f"-{grouped(value, places)}" if value else grouped(value, places)


def volume(usage: Decimal) -> str:
    return _("{usage} m3", usage=grouped(usage))


def month_title(month: Month) -> str:
    return _("{month}", month=month)


def season_title(season: Season) -> str:
    if season == ALL_YEAR:
        return _("All year")
    first, last = (Month(1, number) for number in season)
    if first == last:
        return _("{first.name:.3}", first=first)
    return _("{first.name:.3}-{last.name:.3}", first=first, last=last)


def usage_range(lower: Decimal | None, upper: Decimal | None) -> str:
    if upper is None:
        return _("any") if lower is None else _("over {lower}", lower=grouped(lower))
    if lower is None:
        return _("0 to {upper}", upper=grouped(upper))
    return _("over {lower} to {upper}", lower=grouped(lower), upper=grouped(upper))


@exact
def percent(rate: Decimal) -> str:
    return digits(rate * 100)


def tax_basis(adjustment: Adjustment) -> str:
    if adjustment.tariff.tax_included:
        return _(
            "Amounts are in yen and include {percent}% tax.", percent=percent(adjustment.tax_rate)
        )
    return _("Amounts are in yen, before {percent}% tax.", percent=percent(adjustment.tax_rate))


def day_title(day: date) -> str:
    return _("{day.day} {month.name:.3} {day.year}", day=day, month=Month.of(day))


def tax_word(adjustment: Adjustment) -> str:
    return _("with tax") if adjustment.tariff.tax_included else _("before tax")


def rates_basis(table: RateTable) -> str:
    """Say whether the rates include tax, and which adjustment and subsidy they hold."""
    plans_by_terms: dict[str, dict[str, Text]] = {}
    for own, plan, *_rest in table.seasons:
        plans_by_terms.setdefault(_adjustment_terms(own), {})[plan.id] = plan.name
    usual, *others = plans_by_terms or [_adjustment_terms(table.adjustment)]
    exceptions = (
        _(
            "For {plans}: {terms}",
            plans=short_listing(list(plans_by_terms[terms].values())),
            terms=terms or _("There is no adjustment."),
        )
        for terms in others
    )
    return sentences(tax_basis(table.adjustment), usual, *exceptions)


def _adjustment_terms(adjustment: Adjustment) -> str:
    subsidy = grouped(adjustment.subsidy, 2)
    return sentences(
        _("The adjustment is {amount} yen/m3.", amount=signed(adjustment.amount, 2))
        if adjustment.amount
        else "",
        _("Unit rates are net of a subsidy of {amount} yen/m3.", amount=subsidy)
        if adjustment.subsidy
        else "",
    )


def span(amounts: Iterable[Decimal], *, with_sign: bool = False) -> str:
    """Word some amounts as one figure, or as the least and the most."""
    ordered, written = sorted(amounts), signed if with_sign else grouped
    least, most = written(ordered[0], 2), written(ordered[-1], 2)
    return least if least == most else _("{least} to {most}", least=least, most=most)


def in_columns(header: Sequence[str], pairs: Sequence[tuple[str, str]], groups: int) -> Grid:
    """Lay out a long table of two columns in up to so many groups, side by side."""
    depth = math.ceil(len(pairs) / groups)
    groups = math.ceil(len(pairs) / depth)
    padded = [*pairs, *[("", "")] * (groups * depth - len(pairs))]
    rows = [[cell for pair in padded[at::depth] for cell in pair] for at in range(depth)]
    return Grid([*header] * groups, rows, range(groups * 2), shaded=range(0, groups * 2, 2))


def more_plans(count: int, command: str = "") -> Iterator[Paragraph]:
    """Yield a line that counts the plans which a table left out, if there are too many to show.

    `command` lists them all, where that is not the command which is running.
    """
    if count > MOST_PLANS_SHOWN:
        yield Paragraph(
            _(
                "... and {count:,} more plans. {csv} lists them all.",
                count=count - MOST_PLANS_SHOWN,
                csv=f"{command} {mention('format', 'csv')}".strip(),
            )
        )
