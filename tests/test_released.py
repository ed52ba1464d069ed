"""The two promises to users: each release's files still open, and its outputs still hold.

`released/` has a folder for each version, with files that it wrote or read, and what it printed
for each call. None of it may be edited.
"""

import csv
import json
from pathlib import Path

import pytest

RELEASED = Path(__file__).with_name("released")
CALLS = [
    json.loads(line) | {"version": path.parent.name}
    for path in sorted(RELEASED.glob("*/outputs.jsonl"))
    for line in path.read_text("utf-8").splitlines()
]
WORDING = {"message", "reason", "source", "label", "detail", "notes", "warning"}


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
