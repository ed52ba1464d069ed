"""A good month is quiet, and what is not routine still shows."""

import json

import pytest

from gasbill.errors import GasbillError
from gasbill.office.month import month_notice

HEADER = "お客様番号,氏名,検針日,今回指針,備考\n"
LAYOUT = """format: 1
columns: {customer: お客様番号, name: 氏名, reading_date: 検針日, current_reading: 今回指針}
ignore: [備考]
"""


@pytest.fixture
def february(month, write, edit, sales):
    """A second month with a layout, one reading in tenths, and books of sales and payments."""
    write("paid.csv", "入金日,顧客No,入金額\n2025/1/27,1,2000\n")
    books = f"{sales('2025/2/1,1,灯油,1100')} --payments paid.csv"
    edit("jan.csv", "0,10\n02,井上,2025/1/10,0,20", "0,10.1\n02,井上,2025/1/10,0,20.1")
    assert month(f"jan.csv {books} --issue-date 2025-01-15").status == 0
    write("office/layout.yaml", LAYOUT)
    write(
        "feb.csv",
        HEADER + "01,青木,2025/2/10,21.4,\n02,井上,2025/2/10,42,犬\n03,上田,2025/2/10,63,\n",
    )
    return lambda options="": month(f"feb.csv {books} --issue-date 2025-02-15 {options}")


def test_a_good_month_says_only_what_was_made_and_what_to_do(february, record):
    result = february()
    assert (result.status, result.err) == (0, "")
    # 2,100 + 1,100 + 3,200 + 4,300 yen, and the 3,000 + 4,000 that January left unpaid.
    assert result.out.replace("\\", "/").splitlines() == [
        "Bills for February 2025: 3, for 17,700 yen in all. The files are in months/2025-02.",
        "Overdue: 2, for 7,000 yen. In credit: 0, for 0 yen. unpaid.xlsx lists them.",
        "Next: open invoices.html, and print on A4 at full size.",
        "For March 2025, enter the readings in next.xlsx, and run that.",
    ]
    for words in "Read feb.csv", "Tariff: Test Gas", "Readings were cut", "Sales: 1", "Taken from":
        assert any(words in each for each in record("2025-02")["report"])


def test_verbose_shows_what_the_record_has(february, record):
    result = february("--verbose")
    lines = [each.removeprefix("note: ") for each in result.err.splitlines()]
    assert lines == record("2025-02")["report"]
    assert "bills.xlsx, doubts.xlsx" in result.out


def test_a_script_gets_every_message(february, record):
    lines = february("--messages json").err.splitlines()
    assert [json.loads(each)["message"] for each in lines] == record("2025-02")["report"]


def test_without_a_layout_how_the_columns_were_read_is_shown_when_it_is_new(bill):
    first = bill("1,Aoki,JAN,0,10").err
    assert ("Columns used" in first, "Tariff: " in first, "Rows: " in first) == (True, True, False)
    assert bill("1,Aoki,FEB,10,20").err == ""
    assert "Columns used" in bill("1,Aoki,MAR,20,30", more="moved_out").err


def test_a_month_that_follows_none_says_so(month, run):
    run("layout jan.csv --tariffs office --output office/layout.yaml")
    assert "nothing is held against last month" in month("jan.csv").err


def test_a_notice_that_should_apply_and_cannot_be_made_is_news(month, monkeypatch):
    def refuse(*_arguments):
        raise GasbillError("A figure is lacking.")

    monkeypatch.setattr(month_notice, "prepare_notice", refuse)
    assert "note: notice.html is not written. A figure is lacking." in month("jan.csv").err


def test_a_habit_is_news_once(bill):
    said = [
        bill("1,Aoki,JAN,0,10", "2,Baba,JAN,0,10").err,
        bill("1,Aoki,FEB,10,20.4", "2,Baba,FEB,10,20").err,
        bill("1,Aoki,MAR,20.4,30.4", "2,Baba,MAR,20,30.4").err,
    ]
    assert ["No Edge" in each for each in said] == [True, False, False]
    assert ["Readings were cut" in each for each in said] == [False, True, False]


def test_a_payment_that_is_left_for_later_is_news(february, write):
    write("paid.csv", "入金日,顧客No,入金額\n2025/1/27,1,2000\n2025/3/27,2,3000\n")
    (said,) = february().err.splitlines()
    assert "left for later: 1." in said
