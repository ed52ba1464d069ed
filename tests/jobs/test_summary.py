import csv
import json
from pathlib import Path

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
        header, *_groups, whole = book.get_sheet_by_index(0).to_python()
    assert (whole[0], whole[header.index("請求額")]) == ("合計", 19583)


def test_it_is_published_with_the_bills_or_not_at_all(batch):
    batch(LEDGER, "--output o.csv --summary s.json").refused("Bad rows")
    batch("usage\n1\n", "--output o.csv --summary missing/s.json").refused("Cannot write")
    batch("usage\n1\n", "--output o.csv --summary o.csv").refused("same file")
    assert [path.name for path in Path().iterdir()] == ["in.csv"]


def test_detail_has_every_key_of_a_bill(batch, data):
    row = json.loads(batch("前回指針,今回指針,日数\n1,30,31\n", "--detail --format jsonl").out)
    bill = data("bill --month 2025-02 --usage 29 --days 31").json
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
