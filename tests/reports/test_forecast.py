"""The coming months, from made-up imports that end in November 2026."""

from pathlib import Path

import pytest

FORECAST = "forecast --tariffs d"
IMPORTS = f"{FORECAST} --imports imports.csv"
LNG_ONLY = "adjustment: {weights: {lng: 1}, base_price: 100000, rate_per_100_yen: 0.1%s}"


@pytest.fixture(autouse=True)
def _office(city, write):
    city("tax: excluded\nsubsidy: none\n" + LNG_ONLY % "")
    months = ("2026/09", 1000, 120_000), ("2026/10", 1000, 126_000), ("2026/11", 2000, 264_000)
    rows = "".join(f"{month},{tonnes},{yen},1,100\n" for month, tonnes, yen in months)
    write("imports.csv", f",3050103,,3050101,\n,MT,千円,MT,千円\n{rows}2026/12,-,-,-,-\n")


def columns(result, *keys):
    return [
        tuple(row["prices"]["lng"] if key == "lng" else row[key] for key in keys)
        for row in result.json["rows"]
    ]


def test_unreported_months_repeat_the_last_in_price_and_tonnes(data):
    # 510,000 / 4,000, then 654,000 / 5,000. Each 1,000 yen is 1 yen of adjustment.
    assert columns(data(IMPORTS), "month", "months_known", "lng", "adjustment", "low", "high") == [
        ("2027-02", 3, 127500, "27.50", "26.60", "28.40"),
        ("2027-03", 2, 130800, "30.80", "28.30", "33.30"),
        ("2027-04", 1, 132000, "32.00", "25.70", "38.30"),
        ("2027-05", 0, 132000, "32.00", "20.00", "44.00"),
        ("2027-06", 0, 132000, "32.00", "14.40", "49.60"),
        ("2027-07", 0, 132000, "32.00", "11.40", "52.60"),
        ("2027-08", 0, 132000, "32.00", "4.10", "59.90"),
    ]


def test_the_bill_and_the_end_of_what_was_measured(data):
    # 1,729.20 + 10 x 170.45 = 3,433, and its tax.
    result = data(f"{IMPORTS} --from 2027-08 --to 2027-09 --usage 10")
    assert columns(result, "total", "low") == [(3776, "4.10"), (3776, None)]
    assert result.warnings == []


@pytest.mark.parametrize(
    ("assumption", "prices"),
    [
        ("lng=+10%", [127500, 136080, 140800]),
        ("LNG=－５０％", [127500, 104400, 88000]),
        ("lng=102,000", [127500, 118800, 112000]),
    ],
)
def test_an_assumption_changes_only_unreported_months(data, assumption, prices):
    result = data(f"{IMPORTS} --to 2027-04 --assume {assumption}")
    assert (columns(result, "lng"), result.warnings) == ([(each,) for each in prices], [])


def test_without_imports_the_last_recorded_average_stands(data, run):
    run("prices add --tariffs d --month 2027-02 --price lng=120000")
    result = data(f"{FORECAST} --to 2027-04 --assume lng=+10%")
    assert columns(result, "months_known", "lng", "low", "high") == [
        (3, 120000, "20.00", "20.00"),
        (2, 124000, "18.40", "29.60"),
        (1, 128000, "16.80", "39.20"),
    ]
    assert columns(data(f"{IMPORTS} --to 2027-02"), "lng") == [(120000,)]


def test_a_cap_narrows_the_range(city, data):
    city("tax: excluded\n" + LNG_ONLY % ", price_cap: 131000")
    result = data(f"{IMPORTS} --from 2027-03 --to 2027-03")
    assert columns(result, "low", "high") == [("28.30", "31.00")]


def test_no_month_of_it_reaches_a_bill(run):
    before = {path: path.read_bytes() for path in Path().rglob("*.*")}
    shown = run(IMPORTS)
    assert all(text in shown.out for text in ("2/3", "+28.30 to +33.30", "█", "132,000 yen/t"))
    assert {path: path.read_bytes() for path in Path().rglob("*.*")} == before
    run("bill --tariffs d --month 2027-03 --usage 1").refused("no LNG price")
    run(f"{IMPORTS} --strict").refused("This is a forecast")


def test_an_old_file_and_a_slip_in_the_last_price_are_warned_of(run, write):
    write("d/p.yaml", "format: 1\nprices: {2027-02: {lng: 12000}, 2027-03: {lng: 12100}}")
    assert "imports.csv ends in 2026-11" in run(IMPORTS).warnings[0]
    write("d/p.yaml", "format: 1\nprices: {2027-02: {lng: 12000}}")
    assert "a digit too many or too few" in run(FORECAST).warnings[0]


def test_a_month_that_cannot_be_priced_is_a_gap(city, data):
    city("until: 2027-02")
    rows = data(f"{FORECAST} --to 2027-03").json["rows"]
    assert [bool(row["reason"]) for row in rows] == [False, False, True]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--assume lng=10%", "not an assumption"),
        ("--assume lng=+5000", "not an assumption"),
        ("--assume lng=130", "out of range"),
        ("--assume lpg=+1%", "does not use the feedstock"),
        ("--assume lng=+1% --assume lng=+2%", "given twice"),
        ("--from 2027-03 --to 2027-02", "not a run"),
        ("--plan none", "Unknown plan"),
        ("--utility oita", "no formula on import prices"),
    ],
)
def test_refusals(run, options, words):
    run(f"{FORECAST} {options}").refused(words)


def test_history_begins_where_there_is_data(data):
    assert data("history").json["rows"][0]["month"] == "2024-11"
    assert data("history --from 2024-10").json["rows"][0]["month"] == "2024-10"


def test_a_forecast_across_a_change_of_feedstock(city, data):
    city("from: 2026-01\n" + LNG_ONLY.replace("lng", "propane") % "")
    city("from: 2026-11\nconfirmed_through: 2027-01\n" + LNG_ONLY % "", "d/b.yaml")
    assert data(f"{FORECAST} --to 2026-10").json["rows"][0]["prices"] == {"propane": 123050}
