"""From the cells of a row to a request."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache, partial
from typing import Any

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import Naming, _
from gasbill.inputs.parsers import is_nothing, sized_claim
from gasbill.inputs.table import INPUTS
from gasbill.ledger.columns import Binding, Columns
from gasbill.ledger.notations import (
    plain_date,
    with_decimal_point,
    with_year,
)
from gasbill.ledger.vocabulary import is_blank, is_idle, is_tick
from gasbill.loading.layout import Layout, code_key
from gasbill.model.month import parse_date, parse_month
from gasbill.model.names import find
from gasbill.model.offers import Discount, Fee
from gasbill.model.request import PARTS, Claim, Request
from gasbill.text.spelling import narrow

# An empty cell in these takes the option. In any other column it means "none".
_FALL_BACK = ("utility", "month", "plan")
_MAY_BE_BLANK = (
    "moved_in",
    "moved_out",
    "paid",
    "reading_date",
    "previous_reading_date",
    "removed_reading",
    "installed_reading",
)
_EMPTY = Request()
# The dates whose year follows from the reading month.
_NEAR_THE_MONTH = ("reading_date", "previous_reading_date", "start", "end")
_CELLS_REMEMBERED = 4096


class RowReader:
    """Lays a row's cells over the options. Each column has its own parser, which remembers."""

    def __init__(
        self, columns: Columns, options: Request, layout: Layout | None, decimal_comma: bool
    ) -> None:
        self._columns, self._layout, self.decimal_comma = columns, layout, decimal_comma
        replaced = [
            name for name in INPUTS if columns.holds_all_of(name) and name not in _FALL_BACK
        ]
        self.options = options.updated(**{name: _EMPTY.value(name) for name in replaced})
        self.warnings = [
            _(
                "The option for {name} is not used, because the file has that column.",
                name=INPUTS[name].label,
            )
            for name in replaced
            if options.value(name) != _EMPTY.value(name)
        ]
        self._usage_alone = (
            not columns.has("current_reading") and options.meter.current_reading is None
        )
        self._parsers = [
            (binding, lru_cache(_CELLS_REMEMBERED)(partial(self._parse, binding)))
            for binding in columns.bindings
        ]

    def request(
        self, row: Sequence[str], names: Collection[str] = INPUTS
    ) -> tuple[Request, tuple[str, ...]]:
        """The request in the inputs `names`, with a note for each cell that a default filled."""
        values: dict[str, Any] = {}
        notes: tuple[str, ...] = ()
        for binding, parse in self._parsers:
            name = binding.input
            if name not in names:
                continue
            value = parse(row[binding.position])
            if value is None:
                if name in _FALL_BACK:
                    notes += (
                        _(
                            "The cell under {title} is empty, so the default was used.",
                            title=quoted(self._columns.title(name) or ""),
                        ),
                    )
            elif name in ("discounts", "fees"):
                held = values.get(name, self.options.value(name))
                values[name] = held + tuple(claim for claim in value if claim not in held)
            else:
                values[name] = f"{values[name]} {value}" if name in values else value
        request = self.options.updated(**values)
        dates = request.dates
        if "month" in names and not (
            request.month
            or dates.reading_date
            or dates.end
            or (dates.moved_out and dates.previous_reading_date)
        ):
            field = next(
                (
                    name
                    for name in ("reading_date", "end")
                    if self._columns.has(name) and not self._columns.has("month")
                ),
                "month",
            )
            raise GasbillError(_("The month is empty."), _("Fill it in."), field=field)
        return request, notes

    def _parse(self, binding: Binding, cell: str) -> Any:
        name, text = binding.input, self._decoded(binding.input, cell.strip())
        try:
            if binding.offer:
                return self._claim(binding.offer, text)
            if not (text or (name == "usage" and self._usage_alone)) or (
                name in _MAY_BE_BLANK and is_blank(text)
            ):
                return None
            if text == "0" and INPUTS[name].parse is parse_date:
                return None
            return INPUTS[name].parse(
                with_decimal_point(text) if self.decimal_comma and INPUTS[name].numeric else text
            )
        except GasbillError as error:
            error.field, error.position = name, binding.position
            raise

    def _claim(self, offer: Discount | Fee, text: str) -> tuple[Claim, ...] | None:
        """A cell under a discount's or a fee's own name: its amount, its percentage or a tick."""
        if is_idle(text):
            return None
        is_sized = offer.given or (isinstance(offer, Discount) and offer.max_percent is not None)
        if not is_sized and (is_tick(text) or find(text, [offer])):
            return () if offer.availability.automatic else (Claim(offer.id),)
        return (sized_claim(offer.id, with_decimal_point(text) if self.decimal_comma else text),)

    def _decoded(self, name: str, text: str) -> str:
        """A cell with the layout's codes and form of date put into plain words."""
        layout = self._layout
        if layout and (codes := layout.codes.get(name)):
            parts = (
                [text]
                if code_key(text) in codes or name not in ("discounts", "fees")
                else re.split(r"[;,、/\s]+", text)
            )
            words = [
                codes[code_key(part)].string() or "" if code_key(part) in codes else part
                for part in parts
            ]
            return ";".join(word for word in words if len(words) == 1 or not is_nothing(word))
        if layout and layout.dates and INPUTS[name].parse in (parse_date, parse_month):
            if layout.dates == "mm/dd" and name in _NEAR_THE_MONTH:
                return with_year(narrow(text), self.options.month)
            return plain_date(narrow(text), layout.dates, is_month=name == "month")
        return text


def as_column(columns: Columns, outer: Naming) -> Naming:
    """Words an input as the column to fill. What holds for a whole run is left to `outer`."""

    def wording(name: str, value: str = "") -> str:
        if title := columns.title(name):
            column = _("the column {title}", title=quoted(title))
            return _("{value} in {column}", value=value, column=column) if value else column
        if PARTS.get(name) in ("terms", "dates", "meter"):
            return _("a column {title}", title=quoted(INPUTS[name].label))
        return outer(name, value)

    return wording
