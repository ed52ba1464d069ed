"""gasbill's own bills, read again: in each format and language, with and without a layout."""

from pathlib import Path

import pytest

LEDGER = "見本ガス 検針一覧\n番号,料金コード,前,後\n0001,01,100,129\n0002,07,100,154\n"
LAYOUT = """format: 1
header: 2
columns: {customer: 番号, plan: 料金コード, previous_reading: 前, current_reading: 後}
codes: {plan: {"01": general, "07": heating}}
"""
# The notice's 29 m3; and 1,729.20 + 160.79 x 54 = 10,411, less 3%, which is 312.
TOTALS = ["6392", "10099"]
FORMS = pytest.mark.parametrize("form", ["csv", "tsv", "jsonl", "xlsx"])
LOOKS = pytest.mark.parametrize(
    ("options", "total"),
    [
        ("", "total"),
        ("--detail", "total"),
        ("--headers ja", "請求額"),
        ("--detail --headers ja", "請求額"),
    ],
)


def totals(column, result, title):
    return column(result, "gasbill_total" if title == "total" else "total")


@FORMS
@LOOKS
def test_own_bills_are_audited_with_the_offices_layout(
    batch, run, write, column, form, options, total
):
    write("office.yaml", LAYOUT)
    assert batch(LEDGER, f"--layout office.yaml --output bills.{form} {options}").status == 0
    audit = run(f"batch bills.{form} --month 2025-02 --layout office.yaml --audit {total}")
    assert (audit.status, audit.warnings, totals(column, audit, total)) == (0, [], TOTALS)


@FORMS
@LOOKS
def test_own_bills_are_audited_without_a_layout(batch, run, column, form, options, total):
    ledger = "お客様番号,検針月,契約種別,使用量\n1,2025-02,general,29\n2,2025-02,heating,54\n"
    assert batch(ledger, f"--output bills.{form} {options}").status == 0
    audit = run(f"batch bills.{form} --audit {total}")
    assert (audit.status, audit.warnings, totals(column, audit, total)) == (0, [], TOTALS)


def test_the_detail_stands_in_for_options(batch, run, column):
    batch("usage\n54\n", "--plan heating --detail --output bills.csv")
    assert column(run("batch bills.csv"), "gasbill_total") == ["10099"]


def test_the_offices_own_plans_win_over_the_detail(batch, run, write, column):
    batch("料金表,usage\nheating,54\n", "--detail --headers ja --output bills.csv")
    text = Path("bills.csv").read_text("utf-8-sig")
    write("bills.csv", text.replace("heating", "general", 1))
    assert column(run("batch bills.csv"), "total") == ["10411"]


def test_a_layouts_sheet_is_not_looked_for_in_own_bills(batch, run, write):
    write("office.yaml", LAYOUT)
    batch(LEDGER, "--layout office.yaml --output bills.xlsx")
    write("office.yaml", LAYOUT + "sheets: [検針]\n")
    assert run("batch bills.xlsx --month 2025-02 --layout office.yaml --audit total").status == 0


def test_a_layout_still_refuses_a_column_that_gasbill_did_not_add(batch, write):
    write("office.yaml", "format: 1\ncolumns: {usage: 量}\n")
    batch("量,前回使用量,備考\n29,30,\n", "--layout office.yaml").refused("does not list")


@pytest.mark.parametrize(
    ("second", "phrase"),
    [
        ('{"usage": 2', "Line 2: This is not a whole JSON object"),
        ("[1]", "Line 2: This is not a whole JSON object"),
        ('{"usage": "\\ud800"}', "Line 2: This is not a whole JSON object"),
        ('{"usage": ' + "[" * 100_000, "Line 2: This is not a whole JSON object"),
        ('{"usage": 1, "plan": "heating"}', "Line 2: The key 'plan' is not on every line"),
        ('{"usage": 1e3}', "in.csv:2: usage: The usage has an exponent"),
    ],
    ids=range(6),
)
def test_damaged_json_lines(batch, second, phrase):
    batch(f'{{"usage": 29}}\n{second}\n').refused(phrase)


@FORMS
def test_bills_from_a_file_with_decimal_commas(batch, run, form):
    batch("前回指針;今回指針\n10,5;39,5\n", f"--output bills.{form}")
    assert run(f"batch bills.{form} --month 2025-02 --audit total").status == 0
    batch('前回指針,今回指針\n"10,5","39,5"\n').refused("does not mark thousands")


def test_bills_whose_columns_were_rearranged(write, run):
    write(
        "bills.csv", "請求額,使用量,注意,割引額,単位料金,消費税額,料金表\n6392,29,,5,160.79,581,B\n"
    )
    assert run("reprice bills.csv --month 2025-02 --field change --fail-on-warning").out == "0\n"
