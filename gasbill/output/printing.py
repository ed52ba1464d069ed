"""Printing a page to PDF with a browser.

What counts is a complete PDF, and not the browser's process. Chrome on macOS may write one and
never exit, and Edge may hand the work to another process and exit at once.
"""

import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from gasbill.files import resolved
from gasbill.i18n import _
from gasbill.output.browser import PrintingError, did_not_print
from gasbill.scratch import scratch_folder, scratch_places

TIME_LIMIT_SECONDS = 180
# How long a PDF is waited for after the browser's exit, while nothing shows that another prints it.
HAND_OFF_SECONDS = 15
# How long a browser that has printed gets to tidy up and exit.
_PARTING_SECONDS = 1
_POLL_SECONDS = 0.05
# A running browser keeps one of these in its profile.
_PROFILE_LOCKS = ("SingletonLock", "lockfile")
_PRINTING = (
    *("--headless", "--disable-gpu", "--no-first-run", "--no-default-browser-check"),
    *("--no-pdf-header-footer", "--disable-pdf-tagging", "--disable-extensions"),
    # Without these the browser may ask for the keyring.
    *("--password-store=basic", "--use-mock-keychain"),
    # Without these Edge, or Chrome in an administrator's terminal, may start itself anew.
    *("--edge-skip-compat-layer-relaunch", "--do-not-de-elevate"),
)
_OFFLINE = (
    *("--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server", "--disable-quic"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
)
# The page runs no script, and loads nothing that is not inside it.
_POLICY = (
    b'<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="'
    b"default-src 'none'; style-src 'unsafe-inline' data:; img-src data:; font-src data:\">"
)


class Printed(NamedTuple):
    """A PDF, with what was found on checking it."""

    pdf: bytes
    pages: int
    # The pages, from 1, that have a box for a character which none of the machine's fonts has.
    pages_with_boxes: list[int]


class _TimeLimitError(PrintingError):
    """A browser took so long that it is not tried again."""


def print_to_pdf(
    browser: str, html: bytes, least_pages: int, on_wait: Callable[[], None] = lambda: None
) -> Printed:
    """Print a page in UTF-8, with a fresh profile, no network and a time limit.

    A PDF with under `least_pages` is refused. `on_wait` is called often while the browser works.
    """
    from gasbill.output.pdf_check import check_pdf  # for start-up: few runs need pypdf

    # A browser that prints nothing may be one that cannot see the first of these folders.
    places = scratch_places()[::-1] if _is_snap(browser) else scratch_places()
    failures = []
    for place in places:
        try:
            pdf = _print_in(place, browser, html, on_wait)
        except _TimeLimitError:
            raise
        except PrintingError as error:
            failures.append(error)
        else:
            return Printed(pdf, *check_pdf(browser, pdf, html, least_pages))
    raise failures[0]


def _is_snap(browser: str) -> bool:
    """Return whether a browser is a snap, or a script that starts one, as Ubuntu's is."""
    with suppress(OSError), open(browser, "rb") as file:
        start = file.read(10_000)
        is_launcher = start.startswith(b"#!") and b"/snap/bin/" in start
        return is_launcher or resolved(Path(browser)).name == "snap"
    return False


def _print_in(place: Path, browser: str, html: bytes, on_wait: Callable[[], None]) -> bytes:
    """Print by way of a temporary folder in some place."""
    try:
        with scratch_folder(place) as folder:
            page, pdf, log = (folder / name for name in ("page.html", "page.pdf", "log.txt"))
            profile = folder / "profile"
            page.write_bytes(_with_policy(html))
            options = [f"--user-data-dir={profile}", f"--print-to-pdf={pdf}"]
            if hasattr(os, "geteuid") and os.geteuid() == 0:  # root cannot start it without this
                options.append("--no-sandbox")
            command = [browser, *_PRINTING, *_OFFLINE, *options, page.absolute().as_uri()]
            with _running(command, log) as process:
                if printed := _wait_for(pdf, browser, process, profile, on_wait):
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(_PARTING_SECONDS)
                    return printed
            cause = _why_it_failed(process.returncode, log)
    except OSError as error:
        cause = error.strerror or str(error)
    raise did_not_print(browser, cause)


def _why_it_failed(status: int, log: Path) -> str:
    """Return the last line that a browser logged before it failed, or else its exit status."""
    if status == 0:
        return _("it ended without writing a complete one")
    last_words = log.read_text("utf-8", "replace").strip().splitlines()[-1:]
    return "".join(last_words)[:200] or _("status {status}", status=status)


def _wait_for(
    pdf: Path,
    browser: str,
    process: subprocess.Popen[bytes],
    profile: Path,
    on_wait: Callable[[], None],
) -> bytes | None:
    """Return the PDF as soon as it is complete, or None once nothing is left to print it."""
    started = last_sign_of_life = time.monotonic()
    while True:
        status, now = process.poll(), time.monotonic()
        if printed := _if_complete(pdf):
            return printed
        if status is None or any(os.path.lexists(profile / name) for name in _PROFILE_LOCKS):
            last_sign_of_life = now
        if status or now - last_sign_of_life > HAND_OFF_SECONDS:
            return None
        if now - started > TIME_LIMIT_SECONDS:
            failure = did_not_print(
                browser, _("it took over {seconds} seconds", seconds=TIME_LIMIT_SECONDS)
            )
            raise _TimeLimitError(failure.problem, failure.remedy)
        on_wait()
        time.sleep(_POLL_SECONDS)


def _if_complete(pdf: Path) -> bytes | None:
    """Return a PDF that has been written to its end."""
    with suppress(OSError):  # it is not there yet, or Windows lets nobody else open it yet
        content = pdf.read_bytes()
        if content.startswith(b"%PDF") and content.rstrip().endswith(b"%%EOF"):
            return content
    return None


def _with_policy(html: bytes) -> bytes:
    """Put the policy before all that a page has, but after a doctype, which must come first."""
    # The group is atomic, or many comments with no doctype after them would take for ever.
    doctype = re.match(rb"\s*(?><!--.*?-->\s*)*<!doctype[^>]*>", html[:10_000], re.I | re.S)
    at = doctype.end() if doctype else 0
    return html[:at] + _POLICY + html[at:]


@contextmanager
def _running(command: list[str], log: Path) -> Iterator[subprocess.Popen[bytes]]:
    """Start the browser, and afterwards end whatever is left of its processes."""
    with log.open("wb") as output:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True
        )
    try:
        yield process
    finally:
        with suppress(OSError):
            if sys.platform == "win32":
                process.kill()  # its helpers end with it
            else:
                os.killpg(process.pid, signal.SIGKILL)
        process.wait()
