"""Printing a page to PDF with a browser."""

import os
import re
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.output.browser import SETTING
from gasbill.scratch import scratch_folder

TIME_LIMIT_SECONDS = 180
_PRINTING = (
    *("--headless", "--disable-gpu", "--no-first-run", "--no-default-browser-check"),
    *("--no-pdf-header-footer", "--disable-pdf-tagging", "--disable-extensions"),
    # Without these the browser may ask for the keyring, and Edge may go on in another process.
    *("--password-store=basic", "--use-mock-keychain", "--edge-skip-compat-layer-relaunch"),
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


def print_to_pdf(browser: str, html: bytes) -> bytes:
    """Print a page in UTF-8, with a fresh profile, no network and a time limit."""
    with scratch_folder() as folder:
        page, pdf, log = (folder / name for name in ("page.html", "page.pdf", "log.txt"))
        page.write_bytes(_with_policy(html))
        options = [f"--user-data-dir={folder / 'profile'}", f"--print-to-pdf={pdf}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:  # it will not start as root without this
            options.append("--no-sandbox")
        status = _run([browser, *_PRINTING, *_OFFLINE, *options, page.absolute().as_uri()], log)
        printed = pdf.read_bytes() if pdf.exists() else b""
        if status or not (printed.startswith(b"%PDF") and printed.rstrip().endswith(b"%%EOF")):
            last_words = log.read_text("utf-8", "replace").strip().splitlines()[-1:]
            raise _failure(
                browser, "".join(last_words)[:200] or _("status {status}", status=status)
            )
        return printed


def _with_policy(html: bytes) -> bytes:
    """Put the policy before all that a page has, but after a doctype, which must come first."""
    # The group is atomic, or many comments with no doctype after them would take for ever.
    doctype = re.match(rb"\s*(?><!--.*?-->\s*)*<!doctype[^>]*>", html[:10_000], re.I | re.S)
    at = doctype.end() if doctype else 0
    return html[:at] + _POLICY + html[at:]


def _run(command: list[str], log: Path) -> int:
    """Run the browser to its end and return its status. None of its processes is left behind."""
    try:
        with log.open("wb") as output:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
    except OSError as error:
        raise _failure(command[0], error.strerror or str(error)) from None
    try:
        return process.wait(TIME_LIMIT_SECONDS)
    except subprocess.TimeoutExpired:
        cause = _("it took over {seconds} seconds", seconds=TIME_LIMIT_SECONDS)
        raise _failure(command[0], cause) from None
    finally:
        with suppress(OSError):
            if sys.platform == "win32":
                process.kill()  # its helpers end with it
            else:
                os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def _failure(browser: str, cause: str) -> GasbillError:
    return GasbillError(
        _(
            "{browser} did not print the PDF ({cause}). Nothing was written.",
            browser=browser,
            cause=cause,
        ),
        _(
            "Set {setting} to another Edge, Chrome or Chromium, or to none and write HTML.",
            setting=SETTING,
        ),
    )
