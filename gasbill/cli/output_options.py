"""Showing a result in the chosen format, with its caveats."""

import io
import sys
from collections import Counter
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

from gasbill.cli import console
from gasbill.cli.messages import reporter
from gasbill.cli.options import Strict, option, refuse_together
from gasbill.i18n import N_, _
from gasbill.message_kinds import Kind
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, Severity, merge, note
from gasbill.output.data import Record, to_csv, to_field, to_json
from gasbill.reports.caveats import default_month_note, folded
from gasbill.reports.records import csv_rows
from gasbill.text.encoding import STAND_IN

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

    @property
    def is_table(self) -> bool:
        return self.format == "table" and self.field is None

    def show(
        self,
        record: Record,
        view: Callable[[], Iterable["Element"]],
        remarks: Iterable[Remark] = (),
        *,
        steps: Iterable["Step"] | None = None,
        sources: Record | None = None,
        save: Callable[[], None] = lambda: None,
    ) -> None:
        """Print a result in the chosen format and its remarks on stderr, or refuse it.

        `view` is called only for a table. `steps` is the explanation, if one is wanted, and
        `sources` what the result rests on. `save` writes any file that goes with the result, once
        nothing can refuse that.
        """
        if sources:
            record = record | {"sources": sources}
        data, remarks = self.as_data(record, steps), merge(remarks)
        if self.strict:
            reporter.stop_on_caveats(
                tuple(each for each in remarks if each.severity is Severity.CAVEAT)
            )
        if self.is_table or reporter.is_on_screen:
            remarks = tuple(folded(Counter(remarks)))
        defaulted = [default_month_note(record["month"])] if record.get("month_defaulted") else []
        reporter.stop_on_warnings(remarks)
        save()
        if self.is_table:
            from gasbill.output.elements import Heading, Paragraph  # for start-up: data has none

            explanation: list[Element] = [Heading(_("Calculation"), 2), *steps] if steps else []
            title, *rest = view()
            subtitles = (Paragraph(str(each), quiet=True) for each in defaulted)
            console.draw([title, *subtitles, *rest, *explanation])
        else:
            write_data(data)
            if steps and (self.field is not None or self.format == "csv"):
                reporter.explain(steps)
            remarks = (*defaulted, *remarks)
        reporter.say(remarks)

    def as_data(self, record: Record, steps: Iterable["Step"] | None = None) -> str:
        """Return a result as one field, as CSV or as JSON. For a table it is nothing."""
        refuse_together(("--field", self.field), ("--format csv", self.format == "csv"))
        if self.field is not None:
            return to_field(record, self.field) + "\n"
        if self.format == "json":
            return json_text(record | ({"explanation": list(steps)} if steps else {}))
        return to_csv(csv_rows(record)) if self.format == "csv" else ""


def with_sources(steps: Iterable["Step"], sources: Record) -> list["Step"]:
    """Return an explanation that ends with what the result rests on."""
    from gasbill.reports.sources_view import sources_step  # for start-up: it is seldom asked for

    return [*steps, sources_step(sources)]


def json_text(record: Record) -> str:
    """Return a record as JSON that stdout's encoding can hold."""
    ascii_only = not (sys.stdout.encoding or "").lower().startswith("utf")
    return to_json(record, ascii_only) + "\n"


def write_data(text: str) -> None:
    """Write data exactly. If stdout's encoding cannot hold it, switch a pipe to UTF-8."""
    encoding = sys.stdout.encoding
    try:
        text.encode(encoding or "utf-8")
    except UnicodeEncodeError:
        if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
            fact = phrase(
                "{encoding} cannot hold this output, so it is in UTF-8.", encoding=encoding
            )
            reporter.say([note(Kind.OUTPUT_FORMAT, fact)])
            sys.stdout.reconfigure(encoding="utf-8", errors=STAND_IN)
    console.write(text)
