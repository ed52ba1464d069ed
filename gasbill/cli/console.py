"""The process's streams and language."""

import io
import locale
import os
import shutil
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import IO, TYPE_CHECKING

from gasbill.errors import UsageError, quoted
from gasbill.i18n import LANGUAGES, _
from gasbill.text.encoding import STAND_IN
from gasbill.text.safety import printable

if TYPE_CHECKING:
    from gasbill.output.elements import Element


def early_option(arguments: Sequence[str], name: str, default: str | None = None) -> str | None:
    """Find an option's value before Typer runs, because help and usage errors need it too."""
    value = default
    for previous, argument in zip(["", *arguments], arguments, strict=False):
        if previous == name or argument.startswith(f"{name}="):
            value = argument.removeprefix(f"{name}=")
    return value


def choose_language(arguments: Sequence[str]) -> str:
    """Return the language that --lang, GASBILL_LANG or else the locale asks for."""
    stated = early_option(arguments, "--lang", os.environ.get("GASBILL_LANG") or None)
    if stated is None:
        settings = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
        system = next(filter(None, settings), None) or locale.setlocale(locale.LC_CTYPE)
        return (
            "ja"
            if system.lower().startswith(("ja_", "ja.", "ja-", "japanese")) or system == "ja"
            else "en"
        )
    chosen = stated.lower().replace("-", "_").partition("_")[0]
    if chosen not in LANGUAGES:
        raise UsageError(
            _("Unknown language {name}.", name=quoted(stated)),
            _("Choose from: {choices}.", choices="en, ja"),
        )
    return chosen


def prepare_streams() -> None:
    """Make the streams safe to use even if the shell closed one, or a console lacks ㎥."""
    for name in "stdin", "stdout", "stderr":
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "r+", encoding="utf-8"))  # noqa: SIM115

    # PYTHONUNBUFFERED leaves a raw stream, which drops the rest of a write that is cut short.
    if isinstance(raw := getattr(sys.stdout, "buffer", None), io.RawIOBase):
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(raw), sys.stdout.encoding)

    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=STAND_IN)


def columns(stream: IO[str] | None = None) -> int:
    """Return the terminal's width. Name the stream if it may be a terminal while stdout is not."""
    own = 0
    with suppress(OSError, ValueError):
        own = os.get_terminal_size((stream or sys.stdout).fileno()).columns
    return shutil.get_terminal_size(fallback=(own or 80, 24)).columns


def write(text: str) -> None:
    sys.stdout.write(printable(text) if sys.stdout.isatty() else text)
    sys.stdout.flush()


def draw(elements: Iterable["Element"], *, stderr: bool = False) -> None:
    """Draw a page in the terminal."""
    from gasbill.output import terminal  # for start-up: a script that wants a number needs no Rich

    stream = sys.stderr if stderr else sys.stdout
    terminal.draw(elements, terminal.console_on(stream, columns(stream)))


def say(text: str, label: str = "", colour: str = "", *, stderr: bool = True) -> None:
    """Print a message. It is wrapped only on a terminal, so that logs can be searched."""
    stream = sys.stderr if stderr else sys.stdout
    if stream.isatty():
        from gasbill.output import terminal

        terminal.draw_message(text, label, colour, terminal.console_on(stream, columns(stream)))
    else:
        print(printable(f"{label}: {text}" if label else text), file=stream, flush=True)
