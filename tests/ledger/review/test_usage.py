"""Doubts about usage. Customer 1 is the one in question, and the rest set the season."""

import pytest

from tests.ledger.review.offices import simulate

JUMP, DROP = [("1", "usage-jump")], [("1", "usage-drop")]


def ledger(first, others, header="customer,usage"):
    return f"{header}\n1,{first}\n" + "".join(f"{number},{others}\n" for number in range(2, 7))


@pytest.mark.parametrize(
    ("last", "now", "others", "expected"),
    [
        (20, 60, 100, []),
        (20, 61, 100, JUMP),
        (20, 5, 100, []),
        (20, 4, 100, DROP),
        # Everyone's rises by half, so 30 m3 is expected.
        (20, 90, 150, []),
        (20, 91, 150, JUMP),
        (20, 7, 150, DROP),
        (20, 8, 150, []),
        # The season counts for no more than twice, and no less than half.
        (20, 120, 300, []),
        (20, 121, 300, JUMP),
        (20, 30, 30, []),
        (20, 31, 30, JUMP),
        # A difference of under 3 m3 is none.
        (1, "3.9", 100, []),
        (1, 4, 100, JUMP),
        (0, 2, 100, []),
        (0, 3, 100, JUMP),
        (2, 0, 100, []),
        (3, 0, 50, DROP),
    ],
)
def test_the_limits(kinds, last, now, others, expected):
    assert kinds(ledger(last, 100), ledger(now, others)) == expected


@pytest.mark.parametrize(
    ("now", "options", "expected"),
    [
        (30, "--usage-limits 50-150", []),
        (31, "--usage-limits 50-150", JUMP),
        (9, "--usage-limits ５０%～１５０%", DROP),
        (0, "--usage-limits 0-300", []),
        (69, "--least-difference 50", []),
        (70, "--least-difference 50", JUMP),
    ],
)
def test_the_offices_own_limits(kinds, now, options, expected):
    assert kinds(ledger(20, 100), ledger(now, 100), options) == expected


@pytest.mark.parametrize("limits", ["100-300", "25-100", "300", "a-b", "0.25-3"])
def test_limits_that_make_no_sense(against, limits):
    result, _doubts = against(ledger(1, 1), ledger(1, 1), f"--usage-limits {limits}")
    result.refused("like 50-250", status=2)


@pytest.mark.parametrize(
    ("last", "now", "expected"),
    [
        ("5,5", "30,30", []),
        ("30,30", "5,5", []),
        ("30,30", "30,5", JUMP),
        ("0,2", "25,30", []),  # two days without gas say nothing
        ("30,30", "0,2", []),
        ("30,30", "0,15", DROP),
    ],
)
def test_usage_is_compared_by_the_day(kinds, last, now, expected):
    header = "customer,usage,days"
    assert kinds(ledger(last, "30,30", header), ledger(now, "30,30", header)) == expected


def test_a_mistake_in_everyones_usage_is_no_season(kinds):
    assert {kind for _who, kind in kinds(ledger(20, 30), ledger(200, 300))} == {"usage-jump"}


def test_a_doubt_says_what_was_expected_and_changes_no_bill(against, run):
    result, doubts = against(ledger(23, 29), ledger(4999, 29), "--strict --fail-on-warning")
    assert (result.status, result.out) == (3, run("batch now.csv --month 2025-02").out)
    # Band F: 10,728.43 + 137.87 x 4,999.
    assert doubts == [
        {
            "customer": "1",
            "name": "",
            "kind": "usage-jump",
            "detail": "Expected about 23 m3 after last month's 23, but found 4,999 m3.",
            "total": "699940",
            "line": "2",
        }
    ]


@pytest.mark.parametrize(("current", "doubted"), [(20, False), (3000, True)])
def test_a_gross_rollover_suggests_an_exchange(against, current, doubted):
    header = "customer,previous_reading,current_reading\n"
    _result, doubts = against(
        header + "1,9960,9990\n", f"{header}1,9990,{current}\n", "--meter-digits 4"
    )
    assert ["meter exchange" in each["detail"] for each in doubts] == [True] * doubted


def test_doubts_alone_go_by_the_column(batch, rows):
    result = batch(
        "customer,usage,previous_usage\n1,61,20\n2,0,20\n3,29,29\n4,29,\n", "--doubts d.csv"
    )
    found = [(each["customer"], each["kind"]) for each in rows("d.csv")]
    assert (result.status, found) == (3, [*JUMP, ("2", "usage-drop")])


@pytest.mark.parametrize(
    ("row", "warned"),
    [
        ("4999,23", True),
        ("101,20", True),
        ("100,20", False),
        ("64,2", False),  # 62 x 160.79 is under 10,000 yen
        ("65,2", True),
        ("100,0", False),
        ("101,0", True),
        ("0,500", False),
    ],
)
def test_without_a_review_only_a_gross_jump_is_a_warning(batch, row, warned):
    result = batch(f"usage,previous_usage\n{row}\n")
    assert (result.status, len(result.warnings)) == (0, warned)
    assert batch(f"usage,previous_usage\n{row}\n", "--fail-on-warning").status == warned


def test_a_new_tenant_is_not_held_to_the_last_ones_usage(batch):
    text = "usage,previous_usage,days,period\n200,2,30,move-in\n"
    assert batch(text, "--doubts d.csv").status == 0


@pytest.mark.parametrize(
    ("customers", "offices"), [(2, 150), (5, 48), (20, 24), (200, 6), (2000, 6)]
)
def test_simulated_offices(run, customers, offices):
    ordinary, false, mistakes, missed = simulate(run, customers, offices)
    assert (missed, mistakes > 0) == (0, True)
    assert false < 0.005 * ordinary


def test_days_without_a_supply_do_not_count(kinds):
    header = "customer,usage,suspended_days"
    assert kinds(ledger("30,", "30,", header), ledger("5,25", "30,", header)) == []


@pytest.mark.parametrize(("usage", "expected"), [(84, []), (85, JUMP)])
def test_one_other_customer_sets_only_half_the_season(kinds, usage, expected):
    # The season lies between 100% and 200%, at 141%, and 3 x 1.414 x 20 is 84.9.
    assert kinds("id,usage\n1,20\n2,20\n", f"id,usage\n1,{usage}\n2,40\n") == expected


def test_a_recorded_exchange_is_no_rollover(against):
    header = "id,previous_reading,current_reading,removed_reading,installed_reading\n"
    last, now = header + "1,9960,9990,,\n", header + "1,9990,3000,9995,0\n"
    (doubt,) = against(last, now, "--meter-digits 4")[1]
    assert doubt["detail"].endswith("but found 3,005 m3.")


def test_nothing_is_said_to_be_expected_after_a_month_without_gas(against):
    _result, (doubt,) = against(ledger(0, 29), ledger(40, 29))
    assert doubt["detail"] == "Found 40 m3 after last month's 0."


@pytest.mark.parametrize(("customers", "is_said"), [(1, False), (9, False), (10, True)])
def test_a_handful_of_customers_have_no_typical_usage(against, customers, is_said):
    def everyone(usage):
        return "customer,usage\n" + "".join(f"{at + 1},{usage + at}\n" for at in range(customers))

    result, _doubts = against(everyone(100), everyone(110))
    assert ("typically" in result.err, "No usage could be" in result.err) == (is_said, False)
