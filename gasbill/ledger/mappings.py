"""Rows that a program gives as mappings, such as a DataFrame's records."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from numbers import Rational, Real
from typing import TypeGuard

from gasbill.calculator import month_is_default
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.inputs.table import INPUTS, PRICING_INPUTS, typed_request
from gasbill.ledger.detect.headers import may_be_an_amount
from gasbill.ledger.detect.named_cells import is_a_code, is_optional_plan
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import (
    HEADERS,
    as_yes_or_no,
    input_for_header,
    normal_header,
    says_none,
    subject_of,
)
from gasbill.ledger.words import Subject
from gasbill.loading.catalog import Catalog
from gasbill.model.request import Request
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
_KEYS_REMEMBERED = 1024


class MappedRow:
    """One mapping, with the input that each of its keys names."""

    def __init__(self, row: Mapping[object, object]) -> None:
        self._cells = [(str(key), _input_for(str(key)), value) for key, value in row.items()]

    @property
    def customer(self) -> object | None:
        """The customer's number, for a message about the row."""
        for _key, name, value in self._cells:
            if name == "customer" and not _is_empty(value):
                return _int_if_whole(value)
        return None

    def request(self, defaults: Mapping[str, object], catalog: Catalog) -> Request:
        """Build the row's request, with the defaults for what it lacks or leaves empty."""
        request = typed_request({**defaults, **self._inputs()})
        # Only a table that says nothing of months is billed for the latest one, as `bill` would.
        dating = [name for _key, name, _value in self._cells if name in _GIVE_THE_MONTH]
        if dating and month_is_default(request):
            raise GasbillError(_("The month is empty."), _("Fill it in."), field=dating[0])
        self._refuse_unread(_names_of(catalog, request.utility))
        return request

    def _inputs(self) -> dict[str, object]:
        """Return each value that goes into the bill, by its input's name."""
        values: dict[str, object] = {}
        keys: dict[str, str] = {}
        for key, name, value in self._cells:
            if name not in PRICING_INPUTS or _is_empty(value):
                continue
            if name in keys:
                raise GasbillError(
                    _(
                        "Both {first} and {second} look like the column for {name}.",
                        first=quoted(keys[name]),
                        second=quoted(key),
                        name=name,
                    ),
                    _("Give one of them."),
                    field=name,
                )
            keys[name] = key
            if (exact := _exact(name, value)) is not None:
                values[name] = exact
        return values

    def _refuse_unread(self, names: TariffNames) -> None:
        """Refuse a key that is no input, if its name or its value says that it changes the bill."""
        for key, name, value in self._cells:
            if name or _is_empty(value) or says_none(text := str(_int_if_whole(value))):
                continue
            if _sounds_like_an_input(key) or names.any_offer(key) or _is_in_the_tariff(text, names):
                raise GasbillError(
                    _("The key {key} is no input, but seems to change the bill.", key=quoted(key)),
                    _("Give it under one of bill's keywords, or leave it out of the rows."),
                )


@lru_cache(16)  # for speed: listing a utility's revisions reads a folder
def _names_of(catalog: Catalog, utility: str | None) -> TariffNames:
    return TariffNames(catalog.revisions(catalog.utility(utility)))


@lru_cache(_KEYS_REMEMBERED)
def _input_for(key: str) -> str | None:
    """Return the input that a key names, as its keyword or as one of its known headers."""
    if key in INPUTS:
        return key
    return None if may_be_an_amount(key) else HEADERS.get(normal_header(key))


@lru_cache(_KEYS_REMEMBERED)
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
    """Return a value as `bill` takes it, or None for a filler such as a dash."""
    if isinstance(value, Mapping):
        return {key: None if _is_empty(item) else _exact(name, item) for key, item in value.items()}
    value = _int_if_whole(value)
    if _is_a_float(value):
        raise GasbillError(
            _("{name} is a float, which cannot hold a decimal exactly.", name=name),
            _("Pass a str or a Decimal. In pandas, read the file with dtype=str."),
            field=name,
        )
    if name == "estimated":
        return as_yes_or_no(str(value))
    if isinstance(value, str | int) and INPUTS[name].is_filler(str(value)):
        return None
    return value.strip() if isinstance(value, str) else value
