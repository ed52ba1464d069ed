"""Every row is accounted for."""

import pytest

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


def test_a_numbered_row_is_never_dropped_silently(batch, column):
    assert len(column(batch("id,氏名,usage\n1,青木,10\n2,共同集計,10\n"), "total")) == 2
    assert (
        "warning: in.csv:4: This row has a customer number" in batch(f"{HEAD}999,東町計,39\n").err
    )
