"""The office decides which rows are billed."""

import json
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

TEXT = "id,種別,状態,usage\n1,ガス,01,29\n2,ＬＰＧ,02,10\n3,電気,01,420\n4,ガス,,0\n"


@pytest.mark.parametrize(
    ("options", "billed"),
    [
        ("--only 種別=ガス", "1 4"),
        ("--only 種別=ガス --only 種別=lpg", "1 2 4"),
        ("--only 種別＝ガス --only 状態=1", "1"),
        ("--skip 種別=電気 --skip 状態=", "1 2"),
        ("--only #2=ガス --skip id=1", "4"),
    ],
)
def test_only_and_skip(batch, column, options, billed):
    assert column(batch(TEXT, options), "id") == billed.split()


def test_rows_that_are_left_out_are_counted_and_not_judged(batch):
    options = "--only 種別=ガス --skip id=4 --summary s.json --fail-on-warning"
    result = batch(TEXT + "5,電気,休止,x\n", options)
    assert "Rows left out by --only: 3. Rows left out by --skip: 1." in result.err
    summary = json.loads(Path("s.json").read_text("utf-8"))
    assert (summary["priced"], summary["skipped"], summary["total"]) == (1, 4, 6392)


def test_a_word_that_skip_does_not_name_still_warns(batch):
    text = "状態,usage\n,29\n閉栓,0\n休止,0\n"
    assert "Some rows have '休止' under" in batch(text, "--skip 状態=閉栓").err
    assert "warning" not in batch(text, "--only 状態= --only 状態=休止").err


@pytest.mark.parametrize(("total", "is_warned"), [(39, False), (459, False), (40, True)])
def test_a_total_may_include_the_rows_that_are_left_out(batch, total, is_warned):
    result = batch(f"{TEXT}合計,,,{total}\n", "--skip 種別=電気 --skip 状態=")
    assert ("This total is" in result.err) is is_warned


def test_slips_in_the_options(batch):
    batch(TEXT, "--only 種別").refused("HEADER=VALUE", status=2)
    batch(TEXT, "--skip 種類=電気").refused("There is no column '種類'", "種別")
    batch(TEXT, "--only 種別=がす --fail-on-warning").refused("Every row was left out")


def test_in_a_layout(batch, write, column):
    layout = "format: 1\ncolumns: {customer: id, usage: usage}\n"
    layout += 'only: {種別: [ガス, LPG]}\nskip: {状態: ""}\n'
    write("l.yaml", layout)
    assert column(batch(TEXT, "--layout l.yaml --fail-on-warning"), "id") == ["1", "2"]
    assert column(batch(TEXT, "--layout l.yaml --skip 状態=2"), "id") == ["1"]
    assert column(batch(TEXT, "--layout l.yaml --only 種別=電気"), "id") == ["3"]
    write("l.yaml", layout.replace("種別:", "種類:") + "ignore: [種別]\n")
    batch(TEXT, "--layout l.yaml").refused("l.yaml:3: error: There is no column '種類'")
    write("l.yaml", layout.replace("[ガス, LPG]", "[]"))
    batch(TEXT, "--layout l.yaml").refused("l.yaml:3: error: 種別 is missing")


def test_invoices_and_compare_leave_out_the_same(write, run, data):
    write("in.csv", "month,種別,usage\n2025-02,ガス,29\n2025-02,電気,420\n")
    write("issuer.yaml", "format: 1\nissuer: {name: 見本ガス}\n")
    assert run("invoices in.csv --tariffs issuer.yaml --only 種別=ガス").out.count("<article") == 1
    rows = data("compare in.csv --only 種別=ガス").json["rows"]
    assert [row["total"] for row in rows if row["plan"] == "general"] == [6392]


def hide(sheet):
    sheet.row_dimensions[3].hidden = True


def strike(*cells):
    def change(sheet):
        for cell in cells:
            sheet[cell].font = Font(strike=True)

    return change


@pytest.mark.parametrize(
    ("change", "is_hidden"),
    [(hide, True), (strike("A3"), True), (strike("B3", "C3"), True), (strike("C3"), False)],
)
def test_hidden_and_struck_out_rows(run, write, column, change, is_hidden):
    book = openpyxl.Workbook()
    for row in ["id", "氏名", "電話", "usage"], [1, "青木", "1-2", 29], [2, "井上", "3-4", 10]:
        book.active.append(row)
    change(book.active)
    book.save("in.xlsx")
    line = "batch in.xlsx --month 2025-02"
    result = run(line)
    assert (len(column(result, "id")), "struck out were billed: in.xlsx:3" in result.err) == (
        2,
        is_hidden,
    )
    assert len(column(run(f"{line} --hidden-rows bill --fail-on-warning"), "id")) == 2
    assert len(column(run(f"{line} --hidden-rows skip --fail-on-warning"), "id")) == 2 - is_hidden
    run("layout in.xlsx --output l.yaml")
    assert run(f"{line} --layout l.yaml --fail-on-warning").status == is_hidden
    write("l.yaml", Path("l.yaml").read_text("utf-8").replace("# hidden_rows:", "hidden_rows:"))
    assert len(column(run(f"{line} --layout l.yaml --fail-on-warning"), "id")) == 2 - is_hidden
