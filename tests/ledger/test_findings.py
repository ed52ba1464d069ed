"""A warning needs evidence, and evidence gets a warning. Totals follow from printed rates."""

import pytest


def ledger(title, cells, usages=(29, 10, 0)):
    """Make a file with one more column, whose cells are separated by bars."""
    rows = zip(usages, cells.split("|"), strict=False)
    return f"id,usage,{title}\n" + "".join(
        f"{number},{usage},{cell}\n" for number, (usage, cell) in enumerate(rows, 1)
    )


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("事業所コード", "01|02"),
        ("前年同月", "31|12"),
        ("タイムスタンプ", "2025/02/05 9:07:31|2025/02/06 10:00:00"),
        ("調整器期限", "2029/03|2031/10"),
        ("未知の列", "17|3"),
        ("タイプ", "A|B"),
        ("長期", "有|無"),
        ("保証金", "10000|0"),
        ("消費税率", "10|10"),
        ("警報器", "2028/03|有"),
        ("用途", "一般|業務用"),
        ("支払方法", "口座振替|集金"),
        ("請求年月", "2025/03|2025/02"),
        ("検満年月", "2031/05|2025/01"),
        ("乗率", "1|1.0"),
        ("小数桁数", "0|0"),
        ("単位", "㎥|m3"),
        ("調整額", "0|"),
        ("金額", "6400|3100"),
        ("料金表", "B|A"),
        ("使用期間", "1/11～2/10|1月8日～2月7日"),
        ("請求期間", "31|28"),
        ("入居日", "H27.4|2019年"),
        ("供給区分", "供給中|供給中|供給中"),
        ("開閉栓", "開栓|開栓|開栓"),
        ("検針状態", "1|2"),
        ("削除フラグ", "0|0"),
        ("請求状況", "済|未"),
        ("契約区分", "個人|法人"),
        ("請求月数", "1|1"),
        ("氏名", "見本引越センター|青木"),
        ("使用区分", "家庭用|家庭用|業務用"),
        ("休止区分", "1|1"),
        ("請求対象", "0|0"),
        ("給湯器", "ガス|電気"),
        ("氏名", "見本電気商会|山田水道"),
        ("住所", "水道町1-1|電気ビル2F"),
        ("備考", "3月退去予定|閉栓時は要連絡"),
        ("備考", "開閉栓は立会い|割引なし"),
        ("備考", "2019/4入居|入居者は高齢"),
        ("備考", "水道メーターの隣|政府の支援で値引き済み"),
        ("前回状態", "閉栓|休止"),
    ],
)
def test_no_evidence(batch, column, title, cells):
    result = batch(ledger(title, cells))
    assert (column(result, "total")[:2], result.warnings) == (["6392", "3092"], [])


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("基本料金", "1729.20|1239.70"),
        ("従量料金", "4662|1852.7"),
        ("単価", "160.79|185.27"),
        ("原料費調整額", "937|323"),
        ("調整額", "22.34|22.34"),
        ("支援値引額", "-290|-100"),
        ("補正後使用量", "29|10.0"),
    ],
)
def test_what_arithmetic_explains(batch, column, title, cells):
    result = batch(ledger(title, cells))
    assert (column(result, "total"), result.warnings) == (["6392", "3092"], [])
    assert f"note: The column '{title}' agrees" in result.err
    off_by_some = batch(ledger(title, cells.split("|")[0] + "|77"))
    assert [title in line for line in off_by_some.warnings] == [True]


@pytest.mark.parametrize(
    ("title", "cells", "said"),
    [
        ("契約区分", "1|3", "under codes"),
        ("料金コード", "07|07", "under codes"),
        ("区分", "一般|業務", "each customer's plan"),
        ("メモ", "heating|犬|猫", "each customer's plan"),
        ("割引区分", "1|", "may be a discount"),
        ("でんきセット割", "○|×", "--column electricity="),
        ("器具リース", "330|0", "yen: given"),
        ("警報器", "220|0", "yen: given"),
        ("前月未収", "1200|0", "yen: given"),
        ("その他", "¥500|¥0", "yen: given"),
        ("その他(円)", "500|", "yen: given"),
        ("金額", "500||", "yen: given"),
        ("値引額", "|100", "yen: given"),
        ("調整額", "30|30", "--column adjustment="),
        ("支援額", "0|100", "yen: given"),
        ("料金単価", "500|500", "Check the tariff"),
        ("暖房契約", "○|", "each customer's plan"),
        ("契約区分", "家庭用|業務用", "each customer's plan"),
        ("親メーター番号", "|1", "names another row"),
        ("請求月数", "2|1", "('2')"),
        ("入退去日", "2025/2/1|", "prorated"),
        ("備考", "2ヶ月分|", "by the tariff alone"),
        ("圧力補正", "1.02|1", "billed without it"),
        ("小数桁数", "1|1", "decimal point"),
        ("単位", "m3|kg", "not in m3"),
        ("交換時使用量", "|4", "whole usage"),
        ("使用期間", "2/1-2/10|1/11-2/10", "('2/1-2/10')"),
        ("日割", "有|無", "prorated"),
        ("検針区分", "1|2|1", "Few rows have that"),
        ("前回検針日", "2025/1/31|2025/1/10", "No reading date"),
        ("検針日", "Feb 5|Feb 6", "is the reading date, but its dates cannot be read"),
        ("開栓日", "2月1日|", "is the opening date, but its dates cannot be read"),
        ("利用月", "2025年1月|2025年2月", "--column month="),
        ("請求年月", "2025/04|2025/03", "Check the month"),
        ("状況", "||閉栓", "--skip 状況=閉栓"),
        ("状況", "閉栓||", "under 閉栓日"),
        ("氏名", "青木|井上|（空室）", "空室"),
        ("備考", "||通信ｴﾗｰ", "may not have been read"),
        ("備考", "|親メーター|", "--skip 備考=親メーター"),
        ("備考", "いつも裏口から入ること。犬がいるので注意すること。今月は500円引き|", "500円引き"),
        ("備考", "犬|-500円", "holds money"),
        ("備考", "|1/25入居", "under 開栓日"),
        ("区分", "定例|開栓|定例", "under 開栓日"),
        ("請求不要", "|○", "--skip 請求不要=○"),
        ("削除フラグ", "0|1", "--skip 削除フラグ=1"),
        ("請求対象", "○|", "an empty cell"),
        ("検針済", "1|1|0", "--skip 検針済=0"),
        ("status", "OK|ERROR|OK", "Check their readings"),
        ("商品名", "プロパンガス|警報器", "--only 商品名=プロパンガス"),
        ("type", "gas|electricity", "--only type=gas"),
        ("メーター", "|水道", "--skip メーター=水道"),
    ],
)
def test_evidence(batch, column, title, cells, said):
    result = batch(ledger(title, cells))
    assert column(result, "total")[:2] == ["6392", "3092"]
    assert [title in line and said in line for line in result.warnings] == [True]
    batch(ledger(title, cells), "--fail-on-warning").refused("Nothing was written")
    japanese = batch(ledger(title, cells), "--lang ja").err
    assert (japanese.count("警告: "), "column " in japanese.replace("--column ", "")) == (1, False)


def test_parts_and_balances_are_expected_beside_a_total(batch):
    assert batch("usage,従量料金,繰越額,請求額\n29,1500,800,7000\n").warnings == []
    assert len(batch("usage,設備料金,値引額,請求額\n29,500,100,7000\n").warnings) == 2


def test_one_code_for_everyone_is_settled_by_the_option(batch):
    assert batch(ledger("料金コード", "07|07"), "--plan heating").warnings == []
    assert len(batch(ledger("料金コード", "01|07"), "--plan heating").warnings) == 1


def test_a_second_column_of_plans_must_agree(batch):
    assert batch("plan,コース,usage\nheating,家庭用ガス暖房契約,54\n").warnings == []
    assert len(batch("plan,コース,usage\n,heating,54\n").warnings) == 1


def test_decimal_places_beside_figures_that_have_them(batch):
    assert batch("usage,小数桁数\n29.5,1\n").warnings == []


def test_a_word_that_the_rows_dates_explain(batch, column):
    header = "前回検針日,検針日,開栓日,閉栓日,usage,備考\n"
    rows = "2025/1/31,,,2025/2/10,7,閉栓\n,2025/2/10,2025/2/1,,7,2/1入居\n"
    result = batch(header + rows)
    assert (column(result, "total"), result.warnings) == (["1701", "1701"], [])


@pytest.mark.parametrize(
    ("opened", "closed", "usage", "is_warned"),
    [
        ("", "2025/1/10", 0, True),
        ("", "2025/1/11", 0, False),
        ("", "2024/11/20", 3, False),
        ("2024/12/1", "2024/11/20", 0, False),
        ("", "2025/2/11", 0, False),
    ],
)
def test_a_supply_that_closed_before_the_period(batch, opened, closed, usage, is_warned):
    row = f"2025/1/10,2025/2/10,{opened},{closed},{usage}"
    result = batch(f"前回検針日,検針日,開栓日,閉栓日,usage\n{row}\n")
    assert (result.status, len(result.warnings)) == (0, is_warned)


@pytest.mark.parametrize(
    ("short", "whole", "is_warned"), [(1, 1, True), (2, 1, False), (3, 27, True), (4, 27, False)]
)
def test_rows_with_fewer_cells(batch, short, whole, is_warned):
    result = batch("氏名,usage,前年\n" + "青木,29,30\n" * whole + "井上15,40\n" * short)
    assert ("fewer cells" in result.err) is is_warned


def test_a_usage_that_is_named_for_another_month(batch, column):
    result = batch("id,1月使用量\n1,29\n")
    assert (column(result, "total"), "'1月使用量'" in result.warnings[0]) == (["6392"], True)


def test_two_meters_side_by_side(batch):
    result = batch("id,母屋,,離れ,\n,前回指針,今回指針,前回指針,今回指針\n1,100,129,5,9\n")
    assert ["'離れ 今回指針'" in line for line in result.warnings] == [True]


@pytest.mark.parametrize(("read_on", "is_read"), [("02/02/2025", False), ("02/03/2025", True)])
def test_dates_are_read_only_if_one_form_fits_the_month(batch, read_on, is_read):
    result = batch(f"前回検針日,検針日,usage\n01/02/2025,{read_on},29\n")
    assert (result.status, "its dates cannot be read" in result.err) == (0, not is_read)
