"""Every column is accounted for. Totals follow from February 2025's printed rates."""

import pytest


@pytest.mark.parametrize(
    ("text", "totals"),
    [
        ("需要家No.,前月検針日,当月検針日,消費量\n1,R7.1.31,R7.2.10,7\n", ["1701"]),
        ("顧客コード,検針日（前回）,検針日（今回）,使用量\n1,20250131,20250210,7\n", ["1701"]),
        (
            "id,入居日,検針年月日,usage\n1,2025/2/1,2025/2/10,7\n2,S55.4.1,2025/2/10,29\n",
            ["1701", "6392"],
        ),
        (
            "id,前回検針日,検針日,退去日,usage\n1,2025/1/31,,2025/2/10,7\n"
            "2,2025/1/9,2025/2/9,9999/12/31,29\n",
            ["1701", "6392"],
        ),
        ("id,開始日,終了日,検針日,usage\n1,2025/2/1,2025/2/10,2025/2/11,7\n", ["1701"]),
        ("id,前回検針日,検針日,使用日数,usage\n1,2025/1/10,2025/2/10,32,29\n", ["6392"]),
        ("id,先月指示値,今月指示値\n1,100,129\n", ["6392"]),
        (
            "id,前回指針,今回指針,撤去指針,設置指針\n1,90,14,105,0\n2,1,30,0,0\n3,1,30,-,-\n",
            ["6392"] * 3,
        ),
        ("id,コース,usage\n1,heating,54\n2,一般料金,29\n", ["10099", "6392"]),
        ("id,区分,メニュー,usage\n1,一般,heating,54\n", ["10099"]),
        (
            "id,特典1,特典2,plan,usage\n1,セット割,でんきセット割,floor-heating,60\n2,,－,,29\n",
            ["10304", "6392"],
        ),
        ("id,割引,割引の名称,usage\n1,electricity,でんきセット割,29\n", ["6265"]),
        ("id,plan,旧契約,usage\n1,general,heating,54\n", ["10411"]),
        ("id,plan,料金コード,usage\n1,heating,07,54\n2,general,01,29\n", ["10099", "6392"]),
        ("id,usage,原料費調整額\n1,29,32.34\n2,10,32.34\n", ["6392", "3092"]),
        ("id,usage,調整額(円/㎥),支援単価\n1,35,32.34,0\n", ["7706"]),
        ("id,usage,調整額,支援額\n1,3,97.02,30\n2,29,937.86,290\n", ["1795", "6392"]),
        ("id,usage,乗率,値引額,請求月,検針日\n1,29,1.0,0,2025/02,10\n", ["6392"]),
        (
            "No,地区コード,検針順,金融機関,口座番号,号数,usage,前月使用量\n"
            "1,3,10,0001,1234567,4,29,31\n",
            ["6392"],
        ),
        (
            "id,usage,単価,基本料金,従量料金,消費税,ご請求額\n"
            "1,29,160.79,1729.2,4662.91,581,6392\n",
            ["6392"],
        ),
        ("id,検針日,usage,設置年月,警報器\n1,2月10日,29,2020/04,2028/03\n", ["6392"]),
        ("整理,usage,建物の色\n1,29,白\n2,10,茶\n", ["6392", "3092"]),
        ("id,今回指針,使用量\n1,1263,29\n", ["6392"]),
        (
            "id,前回検針日時,前回指針値,検針日時,指針値\n1,2025/1/31 2:00,5,2025/2/10 2:00,12\n",
            ["1701"],
        ),
        ("id,電気,,ガス,\n,前回指針,今回指針,前回指針,今回指針\n1,500,900,100,129\n", ["6392"]),
        ("id,水道,,ガス,\n,前回,今回,前回,今回\n1,500,900,100,129\n", ["6392"]),
        ("id,水道使用量,水道料金,共益費,ガス使用量\n1,12,2400,3000,29\n", ["6392"]),
        ("id,検針月,usage\n1,2,29\n2,2月分,10\n", ["6392", "3092"]),
        ("id,検針日,検針年月日,前回検針日,usage\n1,10,2025/2/10,2025/1/31,7\n", ["1701"]),
        ("id,前回検針日,閉栓日,usage\n1,2025/1/31,2025/2/10,7\n", ["1701"]),
        ("id,開始日,終了日,usage\n1,2月1日,2月10日,7\n", ["1701"]),
        ("id,交換時指針,usage\n1,1230,29\n", ["6392"]),
        ("id,前回指針,今回\n1,5,34\n", ["6392"]),
        ("id,前回指針,今回指針,1月使用量\n1,5,34,31\n", ["6392"]),
        ("id,前回の値,今回の値\n1,1234,1263\n", ["6392"]),
        ("id,Start Read,End Read\n1,1234,1263\n", ["6392"]),
        ("id,使用量（自動計算）\n1,29\n", ["6392"]),
        (
            "検針簿,,検針員:大野,,,\n氏名,前回,,今回,,使用量\n,日付,指針,日付,指針,\n"
            "青木,2025/1/31,5,2025/2/10,12,7\n",
            ["1701"],
        ),
        ("id,前回,今回\n1,1234,1263\n2,0,10\n", ["6392", "3092"]),
        ("id,先月,今月,使用量\n1,9990,19,29\n", ["6392"]),
        ("id,先月,今月,使用量\n1,5000,6392,29\n", ["6392"]),
        ("id,前回,今回,使用量\n1,1/31,2/10,7\n", ["1701"]),
        ("id,前月指針(A),当月指針（Ｂ）,使用量(㎥)(B-A)\n1,1,30,29\n", ["6392"]),
        ("id,①前回指針,②今回指針,使用量(②-①)\n1,1,30,29\n", ["6392"]),
        ("id,12月指針,1月指針,2月指針,3月指針\n1,1,20,49,\n", ["6392"]),
        ("id,1月,,2月,\n,指針,使用量,指針,使用量\n1,20,19,49,29\n", ["6392"]),
        ("id,指針,\n,前回,今回\n1,20,49\n", ["6392"]),
        (
            "id,前回検針日,検針日,usage\n1,1月31日,2月10日,7\n2,12月31日,2月4日,29\n",
            ["1701", "6392"],
        ),
        ("id,前回検針日,検針日,usage\n1,5070131,5070210,7\n", ["1701"]),
        (
            "id,使用開始日,検針日,usage\n1,2015/4/1,2025/2/10,29\n2,H30.4.1,2025/2/10,29\n3,2025/2/1,2025/2/10,7\n",
            ["6392", "6392", "1701"],
        ),
        ("id,検針区分,usage\n1,自動,29\n2,訪問,10\n", ["6392", "3092"]),
        ("id,使用量,,使用量,基本料金,単価\n1,29,,0,1239.7,185.27\n", ["6392"]),
    ],
)
def test_read_quietly(batch, column, text, totals):
    result = batch(text)
    assert (column(result, "total"), result.warnings) == (totals, [])


def test_a_slip_in_a_column_that_is_read_stops_the_run(batch):
    batch("id,前回検針日,検針日,usage\n7,2025/1/10,2025/2/30,29\n").refused(
        "in.csv:2: 検針日: ", "(customer 7)"
    )
    batch("id,コース,usage\n1,heating,5\n2,heatin,5\n").refused("in.csv:3: コース: Unknown plan")


def test_a_class_of_customer_does_not_overrule_the_option(batch, column):
    result = batch("id,区分,usage\n1,一般,54\n", "--plan heating")
    assert (column(result, "total"), len(result.warnings)) == (["10099"], 1)


def test_ticks_are_read_on_request(batch, column):
    text = "usage,でんきセット割\n29,○\n29,\n29,0\n"
    for option in "electricity", "discounts":
        assert column(batch(text, f"--column {option}=でんきセット割"), "total") == [
            "6265",
            "6392",
            "6392",
        ]
    assert batch(text, "--column discounts=").warnings == []


def test_row_errors_name_columns_and_never_options(batch):
    result = batch("plan,前回指針,今回指針\nseasonal-1,1,5\ngeneral,9,5\n")
    rows = [line for line in result.err.splitlines() if line.startswith("in.csv:")]
    assert "needs a column 'flow'" in rows[0]
    assert "a column 'meter_digits'" in rows[1]
    assert "--" not in "".join(rows)
    assert "列 '契約流量'" in batch("plan,usage\nseasonal-1,1\n", "--lang ja").err


def test_the_summary_says_what_was_assumed(batch):
    err = batch("usage\n1\n2\n").err
    assert "Daito Gas (bundled daito/2024-12.yaml), for 2025-02 readings" in err
    assert "no plan column: 2 rows priced as general" in err


@pytest.mark.parametrize("options", ["", "--detail", "--headers ja", "--detail --headers ja"])
def test_gasbills_own_output_audits_quietly(batch, options):
    bills = batch("id,前回指針,今回指針,割引\n1,1,30,electricity\n2,5,9,\n", options).out
    again = batch(bills, "--audit " + ("請求額" if "ja" in options else "total"))
    assert (again.status, again.warnings) == (0, [])


def test_other_headers_for_the_customer(batch):
    for title in "入居者名", "顧客名称", "組合員氏名":
        assert f"name={title}" in batch(f"{title},usage\n青木,29\n").err


# 15 m3 in 28 days: a whole month is 4,018, and a move-in is 1,239.70 x 28 / 30 + 2,779.05.
@pytest.mark.parametrize(
    ("title", "cells", "totals"),
    [
        ("開閉栓区分", ["開栓", "開栓", "開栓"], ["4018", "4018", "4018"]),
        ("開閉栓区分", ["開栓", "開栓", ""], ["4018", "4018", "4018"]),
        ("開閉栓区分", ["開栓", "", ""], ["3936", "4018", "4018"]),
        ("開閉栓区分", ["開栓", "開栓", "定例"], ["3936", "3936", "4018"]),
        ("異動区分", ["開栓", "開栓", "開栓"], ["3936", "3936", "3936"]),
    ],
)
def test_a_state_is_no_event(batch, column, title, cells, totals):
    result = batch(f"{title},使用日数,usage\n" + "".join(f"{cell},28,15\n" for cell in cells))
    assert (column(result, "total"), result.warnings) == (totals, [])


def test_half_open_and_half_empty_is_neither_and_gets_a_warning(batch, column):
    result = batch("開閉栓区分,使用日数,usage\n開栓,28,15\n,28,15\n")
    assert column(result, "total") == ["4018", "4018"]
    assert ["'開栓'" in line for line in result.warnings] == [True]


def test_readings_under_plain_headers_are_held_against_the_usage(batch):
    batch("id,先月,今月,使用量\n1,100,129,29\n2,100,110,19\n").refused("The readings make 10")


def test_a_column_by_position(batch, column):
    text = "id,使用量,使用量\n1,31,29\n"
    batch(text).refused("--column usage=#2, --column usage=#3")
    batch(text, "--column usage=使用量").refused("#2, #3")
    batch(text, "--column usage=#4").refused("from 1 to 3")
    assert column(batch(text, "--column usage=#3 --fail-on-warning"), "total") == ["6392"]


@pytest.mark.parametrize("header", ["", "甲,乙,\n", "一覧\n甲,乙,\n"])
def test_no_row_is_lost_as_the_header_of_a_column_given_by_position(batch, column, header):
    result = batch(f"{header}青木,29,犬\n井上,10,\n", "--column usage=#2")
    assert column(result, "total") == ["6392", "3092"]


def test_unread_columns_are_listed_in_one_note(batch):
    notes = [line for line in batch("地区,usage,色\n東,29,白\n").err.splitlines() if "地区" in line]
    assert notes == ["note: Columns passed through, not read: '地区', '色'."]


def test_a_month_without_its_year_must_be_the_options(batch):
    batch("検針月,usage\n1,29\n").refused("'1' needs its year")


def test_named_cells_beside_a_column_of_ticks(batch, column):
    text = "plan,usage,でんきセット割,特典\nfloor-heating,60,○,セット割\n"
    assert column(batch(text, "--column discounts=でんきセット割"), "total") == ["10304"]


def test_a_long_period_is_no_opening_date(batch, column):
    result = batch("開始日,検針日,usage\n2024/11/1,2025/2/10,90\n", "--detail")
    assert column(result, "days") == ["102"]
