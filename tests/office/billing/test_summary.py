import csv
import json
from pathlib import Path

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

LEDGER = "id,地区,plan,usage\n1,東,一般,29\n2,西,heating,54\n3,東,general,10\n"
LEDGER += "4,西,heating,x\n合計,,,93\n"
KEYS = [
    "rows",
    "priced",
    "rejected",
    "skipped",
    "usage",
    "total",
    "tax",
    "total_before_tax",
    "discount",
    "subsidy",
]
# Without the subsidy the bills are 6,682, 10,951 - 328 and 3,192.
WHOLE = [4, 3, 1, 1, "93", 19583, 1780, 17803, 312, 290 + 524 + 100]


@pytest.mark.parametrize(
    ("option", "names"), [("", ["general", "heating"]), ("--group-by 地区", ["東", "西"])]
)
def test_the_groups_add_up(batch, option, names):
    assert batch(LEDGER, f"--rejects r.csv --summary s.json {option}").status == 3
    summary = json.loads(Path("s.json").read_text("utf-8"))
    assert [summary[key] for key in KEYS] == WHOLE
    assert [(group["group"], group["total"]) for group in summary["groups"]] == list(
        zip(names, (9484, 10099), strict=True)
    )
    assert [sum(int(group[key]) for group in summary["groups"]) for key in KEYS] == list(
        map(int, WHOLE)
    )
    assert ([caveat["kind"] for caveat in summary["caveats"]], summary["warnings"]) == (
        ["assumed-rule"],
        [],
    )


def test_as_a_table(batch):
    batch(LEDGER, "--rejects r.csv --summary s.csv")
    rows = list(csv.DictReader(Path("s.csv").read_text("utf-8-sig").splitlines()))
    assert [rows[-1][key] for key in ("group", *KEYS)] == ["total", *map(str, WHOLE)]
    batch(LEDGER, "--rejects r.csv --summary s.xlsx --headers ja")
    with CalamineWorkbook.from_path("s.xlsx") as book:
        header, *_groups, whole = book.get_sheet_by_index(0, load_merged_cells=False).to_python()
    assert (whole[0], whole[header.index("請求額")]) == ("合計", 19583)


def test_it_is_published_with_the_bills_or_not_at_all(batch):
    batch(LEDGER, "--output o.csv --summary s.json").refused("Bad rows")
    batch("usage\n1\n", "--output o.csv --summary missing/s.json").refused("Cannot write")
    batch("usage\n1\n", "--output o.csv --summary o.csv").refused("same file")
    assert [path.name for path in Path().iterdir()] == ["in.csv"]


def test_detail_has_every_key_of_a_bill(batch, data):
    row = json.loads(batch("前回指針,今回指針,日数\n1,30,31\n", "--detail --format jsonl").out)
    bill = data("bill --month 2025-02 --usage 29 --days 31").json
    del bill["sources"]
    assert {key: row[key] for key in bill} == bill


def test_japanese_headers_come_only_on_request(batch):
    assert batch("使用量\n29\n", "--lang ja").out.startswith("使用量,band,")
    assert batch("使用量\n29\n", "--headers ja").out.startswith(
        "使用量,料金表,単位料金,割引額,請求額,消費税額,注意\n"
    )


@pytest.mark.parametrize("option", ["", "--group-by 地区"])
def test_a_repeated_bill_counts_every_time(batch, option):
    # Each bill is 10,411 - 312, with 918 of tax inside, and 10,951 - 328 without the subsidy.
    rows = "".join(f"{number},東,heating,54\n" for number in range(3))
    batch(f"id,地区,plan,usage\n{rows}", f"--summary s.json {option}")
    summary = json.loads(Path("s.json").read_text("utf-8"))
    expected = [3, 3, 0, 0, "162", 3 * 10099, 3 * 918, 3 * 9181, 3 * 312, 3 * 524]
    assert [summary[key] for key in KEYS] == expected
    assert [summary["groups"][0][key] for key in KEYS] == expected


def test_a_repeated_difference_and_caveat_count_every_time(batch):
    result = batch("usage,days,請求額\n" + "7,10,1700\n" * 3 + "29,30,6392\n", "--audit 請求額")
    assert "Rows that differ from the billed amount: 3." in result.err
    assert "can confirm it. (rows: 3)" in result.err


def test_every_rejected_and_skipped_row_counts(batch):
    result = batch("id,usage\n1,29\n2,x\n,\n3,-1\n,\n", "--rejects r.csv --summary s.json")
    summary = json.loads(Path("s.json").read_text("utf-8"))
    for sums in summary, summary["groups"][0]:
        assert [sums[key] for key in ("rows", "priced", "rejected", "skipped")] == [3, 1, 2, 2]
    assert "Blank rows skipped: 2." in result.err


DEALER = """
    tax: excluded
    subsidy: none
    adjustment: none
    plans:
      2: {name: 戸建, basic_charge: 1000, base_unit_rate: 500.5}
      10: {name: 集合, basic_charge: 2000, base_unit_rate: 600}
    discounts:
      a: {percent: 3}
      b: {percent: 2}
      relief: {name: 県の支援, yen: 1500, automatic: true}
    fees:
      equipment: {name: 設備料金, yen: given, automatic: true, part: equipment}
      owed: {name: 前月繰越, yen: given, part: balance}
"""
# Row 1: 1,000 + 1,501.5 is cut to 2,501, less 125 and 1,500, plus 300: 1,176, 117 tax and 700 owed.
# Row 2: 1,000, all of which the relief takes. Rows 3 and 4: 2,600 less 1,500: 1,100 and 110 tax.
DEALERS_LEDGER = (
    "id,plan,usage,割引,設備料金,前月繰越\n1,2,3,a b,300,700\n2,2,0,,,\n3,10,1,,,\n4,10,1,,,\n"
)


def test_totals_that_can_be_posted(batch, tariff):
    tariff(DEALER)
    batch(DEALERS_LEDGER, "--tariffs t.yaml --summary s.json")
    summary = json.loads(Path("s.json").read_text("utf-8"))

    def posted(section, record=summary):
        return {key: (each["amount"], each["bills"]) for key, each in record[section].items()}

    keys = ("total", "sales", "sales_before_tax", "balance")
    assert [summary[key] for key in keys] == [4413, 3713, 3376, 700]
    assert posted("discounts") == {"a": (75, 1), "b": (50, 1), "relief": (5500, 4)}
    assert posted("fees") == {"equipment": (300, 1), "owed": (700, 1)}
    assert {key: pair for key, pair in posted("lines").items() if pair[1]} == {
        "basic_charge": ("6000.00", 4),
        "volume_charge": ("2701.50", 3),
        "rounding": ("-0.50", 1),
        "discount": ("-5625.00", 4),
        "fee": ("1000.00", 1),
        "tax": ("337.00", 3),
    }
    assert [(each["group"], each["name"]) for each in summary["groups"]] == [
        ("2", "戸建"),
        ("10", "集合"),
    ]
    assert [posted("discounts", each)["relief"] for each in summary["groups"]] == [
        (2500, 2),
        (3000, 2),
    ]


def test_percentages_share_their_line_in_whole_yen(batch, column, tariff):
    tariff(DEALER)
    # 3% and 2% of 2,060 are 61.8 and 41.2, and of 2,030 they are 60.9 and 40.6.
    text = "plan,usage,割引\n10,0.1,a b\n10,0.05,b a\n"
    result = batch(text, "--tariffs t.yaml --detail")
    assert column(result, "discount:a") == ["61", "60"]
    assert column(result, "discount:b") == ["42", "41"]


def test_the_relief_by_customer_and_in_a_japanese_table(batch, column, tariff, run):
    tariff(DEALER)
    options = "--tariffs t.yaml --detail --headers ja"
    result = batch(DEALERS_LEDGER, f"{options} --summary s.csv --group-by plan")
    assert column(result, "割引額:県の支援") == ["1500", "1000", "1500", "1500"]
    first, _second, whole = csv.DictReader(Path("s.csv").read_text("utf-8-sig").splitlines())
    assert (first["名称"], whole["売上額"], whole["繰越額"]) == ("戸建", "3713", "700")
    assert (whole["割引額:県の支援"], whole["割引額:県の支援:件数"]) == ("5500", "4")


@pytest.mark.parametrize("headers", ["en", "ja"])
def test_the_added_columns_raise_no_warning_when_read_again(batch, tariff, headers):
    tariff(DEALER)
    text = "id,契約,ガス使用量,設備料金\n1,2,3,300\n"
    bills = batch(text, f"--tariffs t.yaml --detail --headers {headers}").out
    again = batch(bills, "--tariffs t.yaml --column plan=契約 --column usage=ガス使用量")
    assert again.status == 0
    assert [line for line in again.warnings if ":" in line.split("'")[1]] == []


@pytest.mark.parametrize(("part", "sales"), [(", part: other", 1700), ("", 1000)])
def test_an_untaxed_fee_is_a_balance_unless_it_says_otherwise(batch, tariff, part, sales):
    fee = f"{{yen: 700, taxed: false, automatic: true{part}}}"
    tariff(f"subsidy: none\nadjustment: none\nfees: {{stamp: {fee}}}")
    batch("usage\n0\n", "--tariffs t.yaml --summary s.json")
    summary = json.loads(Path("s.json").read_text("utf-8"))
    assert (summary["sales"], summary["balance"]) == (sales, 1700 - sales)


@pytest.mark.parametrize(
    ("suffix", "options", "is_japanese"),
    [("xlsx", "", True), ("xlsx", "--headers en", False), ("csv", "", False)],
)
def test_lists_for_people_follow_the_language_and_the_bills_do_not(
    batch, suffix, options, is_japanese
):
    files = f"--output b.{suffix} --summary s.{suffix} --doubts d.{suffix}"
    assert batch("id,usage\n1,29\n", f"{files} --lang ja {options}").status == 0

    def header(name):
        if suffix == "csv":
            return Path(name).read_text("utf-8-sig").splitlines()[0]
        return "".join(cell.value for cell in openpyxl.load_workbook(name).active[1])

    assert [not header(f"{each}.{suffix}").isascii() for each in "bsd"] == [
        False,
        *[is_japanese] * 2,
    ]
