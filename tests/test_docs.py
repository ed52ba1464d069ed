"""The examples in the README and the docs, run as written.

A block whose first line is a comment with a file's name is saved as that file.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from gasbill.cli.app import COMMANDS, root_command

ROOT = Path(__file__).parent.parent
PAGES = {
    path.relative_to(ROOT).as_posix(): path
    for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")))
}
REFERENCE = (
    "commands.md",
    "batch.md",
    "ledgers.md",
    "month.md",
    "invoices.md",
    "previous.md",
    "reprice.md",
)
TEXTS = {name: path.read_text("utf-8") for name, path in PAGES.items()}


@pytest.mark.parametrize("name", [name for name in PAGES if "```console" in TEXTS[name]])
def test_examples(name, write, monkeypatch):
    shutil.copytree(ROOT / "docs/examples", "docs/examples")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    for kind, indented in re.findall(r"```(\w+)\n(.*?) *```", TEXTS[name], re.DOTALL):
        block = textwrap.dedent(indented)
        if kind == "pycon":
            examples = doctest.DocTestParser().get_doctest(block, {}, name, name, 0)
            assert doctest.DocTestRunner().run(examples).failed == 0
        elif kind == "console":
            for command, expected in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block, re.MULTILINE):
                done = subprocess.run(command, shell=True, capture_output=True, encoding="utf-8")
                assert done.returncode == 0, done.stderr
                pattern = re.escape(expected).replace("\\.\\.\\.\\\n", ".*")
                assert re.fullmatch(pattern, done.stdout, re.DOTALL), done.stdout
        elif file := re.match(r"# (\S+\.yaml)", block):
            write(file[1], block)


@pytest.mark.parametrize("name", PAGES)
def test_links(name):
    broken = []
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", TEXTS[name]):
        path = PAGES[name].parent / (target or PAGES[name].name)
        text = path.read_text("utf-8") if path.suffix == ".md" and path.exists() else ""
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        anchors = ["", *(heading.lower().replace(" ", "-") for heading in headings)]
        if not path.exists() or anchor not in anchors:
            broken.append(f"{target}#{anchor}")
    assert broken == []


def test_every_option_is_documented():
    root = root_command()
    commands = [root, *(root.get_command(None, name) for name in COMMANDS)]
    commands += root.get_command(None, "prices").commands.values()
    options = {
        name for command in commands for parameter in command.params for name in parameter.opts
    }
    documented = set(re.findall(r"--[\w-]+", "".join(TEXTS[f"docs/{name}"] for name in REFERENCE)))
    assert {name for name in options if name.startswith("--")} <= documented


@pytest.mark.parametrize(
    "line",
    [
        "bill --usage 1",
        "adjust",
        "rates",
        "plans",
        "compare --usage 1",
        "history",
        "prices",
        "check",
    ],
)
def test_every_json_key_is_documented(data, line):
    record = data(line).json
    keys = {*record, *(key for row in record.get("rows", ()) for key in row)}
    assert keys <= set(re.findall(r"`(\w+)`", TEXTS["docs/commands.md"]))


def test_the_picture_is_current():
    subprocess.run([sys.executable, ROOT / "docs/picture.py", "bill.svg"], check=True)
    drawn, kept = (
        re.findall(r">([^<]+)</text>", path.read_text("utf-8"))
        for path in (Path("bill.svg"), ROOT / "docs/bill.svg")
    )
    # Without colours, as on a legacy Windows console, the same text is in fewer pieces.
    assert "".join(drawn).replace("&#160;", "") == "".join(kept).replace("&#160;", "") != ""
