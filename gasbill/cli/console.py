"""The process's streams and language."""

import io
import locale
import os
import shutil
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from gasbill.errors import UsageError, quoted
from gasbill.i18n import _
from gasbill.text.encoding import STAND_IN
from gasbill.text.safety import printable

if TYPE_CHECKING:
    from gasbill.output.elements import Element

LANGUAGES = ("en", "ja")


def choose_language(arguments: Sequence[str]) -> str:
    """Find the language before Typer runs, because help and usage errors need it too."""
    stated = os.environ.get("GASBILL_LANG") or None
    for previous, argument in zip(["", *arguments], arguments, strict=False):
        if previous == "--lang" or argument.startswith("--lang="):
            stated = argument.removeprefix("--lang=")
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


def columns() -> int:
    return shutil.get_terminal_size().columns


def write(text: str) -> None:
    sys.stdout.write(printable(text) if sys.stdout.isatty() else text)
    sys.stdout.flush()


def draw(elements: Iterable["Element"], *, stderr: bool = False) -> None:
    """Draw a page in the terminal."""
    from gasbill.output import terminal  # for start-up: a script that wants a number needs no Rich

    terminal.draw(elements, terminal.console_on(sys.stderr if stderr else sys.stdout, columns()))


def say(text: str, label: str = "", colour: str = "yellow") -> None:
    """Print a line on stderr. It is not wrapped, so that logs can be searched."""
    if label and sys.stderr.isatty():
        from gasbill.output import terminal

        terminal.draw_labelled(label, colour, text, terminal.console_on(sys.stderr, columns()))
    else:
        print(printable(f"{label}: {text}" if label else text), file=sys.stderr)
