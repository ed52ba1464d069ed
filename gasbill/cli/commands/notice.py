from datetime import date
from typing import Annotated, Literal

from gasbill.cli.framework import command
from gasbill.cli.messages import reporter
from gasbill.cli.options import (
    MonthOption,
    PlanOption,
    StandardUsage,
    SuppliedOptions,
    TariffOptions,
    Template,
    destination,
    flag,
    option,
    refuse_together,
    request_from,
)
from gasbill.i18n import N_
from gasbill.model.month import parse_date


@command(
    N_("Write the month's notice to customers, as HTML, PDF or Markdown."),
    "gasbill notice --month 2025-02 --output notice.pdf",
    "gasbill notice --month 2025-02 --plans optional --era --lang ja",
    main_options=(
        "--month --utility --tariffs --usage --plan --plans --issue-date --era --template --output "
        "--format --strict"
    ),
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
    plans: Annotated[
        Literal["general", "optional", "all"] | None,
        option(
            "--plans", "WHICH", N_("The plans to show: general (the default), optional or all.")
        ),
    ] = None,
    optional_plans: Annotated[
        bool, flag("--optional-plans", N_("The same as --plans all."))
    ] = False,
    issue_date: Annotated[
        str | None, option("--issue-date", "DATE", N_("The notice's date. Default: today."))
    ] = None,
    era: Annotated[
        bool, flag("--era", N_("Write Japanese years by era, as Reiwa or Heisei."))
    ] = False,
    template: Template = None,
    usage: StandardUsage = None,
    plan: PlanOption = None,
    data: TariffOptions,
    supplied: SuppliedOptions,
    strict: Annotated[
        bool, flag("--strict", N_("Refuse a notice that has a caveat or a warning."))
    ] = False,
) -> None:
    # For start-up: the list of commands needs no Jinja2.
    from gasbill.reports.notice.write_notice import NoticeOptions, write_notice
    from gasbill.upkeep.check.tariff_check import findings_in

    refuse_together(("--plans", plans), ("--optional-plans", optional_plans))
    options = NoticeOptions(
        path=destination(output),
        format=format,
        plans=plans or ("all" if optional_plans else "general"),
        issue_date=date.today() if issue_date is None else parse_date(issue_date),
        by_era=era,
        template=template,
        strict=strict,
    )
    calculator = data.calculator()
    request = request_from(data, supplied, month=month, usage=usage, plan=plan)
    findings = findings_in(data.tariffs, calculator.month(request)) if strict else []
    write_notice(calculator, request, options, findings, reporter)
