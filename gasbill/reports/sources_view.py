"""What a result rests on, as the last step of its explanation."""

from decimal import Decimal

from gasbill.i18n import N_, _, listing
from gasbill.model.month import parse_month
from gasbill.model.national import ESTIMATED, PUBLISHED, UNVERIFIED, feedstock_name
from gasbill.output.data import Record
from gasbill.output.elements import Step
from gasbill.reports.shared_wording import percent
from gasbill.reports.sources import ASSUMED, GIVEN, IN_TARIFF
from gasbill.text.figures import grouped

EVIDENCE_WORDS = {
    PUBLISHED: N_("published"),
    ESTIMATED: N_("estimated"),
    UNVERIFIED: N_("unverified"),
    GIVEN: N_("as given"),
    IN_TARIFF: N_("from the tariff"),
    ASSUMED: N_("assumed"),
}
_SERIES = {
    "subsidy": N_("Subsidy"),
    "tax_rate": N_("Tax rate"),
    "average_price": N_("Average price"),
    "adjustment": N_("Adjustment"),
    "net_adjustment": N_("Net adjustment"),
    "unit_rate": N_("Unit rate"),
}


def sources_step(sources: Record) -> Step:
    """Word the record of a result's sources, a line for each."""
    lines = [*map(_tariff, sources["tariffs"]), *map(_figure, sources["figures"])]
    return Step(_("Sources"), [*lines, f"gasbill {sources['version']}"])


def _tariff(tariff: Record) -> str:
    file = _("bundled {name}", name=tariff["file"]) if tariff["bundled"] else tariff["file"]
    name = _("The revision from {month}", month=parse_month(tariff["from"]))
    return _("{name}: {terms}", name=name, terms=listing(filter(None, [file, tariff["source"]])))


def _figure(figure: Record) -> str:
    series, value = figure["series"], Decimal(figure["value"])
    name = _(_SERIES[series]) if series in _SERIES else feedstock_name(series)
    terms = [
        f"{percent(value)}%" if series == "tax_rate" else grouped(value),
        _(EVIDENCE_WORDS[figure["evidence"]]),
        figure["file"],
        figure["source"],
    ]
    name = _("{name}, {month}", name=name, month=parse_month(figure["month"]))
    return _("{name}: {terms}", name=name, terms=listing(filter(None, terms)))
