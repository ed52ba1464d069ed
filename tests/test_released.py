"""The two promises to users: each release's files still open, and its outputs still hold.

`released/` has a folder for each version, with files that it wrote or read, and what it printed
for each call. None of it may be edited.
"""

import csv
import json
import shutil
from pathlib import Path

import pytest

RELEASED = Path(__file__).with_name("released")
CALLS = [
    json.loads(line) | {"version": path.parent.name}
    for path in sorted(RELEASED.glob("*/outputs.jsonl"))
    for line in path.read_text("utf-8").splitlines()
]
WORDING = {"message", "reason", "source", "label", "detail", "notes", "warning"}
# These differ with the release that runs, and with the system's separator in a path.
WORDING |= {"version", "file"}


def released_part(new, old):
    """`new` without the keys added since, and with the old wording of messages."""
    if isinstance(old, dict):
        return {
            key: old[key] if key in WORDING else released_part(new[key], old[key]) for key in old
        }
    if isinstance(old, list):
        return [released_part(*pair) for pair in zip(new, old, strict=True)]
    return new


@pytest.mark.parametrize(
    "call", CALLS, ids=lambda call: f"{call['version']}-{call['call'].split()[0]}"
)
def test_a_released_call(run, monkeypatch, call):
    monkeypatch.chdir(RELEASED / call["version"])
    result, old = run(call["call"]), call["output"]
    assert result.status == call["status"]
    if isinstance(old, dict):
        new = json.loads(result.out)
        # A new warning of a real mistake is no break.
        if call["version"] == "1.1.0" and call["call"].startswith("check dealer"):
            assert "T0000000000000 fails its check digit" in new["rows"].pop()["problem"]
            new["warnings"] -= 1
        assert json.dumps(released_part(new, old)) == json.dumps(old)
    else:
        before, now = (list(csv.reader(text.splitlines())) for text in (old, result.out))
        assert [row[: len(before[0])] for row in now] == before


def test_a_released_month_with_a_journal_is_gone_on_from(run, data, monkeypatch):
    monkeypatch.chdir(shutil.copytree(RELEASED / "1.3.0", "office"))
    reprint = run("invoices months/2026-10 --customer 1001")
    assert (reprint.warnings, "11,860円" in reprint.out) == ([], True)
    dates = "--issue-date 2026-11-16 --debit-date 2026-11-27"
    record = data(f"run november.csv --tariffs dealer --payments answer.txt {dates}").json
    # At 1,800 yen and 600 yen/m3, and 10% tax. 1001's debit was collected, and 12 m3 are 9,900.
    # 1002's bounced: 5,940 for 6 m3, and 5,280. 1003 has 4.5 m3 and 3,000 of sales, which are
    # 8,250, and has paid 4,000 of 4,790.
    assert record["totals"]["total"] == 9900 + (5940 + 5280) + (8250 + 790)
    assert [each["total"] for each in record["debits"]] == [9900 + 5940 + 5280]
