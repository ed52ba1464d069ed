"""Showing a result in the chosen format, with its caveats."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

from gasbill.cli import console
from gasbill.cli.options import Lang, Strict, option, refuse_together
from gasbill.i18n import N_, _
from gasbill.message_kinds import Kind
from gasbill.model.caveat import Caveats, refuse_caveats
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, Severity, note
from gasbill.output.data import Record, to_csv, to_field, to_json
from gasbill.reports.caveats import folded
from gasbill.reports.records import csv_rows

if TYPE_CHECKING:
    from gasbill.output.elements import Element, Step

_LABELS = {
    Severity.NOTE: N_("note"),
    Severity.CAVEAT: N_("caveat [{kind}]"),
    Severity.WARNING: N_("warning"),
    Severity.DOUBT: N_("doubt [{kind}]"),
}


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
        notes: Sequence[Remark] = (),
        caveats: Caveats = (),
    ) -> None:
        """Print a result in the chosen format, and its notes and caveats on stderr.

        `view` is called only for a table. `steps` is the explanation, if one is wanted.
        """
        refuse_together(("--field", self.field), ("--format csv", self.format == "csv"))
        if self.strict:
            refuse_caveats(caveats)
        defaulted = [default_month_note(record["month"])] if record.get("month_defaulted") else []
        if self.is_table:
            from gasbill.output.elements import Heading, Paragraph  # for start-up: data has none

            explanation: list[Element] = [Heading(_("Calculation"), 2), *steps] if steps else []
            title, *rest = view()
            console.draw(
                [
                    title,
                    *(Paragraph(str(each), quiet=True) for each in defaulted),
                    *rest,
                    *explanation,
                ]
            )
        else:
            self._write_data(record, steps)
            notes = [*defaulted, *notes]
        for_people = self.is_table or sys.stderr.isatty()
        say([*notes, *(folded(Counter(caveats)) if for_people else caveats)])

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


def default_month_note(month: object) -> Remark:
    fact = phrase("No --month was given: {month} is the latest confirmed month.", month=month)
    return note(Kind.DEFAULT_USED, fact)


def say(remarks: Iterable[Remark]) -> None:
    """Print remarks on stderr, each once and under its label."""
    for text, remark in {str(each): each for each in remarks}.items():
        label = _(_LABELS[remark.severity], kind=remark.kind)
        console.say(text, label, "cyan" if remark.severity is Severity.NOTE else "yellow")
