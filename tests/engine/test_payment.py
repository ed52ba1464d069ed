from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gasbill

FLAT = (
    "adjustment: none\nsubsidy: none\nplans: {general: {basic_charge: 4500, base_unit_rate: 0}}\n"
)
INTEREST = (
    FLAT + "payment: {due_days: 30, late_interest: {percent_per_day: 0.0274, grace_days: 10}%s}\n"
)
# 2025's national holidays with their substitutes, and the days that banks close for the new year.
CLOSED = {
    1: (1, 2, 3, 13), 2: (11, 23, 24), 3: (20,), 4: (29,), 5: (3, 4, 5, 6), 7: (21,),
    8: (11,), 9: (15, 23), 10: (13,), 11: (3, 23, 24), 12: (31,),
}  # fmt: skip
LENGTHS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
YEAR = [(month, day) for month, length in enumerate(LENGTHS, 1) for day in range(1, length + 1)]


@settings(max_examples=150)
@given(read=st.integers(0, 320), late=st.integers(0, 40))
def test_against_an_independent_day_count(tariff, read, late):
    due = read + 30
    while due % 7 in (3, 4) or YEAR[due][1] in CLOSED.get(
        YEAR[due][0], ()
    ):  # 1 January is a Wednesday
        due += 1
    paid = min(due + late, 364)
    bill = gasbill.bill(
        1,
        tariffs=tariff("tax: excluded\n" + INTEREST % ""),
        reading_date=date(2025, *YEAR[read]),
        paid=date(2025, *YEAR[paid]),
    )
    assert bill.due_date == date(2025, *YEAR[due])
    assert bill.late_charge == (4500 * 274 * (paid - due) // 10**6 if paid - due > 10 else 0)


@pytest.mark.parametrize(
    ("stated", "due", "kinds"),
    [
        ("", "2026-01-05", ["assumed-rule"]),
        ("banks", "2026-01-05", []),
        ("sundays", "2025-12-31", []),
        ("none", "2025-12-31", []),
    ],
)
def test_holidays(tariff, data, stated, due, kinds):
    tariff(INTEREST % (stated and f", holidays: {stated}"))
    got = data("bill --tariffs t.yaml --usage 1 --reading-date 2025-12-01")
    assert (got.json["due_date"], got.json["late_charge"], got.kinds) == (due, None, kinds)


@pytest.mark.parametrize(
    ("base", "charge", "kinds"),
    [("", 112, ["assumed-rule"]), ("gas-charge", 112, []), ("with-fees", 137, [])],
)
def test_interest_is_on_the_charge_before_tax(tariff, data, base, charge, kinds):
    # 100 days on 4,500 - 409, or on 5,500 - 500
    tariff(INTEREST % (base and f", base: {base}") + "fees: {rent: {yen: 1000, automatic: true}}")
    got = data("bill --tariffs t.yaml --usage 1 --reading-date 2025-06-01 --paid 2025-10-09")
    assert (got.json["late_charge"], got.kinds) == (charge, kinds)


@pytest.mark.parametrize(
    ("tax", "total", "late"), [("included", 4500, 4635), ("excluded", 4950, 5098)]
)
def test_early_and_late_totals(tariff, run, data, batch, column, tax, total, late):
    tariff(f"tax: {tax}\n{FLAT}payment: {{early_days: 20, late_percent: 3}}")
    line = "bill --tariffs t.yaml --usage 1 --reading-date 2025-02-05 --paid"
    on_time, overdue = (data(line, day).json for day in ("2025-02-25", "2025-02-26"))
    assert [
        on_time[key] for key in ("total", "early_until", "due_date", "late_total", "late_charge")
    ] == [total, "2025-02-25", None, late, 0]
    assert overdue["late_charge"] == late - total
    assert "4,500 × 3%" in run(line, "2025-02-26", "--explain").out
    rows = batch(
        "usage,検針日,入金日\n1,2025/2/5,2025/2/26\n1,2025/2/6,2025/2/26\n1,2025/2/6,\n",
        "--tariffs t.yaml",
    )
    assert column(rows, "late_charge") == [str(late - total), "0", ""]


def test_paying_needs_terms_and_a_reading_date(tariff, run, data):
    assert data("bill --usage 1 --reading-date 2025-02-05").json["due_date"] is None
    run("bill --usage 1 --reading-date 2025-02-05 --paid 2025-03-01").refused("no terms of payment")
    tariff(INTEREST % "")
    line = "bill --tariffs t.yaml --usage 1 --paid 2025-03-01"
    run(line).refused("--paid needs --reading-date", status=2)
    run(f"{line} --reading-date 2025-03-02").refused("comes before the reading")


@pytest.mark.parametrize(
    ("terms", "read_on", "due"),
    [
        ("due_date: {day: 27, months_after: 1}", "2025-01-31", "2025-02-27"),
        ("due_date: {day: 27, months_after: 1}", "2025-02-01", "2025-03-27"),
        ("due_date: {day: 27, months_after: 1}", "2025-03-10", "2025-04-28"),  # from a Sunday
        ("due_date: {day: 31, months_after: 1}", "2025-01-10", "2025-02-28"),
        ("due_date: {day: 30, months_after: 1}", "2024-01-10", "2024-02-29"),
        ("due_date: {day: 6, months_after: 2}", "2025-12-10", "2026-02-06"),
        ("due_date: {day: 27, months_after: 0}", "2025-02-27", "2025-02-27"),
        ("due_days: 30", "2025-11-29", "2025-12-29"),
        ("due_days: 30, extra_holidays: 12月29日", "2025-11-29", "2025-12-30"),
        ("due_days: 30, extra_holidays: [12-29, 12/30]", "2025-11-29", "2026-01-05"),
        (
            "due_date: {day: 14, months_after: 1}, extra_holidays: [8-14]",
            "2025-07-01",
            "2025-08-15",
        ),
    ],
)
def test_a_fixed_due_date_and_a_suppliers_own_holidays(tariff, priced, terms, read_on, due):
    tariff(FLAT + f"payment: {{{terms}, holidays: banks}}")
    got = priced(f"bill --tariffs t.yaml --usage 1 --reading-date {read_on}")
    assert (got.json["due_date"], got.kinds) == (due, [])


@pytest.mark.parametrize(("holidays", "kinds"), [("8-14", []), ("8-14, 8-15", ["assumed-rule"])])
def test_only_a_move_past_an_unstated_holiday_is_assumed(tariff, data, holidays, kinds):
    tariff(FLAT + f"payment: {{due_days: 30, extra_holidays: [{holidays}]}}")
    assert data("bill --tariffs t.yaml --usage 1 --reading-date 2025-07-15").kinds == kinds


def test_interest_runs_from_a_fixed_due_date(tariff, data):
    """4,091 before tax x 0.0274% x 11 days."""
    tariff((INTEREST % "").replace("due_days: 30", "due_date: {day: 27, months_after: 1}"))
    line = "bill --tariffs t.yaml --usage 1 --reading-date 2025-01-10 --paid"
    assert [data(line, day).json["late_charge"] for day in ("2025-03-09", "2025-03-10")] == [0, 12]


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ("due_date: {day: 27, months_after: 0}", "comes before the reading"),
        ("due_date: {day: 32, months_after: 1}", "from 1 to 31"),
        ("due_date: {day: 27}", "months_after is missing"),
        ("due_date: {day: 27, months_after: 1}, due_days: 30", "cannot be combined"),
        ("due_days: 30, extra_holidays: [2-30]", "not a month and a day"),
        ("due_days: 30, extra_holidays: [2025-12-29]", "without a year"),
        (f"due_days: 30, extra_holidays: {[f'{m}-{d}' for m, d in YEAR[:61]]}", "over 60"),
    ],
)
def test_terms_that_give_no_due_date(tariff, run, terms, message):
    tariff(FLAT + f"payment: {{{terms}}}")
    run("bill --tariffs t.yaml --usage 1 --reading-date 2025-02-28").refused(message)
