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
        assert as_json(gasbill.adjust()) == data("adjust").json
        assert as_json(gasbill.bill(29)) == data("bill --usage 29").json
        assert (
            as_json(gasbill.rates(all_seasons=True))["rows"]
            == data("rates --all-seasons").json["rows"]
        )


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
