"""Caveats are shown as one only if they differ by their month and nothing else."""

import re

import pytest

FIXED = "subsidy: none\nadjustment: none\nconfirmed_through: 2024-12\n"


def caveats(result):
    return re.findall(r"^caveat .*?: (.*)", result.err, re.MULTILINE)


@pytest.mark.parametrize(
    "messages",
    [
        ["The 2025-01 notice (basic charge) is unsure.", "The 2025-01 notice (rate) is unsure."],
        ["The rise of 2024-04 is derived.", "The rise of 2024-10 is derived."],
    ],
)
def test_a_tariffs_own_caveats_stay_apart(run, tariff, messages):
    entries = ", ".join(f"{{kind: unverified-figure, message: {each}}}" for each in messages)
    tariff(f"adjustment: none\ncaveats: [{entries}]")
    assert caveats(run("bill --tariffs t.yaml --month 2025-02 --usage 1")) == messages


def test_months_are_merged_and_utilities_are_not(run, tariff, write):
    for name in "East", "West":
        tariff(f"{FIXED}utility: {name}\nname: Gas ({name})", f"d/{name}.yaml")
    rows = "east,2025-03,1\neast,2025-01,1\neast,2025-01,2\nwest,2025-02,1\n"
    write("in.csv", f"utility,month,usage\n{rows}")
    east, west = caveats(run("batch in.csv --tariffs d"))
    assert "(East) tariff is confirmed only through 2024-12, 3 months before 2025-03." in east
    assert east.endswith("The like holds for 2 months in all, from 2025-01. (rows: 3)")
    assert ("(West)" in west, "The like" in west) == (True, False)
