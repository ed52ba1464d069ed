"""The options that name a sheet of prices, and showing what `init` or `revise` wrote."""

from typing import Annotated, NamedTuple

from gasbill.cli import console
from gasbill.cli.messages import reporter
from gasbill.cli.options import option, refuse_without
from gasbill.i18n import N_, _
from gasbill.upkeep.price_sheet.sheet_file import SheetFile
from gasbill.upkeep.revise.price_changes_view import price_changes_view
from gasbill.upkeep.revise.revision_draft import NewRevision


class TableOptions(NamedTuple):
    """The options that say where the price tables are."""

    tables: Annotated[
        str | None,
        option("--tables", "FILE", N_("Take the price tables from this workbook or CSV file.")),
    ] = None
    sheet: Annotated[
        str | None, option("--sheet", "NAME", N_("The worksheet, if several have price tables."))
    ] = None
    encoding: Annotated[
        str | None, option("--encoding", "NAME", N_("The file's encoding. Default: detected."))
    ] = None

    def file(self) -> SheetFile | None:
        refuse_without(
            ("--tables", self.tables), ("--sheet", self.sheet), ("--encoding", self.encoding)
        )
        return None if self.tables is None else SheetFile(self.tables, self.sheet, self.encoding)


def show_written(written: NewRevision, next_step: str, command: str = "") -> None:
    """Show any new price tables and the files, and last the notes, so that they are seen."""
    if written.changes:
        console.draw(price_changes_view(written.changes))
    lines = [*(_("Wrote {path}", path=path) for path in written.paths), next_step]
    console.say("\n".join(lines), stderr=False)
    if command:
        console.write(f"  {command}\n")  # not wrapped, so that it can be copied
    reporter.say(written.remarks)
