"""The subsidy as Osaka Gas passes it on. Each step of 100 yen is 0.0891 yen/m3 with tax."""

import pytest

TARIFF = """
subsidy: through-price
adjustment: {weights: {lng: 0.9476, lpg: 0.0569}, base_price: 64090, rate_per_100_yen: 0.081}
plans:
  general: {basic_charge: 1364.81, base_unit_rate: 144.52}
  capped: {same_as: general, price_cap: 80000}
"""


@pytest.mark.parametrize(("month", "net"), [("2025-04", "24.59"), ("2025-08", "14.34")])
def test_the_printed_net_adjustments(data, month, net):
    got = data(f"adjust --utility osaka --month {month}")
    assert got.json["net_adjustment"] == net
    assert "is derived from its published rates" in got.err


@pytest.mark.parametrize(("month", "total"), [("2025-02", 6162), ("2025-03", 6205)])
def test_the_reported_bills_for_30_m3(tariff, priced, month, total):
    tariff(TARIFF)
    assert priced(f"bill --tariffs t.yaml --usage 30 --month {month}").json["total"] == total


@pytest.mark.parametrize(
    ("options", "net"),
    [
        ("--average-price 97400 --subsidy 0", "29.67"),
        ("--average-price 97400 --subsidy 5.08", "24.59"),  # 276 steps, exactly enough
        ("--average-price 97400 --subsidy 5.09", "24.50"),  # 275 steps
        ("--average-price 64090 --subsidy 5", "-5.08"),  # -57 steps, floored; -56 give -4.99
        ("--adjustment 29.67 --subsidy 5", "24.59"),
    ],
)
def test_the_largest_step_that_is_low_enough(tariff, data, options, net):
    tariff(TARIFF)
    assert data(f"adjust --tariffs t.yaml --month 2025-04 {options}").json["net_adjustment"] == net


def test_the_bill_before_the_subsidy_has_the_true_adjustment(tariff, priced, run):
    tariff(TARIFF)
    line = "bill --tariffs t.yaml --month 2025-04 --average-price 97400 --usage 30"
    got = priced(line).json
    assert (got["total"], got["total_before_subsidy"]) == (6438, 6590)  # 1,364.81 + 174.19 x 30
    assert "+29.67 - 5.00 = +24.67" in run(line, "--explain").out


def test_it_needs_a_formula_that_can_lower_the_rate(tariff, run):
    tariff("subsidy: through-price\nadjustment: none")
    run("bill --tariffs t.yaml --usage 1").refused("t.yaml:1", "needs an adjustment that has")
    tariff(TARIFF.replace("0.081", "0"))
    run("bill --tariffs t.yaml --usage 1 --month 2025-02").refused("No price change is low enough")


def test_a_plans_own_cap_comes_first(tariff, priced):
    """The cap makes it 14.16. Less 5 that is 9.16, and 102 steps give 9.08."""
    tariff(TARIFF)
    line = "bill --tariffs t.yaml --month 2025-04 --average-price 97400 --usage 1 --plan capped"
    assert priced(line).json["unit_rate"] == "153.60"
