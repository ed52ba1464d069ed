"""A month's workbooks, as a person reads them and as gasbill reads them back."""

import re
from datetime import datetime

import openpyxl
import pytest

LP = """
tax: excluded
subsidy: none
adjustment: none
meter_step: 0.1
plans: {general: {name: 戸建, basic_charge: 2000, base_unit_rate: 600}}
discounts: {debit: {name: 振替割引, yen: 100}}
fees:
  goods: {name: 器具販売, yen: given, part: goods}
  carried: {name: 前月繰越, yen: given, part: balance}
payment: {due_days: 30, holidays: banks}
rounding: {tax: {to: 1, mode: toward-zero}, subtotal: {to: 1, mode: toward-zero}}
"""
LEDGER = (
    "地区,お客様番号,氏名,検針日,使用量,前回使用量,推定,割引,器具販売,前月繰越\n"
    "東,001,=1+1,2025/1/10,10,,,振替割引,1000,500\n"
    "西,002,株式会社見本フードサービス,2025/1/10,,2.5,○,,,\n"
    "西,003,上田,2025/1/10,1,,,ないはずの割引,,\n"
)


@pytest.fixture(autouse=True)
def written(month, tariff, write):
    tariff(LP, "office/t.yaml")
    write("in.csv", LEDGER)
    assert month("in.csv --lang ja --group-by 地区").status == 3


def test_who_usage_and_amount_come_first(table):
    header, first, second = table("months/2025-01/bills.xlsx")
    assert header[:5] == ["お客様番号", "氏名", "使用量", "請求額", "消費税額"]
    # (2,000 + 6,000 - 100 + 1,000) x 1.1 + 500, and (2,000 + 1,500) x 1.1.
    due = datetime(2025, 2, 10)  # the 30th day is a Sunday
    assert first == ["001", "=1+1", 10, 10290, 890, "戸建", 2000, 6000, 100, 1000, 500, due, None]
    assert (second[2:4], second[-1]) == ([2.5, 3850], "推定")
    sheet = openpyxl.load_workbook("months/2025-01/bills.xlsx").active
    assert [cell.number_format for cell in sheet[2][2:4]] == ["#,##0.0###", "#,##0"]
    assert (sheet["B2"].data_type, sheet.column_dimensions["B"].width > 26) == ("s", True)


@pytest.mark.parametrize("name", ["bills", "totals", "doubts", "rejects", "next"])
def test_each_sheet_has_a_frozen_header_a_filter_and_one_pages_width(name):
    book = openpyxl.load_workbook(f"months/2025-01/{name}.xlsx")
    for sheet in (each for each in book if each.sheet_state == "visible"):
        assert (sheet.freeze_panes, sheet.print_title_rows) == ("A2", "$1:$1")
        assert sheet.auto_filter.ref.startswith("A1:")
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert (sheet.page_setup.fitToWidth or 1, sheet.page_setup.fitToHeight) == (1, 0)
        assert sheet.max_column <= 13


def test_the_totals_and_their_accounts_add_up(table):
    assert [row[:5] for row in table("months/2025-01/totals.xlsx")] == [
        ["区分", "請求件数", "使用量", "請求額", "消費税額"],
        ["東", 1, 10, 10290, 890],
        ["西", 1, 2.5, 3850, 350],
        ["合計", 2, 12.5, 14140, 1240],
    ]
    accounts = {
        row[1]: row[3] for row in table("months/2025-01/totals.xlsx", 1) if row[0] == "合計"
    }
    assert accounts == {
        "基本料金": 4000,
        "従量料金": 7500,
        "振替割引": -100,
        "器具販売": 1000,
        "前月繰越": 500,
        "消費税": 1240,
    }


def test_a_long_reason_is_wrapped_in_a_row_that_is_high_enough():
    sheet = openpyxl.load_workbook("months/2025-01/rejects.xlsx").active
    assert "ないはずの割引" in sheet["D2"].value
    assert (sheet["D2"].alignment.wrap_text, sheet.row_dimensions[2].height > 30) == (True, True)


def test_the_bills_are_read_back_by_the_other_commands(run, data, write):
    bills = "months/2025-01/bills.xlsx"
    repriced = data(f"reprice {bills} --tariffs office").json
    assert (repriced["bills"], repriced["before"], repriced["change"]) == (2, 14140, 0)
    write("feb.csv", "お客様番号,検針日,使用量\n1,2025/2/10,10\n")
    result = run(f"batch feb.csv --tariffs office --previous {bills}")
    assert (result.status, result.warnings) == (3, [])
    assert "[missing-customer]: 002 株式会社見本フードサービス" in result.err


def test_an_offices_own_sheet_named_gasbill_is_not_taken_for_the_bills(run):
    book = openpyxl.Workbook()
    for sheet in book.active, book.create_sheet("gasbill"):
        sheet.append(["お客様番号", "使用量"])
        sheet.append([1, 10])
    book.save("own.xlsx")
    run("batch own.xlsx --month 2025-02").refused("not clear which sheet")


def test_the_totals_have_no_english_in_japanese(run, write, tariff):
    plans = "{general: {name: 一般料金, basic_charge: 1000, base_unit_rate: 100}}"
    tariff(f"adjustment: none\nsubsidy: none\nplans: {plans}", "japanese/t.yaml")
    write("in.csv", "お客様番号,氏名,使用量\n1,青木,10\n")
    run("run in.csv --tariffs japanese --output own --month 2025-02 --lang ja")
    for sheet in openpyxl.load_workbook("own/2025-02/totals.xlsx"):
        cells = [str(cell) for row in sheet.values for cell in row if cell]
        assert {"一般料金", "請求件数"} <= set(cells)
        assert not re.search("[a-z]", "".join([sheet.title, *cells]))
