"""A dealer's own formula: names, numbers, + - * /, brackets and round(x, step), in fractions."""

import operator
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.model.numbers import ONE
from gasbill.model.rounding import Rounding
from gasbill.text.spelling import narrow

MAX_LENGTH = 500
MAX_DEPTH = 20
_TOKEN = re.compile(r"\d+(?:\.\d+)?|\.\d+|[^\W\d]\w*|\S")
_OPERATIONS: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "round": lambda value, step: Rounding(ONE, "half-up").steps_in(value / step) * step,
}


class Operation(NamedTuple):
    symbol: str
    left: "Term"
    right: "Term"


Term: TypeAlias = Operation | Fraction | str


class Evaluated(NamedTuple):
    """An operation with the values that went in and came out."""

    symbol: str
    left: Fraction
    right: Fraction
    result: Fraction


class Expression(NamedTuple):
    """A parsed formula, with the names of the series that it needs."""

    text: str
    root: Term
    names: tuple[str, ...]
    # The file and line, for an error that shows only with a month's figures.
    place: str

    def evaluate(self, series: Mapping[str, Decimal]) -> tuple[Fraction, list[Evaluated]]:
        """Return the value, and each operation in order. It may raise ZeroDivisionError."""
        steps: list[Evaluated] = []
        return _evaluate(self.root, series, steps), steps


def _evaluate(term: Term, series: Mapping[str, Decimal], steps: list[Evaluated]) -> Fraction:
    if not isinstance(term, Operation):
        return Fraction(series[term]) if isinstance(term, str) else term
    left, right = _evaluate(term.left, series, steps), _evaluate(term.right, series, steps)
    steps.append(Evaluated(term.symbol, left, right, _OPERATIONS[term.symbol](left, right)))
    return steps[-1].result


def parse_expression(text: str, place: str = "") -> Expression:
    """Parse a formula. `place` is its file and line, for errors that show only later."""
    if len(text) > MAX_LENGTH:
        raise _malformed(_("The formula is longer than {limit} characters.", limit=MAX_LENGTH))
    plain = narrow(text).lower().replace("×", "*").replace("÷", "/")
    parser = _Parser(_TOKEN.findall(plain))
    root = parser.sum(0)
    parser.expect("")
    return Expression(" ".join(plain.split()), root, tuple(parser.names), place)


class _Parser:
    """A recursive-descent parser. Its tokens are a stack, with "" at the bottom for the end."""

    def __init__(self, tokens: list[str]) -> None:
        self._tokens = ["", *reversed(tokens)]
        self.names: dict[str, None] = {}

    def expect(self, token: str) -> None:
        if self._tokens[-1] != token:
            raise _unexpected(self._tokens[-1])
        self._tokens.pop()

    def sum(self, depth: int) -> Term:
        term = self._product(depth)
        while self._tokens[-1] in ("+", "-"):
            term = _operation(self._tokens.pop(), term, self._product(depth))
        return term

    def _product(self, depth: int) -> Term:
        term = self._factor(depth)
        while self._tokens[-1] in ("*", "/"):
            term = _operation(self._tokens.pop(), term, self._factor(depth))
        return term

    def _factor(self, depth: int) -> Term:
        if depth > MAX_DEPTH:
            raise _malformed(_("The formula nests deeper than {limit} levels.", limit=MAX_DEPTH))
        token = self._tokens.pop()
        if token == "-":
            return Operation("-", Fraction(0), self._factor(depth + 1))
        if token == "(":
            term = self.sum(depth + 1)
        elif token == "round":
            self.expect("(")
            value = self.sum(depth + 1)
            self.expect(",")
            term = _operation("round", value, self.sum(depth + 1))
        elif re.fullmatch(r"[\d.]*\d", token, re.ASCII):
            return Fraction(token)
        elif token.isidentifier():
            self.names[token] = None
            return token
        else:
            raise _unexpected(token)
        self.expect(")")
        return term


def _operation(symbol: str, left: Term, right: Term) -> Operation:
    """Build an operation, and refuse a division by a constant zero."""
    with suppress(KeyError):  # a divisor with a name in it is known only in a month
        if symbol in ("/", "round") and not _evaluate(right, {}, []):
            raise _malformed(_("The formula divides by zero."))
    return Operation(symbol, left, right)


def _unexpected(token: str) -> GasbillError:
    if not token:
        return _malformed(_("The formula ends too soon."))
    return _malformed(_("The formula has {token} where it does not belong.", token=quoted(token)))


def _malformed(problem: str) -> GasbillError:
    return GasbillError(
        problem,
        _(
            "Use names, numbers without commas, + - * /, brackets and round(x, step), as in "
            "{example}.",
            example="cp * tts + 6000",
        ),
    )
