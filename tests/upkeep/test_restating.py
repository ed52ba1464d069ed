"""A change of tax, and a new base price."""

from decimal import Decimal
from pathlib import Path

import pytest

REVISE = "revise --tariffs d --from 2025-02"


@pytest.fixture
def twelve(write):
    write("d/tax.yaml", "format: 1\ntax_rates: {2025-02: 12%}")


@pytest.mark.parametrize(
    ("body", "month", "is_outdated"),
    [
        ("", "2025-01", False),
        ("", "2025-02", True),
        ("from: 2005-01", "2025-01", False),
        ("from: 2005-01", "2019-04", False),
        ("from: 2005-01", "2025-02", True),
        ("from: 2025-02", "2025-02", False),
        ("tax_rate: 12%", "2025-02", False),
        ("tax_rate: 12%", "2025-01", False),
        ("tax_rate: 10%", "2025-02", True),
        ("tax: excluded", "2025-02", False),
        ("tax: excluded\ntax_rate: 10%", "2025-02", True),
    ],
)
def test_a_tariff_that_has_not_followed_the_tax(city, twelve, run, body, month, is_outdated):
    city(body)
    result = run(f"bill --tariffs d --month {month} --usage 29 --strict")
    assert result.status == int(is_outdated)
    assert not is_outdated or "written for 10%. Run 'gasbill revise --tax-rate 12%'" in result.err


def test_daitos_printed_rates_of_2019_become_those_of_2024(run, data):
    def charges(line):
        keys = "base_unit_rate", "flow_charge", "peak_month_charge"
        rows = data(f"rates --all-seasons --adjustment 0 {line}").json["rows"]
        return [[row[key] for key in keys] for row in rows], [row["basic_charge"] for row in rows]

    assert run("revise --from 2019-11 --tax-rate 10% --output new.yaml").status == 0
    restated, basic = charges("--tariffs new.yaml --month 2019-11")
    printed, risen = charges("--month 2024-12")
    assert restated == printed
    assert {Decimal(new) - Decimal(old) for old, new in zip(basic, risen, strict=True)} == {
        440,
        1100,
    }


def test_fees_and_caps_are_restated_but_not_relief(city, twelve, run, data):
    city("""
        discounts:
          paperless: {yen: 55}
          stove: {percent: 50, cap: 1100}
          relief: {yen: 1000, until: 2025-03}
        discount_rules: {cap: 2095}
        fees: {slip: {yen: 110}, deposit: {yen: 500, taxed: false}, own: {yen: given}}
        printed: [{month: 2025-02, adjustment: 32.34}]
    """)
    assert "stay as they are: relief, deposit" in run(f"{REVISE} --tax-rate 12%").err
    bill = "bill --tariffs d --month 2025-02 --usage 29"
    # 138.45 is 125.87 before tax, so 140.97. The adjustment is 363 x 0.081 x 1.12, so 32.93.
    plain = data(f"{bill} --strict").json
    assert (plain["basic_charge"], plain["unit_rate"], plain["total"]) == (
        "1760.64",
        "163.90",
        6513,
    )
    assert plain["tax"] == 6513 * 12 // 112
    claims = (
        "--discount paperless",
        "--discount stove",
        "--discount relief",
        "--fee slip",
        "--fee deposit",
    )
    changes = [data(f"{bill} {claim}").json["total"] - 6513 for claim in claims]
    assert changes == [-56, -1120, -1000, 112, 500]
    text = Path("d/2025-02.yaml").read_text()
    assert ("cap: 2133" in text, "printed" in text) == (True, False)  # 1,905 x 1.12


def test_amounts_before_tax_stay(city, run, data):
    city("tax: excluded\nsubsidy: none\nadjustment: none")
    assert "6,318 -> 6,433" in run(f"{REVISE} --tax-rate 12%").out  # 5,744 and its tax
    assert data("bill --tariffs d --month 2025-02 --usage 29").json["total"] == 6433


def test_listed_adjustments_are_left_to_the_user(city, run):
    city("adjustment: {by_month: {2025-01: 11, 2025-02: 11}}")
    assert "listed for 2025-02 were not restated" in run(f"{REVISE} --tax-rate 12%").warnings[0]


@pytest.mark.parametrize("month", ["2025-02", "2025-05"])
def test_a_rise_does_not_carry_old_amounts_past_a_change_of_tax(city, twelve, run, data, month):
    city()
    rise = f"revise --tariffs d --from {month} --add-basic-charge 100"
    run(rise).refused("Tax is 12%", "--tax-rate")
    assert run(f"{rise} --tax-rate 12%").status == 0
    assert data(f"rates --tariffs d --month {month}").json["rows"][0]["basic_charge"] == "1860.64"


@pytest.mark.parametrize(
    ("body", "option", "words", "status"),
    [
        ("", "--tax-rate 10%", "at 10% tax already", 1),
        ("from: 2005-01", "--tax-rate 10%", "at 10% tax already", 1),
        ("", "--base-price 56160", "is 56,160 already", 1),
        ("adjustment: none", "--base-price 90000", "has no formula", 1),
        ("", "--base-price 90000 --plan general", "--plan needs", 2),
    ],
)
def test_refusals(city, run, body, option, words, status):
    city(body)
    run(f"{REVISE} {option}").refused(words, status=status)
    assert not Path("d/2025-02.yaml").exists()


@pytest.mark.parametrize(
    ("more", "price", "rate"),
    [
        ("", 92460, "170.79"),  # 363 x 0.0891 = 32.34
        ("", 50000, "133.01"),  # -61 x 0.0891 = -5.4351
        ("tax: excluded", 92460, "167.85"),  # 363 x 0.081 = 29.40
    ],
)
def test_a_new_base_price_moves_the_adjusted_rates(city, run, data, more, price, rate):
    blocks = "[{up_to: 1, base_unit_rate: 5, adjusted: false}, {base_unit_rate: 138.45}]"
    city(f"{more}\nplans: {{general: {{basic_charge: 1000, blocks: {blocks}}}}}")
    result = run(f"{REVISE} --base-price {price}")
    assert (result.status, result.warnings, "->" in result.out) == (0, [], True)
    rows = data("rates --tariffs d --month 2025-02").json["rows"]
    assert [row["base_unit_rate"] for row in rows] == ["5.00", rate]


def test_a_new_base_price_is_at_the_new_tax_rate(city, run, data):
    city()
    assert run(f"{REVISE} --base-price 92460 --tax-rate 12%").status == 0
    assert data("bill --tariffs d --month 2025-02 --usage 29").json["total"] == 6513


@pytest.mark.parametrize(("price", "count"), [(18720, 0), (18710, 1), (168480, 0), (168490, 1)])
def test_a_base_price_that_is_far_off(city, run, price, count):
    city()
    assert len(run(f"{REVISE} --base-price {price}").warnings) == count


def test_adjust_says_how_the_unit_rates_moved_across_a_new_base_price(city, run, data):
    city()
    run(f"{REVISE} --base-price 92460 --add-unit-rate 15")
    # The revision, +0.27 for fuel, and a subsidy of 10.
    assert data("adjust --tariffs d --month 2025-02").json["change_from_previous_month"] == "5.27"
    assert "unit rates change by +5.27" in run("adjust --tariffs d --month 2025-02").out


@pytest.mark.parametrize(("printed", "status"), [("5.27", 0), ("-42.07", 0), ("-9.73", 1)])
def test_a_printed_change_may_be_either_across_a_new_base_price(city, run, printed, status):
    city()
    run(f"{REVISE} --base-price 92460 --add-unit-rate 15")
    with Path("d/2025-02.yaml").open("a") as file:
        file.write(f"printed: [{{month: 2025-02, change_from_previous_month: {printed}}}]")
    assert run("check d").status == status
