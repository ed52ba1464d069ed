from typing import Annotated

import typer

from gasbill.cli.framework import command
from gasbill.cli.messages import reporter
from gasbill.cli.options import Tariffs
from gasbill.cli.output_options import OutputOptions, write_data
from gasbill.errors import GasbillError
from gasbill.i18n import N_
from gasbill.output.elements import Paragraph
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
    result = check_files(path, tariffs)
    reporter.say([*(fault.as_remark() for fault in result.faults), *result.notes])
    if not result.fails(on_warnings=output.strict or reporter.fails_on_warning):
        output.show(result.as_record(), lambda: [Paragraph(result.verdict)])
    elif output.is_table:
        raise GasbillError(result.verdict, kind=result.kind_of_failure)
    else:
        write_data(output.as_data(result.as_record()))
        raise typer.Exit(1)
