"""From the cells of a row to a request."""

import operator
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from gasbill.engine.period import first_period
from gasbill.engine.usage import MeterValues
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import Naming, _
from gasbill.inputs.column_inputs import COLUMN_INPUTS
from gasbill.inputs.parsers import is_nothing, says_estimated, sized_claim
from gasbill.inputs.sale_inputs import SALES, parse_yen, tax_words_in
from gasbill.inputs.table import INPUTS, PRICING_INPUTS
from gasbill.ledger import words
from gasbill.ledger.addresses import with_part
from gasbill.ledger.columns import Binding, Columns
from gasbill.ledger.notations import is_month_number, plain_date, with_decimal_point
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import as_yes_or_no, header_has, is_tick, part_of_address, says_none
from gasbill.loading.layout_file import Code, Layout, code_key
from gasbill.message_kinds import Kind
from gasbill.model.month import parse_date, parse_month
from gasbill.model.names import find
from gasbill.model.numbers import Quantity
from gasbill.model.offers import Discount, Fee
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, Remarks, note, warning
from gasbill.model.request import (
    ADDRESS_INPUTS,
    CLAIM_INPUTS,
    PARTS,
    READING_INPUTS,
    Claim,
    Request,
)
from gasbill.model.sales import Sale
from gasbill.place import Place
from gasbill.sheets.sheet import RowBlock

# A whole row, or some of its cells by position.
Cells = Sequence[str] | Mapping[int, str]

# All that a ledger's row can give, and the part of that which its bill depends on.
ROW_INPUTS, PRICED_INPUTS = frozenset((*INPUTS, SALES)), (*PRICING_INPUTS, SALES)
# An empty cell in these takes the option. In any other column it means "none".
_FALL_BACK = ("utility", "month", "plan")
_EMPTY = Request()
_CELLS_REMEMBERED = 4096
# A column of readings that all parse as they stand, with a NUL around each.
_are_plain_readings = re.compile(r"\0(?:[0-9]{1,9}+(?:\.[0-9]{1,4}+)?+\0)*+").fullmatch
_is_whole = re.compile("[0-9]{1,9}").fullmatch


class RowReader:
    """Turns rows into requests. The command's options supply whatever the file does not."""

    def __init__(
        self,
        columns: Columns,
        options: Request,
        layout: Layout,
        names: TariffNames,
        decimal_comma: bool,
    ) -> None:
        self._columns, self._layout, self.decimal_comma = columns, layout, decimal_comma
        self._names, self._given = names, options
        self._latest_readings: dict[int, tuple[Sequence[str], list[Any]]] = {}
        replaced = [
            name for name in INPUTS if columns.holds_all_of(name) and name not in _FALL_BACK
        ]
        self.options = options.updated(**{name: _EMPTY.value(name) for name in replaced})
        self.warnings = [
            warning(
                Kind.UNUSED_INPUT,
                "The option for {name} is not used, because the file has that column.",
                name=COLUMN_INPUTS[name].label,
                place=Place(column=columns.title(name)),
            )
            for name in replaced
            if options.value(name) != _EMPTY.value(name)
        ]
        self._needs_usage = not any(
            columns.has(name) or options.value(name) is not None
            for name in ("current_reading", "previous_usage")
        )
        self._has_previous_dates = columns.has("previous_reading_date")
        self._parsers = [
            (binding, lru_cache(_CELLS_REMEMBERED)(partial(self.parse, binding)))
            for binding in sorted(columns.bindings, key=self._place_in_an_address)
        ]
        # 検針区分 holds two inputs: the kind of period, and any mark of an estimate.
        self._parsers += [
            (Binding("estimated", at), lru_cache(_CELLS_REMEMBERED)(self._marks_an_estimate))
            for at in columns.positions("period")
        ]
        self._given_meter = self.options.meter._asdict()
        self._meter_parsers = [each for each in self._parsers if each[0].input in self._given_meter]

    def _place_in_an_address(self, binding: Binding) -> int:
        title = self._columns.titles[binding.position]
        return part_of_address(title) if binding.input in ADDRESS_INPUTS else 0

    def for_columns(self, columns: Columns, names: TariffNames) -> "RowReader":
        """Return a reader with the same options and layout, for a table with more columns."""
        return RowReader(columns, self._given, self._layout, names, self.decimal_comma)

    def fields(self, row: Cells) -> dict[str, Any]:
        """Read a line of a book of entries, by input. A cell that says nothing gives None."""
        return {binding.input: parse(row[binding.position]) for binding, parse in self._parsers}

    def positions(self, *names: str) -> list[int]:
        """Return the positions of the cells that these inputs are read from."""
        return [binding.position for binding, _parse in self._parsers if binding.input in names]

    def request(self, row: Cells, names: Collection[str] = ROW_INPUTS) -> tuple[Request, Remarks]:
        """Read the inputs `names` from a row, with a note for each cell that a default filled."""
        values: dict[str, Any] = {}
        notes: Remarks = ()
        for binding, parse in self._parsers:
            name = binding.input
            if name not in names:
                continue
            value = parse(row[binding.position])
            if value is None:
                if name in _FALL_BACK:
                    notes += (self._default_note(name),)
            elif name in CLAIM_INPUTS:
                held = values.get(name, self.options.value(name))
                values[name] = self._names.each_once(held, value, name) if held else value
            elif name in ADDRESS_INPUTS:
                title = self._columns.titles[binding.position]
                values[name] = with_part(values.get(name, ""), value, title)
            elif name == SALES:
                values[name] = (*values.get(name, ()), value)
            else:
                values[name] = value
        request = self.options.updated(**values)
        if "month" in names:
            self._require_month(request)
        if "moved_in" in values and "previous_reading_date" in names and self._has_previous_dates:
            dates, remarks = first_period(request.dates)
            return request._replace(dates=dates), notes + remarks
        return request, notes

    def meters(self, block: RowBlock) -> Iterable[MeterValues | None]:
        """Return the meter that `request` gives for each row, or None for one with a bad cell.

        For speed: readings differ on every row, so they are read a column at a time.
        """
        count = len(block)
        columns = {name: [value] * count for name, value in self._given_meter.items()}
        bad_rows = set()
        for binding, parse in self._meter_parsers:
            name, cells = binding.input, block.columns[binding.position]
            if name in READING_INPUTS and (plain := self._plain_readings(block, binding.position)):
                columns[name] = plain
            else:
                for index, cell in enumerate(cells):
                    try:
                        if (value := parse(cell)) is not None:
                            columns[name][index] = value
                    except GasbillError:
                        bad_rows.add(index)
        meters = zip(*columns.values(), strict=True)
        if bad_rows:
            return (None if index in bad_rows else meter for index, meter in enumerate(meters))
        return meters

    def differences(self, block: RowBlock) -> Iterable[int] | None:
        """Return each row's reading less its previous one, if whole readings are all there is."""
        parsed = {binding.input: binding.position for binding, _parse in self._meter_parsers}
        is_given = any(each is not None for each in self._given_meter.values())
        if is_given or parsed.keys() != set(READING_INPUTS):
            return None
        previous, current = (self._plain_readings(block, parsed[name]) for name in READING_INPUTS)
        are_whole = all(each and type(each[0]) is int for each in (previous, current))
        return map(operator.sub, current, previous) if are_whole else None

    def meter(self, row: Sequence[str]) -> MeterValues | None:
        """Return what `meters` gives for a lone row."""
        values = self._given_meter.copy()
        for (name, position, _offer), parse in self._meter_parsers:
            cell = row[position]
            try:
                value = int(cell) if name in READING_INPUTS and _is_whole(cell) else parse(cell)
            except GasbillError:
                return None
            if value is not None:
                values[name] = value
        return tuple(values.values())

    def values(self, block: RowBlock, name: str) -> list[Any]:
        """Return one of the meter's inputs for each row. A cell that is empty or bad gives None."""
        for binding, parse in self._parsers:
            if binding.input == name:
                cells = block.columns[binding.position]
                if name in READING_INPUTS and (
                    plain := self._plain_readings(block, binding.position)
                ):
                    return plain
                found = dict.fromkeys(cells)
                for cell in found:
                    with suppress(GasbillError):
                        found[cell] = parse(cell)
                return [found[cell] for cell in cells]
        return [self.options.value(name)] * len(block)

    def _plain_readings(self, block: RowBlock, position: int) -> list[Any]:
        """Return a column of readings if all parse as they stand, and otherwise an empty list.

        For speed, the latest is remembered: a review asks for what pricing has just read.
        """
        cells = block.columns[position]
        latest_cells, readings = self._latest_readings.get(position, (None, []))
        if cells is not latest_cells:
            text, readings = block.text(position), []
            if _are_plain_readings(text) and not (self.decimal_comma and "." in text):
                readings = list(map(Decimal if "." in text else int, cells))
            self._latest_readings[position] = cells, readings
        return readings

    def number(self, cell: str, quantity: Quantity) -> Decimal:
        """Parse a cell that is no input, such as a billed amount, in the file's own notation."""
        return quantity.parse(with_decimal_point(cell) if self.decimal_comma else cell)

    def _default_note(self, name: str) -> Remark:
        title = self._columns.title(name) or ""
        fact = phrase(
            "The cell under {title} is empty, so the default was used.", title=quoted(title)
        )
        return note(Kind.DEFAULT_USED, fact, place=Place(column=title))

    def _require_month(self, request: Request) -> None:
        """Refuse a row whose month is neither stated nor follows from its dates."""
        dates, columns = request.dates, self._columns
        is_closing = dates.moved_out and dates.previous_reading_date
        if request.month or dates.reading_date or dates.end or is_closing:
            return
        empty = [name for name in ("month", "reading_date", "end") if columns.has(name)]
        field = empty[0] if empty else "month"
        raise GasbillError(_("The month is empty."), _("Fill it in."), field=field)

    def parse(self, binding: Binding, cell: str) -> Any:
        """Return the value in one cell, or None if it says nothing."""
        name, text = binding.input, self.decoded(binding.input, cell.strip())
        try:
            if binding.offer:
                return self._claim(binding.offer, text)
            if says_none(text) if name == SALES else self._says_nothing(name, text):
                return None
            if self.decimal_comma and COLUMN_INPUTS[name].numeric:
                text = with_decimal_point(text)
            if name == SALES:
                return _sale(self._columns.titles[binding.position], parse_yen(text))
            return COLUMN_INPUTS[name].parse(text)
        except GasbillError as error:
            error.field, error.position = name, binding.position
            raise

    def _marks_an_estimate(self, cell: str) -> bool | None:
        return says_estimated(self.decoded("period", cell.strip())) or None

    def _says_nothing(self, name: str, text: str) -> bool:
        if not text:  # with no readings to fall back on, an empty usage must be refused
            return not (name == "usage" and self._needs_usage)
        if text == "0" and COLUMN_INPUTS[name].parse is parse_date:
            return True
        return COLUMN_INPUTS[name].is_filler(text)

    def _claim(self, offer: Discount | Fee, text: str) -> tuple[Claim, ...] | None:
        """Read a cell under a discount's or fee's own name: an amount, a percentage or a tick."""
        if says_none(text):
            return None
        is_sized = offer.given or (isinstance(offer, Discount) and offer.max_percent is not None)
        if not is_sized and (is_tick(text) or find(text, [offer])):
            return () if offer.availability.automatic else (Claim(offer.id),)
        return (sized_claim(offer.id, with_decimal_point(text) if self.decimal_comma else text),)

    def decoded(self, name: str, text: str) -> str:
        """Put codes and short dates into the words that the parsers know."""
        layout = self._layout
        if codes := layout.codes.get(name):
            return _without_codes(text, codes, may_be_list=name in CLAIM_INPUTS)
        if name == "estimated":
            return as_yes_or_no(text)
        if name == "month" and (month := self.options.month) and is_month_number(text, month):
            return str(month)
        if layout.dates and COLUMN_INPUTS[name].parse in (parse_date, parse_month):
            return plain_date(text, layout.dates, name, self.options.month)
        return text


def _sale(title: str, yen: int) -> Sale:
    """Return an amount as a sale of the item that heads its column, and taxed as that says."""
    rate, includes_tax = tax_words_in(title)
    if rate is None and header_has(words.FOOD, title):
        raise GasbillError(
            _("Food and drink are taxed at 8%, and the header gives no rate."),
            _("Head the column like {title}.", title=quoted(f"{title.strip()}(8%)")),
        )
    if yen > 0 and header_has(words.DISCOUNT_HEADER, title):
        raise GasbillError(
            _("The line says {cell}, but would be charged.", cell=quoted(title.strip())),
            _("Give what is taken back with a minus sign."),
        )
    return Sale(" ".join(title.split()), yen, tax_rate=rate, includes_tax=includes_tax)


def _without_codes(text: str, codes: Mapping[str, Code], *, may_be_list: bool) -> str:
    """Replace a cell's code, or each code in its list, by what the layout says that it means."""

    def meaning(code: str) -> str:
        return codes[code_key(code)].meaning if code_key(code) in codes else code

    if code_key(text) in codes or not may_be_list:
        return meaning(text)
    words = [meaning(part) for part in re.split(r"[;,、/\s]+", text)]
    return ";".join(word for word in words if len(words) == 1 or not is_nothing(word))


def as_column(columns: Columns, outer: Naming) -> Naming:
    """Return a naming that words an input as the column to fill.

    What holds for a whole run, such as the prices, is still worded by `outer`.
    """

    def wording(name: str, value: str = "") -> str:
        if title := columns.title(name):
            column = _("the column {title}", title=quoted(title))
            return _("{value} in {column}", value=value, column=column) if value else column
        if PARTS.get(name) in ("terms", "dates", "meter"):
            return _("a column {title}", title=quoted(COLUMN_INPUTS[name].label))
        return outer(name, value)

    return wording
