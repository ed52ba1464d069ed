import csv
import textwrap

import pytest


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def rows():
    """Read a CSV file that gasbill wrote."""
    return rows_of


@pytest.fixture
def against(write, run):
    """Price February against January, and give the result with its doubts."""

    def against(last, now, options="", month="--month 2025-02"):
        write("last.csv", textwrap.dedent(last).lstrip())
        write("now.csv", textwrap.dedent(now).lstrip())
        result = run(f"batch now.csv {month} --previous last.csv --doubts doubts.csv {options}")
        return result, rows_of("doubts.csv") if result.status in (0, 3) else None

    return against


@pytest.fixture
def kinds(against):
    """The same, for just each doubt's customer and kind."""

    def kinds(last, now, options=""):
        result, doubts = against(last, now, options)
        assert doubts is not None, result.err
        assert result.status == (3 if doubts or "0 rejected" not in result.err else 0)
        return [(each["customer"], each["kind"]) for each in doubts]

    return kinds
