"""Questions about the month, the sheets and the issuer, and what is written when."""

import io
import sys
from pathlib import Path

import pytest

HEADER = "お客様番号,氏名,前回指針,今回指針\n"
NORTH = f"{HEADER}101,青木,1200,1210\n102,井上,340,360\n"
SOUTH = f"{HEADER}201,上田,750,780\n"
NORTH_IN_MARCH = f"{HEADER}101,青木,1210,1221\n102,井上,360,382\n"
SOUTH_IN_MARCH = f"{HEADER}201,上田,780,813\n"
WITH_A_DOG = "お客様番号,氏名,使用量,犬\n101,青木,10,有\n102,井上,20,無\n"
ISSUER = "見本ガス", "100-0001", "見本市1-1", "", "T7000012050002"


def test_the_month_is_asked_until_it_is_one(ask, write, totals):
    write("feb.csv", NORTH)
    assert totals(ask("feb.csv", "", "13", "R7.2")) == [2000, 3000]


def test_every_sheet_is_read_again_next_month(ask, workbook, totals):
    workbook("feb.xlsx", {"北": NORTH, "南": SOUTH})
    assert totals(ask("feb.xlsx", "2025-02", "Every sheet", "")) == [2000, 3000, 4000]
    workbook("mar.xlsx", {"北": NORTH_IN_MARCH, "南": SOUTH_IN_MARCH})
    assert totals(ask("mar.xlsx", "2025-03"), "2025-03") == [2100, 3200, 4300]


def test_some_sheets_are_chosen_by_their_numbers(ask, workbook, totals):
    workbook("feb.xlsx", {"北": NORTH, "控え": NORTH, "南": SOUTH})
    assert totals(ask("feb.xlsx --month 2025-02", "", "１、3", "")) == [2000, 3000, 4000]


def test_sheets_that_are_named_for_months(ask, workbook, totals):
    workbook("year.xlsx", {"1月": SOUTH, "2月": NORTH})
    assert totals(ask("year.xlsx", "2025-02")) == [2000, 3000]
    workbook("year.xlsx", {"1月": SOUTH, "2月": NORTH, "3月": NORTH_IN_MARCH})
    assert totals(ask("year.xlsx", "2025-03"), "2025-03") == [2100, 3200]


def test_a_layout_keeps_no_sheet_of_one_month(ask, workbook, totals):
    workbook("year.xlsx", {"2月": WITH_A_DOG})
    assert totals(ask("year.xlsx", "2025-02", "", "")) == [2000, 3000]
    workbook("year.xlsx", {"2月": WITH_A_DOG, "3月": WITH_A_DOG.replace(",10,", ",11,")})
    assert totals(ask("year.xlsx", "2025-03"), "2025-03") == [2100, 3000]


def test_columns_that_are_headed_with_months(ask, write, totals):
    write("year.csv", "お客様番号,お宅,1月指針,2月指針\n101,青木,1200,1210\n102,井上,340,360\n")
    assert totals(ask("year.csv", "2025-02", "", "")) == [2000, 3000]
    assert "months_in_headers: true" in Path("office/layout.yaml").read_text("utf-8")
    write(
        "year.csv",
        "お客様番号,お宅,1月指針,2月指針,3月指針\n101,青木,1200,1210,1221\n102,井上,340,360,382\n",
    )
    assert totals(ask("year.csv", "2025-03"), "2025-03") == [2100, 3200]


def test_a_month_whose_column_cannot_be_told_is_asked_about(ask, write, totals):
    write("feb.csv", "お客様番号,お宅,1月,2月\n101,青木,12,10\n102,井上,23,20\n")
    assert totals(ask("feb.csv --month 2025-02", "", "", "", "")) == [2000, 3000]
    write("mar.csv", "お客様番号,お宅,2月,3月\n101,青木,10,11\n102,井上,20,22\n")
    result = ask("mar.csv --month 2025-03", "changes no bill", "usage", "Yes: save")
    assert totals(result, "2025-03") == [2100, 3200]


@pytest.mark.parametrize(("said", "expected"), [("Leave", [2000]), ("Bill", [2000, 3000])])
def test_hidden_rows(ask, workbook, totals, said, expected):
    book = workbook("feb.xlsx", {"検針": NORTH})
    book.active.row_dimensions[3].hidden = True
    book.save("feb.xlsx")
    assert totals(ask("feb.xlsx --month 2025-02", said, "")) == expected


def test_two_ledgers_of_one_form_are_asked_about_once(ask, write, totals):
    write("north.csv", WITH_A_DOG)
    write("south.csv", "お客様番号,氏名,使用量,犬\n201,上田,30,有\n")
    assert totals(ask("north.csv south.csv", "2025-02", "", "")) == [2000, 3000, 4000]


def test_the_layout_stays_that_of_the_first_ledger(ask, write, totals):
    write("north.csv", WITH_A_DOG)
    write("south.csv", SOUTH)
    result = ask("north.csv south.csv", "2025-02", "", "", "only this time")
    assert totals(result) == [2000, 3000, 4000]
    assert "Yes: save" not in result.err.partition("south.csv does not fit")[2]
    assert "犬" in Path("office/layout.yaml").read_text("utf-8")


def test_a_ledger_with_one_reading_is_completed_from_last_month(ask, write, totals):
    write("feb.csv", NORTH)
    ask("feb.csv", "2025-02")
    write("mar.csv", "お客様番号,氏名,今回指針,犬\n101,青木,1221,有\n102,井上,382,無\n")
    assert totals(ask("mar.csv", "2025-03", "", ""), "2025-03") == [2100, 3200]


def test_a_first_month_with_one_reading_is_told_what_it_lacks(ask, write):
    write("mar.csv", "お客様番号,氏名,今回指針,犬\n101,青木,1221,有\n102,井上,382,無\n")
    ask("mar.csv", "2025-03", "", "").refused("last month's file as --previous")


def test_a_missing_issuer_is_saved(ask, write, totals, pages):
    write("office/issuer.yaml", "format: 1\n# issuer:\n#   name: ours\n")
    write("feb.csv", NORTH)
    *details, number = ISSUER
    result = ask("feb.csv --month 2025-02", *details, "T7000012050003", number)
    assert (totals(result), result.warnings) == ([2000, 3000], [])
    page = pages(Path("months/2025-02/invoices.html").read_text("utf-8"))[0]
    assert all(each in page for each in ISSUER)
    assert "#   name: ours" in Path("office/issuer.yaml").read_text("utf-8")


@pytest.mark.parametrize("name", ['見本: "ガス" #1', "[見本]", "null", "123"])
def test_an_issuers_name_stays_text(ask, write, pages, name):
    Path("office/issuer.yaml").unlink()
    write("feb.csv", NORTH)
    assert ask("feb.csv --month 2025-02", name, "", "", "", "").status == 0
    assert name in pages(Path("months/2025-02/invoices.html").read_text("utf-8"))[0]


@pytest.mark.parametrize("answered", range(8))
def test_ctrl_c_at_any_question_leaves_every_file_as_it_was(ask, write, files, answered):
    Path("office/issuer.yaml").unlink()
    write("feb.csv", WITH_A_DOG)
    before, answers = files(), ["2025-02", "", "", *ISSUER]
    assert ask("feb.csv", *answers[:answered], KeyboardInterrupt).status == 130
    assert files() == before


def test_without_anyone_to_answer_nothing_is_written(ask, write, files):
    write("feb.csv", WITH_A_DOG)
    before = files()
    ask("feb.csv --month 2025-02").refused("Answer them at a terminal, or leave out --ask.")
    assert files() == before


def test_an_answer_in_another_encoding_ends_the_questions(run, write, monkeypatch):
    write("feb.csv", NORTH)
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BytesIO("２月\n".encode("cp932")), "utf-8")
    )
    result = run("run feb.csv --tariffs office --ask")
    result.refused("The terminal's encoding does not fit")
    assert result.err.count("nothing was written") == 1


def test_a_pipe_cannot_be_asked_about(answer):
    answer("layout -").refused("--ask needs a file", status=2)


def test_one_of_several_layouts_is_chosen(ask, answer, write, totals):
    write("feb.csv", WITH_A_DOG)
    line = "layout feb.csv --month 2025-02 --tariffs office --output office/"
    assert answer(f"{line}all.yaml", "", "").status == 0
    assert answer(f"{line}dogs.yaml --only 犬=有", "", "").status == 0
    assert totals(ask("feb.csv --month 2025-02", "dogs.yaml")) == [2000]


def test_layout_changes_an_earlier_answer(ask, answer, write, totals):
    write("feb.csv", WITH_A_DOG)
    line = "layout feb.csv --month 2025-02 --tariffs office"
    assert answer(line, "marks rows", "有", "").status == 0
    assert answer(line, "change a column", "4", "changes no bill", "").status == 0
    assert totals(ask("feb.csv --month 2025-02")) == [2000, 3000]


def test_layout_does_not_replace_another_file(answer, write):
    write("feb.csv", WITH_A_DOG)
    write("mine.yaml", "mine")
    answer("layout feb.csv --month 2025-02 --output mine.yaml").refused("mine.yaml")
    assert Path("mine.yaml").read_text("utf-8") == "mine"


def test_the_questions_are_in_japanese(ask, write, totals):
    write("feb.csv", WITH_A_DOG)
    result = ask("feb.csv --lang ja", "令和7年2月", "１", "１")
    assert totals(result) == [2000, 3000]
    assert "Number" not in result.err
    assert "What" not in result.err
