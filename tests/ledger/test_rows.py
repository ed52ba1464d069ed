"""Every row is accounted for."""

import pytest

from gasbill.ledger.customer_numbers import customer_key, customer_keys
from gasbill.ledger.run import repeats

HEAD = "顧客番号,氏名,使用量\n1,青木,29\n2,井上,10\n"


@pytest.mark.parametrize(
    ("row", "counted"),
    [
        *(
            (row, "Rows of totals skipped: 1")
            for row in (
                "総　計,,39",
                ",【合計】,39",
                "9999,合計,39",
                ",東町計,39",
                "東町 小計,,39",
                ",,39",
                "合計（2件）,,39",
                ",Grand Total,39",
                "計,,",
                "2月計,2件,39",
                "2件,,39",
            )
        ),
        ("顧客番号,氏名,使用量", "Repeated headers skipped: 1"),
        ("-,,㎥", "Rows of units skipped: 1"),
        (",,（m3）", "Rows of units skipped: 1"),
        (",,0", "Spare rows skipped: 1"),
        ("【西町】,,", "remarks or statistics skipped: 1"),
        ("平均,,19.5", "remarks or statistics skipped: 1"),
        ("※ 単位は立方メートル,,", "remarks or statistics skipped: 1"),
    ],
)
def test_rows_that_are_no_customers(batch, column, row, counted):
    result = batch(f"{HEAD}{row}\n")
    assert column(result, "total") == ["6392", "3092"]
    assert counted in result.err
    assert "warning" not in result.err


@pytest.mark.parametrize(
    "name", ["高橋設計", "丸山時計", "中央会計", "日本集計", "トータル美容", "Total Care", "計良"]
)
def test_customers_named_like_a_total(batch, column, name):
    result = batch(f"{HEAD}3,{name},20\n")
    assert (column(result, "total")[2:], "warning" in result.err) == (["4945"], False)


def test_a_design_office_whose_usage_is_the_sum_above(batch, column):
    assert len(column(batch("氏名,使用量\n青木,10\n井上,10\n高橋設計,20\n"), "total")) == 3


def test_totals_of_several_levels(batch):
    text = "id,usage\n1,5\n小計,5\n2,7\n3,1\n小計,8\n中計,13\n4,2\n小計,2\n総計,{}\n"
    assert "warning" not in batch(text.format(15)).err
    assert "in.csv:10: This total is 16 m3, but its rows add up to 15" in batch(text.format(16)).err


def test_a_total_across_blocks_and_of_readings(batch):
    rows = "".join(f"{n:05},10,13\n" for n in range(9000))
    assert "warning" not in batch(f"id,前回指針,今回指針\n{rows}合計,90000,117000\n").err
    assert "27,003" in batch(f"id,前回指針,今回指針\n{rows}合計,90000,117003\n").err


def test_a_total_above_its_rows(batch):
    assert "warning" not in batch("id,usage\n合計,12\n1,5\n2,7\n").err
    assert "This total is 13" in batch("id,usage\n合計,13\n1,5\n2,7\n").err


def test_a_row_without_a_customer_is_billed_with_a_warning(batch, column):
    result = batch(f"{HEAD},,20\n")
    assert (column(result, "total")[2:], "in.csv:4" in result.err) == (["4945"], True)


def test_a_customer_twice_in_one_month(batch):
    assert "warning" not in batch("id,month,usage\n1,2025-01,5\n1,2025-02,5\n").err
    rows = "".join(f"{n:05},1\n" for n in range(9000))
    assert "'00003' (extra rows: 1)" in batch(f"id,usage\n{rows}00003,1\n").err


def test_the_bounded_check_says_so(batch, monkeypatch):
    monkeypatch.setattr(repeats, "MAX_REMEMBERED", 10)
    rows = [f"{n:05},1\n" for n in range(9000)]
    assert "Only the first" not in batch("id,usage\n" + "".join(rows)).err
    assert "Only the first 10 customers" in batch("id,usage\n" + "".join(rows[::-1])).err


def test_no_rows(batch):
    assert "warning: The file has no rows" in batch("id,usage\n").err
    batch("id,usage\n,\n", "--fail-on-warning").refused("no rows")


@pytest.mark.parametrize(
    ("title", "warned"),
    [
        ("令和7年1月分 検針一覧", True),
        ("1月検針", True),
        ("2024/2 一覧", True),
        ("R7.2 検針", False),
        ("検針一覧 2025年3月1日 作成", False),
        ("印刷 2025/03/01", False),
        ("2025年2月検針（3月請求）", False),
    ],
)
def test_a_title_of_another_month(batch, title, warned):
    assert ("warning: The title" in batch(f"{title}\nid,usage\n1,5\n").err) is warned


def test_a_header_of_two_rows_in_a_text_file(batch, column):
    result = batch(
        "お客様番号,料金種別,前回,,今回,\n,,検針日,指針,検針日,指針\n"
        "1,一般,2025/1/31,5,2025/2/10,12\n"
    )
    assert (column(result, "total"), column(result, "今回 指針")) == (["1701"], ["12"])


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("3,合計,39", "--skip 氏名=合計"),
        ("999,東町計,39", "--skip 氏名=東町計"),
        ("3,緑ヶ丘計,39", "in.csv:4 '緑ヶ丘計'"),
        ("3,緑ヶ丘計,38", None),
        ("3,合計屋商店,39", None),
        ("3,田中 一計,39", None),
        ("3,Max,39", None),
    ],
)
def test_a_row_with_its_own_number_is_never_a_total(batch, column, row, said):
    result = batch(f"{HEAD}{row}\n")
    assert len(column(result, "total")) == 3
    assert said in result.err if said else "warning" not in result.err


@pytest.mark.parametrize(
    ("name", "usage"), [("田中 一計", 10), ("田中一計", 39), ("Max", 29), ("緑ヶ丘計", 38)]
)
def test_a_name_alone_skips_no_row(batch, column, name, usage):
    result = batch(f"氏名,使用量\n青木,29\n井上,10\n{name},{usage}\n")
    assert len(column(result, "total")) == 3
    assert [name in line for line in result.err.splitlines() if "warning" in line] == [True]


def test_a_label_that_the_rows_bear_out(batch, column):
    result = batch("氏名,使用量\n青木,29\n井上,10\n緑ヶ丘計,39\n上田,5\nコーポ見本計,5\n")
    assert (len(column(result, "total")), "warning" in result.err) == (3, False)
    assert len(column(batch("氏名,使用量\n青木,29\n緑ヶ丘計,29\n"), "total")) == 2


def test_a_subtotal_over_a_rejected_row_is_not_billed(batch, column):
    result = batch("氏名,使用量\n青木,29\n井上,x\n緑ヶ丘 計,39\n", "--rejects r.csv")
    assert column(result, "total") == ["6392"]


@pytest.mark.parametrize(("title", "bills"), [("部屋番号", 4), ("No.", 3)])
def test_a_number_without_a_name(batch, column, title, bills):
    """An empty room has its basic charge, and a serial number alone is a spare row."""
    result = batch(f"{title},入居者名,使用量\n101,青木,29\n102,井上,10\n103,,39\n104,,0\n")
    assert (len(column(result, "total")), "in.csv:4" in result.err) == (bills, True)


def test_rows_need_no_first_cell_where_most_lack_one(batch, column):
    result = batch("メモ,使用量\n,5\n犬,5\n,10\n")
    assert (len(column(result, "total")), "warning" in result.err) == (3, False)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("検針一覧表,2025/02/12,1頁", "検針一覧表,2025/02/12,2頁"),
        ("検針一覧表,PAGE,1", "検針一覧表,PAGE,2"),
        ("地区:本町,,", "地区:栄町,,"),
    ],
)
def test_a_title_on_each_page(batch, column, first, second):
    header = "顧客番号,氏名,使用量"
    result = batch(f"{first}\n{header}\n1,青木,29\n{second}\n{header}\n2,井上,10\n")
    assert (column(result, "total"), "warning" in result.err) == (["6392", "3092"], False)


def test_a_customer_who_starts_like_the_title_is_no_title(batch, column):
    text = "コーポ見本,管理,1\n物件,氏名,使用量\nコーポ見本,青木,29\n"
    assert column(batch(text), "total") == ["6392"]


def test_a_customer_in_two_rows_is_refused(batch):
    header = "顧客番号,前回検針日,前回指針,使用量\n住所,今回検針日,今回指針,前年同月\n"
    batch(f"{header}1,2025/1/7,100,29\n本町,2025/2/5,129,31\n").refused("two rows")


@pytest.mark.parametrize(
    ("one", "other"), [("0001", "1"), ("1", "１"), ("A-1", "a1"), ("7", "7.0")]
)
def test_one_number_in_two_spellings_stands_twice(batch, one, other):
    assert "more than once" in batch(f"id,usage\n{one},5\n{other},5\n").err


def test_a_column_of_codes_has_the_keys_that_each_has_alone():
    numbers = ["0a-1", "1-11", "11-1", "007", "0", "-", "", "00-1", "B-02-3", "-5"]
    assert customer_keys(numbers) == list(map(customer_key, numbers))


LEAVING, STAYING = "2025/1/20,2025/2/5,,2025/2/5", "2025/1/10,2025/2/5,,"


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("first", "second", "warnings"),
    [
        (LEAVING, ",2025/2/20,2025/2/10,", 0),
        (LEAVING, ",2025/2/20,2025/2/5,", 0),
        (LEAVING, ",2025/2/20,2025/2/4,", 1),
        (LEAVING, LEAVING, 1),
        (STAYING, "2025/2/5,,,2025/2/20", 0),
        (STAYING, "2025/2/4,,,2025/2/20", 1),
        (STAYING, "2025/2/5,2025/2/20,,", 1),
    ],
)
def test_a_move_parts_two_bills_under_one_number(batch, first, second, warnings, order):
    rows = [f"01,{first},3\n", f"1,{second},4\n"][::order]
    result = batch("id,前回検針日,検針日,開栓日,閉栓日,使用量\n" + "".join(rows))
    assert (result.status, len(result.warnings)) == (0, warnings)
