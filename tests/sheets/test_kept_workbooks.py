"""Workbooks as people keep them."""

import re
import zipfile
from datetime import date
from itertools import zip_longest
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
import xlwt

BATCH = "batch in.xlsx --month 2025-02"


def book(merges=(), formats=None, **sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cells in merges:
        sheet.merge_cells(cells)
    for cell, code in (formats or {}).items():
        sheet[cell].number_format = code
    workbook.save("in.xlsx")


def rewrite(change, rename=lambda name: name):
    with zipfile.ZipFile("in.xlsx") as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile("in.xlsx", "w") as archive:
        for name, text in parts.items():
            archive.writestr(rename(name), change(text) if "theme" not in name else text)


def test_all_sheets_with_other_words_and_orders(run, column):
    book(
        東=[["顧客番号", "使用量", "契約種別"], [1, 54, "heating"], ["計", 54]],
        西=[["西地区"], ["当月使用量", "顧客番号"], [29, 2], [29, "計"]],
    )
    run(BATCH).refused("--all-sheets")
    result = run(f"{BATCH} --all-sheets --fail-on-warning")
    assert (column(result, "顧客番号"), column(result, "total")) == (["1", "2"], ["10099", "6392"])
    book(東=[["usage"], [1]], 西=[["usage"], ["x"]])
    run(f"{BATCH} --all-sheets").refused("in.xlsx[西]:2: usage")


def test_sheets_that_are_not_read_are_named(run):
    readings = [["顧客番号", "使用量"], [1, 29]]
    book(東=readings, 西=[["顧客番号", "量"], [2, 10]])
    run(BATCH).refused("'西'")
    book(東=readings, 表紙=[["検針台帳"]], 名簿=[["顧客番号", "電話番号"], [1, 5551234]])
    result = run(BATCH)
    assert "warning" not in result.err
    assert "note: Sheets not read: '表紙', '名簿'" in result.err
    book(東=readings, 値引=[["顧客番号", "値引額"], [1, 500]])
    assert "warning: The sheet '値引' has data" in run(BATCH).err
    book(東=readings, 西=[["顧客番号", "氏名", "指針"], [2, "井上", 1234]])
    assert "warning: The sheet '西' has data" in run(BATCH).err
    assert "warning" not in run(f"{BATCH} --sheet 東").err


def test_a_sheet_named_for_another_month(run):
    book(**{"R7.1": [["usage"], [29]]})
    assert "warning: The title 'R7.1'" in run(BATCH).err


def test_merged_cells(run, column):
    rows = [["id", "plan", "usage"], [1, "heating", 54], [2, None, 54], [3, None, 29], [None] * 3]
    book(["B2:B3", "A4:A5", "C4:C5"], s=rows)
    assert column(run(BATCH), "total") == ["10099", "10099", "6392"]
    book(["C2:C3"], s=rows)
    run(BATCH).refused("in.xlsx:3: usage: The cell is merged")


def test_formulas_without_values(run, column):
    book(s=[["id", "usage", "memo"], [1, 29, "=A2"], [None, "=SUM(B2:B2)"], [None, "=D4-C4"]])
    assert column(run(BATCH), "total") == ["6392"]
    for title in "割引", "検針日":
        book(s=[["usage", title], [29, "=VLOOKUP(1,X:Y,2)"]])
        run(f"{BATCH} --rejects r.csv").refused(
            f"in.xlsx:2: {title}: The formula", "without its value"
        )


@pytest.mark.parametrize(("values", "status"), [((0, 0), 1), ((29, 0), 0)])
def test_a_stored_zero_is_trusted_only_beside_calculated_values(run, values, status):
    with xlsxwriter.Workbook("in.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["id", "usage"])
        for row, value in enumerate(values, 1):
            sheet.write(row, 0, row)
            sheet.write_formula(row, 1, "=D9-C9", None, value)
    assert run(BATCH).status == status


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(r'<c (r="\w+") (t="e")', r"<c \2 \1", xml),
        lambda xml: re.sub(r'<(c|row) r="\w+"', r"<\1", xml),
        lambda xml: xml.replace('t="e"', "t='e'"),
    ],
)
def test_error_cells_however_they_are_written(run, change):
    book(s=[["usage", "discounts"], [29, "none"], [29, "#REF!"]])
    rewrite(change)
    run(BATCH).refused("in.xlsx:3: discounts: ", "#REF!")


def test_parts_under_other_names(run, column):
    def rename(text):
        for old, new in (
            ("workbook.xml", "book2.xml"),
            ("worksheets/sheet1", "tabs/a"),
            ("sharedStrings.xml", "words.xml"),
        ):
            text = text.replace(old, new)
        return text

    book(s=[["usage", "plan"], [54, "heating"]])
    rewrite(rename, rename)
    assert column(run(BATCH), "total") == ["10099"]


def test_only_cells_with_values_count_towards_the_limit(run, column):
    book(formats={"XFD1048576": "0.0"}, s=[["usage"], [29]])
    assert column(run(BATCH), "total") == ["6392"]
    rewrite(
        lambda xml: re.sub(
            r'<dimension [^>]*>|(r="XFD1048576")[^>]*>(</c>)?',
            lambda m: f"{m[1]}><v>1</v></c>" if m[1] else "",
            xml,
        )
    )
    run(BATCH).refused("XFD1048576")


def test_what_a_format_shows_is_kept(run):
    rows = [["id", "郵便番号", "検針日", "usage"], [7, 600001, date(2025, 2, 10), 1244.2 - 1234.1]]
    book(formats={"A2": "0000", "B2": r"000\-0000"}, s=rows)
    assert "\n0007,060-0001,2025-02-10,10.1," in run(BATCH).out
    run(f"{BATCH} --output out.xlsx")
    saved = [cell.value for cell in openpyxl.load_workbook("out.xlsx").active[2]]
    assert [saved[0], saved[2].date(), saved[3]] == ["0007", date(2025, 2, 10), 10.1]


def test_xls(run, column):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("s")
    for at, title in enumerate(["id", "検針日", "usage", "plan", "discounts"]):
        sheet.write(0, at, title)
    for row in 1, 2:
        sheet.write(row, 0, row, xlwt.easyxf(num_format_str="000"))
        sheet.write(row, 1, date(2025, 2, 10), xlwt.easyxf(num_format_str="yyyy/m/d"))
        sheet.write(row, 2, 54)
    sheet.write_merge(1, 2, 3, 3, "heating")
    workbook.save("in.xls")
    result = run("batch in.xls")
    assert (column(result, "id"), column(result, "total")) == (["001", "002"], ["10099"] * 2)
    sheet.row(2).set_cell_error(4, "#N/A!")
    workbook.save("in.xls")
    run("batch in.xls").refused("in.xls:3: discounts: ", "#N/A")


def ods(*rows, styles="", row_attributes=()):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    body = "".join(
        f"<table:table-row {more}>{''.join(row)}</table:table-row>"
        for row, more in zip_longest(rows, row_attributes, fillvalue="")
    )
    blank = '<table:table-row table:number-rows-repeated="1048000">'
    blank += '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    with zipfile.ZipFile("in.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}>{styles}<table:table table:name="s">'
            f"{body}{blank}</table:table></office:document-content>",
        )


def cell(shown, value=None, more=""):
    kind = '"string"' if value is None else f'"float" office:value="{value}"'
    text = f"<text:p>{shown}</text:p>"
    return f"<table:table-cell office:value-type={kind} {more}>{text}</table:table-cell>"


def test_ods(run, column):
    head = [cell("id"), cell("usage"), cell("plan")]
    first = [
        cell("007", 7),
        cell("54.0", 54),
        cell("heating", more='table:number-rows-spanned="2"'),
    ]
    total = [cell(""), cell("108", 108, 'table:formula="of:=SUM([.B2:.B3])"')]
    ods(head, first, [cell("8", 8), cell("54", 54), "<table:covered-table-cell/>"], total)
    result = run("batch in.ods --month 2025-02 --fail-on-warning")
    assert (column(result, "id"), column(result, "total")) == (["007", "8"], ["10099"] * 2)
    ods(head, [cell("1"), cell("#DIV/0!", 0, 'table:formula="of:=1/0"')])
    run("batch in.ods --month 2025-02").refused("#DIV/0!")
    ods(head, [cell("x", more='table:number-columns-repeated="99999999999"')])
    run("batch in.ods --month 2025-02").refused("spans over")


def test_a_damaged_workbook(run):
    book(s=[["usage"], [29]])
    Path("in.xlsx").write_bytes(Path("in.xlsx").read_bytes()[:900])
    run(BATCH).refused("not a readable")


@pytest.mark.parametrize("serial", [20250210, -800_000, 1e300])
def test_an_impossible_date_in_xls_matters_only_where_it_is_read(run, column, serial):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("s")
    for at, value in enumerate(["usage", "登録日"]):
        sheet.write(0, at, value)
    sheet.write(1, 0, 29)
    sheet.write(1, 1, serial, xlwt.easyxf(num_format_str="yyyy/m/d"))
    workbook.save("in.xls")
    assert column(run("batch in.xls --month 2025-02 --fail-on-warning"), "total") == ["6392"]


@pytest.mark.parametrize("written", ["2025-02-30", "57343-04-01", "0000-00-00"])
def test_an_impossible_date_in_ods_matters_only_where_it_is_read(run, column, written):
    day = f'<table:table-cell office:value-type="date" office:date-value="{written}"/>'
    ods([cell("usage"), cell("登録日")], [cell("29", 29), day])
    line = "batch in.ods --month 2025-02"
    assert column(run(line), "total") == ["6392"]
    if written[0] != "0":
        run(f"{line} --column reading_date=登録日").refused("in.ods:2: 登録日", written)


def test_a_long_customer_number_is_shown_in_full(run):
    book(s=[["顧客番号", "usage"], [12345678901234, 29], [12345678901, 29]])
    assert run(f"{BATCH} --output out.xlsx").status == 0
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert [sheet["A2"].value, sheet["A3"].value] == ["12345678901234", 12345678901]
    assert sheet.column_dimensions["A"].width >= 16


@pytest.mark.parametrize("name", ["料金表", "Sheet2"])
def test_a_rate_sheet_beside_the_readings(run, column, name):
    rates = [["使用量", "基本料金", "単価"], [0, 1239.7, 185.27]]
    book(**{"検針": [["先月", "今月"], [1234, 1263]], name: rates, "集計": [["使用量"], [29]]})
    for option in "", "--all-sheets":
        assert column(run(f"{BATCH} --fail-on-warning {option}"), "total") == ["6392"]


def test_the_month_chooses_among_sheets_that_are_named_for_months(run, column):
    book(**{"1月": [["usage"], [31]], "R7.2": [["usage"], [29]], "2024年2月": [["usage"], [10]]})
    assert column(run(BATCH), "total") == ["6392"]


@pytest.mark.parametrize("other", ["追加分", "2月(再検針)"])
def test_the_month_does_not_choose_where_another_sheet_may_be_its_too(run, other):
    book(**{"2月": [["usage"], [29]], other: [["usage"], [31]]})
    run(BATCH).refused("not clear")


def test_sheets_of_different_months_are_not_offered_together(run):
    book(**{"12月": [["usage"], [31]], "1月": [["usage"], [29]]})
    result = run(BATCH)
    result.refused("--sheet")
    assert "--all-sheets" not in result.err


def test_hidden_and_struck_out_rows_in_xls(run, column):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("s")
    for row, value in enumerate(["usage", 29, 10]):
        sheet.write(row, 0, value)
    sheet.row(2).hidden = True
    sheet.write(3, 0, 5, xlwt.easyxf("font: struck_out on"))
    workbook.save("in.xls")
    assert column(run("batch in.xls --month 2025-02 --hidden-rows skip"), "usage") == ["29"]


def test_hidden_and_struck_out_rows_in_ods(run, column):
    ods(
        [cell("usage")],
        [cell("29", 29)],
        [cell("10", 10)],
        [cell("7", 7)],
        [cell("5", 5, 'table:style-name="x"')],
        styles='<style:style style:name="x">'
        '<style:text-properties style:text-line-through-style="solid"/></style:style>',
        row_attributes=["", "", 'table:visibility="collapse"', 'table:visibility="filter"'],
    )
    assert column(run("batch in.ods --month 2025-02 --hidden-rows skip"), "usage") == ["29"]


def test_a_comment_in_ods_is_warned_of_and_is_no_part_of_its_cell(run, column):
    comment = "<office:annotation><text:p>要確認</text:p></office:annotation><text:p>"
    ods([cell("id"), cell("usage")], [cell("A"), cell("29", 29).replace("<text:p>", comment)])
    result = run("batch in.ods --month 2025-02")
    assert column(result, "total") == ["6392"]
    assert ["'要確認'" in each for each in result.warnings] == [True]


def test_sheets_that_only_look_like_readings_or_like_a_summary(run, column):
    book(検針=[["usage"], [29]], 損益=[["科目", "前月", "当月"], ["売上", 1200, 1300]])
    assert column(run(f"{BATCH} --fail-on-warning"), "total") == ["6392"]
    book(表紙=[["検針台帳"]], 集計=[["usage"], [29]])
    assert column(run(f"{BATCH} --fail-on-warning"), "total") == ["6392"]


@pytest.mark.parametrize(("third", "warnings"), [("上限", 0), ("値引額", 1)])
def test_a_name_beside_prices_is_a_tables_only_if_the_prices_have_steps(run, third, warnings):
    prices = [["料金表コード", "名称", third, "基本料金", "単価"], ["A1", "戸建", 5, 1800, 700]]
    book(検針=[["usage"], [29]], Sheet2=prices)
    assert len(run(BATCH).warnings) == warnings
