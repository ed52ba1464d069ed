import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

MIXED = "id;usage\na;29,5\nb;x\nc;1;2\n"
COMMAND = [
    sys.executable,
    "-m",
    "gasbill",
    "batch",
    "in.csv",
    "--month",
    "2025-02",
    "--output",
    "out.csv",
]


def assert_untouched():
    assert Path("out.csv").read_text() == "old"
    assert sorted(os.listdir()) == ["in.csv", "out.csv"]


def test_all_or_nothing(batch, write):
    batch(MIXED).refused("Bad rows: 2 of 3")
    write("out.csv", "old")
    result = batch("usage\n" + "1\n" * 50_000 + "x\n" * 100, "--output out.csv")
    result.refused("and 60 more bad rows")
    assert result.err.count("in.csv:") == 40
    assert_untouched()


def test_rejects_can_be_mended_and_run_again(batch, column):
    first = batch(MIXED, "--rejects r.csv")
    assert (first.status, column(first, "id")) == (3, ["a"])
    assert "3 in, 1 priced, 2 rejected" in first.err
    header, second, third = Path("r.csv").read_text("utf-8-sig").splitlines()
    assert header == "id;usage;reject_reason"
    assert second.startswith("b;x;Line 3: usage: The usage is not a number")
    assert third.endswith(";2")
    again = batch(f"{header}\n{second.replace(';x;', ';29,5;')}\n", "--rejects r.csv")
    assert (again.status, again.out) == (0, first.out.replace("\na,", "\nb,"))
    assert Path("r.csv").read_text("utf-8-sig") == header + "\n"


@pytest.mark.parametrize(
    "options",
    [
        "--output in.csv",
        "--rejects ./in.csv",
        "--output o.csv --rejects o.csv",
    ],
)
def test_it_never_writes_over_its_input(batch, options):
    batch("usage\n29\n", options).refused("Write it to another file")
    assert Path("in.csv").read_text() == "usage\n29\n"


@pytest.mark.parametrize("kind", ["hard", "symbolic"])
def test_nor_over_a_link_to_its_input(batch, write, symlink, kind):
    write("in.csv", "")
    if kind == "hard":
        os.link("in.csv", "link.csv")
    else:
        symlink("link.csv", "in.csv")
    batch("usage\n29\n", "--output link.csv").refused("Write it to another file")
    assert Path("in.csv").read_text() == "usage\n29\n"


def test_an_unwritable_rejects_file_keeps_the_old_bills(batch, write):
    write("out.csv", "old")
    batch(MIXED, "--output out.csv --rejects missing/r.csv").refused(
        f"Cannot write {Path('missing/r.csv')}"
    )
    assert_untouched()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no permission bits")
def test_the_output_keeps_its_permissions(batch, write):
    write("out.csv", "old").chmod(0o640)
    batch("usage\n29\n", "--output out.csv")
    assert Path("out.csv").stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("ending", ["terminate", "kill"])
def test_a_run_that_is_ended_from_outside(write, ending):
    rows = write("in.csv", "usage\n" + "".join(f"{n}\n" for n in range(700_000))).read_bytes()
    write("out.csv", "old")
    with subprocess.Popen(
        ["-" if word == "in.csv" else word for word in COMMAND],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        process.stdin.write(rows)  # which returns once the run has begun and has read them
        process.stdin.close()
        time.sleep(0.5)
        getattr(process, ending)()
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode != 0
    assert_untouched()


@pytest.mark.parametrize(
    "name", ["SIGINT", "SIGTERM", "SIGBREAK" if sys.platform == "win32" else "SIGHUP"]
)
def test_a_signal_just_before_the_output_is_put_in_place(write, name):
    write("in.csv", "usage\n29\n")
    write("out.csv", "old")
    program = (
        "import os, signal, gasbill.__main__\n"
        f"signal.signal(signal.{name}, signal.SIG_DFL)\n"
        f"os.fsync = lambda _file: signal.raise_signal(signal.{name})\n"
        "gasbill.__main__.run()"
    )
    done = subprocess.run([sys.executable, "-c", program, *COMMAND[3:]], capture_output=True)
    assert (done.returncode, done.stderr) == (128 + getattr(signal, name), b"")
    assert_untouched()


@pytest.mark.parametrize("options", [[], ["--format", "xlsx", "--output", "out"]])
def test_a_full_disk(write, options):
    resource = pytest.importorskip("resource", reason="Windows cannot limit a file's size")
    write("in.csv", "usage\n" + "29\n" * 20_000)
    write("out.csv", "old")
    done = subprocess.run(
        [*COMMAND, *options],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000)),
    )
    assert (done.returncode, "Cannot write out" in done.stderr, "Traceback" in done.stderr) == (
        1,
        True,
        False,
    )
    assert_untouched()


def test_a_dry_run_to_the_null_device(batch):
    result = batch("usage\n29\nx\n", f"--output {os.devnull} --rejects {os.devnull}")
    assert (result.status, "2 in, 1 priced, 1 rejected" in result.err) == (3, True)
    assert Path(os.devnull).is_char_device()
