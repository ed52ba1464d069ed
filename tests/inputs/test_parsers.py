import ast
import re
from decimal import Decimal
from pathlib import Path

import pytest

import gasbill
from gasbill.inputs.parsers import parse_claims
from gasbill.inputs.table import INPUTS
from gasbill.model.request import PARTS, Claim


@pytest.mark.parametrize(
    ("text", "claims"),
    [
        ("a;b、c/d+e", [Claim(name) for name in "abcde"]),
        ("Set discount, b", [Claim("Set discount"), Claim("b")]),
        ("a = 3% b", [Claim("a", Decimal(3), "%"), Claim("b")]),
        ("a=1,000,b=▲５円", [Claim("a", Decimal(1000)), Claim("b", Decimal(-5), "yen")]),
        ("なし", []),
    ],
)
def test_claims(text, claims):
    assert list(parse_claims(text)) == claims


def test_a_long_list_is_refused_and_never_cut(run):
    run("bill --usage 29 --discount", ";" * 1000 + "electricity").refused("longer than 1,000")


def test_the_table_and_the_request_have_the_same_inputs():
    assert set(INPUTS) == {*PARTS, "utility", "month"}


def test_no_option_is_spelt_below_the_front_ends():
    package = Path(gasbill.__file__).parent
    spelt = [
        (path.name, node.value)
        for path in package.rglob("*.py")
        if path.relative_to(package).parts[0] not in ("cli", "i18n")
        and path.name != "printing.py"  # whose options are the browser's
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant)
        # A whole command in quotes is typed in a terminal, whoever is told of it.
        and re.search("--[a-z]", re.sub("'gasbill .*?'", "", str(node.value)))
    ]
    assert spelt == []
