"""Showing a result in the chosen format, with its caveats."""

import sys
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

from gasbill.cli import console
from gasbill.cli.options import Lang, Strict, option, refuse_together
from gasbill.i18n import N_, _
from gasbill.model.caveat import Caveat, Caveats, WarningNote, refuse_caveats
from gasbill.output.data import Record, to_csv, to_field, to_json
from gasbill.reports.caveats import folded
from gasbill.reports.records import csv_rows

if TYPE_CHECKING:
    from gasbill.output.elements import Element, Step


class OutputOptions(NamedTuple):
    """The options that say how a single result is shown."""

    format: Annotated[
        Literal["table", "json", "csv"],
        option("--format", "FORMAT", N_("table (the default), json or csv.")),
    ] = "table"
    field: Annotated[
        str | None,
        option(
            "--field",
            "KEY",
            N_("Print one bare value of the JSON, such as total or rows.0.unit_rate."),
        ),
    ] = None
    strict: Strict = False
    lang: Lang = None

    @property
    def is_table(self) -> bool:
        return self.format == "table" and self.field is None

    def show(
        self,
        record: Record,
        view: Callable[[], Iterable["Element"]],
        *,
        steps: Iterable["Step"] | None = None,
        notes: Sequence[str] = (),
    ) -> None:
        """Print a result in the chosen format, and its notes and caveats on stderr.

        `view` is called only for a table. `steps` is the explanation, if one is wanted.
        """
        refuse_together(("--field", self.field), ("--format csv", self.format == "csv"))
        caveats = record["caveats"]
        if self.strict:
            refuse_caveats(caveats)
        defaulted = [default_month_note(record["month"])] if record.get("month_defaulted") else []
        if self.is_table:
            from gasbill.output.elements import Heading, Paragraph  # for start-up: data has none

            explanation: list[Element] = [Heading(_("Calculation"), 2), *steps] if steps else []
            title, *rest = view()
            console.draw(
                [title, *(Paragraph(text, quiet=True) for text in defaulted), *rest, *explanation]
            )
        else:
            self._write_data(record, steps)
            notes = [*defaulted, *notes]
        for_people = self.is_table or sys.stderr.isatty()
        report(tuple(folded(dict.fromkeys(caveats, 1))) if for_people else caveats, notes)

    def _write_data(self, record: Record, steps: Iterable["Step"] | None) -> None:
        if self.field is not None:
            text = to_field(record, self.field) + "\n"
        elif self.format == "csv":
            text = to_csv(csv_rows(record))
        else:
            working = {"explanation": list(steps)} if steps else {}
            ascii_only = not (sys.stdout.encoding or "").lower().startswith("utf")
            text, steps = to_json(record | working, ascii_only) + "\n", None
        console.write_data(text)
        if steps:
            console.draw(steps, stderr=True)


def default_month_note(month: object) -> str:
    return _("No --month was given: {month} is the latest confirmed month.", month=month)


def report(caveats: Caveats, notes: Iterable[str] = ()) -> None:
    """Print notes and then caveats on stderr, each once."""
    remarks: list[Caveat | str] = [*dict.fromkeys(notes), *caveats]
    for remark in remarks:
        remark_on(remark)


def remark_on(remark: Caveat | str, ending: str = "") -> None:
    """Print a caveat, a warning or a note on stderr, under its label."""
    if isinstance(remark, Caveat):
        console.say(remark.message + ending, _("caveat [{kind}]", kind=remark.kind))
    elif isinstance(remark, WarningNote):
        console.say(remark + ending, _("warning"))
    else:
        console.say(remark + ending, _("note"), "cyan")
