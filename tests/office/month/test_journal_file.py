"""The journal as a file: what it holds, when it is refused, and months that have none."""

import csv
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from gasbill.inputs.table import INPUTS
from gasbill.model.request import BankDetails
from gasbill.office.journal.entries import COLUMNS

JOURNAL = Path("months/2025-01/journal.csv")
RELEASED = Path(__file__).parents[2] / "released/1.2.0"


def entries():
    with JOURNAL.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_it_has_a_column_for_every_input_but_the_bank_account():
    assert set(INPUTS) - set(COLUMNS) == set(BankDetails._fields)


def test_what_it_holds(bill):
    bill("01,a,JAN,100,110", "2,b,JAN,200,220", options="--skip customer=2 --issue-date 2025-01-15")
    names = "entry", "customer", "first_day", "last_day", "billed_usage", "total", "tax", "issued"
    assert [[each[name] for name in names] for each in entries()] == [
        ["bill", "01", "2024-12-11", "2025-01-10", "10", "2000", "181", "2025-01-15"],
        ["left-out", "2", "2024-12-11", "2025-01-10", "20", "", "", ""],
    ]


@pytest.mark.parametrize("name", ["=1+1", "'a", 'a,"b"', "a\r\nb"])
def test_a_name_stays_text_and_comes_back(month, data, name):
    with open("in.csv", "w", newline="") as file:
        csv.writer(file).writerows([["id", "name", "usage"], ["1", name, "5"]])
    assert month("in.csv --month 2025-01").status == 0
    assert not entries()[0]["name"].startswith("=")
    assert data("account 1").json["name"].split() == name.split()


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: content.replace(b",2000,", b",2001,"),
        lambda content: content[:-40],
        lambda content: b"",
        None,
    ],
    ids=["edited", "cut", "empty", "removed"],
)
def test_a_damaged_journal_is_refused_until_it_is_put_back(month, run, damage):
    month("jan.csv")
    JOURNAL.write_bytes(damage(JOURNAL.read_bytes())) if damage else JOURNAL.unlink()
    for result in month("feb.csv"), run("account 1"), run("reprice months"):
        result.refused("journal.csv is not as gasbill wrote it", "Copy journal.bak")
    shutil.copy(JOURNAL.with_suffix(".bak"), JOURNAL)
    assert month("feb.csv").status == 0


def test_without_a_copy_the_month_is_run_again(month):
    month("jan.csv")
    JOURNAL.unlink()
    JOURNAL.with_suffix(".bak").unlink()
    month("feb.csv").refused("from a backup", "--replace")
    assert "No bill changed." in month("jan.csv --replace").out
    assert month("feb.csv").status == 0


def test_two_runs_at_once_lose_nothing(office, ledger, record):
    command = [sys.executable, "-m", "gasbill", "run", "--tariffs", "office", "--part", "--quiet"]
    files = [ledger(f"{each}.csv", f"{each},n{each},JAN,0,10") for each in (1, 2, 3)]
    runs = [subprocess.Popen([*command, each], stdout=subprocess.DEVNULL) for each in files]
    assert [each.wait() for each in runs] == [0, 0, 0]
    assert sorted(each["customer"] for each in entries()) == ["1", "2", "3"]
    assert record("2025-01")["totals"]["total"] == 6000


@pytest.fixture
def november(run, write):
    """Run rows after the October that version 1.2.0 wrote, with 9,405 + 7,975 + 6,818 yen."""
    for name in "dealer", "months":
        shutil.copytree(RELEASED / name, name)

    def november(rows, options="--month 2026-11"):
        write("in.csv", f"お客様番号,氏名,料金表No,前回指針,今回指針,個別基本料金\n{rows}")
        return run(f"run in.csv --tariffs dealer --payment-method 振込 {options}")

    return november


def test_a_month_without_a_journal_is_gone_on_from(november, tree, data):
    before = tree()
    rows = "1001,見本 一郎,1,{},140.5,\n1002,見本 花子,1,,96,1500\n1003,見本 次郎,2,,53.2,\n"
    assert "0.5 m3 would be invoiced twice" in november(rows.format(130)).err
    assert november(rows.format(130.5)).status == 0
    assert before.items() <= tree().items()
    # October's estimate of 4 m3 is taken off, and its balance of 2,000 yen is no charge.
    found = data("account 1003").json["rows"]
    assert [(each["usage"], each["billed"]) for each in found] == [("4", 4818), ("4", 4818)]


def test_a_month_without_a_journal_is_reprinted_repriced_and_added_to(november, run, data, pages):
    [page] = pages(run("invoices months/2026-10 --customer 1002").out)
    assert "7,975円" in page
    assert "2026年10月15日" in page
    assert (data("reprice months").json["before"], data("reprice months").json["change"]) == (
        24198,
        0,
    )
    added = november("1004,見本 四郎,1,0,1,\n", "--month 2026-10 --part --format json")
    assert json.loads(added.out)["totals"]["total"] == 24198 + 2750
