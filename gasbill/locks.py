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
            _hold_lock_file(folder / ".gasbill-lock", cleanup)
        else:
            import fcntl

            descriptor = os.open(folder, os.O_RDONLY)
            cleanup.callback(os.close, descriptor)
            with suppress(OSError):  # some network drives have no locks
                fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield


def _hold_lock_file(path: Path, cleanup: ExitStack) -> None:
    """Wait until a file can be made, and hold it open.

    Windows cannot delete an open file, so one that it can delete was left by a program that died.
    """
    while True:
        _delete_if_closed(path)
        try:
            descriptor = os.open(path, NEW_FILE)
        except FileExistsError:
            time.sleep(0.1)
        except OSError:  # a folder that takes no file will refuse the real ones too
            return
        else:
            cleanup.callback(_delete_if_closed, path)
            cleanup.callback(os.close, descriptor)
            return


def _delete_if_closed(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
