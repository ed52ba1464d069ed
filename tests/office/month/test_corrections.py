"""`--replace`: who changed, by how much, and what is printed again."""

import re
from pathlib import Path

import pytest

JANUARY = "1,a,JAN,100,110", "2,b,JAN,200,220", "3,c,JAN,300,330"
MENDED = "1,a,JAN,100,115"


@pytest.mark.parametrize(
    ("rows", "options"), [((MENDED, *JANUARY[1:]), ""), ((MENDED,), "--part")], ids=["all", "part"]
)
def test_only_what_changed_is_printed(bill, record, table, printed, rows, options):
    bill(*JANUARY)
    result = bill(*rows, options=f"--replace {options}")
    assert "Corrected: 1 a, from 2,000 to 2,500 yen (+500)" in result.out
    name = "corrections-part2" if options else "corrections"
    assert f"Next: open {name}.html, and" in result.out
    [page] = printed(f"2025-01/{name}")
    assert "訂正" in page
    assert "replaces the earlier invoice for 2,000 yen" in page
    assert table("months/2025-01/changes.xlsx")[1:] == [
        ["1", "a", "Corrected", 10, 15, 2000, 2500, 500],
        ["Total", *[None] * 6, 500],
    ]
    assert record("2025-01")["totals"]["total"] == 9500
    assert [row[4] for row in table("months/2025-01/next.xlsx")[1:]] == [115, 220, 330]
    assert sorted(row[5] for row in table("months/2025-01/bills.xlsx", 1)[1:]) == [115, 220, 330]


@pytest.mark.parametrize(
    ("first", "options", "changes"),
    [(JANUARY[0], "--lang ja", 0), ("01,a,JAN,100,110", "", 0), ("1,aa,JAN,100,110", "", 1)],
)
def test_what_counts_as_a_change(bill, table, first, options, changes):
    bill(*JANUARY)
    bill(first, *JANUARY[1:], options=f"--replace {options}")
    assert len(table("months/2025-01/changes.xlsx")) == 1 + 2 * changes
    assert Path("months/2025-01/corrections.html").exists() == changes


@pytest.mark.parametrize(("rows", "options"), [(JANUARY[:2], ""), (JANUARY, "--skip customer=3")])
def test_an_invoice_is_withdrawn_only_by_accepting_that(bill, doubts, record, rows, options):
    bill(*JANUARY)
    assert "30 m3" in doubts(*rows, options=f"--replace {options}")["3", "missing-customer"]
    assert record("2025-01")["totals"]["total"] == 9000
    result = bill(*rows, options=f"--replace {options} --accept 3")
    assert "Withdrawn: 3 c, from 4,000 to 0" in result.out
    assert record("2025-01")["totals"]["total"] == 5000


@pytest.mark.parametrize(("rows", "status"), [(JANUARY[:1], 1), (JANUARY[:2], 3)])
def test_another_route_is_no_correction(bill, rows, status):
    bill(*JANUARY, "4,d,JAN,0,10")
    assert ("give --part" in bill(*rows, options="--replace", status=status).err) == (status == 1)


def test_a_correction_must_meet_the_next_month(bill, doubts, record):
    bill(JANUARY[0])
    bill("1,a,FEB,110,125")
    message = doubts(MENDED, options="--replace")["1", "reading-gap"]
    assert "2025-02" in message
    assert "5 m3 would be invoiced twice" in message
    assert record("2025-01")["totals"]["total"] == 2000
    assert "Then correct 2025-02" in bill(MENDED, options="--replace --accept 1").out
    assert "for 2025-02 no longer go on" in bill("1,a,MAR,125,135").err
    assert "no longer" not in bill("1,a,FEB,115,125", options="--replace").err
    assert "no longer" not in bill("1,a,APR,135,145").err


def test_a_correction_that_was_held_back_stops_no_later_month(bill):
    bill(JANUARY[0])
    bill(MENDED, "2,b,JAN,0,x", options="--replace", status=3)
    assert "was held back, and does not count" in bill("1,a,FEB,110,120").err


def test_one_of_a_numbers_bills_is_corrected_alone(bill, record, table):
    closing = "1,a,2025/1/10,2025/1/25,110,{},,2025/1/25"
    bill(JANUARY[0])
    bill(closing.format(118), options="--part")
    assert "(-100)" in bill(closing.format(117), options="--part --replace").out
    assert record("2025-01")["totals"]["usage"] == "17"
    assert [row[5] for row in table("months/2025-01/bills.xlsx", 1)[1:]] == [110, 117]


OLD_TENANT, NEW_TENANT = (
    "1,a,2024/12/10,2025/1/5,100,{},,2025/1/5",
    "1,b,,2025/1/20,{},120,2025/1/8",
)


@pytest.mark.parametrize("options", ["", "--part"])
def test_each_tenant_is_held_against_their_own_invoice(bill, record, options):
    bill(OLD_TENANT.format(105), NEW_TENANT.format(105))
    out = bill(NEW_TENANT.format(106), OLD_TENANT.format(106), options=f"--replace {options}").out
    assert re.findall(r"1 (.), .*\((.100)\)", out) == [("b", "-100"), ("a", "+100")]
    assert record("2025-01")["totals"]["usage"] == "20"


@pytest.mark.parametrize(
    ("row", "usage"),
    [("1,a,2025/1/10,2025/1/25,110,118,,2025/1/25", "18"), ("1,a,,2025/1/11,100,110", "10")],
)
def test_a_row_corrects_a_bill_unless_its_days_lie_apart(bill, record, row, usage):
    bill(JANUARY[0])
    bill(row, options="--part --replace")
    assert record("2025-01")["totals"]["usage"] == usage


def test_one_correction_does_not_take_another_away(bill, printed):
    bill(*JANUARY)
    bill(MENDED, options="--part --replace")
    bill("2,b,JAN,200,221", options="--part --replace")
    assert "2,500 yen" in printed("2025-01/corrections-part2")[0]
    assert "3,100 yen" in printed("2025-01/corrections-part3")[0]


def test_a_held_correction_outlasts_a_part(bill):
    bill(*JANUARY)
    bill("1,a,JAN,100,x", JANUARY[1], options="--part --replace", status=3)
    bill(*JANUARY, "4,d,JAN,0,5", options="--part")
    assert Path("months/2025-01.held-1").exists()


def test_a_sample_was_never_sent(bill, printed):
    Path("office/issuer.yaml").rename("issuer.yaml")
    bill(*JANUARY, options="--part")
    Path("issuer.yaml").rename("office/issuer.yaml")
    bill(*JANUARY, status=1).refused("so far are samples")
    assert "Next: open invoices.html, and print" in bill(MENDED, options="--replace").out
    assert "訂正" not in printed("2025-01/invoices")[0]
