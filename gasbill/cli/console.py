"""The process's streams and language."""

import codecs
import io
import locale
import os
import shutil
import sys
from collections.abc import Iterable, Sequence

import typer

from gasbill.errors import UsageError, quoted
from gasbill.i18n import _
from gasbill.render.blocks import Block
from gasbill.render.text import printable, width

LANGUAGES = ("en", "ja")
_STAND_INS = {"㎥": "m3", "³": "3", "¥": "\\", "█": "#", "×": "x", "÷": "/", "→": "->"}


def choose_language(arguments: Sequence[str]) -> str:
    """Read ahead of Typer, because help and usage errors need the language too."""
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
    """Survive a stream that the shell closed, and a CP932 console, which has no ㎥."""
    for name in "stdin", "stdout", "stderr":
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "r+", encoding="utf-8"))  # noqa: SIM115

    def stand_in(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        character = error.object[error.start]
        return _STAND_INS.get(character, "?" * width(character)), error.start + 1

    codecs.register_error("gasbill", stand_in)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="gasbill")


def columns() -> int:
    return shutil.get_terminal_size().columns


def write(text: str) -> None:
    sys.stdout.write(printable(text) if sys.stdout.isatty() else text)
    sys.stdout.flush()


def draw(blocks: Iterable[Block], *, stderr: bool = False) -> None:
    from rich.console import Console

    from gasbill.render import terminal

    stream = sys.stderr if stderr else sys.stdout
    console = Console(file=stream, width=columns(), highlight=False)
    with console.capture() as captured:
        terminal.draw(blocks, console)
    stream.write(captured.get())
    stream.flush()


def say(text: str, label: str = "", colour: str = "yellow") -> None:
    """A line on stderr. It is not wrapped, so that logs can be searched."""
    if label and sys.stderr.isatty() and not os.environ.get("NO_COLOR"):
        label = typer.style(label, fg=colour, bold=True)
    print(f"{label}: " * bool(label) + printable(text), file=sys.stderr)
