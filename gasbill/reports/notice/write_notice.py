"""`gasbill notice`: from a month's request to the file that customers get."""

from pathlib import Path
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.files import misnamed, write_whole
from gasbill.model.remark import files_written
from gasbill.model.request import Request
from gasbill.output.browser import print_to_pdf, require_browser
from gasbill.output.documents import to_document
from gasbill.reporter import Reporter
from gasbill.reports.caveats import default_month_note
from gasbill.reports.notice.notice_figures import prepare_notice
from gasbill.reports.notice.notice_page import notice_page

_MARKDOWN_SUFFIXES = (".md", ".markdown")
_SUFFIXES = ("", ".html", ".htm", ".pdf", *_MARKDOWN_SUFFIXES)


class NoticeOptions(NamedTuple):
    """Where a notice goes, with None for stdout, and what it may hold."""

    path: Path | None
    # "html" or "markdown". With None, the path's suffix says.
    format: str | None
    optional_plans: bool
    strict: bool


def write_notice(
    calculator: Calculator, request: Request, options: NoticeOptions, reporter: Reporter
) -> None:
    """Write a month's notice and say what the office should know about it, or refuse."""
    path, format, optional_plans, strict = options
    suffix = path.suffix.lower() if path else ""
    if suffix not in _SUFFIXES and format is None:
        raise misnamed(path, "html", (".html", ".pdf", ".md"))
    if suffix == ".pdf" and format == "markdown":
        raise misnamed(path, format, (".md",))
    browser = require_browser() if suffix == ".pdf" else None
    notice = prepare_notice(calculator, request, optional_plans)
    if strict:
        reporter.stop_on_caveats(notice.caveats)
    remarks = [] if request.month else [default_month_note(notice.adjustment.current.month)]
    remarks += notice.remarks()
    reporter.stop_on_warnings(remarks)
    format = format or ("markdown" if suffix in _MARKDOWN_SUFFIXES else "html")
    page = to_document("notice", format, notice_page(notice)).encode()
    write_whole({path: print_to_pdf(browser, page) if browser else page})
    reporter.say([*remarks, *files_written([path])])
