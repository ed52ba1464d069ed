"""Doubts about a row that does not go on from last month's."""

import pytest

READINGS = "customer,previous_reading,current_reading"
DATED = "customer,usage,previous_reading_date,reading_date,moved_in,moved_out"
JANUARY = f"{DATED}\n1,30,2024-12-10,2025-01-10,,\n2,30,2024-12-10,2025-01-10,,\n"
FIRST = f"{DATED}\n1,30,2025-01-10,2025-02-10,,\n"


@pytest.mark.parametrize(
    ("previous", "found"),
    [("130", False), ("130.9", False), ("131", True), ("129", True)],
)
def test_the_previous_reading_is_last_months(kinds, previous, found):
    now = f"{READINGS}\n1,{previous},160\n"
    assert kinds(f"{READINGS}\n1,100,130\n", now) == [("1", "reading-gap")] * found


@pytest.mark.parametrize(
    ("header", "cells"),
    [("removed_reading,installed_reading", "130,15,145,0"), ("旧メーター使用量", "0,20,10")],
)
def test_an_exchange_is_no_gap(kinds, header, cells):
    assert kinds(f"{READINGS}\n1,100,130\n", f"{READINGS},{header}\n1,{cells}\n") == []


@pytest.mark.parametrize(
    ("cells", "total", "detail"),
    [
        ("100,159,", "6392", None),
        ("100,159,30", "6392", None),
        ("130,159,", "6392", None),  # the office wrote an estimated reading
        ("100,159,0", "11215", "the 30 m3 that were billed on estimate to be taken off"),
        ("130,189,30", "6392", "previous reading 100, from the bill for last month, but found 130"),
    ],
)
def test_an_estimate_is_taken_off_once(against, column, cells, total, detail):
    last = f"{READINGS},previous_usage,estimated\n1,100,,30,yes\n"
    result, doubts = against(last, f"{READINGS},previous_estimate\n1,{cells}\n")
    assert column(result, "total") == [total]
    assert [detail in each["detail"] for each in doubts] == [True] * bool(detail)


@pytest.mark.parametrize(("day", "found"), [("09", True), ("10", False), ("11", True)])
def test_the_period_begins_where_the_last_ended(kinds, day, found):
    now = f"{FIRST}2,30,2025-01-{day},2025-02-10,,\n"
    assert kinds(JANUARY, now) == [("2", "date-gap")] * found


def test_a_missing_customer_and_a_new_one(against):
    _result, doubts = against(JANUARY, f"{FIRST}3,29,2025-01-10,2025-02-10,,\n")
    assert [list(each.values())[::2] for each in doubts] == [
        ["2", "missing-customer", ""],  # 30 m3, and so a little more at stake
        ["3", "new-customer", "6392"],
    ]
    assert ("last.csv:3" in doubts[0]["detail"], doubts[0]["line"], doubts[1]["line"]) == (
        True,
        "",
        "3",
    )


@pytest.mark.parametrize(("closed", "missing"), [("2025-01-05", False), ("2025-01-20", True)])
def test_only_a_closing_that_was_billed_explains_an_absence(kinds, closed, missing):
    last = JANUARY.removesuffix("\n") + f"{closed}\n"
    assert kinds(last, FIRST) == [("2", "missing-customer")] * missing


@pytest.mark.parametrize(
    ("opened", "new"), [("2025-01-20", False), ("2025-01-02", False), ("2024-12-31", True)]
)
def test_only_a_recent_opening_explains_a_new_customer(kinds, opened, new):
    now = f"{FIRST}2,30,2025-01-10,2025-02-10,,\n3,20,2025-01-10,2025-02-10,{opened},\n"
    assert kinds(JANUARY, now) == [("3", "new-customer")] * new


def test_a_customer_who_closed_is_billed_again(kinds):
    last = JANUARY.removesuffix("\n") + "2025-01-05\n"
    assert kinds(last, f"{FIRST}2,30,2025-01-10,2025-02-10,,\n") == [("2", "new-customer")]


@pytest.mark.parametrize("order", [1, -1])
def test_one_tenant_follows_another_under_one_number(kinds, order):
    leaving, coming = "2,10,2025-01-10,2025-02-10,,2025-01-20\n", "2,90,,2025-02-10,2025-02-01,\n"
    assert kinds(JANUARY, FIRST + "".join([leaving, coming][::order])) == []
    assert kinds(JANUARY, FIRST + coming) == [("2", "missing-customer")]


def test_meters_under_one_number_are_told_apart_by_their_readings(kinds):
    last = f"{READINGS}\n1,100,130\n1,5000,5400\n"
    assert kinds(last, f"{READINGS}\n1,5400,5800\n1,130,160\n") == []
    assert kinds(last, f"{READINGS}\n1,5400,5800\n") == [("1", "missing-customer")]


@pytest.mark.parametrize(
    ("then", "now"), [("007", "7"), ("7", "００７"), ("7.0", " 7"), ("0a-1", "A-1")]
)
def test_a_number_matches_however_it_was_saved(kinds, then, now):
    assert kinds(f"customer,usage\n{then},30\n", f"customer,usage\n{now},30\n") == []


def test_branch_numbers_stay_apart(kinds):
    found = kinds("customer,usage\n5,30\n1-11,30\n", "customer,usage\n5,30\n11-1,29\n")
    assert found == [("1-11", "missing-customer"), ("11-1", "new-customer")]


def test_rows_that_are_not_billed_are_not_missing(kinds):
    last = "customer,usage,state\n1,30,a\n2,30,a\n3,30,a\n4,0,b\n"
    now = "customer,usage,state\n1,30,a\n2,oops,a\n3,0,b\n"
    assert kinds(last, now, "--skip state=b --rejects rejects.csv") == []


def test_gas_that_was_left_out_last_month_is_still_owed_a_bill(kinds):
    last, now = "customer,usage,state\n1,30,a\n4,30,b\n", "customer,usage,state\n1,30,a\n"
    assert kinds(last, now, "--skip state=b") == [("4", "missing-customer")]


def test_another_kind_of_meter_does_not_stand_in_for_the_gas(kinds):
    last = "customer,usage,種別\n1,30,ガス\n2,30,ガス\n2,400,電気\n"
    now = "customer,usage,種別\n1,30,ガス\n2,400,電気\n"
    assert kinds(last, now, "--only 種別=ガス") == [("2", "missing-customer")]


@pytest.mark.parametrize(
    ("then", "now", "detail"),
    [
        ("general,,,", "一般,なし,,", None),
        ("general,,,", ",,,", None),
        ("floor-heating,set,,", "floor-heating,bath-dryer;stove,,", None),
        ("general,,1500,", "general,,1500.00,", None),
        ("heating,,,", "general,,,", "the plan Gas heating (heating) as last month"),
        ("retired,,,", "general,,,", "the plan retired as last month"),
        ("general,electricity,,", "general,,,", "electricity as last month, but found no discount"),
        ("general,fuel-switch=3,,", "general,fuel-switch=4,,", "found the discount fuel-switch 4%"),
        ("general,,,", "general,,0,", "but found an own basic charge of 0 yen"),
        ("general,,,150", "general,,,151", "an own unit rate of 150 yen as last month"),
    ],
)
def test_terms(against, then, now, detail):
    header = "customer,usage,plan,discounts,own_basic_charge,own_unit_rate\n1,30,"
    _result, doubts = against(header + then, header + now)
    found = [(each["kind"], detail in each["detail"]) for each in doubts]
    assert found == [("plan-changed", True)] * bool(detail)


def test_a_column_of_terms_that_one_month_lacks(kinds):
    bare, full = "customer,usage\n1,30\n", "customer,usage,plan\n1,30,heating\n"
    assert (kinds(bare, full), kinds(full, bare)) == ([], [("1", "plan-changed")])


def test_an_amount_that_is_given_each_month_is_no_term(kinds, tariff):
    tariff("adjustment: none\ndiscounts: {apology: {yen: given}}")
    header = "customer,usage,apology\n"
    assert kinds(header + "1,30,500\n", header + "1,30,\n", "--tariffs t.yaml") == []


def test_the_most_yen_at_stake_come_first(against):
    header = f"{READINGS},plan\n"
    last = "".join(f"{n},0,{m3},heating\n" for n, m3 in enumerate([30, 30, 500, 30, 30, 30, 30]))
    now = "0,30,60,general\n1,40,70,heating\n2,500,500,heating\n3,30,130,heating\n"
    now += "5,30,60,heating\n6,30,60,heating\n"
    _result, doubts = against(header + last, header + now)
    # About 500, 70 and 10 m3 of gas; between the last two a whole bill; and then 3% of a bill.
    order = ["usage-drop", "usage-jump", "missing-customer", "reading-gap", "plan-changed"]
    assert [each["kind"] for each in doubts] == order


def test_only_the_largest_are_shown_without_a_file(write, run):
    write("last.csv", "customer,usage\n" + "".join(f"{n},10\n" for n in range(3000)))
    write(
        "now.csv", "customer,usage\n" + "".join(f"{n},{100 + n * 7 % 3000}\n" for n in range(3000))
    )
    result = run("batch now.csv --month 2025-02 --previous last.csv")
    shown = [line for line in result.err.splitlines() if line.startswith("doubt")]
    assert (result.status, len(shown)) == (3, 10)
    assert ("3,099 m3" in shown[0], "3,090 m3" in shown[9]) == (True, True)
    assert "Doubts: 3,000 (usage-jump 3,000). --doubts lists them all." in result.err


def test_an_estimated_reading_is_multiplied_like_a_real_one(kinds):
    last = f"{READINGS},multiplier,usage,estimated\n1,100,,10,30,yes\n"
    assert kinds(last, f"{READINGS},multiplier\n1,103,106,10\n") == []


@pytest.mark.parametrize(("column", "found"), [("memo", False), ("estimated", True)])
def test_an_estimate_is_doubted_only_if_last_month_could_show_one(kinds, column, found):
    last, now = f"{READINGS},{column}\n1,70,100,\n", f"{READINGS},previous_estimate\n1,100,160,30\n"
    assert kinds(last, now) == [("1", "reading-gap")] * found


def test_a_number_of_days_is_no_first_day(kinds):
    now = "customer,usage,days,reading_date\n1,30,30,2025-02-10\n2,30,32,2025-02-10\n"
    assert kinds(JANUARY, now) == []


def test_bills_without_a_column_of_discounts_had_none(kinds, run, write):
    write("january.csv", "customer,usage\n1,30\n")
    bills = run("batch january.csv --month 2025-01 --plan heating").out
    now = "customer,usage,plan,discounts\n1,30,heating,{}\n"
    assert kinds(bills, now.format("")) == []
    assert kinds(bills, now.format("electricity")) == [("1", "plan-changed")]


@pytest.mark.parametrize(
    ("now", "yen"),
    [
        ("100,110,2025-01-11", 100),  # one day is never billed, of a basic charge of 3,000
        ("100,110,2025-01-13", 300),
        ("100,110,2025-01-08", 200),  # two days are billed twice
        ("102,112,2025-01-10", 140),  # 2 m3 at 70 yen are never billed
        ("97,107,2025-01-10", 210),
    ],
)
def test_the_yen_at_stake_in_a_gap(against, tariff, now, yen):
    plans = "plans: {general: {basic_charge: 3000, base_unit_rate: 70}}"
    tariff(f"subsidy: none\nadjustment: none\n{plans}")
    header = f"{READINGS},previous_reading_date,reading_date\n"
    result, doubts = against(
        f"{header}1,90,100,2024-12-10,2025-01-10\n",
        f"{header}1,{now},2025-02-10\n",
        "--tariffs t.yaml",
    )
    assert (len(doubts), f"(about {yen} yen)" in result.err) == (1, True)
