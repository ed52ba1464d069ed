"""Writing files so that each is either whole or untouched."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import IO

from gasbill.errors import GasbillError
from gasbill.i18n import _


def _is_special(path: Path) -> bool:
    """A device or a pipe, such as /dev/null, which must be written to and never replaced."""
    redirected = str(path).startswith(("/dev/std", "/dev/fd/"))
    return redirected or path.is_char_device() or path.is_fifo()


@contextmanager
def writing(path: Path | None) -> Iterator[None]:
    """Turn a failure to write into a refusal that names the destination."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise write_error(path, error) from None


def write_error(path: Path | None, error: OSError) -> GasbillError:
    return GasbillError(
        _(
            "Cannot write {path}: {cause}.",
            path=path or _("the output"),
            cause=error.strerror or error,
        ),
        _("Check that its folder exists and has room, and that no other program has it open."),
    )


@contextmanager
def draft(path: Path | None) -> Iterator[IO[bytes]]:
    """A nameless file on the destination's disk, of which even a kill leaves nothing."""
    with writing(path):
        if path and path.is_dir():
            raise GasbillError(_("{path} is a folder.", path=path), _("Name a file."))
        folder = path.resolve().parent if path and not _is_special(path) else None
        file = tempfile.TemporaryFile(dir=folder)  # noqa: SIM115
    try:
        yield file
    finally:
        with suppress(OSError):  # closing flushes, which fails again on a full disk
            file.close()


def publish(drafts: Sequence[tuple[IO[bytes], Path | None]]) -> None:
    """Put finished drafts in place, None meaning stdout. All are on disk before any is renamed."""
    with ExitStack() as cleanup:
        renames, streams = [], []
        for content, path in drafts:
            with writing(path):
                content.seek(0)
                if path is None or _is_special(path):
                    streams.append((content, path))
                    continue
                target = path.resolve()
                staged = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.tmp")
                cleanup.callback(staged.unlink, missing_ok=True)
                _stage(content, staged, target)
                renames.append((staged, target))
        for staged, target in renames:
            with writing(target):
                staged.replace(target)
        for content, path in streams:
            with writing(path):
                stream = cleanup.enter_context(path.open("ab")) if path else sys.stdout.buffer
                shutil.copyfileobj(content, stream)
                stream.flush()


def write_whole(contents: Mapping[Path, bytes] | Mapping[Path | None, bytes]) -> None:
    publish([(BytesIO(data), path) for path, data in contents.items()])


def _stage(content: IO[bytes], staged: Path, target: Path) -> None:
    with staged.open("xb") as file:
        if target.exists():
            target.open("ab").close()  # a read-only or locked file is refused, not replaced
            shutil.copymode(target, staged)
        shutil.copyfileobj(content, file)
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Make two programs that edit the same folder take turns, where the system can."""
    with ExitStack() as cleanup:
        if sys.platform != "win32":
            import fcntl

            descriptor = os.open(folder, os.O_RDONLY)
            cleanup.callback(os.close, descriptor)
            with suppress(OSError):  # some network drives have no locks
                fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
