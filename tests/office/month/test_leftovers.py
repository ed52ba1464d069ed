"""What a killed run leaves, and a folder that another program holds for a moment."""

import errno
import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

from gasbill import files, scratch
from gasbill.locks import try_lock
from gasbill.scratch import TemporaryNames, remove_abandoned

# A run that stops, with its hidden draft and a temporary page on disk, until it is killed.
STALLED = """
import sys
from gasbill.cli.app import main
from gasbill.office.month import run_month
from gasbill.scratch import scratch_folder

def stall(*_arguments):
    with scratch_folder() as folder:
        (folder / "page.html").write_text("Aoki")
        print("stalled", flush=True)
        sys.stdin.read()

run_month.month_record = stall
main("run jan.csv --tariffs office --output months".split())
"""
# The IDs of runs on this machine that are gone.
DEAD, ALSO_DEAD = scratch._new_id(), scratch._new_id()


@pytest.fixture
def temporary(monkeypatch):
    folder = Path("temporary").absolute()
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


def test_the_next_run_removes_what_a_killed_one_left_and_not_a_live_ones(month, temporary):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", STALLED], **pipes) as process:
        assert process.stdout.readline().strip() == b"stalled"
        for folder in Path("months"), temporary:
            remove_abandoned(folder)
        process.kill()
    assert len([*Path().glob("months/.*/journal.csv"), *temporary.glob("*/page.html")]) == 2
    assert month("jan.csv").status == 0
    assert (os.listdir("months"), os.listdir(temporary)) == (["2025-01"], [])


@pytest.mark.parametrize("place", ["temporary", *(["home"] if sys.platform == "linux" else [])])
def test_even_a_run_that_is_refused_clears_up(month, write, temporary, monkeypatch, place):
    month("jan.csv")
    monkeypatch.setenv("HOME", os.path.abspath("home"))
    write(f"{place}/gasbill-{DEAD}-1.tmp/page.html", "Aoki")
    month("jan.csv").refused("already has invoices")
    assert os.listdir(place) == []


def test_only_gasbills_own_temporary_names_are_removed(batch, write):
    own = [f".gasbill-{DEAD}-12.tmp", f".gasbill-{ALSO_DEAD}.lock"]
    others = [".gasbill-notes.tmp", f".gasbill-{DEAD}.tmp.csv", "my.tmp"]
    for name in *own, *others:
        write(f"out/{name}", "Aoki")
    assert batch("usage\n29\n", "--output out/bills.csv").status == 0
    assert sorted(os.listdir("out")) == sorted([*others, "bills.csv"])


@pytest.mark.parametrize(("hours", "left"), [(23, 1), (25, 0)])
@pytest.mark.parametrize("end", [".tmp", "-1.tmp"])
def test_an_older_versions_or_another_machines_files_are_left_for_a_day(write, end, hours, left):
    folder = write(f".gasbill-0123456789abcdef{end}/page.html", "Aoki").parent
    os.utime(folder, (time.time() - hours * 3600,) * 2)
    remove_abandoned(Path())
    assert len(os.listdir()) == left


def test_a_link_is_removed_and_not_what_it_points_to(write, symlink):
    write("kept/a.txt", "mine")
    symlink(f".gasbill-{DEAD}-1.tmp", "kept")
    remove_abandoned(Path())
    assert (os.listdir(), os.listdir("kept")) == (["kept"], ["a.txt"])


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no flock")
def test_on_a_drive_without_locks_nothing_is_taken_for_abandoned(write, monkeypatch):
    def refuse(*_arguments):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.flock", refuse)
    names = [f".gasbill-{DEAD}-1.tmp", f".gasbill-{DEAD}.lock"]
    for name in names:
        write(name, "")
    with ExitStack() as cleanup:
        TemporaryNames(Path(), cleanup).new().write_text("Aoki")
    assert sorted(os.listdir()) == names


@pytest.mark.parametrize("held", ["2025-01", "bills.xlsx"])
def test_what_a_scanner_holds_for_a_moment_is_renamed_all_the_same(month, monkeypatch, held):
    refusals = [PermissionError(errno.EACCES, "Access is denied")] * 3

    def replace(path, target, replace=Path.replace):
        if refusals and target.name == held:
            raise refusals.pop()
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", replace)
    monkeypatch.setattr(files, "RETRY_SECONDS", 60)
    assert (month("jan.csv").status, refusals) == (0, [])
    assert os.listdir("months") == ["2025-01"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no flock")
def test_a_lock_file_that_is_deleted_meanwhile_is_no_lock(monkeypatch):
    monkeypatch.setattr("fcntl.flock", lambda *_arguments: os.unlink("lock"))
    with ExitStack() as cleanup:
        assert not try_lock(Path("lock"), cleanup)
