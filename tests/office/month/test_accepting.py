"""Accepting doubts one at a time."""

from pathlib import Path

import openpyxl
import pytest

DOUBTS = "months/2025-02/doubts.xlsx"
OTHERS = range(3, 8)


def rows(dates, first, second):
    start = {"JAN": 0, "FEB": 10, "MAR": 20}[dates]
    others = (f"{each},n{each},{dates},{start},{start + 10}" for each in OTHERS)
    return f"1,a,{dates},{first}", f"2,b,{dates},{second}", *others


def tick(marks):
    book = openpyxl.load_workbook(DOUBTS)
    for row in book.active.iter_rows(min_row=2):
        row[6].value = marks.get(row[0].value)
    book.save(DOUBTS)


@pytest.fixture(autouse=True)
def january(bill):
    bill(*rows("JAN", "100,110", "200,210"))


def test_a_real_rise_is_accepted_without_a_slip_and_does_not_return(bill, record):
    assert (
        "Doubts: 1."
        in bill(*rows("FEB", "110,170", "210,1220"), options="--accept 01", status=3).out
    )
    bill(*rows("FEB", "110,170", "210,220"), options="--accept 1")
    assert record("2025-02")["doubts"] == {"usage-jump": 1}
    assert "doubt" not in bill(*rows("MAR", "170,180", "220,230")).err


def test_a_fall_from_a_customers_usual_usage_is_still_doubted(bill, doubts):
    bill(*rows("FEB", "110,170", "210,220"), options="--accept 1")
    assert list(doubts(*rows("MAR", "170,171", "220,230"))) == [("1", "usage-drop")]


@pytest.mark.parametrize("mark", ["○", "〇", "✓", "OK", "承認", " ○ ", 1, True])
def test_ticks_add_up_in_either_language(bill, table, mark):
    february = rows("FEB", "110,170", "210,290")
    bill(*february, options="--lang ja", status=3)
    tick({"1": mark})
    assert "Doubts: 1." in bill(*february, status=3).out
    assert {row[0]: row[6] for row in table(DOUBTS)[1:]} == {"1": "○", "2": None}
    tick({"1": "○", "2": mark})
    bill(*february)
    assert [each.name for each in Path("months").glob("2025-02*")] == ["2025-02"]


@pytest.mark.parametrize(("mark", "is_noted"), [("×", False), ("", False), ("電話中", True)])
def test_what_is_no_tick(bill, mark, is_noted):
    february = rows("FEB", "110,170", "210,220")
    bill(*february, status=3)
    tick({"1": mark})
    assert ("not taken for ticks" in bill(*february, status=3).err) == is_noted


@pytest.mark.parametrize("options", ["", "--accept 1"])
def test_only_the_doubt_that_was_shown_is_accepted(bill, options):
    bill(*rows("FEB", "110,170", "210,220"), status=3)
    tick({} if options else {"1": "○"})
    result = bill(*rows("FEB", "110,1170", "210,220"), options=options, status=3)
    assert ("not shown before" in result.err) == bool(options)


def test_a_number_without_a_doubt_is_named(bill):
    assert "no doubt: '9'" in bill(*rows("FEB", "110,120", "210,220"), options="--accept 9").err


def test_a_correction_asks_nothing_again(bill):
    bill(*rows("FEB", "110,170", "210,220"), options="--accept 1")
    bill(*rows("FEB", "110,170", "210,221"), options="--replace")


def test_a_workbook_that_was_rearranged_is_read_and_kept(bill):
    february = rows("FEB", "110,170", "210,220")
    bill(*february, status=3)
    tick({"1": "○"})
    book = openpyxl.load_workbook(DOUBTS)
    book.active["G1"] = " ACCEPT "
    book.active.insert_rows(1)
    book.create_sheet("メモ", 0)["A1"] = "電話で確認"
    book.save(DOUBTS)
    assert "kept as" in bill(*february).out
