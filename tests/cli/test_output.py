import csv
import os
import re
import subprocess
import sys

import pytest

GASBILL = [sys.executable, "-m", "gasbill"]
REPORTS = [
    "adjust",
    "rates",
    "bill --usage 29",
    "plans",
    "prices --month 2025-02",
    "compare --usage 29",
    "history",
    "rates --quick-table 0..3",
]


def spawn(*arguments, **environment):
    return subprocess.run([*GASBILL, *arguments], capture_output=True, env=os.environ | environment)


@pytest.mark.parametrize("line", REPORTS)
def test_every_format(run, data, line):
    record = data(line).json
    assert {"utility", "month", "caveats"} <= record.keys()
    assert record.keys() == data(line, "--lang", "ja").json.keys()
    rows = list(csv.DictReader(run(line, "--format", "csv").out.splitlines()))
    assert len(rows) == len(record.get("rows", [record]))
    assert "caveats" in rows[0]


def test_json_types(data):
    got = data("bill --usage 29").json
    assert [
        got[key]
        for key in (
            "usage",
            "basic_charge",
            "unit_rate",
            "volume_charge",
            "discount",
            "tax",
            "total_before_tax",
            "days",
        )
    ] == ["29", "1729.20", "160.79", "4662.91", 0, 581, 5811, None]


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("adjust --field prices.lng", "92320"),
        ("adjust --field net_adjustment", "22.34"),
        ("rates --field rows.1.previous_unit_rate", "170.52"),
        ("bill --usage 1 --field days", "null"),
        ("bill --usage 1 --field caveats", "[]"),
    ],
)
def test_field(run, line, value):
    assert run(line, "--month", "2025-02") == (0, value + "\n", "")


def test_the_default_month_is_said(run):
    assert "2025-02 is the latest confirmed month" in run("bill --usage 29").out
    assert "2025-02 is the latest confirmed month" in run("bill --usage 29 --field total").err


def test_names_in_any_case_or_in_japanese(data, monkeypatch):
    got = data("bill --usage 1 --utility 大分ガス --plan 発電湯〜わくぷらん").json
    assert (got["utility"], got["plan"]) == ("oita", "cogeneration")
    monkeypatch.setenv("GASBILL_UTILITY", "OITA")
    assert data("bill --usage 1 --plan Hot-Water").json["plan"] == "hot-water"
    assert (
        data("bill --usage 1 --utility daito --plan 大規模ＧＨＰ契約").json["plan"] == "large-ghp"
    )


def test_explain_follows_the_notice(run, data):
    steps = [
        "92,320 × 0.9479",
        "92,535.512",
        "92,540 - 56,160 = +36,380",
        "+36,300 ÷ 100 × 0.0891",
        "+32.34 - 10.00 = +22.34",
        "1,729.20 + 160.79 × 29 = 6,392.11",
    ]
    text = run("bill --usage 29 --explain").out
    assert [step for step in steps if step not in text] == []
    assert "saved 290 yen" in text
    assert data("bill --usage 29 --explain").json["explanation"][0]["title"] == "Average price"
    assert "138.45 + 32.34 - 10.00 = 160.79" in run("rates --plan general --explain").out


def test_discount_terms_stand_with_their_plan(run, data):
    assert "Set discount (set): 6%, at most 4,191 yen" in run("rates --plan floor-heating").out
    assert [(d["id"], d["cap"]) for d in data("rates --plan cogeneration").json["discounts"]] == [
        ("electricity", 1397)
    ]


def test_plans(data):
    got = data("plans --utility daito").json
    assert len(got["rows"]) == 14
    assert got["rows"][-1]["required_inputs"] == ["flow", "peak_month_usage"]
    assert got["utilities"][0]["months"] == [
        {"from": "2019-03", "until": "2019-04"},
        {"from": "2024-11", "until": None},
    ]
    assert [entry["utility"] for entry in data("plans --month 2024-03").json["utilities"]] == [
        "kepco",
        "oita",
        "toho",
        "tokyo",
    ]


def test_version():
    assert re.fullmatch(rb"gasbill \d+\.\d+\.\d+\r?\n", spawn("--version").stdout)


def test_completion_knows_the_plans():
    done = spawn(
        _GASBILL_COMPLETE="complete_bash",
        COMP_WORDS="gasbill bill --utility oita --plan h",
        COMP_CWORD="5",
    )
    assert done.stdout.split() == [b"hot-water"]


def test_a_closed_stderr_keeps_caveats_out_of_the_result():
    # This is how Python starts if the shell has closed the stream.
    program = "import os, sys, gasbill.__main__ as m; os.close(2); sys.stderr = None; m.run()"
    line = "bill --usage 29 --discount electricity --field total"
    done = subprocess.run([sys.executable, "-c", program, *line.split()], stdout=subprocess.PIPE)
    assert (done.returncode, done.stdout.split()) == (0, [b"6265"])


@pytest.mark.parametrize(
    "line", ["rates", "rates --format csv", "--help", "bill --help", "batch in.csv --month 2025-02"]
)
def test_a_closed_pipe_ends_quietly(write, line):
    write("in.csv", "usage\n29\n")
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*GASBILL, *line.split()], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize(
    "line",
    ["batch in.csv --month 2025-02", "rates --plan general --quick-table 0..4000 --format csv"],
)
def test_a_reader_that_stops_after_one_line(write, line, unbuffered):
    """The output is more than a pipe holds, and less than gasbill writes at once."""
    write("in.csv", "usage\n" + "29\n" * 20_000)
    with subprocess.Popen(
        [*GASBILL, *line.split()],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
    ) as process:
        assert b"total" in process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize("line", ["rates --plan general", "history", "bill --usage 29 --explain"])
def test_a_cp932_console(line):
    done = spawn(*line.split(), "--lang", "ja", PYTHONIOENCODING="cp932")
    text = done.stdout.decode("cp932")
    assert (done.returncode, "大東ガス" in text, "m3" in text, "?" in text) == (
        0,
        True,
        True,
        False,
    )


def test_a_bare_total_imports_nothing_heavy():
    imports = spawn(
        "bill", "--usage", "29", "--field", "total", PYTHONPROFILEIMPORTTIME="1"
    ).stderr.decode()
    modules = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "yaml.events" in modules
    assert not modules & {
        "rich",
        "jinja2",
        "xlsxwriter",
        "python_calamine",
        "pydantic",
        "gasbill.i18n.ja",
    }
