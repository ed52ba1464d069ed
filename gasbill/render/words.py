"""Phrases that several views share."""

from decimal import Decimal

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.discounts import cap_alone
from gasbill.i18n import N_, _, listing
from gasbill.model.month import ALL_YEAR, Month, Season
from gasbill.model.names import Named
from gasbill.model.numbers import digits, exact, grouped, signed
from gasbill.model.tariff import Extra
from gasbill.render.blocks import UNKNOWN

DEMAND_CHARGES = {"flow": N_("Flow charge"), "peak_month_usage": N_("Peak-month charge")}


def figure(value: Decimal | int | None, places: int = 0) -> str:
    return UNKNOWN if value is None else grouped(value, places)


def change(value: Decimal | int | None, places: int = 0) -> str:
    return UNKNOWN if value is None else signed(value, places)


def minus(value: Decimal | int, places: int = 0) -> str:
    return "-" * bool(value) + grouped(value, places)


def volume(usage: Decimal) -> str:
    return _("{usage} m3", usage=grouped(usage))


def month_title(month: Month) -> str:
    return _("{month}", month=month)


def titled(item: Named) -> str:
    return item.id if str(item.name) == item.id else _("{name} ({id})", name=item.name, id=item.id)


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


def extra_size(extra: Extra) -> str:
    if extra.max_percent is not None:
        return _("up to {percent}%", percent=digits(extra.max_percent))
    return (
        _("{yen} yen", yen=grouped(extra.yen))
        if extra.percent is None
        else f"{digits(extra.percent)}%"
    )


def extra_terms(adjustment: Adjustment, extra: Extra) -> str:
    """All that a customer needs to know about a discount or a fee, on one line."""
    cap = cap_alone(adjustment, extra)
    names = {other.id: other.name for other in adjustment.tariff.discounts}
    terms = [
        extra_size(extra),
        season_title(extra.season) if extra.season != ALL_YEAR else "",
        "" if cap is None else _("at most {yen} yen", yen=grouped(cap)),
        _("automatic") if extra.automatic else "",
        _("in place of {names}", names=" + ".join(str(names[part]) for part in extra.combines))
        if extra.combines
        else "",
        _("not with {names}", names=listing(names[other] for other in extra.excludes))
        if extra.excludes
        else "",
    ]
    described = listing(filter(None, terms))
    return (
        _("{terms}. {condition}", terms=described, condition=extra.condition)
        if extra.condition
        else described
    )
