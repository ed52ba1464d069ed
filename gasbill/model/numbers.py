"""Exact decimals: the arithmetic context, and reading them from text."""

import re
from collections.abc import Callable
from decimal import (
    ROUND_HALF_EVEN,
    Context,
    Decimal,
    DivisionByZero,
    Inexact,
    InvalidOperation,
    getcontext,
    setcontext,
)
from functools import wraps
from typing import NamedTuple, ParamSpec, TypeVar

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.text.spelling import narrow

P = ParamSpec("P")
T = TypeVar("T")

ZERO = Decimal(0)
ONE = Decimal(1)

# Trapping Inexact turns any rounding that is not a declared step into a loud failure.
_EXACT = Context(
    prec=100,
    rounding=ROUND_HALF_EVEN,
    Emin=-999,
    Emax=999,
    clamp=0,
    traps=[Inexact, InvalidOperation, DivisionByZero],
)

_NUMBER = re.compile(r"[+-]?(?:[1-9]\d{0,2}(?:,\d{3})+|\d+|(?=\.\d))(?:\.(\d+))?", re.ASCII)

CUBIC_METRES = ("m3", "m³", "㎥", "m^3", "立方メートル", "立米")
YEN = ("円", "yen", "¥", "￥", "\\")  # CP932 stores the yen sign as a backslash


def exact(function: Callable[P, T]) -> Callable[P, T]:
    """Run a function in gasbill's own decimal context, whatever the caller's is."""

    @wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
        outer = getcontext()
        setcontext(_EXACT)
        try:
            return function(*args, **kwargs)
        finally:
            setcontext(outer)

    return wrapper


class Quantity(NamedTuple):
    """A kind of number that users type, with the range in which it makes sense."""

    label: str
    example: str
    maximum: int
    minimum: int = 0
    places: int = 6
    units: tuple[str, ...] = ()

    def parse(self, text: str) -> Decimal:
        """Read a number as people type it, with any commas and unit, and check its range."""
        is_plain = text.isascii() and text.isdigit()  # for speed: a large tariff has many such
        value = Decimal(text) if is_plain else self._parse_as_typed(text)
        if self.minimum <= value <= self.maximum:
            return value
        if value < 0 and self.minimum == 0:
            raise self._error(
                _("{label} cannot be negative, but is {text}.", **self._message_values(text))
            )
        raise GasbillError(
            _("{label} is out of range: {text}.", **self._message_values(text)),
            _("Give a number from {low:,} to {high:,}.", low=self.minimum, high=self.maximum),
        )

    def _parse_as_typed(self, text: str) -> Decimal:
        """Read a number in any width, with its unit, and say what is wrong if it is not one."""
        bare = narrow(text).lower()
        if not bare:
            raise self._error(_("{label} is empty.", label=_(self.label)))
        for unit in self.units:
            bare = bare.removesuffix(unit).strip()
            if unit in YEN:
                bare = bare.removeprefix(unit)
        match = _NUMBER.fullmatch(bare)
        if not match and re.fullmatch(r"[+-]?[\d.]+,[\d,.]+", bare):
            raise self._error(
                _(
                    "{label} has a comma that does not mark thousands: {text}.",
                    **self._message_values(text),
                )
            )
        if not match and re.fullmatch(r"[+-]?[\d.]+e[+-]?\d+", bare):
            raise self._error(
                _(
                    "{label} has an exponent, which may hide digits: {text}.",
                    **self._message_values(text),
                )
            )
        if not match:
            raise self._error(_("{label} is not a number: {text}.", **self._message_values(text)))
        if len((match[1] or "").rstrip("0")) > self.places:
            raise self._error(
                _("{label} has too many decimals: {text}.", **self._message_values(text))
                if self.places
                else _(
                    "{label} must be a whole number, but is {text}.", **self._message_values(text)
                )
            )
        value = Decimal(bare.replace(",", ""))
        return value or value.copy_abs()  # no negative zero

    def _message_values(self, text: str) -> dict[str, str]:
        return {"label": _(self.label), "text": quoted(text)}

    def _error(self, problem: str) -> GasbillError:
        remedy = _("Give a number such as {example}.", example=self.example)
        return GasbillError(problem, remedy)
