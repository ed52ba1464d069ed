"""A month in which the supplier stopped the supply for some days."""

import pytest

BILL = "bill --tariffs t.yaml --month 2025-06"
TARIFF = """
adjustment: none
plans:
  general:
    bands:
      - {up_to: 24, basic_charge: 900, base_unit_rate: 200}
      - {basic_charge: 2100, base_unit_rate: 150}
  steps: {basic_charge: 1800, blocks: [{up_to: 5, base_unit_rate: 700}, {base_unit_rate: 600}]}
"""


@pytest.mark.parametrize(
    ("options", "figures"),
    [
        ("--usage 20 --suspended-days 5", ("A", "750.00", 4750)),  # 20 x 30 / 25 is just 24
        ("--usage 20.1 --suspended-days 5", ("B", "1750.00", 4765)),
        ("--usage 20.1 --suspended-days 0", ("A", "900.00", 4920)),
        ("--usage 20 --suspended-days 5 --days 33", ("A", "750.00", 4750)),
        ("--usage 1 --suspended-days 29", ("B", "70.00", 220)),
        ("--usage 0 --suspended-days 30", ("A", "0.00", 0)),
        ("--usage 6 --suspended-days 10 --plan steps", (None, "1200.00", 5300)),
    ],
)
def test_the_band_and_the_basic_charge(tariff, priced, options, figures):
    tariff(TARIFF)
    got = priced(f"{BILL} {options}").json
    assert (got["band"], got["basic_charge"], got["total"]) == figures


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--suspended-days 31", "longer than the 30"),
        ("--suspended-days 29 --days 28", "longer than the 28"),
        ("--suspended-days 30", "no band can be picked"),
        ("--suspended-days 1 --days 24", "No rule is known"),
        ("--suspended-days -1", "cannot be negative"),
    ],
)
def test_what_has_no_rule_is_refused(tariff, run, options, message):
    tariff(TARIFF)
    run(f"{BILL} --usage 1 {options}").refused(message)


def test_the_rule_is_assumed_until_the_tariff_states_its_proration(tariff, data, run):
    tariff(TARIFF)
    assert data(f"{BILL} --usage 1 --suspended-days 5").kinds == ["assumed-rule"]
    tariff(TARIFF + "proration: {regular: {up_to: 24, from: 36}, moving: {up_to: 29, from: 36}}")
    assert data(f"{BILL} --usage 1 --suspended-days 5").kinds == []
    assert (
        "30 - 5 days stopped = 25 days" in run(f"{BILL} --usage 1 --suspended-days 5 --explain").out
    )
