"""Fees that are prorated or bear their own rate, and a usage that is rounded."""

import pytest

LP = "subsidy: none\nadjustment: none\nmeter_step: 0.1\n"
PRORATION = "proration: {regular: {up_to: 24, from: 36}, moving: {up_to: 29, from: 36}}\n"
BILL = "bill --tariffs t.yaml --month 2025-02"


@pytest.mark.parametrize(
    ("period", "fee"),
    [("--days 24", 400), ("--days 25", 500), ("--days 7", 116), ("--days 36", 600), ("", 500)],
)
def test_a_fee_is_prorated_with_the_basic_charge(tariff, priced, period, fee):
    fees = "{a: {yen: 500, automatic: true, prorated: true}, b: {yen: 9, automatic: true}}"
    tariff(f"{LP}{PRORATION}fees: {fees}")
    assert priced(f"{BILL} --usage 1 {period}").json["fee"] == fee + 9


@pytest.mark.parametrize(
    ("basis", "total", "tax"), [("excluded", 3286, 280), ("included", 3006, 255)]
)
def test_a_fee_at_the_reduced_rate(tariff, priced, basis, total, tax):
    """Without tax, 2,000 bears 200 and 1,006 bears 80. With it, they hold 181 and 74."""
    tariff(f"{LP}tax: {basis}\nfees: {{water: {{yen: 1006, tax_rate: 8%, part: goods}}}}")
    bill = priced(f"{BILL} --usage 10 --fee water").json
    assert (bill["total"], bill["tax"], bill["total_before_tax"]) == (total, tax, total - tax)


def test_an_untaxed_fee_has_no_rate(tariff, run):
    tariff(f"{LP}fees: {{a: {{yen: 1, taxed: false, tax_rate: 8%}}}}")
    run(f"{BILL} --usage 1").refused("Remove tax_rate")


@pytest.mark.parametrize(
    ("rule", "more", "usage"),
    [
        ("{}", "", "12.985"),
        ("{usage: {to: 0.1, mode: toward-zero}}", "", "12.9"),
        ("{usage: {to: 0.1, mode: half-up}}", "", "13"),
        ("{usage: {to: 1, mode: toward-zero}}", "--other-usage 0.5", "12.5"),
    ],
)
def test_a_multiplied_usage_is_rounded_before_anything_is_added(tariff, priced, rule, more, usage):
    tariff(f"{LP}rounding: {rule}")
    line = f"{BILL} --previous-reading 100 --current-reading 105.3 --multiplier 2.45 {more}"
    assert float(priced(line).json["usage"]) == float(usage)


def test_a_usage_without_a_multiplier_is_not_rounded(tariff, priced):
    tariff(f"{LP}rounding: {{usage: {{to: 1, mode: toward-zero}}}}")
    assert priced(f"{BILL} --previous-reading 100 --current-reading 105.3").json["usage"] == "5.3"


@pytest.mark.parametrize(
    ("subsidy", "fee", "warnings"),
    [
        ("none", "name: 警報器リース料", 1),
        ("none", "name: 警報器リース料, part: other", 0),
        ("none", "name: 設備リース料", 0),
        ("none", "name: 給湯器修理代", 0),
        ("none", "name: 請求書発行手数料", 0),
        ("national", "name: 警報器リース料", 0),
    ],
)
def test_check_doubts_an_lp_fee_without_a_part(tariff, data, subsidy, fee, warnings):
    tariff(f"subsidy: {subsidy}\nadjustment: none\nfees: {{a: {{yen: 300, {fee}}}}}")
    assert data("check t.yaml").json["warnings"] == warnings
