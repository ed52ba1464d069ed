"""The options for reading a file of rows, which every command that takes one shares."""

from collections.abc import Iterable, Sequence
from typing import Annotated, NamedTuple

import typer

from gasbill.cli import console
from gasbill.cli.options import TariffOptions, flag, is_typed, option, refuse_together
from gasbill.cli.showing import report
from gasbill.errors import GasbillError
from gasbill.i18n import N_, _
from gasbill.ledger.columns import parse_mapping
from gasbill.ledger.opened import Ledger
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.run.tally import Tally
from gasbill.loading.layout import load_layout
from gasbill.model.caveat import WarningNote
from gasbill.views.batch import columns_line, problem_lines


class ReadOptions(NamedTuple):
    """The options that say how a file of rows is read."""

    layout: Annotated[
        str | None,
        option(
            "--layout", "PATH", N_("Read the file as this saved layout says, and detect nothing.")
        ),
    ] = None
    column: Annotated[
        list[str] | None,
        option(
            "--column",
            "INPUT=HEADER",
            N_(
                "Read an input from the column with this header. With no header, do not read it. "
                "Repeatable."
            ),
        ),
    ] = None
    sheet: Annotated[
        list[str] | None, option("--sheet", "NAME", N_("A worksheet to read. Repeatable."))
    ] = None
    all_sheets: Annotated[
        bool, flag("--all-sheets", N_("Read every worksheet that has readings."))
    ] = False
    encoding: Annotated[
        str | None, option("--encoding", "NAME", N_("The file's encoding. Default: detected."))
    ] = None
    fail_on_warning: Annotated[
        bool, flag("--fail-on-warning", N_("Stop, and write nothing, if there is any warning."))
    ] = False

    def file(self, path: str) -> InputFile:
        """Return the file together with these options, and its layout if one is named."""
        refuse_together(("--layout", self.layout), ("--column", self.column))
        refuse_together(("--all-sheets", self.all_sheets), ("--sheet", self.sheet))
        layout = None if self.layout is None else load_layout(self.layout)
        return InputFile(
            path,
            self.encoding,
            tuple(self.sheet or ()),
            self.all_sheets,
            parse_mapping(self.column or ()),
            layout,
        )

    def announce(self, ledger: Ledger, more: Iterable[str] = ()) -> list[str]:
        """Say how the file is read, and return the notes that were said."""
        notes = [*ledger.notes, *more]
        console.say(columns_line(ledger))
        report((), notes)
        self.stop_on_warnings([note for note in notes if isinstance(note, WarningNote)])
        return notes

    def stop_on_warnings(self, warnings: Sequence[str]) -> None:
        """Stop the run if there are warnings and --fail-on-warning was given."""
        if warnings and self.fail_on_warning:
            raise GasbillError(
                _(
                    "--fail-on-warning stops the run. Warnings: {count}. Nothing was written.",
                    count=len(warnings),
                )
            )


def with_layout(data: TariffOptions, file: InputFile, context: typer.Context) -> TariffOptions:
    """Apply a layout's tariffs and utility. They win over the environment, but not an option."""
    stated = {
        name: getattr(file.layout, name, None)
        for name in TariffOptions._fields
        if not is_typed(context, name)
    }
    return data._replace(**{name: value for name, value in stated.items() if value})


def list_problems(tally: Tally) -> None:
    for line in problem_lines(tally):
        console.say(line)
