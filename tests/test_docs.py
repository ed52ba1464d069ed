"""The examples in the README and the docs, run as written.

A block whose first line is a comment with a file's name is saved as that file, and a diff is
applied to its file. In an output, `...` stands for anything. A command shown without its output
must succeed.
"""

import doctest
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from gasbill.cli.app import COMMANDS, main, root_command
from gasbill.i18n import language
from gasbill.ledger.review import doubt_kinds
from gasbill.ledger.review.doubt_kinds import DoubtKind
from gasbill.message_kinds import Kind

ROOT = Path(__file__).parent.parent
PAGES = {
    path.relative_to(ROOT).as_posix(): path
    for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")))
}
REFERENCE = (
    "commands.md",
    "ledger-reference.md",
    "month.md",
    "month-reference.md",
    "programming.md",
    "templates.md",
)
TEXTS = {name: path.read_text("utf-8") for name, path in PAGES.items()}


class Screen(io.StringIO):
    """One of the two streams, which also writes to what they show together."""

    encoding = "utf-8"

    def __init__(self, together):
        super().__init__()
        self.together, self.buffer = together, self

    def write(self, text):
        text = text if isinstance(text, str) else text.decode()
        self.together.write(text)
        return super().write(text)


def run_gasbill(arguments):
    """The status, and then stdout alone and with stderr, either of which a page may show."""
    together = io.StringIO()
    with redirect_stdout(Screen(together)) as out, redirect_stderr(Screen(together)):
        status = main(arguments)
    return status, [out.getvalue(), together.getvalue()]


def shows(expected, output):
    pattern = re.escape(expected).replace(re.escape("...\n"), ".*")
    return re.fullmatch(pattern, output.replace("\r\n", "\n").replace(os.sep, "/"), re.DOTALL)


def run_session(block):
    """Run each command without a shell, so that no page needs one that Windows lacks."""
    status = 0
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        match shlex.split(command):
            case ["gasbill", *arguments]:
                status, outputs = run_gasbill(arguments)
                is_refusal = bool(re.search("error: |エラー: ", expected))
                assert status in ([1, 2] if is_refusal else [0, 3] if expected else [0]), outputs
            case ["cat", path]:
                outputs = [Path(path).read_text("utf-8-sig")]
            case ["echo", "$?"]:
                outputs = [f"{status}\n"]
            case _:
                pytest.fail(f"not every shell has this: {command}")
        assert not expected or any(shows(expected, each) for each in outputs), outputs[-1]


def apply_diff(block):
    path, old, new = re.fullmatch(r"--- (.*)\n-(.*)\n\+(.*)\n", block).groups()
    text = Path(path).read_text("utf-8")
    assert text.count(old) == 1
    Path(path).write_text(text.replace(old, new), "utf-8")


@pytest.mark.parametrize("name", [name for name in PAGES if "```console" in TEXTS[name]])
def test_examples(name, write):
    shutil.copytree(ROOT / "docs/examples", "docs/examples")
    names = {}
    for kind, indented in re.findall(r"```(\w+)\n(.*?) *```", TEXTS[name], re.DOTALL):
        block = textwrap.dedent(indented)
        if kind == "pycon":
            language.set("en")
            examples = doctest.DocTestParser().get_doctest(block, names, name, name, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            assert runner.run(examples, clear_globs=False).failed == 0
            names = examples.globs
        elif kind == "console":
            run_session(block)
        elif kind == "diff":
            apply_diff(block)
        elif file := re.match(r"# (\S+\.yaml)", block):
            write(file[1], block)


@pytest.mark.parametrize("name", PAGES)
def test_links(name):
    broken = []
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", TEXTS[name]):
        path = PAGES[name].parent / (target or PAGES[name].name)
        text = path.read_text("utf-8") if path.suffix == ".md" and path.exists() else ""
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        anchors = [
            "",
            *(re.sub("[`'?.,]", "", heading).lower().replace(" ", "-") for heading in headings),
        ]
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
        "forecast",
        "prices",
        "check",
    ],
)
def test_every_json_key_is_documented(data, line):
    record = data(line).json
    keys = {*record, *(key for row in record.get("rows", ()) for key in row)}
    assert keys <= set(re.findall(r"`(\w+)`", TEXTS["docs/commands.md"]))


def test_every_kind_of_message_and_of_doubt_is_listed():
    assert set(Kind) <= set(re.findall(r"`([a-z-]+)`", TEXTS["docs/commands.md"]))
    doubts = [each.id for each in vars(doubt_kinds).values() if isinstance(each, DoubtKind)]
    assert len(set(doubts)) == len(doubts) > 0
    assert set(doubts) <= set(re.findall(r"`([a-z-]+)`", TEXTS["docs/month-reference.md"]))


def test_the_picture_is_current():
    subprocess.run([sys.executable, ROOT / "docs/picture.py", "bill.svg"], check=True)
    drawn, kept = (
        re.findall(r">([^<]+)</text>", path.read_text("utf-8"))
        for path in (Path("bill.svg"), ROOT / "docs/bill.svg")
    )
    # Without colours, as on a legacy Windows console, the same text is in fewer pieces.
    assert "".join(drawn).replace("&#160;", "") == "".join(kept).replace("&#160;", "") != ""


def test_a_japanese_reader_has_every_key_of_the_files(run):
    def keys(schema):
        if isinstance(schema, dict):
            yield from schema.get("properties", ())
        for each in schema.values() if isinstance(schema, dict) else schema:
            yield from keys(each) if isinstance(each, dict | list) else ()

    wanted = {each for each in keys(run("schema").json) if each.isascii()}
    assert wanted - set(re.findall(r"`([\w-]+)`", TEXTS["docs/ja/format.md"])) == set()
    assert "base_unit_rate" in wanted
