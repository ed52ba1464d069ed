"""Phrases that several views share."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.discounts import cap_alone, percent_in
from gasbill.i18n import _, listing, mention
from gasbill.model.month import ALL_YEAR, Month, Season
from gasbill.model.numbers import exact
from gasbill.model.offers import Discount, Fee
from gasbill.output.elements import UNKNOWN, Paragraph
from gasbill.text.figures import digits, grouped, signed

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


def offer_size(offer: Discount | Fee, month: Month) -> str:
    """Word how much a discount or fee is."""
    if offer.given:
        return _("an amount for each customer")
    if isinstance(offer, Discount):
        if offer.max_percent is not None:
            return _("up to {percent}%", percent=digits(offer.max_percent))
        if offer.yen_per_m3 is not None:
            return _("{yen} yen/m3", yen=grouped(offer.yen_per_m3))
        if offer.percent is not None:
            return f"{digits(percent_in(offer, month) or 0)}%"
    return _("{yen} yen", yen=grouped(offer.yen or 0))


def offer_terms(adjustment: Adjustment, offer: Discount | Fee, *, with_condition: bool) -> str:
    """Word all that a customer needs to know about a discount or a fee, on one line."""
    when = offer.availability
    terms = [
        offer_size(offer, adjustment.month),
        season_title(when.season) if when.season != ALL_YEAR else "",
        _("from {month}", month=when.first) if when.first else "",
        _("through {month}", month=when.last) if when.last else "",
    ]
    if isinstance(offer, Discount):
        cap = cap_alone(adjustment, offer)
        names = {other.id: other.name for other in adjustment.tariff.discounts}
        terms += (
            "" if cap is None else _("at most {yen} yen", yen=grouped(cap)),
            _("in place of {names}", names=" + ".join(str(part.name) for part in offer.members))
            if offer.members
            else "",
            _("not with {names}", names=listing(names[other] for other in offer.excludes))
            if offer.excludes
            else "",
        )
    elif not offer.taxed:
        terms.append(_("not taxed"))
    described = listing(filter(None, [*terms, _("automatic") if when.automatic else ""]))
    return (
        _("{terms}. {condition}", terms=described, condition=when.condition)
        if when.condition and with_condition
        else described
    )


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
