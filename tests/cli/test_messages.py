"""What a script can learn from stderr, and how a terminal shows it."""

import json
import re
import sys
from pathlib import Path

import pytest
from rich.cells import cell_len

from gasbill.cli import progress
from gasbill.cli.app import COMMANDS
from gasbill.output.wrapping import wrap_message

KEYS = ["severity", "kind", "message", "file", "line", "column", "customer", "sheet"]
UNREAD = "id,usage,設備料金\n7,29,450\n"
TENTH_OF_A_PRICE = "--month 2025-02 --price lng=9232"
every_command = pytest.mark.parametrize("command", [*COMMANDS, "prices add", "prices import"])


def messages(result):
    assert result.err.isascii()
    found = [json.loads(line) for line in result.err.splitlines()]
    assert all(list(each) == KEYS for each in found)
    return found


def said(result, *keys):
    return [tuple(each[key] for key in keys) for each in messages(result)]


@pytest.fixture
def terminal(monkeypatch, capsys):
    def terminal(stream, columns):
        monkeypatch.setattr(getattr(sys, stream), "isatty", lambda: True)
        monkeypatch.setenv("COLUMNS", str(columns))
        monkeypatch.setenv("TTY_COMPATIBLE", "0")  # so that Rich adds no colour

    return terminal


@every_command
def test_every_command_takes_the_options_and_gives_a_usage_error_as_json(run, command):
    result = run(command, "--quiet", "--fail-on-warning", "--messages=json", "--nonsense")
    [error] = messages(result)
    assert (result.status, error["severity"], error["kind"]) == (2, "error", "wrong-usage")
    assert "--nonsense" in error["message"]


def test_the_options_may_stand_before_the_command(run):
    assert run(f"--fail-on-warning bill --usage 29 {TENTH_OF_A_PRICE}").status == 1
    assert run("--quiet bill --usage 29 --field total").err == ""
    result = run("prices --quiet --messages json add --month 2027-04 --subsidy 0")
    assert "Put the options" not in messages(result)[0]["message"]


def test_one_commands_options_do_not_hold_for_the_next(run):
    run("bill --usage 29 --quiet --fail-on-warning --messages json")
    result = run("bill --usage 29 --price lng=9232 --field total")
    assert result.status == 0
    assert [line.partition(":")[0] for line in result.err.splitlines()][:2] == ["note", "warning"]


def test_a_bad_row_has_its_file_line_column_and_customer(batch):
    result = batch("お客様番号,使用量\n7,29\n08,abc\n", "--messages json --quiet")
    assert result.status == 1
    assert said(result, "severity", "kind", "file", "line", "column", "customer") == [
        ("error", "bad-row", "in.csv", 3, "使用量", "08"),
        ("error", "stopped-by-bad-rows", None, None, None, None),
    ]


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_a_message_is_the_text_without_its_label(batch, lang):
    lines = batch(UNREAD, f"--lang {lang}").err.splitlines()
    found = messages(batch(UNREAD, f"--lang {lang} --messages json"))
    assert all(line.endswith(each["message"]) for line, each in zip(lines, found, strict=True))
    assert [(each["kind"], each["column"]) for each in found if each["severity"] == "warning"] == [
        ("unread-column", "設備料金")
    ]


def test_a_doubt_has_its_kind_and_customer(write, batch):
    write("jan.csv", "id,前回指針,今回指針\n7,0,10\n")
    result = batch("id,前回指針,今回指針\n7,12,22\n", "--previous jan.csv --messages json --quiet")
    assert said(result, "severity", "kind", "file", "line", "customer") == [
        ("doubt", "reading-gap", "in.csv", 2, "7")
    ]


@pytest.mark.parametrize("line", ["check t.yaml", "bill --usage 1 --tariffs t.yaml"])
def test_a_fault_in_a_tariff_has_its_file_and_line(tariff, run, line):
    tariff("adjustment: none\nsorce: x")
    found = said(run(line, "--messages", "json"), "severity", "kind", "file", "line")
    assert found[0] == ("error", "file-fault", "t.yaml", 2)


def test_a_warning_about_some_rows_has_the_first(batch):
    rows = "".join(f"{number},29,x\n" for number in range(1, 30))
    result = batch(f"id,usage,memo\n{rows}31,29\n7,29,x\n", "--messages json --quiet")
    assert said(result, "kind", "file", "line", "customer") == [
        ("short-rows", "in.csv", 31, None),
        ("repeated-customer", "in.csv", None, "7"),
    ]


@pytest.mark.parametrize("line", ["bill --usage 29", "notice"])
def test_the_caveats_that_strict_refuses_have_their_kinds(run, line):
    found = said(run(f"{line} --month 2026-12 --strict --messages json"), "severity", "kind")
    assert ("caveat", "estimated-price") in found
    assert found[-1] == ("error", "stopped-by-caveat")


def test_quiet_keeps_caveats_and_warnings_and_changes_no_result(batch):
    loud, quiet = (batch(UNREAD, f"--discount electricity {flag}") for flag in ("", "--quiet"))
    assert (quiet.status, quiet.out) == (0, loud.out)
    labels = sorted(line.partition(":")[0] for line in quiet.err.splitlines())
    assert labels == ["caveat [assumed-rule]", "warning"]


def test_an_explanation_on_stderr_is_json_too_and_is_not_silenced(run):
    line = "bill --usage 29 --month 2025-02 --field total --explain --quiet"
    assert "1,729.20 + 160.79 × 29" in run(line).err
    found = messages(run(line, "--messages", "json"))
    assert {each["kind"] for each in found} == {"explanation"}
    assert any("1,729.20 + 160.79 × 29" in each["message"] for each in found)


@pytest.mark.parametrize(("options", "bars"), [("", 1), ("--quiet", 0), ("--messages json", 0)])
def test_progress_is_only_for_someone_who_watches(batch, terminal, monkeypatch, options, bars):
    started = []
    monkeypatch.setattr(progress, "_DELAY_SECONDS", -1)
    monkeypatch.setattr(progress, "_start", lambda _task, stack: started.append(stack) or float)
    terminal("stderr", 80)
    batch("id,usage\n7,29\n", options)
    assert len(started) == bars


@pytest.mark.parametrize(
    "line",
    [
        "bill --usage 29",
        "adjust",
        "rates",
        "rates --quick-table 0..5",
        "compare --usage 29",
        "notice --output out.html",
        "batch in.csv --output out.csv",
        "invoices in.csv --tariffs issuer.yaml --output out.html",
        "reprice in.csv --billed 請求額 --output out.csv",
    ],
)
def test_a_warning_stops_a_command_before_it_writes(write, run, line):
    write("in.csv", "id,usage,請求額\n7,29,6392\n")
    write("issuer.yaml", "format: 1\nissuer: {name: 見本ガス, registration_number: T9000000000000}")
    result = run(f"{line} {TENTH_OF_A_PRICE} --fail-on-warning --messages json --quiet")
    assert (result.status, result.out, list(Path().glob("out*"))) == (1, "", [])
    assert ("warning", "unlikely-price") in said(result, "severity", "kind")
    assert said(result, "kind")[-1] == ("stopped-by-warning",)
    assert run(f"{line} {TENTH_OF_A_PRICE}").status == 0


def test_a_caveat_or_a_note_is_no_warning(run):
    result = run("bill --usage 29 --discount electricity --field total --fail-on-warning")
    assert (result.status, "caveat" in result.err, "note" in result.err) == (0, True, True)


@pytest.mark.parametrize("lang", ["en", "ja"])
@pytest.mark.parametrize("columns", [40, 57, 80])
def test_a_terminal_gets_the_same_words_in_lines_that_fit(batch, terminal, lang, columns):
    piped = batch(UNREAD, f"--lang {lang}").err
    terminal("stderr", columns)
    shown = batch(UNREAD, f"--lang {lang}").err
    assert max(map(cell_len, piped.splitlines())) > columns
    assert max(map(cell_len, shown.splitlines())) <= columns
    assert "".join(shown.split()) == "".join(piped.split())
    assert "'設備料金'" in shown
    assert re.findall("[!-~]+", shown) == re.findall("[!-~]+", piped)


def test_a_command_to_copy_is_not_wrapped(run, terminal):
    terminal("stdout", 40)
    *prose, command = run("init office").out.splitlines()
    assert max(map(len, prose)) <= 40
    assert command.split()[:2] + command.split()[-2:-1] == ["gasbill", "run", "--output"]


@pytest.mark.parametrize(
    ("text", "columns", "lines"),
    [
        ("one two three", 13, ["one two three"]),
        ("one two three", 12, ["one two", "  three"]),
        ("Give --column usage=当月量 now.", 24, ["Give", "  --column usage=当月量", "  now."]),
        ("前回検針日を指定してください。", 20, ["前回検針日を", "  指定してください。"]),
        ("a very/long/path.csv b", 8, ["a", "  very/long/path.csv", "  b"]),
        ("a b\n  Add the key.", 10, ["a b", "  Add the", "  key."]),
        ("See 2月の検針.csv:4 now", 12, ["See", "  2月の検針.csv:4", "  now"]),
        ("契約種別「一般」です。", 14, ["契約種別", "  「一般」です。"]),
    ],
)
def test_where_a_message_is_broken(text, columns, lines):
    assert wrap_message(text, columns).split("\n") == lines
