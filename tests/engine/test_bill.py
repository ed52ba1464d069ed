"""Expected totals are worked by hand from the printed February 2025 rates, in the comments."""

import pytest

BILL = "bill --month 2025-02"


def test_floats_would_lose_a_yen(data):
    assert data(f"{BILL} --usage 35 --adjustment 20.03 --subsidy 0").json["total"] == 7276


@pytest.mark.parametrize(
    ("edge", "bands"), [(20, "AB"), (80, "BC"), (200, "CD"), (500, "DE"), (800, "EF")]
)
def test_band_edges(data, edge, bands):
    assert (
        "".join(data(f"{BILL} --usage {usage}").json["band"] for usage in (edge, f"{edge}.1"))
        == bands
    )


@pytest.mark.parametrize(
    ("plan", "month", "rate"),
    [
        *(
            ("floor-heating", month, rate)
            for month, rate in {
                "04": "109.84",
                "05": "114.40",
                "11": "114.40",
                "12": "109.84",
            }.items()
        ),
        *(
            ("cogeneration", month, rate)
            for month, rate in {"03": "86.66", "04": "77.41", "11": "77.41", "12": "86.66"}.items()
        ),
        ("summer-aircon --flow 1", "03", "132.68"),
        ("summer-aircon --flow 1", "04", "76.30"),
    ],
)
def test_season_edges(data, plan, month, rate):
    assert (
        data(
            f"bill --usage 100 --plan {plan} --month 2025-{month} --adjustment 0 --subsidy 0"
        ).json["unit_rate"]
        == rate
    )


@pytest.mark.parametrize(("month", "discount"), [("04", 172), ("05", 0), ("11", 0), ("12", 172)])
def test_a_built_in_discount_keeps_its_season(data, month, discount):
    # 1,729.20 + 138.45 x 29 = 5,744, of which 3% is 172
    assert (
        data(
            f"bill --usage 29 --plan heating --month 2025-{month} --adjustment 0 --subsidy 0"
        ).json["discount"]
        == discount
    )


def test_flow_and_peak_month_charges(data):
    got = data(f"{BILL} --plan industrial --usage 901 --flow 10 --peak-month-usage 2001")
    # 15,400 + 5,500 + 7,823.91 + 93.10 x 901 = 112,607.01
    assert (got.json["basic_charge"], got.json["total"], got.kinds) == (
        "28723.91",
        112607,
        ["assumed-rule"],
    )


def test_flow_out_of_season_is_noted(run):
    result = run(f"{BILL} --plan summer-aircon --usage 29 --flow 10 --field total")
    assert result.out == "6392\n"
    assert "does not charge for --flow this month" in result.err


def test_no_discount_at_zero_usage(data):
    assert data(f"{BILL} --plan bath-dryer --usage 0").json["total"] == 1239


def test_oita_discounts_stack_without_a_cap(data):
    # 4,857.60 + 214.66 x 1,000 = 219,517, of which 8% is 17,561
    got = data(
        "bill --utility oita --usage 1000 --discount エコジョーズ割引 --discount HEATER"
    ).json
    assert (got["discount"], got["total"], got["total_before_subsidy"]) == (17561, 201956, 215756)


def test_moving_in(data):
    got = data("bill --usage 7 --start 2025-02-01 --end 2025/2/10 --period move-in")
    assert [got.json[key] for key in ("month", "days", "band", "basic_charge", "total")] == [
        "2025-02",
        10,
        "B",
        "576.40",
        1701,
    ]
    assert got.kinds == ["assumed-rule"]


@pytest.mark.parametrize(
    ("period", "days", "prorated"),
    [
        ("regular", 24, True),
        ("regular", 25, False),
        ("regular", 35, False),
        ("regular", 36, True),
        ("move-in", 29, True),
        ("move-out", 30, False),
        ("move-out", 36, True),
    ],
)
def test_proration_thresholds(data, period, days, prorated):
    assert data(f"{BILL} --usage 7 --days {days} --period {period}").json["prorated"] is prorated


@pytest.mark.parametrize(
    ("usage", "days", "band"), [(14, 21, "A"), ("14.000001", 21, "B"), (24, 36, "A")]
)
def test_the_prorated_band_is_compared_exactly(data, usage, days, band):
    assert data(f"{BILL} --usage {usage} --days {days}").json["band"] == band


def test_stated_proration_has_no_caveat(tariff, data):
    tariff(
        "adjustment: none\nproration: "
        "{regular: {up_to: 27, from: 33}, moving: {up_to: 29, from: 33}}"
    )
    got = data("bill --tariffs t.yaml --usage 1 --days 27").json
    assert (got["basic_charge"], got["caveats"]) == ("900.00", [])


@pytest.mark.parametrize(
    ("readings", "usage"),
    [
        ("1234.9 1263.1", "29"),
        ("9990 19 --meter-digits 4", "29"),
        ("0100 0100", "0"),
        ("10 39 --meter-digits 4", "29"),
    ],
)
def test_readings(data, readings, usage):
    previous, current = readings.split(" ", 1)
    assert (
        data(f"{BILL} --previous-reading {previous} --current-reading {current}").json["usage"]
        == usage
    )


def test_an_lp_meter_reads_tenths(tariff, data):
    tariff("adjustment: none\nmeter_step: 0.1")
    assert (
        data("bill --tariffs t.yaml --previous-reading 10.29 --current-reading 13.01").json["usage"]
        == "2.8"
    )


EXTRAS = """
adjustment: none
discounts:
  paperless: {yen: 55}
  big: {yen: 9000}
  capped: {percent: 10, cap: 150}
  plain: {percent: 5, excludes: paperless}
  summer: {percent: 5, months: 7-8}
fees:
  paper: {yen: 110}
  winter: {yen: 7, automatic: yes, months: 1}
"""


@pytest.mark.parametrize(
    ("options", "total"),
    [
        ("", 2007),
        ("--discount paperless --fee paper", 2062),
        ("--discount big", 7),
        ("--discount capped --discount plain", 1757),
        ("--discount summer", 2007),
    ],
)
def test_flat_discounts_fees_and_caps(tariff, run, data, options, total):
    tariff(EXTRAS)
    assert data(f"bill --tariffs t.yaml --usage 10 --explain {options}").json["total"] == total
    assert f"{total:,}" in run(f"bill --tariffs t.yaml --usage 10 {options}").out


def test_discounts_that_exclude_each_other(tariff, run):
    tariff(EXTRAS)
    run("bill --tariffs t.yaml --usage 1 --discount plain --discount paperless").refused(
        "cannot be combined"
    )


def test_rates_of_four_decimals(tariff, data):
    tariff("adjustment: none\nplans: {only: {basic_charge: 0, base_unit_rate: 123.4567}}")
    got = data("bill --tariffs t.yaml --usage 10000").json
    assert (got["plan"], got["unit_rate"], got["total"]) == ("only", "123.4567", 1234567)


@pytest.mark.parametrize(
    ("month", "tax"), [("2014-04", 47), ("2014-05", 74), ("2019-10", 74), ("2019-11", 90)]
)
def test_tax_by_reading_month(tariff, data, month, tax):
    tariff("adjustment: none")
    got = data(f"bill --tariffs t.yaml --usage 0 --month {month}")
    assert (got.json["tax"], got.kinds) == (tax, ["assumed-rule"] * (month == "2014-04"))


def test_blocks_with_a_discount_at_base_rates_and_proration(tariff, data):
    tariff("""
        discount_rules: {base: before-adjustment}
        discounts: {loyal: {percent: 10, automatic: true}}
        plans:
          general:
            basic_charge: 900
            blocks: [{up_to: 5, base_unit_rate: 700}, {base_unit_rate: 600}]
    """)
    got = data("bill --tariffs t.yaml --usage 8 --days 10 --adjustment 50").json
    # 300 + 750 x 5 + 650 x 3 = 6,000, less 10% of 300 + 700 x 5 + 600 x 3
    assert (got["discount"], got["total"]) == (560, 5440)


def test_a_prorated_flow_charge_is_explained(run):
    text = run(f"{BILL} --plan seasonal-1 --flow 2 --usage 0 --days 10 --explain").out
    assert (
        "12,100.00 + Flow charge 550.00 × 2 = 13,200.00\n  13,200.00 × 10 ÷ 30\n  → 4,400.00"
        in text
    )


def test_another_subsidy_on_finished_rates(data):
    assert data("bill --utility oita --usage 17 --subsidy 5").json["unit_rate"] == "257.87"
