"""Billing from a customer list. A bill is 1,000 yen and 100 yen/m3, with its tax."""

import hashlib
from pathlib import Path

import openpyxl
import pytest

JAN, FEB = "2025-01", "2025-02"
TERMS = """
subsidy: none
adjustment: none
plans:
  general: {basic_charge: 1000, base_unit_rate: 100}
  flat: {name: 集合住宅, basic_charge: 600, base_unit_rate: 120}
discounts: {debit: {name: 口座割引, yen: 55}}
fees:
  equipment: {name: 設備料金, yen: given, automatic: true}
  carried: {name: 前月繰越, yen: given, part: balance}
"""


@pytest.fixture
def terms(office, tariff):
    tariff(TERMS, "office/t.yaml")


def test_it_supplies_names_and_terms(terms, bill, customers, journal, record):
    options = customers(
        "顧客No,氏名,契約種別,個別基本料金,個別単価,設備料金,割引",
        "0001,青木,集合住宅,,,300,",
        "0002,井上,general,0,90,,口座割引",
    )
    before = Path("list.csv").read_bytes()
    result = bill("2,,JAN,0,10", "1,,JAN,0,10", options=options)
    assert journal(JAN, "name", "total") == ["井上 845", "青木 2100"]
    assert "equipment" not in result.err.partition("Read list.csv")[0]
    (listed,) = (each for each in record(JAN)["inputs"] if each["role"] == "customers")
    assert listed["sha256"] == hashlib.sha256(before).hexdigest()
    assert Path("list.csv").read_bytes() == before


@pytest.mark.parametrize(
    ("header", "listed", "typed", "status"),
    [
        ("個別基本料金", "1500", "1500.0", 0),
        ("個別基本料金", "1500", "1400", 3),
        ("契約種別", "flat", "集合住宅", 0),
        ("契約種別", "flat", "general", 3),
        ("設備料金", "300", "300", 0),
        ("設備料金", "300", "200", 3),
        ("住所", "見本町1-1 見本荘101", "見本町１－１", 0),
        ("住所", "見本町1-12", "見本町1-1", 3),
        ("郵便番号", "060-0001", "600001", 0),
        ("郵便番号", "060-0001", "060-0002", 3),
    ],
)
def test_a_value_in_both_must_agree(terms, bill, customers, header, listed, typed, status):
    options = customers(f"顧客No,氏名,{header}", f"1,青木,{listed}", "2,井上,")
    result = bill(f"1,,JAN,0,10,{typed}", "2,,JAN,0,1", more=header, options=options, status=status)
    assert ("list.csv:2" in result.err) == bool(status)


def test_a_fee_in_both_is_billed_once(terms, bill, customers, journal):
    options = customers("顧客No,氏名,設備料金", "1,青木,300", "2,井上,200")
    bill("1,,JAN,0,10,300", "2,,JAN,0,10,", more="設備料金", options=options)
    assert journal(JAN, "total") == ["2300", "2200"]


def test_the_fuller_name_is_printed_and_another_is_bad(bill, customers, journal):
    options = customers("顧客No,氏名", "1,有限会社 見本食堂", "2,井上")
    assert "'上田'" in bill("1,,JAN,0,1", "2,上田,JAN,0,1", options=options, status=3).err
    bill("1,見本食堂,JAN,0,1", "2,井上 様,JAN,0,1", options=options)
    assert journal(JAN, "name")[0] == "有限会社 見本食堂"


def test_a_reading_of_nobody_is_bad(bill, customers):
    result = bill("1,,JAN,0,1", "7,,JAN,0,1", options=customers("顧客No,氏名", "1,青木"), status=3)
    assert "rows.csv:3" in result.err
    assert "list.csv has no customer of this number" in result.err


@pytest.mark.parametrize(
    ("moves", "is_missing"),
    [
        (",", True),
        (",2024/12/11", False),
        (",2024/12/12", True),
        ("2025/1/9,", True),
        ("2025/1/10,", False),
        ("2020/1/1,2019/5/5", True),
    ],
)
def test_an_open_customer_without_a_reading(bill, customers, moves, is_missing):
    options = customers("顧客No,氏名,開栓日,閉栓日", "1,青木,,", f"2,井上,{moves}")
    result = bill("1,,JAN,0,1", options=options, status=3 * is_missing)
    assert ("[missing-customer]: 2 井上" in result.err) == is_missing


def test_whom_the_list_gives_no_gas_is_neither_missing_nor_to_be_read(
    terms, bill, customers, table
):
    bill("1,,JAN,0,1", options=customers("顧客No,氏名,契約種別", "1,青木,flat", "2,灯油の客,"))
    assert [row[0] for row in table(f"months/{JAN}/next.xlsx")[1:]] == ["1"]


def test_a_doubt_about_one_who_is_never_read_is_accepted_once(bill, doubts, customers):
    options = customers("顧客No,氏名,契約種別", "1,青木,", "2,灯油の客,")
    assert list(doubts("1,,JAN,0,1", options=options)) == [("2", "missing-customer")]
    bill("1,,JAN,0,1", options=f"{options} --accept 2")
    assert "still owed" not in bill("1,,FEB,1,2", options=options).err


def test_moves_come_from_the_list(bill, customers, journal):
    """10 and 9 days of 30 are 333 and 300 yen."""
    options = customers(
        "顧客No,氏名,開栓日,閉栓日", "1,青木,,2024/12/20", "1,井上,2025/1/2,", "2,上田,,2024/6/1"
    )
    rows = "1,,2024/12/10,2024/12/20,0,3,退去", "1,,,2025/1/10,3,5,開栓", "2,,JAN,9,9"
    bill(*rows, more="備考", options=f"{options} --month {JAN}")
    assert journal(JAN, "name", "total") == ["青木 633", "井上 500"]
    bill("1,,FEB,5,9,開栓", more="備考", options=options)


def test_a_remark_about_a_move_that_the_list_lacks_is_warned_of(bill, customers):
    options = customers("顧客No,氏名,開栓日,閉栓日", "1,青木,2020/1/1,")
    assert "'退去'" in bill("1,,JAN,0,3,退去", more="備考", options=options, status=1).warnings[0]


def test_gas_after_a_closing_is_bad(bill, customers):
    options = customers("顧客No,氏名,閉栓日", "1,青木,", "2,井上,2024/6/1")
    assert "yet 4 m3" in bill("1,,JAN,0,1", "2,,JAN,5,9", options=options, status=3).err


@pytest.mark.parametrize(
    ("header", "row", "words"),
    [
        ("契約種別", "2,井上,別荘", "別荘"),
        ("個別単価", "2,井上,高い", "高い"),
        ("前月繰越", "2,井上,500", "every month"),
        ("住所", "1,井上,本町", "also on line 2"),
        ("住所", ",井上,本町", "number is empty"),
        ("請求先No", "2,井上,9", "no row in the list"),
    ],
)
def test_a_fault_is_named_and_holds_the_invoices_back(
    terms, bill, sheets, table, header, row, words
):
    sheets("list.xlsx", 台帳=[f"顧客No,氏名,{header}", "1,青木,", row, "3,上田,"])
    result = bill("1,,JAN,0,1", "3,,JAN,0,1", options="--customers list.xlsx", status=3)
    (said,) = (line for line in result.err.splitlines() if line.startswith("list.xlsx[台帳]:3"))
    assert words in said
    assert "list.xlsx[台帳]:3" in table(f"months/{JAN}/rejects.xlsx")[-1]
    assert not list(Path("months").rglob("invoices*"))


def test_a_list_that_was_needed_cannot_be_forgotten(terms, bill, customers):
    bill("1,青木,JAN,0,1", options=customers("顧客No,氏名,個別基本料金", "1,青木,500"))
    bill("1,青木,FEB,1,2", status=1).refused("own_basic_charge from a customer list")


def test_next_months_ledger_has_its_own_columns_and_the_new_customers(
    month, write, customers, table
):
    options = customers(
        "顧客No,氏名,住所,開栓日",
        *("0001,青木,本町,", "0002,井上,栄町,2025/2/10", "0003,上田,緑町,2025/2/11"),
    )
    write("r.csv", "顧客No,検針日,前回指針,今回指針\n0001,2025/1/10,0,10\n")
    assert month(f"r.csv {options}").status == 0
    header, *rows = table(f"months/{JAN}/next.xlsx")
    assert header == ["顧客No", "検針日", "前回指針", "今回指針"]
    assert rows == [["0001", None, 10, None], ["0002", None, None, None]]
    sheet = openpyxl.load_workbook(f"months/{JAN}/next.xlsx").active
    assert sheet["A2"].number_format == sheet.column_dimensions["A"].number_format == "@"
    assert sheet.print_title_rows == "$1:$1"


def test_formulas_that_became_values_are_named(month):
    import xlsxwriter

    with xlsxwriter.Workbook("r.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["顧客No", "氏名", "検針日", "前回指針", "今回指針", "使用量"])
        sheet.write_row(1, 0, [1, "青木", "2025/1/10", 0, 10])
        sheet.write_formula(1, 5, "=E2-D2", value=10)
    assert "The formulas under '使用量' became values" in month("r.xlsx --verbose").err
    assert "formulas" not in month("feb.csv --accept-doubts").err


def test_the_address_is_whole(bill, printed):
    more = "部屋番号,住所,棟,建物名,送付先住所,送付先郵便番号,郵便番号"
    rows = (
        "1,青木,JAN,0,1,203,本町1-1,B,見本荘,,,111-1111",
        "2,井上,JAN,0,1,,栄町2,,,別町7,,222-2222",
    )
    bill(*rows, more=more)
    at_home, elsewhere = printed(f"{JAN}/invoices")
    assert "111-1111 本町1-1 見本荘 B棟 203号室 To 青木" in at_home
    assert elsewhere.index("別町7") < elsewhere.index("井上") < elsewhere.index("Supplied at 栄町2")
    assert "222-2222" not in elsewhere


def test_one_workbook_may_hold_all_three(month, sheets, journal):
    sheets(
        "all.xlsx",
        顧客台帳=["顧客No,氏名", "1,青木"],
        検針簿=["顧客No,検針日,前回指針,今回指針", "1,2025/1/10,0,10"],
        売上帳=["日付,顧客No,品名,金額", "2025/1/3,1,灯油,500"],
    )
    result = month("all.xlsx --customers all.xlsx --sales all.xlsx")
    assert (result.status, result.warnings) == (0, [])
    assert journal(JAN, "name", "total") == ["青木 2500"]


def test_batch_has_the_lists_columns_and_refuses_its_faults(office, batch, customers, column):
    options = f"--tariffs office {customers('顧客No,氏名,個別単価', '1,青木,50', '2,井上,')}"
    result = batch("顧客No,使用量\n1,10\n", options)
    assert (column(result, "氏名"), column(result, "total")) == (["青木"], ["1500"])
    assert "list.csv:3" in result.warnings[0]
    customers("顧客No,氏名,個別単価", "1,青木,50", "2,井上,x")
    batch("顧客No,使用量\n1,10\n", f"{options} --rejects r.csv").refused("list.csv:3")


def test_the_offices_file_stands_for_the_options(bill, write, customers, sales, journal):
    customers("顧客No,氏名", "1,青木")
    sales("2025/1/3,1,灯油,500")
    write("other.csv", "顧客No,氏名\n1,井上\n")
    write("office/o.yaml", "format: 1\noffice: {customers: ../list.csv, sales: ../sales.csv}")
    assert "Read list.csv" in bill("1,,JAN,0,10").err
    assert journal(JAN, "name", "total") == ["青木 2500"]
    bill("1,,JAN,0,10", options="--replace --customers other.csv")
    assert journal(JAN, "name", "total") == ["井上 2500"]


@pytest.mark.parametrize(
    ("options", "words"),
    [("{custmers: a.csv}", "o.yaml:2"), ("{sales_sheet: a}", "sales"), ("{sales: a.csv}", "a.csv")],
)
def test_a_fault_in_the_offices_file(bill, write, options, words):
    write("office/o.yaml", f"format: 1\noffice: {options}")
    bill("1,青木,JAN,0,10", status=1).refused(words)


def test_without_books_a_refusal_still_names_the_ledger(office, run):
    run("batch jan.csv --utility nosuch").refused("jan.csv: The utility 'nosuch'")
