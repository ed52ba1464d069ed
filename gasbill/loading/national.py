"""Reading a file of import prices, subsidies or tax rates."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.inputs.parsers import parse_price
from gasbill.loading.fields import Field, identified, keyed
from gasbill.loading.rules import parse_tax_rate
from gasbill.loading.source import Source
from gasbill.model.month import Month, parse_month
from gasbill.model.national import EVIDENCE, PUBLISHED, Figure
from gasbill.model.quantities import SUBSIDY

SECTIONS = ("prices", "subsidies", "tax_rates", "subsidies_known_through")
# The keys that a figure may have besides its evidence and source, by the key of its value.
_MORE_KEYS = {
    "yen_per_tonne": "accepted",
    "value": "accepted",
    "yen_per_m3": "accepted programme url",
    "rate": "",
}


class FigureKey(NamedTuple):
    """Which figure is meant: its section of the file, its month, and a price's feedstock."""

    section: str
    month: Month
    feedstock: str = ""


class FigureEntry(NamedTuple):
    """A figure with the place where it is written, and the key that holds its value there."""

    figure: Figure
    source: Source
    line: int
    value_key: str


class NationalFile(NamedTuple):
    entries: dict[FigureKey, FigureEntry]
    subsidies_known_through: Month | None


def read_national(root: Field) -> NationalFile:
    root.expect("format", " ".join(SECTIONS))
    entries: dict[FigureKey, FigureEntry] = {}

    def add(key: FigureKey, field: Field, value_key: str, parse: Callable[[str], Decimal]) -> None:
        if figure := _figure(field, value_key, parse):
            entries[key] = FigureEntry(figure, root.source, field.line, value_key)

    for month, feedstocks in keyed(root["prices"], parse_month).items():
        for feedstock, field in identified(feedstocks).items():
            value_key = "value" if field.has("value") else "yen_per_tonne"
            add(
                FigureKey("prices", month, feedstock),
                field,
                value_key,
                partial(parse_price, feedstock),
            )
    for month, field in keyed(root["subsidies"], parse_month).items():
        add(FigureKey("subsidies", month), field, "yen_per_m3", SUBSIDY.parse)
    for month, field in keyed(root["tax_rates"], parse_month).items():
        add(FigureKey("tax_rates", month), field, "rate", parse_tax_rate)
    return NationalFile(entries, root["subsidies_known_through"].month())


def _figure(field: Field, value_key: str, parse: Callable[[str], Decimal]) -> Figure | None:
    """Read a bare number, which counts as published, or a mapping with its evidence."""
    if not field.is_mapping:
        value = field.read(parse)
        return None if value is None else Figure(value)
    field.expect(value_key, f"evidence source {_MORE_KEYS[value_key]}")
    value = field[value_key].read(parse)
    evidence = field["evidence"].choice(EVIDENCE) or PUBLISHED
    source, programme = field["source"].text(), field["programme"].text()
    url, accepted = field["url"].read(parse_url), field["accepted"].flag(False)
    return None if value is None else Figure(value, evidence, source, programme, url, accepted)


def parse_url(text: str) -> str:
    if not re.fullmatch(r"https?://[!-~]+", text.strip()):
        raise GasbillError(
            _("{text} is not a web address.", text=quoted(text)),
            _("Write it whole, beginning with https://."),
        )
    return text.strip()
