from typing import Annotated

import typer

from gasbill.cli.ask_option import AskOption, ask
from gasbill.cli.framework import command
from gasbill.cli.ledger_options import FileArgument, FileMonth
from gasbill.cli.messages import reporter
from gasbill.cli.options import (
    PlanOption,
    SuppliedOptions,
    TariffOptions,
    is_typed,
    option,
    request_from,
)
from gasbill.cli.output_options import OutputOptions
from gasbill.cli.reading_options import ReadOptions
from gasbill.files import own_path
from gasbill.i18n import N_
from gasbill.ledger.opened import open_ledger
from gasbill.ledger.run.reading_report import how_it_was_read
from gasbill.model.remark import files_written
from gasbill.office.layout.layout_draft import save_layout
from gasbill.office.layout.layout_preview import explore
from gasbill.office.layout.layout_table import layout_record, layout_view


@command(
    N_("Show how each column of a file would be read, and save that as a layout."),
    "gasbill layout readings.csv --month 2025-02",
    "gasbill layout readings.csv --ask --tariffs office",
    "gasbill layout readings.csv --output office.yaml",
    "gasbill layout readings.txt --layout office.yaml",
    main_options=(
        "--ask --month --tariffs --layout --column --only --skip --hidden-rows --sheet "
        "--all-sheets --encoding --output"
    ),
)
def layout(
    context: typer.Context,
    path: FileArgument,
    *,
    save: Annotated[
        str | None,
        option("--output", "FILE", N_("Save the layout as this YAML file, to edit and reuse.")),
    ] = None,
    asks: AskOption = False,
    month: FileMonth = None,
    reading: ReadOptions,
    plan: PlanOption = None,
    data: TariffOptions,
    supplied: SuppliedOptions,
    output: OutputOptions,
) -> None:
    if asks:
        options = request_from(data, supplied, month=month, plan=plan)
        ask(context, [path], reading, data, options, wants_a_layout=True, save_as=save)
        return
    file, stated, calculator = reading.source(path, data, context)
    with open_ledger(
        calculator, file, request_from(stated, supplied, month=month, plan=plan), exploring=True
    ) as ledger:
        explored = explore(calculator, ledger)
    output.show(layout_record(explored), lambda: layout_view(explored))
    reporter.say([how_it_was_read(ledger), *ledger.remarks])
    reporter.stop_on_warnings()
    if save is not None:
        tariffs, utility = (
            getattr(stated, name) if is_typed(context, name) or file.layout else None
            for name in ("tariffs", "utility")
        )
        save_layout(explored, own_path(save), tariffs, utility)
        reporter.say(files_written([own_path(save)]))
