"""The options for reading a file of rows, which `batch` and `compare` share."""

from typing import Annotated, NamedTuple

from gasbill.batch.cells import unused_options
from gasbill.batch.columns import misspellings, parse_mapping
from gasbill.batch.reading import InputFile
from gasbill.batch.rows import Sheet
from gasbill.batch.tally import Tally
from gasbill.cli import console
from gasbill.cli.options import option
from gasbill.i18n import N_, _
from gasbill.jobs.inputs import Inputs
from gasbill.render.batch import columns_line, problem_lines


class Reading(NamedTuple):
    column: Annotated[
        list[str] | None,
        option(
            "--column",
            "INPUT=HEADER",
            N_(
                "Read an input from the column with this header. "
                "With no header, do not read it. Repeatable."
            ),
        ),
    ] = None
    sheet: Annotated[
        str | None, option("--sheet", "NAME", N_("The worksheet to read from an .xlsx file."))
    ] = None
    encoding: Annotated[
        str | None, option("--encoding", "NAME", N_("The file's encoding. Default: detected."))
    ] = None

    def file(self, path: str) -> InputFile:
        return InputFile(path, self.encoding, self.sheet, parse_mapping(self.column or ()))


def announce(file: InputFile, sheet: Sheet, options: Inputs) -> None:
    console.say(columns_line(file, sheet))
    for warning in (
        *misspellings(sheet.columns, file.mapping),
        *unused_options(sheet, options),
    ):
        console.say(warning, _("warning"))


def list_problems(file: InputFile, tally: Tally) -> None:
    for line in problem_lines(file, tally):
        console.say(line)
