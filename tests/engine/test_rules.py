"""Amounts by customer, caps, roundings and changeovers. Each comment has the arithmetic."""

import pytest

BILL = "bill --tariffs t.yaml --month 2025-06"
FIXED = "adjustment: none\nsubsidy: none\n"
OFFERS = """
discounts:
  relief: {name: 県支援, yen: 1500, from: 2025-06, until: 2025-06, automatic: true}
  carried: {name: 値引, yen: given}
  city: {yen_per_m3: 32.5, cap: 384}
fees:
  equipment: {name: 設備料金, yen: given, automatic: true}
  balance: {name: 前月繰越, yen: given, taxed: false}
"""


@pytest.mark.parametrize(
    ("options", "figures"),
    [
        ("--usage 10", (550, 50, 0, 0)),  # 2,000 - 1,500, and tax
        ("--usage 10 --month 2025-07", (2200, 200, 0, 0)),
        ("--usage 10 --fee equipment=1,000 --fee 前月繰越=-2000", (-350, 150, -1000, 0)),
        (
            "--usage 3 --discount carried=100 --fee equipment=500",
            (550, 50, 500, 300),
        ),  # 1,300 of 1,600
        ("--usage 11 --discount city", (267, 24, 0, 0)),  # 2,100 - 1,500 - 357
        ("--usage 20 --discount city", (1227, 111, 0, 0)),  # 3,000 - 1,500 - 384
    ],
)
def test_amounts_by_customer(tariff, priced, options, figures):
    tariff(f"tax: 税抜\n{FIXED}{OFFERS}")
    got = priced(f"{BILL} {options}")
    assert tuple(got.json[key] for key in ("total", "tax", "fee", "discount_unused")) == figures
    assert ("could not absorb" in got.err) is bool(figures[-1])


def test_an_untaxed_amount_holds_no_tax(tariff, priced):
    tariff(FIXED + OFFERS)
    got = priced(f"{BILL} --month 2025-05 --usage 1 --fee balance=1100").json
    assert (got["total"], got["tax"], got["lines"][-1]["taxed"]) == (2200, 100, False)


def test_relief_at_zero_usage_is_reported(tariff, priced):
    tariff(FIXED + OFFERS + "discount_rules: {at_zero_usage: false}")
    assert priced(f"{BILL} --usage 0").json["discount_unused"] == 1500


def test_amounts_from_columns_and_in_compare(tariff, batch, column, data):
    tariff(FIXED + OFFERS)
    result = batch(
        'usage,設備料金（円）,値引,balance\n1,"1,100",,-50\n1,0,2000,\n',
        "--tariffs t.yaml --fail-on-warning",
    )
    assert (column(result, "total"), column(result, "discount_unused")) == (
        ["2150", "0"],
        ["0", "900"],
    )
    batch("usage,値引\n1,-5\n", "--tariffs t.yaml").refused("値引: ", "without a minus sign")
    assert (
        data("compare --tariffs t.yaml --usage 1 --fee equipment=5").json["rows"][0]["total"]
        == 1105
    )


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ("--fee balance", "balance=YEN"),
        ("--fee balance=1.5", "whole yen"),
        ("--discount carried=3%", "whole yen"),
        ("--fee equipment=1 --fee 設備料金=2", "given twice"),
        ("--fee equipment=-9999", "comes out negative"),
    ],
)
def test_bad_amounts(tariff, run, options, phrase):
    tariff(FIXED + OFFERS)
    run(f"{BILL} --usage 1 {options}").refused(phrase)


@pytest.mark.parametrize(
    ("month", "usage", "discount"),
    [("01", 10, 260), ("01", 900, 5000), ("06", 10, 60), ("06", 900, 2000)],
)
def test_a_set_keeps_its_members_months_and_caps(tariff, priced, month, usage, discount):
    tariff(
        FIXED + "discounts:\n  cold: {percent: 13, cap: 5000, months: 12-4}\n"
        "  warm: {percent: 3, cap: 2000, months: 5-11}\n  both: {combines: [cold, warm]}"
    )
    assert (
        priced(f"bill --tariffs t.yaml --month 2025-{month} --usage {usage} --discount both").json[
            "discount"
        ]
        == discount
    )


def test_caps_by_month_and_by_plan(tariff, priced, data, run):
    tariff("""
        tax: excluded
        subsidy: none
        adjustment:
          {weights: {lng: 1}, base_price: 50000, rate_per_100_yen: 0.1,
           price_cap: {2025-02: 60000, 2025-04: 70000}}
        plans:
          general: {basic_charge: 0, base_unit_rate: 100}
          free: {same_as: general, price_cap: none}
    """)
    given = "--tariffs t.yaml --average-price 90000 --month"
    months = ("2025-01", "2025-03", "2025-04")
    assert [priced(f"bill --usage 1 {given} {month}").json["unit_rate"] for month in months] == [
        "140.00",
        "110.00",
        "120.00",
    ]
    assert [row["unit_rate"] for row in data(f"rates {given} 2025-03").json["rows"]] == [
        "110.00",
        "140.00",
    ]
    assert "140.00" in run(f"rates {given} 2025-03").out
    assert [row["total"] for row in data(f"compare --usage 10 {given} 2025-03").json["rows"]] == [
        1210,
        1540,
    ]


def test_each_line_rounded(tariff, priced):
    tariff(
        FIXED
        + "rounding: {basic_charge: {to: 1, mode: floor}, volume_charge: {to: 1, mode: floor}}\n"
        "plans: {general: {basic_charge: 100.9, blocks: [{up_to: 1, base_unit_rate: 10.6}, "
        "{base_unit_rate: 5.3}]}}"
    )
    assert priced(f"{BILL} --usage 2").json["total"] == 115  # 100 + 15, where one cut gives 116


def test_listed_net_and_finished_rates(tariff, priced, data, run):
    tariff("adjustment: {net_by_month: {2025-02: 5}}")
    assert data("adjust --tariffs t.yaml").json["adjustment"] == "15.00"
    assert priced("bill --tariffs t.yaml --usage 10").json["total"] == 2050
    assert (
        data("adjust --utility sala --month 2026-02").json["change_from_previous_month"] == "-18.18"
    )
    run("bill --utility sala --month 2025-10 --usage 1").refused("--unit-rate")
    slip = priced("bill --month 2027-03 --usage 30 --unit-rate 200").json  # a month with no prices
    assert (slip["total"], slip["total_before_subsidy"]) == (7729, 7729 + 18 * 30)
    run("bill --usage 1 --unit-rate 200 --adjustment 1").refused("cannot be combined", status=2)


def test_a_rate_from_a_slip_is_the_baselines_alone(data):
    totals = {
        row["plan"]: row["total"] for row in data("compare --usage 60 --unit-rate 100").json["rows"]
    }
    assert (totals["general"], totals["cogeneration"]) == (7729, 10143)


@pytest.mark.parametrize(
    ("dates", "more", "total", "kinds"),
    [
        # 23 old days and 7 new: 15 of 20 m3 at 100, 5 at 200; 1,000 x 23/30 + 1,300 x 7/30
        ("--start 2025-05-22 --end 2025-06-20", "cut: old", 3570, ["assumed-rule"]),
        ("--days 30 --reading-date 2025-06-20", "cut: new, basic_charge: by-days", 3470, []),
        ("--start 2025-05-22 --end 2025-06-20", "cut: old, basic_charge: new", 3800, []),
        ("--reading-date 2025-06-13", "cut: old", 3000, []),
        ("--start 2025-06-14 --end 2025-07-13", "cut: old", 5300, []),
        ("--start 2025-06-04 --end 2025-07-03", "cut: old, basic_charge: new", 4700, []),
        ("--month 2025-06", "cut: old", 5300, ["assumed-rule"]),
        ("--month 2025-08", "cut: old", 5300, []),
    ],
)
def test_a_changeover(tariff, priced, dates, more, total, kinds):
    tariff(FIXED, "d/old.yaml")
    tariff(
        f"{FIXED}from: 2025-06\nchangeover: {{date: 2025-06-14, {more}}}\n"
        "plans: {general: {basic_charge: 1300, base_unit_rate: 200}}",
        "d/new.yaml",
    )
    got = priced(f"bill --tariffs d --usage 20 {dates}")
    assert (got.json["total"], got.kinds) == (total, kinds)


DEALER = """
tax: excluded
subsidy: none
adjustment:
  average_price: round((cp + mb) / 3, 0.1) * tts / share + 6000
  base_price: 50000
  yield: 0.5
  threshold: 2000
"""


def test_a_dealers_formula(tariff, run, priced):
    tariff(DEALER, "d/t.yaml")
    assert (
        run(
            "prices add --tariffs d --month 2025-06 --price cp=600 --price mb=400 --price "
            "tts=150.5 --price share=1"
        ).status
        == 0
    )
    line = "bill --tariffs d --usage 1"
    # 333.3 x 150.5 + 6,000 = 56,161.65; 6,100 / 500 = 12.20
    assert priced(line).json["unit_rate"] == "112.20"
    assert (
        "1,000 ÷ 3 = 333.333333...\n  round(333.333333..., 0.1) = 333.3"
        in run(line, "--explain").out
    )
    assert [
        priced(f"{line} --average-price {price}").json["unit_rate"] for price in (48010, 48000)
    ] == ["100.00", "96.00"]
    run(f"{line} --price share=0").refused("t.yaml:4: The formula divides by zero")
    run(f"{line} --month 2025-07 --price cp=1").refused(
        "t.yaml:4: The formula needs mb, tts, share"
    )
    for command in "notice", "history", "prices", "adjust":
        assert run(f"{command} --tariffs d").status == 0


FLAT_STEP = """
adjustment: {by_month: {2025-02: 50, 2025-06: 50, 2025-07: -20}}
plans:
  general:
    basic_charge: 1980
    blocks: [{up_to: 0.9, base_unit_rate: 0, adjusted: false}, {base_unit_rate: 700}]
  bands:
    bands:
      - {up_to: 0.9, basic_charge: 1980, base_unit_rate: 0, adjusted: false}
      - {basic_charge: 1350, base_unit_rate: 700}
"""


@pytest.mark.parametrize(
    ("options", "total", "kinds"),
    [
        ("--usage 0.9", 1980, []),
        ("--usage 1", 2055, []),  # 750 x 0.1
        ("--usage 0.9 --month 2025-07", 1980, []),
        ("--usage 3 --month 2025-07", 3408, []),  # 680 x 2.1
        ("--usage 0.9 --plan bands", 1980, []),
        ("--usage 1 --plan bands", 2100, []),
        ("--usage 3 --month 2025-02", 3534, ["assumed-rule"]),  # a subsidy of 10: 740 x 2.1
    ],
)
def test_a_flat_first_step(tariff, priced, options, total, kinds):
    tariff(FLAT_STEP)
    got = priced(f"{BILL} {options}")
    assert (got.json["total"], got.kinds) == (total, kinds)
