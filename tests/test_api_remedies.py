"""A remedy that a caller of the API meets is Python, and does what it says."""

import inspect
import re
from pathlib import Path

import pytest

import gasbill
from gasbill.i18n import language

PLACEHOLDERS = {"YEN": 90000, "金額": 90000, "PERCENT": 3, "割引率": 3}
OWN = """
adjustment: none
subsidy: none
fees: {repair: {name: 修理代, yen: given}}
discounts: {relief: {name: 値引, yen: given}}
"""


def arguments_in(text):
    """Evaluate the one keyword argument that a text spells out."""
    (argument,) = re.findall(r"\b[a-z_]+=(?:\{.*?\}|\w+)", text, re.ASCII)
    return eval(f"dict({argument})", dict(PLACEHOLDERS))


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize(
    "given",
    [
        {"usage": 29, "month": "2035-01"},
        {"usage": 29, "discounts": ["fuel-switch"]},
        {"usage": 29, "fees": ["repair"], "tariffs": "t.yaml", "utility": "test"},
        {"usage": 29, "discounts": {"relief": -5}, "tariffs": "t.yaml", "utility": "test"},
        {"usage": 29, "prices": "92320"},
        {"previous_reading": 100, "previous_usage": 29},
    ],
)
def test_following_a_remedy_gives_a_bill(tariff, given, lang):
    tariff(OWN)
    language.set(lang)
    given = {"month": "2025-02"} | given
    with pytest.raises(gasbill.GasbillError) as raised:
        gasbill.bill(**given)
    mended = given | arguments_in(raised.value.remedy)
    assert gasbill.bill(**mended).usage == 29

    tariffs = given.pop("tariffs", None)
    (refusal,) = gasbill.bills([given], tariffs=tariffs)
    assert arguments_in(refusal.remedy) == arguments_in(raised.value.remedy)


def test_strict_is_named_as_it_was_given():
    with pytest.raises(gasbill.GasbillError) as raised:
        gasbill.adjust(month="2026-12", strict=True)
    assert arguments_in(raised.value.problem) == {"strict": True}


def test_the_pricing_code_names_only_keywords_of_bill():
    root = Path(gasbill.__file__).parent
    files = "calculator.py loading/catalog.py reports/caveats.py ledger/mappings.py ledger/cells.py"
    paths = [*map(root.joinpath, files.split())]
    paths += (path for each in ("engine", "inputs", "model") for path in root.glob(f"{each}/*.py"))
    source = "".join(path.read_text("utf-8") for path in paths)
    named = set(re.findall(r"""(?:\{@|mention(?:_pair)?\(")(\w+)""", source))
    assert named - set(inspect.signature(gasbill.bill).parameters) == set()
