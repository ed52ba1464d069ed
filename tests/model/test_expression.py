import ast
import re
import warnings
from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import floor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gasbill.errors import GasbillError
from gasbill.model.expression import parse_expression

SERIES = {"a": Decimal("119.59"), "cp_2": Decimal(-7), "z": Decimal(0)}
LEAVES = st.sampled_from(
    [
        *((name, Fraction(value)) for name, value in SERIES.items()),
        ("3", Fraction(3)),
        (".25", Fraction(1, 4)),
    ]
)


def combine(symbol, left, right):
    """A formula's text beside its value, which is None where it divides by zero."""
    (one, x), (other, y) = left, right
    text = f"round({one}, {other})" if symbol == "r" else f"({one} {symbol} {other})"
    if x is None or y is None or (symbol in "/r" and not y):
        return text, None
    if symbol == "r":
        return text, floor(abs(x / y) + Fraction(1, 2)) * y * (1 if x / y > 0 else -1)
    return (
        text,
        x + y if symbol == "+" else x - y if symbol == "-" else x * y if symbol == "*" else x / y,
    )


@settings(max_examples=300)
@given(
    st.recursive(
        LEAVES,
        lambda terms: st.builds(combine, st.sampled_from("+-*/r"), terms, terms),
        max_leaves=12,
    )
)
def test_any_formula(case):
    text, expected = case
    try:
        value = parse_expression(text).evaluate(SERIES)[0]
    except (GasbillError, ZeroDivisionError):
        value = None
    assert value == expected


def is_python_arithmetic(text):
    """Return whether Python's own parser finds only names, numbers and + - * / in the text."""
    allowed = (ast.Expression, ast.BinOp, ast.UnaryOp, ast.Name, ast.Load, ast.Constant)
    allowed += (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.USub)
    try:
        with warnings.catch_warnings(action="ignore"):  # it warns that 2(a) calls a number
            tree = ast.parse(text, mode="eval")
    except SyntaxError:
        return False
    return all(isinstance(node, allowed) for node in ast.walk(tree))


def test_a_short_text_is_a_formula_exactly_when_python_takes_it_for_arithmetic():
    for length in range(5):
        for tokens in product(["a", "b", "0.5", *"+-*(),"], repeat=length):
            text = " ".join(tokens)
            if is_python_arithmetic(text):
                assert set(parse_expression(text).names) == {"a", "b"} & set(tokens)
            else:
                with pytest.raises(GasbillError, match="The formula"):
                    parse_expression(text)


@settings(max_examples=300)
@given(st.text("a1.+-*/(), ×²round_", max_size=12))
def test_stray_characters_are_refused_and_never_dropped(text):
    try:
        formula = parse_expression(text)
    except GasbillError:
        return
    assert formula.text.replace(" ", "") == text.replace(" ", "").replace("×", "*")
    assert set(formula.names) == set(re.findall(r"[^\W\d]\w*", text)) - {"round"}


@pytest.mark.parametrize(
    ("text", "value"),
    [("1 + 2 * 3", 7), ("8 / 4 / 2", 1), ("5 - 3 - 1", 1), ("-2 × -３", 6), ("1 / 3 * 3", 1)],
)
def test_precedence_and_exactness(text, value):
    assert parse_expression(text).evaluate({})[0] == value


@pytest.mark.parametrize(
    ("formula", "phrase"),
    [
        ("cp +", "ends too soon"),
        ("cp ** 2", "'*' where it does not belong"),
        ("cp * 1,000", "',' where it does not belong"),
        ("abs(cp)", "'(' where"),
        ("cp / (2 - 2)", "divides by zero"),
        ("1 + 2", "names no series"),
        ("cp" + " + 1" * 200, "longer than 500"),
        ("(" * 30 + "cp" + ")" * 30, "deeper than 20"),
    ],
)
def test_a_malformed_formula_has_its_line(tariff, run, formula, phrase):
    tariff(f"adjustment:\n  base_price: 50000\n  yield: 0.482\n  average_price: {formula}")
    run("check t.yaml").refused("t.yaml:4: error: ", phrase)
