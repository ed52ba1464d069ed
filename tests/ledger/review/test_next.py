"""Next month's ledger."""

from datetime import date
from pathlib import Path

import openpyxl
import pytest

DEALER = """
subsidy: none
adjustment: none
fees:
  equipment: {name: 設備料金, yen: given, automatic: true, part: equipment}
  balance: {name: 前月繰越, yen: given, part: balance}
  repair: {name: 修理代, yen: given}
  paper: {yen: 110}
discounts:
  apology: {name: 値引額, yen: given}
"""


@pytest.fixture
def following(batch):
    """Price a ledger for February, and give the lines of next month's with what was said."""

    def following(text, options=""):
        result = batch(text, f"--next next.csv {options}")
        assert result.status in (0, 3), result.err
        return Path("next.csv").read_text("utf-8-sig").splitlines(), result.err

    return following


@pytest.mark.parametrize(
    ("header", "now", "then"),
    [
        ("前回指針,今回指針,使用量,前回使用量", "100,129,29,31", "129,,,29"),
        ("前回検針日,検針日,日数,使用量", "2025/1/10,2025/2/10,31,29", "2025/2/10,,,"),
        ("前回検針日,検針日,使用量", "070110,070210,29", "070210,,"),
        ("開始日,終了日,使用量", "2025/1/29,2025/2/28,29", "2025/03/01,,"),
        ("前回指針,今回指針,取外指針,取付指針,乗率", "100,1,102,0,10", "1,,,,10"),
        ("前回指針,今回指針,合算使用量,前回推定使用量", "100,160,4,35", "160,,,"),
        (
            "使用量,調整単価,支援単価,契約種別,割引",
            "29,32.34,10,一般,でんきセット割",
            ",,,一般,でんきセット割",
        ),
        ("使用量,開栓日,閉栓日,検針日", "9,2025/2/1,2024/6/1,2025/2/10", ",,,"),
        ("使用量,開栓日,閉栓日,検針日", "29,2015/4/1,2025/2/20,2025/2/10", ",2015/4/1,2025/2/20,"),
        ("使用量,日数,検針区分,供給停止日数", "29,30,定例,2", ",,,"),
        ("検針月,使用量", "2025-02,29", "2025-03,"),
        ("検針月,使用量", "202502,29", "202503,"),
        ("検針月,使用量", "令和7年2月,29", "2025年3月,"),
        ("検針月,使用量", "2月分,29", "3月分,"),
        (
            "使用量,基本料金,単価,消費税,請求額,入金額,検針済",
            "29,1729.20,160.79,581,6392,6392,○",
            ",1729.20,,,,,",
        ),
        (
            "使用量,地区,電話番号,備考,前年同月使用量",
            "29,東,000-0000,犬に注意,31",
            ",東,000-0000,犬に注意,",
        ),
        ("使用量,消費税率,入金区分", "29,10%,振替", ",10%,振替"),
        ("使用量,今回指針,リース料,手数料", "29,129,300,110", ",,300,"),
    ],
)
def test_each_kind_of_column(following, header, now, then):
    assert following(f"id,{header}\n007,{now}\n")[0] == [f"id,{header}", f"007,{then}"]


def test_standing_amounts_stay_and_the_rest_are_named(following, tariff):
    tariff(DEALER)
    text = "id,使用量,設備料金,前月繰越,修理代,値引額,fees\n1,9,300,2000,,50,paper;repair=3000\n"
    lines, said = following(text, "--tariffs t.yaml")
    assert lines[1] == "1,,300,,,,paper"
    assert "Columns emptied: '使用量', '前月繰越', '値引額', 'fees'." in said
    lines, _said = following(text, "--tariffs t.yaml --next-keep 値引額 --next-empty 設備料金")
    assert lines[1] == "1,,,,,50,paper"


def test_each_kind_of_row(following, tariff):
    tariff(DEALER)
    header = "id,前回検針日,検針日,閉栓日,前回指針,今回指針,前回使用量,検針区分,修理代,状態"
    lines, said = following(
        f"2月分 検針表\n{header}\n"
        "1,2025/1/10,2025/2/10,,100,130,31,,,\n"
        "2,2025/1/10,2025/2/10,2025/2/1,100,110,31,,,\n"
        "3,2025/1/10,2025/2/10,,100,,31,推定,500,\n"
        "4,2025/1/10,2025/2/10,,100,90,31,,500,\n"
        "5,2025/1/10,2025/2/10,2025/2/1,100,,31,,,\n"
        "6,2025/1/10,,,100,,0,,,休止\n"
        "7,2025/1/10,2025/2/10,,100,105,4,,,休止\n"
        "8,2025/1/10,2025/2/10,,1,100,1,130,31,,,\n"
        "合計,,,,,,,,,\n",
        "--tariffs t.yaml --rejects rejects.csv --skip 状態=休止",
    )
    assert lines == [
        f"{header},前回推定使用量",
        "1,2025/2/10,,,130,,30,,,,",
        "3,2025/2/10,,,100,,31,,,,31",
        "4,2025/1/10,,,100,,31,,500,,",
        "5,2025/1/10,,2025/2/1,100,,31,,,,",
        "6,2025/1/10,,,100,,0,,,休止,",
        "7,2025/2/10,,,105,,5,,,休止,",
        "8,2025/1/10,,,,,,130,31,,",
    ]
    assert "Rows for next month: 7. Closed, and dropped: 1. Estimated, and kept" in said
    assert ("any events: 4." in said, "'前回推定使用量' was added" in said) == (True, True)


def test_estimates_add_up_and_an_exchange_waits_for_a_real_reading(following):
    header = "previous_reading,current_reading,usage,estimated,previous_estimate,取外指針,取付指針"
    assert following(f"{header}\n100,,28,yes,30,150,0\n")[0][1] == "100,,,,58,150,0"


def test_headers_with_a_month_move_on(following, batch):
    assert following("id,1月指針,2月指針\n1,100,129\n")[0] == ["id,2月指針,3月指針", "1,129,"]
    wide = "id,1月指針,2月指針,3月指針\n1,100,129,\n"
    batch(wide, "--next next.csv").refused("a column for each month")


def test_gasbills_own_results_are_dropped(batch, run):
    batch("id,previous_reading,current_reading\n1,100,129\n", "--detail --output bills.csv")
    run("batch bills.csv --next next.csv")
    assert (
        Path("next.csv").read_text("utf-8-sig") == "id,previous_reading,current_reading\n1,129,\n"
    )


def test_a_workbook_keeps_its_kinds_of_cell(run):
    book = openpyxl.Workbook()
    book.active.append(["お客様番号", "氏名", "前回検針日", "検針日", "前回指針", "今回指針"])
    book.active.append(["007", "=見本", date(2025, 1, 10), date(2025, 2, 10), 100, 129.5])
    book.active["B2"].data_type = "s"
    book.save("in.xlsx")
    run("batch in.xlsx --next next.xlsx")
    cells = openpyxl.load_workbook("next.xlsx").active[2]
    assert [cell.data_type for cell in cells[:3]] == ["s", "s", "d"]
    assert (cells[0].value, cells[2].value.date(), cells[4].value) == (
        "007",
        date(2025, 2, 10),
        129.5,
    )


COLUMNS = "columns: {customer: 1, previous_reading: 2, current_reading: 3, estimated: 4, usage: 5}"


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("検針表\na,b,c,d,e\nA1,100,,○,30\n", "header: 2"),
        ("a\tb\tc\td\te\nA1\t100\t\t○\t30\n", "separator: tab"),
        ("A1,100,,○,30\n", "header: none"),
        ("A1100   130\n", "widths: [2, 3, 3, 1, 2]"),
    ],
)
def test_the_offices_layout_reads_it_again(following, write, run, column, text, keys):
    write("office.yaml", f"format: 1\n{keys}\n{COLUMNS}\n")
    header, row = following(text, "--layout office.yaml")[0]
    assert row == "A1,100,,,,30"
    write("march.csv", f"{header}\nA1,100,159,,,30\n")
    assert column(run("batch march.csv --layout office.yaml --month 2025-02"), "total") == ["6392"]


def test_a_decimal_comma_reads_the_same_next_month(following):
    assert following("前回指針;今回指針;前回使用量\n10,5;39,5;1\n")[0][1] == "39,5;;29"


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ("--next n.jsonl", "can be run again"),
        ("--next -", "run again"),
        ("--next-keep a", "needs --next"),
    ],
)
def test_wrong_usage(batch, options, phrase):
    batch("usage\n29\n", options).refused(phrase, status=2)


def test_a_bad_row_leaves_no_ledger_for_next_month(batch):
    batch("usage\n29\nx\n", "--next next.csv").refused("Nothing was written")
    assert not Path("next.csv").exists()


def test_an_opening_date_can_be_kept(following):
    text = "使用量,開栓日,検針日\n9,2025/2/1,2025/2/10\n"
    assert following(text, "--next-keep 開栓日")[0][1] == ",2025/2/1,"


def test_a_rejected_row_is_not_estimated_again(following):
    lines, _said = following("id,使用量,検針区分\n1,,推定\n", "--rejects rejects.csv")
    assert lines[1] == "1,,"


def test_a_fixed_unit_rate_stays(following, tariff):
    tariff(DEALER)
    assert following("使用量,単価\n9,100\n", "--tariffs t.yaml")[0][1] == ",100"


def test_an_estimate_that_was_left_out_is_not_carried(following):
    header = "id,前回検針日,検針日,前回指針,今回指針,前回使用量,検針区分,前回推定使用量"
    text = f"{header}\n1,2025/1/10,2025/2/10,340,,30,推定,5\n2,2025/1/10,2025/2/10,0,9,9,,\n"
    assert following(text, "--skip 検針区分=推定")[0][1] == "1,2025/1/10,,340,,30,,5"


@pytest.mark.parametrize(
    ("month", "cell", "then"),
    [
        ("2024-11", "11月", "12月"),
        ("2024-12", "12月", "1月"),
        ("2024-12", "12", "1"),
        ("2024-12", "202412", "202501"),
        ("2024-12", "令和6年12月", "2025年1月"),
    ],
)
def test_january_follows_december(run, write, month, cell, then):
    write("in.csv", f"検針月,使用量\n{cell},29\n")
    assert run(f"batch in.csv --month {month} --next next.csv").status == 0
    assert Path("next.csv").read_text("utf-8-sig").splitlines()[1] == f"{then},"


def test_january_follows_december_in_a_header(run, write):
    write("in.csv", "id,11月指針,12月指針\n1,100,129\n")
    run("batch in.csv --month 2024-12 --next next.csv")
    assert Path("next.csv").read_text("utf-8-sig").splitlines()[0] == "id,12月指針,1月指針"


@pytest.mark.parametrize(
    ("cells", "rest"),
    [("100,108,0,11,", "3"), ("100,108,4,11,", "7"), ("100,111,,11,", ""), ("100,104,0,11,2", "3")],
)
def test_the_rest_of_an_estimate_that_was_too_high_is_carried(following, cells, rest):
    lines, _said = following(f"前回指針,今回指針,使用量,前回推定使用量,乗率\n{cells}\n")
    assert lines[1].split(",")[3] == rest
