"""Billing rows that a program gives as mappings, such as a DataFrame's records.

Each row is written out as the cells of a ledger, and is then read and priced as a ledger's row is.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial
from itertools import groupby, islice
from numbers import Rational, Real
from typing import Any, NamedTuple, TypeGuard

from gasbill.calculator import Calculator, month_is_default
from gasbill.engine.bill import Bill
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.inputs.table import INPUTS, PRICING_INPUTS, as_text, parse_request
from gasbill.ledger.cells import RowReader
from gasbill.ledger.columns import Binding, Columns
from gasbill.ledger.detect.dates import as_date, date_form
from gasbill.ledger.detect.headers import may_be_an_amount
from gasbill.ledger.detect.named_cells import is_a_code, is_optional_plan
from gasbill.ledger.read.book import columns_of_figures, overflows, too_many_cells
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.run.cache import CACHE_SIZE, CachedPricer
from gasbill.ledger.run.pricing import BillOptions, RowPricer
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import (
    HEADERS,
    input_for_header,
    normal_header,
    says_none,
    subject_of,
)
from gasbill.ledger.words import Subject
from gasbill.loading.catalog import Catalog
from gasbill.loading.layout_file import Layout
from gasbill.model.numbers import exact
from gasbill.sheets.sheet import RowBlock
from gasbill.text.spelling import misspelling_of

# Above this, a float no longer holds every whole number.
_LARGEST_EXACT_FLOAT = 2**53
# What the office billed, and which rows to bill, are the caller's business.
_CHANGE_NO_BILL = (
    None,
    *(Subject.TOTAL, Subject.AMOUNT, Subject.PART),
    *(Subject.GOODS, Subject.BILLABLE, Subject.STATE),
)
_GIVE_THE_MONTH = ("month", "reading_date", "end")
_REMEMBERED = 1024
_BLOCK_ROWS = 500
_YEAR_LAST = ("mm/dd/yyyy", "dd/mm/yyyy")
_NOT_THE_MONTH = [name for name in PRICING_INPUTS if name != "month"]

Row = Mapping[Any, Any]


class MappingJob(NamedTuple):
    """What holds for all the rows."""

    calculator: Calculator
    # The text of each input, for the rows that lack it or leave it empty.
    defaults: Mapping[str, str | None]
    # Makes the public dataclass of a bill, given whether its month is only the latest one.
    present: Callable[[Bill, bool], Any]


def bill_mappings(job: MappingJob, rows: Iterable[Row]) -> Iterator[Any]:
    """Yield what the job presents for each row, or the error that refused the row."""
    table_with = lru_cache(_REMEMBERED)(partial(_Table, job))
    for keys, alike in groupby(rows, _keys_of):
        if keys is None:
            raise TypeError(
                f"bills() takes mappings, not {type(next(alike)).__name__}: "
                "for a DataFrame, pass frame.to_dict('records')"
            )
        table = table_with(keys)
        # An iterator is never read ahead, since its owner may look at where it stands.
        bill_each = table.bill_in_blocks if isinstance(rows, Sequence) else table.bill_one_by_one
        yield from bill_each(alike)  # noqa: B031 (its other use raises)


def _keys_of(row: object) -> tuple[object, ...] | None:
    return tuple(row) if isinstance(row, Mapping) else None


class _Table:
    """The rows that have the same keys, as a ledger with one column for each input."""

    def __init__(self, job: MappingJob, keys: tuple[object, ...]) -> None:
        self._job = job
        self._keys_by_input: dict[str | None, list[object]] = {}
        # csv.DictReader puts a list of the cells beyond the header's under the key None.
        self._headed_keys = [key for key in keys if key is not None]
        for key in self._headed_keys:
            self._keys_by_input.setdefault(_input_for(_title(key)), []).append(key)
        self._inputs = [name for name in PRICING_INPUTS if name in self._keys_by_input]
        bindings = [Binding(name, at) for at, name in enumerate(self._inputs)]
        self._columns = Columns(self._inputs, bindings)
        # For speed: text under an input's only key is its cell, unless a default may replace it.
        self._plain_keys = {
            name: keys[0]
            for name, keys in self._keys_by_input.items()
            if len(keys) == 1 and name not in job.defaults
        }
        # Periods of 29 and of 30 days share a bill in the cache, so the days are put in last.
        self._with_days = lru_cache(CACHE_SIZE)(lambda bill, days: replace(bill.shown, days=days))
        self._read_dates_as(None)

    def _read_dates_as(self, form: str | None) -> None:
        """Make the reader and the pricer anew, for dates in a form such as yymmdd."""
        calculator, defaults, present = self._job
        # A column's default is in its cells already. Short dates still need the month.
        others = [name for name in defaults if name == "month" or name not in self._inputs]
        options = parse_request({name: defaults[name] for name in others})
        names = _names_of(calculator.catalog, defaults.get("utility"))
        self._date_form = form
        self._reader = RowReader(self._columns, options, Layout({}, (), dates=form), names, False)
        wanted = BillOptions(lambda bill, _difference: present(bill, False))
        self._pricer = CachedPricer(RowPricer(calculator, self._reader, wanted), self._columns)

    def bill_in_blocks(self, rows: Iterator[Row]) -> Iterator[Any]:
        while block := list(islice(rows, _BLOCK_ROWS)):
            yield from self._bill_block(block)

    def bill_one_by_one(self, rows: Iterator[Row]) -> Iterator[Any]:
        return map(self._bill_row, rows)

    @exact
    def _bill_block(self, rows: Sequence[Row]) -> list[Any]:
        """Return each row's result. The cache gives most, and the others are billed one by one."""
        block = self._block(rows)
        bills = self._pricer.price(block)
        if not all(bills) and self._date_form is None and (form := self._form_of_dates(block)):
            self._read_dates_as(form)
            bills = self._pricer.price(block)
        results: list[Any] = [None] * len(rows)
        for at, bill, days in zip(block.lines, bills, self._pricer.days(block), strict=True):
            results[at] = bill and self._with_days(bill, days)
        return [result or self._bill_alone(row) for result, row in zip(results, rows, strict=True)]

    @exact
    def _bill_row(self, row: Row) -> Any:
        """Return a lone row's result. For speed, it is made a block only if it is refused."""
        try:
            bill, days = self._pricer.price_row(self._cells(row))
        except GasbillError:
            bill = days = None
        return self._with_days(bill, days) if bill else self._bill_block([row])[0]

    def _block(self, rows: Sequence[Row]) -> RowBlock:
        """Write the rows as a block, leaving out any that is refused. `lines` has their indexes."""
        cells = {}
        for at, row in enumerate(rows):
            with suppress(GasbillError):
                cells[at] = self._cells(row)
        return RowBlock(
            list(zip(*cells.values(), strict=True)) or [()] * len(self._inputs), list(cells)
        )

    def _form_of_dates(self, block: RowBlock) -> str | None:
        """Return the short form in which a block's reading dates are written, if they show one."""
        name = "reading_date" if self._columns.has("reading_date") else "end"
        cells, month = self._columns.cells(name, block), self._reader.options.month
        form = date_form(set(cells), month)
        # A lone row may be a slip, so it cannot show the order of a date such as 05/02/2025.
        if len(cells) == 1 and form in _YEAR_LAST:
            is_either = all(as_date(cells[0], name, each, month) for each in _YEAR_LAST)
            return None if is_either else form
        return form

    def _bill_alone(self, row: Row) -> Any:
        calculator, _defaults, present = self._job
        # Only a table that says nothing of months is billed for the latest one, as `bill` would.
        inputs = PRICING_INPUTS if self._columns.has(*_GIVE_THE_MONTH) else _NOT_THE_MONTH
        try:
            request, _notes = self._reader.request(self._cells(row), inputs)
            return present(calculator.bill(request), month_is_default(request))
        except GasbillError as error:
            keys = self._keys_by_input.get("customer", ())
            numbers = (_int_if_whole(row[key]) for key in keys if not _is_empty(row[key]))
            return error.naming_customer(next(numbers, None))

    def _cells(self, row: Row) -> list[str]:
        """Write a row as a cell for each input, or refuse it."""
        if None in row:
            self._refuse_extra_cells(row)
        plain = self._plain_keys
        cells = [
            text
            if name in plain and type(text := row[plain[name]]) is str
            else self._cell(name, row)
            for name in self._inputs
        ]
        if unread := self._keys_by_input.get(None):
            utility = self._cell("utility", row).strip() or None
            names = _names_of(self._job.calculator.catalog, utility)
            for key in unread:
                _refuse_if_it_changes_the_bill(key, row[key], names)
        return cells

    def _refuse_extra_cells(self, row: Row) -> None:
        """Refuse a row that is longer than its header, by the rule for a ledger's rows."""
        keys, extra = self._headed_keys, row[None] if isinstance(row[None], list) else [row[None]]
        cells = ["" if _is_empty(each) else str(each) for each in (*map(row.get, keys), *extra)]
        figures = columns_of_figures(list(map(_title, keys)), InputFile("-"))
        if overflows(cells, len(keys), figures):
            raise too_many_cells(len(cells), len(keys))

    def _cell(self, name: str, row: Row) -> str:
        """Return the text of a row's one value for an input, or else that of the default."""
        filled = [key for key in self._keys_by_input.get(name, ()) if not _is_empty(row[key])]
        if len(filled) > 1:
            raise GasbillError(
                _(
                    "Both {first} and {second} look like the column for {name}.",
                    first=quoted(str(filled[0])),
                    second=quoted(str(filled[1])),
                    name=name,
                ),
                _("Give one of them."),
                field=name,
            )
        default = self._job.defaults.get(name)
        if not filled:
            return default or ""
        value = row[filled[0]]
        text = value if isinstance(value, str) else as_text(name, _exact(name, value)) or ""
        return default if default and text and INPUTS[name].is_filler(text) else text


def _refuse_if_it_changes_the_bill(key: object, value: object, names: TariffNames) -> None:
    """Refuse a key that is no input, if its name or its value says that it changes the bill."""
    if _is_empty(value) or says_none(text := str(_int_if_whole(value))):
        return
    title = _title(key)
    if _sounds_like_an_input(title) or names.any_offer(title) or _is_in_the_tariff(text, names):
        raise GasbillError(
            _("The key {key} is no input, but seems to change the bill.", key=quoted(title)),
            _("Give it under a keyword of bill, such as fees, or drop it if it changes nothing."),
        )


@lru_cache(16)  # for speed: listing a utility's revisions reads a folder
def _names_of(catalog: Catalog, utility: str | None) -> TariffNames:
    return TariffNames(catalog.revisions(catalog.utility(utility)))


def _title(key: object) -> str:
    """Return a key as a header. The first of a CSV file's may still have the file's BOM."""
    return str(key).removeprefix("\ufeff")


def _input_for(key: str) -> str | None:
    """Return the input that a key names, as its keyword or as one of its known headers."""
    if key in INPUTS:
        return key
    return None if may_be_an_amount(key) else HEADERS.get(normal_header(key))


@lru_cache(_REMEMBERED)
def _sounds_like_an_input(key: str) -> bool:
    """Return whether a key is about something that goes into a bill, or is a slip for an input."""
    names = [normal_header(name) for name in PRICING_INPUTS]
    return (
        subject_of(key) not in _CHANGE_NO_BILL
        or input_for_header(key)[0] in PRICING_INPUTS
        or misspelling_of(normal_header(key), names) is not None
    )


def _is_in_the_tariff(text: str, names: TariffNames) -> bool:
    """Return whether a text is one of the tariff's optional plans, discounts or fees."""
    return not is_a_code(text) and bool(is_optional_plan(text, names) or names.any_offer(text))


def _is_empty(value: object) -> bool:
    """Return whether a value is None, blank text, NaN, NaT or pandas' NA."""
    if value is None:
        return True
    if isinstance(value, str):
        return not value.strip()
    if isinstance(value, Decimal):
        return value.is_nan()
    if isinstance(value, Iterable):  # an array would be compared item by item
        return False
    try:
        return bool(value != value)  # only NaN and NaT differ from themselves
    except TypeError:  # NA is neither true nor false
        return True


def _is_a_float(value: object) -> TypeGuard[Real]:
    """Return whether a value is a binary float, be it Python's or NumPy's."""
    return isinstance(value, Real) and not isinstance(value, Rational)


def _int_if_whole(value: object) -> object:
    """Return a float such as 29.0 as an int, and anything else as it is."""
    if _is_a_float(value) and abs(number := float(value)) < _LARGEST_EXACT_FLOAT:
        return int(number) if number.is_integer() else value
    return value


def _exact(name: str, value: object) -> object | None:
    """Return a value as `bill` takes it. A float that is not whole is refused."""
    if isinstance(value, Mapping):
        return {key: None if _is_empty(item) else _exact(name, item) for key, item in value.items()}
    value = _int_if_whole(value)
    if _is_a_float(value):
        raise GasbillError(
            _("{name} is a float, which cannot hold a decimal exactly.", name=name),
            _("Pass a str or a Decimal. In pandas, read the file with dtype=str."),
            field=name,
        )
    return value
