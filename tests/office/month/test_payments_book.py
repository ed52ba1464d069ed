"""Reading the payments book, and posting each of its lines once."""

import pytest

JAN = "1,青木,JAN,100,110", "2,井上,JAN,200,220"
FEB = "1,青木,FEB,110,120", "2,井上,FEB,220,240"
MAR = "1,青木,MAR,120,130", "2,井上,MAR,240,260"
ON_THE_15TH = "--issue-date 2025-02-15"


@pytest.fixture
def february(paid_month, bill):
    paid_month(1, *JAN)
    return lambda options, **others: bill(*FEB, options=f"{options} {ON_THE_15TH}", **others)


def test_a_book_as_an_office_keeps_it(february, write, balance):
    lines = [
        *("入金帳 令和7年", "", "日付,得意先コード,お名前,請求額,入金額(円),方法,備考"),
        *(
            'R7.1.27,0001,青木様,"2,000","￥1,500",振込,',
            "R7.1.28,2,ｲﾉｳｴ,3000,1000,集金,残りは次回",
        ),
        *(
            "R7.1.28,2,井上,3000,1000,集金,",
            ",2,井上,3000,,,",
            "R7.1.29,2,井上,,0,,",
            ',,合計,,"3,500",,',
        ),
    ]
    write("book.csv", "\r\n".join(lines), "cp932")
    assert february("--payments book.csv").warnings == []
    assert (balance(1), balance(2)) == (2500, 4000)


def test_sales_and_payments_in_one_workbook(february, sheets, balance):
    header = "日付,顧客No,摘要,金額"
    sheets("b.xlsx", 売上=[header, "2025/1/20,1,灯油,700"], 入金=[header, "2025/1/27,1,振込,2000"])
    assert february("--payments b.xlsx --sales b.xlsx").warnings == []
    assert balance(1) == 2700


def test_a_sales_book_is_not_taken_for_payments(february, sales):
    sales("2025/1/20,1,灯油,700")
    assert "may be sales" in february("--payments sales.csv", status=1).err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("2025/1/27,77,500,", "No customer has this number"),
        ("2025/1/27,,500,x", "The cell is empty"),
        ("2025/1/27,1,,", "The cell is empty"),
        (",1,500,", "The cell is empty"),
        ("2025/1/27,1,500.5,", "入金額"),
        ("2025/1/27,1,500,返金", "would count as paid"),
        ("2025/1/27,1,500,残高不足", "would count as paid"),
    ],
)
def test_a_bad_line_holds_the_month(february, payments, line, words, table):
    result = february(payments(line, header="入金日,顧客No,入金額,備考"), status=3)
    assert words in result.err
    assert table("months/2025-02/rejects.xlsx")[1][2] == "paid.csv:2"


@pytest.mark.parametrize("title", ["振込手数料", "値引", "振込額"])
def test_other_money_beside_a_payment_is_warned_of(february, payments, title):
    given = payments("2025/1/27,1,1780,220", header=f"入金日,顧客No,入金額,{title}")
    assert title in february(given, status=1).warnings[0]


def test_each_line_is_posted_once_however_late(paid_month, balance):
    paid_month(1, *JAN)
    paid_month(2, *FEB, paid=["2025/1/27,1,500", "2025/1/27,1,500", "2025/2/16,2,100"])
    assert (balance(1), balance(2)) == (3000, 6000)
    paid_month(3, *MAR, paid=["2025/1/30,2,40"])
    assert (balance(1), balance(2)) == (5000, 8860)


def test_a_posted_line_that_changes_is_a_doubt(paid_month):
    paid_month(1, *JAN)
    paid_month(2, *FEB, paid=["2025/1/27,1,500"])
    paid_month.book[0] = "2025/1/27,1,5000"
    assert (
        "the payment of 500 yen on 2025-01-27, which is posted" in paid_month(3, *MAR, status=3).err
    )


def test_two_books_count_together_unless_one_repeats_the_other(february, payments, balance):
    bank = payments("2025/1/27,1,500", name="bank.csv")
    assert (
        "repeat earlier ones in bank.csv"
        in february(f"{bank} {payments('2025/1/27,1,500')}", status=3).err
    )
    assert "given twice" in february(f"{bank} {bank}", status=2).err
    february(f"{bank} {payments('2025/1/28,1,500')}")
    assert balance(1) == 3000


def test_a_new_book_for_each_month_beside_one_that_grows(february, payments, bill, balance):
    bank = "2025/1/20,1,100", "2025/2/10,1,100"
    february(f"{payments(*bank, name='bank.csv')} {payments('2025/1/27,2,500')}")
    books = f"{payments(*bank, '2025/3/1,1,100', name='bank.csv')} {payments('2025/2/27,2,500')}"
    bill(*MAR, options=f"{books} --issue-date 2025-03-15")
    assert (balance(1), balance(2)) == (5700, 8000)


def test_a_payment_for_no_invoice_is_a_doubt(bill, paid_month):
    bill(JAN[0], f"{JAN[1]},,2025/1/10")
    held = paid_month(
        2, FEB[0], paid=["2025/2/1,2,3000"], options="--books-from 2025-02-01", status=3
    )
    assert "has had none since the balances began" in held.err


def test_another_customers_name_is_a_doubt(february, payments):
    assert "but found '井上'" in february(payments("2025/1/27,1,500,井上"), status=3).err


def test_a_run_without_the_book_is_refused(february):
    assert "has no payments book" in february("", status=1).err


@pytest.mark.parametrize(("day", "status"), [("2025/1/9", 1), ("2025/1/10", 0)])
def test_a_later_book_must_not_reach_back_before_the_first_reading(february, payments, day, status):
    assert ("--books-from" in february(payments(f"{day},1,500"), status=status).err) == bool(status)


def test_the_day_to_begin_is_for_the_new_book_alone(bill, sales, paid_month, journal):
    bill(*JAN, options=f"{sales()} --issue-date 2025-01-15")
    given = f"{sales('2025/1/20,1,灯油,700')} --books-from 2025-02-01"
    paid_month(2, *FEB, paid=["2025/1/31,1,2000"], options=given)
    assert journal("2025-02", "total")[0] == "2700"


def test_the_offices_standing_book(paid_month, bill, write, payments, balance, run, ledger):
    write("office/o.yaml", "format: 1\noffice: {payments: ../paid.csv}")
    payments("2025/1/27,1,500")
    bill(*JAN, options="--issue-date 2025-01-15")
    bill(*FEB, options=ON_THE_15TH)
    assert balance(1) == 3500
    assert "carry no balances" in run("invoices rows.csv --tariffs office").warnings[0]


def test_a_sample_is_not_carried_on_to_real_invoices(paid_month, write):
    write("office/issuer.yaml", "format: 1")
    paid_month(1, *JAN)
    write("office/issuer.yaml", "format: 1\nissuer: {name: 見本ガス}")
    assert "is a sample, whose charges" in paid_month(2, *FEB, status=1).err


@pytest.mark.parametrize(
    "remark", ["振替不能分", "残高不足分 再振込", "未入金分", "取消後の再入力"]
)
def test_a_remark_about_the_debt_that_is_paid(february, payments, remark, balance):
    february(payments(f"2025/1/27,1,500,{remark}", header="入金日,顧客No,入金額,備考"))
    assert balance(1) == 3500


@pytest.mark.parametrize(("yen", "status"), [(1000, 0), (2000, 3)])
def test_a_line_that_is_repeated_once_all_is_paid_is_a_doubt(february, payments, yen, status):
    february(payments(*[f"2025/1/27,1,{yen}"] * 2), status=status)


@pytest.mark.parametrize(("count", "status"), [(1, 3), (2, 0)])
def test_far_fewer_payments_than_last_month_are_a_doubt(paid_month, count, status):
    paid_month(1, *JAN)
    paid_month(2, *FEB, paid=[f"2025/1/2{day},1,10" for day in range(8)])
    paid_month(3, *MAR, paid=[f"2025/2/2{day},1,10" for day in range(count)], status=status)


class TestAFurtherBook:
    @pytest.fixture(autouse=True)
    def with_a_standing_book(self, bill, write, payments):
        layout = "{payment_date: 日, customer: 番号, payment_amount: 円}"
        write("office/l.yaml", f"format: 1\nbook: payments\ncolumns: {layout}")
        write("office/o.yaml", "format: 1\noffice: {payments: ../paid.csv}")
        payments("2025/1/20,1,500", "2025/2/10,1,500", header="日,番号,円")
        bill(*JAN, options="--issue-date 2025-01-15")
        further = payments("2025/1/27,2,700", name="round.csv")
        bill(*FEB, options=f"{further} --payments paid.csv {ON_THE_15TH}")

    def test_it_is_read_beside_the_standing_one(self, balance):
        assert (balance(1), balance(2)) == (3000, 5300)

    def test_the_next_month_does_not_miss_it(self, bill):
        assert "Doubts: none" in bill(*MAR, options="--issue-date 2025-03-15 --verbose").err

    def test_a_correction_does(self, bill):
        held = bill(*FEB, options="--replace", status=3)
        assert "the payment of 700 yen on 2025-01-27, but" in held.err


def test_a_later_day_to_begin_leaves_earlier_months_payments(paid_month, balance):
    paid_month(1, *JAN)
    paid_month(2, *FEB, paid=["2025/1/27,1,2000"])
    paid_month(3, *MAR, options="--books-from 2025-02-16")
    paid_month(2, *FEB, options="--replace")
    assert balance(1) == 4000


def test_a_pipe_is_no_book(february):
    assert "not from a pipe" in february("--payments -", status=2).err


def test_empty_books_are_not_counted_as_0_for_0_yen(paid_month, sales):
    said = paid_month(1, *JAN, options=f"{sales()} --verbose").err
    assert "Payments: none to post now." in said
    assert "Sales: none on these bills." in said
