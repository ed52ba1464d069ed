"""`gasbill notice`: from a month's request to the file that customers get."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import UsageError
from gasbill.files import misnamed, own_path, refuse_overwriting, write_whole
from gasbill.i18n import _, language
from gasbill.message_kinds import Kind
from gasbill.model.month import years_by_era
from gasbill.model.remark import Remark, files_written, note
from gasbill.model.request import Request
from gasbill.reporter import Reporter
from gasbill.reports.caveats import default_month_note
from gasbill.reports.notice.notice_figures import PlanChoice, prepare_notice
from gasbill.reports.notice.notice_page import notice_values
from gasbill.reports.public_pages import (
    MARKDOWN_SUFFIXES,
    PAGE_SUFFIXES,
    page_file,
    remarks_or_refusal,
)


class NoticeOptions(NamedTuple):
    """Where a notice goes, with None for stdout, what it holds and how it looks."""

    path: Path | None
    # "html" or "markdown". With None, the path's suffix says.
    format: str | None
    plans: PlanChoice
    issue_date: date
    by_era: bool
    template: str | None
    strict: bool


def write_notice(
    calculator: Calculator,
    request: Request,
    options: NoticeOptions,
    findings: Sequence[Remark],
    reporter: Reporter,
) -> None:
    """Write a month's notice and say what the office should know about it, or refuse.

    `findings` are what `check` found in the tariffs, where that was asked.
    """
    _refuse_clashes(options)
    notice = prepare_notice(calculator, request, options.plans)
    adjustment = notice.letters[0].adjustment.current
    remarks = [] if request.month else [default_month_note(adjustment.month)]
    places = {each.place for each in notice.remarks}
    remarks += [*notice.remarks, *(each for each in findings if each.place not in places)]
    if options.by_era and language.get() != "ja":
        remarks.append(note(Kind.UNUSED_INPUT, "{@era} changes only a notice in Japanese."))
    said = remarks_or_refusal(remarks, adjustment, reporter, strict=options.strict)
    with years_by_era(options.by_era):
        values = notice_values(notice, options.issue_date)
    write_whole({options.path: page_file(values, options.path, options.format, options.template)})
    reporter.say([*said, *files_written([options.path])])


def _refuse_clashes(options: NoticeOptions) -> None:
    path, format = options.path, options.format
    suffix = path.suffix.lower() if path else ""
    if suffix not in ("", *PAGE_SUFFIXES) and format is None:
        raise misnamed(path, "html", (".html", ".pdf", ".md"))
    if suffix == ".pdf" and format == "markdown":
        raise misnamed(path, format, (".md",))
    if options.template is None:
        return
    if format == "markdown" or (format is None and suffix in MARKDOWN_SUFFIXES):
        raise UsageError(
            _("A template makes HTML or PDF, and not Markdown."), _("Leave out {@template}.")
        )
    refuse_overwriting([own_path(options.template)], [path] if path else [])
