"""A landlord's statement. A bill is 1,000 yen and 100 yen/m3."""

from pathlib import Path

import pytest

JAN = "2025-01"
ROOMS = "2,,JAN,0,20", "1,,JAN,0,10", "3,,JAN,0,30"


@pytest.fixture
def landlord(customers):
    return customers(
        "顧客No,氏名,住所,請求先No",
        *("1,青木,見本荘101,900", "2,井上,見本荘102,0900", "3,上田,本町3,"),
        "900,株式会社見本不動産,駅前3-3,",
    )


def test_one_statement_covers_the_rooms(bill, landlord, printed, record):
    bill(*ROOMS, options=landlord)
    alone, statement, first, second = printed(f"{JAN}/invoices")
    assert "上田" in alone
    assert "statement" not in alone
    assert "駅前3-3 For the attention of 株式会社見本不動産" in statement
    assert "1 青木 見本荘101 10 m³ 2,000 2 井上 見本荘102 20 m³ 3,000 Total 5,000 yen" in statement
    assert ("2,000 yen" in first, "3,000 yen" in second) == (True, True)
    assert "on the statement to 株式会社見本不動産" in first
    assert (record(JAN)["totals"]["total"], record(JAN)["invoices"]) == (9000, 3)


def test_the_payers_own_bill_is_on_it(bill, landlord, sales, printed):
    bill(*ROOMS, options=f"{landlord} {sales('2025/1/3,900,修理,700')}")
    assert "Total 5,700 yen" in printed(f"{JAN}/invoices")[1]


def test_a_reprint_is_one_file_for_the_payer(bill, landlord, run, pages, printed):
    bill(*ROOMS, options=landlord)
    assert "Wrote 2 files" in run(f"invoices months/{JAN} --output mail/{{customer}}.html").err
    assert sorted(each.name for each in Path("mail").iterdir()) == ["3.html", "900.html"]
    whole = printed(f"{JAN}/invoices")
    assert pages(run(f"invoices months/{JAN} --customer 900").out) == whole[1:]
    assert pages(run(f"invoices months/{JAN} --customer 2").out) == whole[3:]


def test_a_corrected_statement_has_the_rooms_that_stay(bill, landlord, printed):
    bill(*ROOMS, options=landlord)
    bill("2,,JAN,0,21", *ROOMS[1:], options=f"{landlord} --replace")
    statement, corrected = printed(f"{JAN}/corrections")
    assert "Total 5,100 yen" in statement
    assert "in place of" in statement
    assert "井上" in corrected


def test_a_ledger_may_name_the_payer_itself(bill, printed):
    more = "請求先No,請求先名,請求先住所"
    assert "own invoice: '9'" in bill("1,青木,JAN,0,10,9", more=more).err
    rows = "1,青木,JAN,0,10,9,大家,駅前1", "2,井上,JAN,0,20,9,大家,駅前1"
    bill(*rows, more=more, options="--replace")
    assert "駅前1 To 大家" in printed(f"{JAN}/invoices")[0]


def test_a_payer_who_has_a_payer_is_a_fault(bill, customers):
    options = customers("顧客No,氏名,請求先No", "1,青木,2", "2,井上,3", "3,上田,")
    assert "list.csv:2" in bill(*ROOMS, options=options, status=3).err


def test_an_own_template_gets_the_built_in_statements(bill, landlord, write, printed):
    write("t.html", "{% for each in invoices %}<article>{{ each.name }}{% endfor %}")
    bill(*ROOMS, options=f"{landlord} --template t.html")
    assert printed(f"{JAN}/invoices") == ["上田", "青木", "井上"]
    (statement,) = printed(f"{JAN}/invoices-002")
    assert "5,000 yen" in statement


def test_another_payer_needs_a_corrected_invoice(bill, customers):
    def paid_by(name):
        return customers("顧客No,氏名,請求先No", "1,青木,9", f"9,{name},")

    bill("1,,JAN,0,10", options=paid_by("大家"))
    assert (
        "Bills that changed: 1" in bill("1,,JAN,0,10", options=f"{paid_by('管理人')} --replace").out
    )


def test_a_statement_says_how_much_is_brought_forward(paid_month, landlord, run, pages, printed):
    paid_month(1, *ROOMS, options=landlord)
    assert "brought forward from" not in printed(f"{JAN}/invoices")[1]
    rooms = "2,,FEB,20,40", "1,,FEB,10,20", "3,,FEB,30,60"
    paid_month(2, *rooms, options=landlord, paid=["2025/1/27,900,1500"])
    for statement in printed("2025-02/invoices")[1], pages(run("invoices months/2025-02").out)[1]:
        assert "Total 8,500 yen" in statement
        assert "Of the total, 3,500 yen is brought forward" in statement
