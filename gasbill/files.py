"""Paths as users type them, and writing files so that each is either whole or untouched."""

import errno
import os
import shutil
import stat
import sys
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from functools import cache
from io import BytesIO
from itertools import combinations
from pathlib import Path
from typing import IO, NamedTuple

from gasbill.errors import GasbillError, UsageError
from gasbill.i18n import N_, _
from gasbill.message_kinds import Kind
from gasbill.place import Place
from gasbill.scratch import TemporaryNames, open_nameless

# Windows reports a file that another program holds open with one of these codes.
_SHARING_VIOLATIONS = (32, 33)
RETRY_SECONDS = 5
_CHUNK = 1 << 20
# The commonest causes, which the system words in English whatever the user's language.
_TRANSLATED_CAUSES = (
    N_("Permission denied"),
    N_("Operation not permitted"),
    N_("No such file or directory"),
    N_("Not a directory"),
    N_("No space left on device"),
    N_("Read-only file system"),
    N_("File name too long"),
    N_("Invalid argument"),
)


class Draft(NamedTuple):
    """Finished content, or a span of it, with the path that it goes to. No path means stdout."""

    content: IO[bytes]
    path: Path | None
    start: int = 0
    end: int = sys.maxsize


def own_path(text: str) -> Path:
    """Return the path that a user typed."""
    if not text.strip():
        raise GasbillError(_("The path is empty."), _("Name a file or folder."))
    return Path(with_home_folder(text))


def with_home_folder(text: str) -> str:
    """Put the home folder in place of a leading `~`. `~$book.xlsx` and `~bills.csv` are names."""
    # Windows would take any ~name for that user's home, whether or not there is such a user.
    if sys.platform == "win32" and text[:2] not in ("~", "~/", "~\\"):
        return text
    return os.path.expanduser(text)


def resolved(path: Path) -> Path:
    """Follow a path's links. Unlike `Path.resolve`, leave a loop for `open` to report."""
    return Path(os.path.realpath(path))


def same_file(one: Path | IO[str], other: Path | IO[str]) -> bool:
    """Return whether two paths or streams are one regular file, which need not exist yet."""
    return not _identities(one).isdisjoint(_identities(other))


def _identities(file: Path | IO[str]) -> set[object]:
    """Return what a file can be recognised by: its full path, and its number on its disk."""
    identities: set[object] = set()
    if isinstance(file, Path):
        identities.add(os.path.normcase(resolved(file)))
    try:
        status = os.stat(file if isinstance(file, Path) else file.fileno())
    except (OSError, ValueError):
        return identities
    if not stat.S_ISREG(status.st_mode):
        return set()
    if status.st_ino:  # some network drives give every file the number 0
        identities.add((status.st_dev, status.st_ino))
    return identities


def file_error(path: object, error: OSError) -> GasbillError:
    """Turn an operating-system error about a file into a refusal."""
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return _unusable(path, _("{path} does not exist.", path=path), _("Check the path."))
    # Windows says only that opening a folder is not permitted.
    is_denied_folder = isinstance(error, PermissionError) and _is_readable_folder(error.filename)
    if isinstance(error, IsADirectoryError) or is_denied_folder:
        return _unusable(path, _("{path} is a folder.", path=path), _("Name a file."))
    return _unusable(
        path,
        _("Cannot use {path}: {cause}.", path=path, cause=_cause(error)),
        _("Check its permissions, the free disk space, and that no other program has it open."),
    )


def _unusable(path: object, problem: str, remedy: str) -> GasbillError:
    place = Place(None if path is None else str(path))
    return GasbillError(problem, remedy, kind=Kind.UNUSABLE_FILE, place=place)


def _is_readable_folder(path: str | None) -> bool:
    with suppress(OSError):
        os.scandir(path or "").close()
        return True
    return False


def _cause(error: OSError) -> str:
    cause = error.strerror or str(error)
    return _(cause) if cause in _TRANSLATED_CAUSES else cause


def is_closed_pipe(error: OSError) -> bool:
    """Return whether a write failed because the reader of stdout or stderr went away."""
    if isinstance(error, BrokenPipeError):
        return True
    # Windows says only that the argument is invalid.
    if sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename:
        with suppress(OSError, ValueError):
            streams = sys.stdout, sys.stderr
            return any(stat.S_ISFIFO(os.fstat(each.fileno()).st_mode) for each in streams)
    return False


def write_error(path: Path | None, error: OSError) -> GasbillError:
    """Turn a failure to write into a refusal. No path means stdout."""
    if path and _is_held_open(path, error):
        return _unusable(
            path,
            _("{path} seems to be open in Excel or another program.", path=path),
            _("Close it there, and run this again."),
        )
    return _unusable(
        path,
        _(
            "Cannot write {path}: {cause}.",
            path=path or _("the output"),
            cause=_cause(error),
        ),
        _("Check that its folder exists and has room, and that no other program has it open."),
    )


def _is_held_open(path: Path, error: OSError) -> bool:
    """Return whether another program, such as Excel, seems to have the file open.

    A plain `open` loses Windows's own error code, and says only that a writable file is denied.
    """
    if getattr(error, "winerror", None) in _SHARING_VIOLATIONS:
        return True
    about_the_file = str(resolved(path)) in (str(error.filename), str(error.filename2))
    return isinstance(error, PermissionError) and about_the_file and os.access(path, os.W_OK)


def is_special(path: Path) -> bool:
    """Return whether a path is a device or a pipe, which must be written to and not replaced."""
    redirected = str(path).startswith(("/dev/std", "/dev/fd/"))
    return redirected or path.is_char_device() or path.is_fifo()


@contextmanager
def writing(path: Path | None) -> Iterator[None]:
    """Turn a failure to write into a refusal that names the destination."""
    try:
        yield
    except OSError as error:
        if (path is None or is_special(path)) and is_closed_pipe(error):
            raise
        raise write_error(path, error) from None


@contextmanager
def draft(path: Path | None) -> Iterator[IO[bytes]]:
    """Open a nameless file on the destination's disk. Even a kill leaves nothing of it."""
    with writing(path):
        if path and path.is_dir():
            raise _unusable(path, _("{path} is a folder.", path=path), _("Name a file."))
        folder = resolved(path).parent if path and not is_special(path) else None
        file = os.fdopen(open_nameless(folder), "w+b")
    try:
        yield file
    finally:
        with suppress(OSError):  # closing flushes, which fails again on a full disk
            file.close()


def publish(drafts: Sequence[Draft]) -> None:
    """Put finished drafts in place. All are safely on disk before any replaces its target."""
    streams = [each for each in drafts if each.path is None or is_special(each.path)]
    with ExitStack() as cleanup:
        renames = []
        names_in = cache(lambda folder: TemporaryNames(folder, cleanup))
        for each in drafts:
            if each.path and each not in streams:
                with writing(each.path):
                    target = resolved(each.path)
                    staged = names_in(target.parent).new()
                    _stage(each, staged, target)
                    renames.append((staged, target))
        for staged, target in renames:
            with writing(target):
                rename(staged, target)
        for each in streams:
            with writing(each.path):
                _copy(each, _stream(each.path, cleanup))


def rename(source: Path, target: Path) -> None:
    """Give a file or folder another name, in place of any file that has it.

    On Windows a virus scanner or an indexer holds new files for a moment, so a refusal is retried.
    """
    deadline = time.monotonic() + RETRY_SECONDS
    while True:
        try:
            source.replace(target)
            return
        except PermissionError:
            if time.monotonic() >= deadline:
                raise
            time.sleep(0.1)


def write_whole(contents: Mapping[Path, bytes] | Mapping[Path | None, bytes]) -> None:
    """Write several files, so that either all of them change or none does."""
    publish([Draft(BytesIO(data), path) for path, data in contents.items()])


def _stream(path: Path | None, cleanup: ExitStack) -> IO[bytes]:
    """Return the stream for a path that cannot be replaced, or for stdout.

    If the path is stdout or stderr, that very stream is used. A second handle on it would have its
    own position, and be written over.
    """
    for stream in sys.stdout, sys.stderr:
        if path is None or same_file(path, stream):
            stream.flush()
            return stream.buffer
    assert path
    return cleanup.enter_context(path.open("ab"))


def _copy(source: Draft, target: IO[bytes]) -> None:
    source.content.seek(source.start)
    while chunk := source.content.read(min(_CHUNK, source.end - source.content.tell())):
        target.write(chunk)
    target.flush()


def _stage(source: Draft, staged: Path, target: Path) -> None:
    """Put a draft on disk under the name `staged`, with the permissions of its target."""
    is_named = _give_name(source, staged)
    with nullcontext(source.content) if is_named else staged.open("xb") as file:
        if os.path.lexists(target):
            target.open("ab").close()  # a read-only or locked file is refused, not replaced
            _copy_owner(target.stat(), staged)
            shutil.copymode(target, staged)
        if not is_named:
            _copy(source, file)
        file.flush()
        os.fsync(file.fileno())


def _give_name(source: Draft, name: Path) -> bool:
    """Try to give a nameless draft a name, and return whether that worked.

    For speed: Linux can do this, and the draft then need not be copied.
    """
    if hasattr(os, "O_TMPFILE") and (source.start, source.end) == (0, sys.maxsize):
        with suppress(OSError):
            number = source.content.fileno()
            # Only with a descriptor does Python ask the system to follow the link in /proc.
            os.link(f"/proc/self/fd/{number}", name, src_dir_fd=number)
            return True
    return False


def _copy_owner(status: os.stat_result, path: Path) -> None:
    """Give a file the old one's group and owner, as far as this user is allowed to."""
    if sys.platform != "win32":
        for owner, group in (-1, status.st_gid), (status.st_uid, -1):
            with suppress(OSError):
                os.chown(path, owner, group)


def misnamed(path: Path | None, kind: str, suffixes: Iterable[str]) -> UsageError:
    """Return the refusal for an output whose suffix does not fit its format."""
    return UsageError(
        _("The name {path} does not fit the format {format}.", path=path, format=kind),
        _("Choose from: {choices}.", choices=", ".join(suffixes)),
    )


def refuse_overwriting(read: Sequence[Path | IO[str]], written: Sequence[Path | IO[str]]) -> None:
    """Refuse an output that is an input or another output, even by a link or a redirection."""
    if any(same_file(source, target) for source in read for target in written):
        raise GasbillError(
            _("The output would overwrite the input."), _("Write it to another file.")
        )
    if any(same_file(*pair) for pair in combinations(written, 2)):
        raise GasbillError(
            _("Two outputs would go to the same file."), _("Write it to another file.")
        )
