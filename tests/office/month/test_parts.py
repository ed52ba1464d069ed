"""A month from several ledgers, together or on different days."""

from pathlib import Path

import pytest

NORTH = "1,a,JAN,100,110", "2,b,JAN,200,220"
SOUTH = ("8,h,2024/12/20,2025/1/20,0,7",)
FINAL = "2,b,2025/1/10,2025/2/1,220,226,,2025/2/1"


def folders():
    return sorted(each.name for each in Path("months").iterdir())


def numbers(rows):
    return [row[0] for row in rows[1:]]


def test_ledgers_with_different_columns_make_one_month(month, ledger, write, record, table):
    write("south.csv", "氏名,お客様番号,検針日,前回指針,今回指針\nh,8,2025/1/20,0,7\n")
    assert month(f"{ledger('north.csv', *NORTH)} south.csv").status == 0
    assert record("2025-01")["totals"]["total"] == 2000 + 3000 + 1700
    assert [row[:5:4] for row in table("months/2025-01/next.xlsx")[1:]] == [
        ["1", 110],
        ["2", 220],
        ["8", 7],
    ]


def test_a_row_in_two_ledgers_is_billed_once_or_doubted(month, ledger, record):
    ledger("north.csv", *NORTH)
    assert month(f"north.csv {ledger('b.csv', '2,b,JAN,200,221')}").status == 3
    assert month(f"north.csv {ledger('b.csv', NORTH[1])}").status == 0
    assert record("2025-01")["totals"]["total"] == 5000


def test_ledgers_that_cannot_go_together(month):
    month("jan.csv feb.csv").refused("different months")
    month("jan.csv ./jan.csv").refused("given twice", status=2)


def test_parts_before_and_after_the_rest(bill, record, table, printed):
    assert "not complete" in bill(NORTH[0], options="--part").out
    assert record("2025-01")["complete"] is False
    assert "Bills in this run: 1, for 3,000 yen" in bill(*NORTH).out
    assert "not complete" not in bill(*SOUTH, options="--part").out
    got = record("2025-01")
    assert (got["complete"], got["invoices"], len(got["runs"])) == (True, 3, 3)
    assert got["totals"]["total"] == table("months/2025-01/totals.xlsx")[-1][4] == 6700
    assert got["totals"]["tax"] == 181 + 272 + 154
    for name in "bills", "next":
        assert numbers(table(f"months/2025-01/{name}.xlsx")) == ["1", "2", "8"]
    assert numbers(table("months/2025-01/bills.xlsx", 1)) == ["1", "2", "8"]
    files = "invoices-part1", "invoices", "invoices-part3"
    for name, yen in zip(files, ("2,000", "3,000", "1,700"), strict=True):
        [page] = printed(f"2025-01/{name}")
        assert f"{yen} yen" in page
    assert folders() == ["2025-01"]


def test_only_the_run_that_completes_a_month_doubts_the_missing(bill, doubts):
    bill(*NORTH, *SOUTH)
    bill(FINAL, options="--part")
    assert list(doubts("1,a,FEB,110,120")) == [("8", "missing-customer")]


def test_a_month_of_parts_is_completed_by_a_run_with_nothing_new(bill, record):
    bill(*NORTH, options="--part")
    bill(*NORTH, options="--part", status=1).refused("Every row is already invoiced")
    assert "no new invoice" in bill(*NORTH).out
    assert (record("2025-01")["complete"], record("2025-01")["totals"]["total"]) == (True, 5000)


def test_a_blank_row_of_someone_who_has_had_a_final_bill_is_dropped(bill, table):
    bill(*NORTH)
    bill(FINAL, options="--part")
    for month, row in ("02", "1,a,FEB,110,120"), ("03", "1,a,MAR,120,130"):
        assert "not billed again: 1" in bill(row, "2,b,2025/1/10,,220,").err
        assert numbers(table(f"months/2025-{month}/next.xlsx")) == ["1"]


def test_a_blank_row_of_anyone_else_is_bad(bill):
    bill(NORTH[0], "2,x,2024/12/10,2025/1/5,200,210,,2025/1/5", "2,b,,2025/1/10,210,220,2025/1/6")
    assert "not yet read" in bill("1,a,FEB,110,120", "2,b,2025/1/10,,220,", status=3).err


def test_a_final_bill_that_comes_again_with_another_reading(bill):
    bill(*NORTH)
    bill(FINAL, options="--part")
    result = bill(FINAL.replace("226", "225"), options="--part", status=3)
    assert "6 m3 would be invoiced twice" in result.err
    assert "add --replace" in result.out


def test_a_row_that_comes_again_on_other_terms_is_doubted(bill, doubts):
    bill("1,a,JAN,100,110", options="--part", more="own_unit_rate")
    assert list(doubts("1,a,JAN,100,110,90", NORTH[1], more="own_unit_rate")) == [
        ("1", "plan-changed")
    ]


def test_a_part_that_is_held_back_leaves_the_invoices_alone(bill, tree):
    bill(*NORTH)
    before = tree()
    bill(*SOUTH, "9,i,JAN,0,x", options="--part", status=3)
    assert before.items() <= tree().items()
    bill("1,a,FEB,110,120", status=1).refused("2025-01.held-1 has no invoices yet")
    bill(*SOUTH, "9,i,JAN,0,5", options="--part")
    assert folders() == ["2025-01"]


def test_a_draft_of_other_customers_is_never_swept_away(bill, record):
    bill(NORTH[0], "2,b,JAN,200,x", status=3)
    bill(*SOUTH, status=1).refused("a draft of other customers' bills")
    assert "is kept, and still has no invoices" in bill(*SOUTH, options="--part").err
    assert folders() == ["2025-01", "2025-01.held-1"]
    bill(*NORTH)
    assert (folders(), record("2025-01")["totals"]["total"]) == (["2025-01"], 6700)


def test_a_part_needs_customer_numbers(month, write):
    write("in.csv", "氏名,使用量\n青木,5\n")
    month("in.csv --month 2025-01 --part").refused("customer numbers")


def test_a_part_needs_a_number_in_every_row(bill):
    bill(*NORTH, ",z,JAN,0,5", options="--part", status=1).refused(
        "rows.csv:4", "no customer number"
    )


def test_a_draft_stays_until_each_of_its_customers_has_a_part(bill):
    bill(*NORTH)
    bill(*SOUTH, "9,i,JAN,0,x", options="--part", status=3)
    assert "is kept" in bill(*SOUTH, options="--part").err
    assert folders() == ["2025-01", "2025-01.held-1"]
    bill("9,i,JAN,0,5", options="--part")
    assert folders() == ["2025-01"]


def test_a_row_that_was_taken_out_of_a_draft_is_named(bill):
    bill(*NORTH, "9,i,JAN,0,x", status=3)
    assert "have no row now: '9'" in bill(*NORTH).err


def test_the_rest_of_a_first_month_is_not_passed_over(bill, doubts):
    bill(NORTH[0], options="--part")
    assert list(doubts("1,a,FEB,110,120", "2,b,FEB,220,240")) == [("2", "new-customer")]


@pytest.mark.parametrize(
    ("then", "now", "status"), [("", 500, 3), (500, 500, 0), (500, "", 0), ("", 0, 0)]
)
def test_a_fee_that_a_part_did_not_bill(bill, tariff, then, now, status):
    fees = "fees: {lease: {name: lease, yen: given, part: equipment}}"
    tariff(f"subsidy: none\nadjustment: none\n{fees}", "office/t.yaml")
    bill(f"1,a,JAN,100,110,{then}", more="lease", options="--part")
    bill(f"1,a,JAN,100,110,{now}", NORTH[1], more="lease", status=status)


def test_another_person_with_the_same_usage_is_not_left_out(month, write):
    write("a.csv", "id,name,usage\n1,青木,10\n")
    write("b.csv", "id,name,usage\n1,井上,10\n")
    assert "Expected one bill in the month" in month("a.csv b.csv --month 2025-01").err
