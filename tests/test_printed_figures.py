"""Every figure that the four Daito Gas and Oita Gas notices print."""

from pathlib import Path

import pytest

KEYS = ["up_to", "basic_charge", "flow_charge", "peak_month_charge", "base_unit_rate", "unit_rate"]
TEXT = Path(__file__).with_name("printed_rates.txt").read_text("utf-8")
TABLES = {
    title: rows for title, *rows in (part.strip().splitlines() for part in TEXT.split("\n= ")[1:])
}


def test_all_170_rates_are_listed():
    assert sum(map(len, TABLES.values())) == 170


@pytest.mark.parametrize("title", TABLES)
def test_unit_rates(data, title):
    rows = data("rates --all-seasons --utility {} --month {}".format(*title.split())).json["rows"]
    found = {(row["plan"], row["season"], row["up_to"] or "."): row for row in rows}
    for line in TABLES[title]:
        plan, season, *figures = line.split()
        printed = {key: figure for key, figure in zip(KEYS, figures, strict=True) if figure != "."}
        assert printed.items() <= found[plan, season, figures[0]].items()


@pytest.mark.parametrize(
    "printed",
    [
        ("2019-03", 64620, 68750, 65010, 8800, "7.69", "0.00", "7.69", None),
        ("2019-04", 64460, 61530, 64460, 8300, "7.26", "0.00", "7.26", "-0.43"),
        ("2024-11", 94610, 95700, 94910, 38700, "34.48", "10.00", "24.48", None),
        ("2024-12", 93630, 93870, 93880, 37700, "33.59", "0.00", "33.59", "9.11"),
        ("2025-01", 92100, 90220, 92230, 36000, "32.07", "0.00", "32.07", "-1.52"),
        ("2025-02", 92320, 92040, 92540, 36300, "32.34", "10.00", "22.34", "-9.73"),
    ],
)
def test_adjustments(data, printed):
    got = data("adjust --month", printed[0]).json
    keys = "average_price price_change adjustment subsidy net_adjustment change_from_previous_month"
    assert (got["month"], *got["prices"].values(), *map(got.get, keys.split())) == printed
    assert got["caveats"] == []


@pytest.mark.parametrize(
    ("utility", "month", "usage", "total"),
    [
        ("daito", "2025-01", 29, 6674),
        ("daito", "2025-02", 29, 6392),
        ("oita", "2024-02", 17, 4902),
        ("oita", "2024-03", 17, 4967),
    ],
)
def test_standard_bills(run, utility, month, usage, total):
    assert (
        run(f"bill --utility {utility} --month {month} --usage {usage} --field total").out
        == f"{total}\n"
    )


def test_the_bill_before_the_subsidy(data):
    assert data("bill --month 2025-02 --usage 29").json["total_before_subsidy"] == 6682


@pytest.mark.parametrize(
    ("month", "discounts", "cap"),
    [
        ("2024-12", "fuel-switch=1", 698),
        ("2024-12", "electricity", 1397),
        ("2024-12", "stove", 2095),
        ("2024-12", "stove fuel-switch=1", 2794),
        ("2024-12", "bath-dryer electricity", 3492),
        ("2024-12", "set", 4191),
        ("2024-12", "stove bath-dryer fuel-switch=1", 4889),
        ("2024-12", "set electricity", 5588),
        ("2019-04", "stove", 2057),
        ("2019-04", "set", 4114),
    ],
)
def test_discount_caps(data, month, discounts, cap):
    options = [f"--discount={discount}" for discount in discounts.split()]
    assert (
        data(f"bill --plan floor-heating --usage 2000 --month {month}", *options).json["discount"]
        == cap
    )


def test_oita_gives_what_its_notice_gives(run, data):
    got = data("adjust --utility oita --month 2024-03").json
    assert (got["adjustment"], got["subsidy"], got["change_from_previous_month"]) == (
        None,
        "15.00",
        "3.83",
    )
    assert "finished rates of Oita Gas are known" in run("adjust --utility oita").out
