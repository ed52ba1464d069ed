"""Temporary files and folders. They hold customers' names, so none may outlast its run for long.

A run holds a lock file, `.gasbill-ID.lock`, beside those that it names `.gasbill-ID-1.tmp` and so
on. If a later run can take that lock, their owner was killed, and the later run removes them.

A shared drive may not show one machine's locks to another. So an ID begins with a mark of its
machine, and any other ID's files are removed only once they are a day old.
"""

import os
import re
import shutil
import sys
import time
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from gasbill.locks import NEW_FILE, try_lock

_TEMPORARY_NAME = re.compile(r"\.?gasbill-([0-9a-f]{16})(?:(?:-\d+)?\.tmp|\.lock)")
_DAY_SECONDS = 24 * 60 * 60
# The IDs that this process holds. On NFS, a lock does not keep out its own holder.
_own_ids: set[str] = set()


class TemporaryNames:
    """Gives out unused names in a folder. Whatever still has one is removed by `cleanup`."""

    def __init__(self, folder: Path, cleanup: ExitStack) -> None:
        remove_abandoned(folder)
        self._folder = folder
        # Another run may take a new lock for an abandoned one, just before it is locked.
        for _attempt in range(5):
            self._id = _new_id()
            if try_lock(_lock_path(folder, self._id), cleanup):
                break
        self._given: list[Path] = []
        _own_ids.add(self._id)
        cleanup.callback(_own_ids.discard, self._id)
        cleanup.callback(_remove, self._given)

    def new(self, *, hidden: bool = True) -> Path:
        """Return a path at which there is nothing yet."""
        name = f"gasbill-{self._id}-{len(self._given) + 1}.tmp"
        self._given.append(self._folder / (f".{name}" if hidden else name))
        return self._given[-1]


def is_temporary(name: str) -> bool:
    """Return whether a file's name is that of one of gasbill's temporary files."""
    return bool(_TEMPORARY_NAME.fullmatch(name))


def remove_abandoned(folder: Path) -> None:
    """Remove the temporary files in a folder that no live run owns."""
    by_owner: dict[str, list[Path]] = defaultdict(list)
    with suppress(OSError):
        for found in filter(None, map(_TEMPORARY_NAME.fullmatch, os.listdir(folder))):
            by_owner[found[1]].append(folder / found[0])
    for owner in by_owner.keys() - _own_ids:
        lock = _lock_path(folder, owner)
        with suppress(OSError), ExitStack() as cleanup:  # another user's may be out of reach
            is_known = owner.startswith(_machine_mark()) or all(map(_is_a_day_old, by_owner[owner]))
            if is_known and try_lock(lock, cleanup):
                _remove(each for each in by_owner[owner] if each != lock)


def _is_a_day_old(path: Path) -> bool:
    return time.time() - path.lstat().st_mtime > _DAY_SECONDS


def scratch_places() -> list[Path]:
    """Return the system's temporary folder, and on Linux also the home folder.

    A browser that is installed as a snap has a /tmp of its own, and sees only the home folder.
    """
    import tempfile  # for start-up: one bill writes no file

    home = Path(os.path.expanduser("~"))
    has_home = sys.platform == "linux" and home.is_absolute() and os.access(home, os.W_OK)
    return [Path(tempfile.gettempdir()), *([home] if has_home else [])]


@contextmanager
def scratch_folder(place: Path | None = None) -> Iterator[Path]:
    """Make a private folder, by default in the system's temporary one, and remove it afterwards."""
    with ExitStack() as cleanup:
        # A snap may not open a hidden folder.
        folder = TemporaryNames(place or scratch_places()[0], cleanup).new(hidden=False)
        folder.mkdir(0o700)
        yield folder


def open_nameless(folder: Path | None) -> int:
    """Open a file that has no name, so that even a kill leaves nothing of it.

    This does not use `tempfile`, which on Windows retries a forbidden folder for hours.
    """
    if folder and hasattr(os, "O_TMPFILE"):
        with suppress(OSError):  # not every file system has it
            return os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666)
    path = (folder or scratch_places()[0]) / f".gasbill-{_new_id()}.open"
    self_deleting = getattr(os, "O_TEMPORARY", 0)
    descriptor = os.open(path, NEW_FILE | self_deleting, 0o600)
    if not self_deleting:
        path.unlink()
    return descriptor


def _new_id() -> str:
    return _machine_mark() + os.urandom(5).hex()


def _machine_mark() -> str:
    name = os.environ.get("COMPUTERNAME", "") if sys.platform == "win32" else os.uname().nodename
    return f"{zlib.crc32(os.fsencode(name)):08x}"[:6]


def _lock_path(folder: Path, owner: str) -> Path:
    return folder / f".gasbill-{owner}.lock"


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        try:
            path.unlink(missing_ok=True)
        except OSError:
            shutil.rmtree(path, ignore_errors=True)
