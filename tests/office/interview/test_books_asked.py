from pathlib import Path

import pytest

READINGS = "顧客No,検針日,前回指針,今回指針\n1,2025/{month}/10,{begin},{end}\n"


@pytest.fixture(autouse=True)
def books(write, clean_slate):
    write("feb.csv", READINGS.format(month=2, begin=0, end=10))
    write("mar.csv", READINGS.format(month=3, begin=10, end=20))
    write("list.csv", "顧客No,氏名,住所\n1,青木,本町1\n")
    write("sales.csv", "日付,顧客No,品名,金額\n2025/2/3,1,灯油,500\n")


def test_one_drop_of_three_files_is_remembered(ask, totals):
    result = ask("sales.csv feb.csv list.csv", "Sales book", "Customer list", "Yes")
    assert totals(result) == [2500]
    saved = Path("office/office.yaml").read_text("utf-8")
    assert '  customers: "../list.csv"\n  sales: "../sales.csv"\n' in saved
    assert totals(ask("mar.csv list.csv sales.csv"), "2025-03") == [2000]


def test_a_ledger_without_names_asks_for_the_books(ask, totals):
    assert totals(ask("feb.csv", "list.csv", '"sales.csv"', "No")) == [2500]
    assert not Path("office/office.yaml").exists()


def test_nothing_is_saved_unless_all_is_answered(ask, files):
    before = files()
    assert ask("feb.csv list.csv", "Customer list", KeyboardInterrupt).status == 130
    assert files() == before


def test_several_meters_are_asked_about(ask, write, totals):
    write(
        "r.csv",
        "顧客No,氏名,メーター番号,検針日,使用量\n1,青木,A,2025/2/10,10\n1,青木,B,2025/2/10,4\n",
    )
    assert totals(ask("r.csv", "Yes", "Yes")) == [2400]
    assert "sum_meters: true" in Path("office/office.yaml").read_text("utf-8")


def test_a_column_of_money_can_be_sales(ask, write, totals):
    write("r.csv", "顧客No,氏名,検針日,使用量,器具代\n1,青木,2025/2/10,10,700\n")
    assert totals(ask("r.csv", "A sale", "Yes")) == [2700]
    assert "sales:" in Path("office/layout.yaml").read_text("utf-8")


def test_a_books_answers_go_to_a_layout_of_its_own(ask, write, totals):
    write(
        "sales.csv", "日付,顧客No,品名,金額,区分\n2025/2/3,1,灯油,500,掛\n2025/2/4,1,灯油,70,現金\n"
    )
    result = ask(
        "feb.csv --customers list.csv --sales sales.csv", "not to be billed", "1", "Yes", "Yes"
    )
    assert totals(result) == [2500]
    assert "book: sales" in Path("office/sales-layout.yaml").read_text("utf-8")


def test_a_drop_with_payments_asks_for_the_debit_day(ask, write, totals):
    biller = "{code: 1, name: A, bank: 1, branch: 1, kind: 1, account: 1}"
    write("office/issuer.yaml", f"format: 1\nissuer: {{name: x, direct_debit: {biller}}}")
    header = "顧客No,氏名,支払方法,銀行コード,支店コード,預金種目,口座番号,口座名義"
    write("list.csv", f"{header}\n1,青木,口座振替,1,1,普通,1,アオキ\n")
    write("paid.csv", "入金日,顧客No,入金額\n2025/2/20,1,300\n")
    answers = "Customer list", "Payments book", "Yes", "2025-02-23", "2025-02-27"
    result = ask("feb.csv list.csv paid.csv --issue-date 2025-02-15", *answers)
    assert "Banks are closed on 2025-02-23" in result.err
    assert 'payments: "../paid.csv"' in Path("office/office.yaml").read_text("utf-8")
    request = Path("months/2025-02/debit.txt").read_bytes()
    write("result.txt", request[:263] + b"000001000000002000" + request[281:])
    assert totals(ask("mar.csv result.txt --issue-date 2025-03-15", ""), "2025-03") == [1700]


def test_a_plan_that_the_list_will_give_is_not_missed_in_the_first_bills(
    ask, write, tariff, totals
):
    plans = "plans: {a: &a {basic_charge: 1000, base_unit_rate: 100}, b: *a}"
    tariff(f"subsidy: none\nadjustment: none\n{plans}", "office/t.yaml")
    write("list.csv", "顧客No,氏名,契約種別\n1,青木,b\n")
    write("r.csv", "顧客No,検針日,使用量,器具代\n1,2025/2/10,10,700\n")
    result = ask("r.csv --customers list.csv", "A sale", "Yes", "Yes")
    assert totals(result) == [2700]
    assert ("Is this right?" in result.err, "Line 2" in result.err) == (True, False)
