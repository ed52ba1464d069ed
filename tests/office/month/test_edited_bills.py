"""The visible sheet of bills.xlsx is never read, so an edit there is warned of."""

import shutil
from datetime import date
from pathlib import Path

import openpyxl
import pytest

BILLS = "months/2025-01/bills.xlsx"


def change(how):
    book = openpyxl.load_workbook(BILLS)
    how(book.worksheets[0])
    book.save(BILLS)


def mend_a_total(sheet):
    assert sheet["D2"].value == 2000
    sheet["D2"] = 1900


def swap_two_totals(sheet):
    sheet["D2"], sheet["D3"] = sheet["D3"].value, sheet["D2"].value


def sort_and_annotate(sheet):
    sheet.move_range("A2:Z2", rows=3)
    sheet.insert_cols(1)
    sheet["A1"], sheet["A3"] = "入金日", date(2025, 1, 30)
    remarks = next(cell.column for cell in sheet[1] if cell.value == "Remarks")
    sheet.cell(3, remarks, "電話済み")
    sheet.title = "確認用"
    sheet.insert_rows(1)
    sheet["A1"] = "1月分"


@pytest.mark.parametrize(
    ("how", "warnings"),
    [
        (mend_a_total, 1),
        (swap_two_totals, 1),
        (lambda sheet: sheet.cell(3, 2, "井之上"), 1),
        (lambda sheet: sheet.cell(3, 3, 2.0), 1),
        (lambda sheet: sheet.delete_rows(3), 1),
        (lambda sheet: sheet.append(["04", "江藤", 5, 1500]), 1),
        (lambda sheet: sheet.delete_cols(4), 1),
        (lambda sheet: sheet.cell(2, 4, -2000), 1),
        (lambda sheet: sheet.append(["合計", None, 60, "=SUM(D2:D4)"]), 0),
        (lambda sheet: sheet.append([None, None, 60, 9000]), 0),
        (lambda sheet: None, 0),
        (sort_and_annotate, 0),
    ],
)
def test_the_next_month_warns_and_goes_on(month, record, how, warnings):
    month("jan.csv")
    change(how)
    result = month("feb.csv")
    assert (result.status, record("2025-02")["totals"]["total"]) == (0, 9600)
    assert [f"{Path(BILLS)}: The list of bills was edited" in each for each in result.warnings] == [
        True
    ] * warnings


@pytest.mark.parametrize(
    "line",
    [
        "reprice months",
        "reprice copy.xlsx",
        "batch feb.csv --previous copy.xlsx",
        "run feb.csv --previous copy.xlsx --output other",
        "invoices months/2025-01",
        "run late.csv --part",
    ],
)
def test_so_does_whatever_else_uses_that_month(month, run, write, line):
    month("jan.csv")
    write("late.csv", "お客様番号,氏名,検針日,前回指針,今回指針\n04,江藤,2025/1/20,0,5\n")
    change(mend_a_total)
    shutil.copy(BILLS, "copy.xlsx")
    result = run(f"{line} --tariffs office")
    assert (result.status, len(result.warnings)) == (0, 1)
    assert "The list of bills was edited" in result.warnings[0]


def test_a_correction_of_that_month_is_not_warned(month):
    month("jan.csv")
    change(mend_a_total)
    assert month("jan.csv --replace").warnings == []


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_no_cell_that_gasbill_writes_is_taken_for_an_edit(month, run, write, tariff, lang):
    tariff(
        """
        subsidy: none
        adjustment: none
        meter_step: 0.1
        payment: {due_days: 30}
        plans: {general: {basic_charge: 1000.50, base_unit_rate: 100.25}}
        """,
        "office/t.yaml",
    )
    names = [" 青木　太郎 ", '"井上\r\n次郎"', "=上田", "_x0041_\x01", "<r>江</r>", "１２", "1e3"]
    rows = (f"{at:013},{name},2025-01,{at}.0\n" for at, name in enumerate(names, 1))
    write("odd.csv", "customer,name,month,usage\n" + "".join(rows))
    result = month(f"odd.csv --lang {lang}")
    assert result.status == 0, result.err
    assert run(f"reprice {BILLS} --tariffs office").warnings == []
