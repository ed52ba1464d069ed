from typing import Annotated, Literal

from gasbill.cli.framework import command
from gasbill.cli.messages import reporter
from gasbill.cli.options import (
    MonthOption,
    PlanOption,
    StandardUsage,
    Strict,
    SuppliedOptions,
    TariffOptions,
    destination,
    flag,
    option,
    request_from,
)
from gasbill.cli.output_options import default_month_note
from gasbill.files import misnamed, write_whole
from gasbill.i18n import N_
from gasbill.model.caveat import refuse_caveats
from gasbill.model.remark import files_written
from gasbill.output.browser import print_to_pdf, require_browser
from gasbill.reports.notice.notice_figures import prepare_notice
from gasbill.reports.notice.notice_page import notice_page

_BY_SUFFIX = {
    ".html": "html",
    ".htm": "html",
    ".md": "markdown",
    ".markdown": "markdown",
    ".pdf": "html",
}


@command(
    N_("Write the month's notice to customers, as HTML, PDF or Markdown."),
    "gasbill notice --month 2025-02 --output notice.pdf",
    "gasbill notice --month 2025-02 --optional-plans --lang ja --output notice.md",
)
def notice(
    *,
    month: MonthOption = None,
    output: Annotated[
        str | None, option("--output", "FILE", N_("An .html, .pdf or .md file. Default: stdout."))
    ] = None,
    format: Annotated[
        Literal["html", "markdown"] | None,
        option(
            "--format", "FORMAT", N_("html or markdown. Default: by the output's name, or html.")
        ),
    ] = None,
    optional_plans: Annotated[
        bool, flag("--optional-plans", N_("Add the other plans, with their discount terms."))
    ] = False,
    usage: StandardUsage = None,
    plan: PlanOption = None,
    data: TariffOptions,
    supplied: SuppliedOptions,
    strict: Strict = False,
) -> None:
    from gasbill.output.documents import to_document  # the list of commands needs no Jinja2

    path = destination(output)
    suffix = path.suffix.lower() if path else ""
    if suffix and suffix not in _BY_SUFFIX and format is None:
        raise misnamed(path, "html", (".html", ".pdf", ".md"))
    if suffix == ".pdf" and format == "markdown":
        raise misnamed(path, format, (".md",))
    browser = require_browser() if suffix == ".pdf" else None
    result = prepare_notice(
        data.calculator(),
        request_from(data, supplied, month=month, usage=usage, plan=plan),
        optional_plans,
    )
    if strict:
        refuse_caveats(result.caveats)
    remarks = [default_month_note(result.adjustment.current.month)] if month is None else []
    remarks += result.remarks()
    reporter.stop_on_warnings(remarks)
    kind = format or _BY_SUFFIX.get(suffix, "html")
    page = to_document("notice", kind, notice_page(result)).encode()
    write_whole({path: print_to_pdf(browser, page) if browser else page})
    reporter.say([*remarks, *files_written([path])])
