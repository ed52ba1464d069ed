"""Files on awkward systems. Windows and network drives are faked."""

import errno
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

GASBILL = [sys.executable, "-m", "gasbill"]
BATCH = [*GASBILL, "batch", "in.csv", "--month", "2025-02"]
ROWS = "usage\n29\n"


def test_a_forbidden_folder_is_tried_once(batch, monkeypatch):
    tries = []

    def forbid(path, *_flags):
        tries.append(path)
        raise PermissionError(errno.EACCES, "Access is denied", path)

    monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    monkeypatch.setattr(os, "open", forbid)
    batch(ROWS, "--output out.csv").refused("Cannot write out.csv: Access is denied")
    assert len(tries) == 1


@pytest.mark.parametrize("lacking", [None, "O_TMPFILE", "link"])
def test_a_draft_is_named_or_else_copied(batch, monkeypatch, lacking):
    def refuse(*_paths, **_keywords):
        raise OSError(errno.EOPNOTSUPP, "Operation not supported")

    if lacking == "link":
        monkeypatch.setattr(os, "link", refuse)
    elif lacking:
        monkeypatch.delattr(os, lacking, raising=False)
    assert batch(ROWS, "--output out.csv").status == 0
    assert Path("out.csv").read_bytes().endswith(b"29,B,160.79,0,6392,581,\r\n")
    assert Path("out.csv").stat().st_mode == Path("in.csv").stat().st_mode
    assert sorted(os.listdir()) == ["in.csv", "out.csv"]


@pytest.mark.parametrize("refused", ["open", "replace"])
def test_an_output_that_is_open_in_excel(batch, write, monkeypatch, refused):
    target, real = write("out.csv", "old").resolve(), getattr(Path, refused)

    def deny(path, *arguments, **keywords):
        if target in (path, *arguments):
            raise PermissionError(errno.EACCES, "Permission denied", str(path), None, str(target))
        return real(path, *arguments, **keywords)

    with monkeypatch.context() as patch:
        patch.setattr(Path, refused, deny)
        batch(ROWS, "--output out.csv").refused("open in Excel")
    assert (target.read_text(), sorted(os.listdir())) == ("old", ["in.csv", "out.csv"])


@pytest.mark.parametrize("numbers", [lambda: 0, time.perf_counter_ns])
def test_a_drive_whose_file_numbers_mean_nothing(batch, write, monkeypatch, numbers):
    def stat(*arguments, real=os.stat, **keywords):
        mode, _number, *rest = real(*arguments, **keywords)
        return os.stat_result((mode, numbers(), *rest))

    write("out.csv", "old")
    monkeypatch.setattr(os, "stat", stat)
    assert batch(ROWS, "--output out.csv").status == 0
    batch(ROWS, "--output ./in.csv").refused("overwrite the input")


def test_a_name_that_starts_with_a_tilde(write, run):
    write("~$draft.csv", ROWS)
    assert run("batch ~$draft.csv --month 2025-02 --output ~bills.csv").status == 0
    assert sorted(os.listdir()) == ["~$draft.csv", "~bills.csv"]


def test_a_tilde_alone_is_the_home_folder(write, run, monkeypatch):
    home = write("home/in.csv", ROWS).parent.absolute()
    for name in "HOME", "USERPROFILE":
        monkeypatch.setenv(name, str(home))
    assert run("batch ~/in.csv --month 2025-02 --output", f"~{os.sep}out.csv").status == 0
    assert run("init ~").status == 0
    assert {"out.csv", "issuer.yaml"} <= set(os.listdir(home))


@pytest.mark.parametrize(
    "line",
    [
        "batch folder",
        "run folder",
        "batch in.csv --month 2025-02 --layout folder",
        "batch in.csv --month 2025-02 --output folder",
        "init new --from 2025-02 --tables folder",
        "prices import folder --tariffs folder",
    ],
)
def test_a_folder_in_place_of_a_file(write, run, line):
    write("in.csv", ROWS)
    write("folder/own.yaml", "format: 1\nsubsidies: {2030-01: 5}\n")
    run(line).refused("folder is a folder.")


def test_the_systems_cause_is_given_in_japanese(batch):
    batch(ROWS, "--output missing/out.csv --lang ja").refused("ファイルかフォルダーがありません")


def test_a_loop_of_links(run, batch, symlink):
    symlink("loop", "loop")
    for options in "--output loop", "--rejects loop/r.csv", "--tariffs loop", "--layout loop":
        batch(ROWS, options).refused("loop")
    run("batch loop").refused("loop")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no /dev/stderr")
def test_rejects_into_a_redirected_stderr(write):
    write("in.csv", "id,usage\nkept,x\n")
    with Path("log").open("wb") as log:
        subprocess.run([*BATCH, "--rejects", "/dev/stderr"], stdout=subprocess.DEVNULL, stderr=log)
    text = Path("log").read_text("utf-8")
    assert text.index("kept,x,") < text.index("Columns used") < text.index("1 rejected")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no chown")
def test_a_replaced_file_keeps_its_owner_and_group(batch, write, monkeypatch):
    status, calls = write("out.csv", "old").stat(), []
    monkeypatch.setattr(os, "chown", lambda _path, *ids: calls.append(ids))
    batch(ROWS, "--output out.csv")
    assert calls == [(-1, status.st_gid), (status.st_uid, -1)]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGHUP")
def test_a_hang_up_leaves_no_rows_in_the_temporary_folder(write):
    write("in.csv", "usage\n" + "29\n" * 900_000)
    scratch = Path("scratch").absolute()
    scratch.mkdir()
    with subprocess.Popen(
        [*BATCH, "--output", "out.xlsx"],
        stderr=subprocess.DEVNULL,
        env=os.environ | {"TMPDIR": str(scratch)},
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not list(scratch.glob("*/*")):
            time.sleep(0.02)
        process.send_signal(signal.SIGHUP)
    assert (process.returncode, list(scratch.iterdir())) == (128 + signal.SIGHUP, [])


@pytest.mark.parametrize("options", [["--format", "csv"], ["--field", "rows.0.name_ja"]])
@pytest.mark.parametrize(("stream", "read_as"), [("cp1252", "utf-8"), ("cp932", "cp932")])
def test_redirected_data_is_never_lossy(options, stream, read_as):
    done = subprocess.run(
        [*GASBILL, "plans", "--utility", "daito", *options],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": stream},
    )
    assert "一般ガス供給約款" in done.stdout.decode(read_as)


def test_a_legacy_console_gets_no_escape_codes(run, monkeypatch):
    """Rich hands styled text to its Windows renderer only when it writes to the stream itself."""
    from rich import console

    written = []
    monkeypatch.setattr(console.Console, "_write_buffer", lambda self: written.extend(self._buffer))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert run("bill --usage 29 --discount electricity") == (0, "", "")
    assert {"Total", "caveat [assumed-rule]"} <= {
        segment.text.strip() for segment in written if segment.style
    }
