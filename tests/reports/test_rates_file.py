"""The rate table for the web site, amounts with tax, and a result's sources."""

from pathlib import Path

import openpyxl
import pytest

import gasbill

RATES = "rates --month 2025-02"


def sheets(name):
    return [list(sheet.values) for sheet in openpyxl.load_workbook(name)]


@pytest.mark.parametrize("name", ["r.html", "r.md"])
def test_a_page(run, name):
    assert run(f"{RATES} --lang ja --output {name}")[:2] == (0, "")
    page = Path(name).read_text("utf-8")
    assert all(text in page for text in ("160.79", "170.52", "業務用", "5,588", "2025年2月"))
    assert [page.count(text) for text in ("でんきセット割", "暫定", "4～11月")] == [1, 0, 0]


def test_a_long_quick_table_has_each_bill_once(run):
    run(f"{RATES} --plan general --quick-table 0..400 --output q.md")
    rows = [line.split("|")[1:-1] for line in Path("q.md").read_text("utf-8").splitlines()]
    pairs = [
        (a.strip(), b.strip()) for row in rows for a, b in zip(row[::2], row[1::2], strict=True)
    ]
    assert sorted(int(usage) for usage, _total in pairs if usage.isdigit()) == list(range(401))
    assert ("29", "6,392") in pairs


def test_workbooks_hold_numbers(run):
    run(f"{RATES} --plan general --output r.xlsx")
    assert sheets("r.xlsx")[0][2] == (
        "General",
        "All year",
        "B",
        "over 20 to 80",
        1729.2,
        160.79,
        170.52,
        138.45,
    )
    run("rates --month 2025-03 --plan general --quick-table 0..1 --output q.xlsx")
    table, remarks = sheets("q.xlsx")
    assert table[1] == (0, 1239, 112)
    assert "Provisional" in remarks[1][0]


def test_csv_is_the_same_as_on_stdout_and_opens_in_excel(run):
    run(f"{RATES} --output r.csv")
    expected = run(f"{RATES} --format csv").out.replace("\n", "\r\n").encode("utf-8-sig")
    assert Path("r.csv").read_bytes() == expected


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ("--output r.doc", 2),
        ("--output r.html --format json", 2),
        ("--output r.html --price lng=9232 --strict", 1),
        ("--output r.xlsx --price lng=9232 --fail-on-warning", 1),
    ],
)
def test_a_refusal_writes_nothing(run, options, status):
    assert (run(f"{RATES} {options}").status, list(Path().iterdir())) == (status, [])


def test_the_terminal_lists_each_discount_once(run):
    assert run(RATES).out.count("Electricity bundle") == 1


def test_amounts_with_tax_are_unrounded_and_go_last(city, run, data):
    city("tax: excluded\nsubsidy: none\nadjustment: none")
    line = "rates --tariffs d --month 2025-02"
    row = data(line).json["rows"][0]
    assert (row["basic_charge_with_tax"], row["unit_rate_with_tax"]) == ("1902.12", "152.295")
    header = run(f"{line} --format csv").out.partition("\n")[0]
    assert header.endswith(",caveats,basic_charge_with_tax,unit_rate_with_tax")
    assert str(gasbill.rates(tariffs="d", month="2025-02").rows[0].unit_rate_with_tax) == "152.295"
    assert "152.295" in run(line).out
    assert "unit_rate_with_tax" not in data(RATES).json["rows"][0]


def figures(result):
    keys = "month", "series", "value", "evidence", "file"
    found = result.json["sources"]["figures"]
    return [tuple(each[key] and each[key].replace("\\", "/") for key in keys) for each in found]


def test_sources(city, write, run, data):
    city()
    write(
        "d/p.yaml", "format: 1\nprices: {2025-03: {lng: {yen_per_tonne: 93800, source: Gazette}}}"
    )
    line = "bill --tariffs d --month 2025-03 --usage 1"
    assert figures(data(f"{line} --subsidy 0")) == [
        ("2025-03", "lng", "93800", "published", "d/p.yaml"),
        ("2025-03", "lpg", "94040", "estimated", None),
        ("2025-03", "subsidy", "0", "given", None),
        ("2025-03", "tax_rate", "0.1", "published", None),
    ]
    sources = data(line).json["sources"]
    (tariff,) = sources["tariffs"]
    assert (Path(tariff["file"]), tariff["from"], tariff["bundled"]) == (
        Path("d/a.yaml"),
        "2024-12",
        False,
    )
    assert sources["version"] == gasbill.__version__
    assert "93,800, published" in run(f"{line} --explain").out
    assert "sources" not in run(f"{line} --format csv").out


@pytest.mark.parametrize("command", ["adjust", "rates"])
def test_sources_cover_last_month_where_it_is_shown(data, command):
    result = data(f"{command} --month 2024-12")
    assert [each["from"] for each in result.json["sources"]["tariffs"]] == ["2024-12", "2024-11"]
    assert ("2024-11", "subsidy", "10", "published", None) in figures(result)


def test_sources_of_a_listed_adjustment_and_an_unknown_subsidy(city, data):
    city("tax_rate: 10%\nadjustment: {by_month: {2027-04: 5}}")
    assert figures(data("bill --tariffs d --month 2027-04 --usage 1")) == [
        ("2027-04", "adjustment", "5", "tariff", "d/a.yaml"),
        ("2027-04", "subsidy", "0", "assumed", None),
        ("2027-04", "tax_rate", "0.1", "tariff", "d/a.yaml"),
    ]


def test_a_quick_table_says_what_its_bills_are_for(city, run):
    city("""
        plans: {general: {basic_charge: 1000, flow_charge: 500, base_unit_rate: 100}}
        discounts: {relief: {yen: 700, automatic: true}}
        fees: {equipment: {yen: given, automatic: true}}
        payment: {early_days: 20, late_percent: 3}
    """)
    run("rates --tariffs d --month 2025-02 --quick-table 0..1 --flow 5 --output q.md")
    said = "flow 5 m³", "take in relief (700 yen)", "leave out equipment", "early payment"
    assert [text for text in said if text not in Path("q.md").read_text("utf-8")] == []
