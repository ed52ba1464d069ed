"""The help: short and grouped by --help, and whole by --help-all."""

import re
import shlex

import pytest
from rich.cells import cell_len

from gasbill.cli.app import COMMANDS, root_command

every_command = pytest.mark.parametrize("command", ["", *COMMANDS, "prices add", "prices import"])


@pytest.fixture(autouse=True)
def eighty_columns(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


def built(command):
    found = root_command()
    for word in command.split():
        found = found.get_command(None, word)
    return found


def listed(text):
    """The names under each heading of a help page."""
    groups = [group.splitlines() for group in text.split("\n\n")[1:-1]]
    return {
        heading: [name for line in lines for name in re.findall(r"^  (?:-h, )?(\S+)", line)]
        for heading, *lines in groups
        if not heading.startswith(" ")
    }


def options_in(text):
    return [name for names in listed(text).values() for name in names if name.startswith("--")]


@every_command
@pytest.mark.parametrize("language", ["en", "ja"])
def test_help_fits_fifty_lines_of_eighty_columns(run, command, language):
    lines = run(command, "--help", "--lang", language).out.splitlines()
    assert 5 < len(lines) <= 50
    assert max(map(cell_len, lines)) <= 80


@every_command
@pytest.mark.parametrize("option", ["--help", "--help-all"])
def test_help_has_examples_in_both_languages(run, command, option):
    assert "Examples\n  gasbill " in run(command, option).out
    japanese = run(command, option, "--lang", "ja").out
    assert "使用例\n  gasbill " in japanese
    assert not re.search(r"\b(the|and|Show|Usage|Options|General)\b", japanese)


@every_command
def test_help_all_has_each_option_once_and_help_points_to_it_if_it_has_more(run, command):
    short, whole = (options_in(run(command, option).out) for option in ("--help", "--help-all"))
    taken = {name for each in built(command).params for name in each.opts if name[:2] == "--"}
    assert len(whole) == len(set(whole))
    assert {*whole, "--help-all"} == taken
    assert ("--help-all" in short) == (short != whole)


@every_command
def test_each_example_is_a_command_that_parses(command):
    for example in built(command).declared.examples:
        words = shlex.split(example)[1:]
        name = " ".join(word for word in words[:2] if word in (*COMMANDS, "add", "import"))
        rest = words[len(name.split()) :]
        assert rest == ["--help"] or built(name).make_context(name, rest).params


def test_a_batchs_help_has_its_main_options_in_groups(run):
    groups = listed(run("batch --help").out)
    assert groups["Output"] == ["--output", "--rejects", "--summary"]
    assert "--meter-digits" not in options_in(run("batch -h").out)
    assert "--meter-digits" in listed(run("batch --help-all").out)["Usage and readings"]


@pytest.mark.parametrize("line", ["", "--help", "-h", "--help-all"])
def test_the_commands_are_grouped_by_task(run, line):
    result = run(line)
    groups = listed(result.out)
    assert result.status == 0
    assert list(groups) == ["Check a bill", "Bill a month", "Keep a tariff", "General"]
    assert [names[0] for names in groups.values()][:3] == ["bill", "run", "init"]
