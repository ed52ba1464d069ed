"""Tax on the unrounded subtotal. The table and three of its bills are one dealer's printed ones.

Source: https://t-uozumi.com/lpryoukinhyou/
"""

import math
from fractions import Fraction

import pytest

BILL = "bill --tariffs t.yaml --month 2025-06"
DEALER = """
tax: excluded
subsidy: none
adjustment: none
plans:
  general:
    basic_charge: 1700
    blocks: [{up_to: 5, base_unit_rate: 631}, {base_unit_rate: 431}]
discounts: {relief: {yen: given}, stove: {percent: 3}}
fees: {alarm: {yen: 301, part: other}, balance: {yen: given, taxed: false}}
"""
UNROUNDED = DEALER + "rounding: {subtotal: none}\n"
PRINTED = """printed:
  - {month: 2025-06, given: {usage: 0.3}, total: 2078}
  - {month: 2025-06, given: {usage: 0.8}, total: 2425}
  - {month: 2025-06, given: {usage: 5.2}, total: 5435}
"""


def test_check_suggests_the_rule_and_passes_with_it(tariff, run):
    tariff(DEALER + PRINTED)
    run("check t.yaml").refused("It comes out with 'subtotal: none' under rounding.")
    tariff(UNROUNDED + PRINTED)
    assert run("check t.yaml --strict").status == 0


@pytest.mark.parametrize(
    ("mode", "rounded"),
    [
        ("toward-zero", math.floor),
        ("away-from-zero", math.ceil),
        ("half-up", lambda value: math.floor(value + Fraction(1, 2))),
    ],
)
def test_120_bills_against_fractions(tariff, data, mode, rounded):
    tariff(DEALER + f"rounding: {{subtotal: none, tax: {{to: 1, mode: {mode}}}}}")
    rows = data("rates --tariffs t.yaml --month 2025-06 --quick-table 0..11.9:0.1").json["rows"]
    usages = [Fraction(tenths, 10) for tenths in range(120)]
    subtotals = [1700 + 631 * min(usage, 5) + 431 * max(usage - 5, 0) for usage in usages]
    assert [row["total"] for row in rows] == [rounded(each * 11 / 10) for each in subtotals]
    # So the tax is also that inside the total, as an invoice with totals after tax must have it.
    assert all(row["tax"] == rounded(Fraction(row["total"], 11)) for row in rows)


@pytest.mark.parametrize(
    ("options", "figures"),
    [
        ("--usage 0.3", (2078, 188, 0)),  # 1,889.30 x 1.1
        ("--usage 0.3 --fee alarm --fee balance=-500", (1909, 219, 0)),  # 2,190.30 x 1.1 - 500
        ("--usage 0.3 --discount stove", (2016, 183, 0)),  # 1,889.30 - 56, x 1.1
        ("--usage 0.95 --discount relief=2299", (0, 0, 0)),  # 0.45 x 1.1
        ("--usage 0.65 --discount relief=2200", (0, 0, 90)),
        ("--usage 0.45 --discount relief=2000", (0, 0, 17)),  # 1,983.95 leaves no 1.045
        ("--usage 0.3 --days 10", (831, 75, 0)),  # 566.66 + 189.30, x 1.1
    ],
)
def test_with_discounts_fees_and_proration(tariff, priced, options, figures):
    tariff(UNROUNDED)
    got = priced(f"{BILL} {options}").json
    assert (got["total"], got["tax"], got["discount_unused"]) == figures


def test_a_late_total_is_rounded_once_too(tariff, priced):
    """3% of 2,204.80 is 66, and 2,270.80 x 1.1 is 2,497.88."""
    tariff(UNROUNDED + "payment: {early_days: 20, late_percent: 3}")
    assert priced(f"{BILL} --usage 0.8").json["late_total"] == 2497


def test_the_explanation(tariff, run):
    tariff(UNROUNDED)
    out = run(f"{BILL} --usage 0.3 --fee balance=100 --explain").out
    assert "1,889.3 × (1 + 0.10)\n  → 2,078 (cut to 1 yen)" in out
    assert "2,078 + balance 100 = 2,178" in out


def test_it_needs_amounts_without_tax(tariff, run):
    tariff("rounding: {subtotal: none}")
    run(f"{BILL} --usage 1").refused("t.yaml:1", "without tax")
