"""Sheets of price tables, as dealers keep them."""

from pathlib import Path

import pytest
import xlsxwriter

from gasbill.upkeep.price_sheet import sheet_file, whole_sheet

INIT = "init d --kind lp --from 2026-10 --tax excluded --tables"
WIDE = "料金表No,料金表名,基本料金,～5㎥,～20㎥,20㎥超\n"
LONG = "料金表コード,名称,基本料金,上限,単価\n"
# Each of these is 1,800 yen, and 700 up to 5 m3, 650 up to 20 and 600 above.
BLOCKS = [
    ("5", "1800.00", "700.00", True),
    ("20", "1800.00", "650.00", True),
    (None, "1800.00", "600.00", True),
]


@pytest.fixture
def init(run, write):
    def init(text, options="", encoding="utf-8"):
        write("t.csv", text, encoding)
        return run(f"{INIT} t.csv {options}")

    return init


@pytest.fixture
def rows(data):
    def rows(plan):
        found = data("rates --tariffs d --plan", plan).json["rows"]
        keys = ("up_to", "basic_charge", "base_unit_rate", "incremental")
        return [tuple(row[key] for key in keys) for row in found]

    return rows


@pytest.mark.parametrize(
    "text",
    [
        WIDE + '1,戸建,"1,800",700,650,600',
        WIDE + '００１,戸建,"￥1,800",700円,６５０,600円/㎥\n\n26,,,,,\n※料金は2026年10月現在',
        "LPガス料金表\n\n" + WIDE + "1,戸建,1800,700,650,600\n" + WIDE,
        "No.,名称,基本料金(円),0～5.0m3,5.1～20.0m3,20.1m3～,備考\n1,戸建,1800,700,650,600,3軒",
        "コード,基本料金,MIN,MAX,単価\n1,1800,0,5,700\n1,1800,5.1,20,650\n1,1800,20.1,9999,600",
        "20超,～20,～5,基本料金,No\n600,650,700,1800,1.0\n600,650,700,1800,平均",
        "No,料金表,基本料金,～5,～20,20超\n1,2,1500,690,640,590\n2,1,1800,700,650,600",
        "コード,基本料金,5m3まで,5m3超20m3まで,それ以上\n1,1800,700,650,600",
        "コード,基本料金,単価(0-5),単価(6-20),単価(21以上)\n1,1800,700,650,600",
        "code;basic charge;up to 5;over 5 to 20;over 20\n1;1800,00;700;650,0;600",
        "No\t料金表No\t基本料金\t5以下\t20以下\t20超\n7\t1\t1800\t700\t650\t600",
        "料金表No,基本料金,従量単価（円/㎥）,,\n,,～5,～20,20超\n1,1800,700,650,600",
        "料金表No,基本料金,～5,～20,20超\n,(円),(円/m3),(円/m3),(円/m3)\n1,1800,700,650,600",
        "No,旧基本料金,新基本料金,基本料金(税込),～5,～20,20超\n1,1700,1800,1980,700,650,600",
        LONG + "1,戸建,1800,5,700\n1,戸建,1800,20,650\n1,戸建,1800,,600",
        LONG + "1,戸建,1800,5,700\n2,他,1500,一律,690\n1,,1800,20,650\n1,,,,600",
        LONG + "1,戸建,1800,5,700\n,,,20,650\n〃,〃,〃,9999.9,600",
        LONG + "1,戸建,1800,5,700\n2,他,1500,,690\n1,,1800,20,650\n1,,,-,600",
        "料金表,基本料金,使用量,従量料金\n1,1800,0～5,700\n,,5.1～20,650\n,,20.1～,600",
        "料金表No,基本料金,以上,以下,単価\n1,1800,0,5,700\n1,,5.1,20,650\n1,,20.1,,600",
        "No,基本料金,上限1,単価1,上限2,単価2,上限3,単価3,上限4,単価4\n1,1800,5,700,20,650,999,600,0,0",
    ],
)
def test_forms_of_one_table(init, rows, text):
    result = init(text)
    assert (result.status, result.warnings) == (0, []), result.err
    assert rows("1") == BLOCKS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "euc-jp", "utf-16"])
def test_encodings(init, rows, encoding):
    text = "料金表No,料金表名,基本料金,5m3まで,20m3まで,20m3超\r\n1,戸建,1800,700,650,600\r\n"
    assert "1 戸建" in init(text, encoding=encoding).out
    assert rows("戸建") == BLOCKS


def test_bands_a_single_rate_and_a_flat_step(init, data, rows):
    text = LONG + "A1,区分,1000,10,600\nA1,,1500,,550\nB,一律,0,,500\nC,定額,1980,0.9,0\nC,,,,700"
    assert "taken to be flat" in init(text).err
    assert rows("A1") == [("10", "1000.00", "600.00", False), (None, "1500.00", "550.00", False)]
    bill = "bill --tariffs d --usage 12 --strict --plan"
    # 1,500 + 6,600; 6,000; and 1,980 + 11.1 x 700; each with 10% tax.
    assert [data(bill, plan).json["total"] for plan in ("A1", "B", "C")] == [8910, 6600, 10725]
    assert "adjusted: false" in Path("d/my-lp/2026-10.yaml").read_text("utf-8")


def test_a_sheet_without_codes_goes_by_names(init, rows):
    init('名称,基本料金,～5,～20,20超\n"集合 (A棟): #1",1800,700,650,600')
    assert rows("集合 (A棟): #1") == BLOCKS


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        (WIDE + "1,戸建,1800,700,65O,600", 2, "'～20㎥': The unit rate is not a number"),
        (WIDE + "1,戸建,1800,700,,600", 2, "'～20㎥': The unit rate is empty"),
        (WIDE + "1,戸建,,700,650,600", 2, "'基本料金': The basic charge is empty"),
        (WIDE + "1,戸建,1636.363636,700,650,600", 2, "too many decimals"),
        (WIDE + "1,戸建,99,700,650,600", 2, "too little"),
        (WIDE + "1,戸建,1,800,700,650,600", 2, "7 cells"),
        (WIDE + "1,戸建,1800,700,3500,3500", 2, "'～20㎥': 3,500 yen is far"),
        (WIDE + "1,戸建,1800,700,650,0", 2, "'20㎥超': 0 yen is far"),
        (WIDE + "1,戸建,1800,700,-650,600", 2, "negative"),
        (WIDE + "1,戸建,1800,700,650,600\n01,他,1800,700,650,600", 3, "also on line 2"),
        (WIDE + "1,戸建,1800,700,650,600\n,他,1800,700,650,600", 3, "belongs to no table"),
        (WIDE + "1/2,戸建,1800,700,650,600", 2, "cannot be an id"),
        (WIDE + "1,#REF!,1800,700,650,600", 2, "'#REF!'"),
        ("No,基本料金,～5,～20\n1,1800,700,650", 1, "over 20 m3 would have no price"),
        ("No,基本料金,～5,～20,30超\n1,1800,700,650,600", 1, "'30超': This step does not begin"),
        ("No,基本料金,～20,～5,5超\n1,1800,700,650,600", 1, "'5超': This step does not begin"),
        ("No,基本料金,～5,～1O,～20,20超\n1,1800,700,680,650,600", 1, "'～1O': This is no range"),
        ("No,基本料金,5㎥,それ以上\n1,1800,700,600", 1, "'5㎥': This is no range"),
        ("No,基本料金,単価,5超\n1,1800,700,600", 1, "the same figure"),
        ("No,基本料金,基本料,単価\n1,1800,1900,600", 1, "the same figure"),
        ("No,基本料金(税込),単価(税抜)\n1,1980,600", 1, "Some prices are with tax"),
        ("単価は円/0.1m3\nNo,基本料金,単価\n1,1800,60", 1, "for 0.1 m3"),
        (LONG + "1,戸建,1800,5,700\n1,戸建,1800,20,650", 3, "over 20 m3"),
        (LONG + "1,戸建,1800,20,700\n1,,,5,650\n1,,,,600", 3, "does not begin"),
        (LONG + "1,戸建,1800,5,700\n1,集合,1800,,650", 3, "written twice"),
        (LONG + "1,戸建,1800,5,700\n1,,0,,650", 3, "its steps are bands"),
        (LONG + "1,戸建,1800,5,700\n1,,8100,,650", 3, "5,300 and 11,350"),
        (LONG + "1,戸建,1800,5,700\n1,,1800,20,650\n1,,1880,,600", 3, "its steps are bands"),
        (LONG + "1,戸建,1000,10未満,600\n1,,1500,,550", 2, "includes its upper limit"),
    ],
)
def test_a_doubtful_cell_is_an_error_with_its_place(init, text, line, said):
    result = init(text)
    result.refused(f"t.csv:{line}: error: ", said)
    assert result.err.count("error: ") == 1
    init(text, "--lang ja").refused(f"t.csv:{line}: エラー: ")
    assert not Path("d").exists()


def test_the_nearest_figures_that_are_not_doubted(init):
    assert init(WIDE + "1,戸建,100,700,3499,700").status == 0


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("No,基本料金,単価,設備料金\n1,1800,600,500", "'設備料金' has figures"),
        ("No,基本料金,単価\n1,1800,600\n2,18000,600\n3,1500,620", "far from the others': 2."),
        (LONG + "1,戸建,1800,5,700\n1,,1880,,650", "disagree at 5 m3"),
    ],
)
def test_warnings(init, text, said):
    assert [said in warning for warning in init(text).warnings] == [True]


def test_files_without_tables(init, monkeypatch):
    init("お客様番号,前回指針,今回指針\n1,2,3").refused("no header of a price table")
    init(WIDE).refused("has 0 price tables")
    init(WIDE, "--sheet x").refused("does not apply", status=2)
    text = "No,基本料金,単価\n1,1800,600\n2,1800,600\n"
    monkeypatch.setattr(whole_sheet, "MAX_PLANS", 1)
    init(text).refused("has 2 price tables")
    monkeypatch.setattr(sheet_file, "MAX_ROWS", 1)
    init(text).refused("over 1 rows")


def test_a_workbook_with_merged_cells_beside_the_ledger(run, rows):
    with xlsxwriter.Workbook("t.xlsx") as book:
        book.add_worksheet("検針").write_row(0, 0, ["No", "基本料金", "単価", "今回指針"])
        sheet = book.add_worksheet("料金")
        sheet.write("B1", "料金表（税抜）")
        sheet.merge_range("B3:B4", "料金表No")
        sheet.merge_range("C3:C4", "基本料金")
        sheet.merge_range("D3:F3", "従量単価")
        sheet.write_row("D4", ["～5㎥", "～20㎥", "20㎥超"])
        sheet.write_row("B5", [1, 1800, 700, 650, 600])
        sheet.write_row("B6", [2, 1500, 690])
        sheet.merge_range("E6:F6", "")
        sheet.write("E6", 640)
        sheet.set_row(5, options={"hidden": True})
    result = run("init d --kind lp --from 2026-10 --tables t.xlsx")
    assert ["hidden" in warning for warning in result.warnings] == [True]
    assert rows("1") == BLOCKS
    assert [row[2] for row in rows("2")] == ["690.00", "640.00", "640.00"]


def test_choosing_a_sheet_and_cells_that_excel_spoilt(run):
    with xlsxwriter.Workbook("t.xlsx") as book:
        day = book.add_format({"num_format": "m-d"})
        for name in "旧", "新":
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["No", "基本料金", "単価"])
            sheet.write_row(1, 0, [1, 1800, 600])
        sheet.write_row(2, 1, [1800, 600])
        sheet.write(2, 0, 46023, day)
    run(f"{INIT} t.xlsx").refused("'旧', '新'", "--sheet")
    run(f"{INIT} t.xlsx --sheet 新").refused("t.xlsx[新]:3: error: 'No'", "into the date")
    assert run(f"{INIT} t.xlsx --sheet 旧").status == 0


def test_bands_may_be_a_fifth_apart_at_their_edge_and_no_more(init):
    # At 5 m3 the first band gives 5,300, of which a fifth is 1,060. The second adds 3,250.
    text = LONG + "1,戸建,1800,5,700\n1,,%d,,650"
    init(text % 3111).refused("5,300 and 6,361")
    assert init(text % 3110).status == 0


def test_an_empty_basic_charge_is_the_one_just_above(init, rows):
    bands = LONG + "A,区分,1000,10,600\nA,,1500,20,550\n"
    # Under the first band's 1,000 yen, a rate of 575 would meet the second band exactly.
    init(bands + "A,,,,575").refused("basic charges differ")
    init(bands + "A,,,,550")
    assert [basic_charge for _limit, basic_charge, *_rest in rows("A")] == [
        *("1000.00", "1500.00", "1500.00")
    ]
