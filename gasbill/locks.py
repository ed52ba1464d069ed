"""Locks between programs, which the system lets go of when their holder dies."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

NEW_FILE = os.O_RDWR | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Make two programs that edit the same folder take turns, where the system can."""
    with ExitStack() as cleanup:
        if sys.platform == "win32":
            with suppress(OSError):  # a folder that takes no file will refuse the real ones too
                while not try_lock(folder / ".gasbill-lock", cleanup):
                    time.sleep(0.1)
        else:
            import fcntl

            descriptor = os.open(folder, os.O_RDONLY)
            cleanup.callback(os.close, descriptor)
            with suppress(OSError):  # some network drives have no locks
                fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield


def try_lock(path: Path, cleanup: ExitStack) -> bool:
    """Take a lock file until `cleanup` deletes it. Return False if another program has it."""
    if sys.platform == "win32":
        _delete(path)  # Windows deletes no open file, so this only clears one whose holder died
    try:
        descriptor, is_new = os.open(path, NEW_FILE, 0o666), True
    except FileExistsError:
        if sys.platform == "win32":
            return False
        descriptor, is_new = os.open(path, os.O_RDWR | os.O_NOFOLLOW), False
    if not _take_flock(descriptor, is_new=is_new):
        os.close(descriptor)
        return False
    cleanup.callback(_delete, path)
    cleanup.callback(os.close, descriptor)
    return True


def _take_flock(descriptor: int, *, is_new: bool) -> bool:
    """Lock an open file, and return whether it is now this program's alone."""
    if sys.platform == "win32":
        return True
    import fcntl

    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    except OSError:  # on a drive that has no locks, the file is its maker's
        return is_new
    return os.fstat(descriptor).st_nlink > 0  # its last holder may just have deleted it


def _delete(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
