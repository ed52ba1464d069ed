import dataclasses
import decimal
import json
from datetime import date
from decimal import Decimal

import pytest

import gasbill


def as_json(result):
    return json.loads(json.dumps(dataclasses.asdict(result), default=str))


def test_results_match_the_command_line(data):
    with decimal.localcontext(decimal.Context(prec=2)):
        for result, line in (gasbill.adjust(), "adjust"), (gasbill.bill(29), "bill --usage 29"):
            record = data(line).json
            del record["sources"]
            assert as_json(result) == record
        untaxed = {"basic_charge_with_tax": None, "unit_rate_with_tax": None}
        rows = [row | untaxed for row in data("rates --all-seasons").json["rows"]]
        assert as_json(gasbill.rates(all_seasons=True))["rows"] == rows


def test_typed_inputs():
    bill = gasbill.bill(
        Decimal("7"), start=date(2025, 2, 1), end=date(2025, 2, 10), period="move-in"
    )
    assert (bill.total, bill.basic_charge, bill.caveats[0].kind) == (
        1701,
        Decimal("576.40"),
        "assumed-rule",
    )


def test_own_tariffs_are_read_afresh(tariff):
    for rate in 100, 200:
        path = tariff(
            f"adjustment: none\nplans: {{general: {{basic_charge: 0, base_unit_rate: {rate}}}}}"
        )
        assert gasbill.bill(1, tariffs=path).total == rate


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"usage": 29.5}, "float"),
        ({"usage": Decimal("NaN")}, "not a number"),
        ({}, "missing"),
        ({"usage": 1, "month": "2026-12", "strict": True}, "caveat"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(gasbill.GasbillError, match=message):
        gasbill.bill(**arguments)


def test_every_public_name_resolves():
    assert all(getattr(gasbill, name) for name in gasbill.__all__)


def test_own_tariffs_are_parsed_only_when_they_change(tariff, monkeypatch):
    path = tariff("adjustment: none\nname: Parsed once")
    gasbill.bill(1, tariffs=path)
    monkeypatch.delattr("yaml.parse")
    assert gasbill.bill(2, tariffs=path).total == 1200


def test_lines_and_a_default_month():
    bill = gasbill.bill(29)
    assert [(line.kind, str(line.amount)) for line in bill.lines] == [
        ("basic_charge", "1729.20"),
        ("volume_charge", "4662.91"),
        ("rounding", "-0.11"),
    ]
    assert (bill.month_defaulted, gasbill.rates(month="2025-02").month_defaulted) == (True, False)


def test_errors_name_keywords(run):
    run("bill --usage 1 --plan industrial")  # which must leave no wording behind
    with pytest.raises(gasbill.GasbillError, match=r"needs flow\..*\(customer 7\)") as raised:
        gasbill.bill(1, plan="industrial", customer="7")
    assert raised.value.field == "flow"
    assert "--" not in str(gasbill.bill(1, month="2026-12").caveats)
