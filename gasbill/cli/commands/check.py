from typing import Annotated

import typer

from gasbill.cli import console
from gasbill.cli.framework import command
from gasbill.cli.options import Tariffs
from gasbill.cli.output_options import OutputOptions, say
from gasbill.errors import GasbillError
from gasbill.i18n import N_, _
from gasbill.output.elements import Paragraph
from gasbill.reports.records import envelope
from gasbill.upkeep.check.tariff_check import check_files


@command(
    N_(
        "Find every fault in tariff files, and recompute their printed figures. "
        "With --strict a warning fails too."
    ),
    "gasbill check office",
    "gasbill check",
)
def check(
    path: Annotated[
        str | None,
        typer.Argument(
            metavar="PATH",
            help=N_("A file or folder. Default: --tariffs, or else the bundled data."),
        ),
    ] = None,
    *,
    tariffs: Tariffs = None,
    output: OutputOptions,
) -> None:
    files, figures, faults, notes = check_files(path, tariffs)
    warnings = sum(fault.warning for fault in faults)
    counts = {
        "files": files,
        "figures": figures,
        "errors": len(faults) - warnings,
        "warnings": warnings,
    }
    rows = [
        {
            "file": fault.path,
            "line": fault.line,
            "level": "warning" if fault.warning else "error",
            "problem": fault.problem,
            "remedy": fault.remedy,
        }
        for fault in faults
    ]
    for fault in faults:
        console.say(str(fault))
    say(notes)
    summary = _(
        "Files: {files}. Printed figures: {figures}. Errors: {errors}. Warnings: {warnings}.",
        **counts,
    )
    failed = counts["errors"] or (warnings and output.strict)
    if failed and output.is_table:
        raise GasbillError(summary)
    output.show(
        envelope(None, None, counts | {"rows": rows}),
        lambda: [Paragraph(_("OK. {summary}", summary=summary))],
    )
    raise typer.Exit(1 if failed else 0)
