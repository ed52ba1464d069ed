"""The batch's caches never change a bill: each row equals the same request made alone."""

import csv
import io
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gasbill
from gasbill.sheets import delimited

BANDS = "plans: {general: {bands: [{up_to: 2, basic_charge: 900, base_unit_rate: %d}, "
BANDS += "{basic_charge: 990, base_unit_rate: 150}]}}\n"
RULES = (
    "adjustment: none\nsubsidy: none\nmeter_step: %s\nfees: {rent: {yen: given, automatic: true}}\n"
)
READINGS = st.sampled_from(
    ["0", "1", "2", "3.9", "4.1", "04", "4.25", "98", "99", "101", "102", "", "５"]
)
ROWS = st.fixed_dictionaries(
    {
        "reading_date": st.integers(3, 5).map(lambda day: date(2025, 2, day)),
        "days": st.sampled_from([10, 11, 30, 31, 40]),
        "previous_reading": READINGS,
        "current_reading": READINGS,
        "removed_reading": st.sampled_from(["", "", "0", "3"]),
        "installed_reading": st.sampled_from(["", "0", "0", "1"]),
        "meter_digits": st.sampled_from(["", "2"]),
        "rent": st.sampled_from(["", "50"]),
    }
)


@pytest.mark.parametrize(
    ("step", "more"),
    [
        ("1", ""),
        ("0.1", "payment: {due_days: 30}\n"),
        ("5", ""),
        ("1", "changeover: {date: 2025-02-01, cut: old}\n"),
    ],
)
@settings(max_examples=25)
@given(rows=st.lists(ROWS, min_size=15, max_size=30), block=st.sampled_from([1, 10_000]))
def test_each_row_equals_its_bill(tariff, batch, monkeypatch, step, more, rows, block):
    monkeypatch.setattr(delimited, "_BLOCK_CHARACTERS", block)
    tariff(RULES % "0.1" + BANDS % 195, "d/old.yaml")
    tariff(f"from: 2025-02\n{more}" + RULES % step + BANDS % 200, "d/new.yaml")
    lines, expected = [], []
    for number, row in enumerate(rows):
        row = {
            "customer": number,
            **dict(sorted(row.items())),
            "previous_reading_date": row["reading_date"] - timedelta(row["days"]),
        }
        days, rent = row.pop("days"), row["rent"]
        lines.append(",".join(map(str, row.values())))
        keywords = {name: value for name, value in row.items() if value != "" and name != "rent"}
        try:
            bill = gasbill.bill(tariffs="d", fees={"rent": rent or 0}, **keywords)
        except gasbill.GasbillError:
            continue
        expected.append(
            [str(each or "") for each in (number or "0", bill.total, days, bill.due_date)]
        )
    result = batch("\n".join([",".join(row), *lines, ""]), "--tariffs d --detail --rejects r.csv")
    got = csv.DictReader(io.StringIO(result.out))
    assert [
        [each[key] for key in ("customer", "total", "days", "due_date")] for each in got
    ] == expected
