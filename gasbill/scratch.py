"""Temporary files and folders."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gasbill.locks import NEW_FILE


def fresh_name(folder: Path | None) -> Path:
    """Return an unused name in a folder, or in the temporary one.

    It is for a single exclusive open, because on Windows `tempfile` retries a forbidden folder for
    hours.
    """
    import tempfile  # for start-up: one bill writes no file

    return (folder or Path(tempfile.gettempdir())) / f".gasbill-{os.urandom(8).hex()}.tmp"


def open_nameless(folder: Path | None) -> int:
    if folder and hasattr(os, "O_TMPFILE"):
        with suppress(OSError):  # not every file system has it
            return os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666)
    name, self_deleting = fresh_name(folder), getattr(os, "O_TEMPORARY", 0)
    descriptor = os.open(name, NEW_FILE | self_deleting, 0o600)
    if not self_deleting:
        name.unlink()
    return descriptor


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Make a private temporary folder, and remove it afterwards."""
    folder = fresh_name(None)
    folder.mkdir(0o700)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
