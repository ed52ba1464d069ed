"""Repricing. The tariff has a basic charge of 1,000 and 100 a m3, so every figure is plain."""

import csv
import json
from pathlib import Path

import openpyxl
import pytest

LISTED = """subsidy: none
adjustment: {by_month: {2025-01: 10, 2025-02: {yen_per_m3: 20, accepted: true}}}
"""
PLANS = """plans:
  general: {basic_charge: %s, base_unit_rate: %s}
  shop: {basic_charge: 2000, base_unit_rate: 80}
"""
HEADER = "お客様番号,氏名,検針月,使用量,請求額\n"
BILLED = "reprice jan.csv feb.csv --tariffs t.yaml --billed 請求額"
PROPOSED = "reprice feb.csv --tariffs t.yaml --proposed plan.yaml"


@pytest.fixture(autouse=True)
def office(tariff, write):
    tariff(LISTED + PLANS % (1000, 100))
    tariff(
        "from: 2026-04\nsubsidy: none\nadjustment: {by_month: {2026-04: 99}}\n"
        + PLANS % (1200, 95),
        "plan.yaml",
    )
    # The right bills are 2,100, 3,200 and 4,300 in January, and 2,200, 3,400 and 8,200 in February.
    write(
        "jan.csv", HEADER + "01,甲,2025-01,10,2200\n02,乙,2025-01,20,3150\n03,丙,2025-01,30,4330\n"
    )
    write("feb.csv", HEADER + "1,甲,2025-02,10,2170\n2,乙,2025-02,20,3400\n3,丙,2025-02,60,8170\n")


def test_overcharges_and_undercharges_are_counted_apart_by_net_change(data):
    result = data(BILLED)
    found = result.json
    assert [found[key] for key in ("bills", "before", "after", "change")] == [6, 23420, 23400, -20]
    assert (found["lowered"], found["raised"]) == (
        {"customers": 1, "yen": 70},
        {"customers": 1, "yen": 50},
    )
    assert [list(row.values()) for row in found["rows"]] == [
        ["1", "甲", 2, 4370, 4300, -70, -64],
        ["2", "乙", 2, 6550, 6600, 50, 45],
        ["3", "丙", 2, 12500, 12500, 0, 0],
    ]
    assert [each["change"] for each in found["by_month"]] == [-80, 60]
    assert result.warnings == []


def test_the_table_says_which_way(run):
    lines = [line.split() for line in run(BILLED).out.splitlines()]
    assert ["Overcharged", "1", "70"] in lines
    assert ["Undercharged", "1", "50"] in lines
    assert ["1", "甲", "4,370", "4,300", "-70", "-1.6%"] in lines
    assert "過大請求" in run(f"{BILLED} --lang ja").out


def test_the_sheet_by_customer(run, write):
    write("feb.csv", Path("feb.csv").read_text("utf-8").replace("甲", "=1+1"))
    run(f"{BILLED} --output out.xlsx --headers ja")
    header, first, *_rest = openpyxl.load_workbook("out.xlsx").active.iter_rows()
    assert [cell.value for cell in header] == [
        "お客様番号",
        "氏名",
        "月数",
        "請求済額",
        "正しい額",
        "差額",
        "差額（税抜）",
    ]
    assert [(cell.value, cell.data_type) for cell in first[1::4]] == [("=1+1", "s"), (-70, "n")]


@pytest.mark.parametrize("form", ["csv", "tsv", "jsonl", "xlsx"])
@pytest.mark.parametrize("look", ["", "--detail --headers ja"])
def test_own_bills_need_no_column_and_get_no_warning(run, data, write, form, look):
    write("layout.yaml", "format: 1\nheader: 2\ncolumns: {customer: a, usage: b}\n")
    write("in.csv", "検針表\na,b\n1,10\n2,20\n")
    common = "--tariffs t.yaml --layout layout.yaml --month 2025-02"
    run(f"batch in.csv {common} --adjustment 25 --output bills.{form} {look}")
    found = data(f"reprice bills.{form} {common} --fail-on-warning").json
    assert [row["change"] for row in found["rows"]] == [-50, -100]


def test_each_file_is_given_its_month(data, run, write):
    for name in "a.csv", "b.csv":
        write(name, "id,usage,total\n1,10,2000\n")
    line = "reprice a.csv b.csv --tariffs t.yaml --billed total"
    assert data(f"{line} --month 2025-01 --month 2025-02").json["after"] == 2100 + 2200
    run(f"{line} --month 2025-01").refused("once for each file", status=2)
    run(line).refused("a.csv: The file has no month column", status=2)
    run(f"{line} --month 2025-01 --month 2025-01").refused("The same bill is in two of the files")


@pytest.mark.parametrize(
    ("options", "after"),
    [
        ("--month 2025-02", 2200),
        ("--month 2025-02 --adjustment 31", 2310),
        ("--month 2025-02 --column adjustment=調整単価", 2250),
        ("--month 2025-03", 2250),  # for which the tariff lists none
    ],
)
def test_a_files_own_rate_gives_way_to_a_better_one(data, write, options, after):
    write("in.csv", "id,usage,調整単価,total\n1,10,25,2250\n")
    result = data(f"reprice in.csv --tariffs t.yaml --billed total {options}")
    assert (result.json["after"], result.warnings) == (after, [])


def test_one_number_with_two_names_is_a_warning(run, write):
    write("feb.csv", Path("feb.csv").read_text("utf-8").replace("甲", "丁").replace("丙", "戊"))
    (warning,) = run(BILLED).warnings
    assert warning.endswith("more than one person: '1'.")


def test_without_numbers_customers_go_by_name(data, write):
    write("in.csv", "氏名,usage,total\n甲 一郎,10,2000\n甲一郎,0,1000\n,11,2000\n,12,2000\n")
    found = data("reprice in.csv --tariffs t.yaml --billed total --month 2025-02").json
    assert [row["change"] for row in found["rows"]] == [200, 320, 440]


def test_a_proposal_prices_each_row_at_its_months_prices(data, write):
    write(
        "feb.csv",
        "id,month,plan,usage\n1,2025-02,,10\n2,2025-01,,40\n3,2025-02,,60\n4,2025-02,shop,50\n",
    )
    found = data(PROPOSED).json
    assert [(row["before"], row["after"]) for row in found["rows"]] == [
        (2200, 2350),
        (5400, 5400),
        (8200, 8100),
        (7000, 7000),
    ]
    assert (found["raised"]["yen"], found["lowered"]["yen"], found["change"]) == (150, 100, 50)
    assert [(each["plan"], each["change"]) for each in found["by_plan"]] == [
        ("general", 50),
        ("shop", 0),
    ]


def test_a_proposal_from_revise_on_a_bundled_tariff(run, data, write):
    run("revise --tariffs t.yaml --from 2026-04 --add-unit-rate 1 --output rise.yaml")
    assert data("reprice feb.csv --tariffs t.yaml --proposed rise.yaml").json["change"] == 90
    bundled = Path(__file__).parents[3] / "tariffs/tokyo/2023-03.yaml"
    write("tokyo.yaml", bundled.read_text("utf-8").replace("1056.00", "1156.00"))
    assert data("reprice feb.csv --proposed tokyo.yaml").json["change"] == 100  # only 60 m3 is in B


def test_a_fee_that_begins_with_the_proposal_counts(data, tariff):
    fees = """fees:
  new: {yen: 7, automatic: true, from: 2026-04}
  once: {yen: 900, automatic: true, from: 2026-04, until: 2026-04}
  later: {yen: 50, automatic: true, from: 2026-05}
"""
    tariff(f"from: 2026-04\n{LISTED}{fees}", "plan.yaml")
    assert data(PROPOSED).json["change"] == 21


def test_the_spread_has_every_customer_once(run, data, write):
    usages = [*range(101), 5000]
    write("feb.csv", "id,month,usage\n" + "".join(f"{n},2025-02,{n}\n" for n in usages))
    spread = data(PROPOSED).json["spread"]
    # A change is 200 - 5 x m3, so there are 20 customers to each 100 yen.
    assert [tuple(step.values()) for step in spread] == [
        (None, -301, 1),
        (-300, -201, 20),
        (-200, -101, 20),
        (-100, -1, 20),
        (0, 0, 1),
        (1, 100, 20),
        (101, 200, 20),
    ]
    out = run(PROPOSED).out
    bars = [line.count("█") for line in out.splitlines() if "█" in line]
    assert (bars, "-301 or less" in out) == ([1, 30, 30, 30, 1, 30, 30], True)
    assert out.split("most affected")[1].splitlines()[3].split()[0] == "5000"


def test_a_row_that_the_proposal_cannot_price(run, write, tariff):
    tariff(LISTED, "plan.yaml")
    write("feb.csv", "id,month,plan,usage\n1,2025-02,general,10\n2,2025-02,shop,10\n")
    run(PROPOSED).refused(
        "feb.csv:3: plan: The proposal cannot price this row. Unknown plan 'shop'"
    )


def test_a_proposal_for_an_unknown_utility_is_a_warning(run):
    assert "compared with daito" in run("reprice feb.csv --proposed t.yaml").err


@pytest.mark.parametrize(
    ("line", "phrase", "status"),
    [
        ("jan.csv", "jan.csv: These are not gasbill's own bills", 2),
        ("jan.csv --billed 金額", "jan.csv: There is no column '金額'", 1),
        ("jan.csv bad.csv --billed 請求額", "bad.csv:2: 請求額: The billed amount is empty", 1),
        ("jan.csv empty.csv --billed 請求額", "empty.csv has no rows to price", 1),
        ("jan.csv ./jan.csv --billed 請求額", "is given twice", 2),
        ("jan.csv --billed 請求額 --proposed plan.yaml", "cannot be combined", 2),
        ("jan.csv --billed 請求額 --field sum", "There is no field", 2),
        ("jan.csv --proposed issuer.yaml", "holds 0 tariffs", 1),
        ("jan.csv --proposed none.yaml", "none.yaml does not exist", 1),
        ("short.csv --billed 請求額 --strict", "--strict refuses", 1),
        ("out.csv --billed 請求額", "overwrite the input", 1),
    ],
)
def test_refusals_write_nothing(run, write, line, phrase, status):
    write("bad.csv", HEADER + "1,甲,2025-02,10,\n")
    write("short.csv", "month,usage,days,請求額\n2025-02,1,5,300\n")
    write("empty.csv", HEADER)
    write("issuer.yaml", "format: 1\nissuer: {name: 見本}\n")
    write("out.csv", "kept")
    run(f"reprice {line} --tariffs t.yaml --output out.csv").refused(phrase, status=status)
    assert Path("out.csv").read_text() == "kept"


def test_csv_has_a_line_for_each_customer(run):
    rows = list(csv.DictReader(run(f"{BILLED} --format csv").out.splitlines()))
    assert [row["change"] for row in rows] == ["-70", "50", "0"]


def test_a_files_own_rate_does_not_give_way_to_an_estimated_price(run, data, write):
    write("in.csv", "usage,調整単価\n29,1.23\n")
    run("batch in.csv --month 2026-12 --output bills.csv")
    assert data("reprice bills.csv --month 2026-12").json["change"] == 0


def test_an_estimated_month_keeps_its_own_rate_beside_a_published_one(run, data, write):
    write("in.csv", "id,month,usage,調整単価\n1,2025-02,29,32.34\n2,2026-12,29,1.23\n")
    run("batch in.csv --output bills.csv")
    assert [row["change"] for row in data("reprice bills.csv").json["rows"]] == [0, 0]


def test_a_wrong_rate_gives_way_although_another_month_is_only_estimated(run, data, write):
    write("in.csv", "id,month,usage,調整単価\n1,2025-02,29,42.34\n2,2026-12,29,1.23\n")
    run("batch in.csv --output bills.csv")
    found = data("reprice bills.csv").json
    assert [row["change"] for row in found["rows"]] == [-290, 0]
    assert [
        any(words in note for note in found["notes"]) for words in ("passed over", "were used")
    ] == [True, True]


@pytest.mark.parametrize("options", ["", "--utility listed", "--utility unlisted"])
def test_published_rates_are_looked_up_under_each_rows_own_utility(data, write, tariff, options):
    for name, month in ("listed", "2019-02"), ("unlisted", "2019-03"):
        rules = f"utility: {name}\nsubsidy: none\nadjustment: {{by_month: {{{month}: 5}}}}"
        tariff(rules, f"two/{name}.yaml")
    # At 1,000 yen and 100 yen/m3, both were billed with an adjustment of 50 for 10 m3.
    rows = "1,listed,2019-02,10,50,2500\n2,unlisted,2019-02,10,50,2500\n"
    write("in.csv", "id,utility,month,usage,adjustment,請求額\n" + rows)
    found = data(f"reprice in.csv --billed 請求額 --tariffs two {options}").json
    assert [row["after"] for row in found["rows"]] == [2050, 2500]


def test_two_bills_in_one_month_are_one_month(data, write):
    write("feb.csv", HEADER + "1,甲,2025-02,10,2200\n1,甲,2025-02,20,3400\n")
    found = data(BILLED).json
    assert (found["bills"], [row["months"] for row in found["rows"]]) == (5, [2, 1, 1])


@pytest.mark.parametrize(
    ("options", "warns"), [("", False), ("--column unit_rate=unit_rate", True)]
)
def test_a_proposal_cannot_change_a_unit_rate_that_is_read(run, write, tariff, options, warns):
    tariff(LISTED, "plan.yaml")
    write("feb.csv", "id,month,usage,unit_rate\n1,2025-02,10,90\n")
    result = run(f"{PROPOSED} {options}")
    assert (result.status, "change nothing" in result.err) == (0, warns)


def test_all_of_a_rows_rates_give_way_and_a_total_row_uses_none(run, write):
    rows = "1,2025-02,29,,42.34,6392\n2,2025-02,29,99000,42.34,6392\n合計,,58,,42.34,12784\n"
    write("in.csv", "id,month,usage,average_price,adjustment,請求額\n" + rows)
    result = run("reprice in.csv --billed 請求額 --field change --messages json")
    said = {each["kind"]: each for each in map(json.loads, result.err.splitlines())}
    assert (result.out, "own-rates-used" in said) == ("0\n", False)
    assert said["own-rates-passed-over"]["file"] == "in.csv"
    assert "Columns used: month, usage." in result.err


def test_a_warning_about_a_file_stops_the_sheet_if_that_is_asked_for(run, write):
    write("in.csv", "id,month,usage,種別,請求額\n1,2025-02,29,ガス,6392\n2,2025-02,29,電気,6392\n")
    run("reprice in.csv --billed 請求額 --output out.csv --fail-on-warning").refused("Warnings: 1")
    assert not Path("out.csv").exists()


@pytest.mark.parametrize(
    ("options", "title", "first"),
    [
        ("--lang ja", "Sheet1", "お客様番号"),
        ("--lang ja --headers en", "Sheet1", "customer"),
        ("", "Sheet1", "customer"),
    ],
)
def test_a_workbook_follows_the_language_and_a_csv_file_does_not(run, options, title, first):
    for name in ("out.xlsx", "out.csv"):
        run(f"{BILLED} --output {name} {options}")
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert (sheet.title, sheet["A1"].value) == (title, first)
    assert Path("out.csv").read_text("utf-8-sig").startswith("customer,")
