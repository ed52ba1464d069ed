"""Rows that stand out are evidence under any header, and ordinary columns are none."""

import openpyxl
import pytest

NAMES = ["青木", "井上", "上田", "江藤", "大野", "加藤", "木村", "工藤", "小林", "佐藤"]


def ledger(title, usual, *rare):
    """Make ten customers, of whom the first have the rare cells and the others the usual one."""
    cells = [*rare, *[usual] * (len(NAMES) - len(rare))]
    rows = (
        f"{1001 + at},{name} 一郎,2025/1/10,2025/2/10,29,{cell}\n"
        for at, (name, cell) in enumerate(zip(NAMES, cells, strict=True))
    )
    return f"お客様番号,氏名,前回検針日,検針日,使用量,{title}\n" + "".join(rows)


@pytest.mark.parametrize(
    ("title", "usual", "rare"),
    [
        ("調", "1", ["1.5"]),
        ("K", "0", ["12"]),
        ("甲", "", ["×10"]),
        ("甲", "", ["2", "2"]),
        ("灯油", "", ["6372"] * 6),
        ("入金額", "0", ["5000"] * 7),
        ("甲", "300円", ["500円"]),
        ("点検", "", ["3300円"]),
        ("止", "", ["1/25"]),
        ("甲", "", ["2025/1/11"]),
        ("甲", "", ["2025/2/10"] * 3),
        ("甲", "2025/2/10", ["2025/1/27"]),
        ("甲", "", ["1004"]),
        ("メモ", "", ["1004の分を含む"]),
        ("甲", "", ["大野 一郎"]),
        ("検針方法", "0", ["9"]),
        ("読取区分", "A", ["Z"]),
        ("備考", "", ["漏れ分5㎥引く"]),
        ("備考", "犬", ["工事代 3000円"]),
    ],
)
def test_rows_that_stand_out(batch, column, title, usual, rare):
    result = batch(ledger(title, usual, *rare))
    (warning,) = result.warnings
    assert f"'{title}'" in warning
    assert rare[0] in warning
    assert column(result, "total") == ["6392"] * 10


@pytest.mark.parametrize(
    ("title", "usual", "rare"),
    [
        ("本数", "1", ["2"]),
        ("甲", "1", ["2", "2", "4"]),
        ("甲", "50", ["20", "20"]),
        ("甲", "", ["1"]),
        ("甲", "1200", ["3400", "", ""]),
        ("保証金", "", ["10000", "¥20000"]),
        ("設置年", "", ["2015", "2019"]),
        ("内線", "", ["204"]),
        ("グループ", "1", ["2"]),
        ("電話", "", ["123456"]),
        ("容器期限", "", ["2025/1/25"]),
        ("甲", "", ["2025/1/10"]),
        ("甲", "", ["2025/2/11"]),
        ("甲", "", ["2025/2/10"] * 4),
        ("甲", "2025/2/10", ["2025/1/28"]),
        ("甲", "2031/5/1", ["2029/3/1", "2027/8/1"]),
        ("更新日", "", ["2025/1/25"]),
        ("甲", "", ["青木 一郎"]),
        ("紹介者", "", ["大野 一郎"]),
        ("検針方法", "訪問", ["遠隔"]),
        ("検針方法", "1", ["2"] * 5),
        ("備考", "", ["犬2匹", "裏口から", "50kg×2本", "10時以降", "10m3メーター"]),
    ],
)
def test_ordinary_columns(batch, title, usual, rare):
    result = batch(ledger(title, usual, *rare))
    assert (result.status, result.warnings) == (0, [])


def test_a_meter_that_two_rows_share(batch):
    meters = [f"M{5001 + at}" for at in range(10)]
    assert batch(ledger("メーター番号", "", *meters)).warnings == []
    (warning,) = batch(ledger("メーター番号", "", "M5002", *meters[1:])).warnings
    assert "'M5002'" in warning


def test_a_date_is_explained_by_the_rows_own_move(batch):
    text = "id,開栓日,検針日,使用量,甲\n1,2025/1/25,2025/2/10,5,2025/1/25\n" + "".join(
        f"{number},,2025/2/10,29,\n" for number in range(2, 6)
    )
    assert batch(text).warnings == []


def test_a_row_that_is_left_out_is_no_evidence(batch):
    assert batch(ledger("調", "1", "1.5"), "--skip お客様番号=1001").warnings == []


@pytest.mark.parametrize(
    ("line", "is_evidence"),
    [
        ("※1004は今月分を請求しません。", True),
        ("※大野一郎様は先月に続き不在でした。", True),
        ("▲は前回の請求に含めた分があります。", True),
        ("▲は犬がいるお宅です。", False),
        ("※請求書は15日に発送します。", False),
    ],
)
def test_a_line_under_the_table(batch, line, is_evidence):
    result = batch(ledger("印", "", "▲") + f"\n{line}\n")
    assert result.status == 0
    assert [line in each for each in result.warnings] == [True] * is_evidence


@pytest.mark.parametrize(
    ("cell", "text", "is_evidence"),
    [
        ("C3", "要確認", True),
        ("B3", "犬に注意", False),
        ("B3", "今月で閉栓", True),
        ("C1", "㎥で入力", False),
    ],
)
def test_a_comment(run, cell, text, is_evidence):
    book = openpyxl.Workbook()
    for row in ["お客様番号", "氏名", "使用量"], [1, "青木", 29], [2, "井上", 10]:
        book.active.append(row)
    book.active[cell].comment = openpyxl.comments.Comment(text, "見本")
    book.save("in.xlsx")
    result = run("batch in.xlsx --month 2025-02")
    assert result.status == 0
    assert [f"'{text}' at in.xlsx" in each for each in result.warnings] == [True] * is_evidence
