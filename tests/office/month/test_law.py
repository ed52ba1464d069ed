"""Each bill begins where the last one ended, and every open supply has a row.

A whole month costs 1,000 yen and 100 yen/m3.
"""

import pytest

ONE = {"JAN": "1,a,JAN,100,110", "FEB": "1,a,FEB,110,120", "MAR": "1,a,MAR,120,130"}


def test_a_short_stay_is_invoiced_once(bill, record, table):
    stay = "2,b,,2025/1/10,200,206,2025/1/1,2025/1/10"
    bill(ONE["JAN"], stay)
    assert "not billed again: 1" in bill(ONE["FEB"], stay).err
    assert record("2025-02")["totals"]["total"] == 2000
    assert [row[0] for row in table("months/2025-02/next.xlsx")[1:]] == ["1"]


def test_an_export_that_keeps_last_months_rows(bill, record, table):
    bill(ONE["JAN"])
    bill(ONE["JAN"], ONE["FEB"], options="--month 2025-02")
    assert record("2025-02")["totals"]["total"] == 2000
    assert [row[4] for row in table("months/2025-02/next.xlsx")[1:]] == [120]


@pytest.mark.parametrize(
    ("start", "words"), [(107, "3 m3 would be invoiced twice"), (111, "1 m3 would never be")]
)
def test_a_gap_names_the_gas_and_the_month(bill, doubts, start, words):
    bill(ONE["JAN"])
    [(whose, message)] = doubts(f"1,a,FEB,{start},120").items()
    assert whose == ("1", "reading-gap")
    assert words in message
    assert "2025-01" in message


def test_a_skipped_rows_gas_goes_on_its_next_bill(bill, doubts, table, record):
    bill(ONE["JAN"], "2,b,JAN,200,217", options="--skip customer=2")
    assert table("months/2025-01/next.xlsx")[2][4] == 200
    assert "17 m3 would never" in doubts(ONE["FEB"], "2,b,FEB,217,230")["2", "reading-gap"]
    bill(ONE["FEB"], "2,b,2024/12/10,2025/2/10,200,230")
    assert record("2025-02")["totals"]["usage"] == "40"


def test_a_skipped_usage_is_named_without_readings(month, write):
    write("jan.csv", "id,name,usage\n1,a,10\n2,b,17\n")
    write("feb.csv", "id,name,usage\n1,a,11\n2,b,16\n")
    month("jan.csv --month 2025-01 --skip id=2")
    assert "17 m3 that were left out in 2025-01" in month("feb.csv --month 2025-02").err


def test_a_skipped_closing_stays_owed_until_it_is_billed(bill, doubts, table):
    bill(ONE["JAN"], "2,b,JAN,200,,,2025/1/5", options="--skip customer=2")
    assert len(table("months/2025-01/next.xlsx")) == 3
    assert list(doubts(ONE["FEB"])) == [("2", "missing-customer")]
    bill(ONE["FEB"], "2,b,2024/12/10,2025/1/5,200,208,,2025/1/5")
    assert "owed" not in bill(ONE["MAR"]).err


def test_someone_who_is_missing_stays_owed_a_bill(bill, doubts):
    bill(ONE["JAN"], "2,b,JAN,200,210")
    bill(ONE["FEB"], options="--accept 2")
    assert "still owed a bill or a closing: '2'" in bill(ONE["MAR"]).err
    assert ("2", "reading-gap") in doubts("1,a,APR,130,140", "2,b,APR,230,240")


@pytest.mark.parametrize(("start", "usage"), [("", "16"), ("212", "16"), ("200", None)])
def test_a_new_tenant_goes_on_from_the_meters_last_reading(bill, record, start, usage):
    bill(ONE["JAN"], "2,b,JAN,200,212,,2025/1/10")
    bill(ONE["FEB"])
    result = bill(ONE["MAR"], f"2,c,,2025/3/10,{start},218,2025/2/25", status=0 if usage else 3)
    assert ("12 m3 would be invoiced twice" in result.err) == (not usage)
    assert record("2025-03")["totals"]["usage"] == (usage or "28")


def test_an_opening_needs_a_closing_and_a_closing_ends_the_bills(bill, doubts):
    bill("1,a,JAN,100,110,,2025/1/10", "2,b,JAN,200,212")
    found = doubts(ONE["FEB"], "2,c,,2025/2/10,212,218,2025/1/25")
    assert set(found) == {("1", "new-customer"), ("2", "missing-customer")}


@pytest.mark.parametrize("last_reading_date", ["", "2025/1/10"])
def test_a_first_period_begins_at_the_opening(bill, printed, last_reading_date):
    bill(ONE["JAN"])
    bill(ONE["FEB"], f"2,b,{last_reading_date},2025/2/10,200,212,2025/1/1")
    assert "41 days, prorated" in printed("2025-02/invoices")[1]
    assert "2,566 yen" in printed("2025-02/invoices")[1]  # 1,000 x 41 / 30 + 1,200


def test_a_month_without_a_folder_turns_no_check_off(bill, doubts):
    bill(ONE["JAN"])
    assert set(doubts(ONE["MAR"])) == {("1", "reading-gap"), ("1", "date-gap")}
    assert "go on from 2025-01" in bill("1,a,2025/1/10,2025/3/10,110,130").err


def test_an_office_that_reads_every_other_month_is_quiet(bill, doubts):
    bill("1,a,2024/11/10,2025/1/10,100,120", "3,c,2024/11/10,2025/1/10,0,20")
    assert "next read" in bill("2,b,2024/12/10,2025/2/10,200,220").out
    assert list(doubts("1,a,2025/1/10,2025/3/10,120,140")) == [("3", "missing-customer")]
    bill("1,a,2025/1/10,2025/3/10,120,140", "3,c,2025/1/10,2025/3/10,20,40")
    bill("2,b,2025/2/10,2025/4/10,220,240")


def test_an_estimate_that_was_too_high_is_given_back_quietly(bill, doubts):
    more = "estimated,usage,previous_estimate"
    bill("1,a,JAN,100,,yes,12", more=more)
    bill("1,a,FEB,100,108,,0,12", more=more)
    assert (
        "4 m3 would be invoiced twice"
        in doubts("1,a,MAR,108,120,,,0", more=more)["1", "reading-gap"]
    )
    assert "for 1,800 yen" in bill("1,a,MAR,108,120", more=more).out


def test_an_estimate_that_is_left_at_a_closing_is_named(bill, doubts):
    more = "estimated,usage,previous_estimate,moved_out"
    bill("1,a,JAN,100,,yes,12", more=more)
    found = doubts("1,a,FEB,100,108,,0,12,2025/2/10", more=more)
    assert "4 m3 that were billed and never used" in found["1", "reading-gap"]


@pytest.mark.parametrize(
    ("column", "then", "now", "is_doubted"),
    [
        ("multiplier", 2, "", True),
        ("multiplier", 2, 2, False),
        ("multiplier", "", 2, False),
        ("other_usage", 5, "", True),
        ("other_usage", 5, 0, False),
        ("other_usage", 5, 6, False),
    ],
)
def test_a_multiplier_or_a_second_meter_that_has_vanished(bill, column, then, now, is_doubted):
    bill(f"1,a,JAN,100,110,{then}", more=column)
    result = bill(f"1,a,FEB,110,120,{now}", more=column, status=3 * is_doubted)
    assert ("[plan-changed]" in result.err) == is_doubted


FEES = """
subsidy: none
adjustment: none
fees:
  repair: {name: repair, yen: given}
  lease: {name: lease, yen: given, part: equipment}
  arrears: {name: arrears, yen: given, part: balance}
"""


@pytest.mark.parametrize(
    ("fee", "yen", "options", "is_doubted"),
    [
        ("repair", 500, "", True),
        ("repair", 501, "", False),
        ("repair", 500, "--next-keep repair", False),
        ("lease", 500, "", False),
    ],
)
def test_a_one_off_amount_that_comes_again(bill, tariff, fee, yen, options, is_doubted):
    tariff(FEES, "office/t.yaml")
    bill("1,a,JAN,100,110,500", more=fee)
    result = bill(f"1,a,FEB,110,120,{yen}", more=fee, options=options, status=3 * is_doubted)
    assert ("[repeated-amount]" in result.err) == is_doubted


@pytest.mark.parametrize(("usages", "status"), [("11,12,13,14,9", 3), ("11,12,13,9,9", 0)])
def test_last_months_usages_sent_again(month, write, usages, status):
    for name, each in ("jan.csv", "11,12,13,14,15"), ("feb.csv", usages):
        rows = (f"{number},n{number},{m3}\n" for number, m3 in enumerate(each.split(","), 1))
        write(name, "id,name,usage\n" + "".join(rows))
    month("jan.csv --month 2025-01")
    result = month("feb.csv --month 2025-02")
    assert (result.status, "[repeated-usage]" in result.err) == (status, bool(status))


@pytest.mark.parametrize(
    ("second", "status"),
    [("学校 ,本町１－１,", 3), ("学校,本町1-2,", 0), ("医院,本町1-1,", 0), ("学校,本町1-1,102", 0)],
)
def test_two_numbers_at_one_site_are_doubted_once(bill, second, status):
    name, site = second.split(",", 1)
    more = "address,部屋番号"
    rows = "1,学校,JAN,100,110,本町1-1", f"2,{name},JAN,0,10,{site}"
    assert ("[same-site]" in bill(*rows, more=more, status=status).err) == bool(status)
    bill(*rows, more=more, options="--accept 2 --replace")
    bill("1,学校,FEB,110,120,本町1-1", f"2,{name},FEB,10,20,{site}", more=more)


@pytest.mark.parametrize(("name", "is_noted"), [("青木　一郎", False), ("新井 花子", True)])
def test_a_new_name_without_a_move_is_noted(bill, name, is_noted):
    bill("1,青木 一郎,JAN,100,110")
    assert ("have a new name" in bill(f"01,{name},FEB,110,120").err) == is_noted


def test_a_change_of_terms_is_accepted_for_one_month_only(bill, doubts):
    more = "own_unit_rate"
    bill("1,a,JAN,100,110,100", more=more)
    bill("1,a,FEB,110,120,90", more=more, options="--accept 1")
    bill("1,a,MAR,120,130,100", more=more, options="--accept 1")
    assert list(doubts("1,a,APR,130,140,90", more=more)) == [("1", "plan-changed")]
