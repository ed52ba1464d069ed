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
from gasbill.i18n import N_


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
    # For start-up: the list of commands needs no Jinja2.
    from gasbill.reports.notice.write_notice import NoticeOptions, write_notice

    request = request_from(data, supplied, month=month, usage=usage, plan=plan)
    options = NoticeOptions(destination(output), format, optional_plans, strict)
    write_notice(data.calculator(), request, options, reporter)
