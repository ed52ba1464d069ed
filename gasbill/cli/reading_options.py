"""The options for reading a file of rows, which every command that takes one shares."""

from typing import Annotated, Literal, NamedTuple

import typer

from gasbill.calculator import Calculator
from gasbill.cli.options import TariffOptions, flag, is_typed, option, refuse_together
from gasbill.errors import UsageError
from gasbill.i18n import N_, _
from gasbill.ledger.columns import parse_mapping
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.selection import row_rules
from gasbill.loading.layout_file import READINGS, load_layout


class LedgerSource(NamedTuple):
    """A file of rows, with the tariffs that it is priced on."""

    file: InputFile
    data: TariffOptions
    calculator: Calculator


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
                "Read an input from the column with this header, or at a position such as #3. "
                "With no header, do not read it. Repeatable."
            ),
        ),
    ] = None
    only: Annotated[
        list[str] | None,
        option("--only", "HEADER=VALUE", N_("Bill only the rows that have this cell. Repeatable.")),
    ] = None
    skip: Annotated[
        list[str] | None,
        option("--skip", "HEADER=VALUE", N_("Leave out the rows that have this cell. Repeatable.")),
    ] = None
    hidden_rows: Annotated[
        Literal["bill", "skip"] | None,
        option(
            "--hidden-rows",
            "bill|skip",
            N_("What to do with hidden and struck-out rows. Default: bill them, with a warning."),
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

    def file(self, path: str) -> InputFile:
        """Return the file together with these options, and its layout if one is named."""
        refuse_together(("--layout", self.layout), ("--column", self.column))
        refuse_together(("--all-sheets", self.all_sheets), ("--sheet", self.sheet))
        layout = None if self.layout is None else load_layout(self.layout)
        if layout and layout.book != READINGS:
            raise UsageError(
                _("{path} is the layout of a book, and not of a ledger.", path=self.layout),
                _("Keep it in the tariffs folder, where it is found by itself."),
            )
        return InputFile(
            path,
            self.encoding,
            tuple(self.sheet or ()),
            self.all_sheets,
            parse_mapping(self.column or ()),
            layout,
            row_rules(layout, self.only or (), self.skip or (), self.hidden_rows),
        )

    def source(self, path: str, data: TariffOptions, context: typer.Context) -> LedgerSource:
        """Return the file, and the tariffs that the options or its layout name."""
        file = self.file(path)
        data = with_layout(data, file, context)
        return LedgerSource(file, data, data.calculator())


def with_layout(data: TariffOptions, file: InputFile, context: typer.Context) -> TariffOptions:
    """Apply a layout's tariffs and utility. They win over the environment, but not an option."""
    stated = {
        name: getattr(file.layout, name, None)
        for name in TariffOptions._fields
        if not is_typed(context, name)
    }
    return data._replace(**{name: value for name, value in stated.items() if value})
