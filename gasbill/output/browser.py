"""Finding the Edge, Chrome or Chromium that is on the machine."""

import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from gasbill.errors import GasbillError
from gasbill.files import with_home_folder
from gasbill.i18n import _

_SETTING = "GASBILL_BROWSER"
_COMMANDS = (
    *("msedge", "microsoft-edge", "microsoft-edge-stable"),
    *("chrome", "google-chrome", "google-chrome-stable", "chromium", "chromium-browser"),
)
_WINDOWS_FOLDERS = ("ProgramFiles(x86)", "ProgramFiles", "LOCALAPPDATA")
_ON_WINDOWS = (
    "Microsoft/Edge/Application/msedge.exe",
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
)
_ON_MACOS = ("Microsoft Edge", "Google Chrome", "Chromium")
_ON_LINUX = ("/opt/microsoft/msedge/msedge", "/opt/google/chrome/chrome", "/usr/bin/chromium")


class PrintingError(GasbillError):
    """A page cannot be made a PDF on this machine, though it could be written as HTML."""


def did_not_print(browser: str, cause: str) -> PrintingError:
    """Return the refusal for a browser that failed."""
    return PrintingError(
        _("{browser} did not print the PDF ({cause}).", browser=browser, cause=cause),
        _(
            "Set {setting} to another Edge, Chrome or Chromium, or to none and write HTML.",
            setting=_SETTING,
        ),
    )


def find_browser() -> str | None:
    """Return the browser that GASBILL_BROWSER names, or else the first that is installed.

    Return None if there is no browser, or if the setting says `none`.
    """
    if named := os.environ.get(_SETTING, "").strip().strip('"'):
        found = shutil.which(with_home_folder(named))
        if found or named.lower() == "none":
            return found
        raise PrintingError(
            _("{setting} names {path}, which is no program.", setting=_SETTING, path=named),
            _("Set it to the path of Edge, Chrome or Chromium, or to none and write HTML."),
        )
    return next(filter(None, map(shutil.which, [*_COMMANDS, *_usual_places()])), None)


def require_browser() -> str:
    """Return the browser, or refuse and point to HTML."""
    if browser := find_browser():
        return browser
    raise GasbillError(
        _("A PDF is printed by Edge, Chrome or Chromium, and none was found."),
        _(
            "Write HTML instead, with an {@output} that ends in .html. "
            "Or install one, or set {setting} to its path.",
            setting=_SETTING,
        ),
    )


def _usual_places() -> Iterator[str]:
    for program in _ON_WINDOWS:
        folders = filter(None, map(os.environ.get, _WINDOWS_FOLDERS))
        yield from (str(Path(folder, program)) for folder in folders)
    if sys.platform == "darwin":
        for folder in "/Applications", os.path.expanduser("~/Applications"):
            yield from (f"{folder}/{name}.app/Contents/MacOS/{name}" for name in _ON_MACOS)
    elif sys.platform == "linux":
        yield from _ON_LINUX
