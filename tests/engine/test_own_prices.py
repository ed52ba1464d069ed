"""A customer's own basic charge and unit rate. Amounts are before 10% tax."""

import pytest

import gasbill

BILL = "bill --tariffs t.yaml --month 2026-10 --usage 8"
TARIFF = """
tax: excluded
subsidy: none
adjustment: {by_month: {2026-10: 52.5}}
plans:
  general: {basic_charge: 1800, base_unit_rate: 600}
  steps: {basic_charge: 1800, blocks: [{up_to: 5, base_unit_rate: 700}, {base_unit_rate: 650}]}
  bands:
    bands:
      - {up_to: 5, basic_charge: 1800, base_unit_rate: 700}
      - {basic_charge: 2300, base_unit_rate: 600}
  shop: {basic_charge: 1800, flow_charge: 100, base_unit_rate: 600}
  flat:
    basic_charge: 1800
    blocks: [{up_to: 0.9, base_unit_rate: 0, adjusted: false}, {base_unit_rate: 700}]
discounts: {stove: {percent: 10}}
discount_rules: {base: before-adjustment}
"""


@pytest.mark.parametrize(
    ("options", "before_tax"),
    [
        ("", 7020),  # 1,800 + 652.5 x 8
        ("--own-basic-charge 1500", 6720),
        ("--own-basic-charge 0", 5220),
        ("--own-unit-rate 560", 6700),
        ("--own-unit-rate 560 --plan steps", 6700),
        ("--own-unit-rate 560 --plan bands", 7200),
        ("--own-basic-charge 1500 --plan bands", 6720),
        ("--own-basic-charge 1500 --plan shop --flow 2", 6920),
        ("--own-basic-charge 1500 --days 10", 5720),
        ("--own-basic-charge 1500 --suspended-days 10", 6220),
        ("--own-basic-charge 1500 --own-unit-rate 500 --discount stove", 5370),  # 5,920 - 550
        ("--own-unit-rate 560 --plan flat", 6652),  # 1,800 + 560 x 0.9 + 612.5 x 7.1
    ],
)
def test_they_replace_the_tables(tariff, priced, options, before_tax):
    tariff(TARIFF)
    assert priced(f"{BILL} {options}").json["total_before_tax"] == before_tax


def test_they_hold_on_both_sides_of_a_changeover(tariff, priced):
    tariff(TARIFF, "d/old.yaml")
    revised = TARIFF.replace("1800", "2000").replace("600", "630")
    tariff(revised + "from: 2026-10\nchangeover: {date: 2026-10-01, cut: old}", "d/new.yaml")
    line = "bill --tariffs d --usage 8 --start 2026-09-16 --end 2026-10-15"
    assert priced(f"{line} --own-basic-charge 1500 --own-unit-rate 560").json["total"] == 7040


def test_what_is_said_about_them(tariff, run, data):
    tariff(TARIFF)
    assert "Base unit rate 560.00, in place of" in run(f"{BILL} --own-unit-rate 560 --explain").out
    assert "unit rate of 0 was taken" in run(f"{BILL} --own-unit-rate 0").warnings[0]
    assert run(f"{BILL} --own-basic-charge 0 --own-unit-rate 0.01").err == ""
    assert data(f"{BILL} --plan flat --own-unit-rate 560").kinds == ["assumed-rule"]
    assert data(f"{BILL} --plan flat --own-basic-charge 1").kinds == []


def test_the_tables_caveat_goes_with_the_price_that_it_is_about(tariff, data):
    tariff(TARIFF + "caveats: [{kind: unverified-figure, about: basic_charge, message: Unseen.}]")
    assert data(f"{BILL} --own-unit-rate 560").kinds == ["unverified-figure"]
    assert data(f"{BILL} --own-basic-charge 1500").kinds == []


def test_a_base_rate_has_no_place_beside_a_finished_one(run):
    run("bill --usage 1 --own-unit-rate 1 --unit-rate 2").refused("cannot be combined", status=2)
    run("bill --usage 1 --own-unit-rate 1 --utility oita").refused("publishes finished rates")


def test_compare_holds_them_against_the_other_tables(tariff, data):
    tariff(TARIFF)
    rows = data("compare --tariffs t.yaml --usage 8 --own-unit-rate 560").json["rows"]
    totals = {row["plan"]: row["total"] for row in rows}
    assert (totals["general"], totals["bands"]) == (7370, 8272)


def test_in_the_api_and_in_printed_figures(tariff, run):
    figure = "{month: 2026-10, given: {usage: 8, own_basic_charge: 1500}, total: 7392}"
    tariff(TARIFF + f"printed: [{figure}]")
    assert "Printed figures: 1. Errors: 0" in run("check t.yaml").out
    assert gasbill.bill(8, tariffs="t.yaml", own_unit_rate=560).total == 7370


def test_columns_of_them(tariff, write, run, column):
    tariff(TARIFF)
    write("in.csv", "使用量,個別基本料金,個別単価\n8,,\n8,1500,-\n8,なし,560円\n8,0,\n")
    result = run("batch in.csv --tariffs t.yaml --month 2026-10 --fail-on-warning")
    assert column(result, "total") == ["7722", "7392", "7370", "5742"]
