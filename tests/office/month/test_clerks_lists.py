"""The lists of a month with sales and reliefs. A bill is 1,000 yen and 100 yen/m3."""

import openpyxl
import pytest

TARIFF = """
subsidy: none
adjustment: none
discounts:
  relief: {name: 県の支援, yen: 1500, from: 2025-01, until: 2025-01, automatic: true}
  debit: {yen: 55}
fees:
  equipment: {name: 設備料金, yen: given, automatic: true}
  filter: {name: フィルター, yen: given, part: goods}
"""


@pytest.fixture(autouse=True)
def january(office, tariff, bill, sales):
    tariff(TARIFF, "office/t.yaml")
    lines = "1,灯油,1800,18,L", "2,灯油,1050,10.5,L", "1,ホース,600,1,本"
    book = sales(*(f"2025/1/3,{each}" for each in lines), more="数量,単位")
    rows = "1,青木,JAN,0,10,振込,300,40", "2,井上,JAN,0,2,集金"
    bill(*rows, more="支払方法,設備料金,フィルター", options=book)


def sheet(book, title):
    rows = openpyxl.load_workbook(f"months/2025-01/{book}.xlsx")[title].iter_rows(values_only=True)
    return list(map(list, rows))


def test_the_bills_show_sales_apart_and_the_way_of_paying(table):
    header, *rows = table("months/2025-01/bills.xlsx")
    wanted = [header.index(each) for each in ("Equipment charge", "Goods sold", "Way of paying")]
    assert [[row[at] for at in wanted] for row in rows] == [[300, 2440, "振込"], [0, 1050, "集金"]]


def test_the_totals_have_sales_by_item():
    assert sheet("totals", "By item")[1:] == [
        ["ホース", "本", 1, 600, 1],
        ["灯油", "L", 28.5, 2850, 2],
        ["Total", None, None, 3450, None],
    ]


def test_the_accounts_add_up_to_the_total(table):
    amounts = [row[-1] for row in table("months/2025-01/totals.xlsx", 1) if row[0] == "Total"]
    assert sum(amounts) == 500 + 340 + 3450


def test_a_dated_relief_is_listed_by_customer_with_what_is_left_over():
    rows = [[row[1], *row[3:]] for row in sheet("totals", "1. 県の支援")[1:]]
    assert rows == [
        ["青木", 10, 1500, 1500, 0],
        ["井上", 2, 1500, 1200, 300],
        ["Bills: 2", 12, 3000, 2700, 300],
    ]
