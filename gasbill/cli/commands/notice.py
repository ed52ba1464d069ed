from typing import Annotated, Literal

from gasbill.cli import console
from gasbill.cli.framework import command
from gasbill.cli.options import (
    Data,
    Lang,
    Month,
    Plan,
    StandardUsage,
    Strict,
    Supplied,
    destination,
    flag,
    gather,
    option,
)
from gasbill.cli.output import default_month_note, report
from gasbill.errors import UsageError
from gasbill.files import write_whole
from gasbill.i18n import N_, _
from gasbill.jobs.notice import prepare_notice
from gasbill.model.caveat import refuse_caveats
from gasbill.render.notice import notice_page

_BY_SUFFIX = {".html": "html", ".htm": "html", ".md": "markdown", ".markdown": "markdown"}


@command(
    N_("Write the month's notice to customers, as HTML or Markdown."),
    "gasbill notice --month 2025-02 --output notice.html",
    "gasbill notice --month 2025-02 --optional-plans --lang ja --output notice.md",
)
def notice(
    *,
    month: Month = None,
    output: Annotated[
        str | None, option("--output", "FILE", N_("An .html or .md file. Default: stdout."))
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
    plan: Plan = None,
    data: Data,
    supplied: Supplied,
    strict: Strict = False,
    lang: Lang = None,
) -> None:
    from gasbill.render.documents import to_document  # the list of commands needs no Jinja2

    path = destination(output)
    suffix = path.suffix.lower() if path else ""
    if suffix and suffix not in _BY_SUFFIX and format is None:
        raise UsageError(
            _("The name {path} does not fit the format {format}.", path=path, format="html"),
            _("Choose from: {choices}.", choices=".html, .md"),
        )
    result = prepare_notice(
        data.calculator(),
        gather(data, supplied, month=month, usage=usage, plan=plan),
        optional_plans,
    )
    if strict:
        refuse_caveats(result.caveats)
    write_whole(
        {path: to_document(notice_page(result), format or _BY_SUFFIX.get(suffix, "html")).encode()}
    )
    notes = [default_month_note(result.adjustment.current.month)] if month is None else []
    if result.bill is None:
        notes.append(
            _("The standard household is left out. Give --usage, or standard_usage in the tariff.")
        )
    report(result.caveats, notes)
    if path:
        console.say(_("Wrote {path}", path=path))
