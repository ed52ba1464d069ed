"""A finding, and the settled reading of a file against which findings are made."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from gasbill.engine.bill import Bill
from gasbill.errors import GasbillError
from gasbill.ledger.cells import RowReader
from gasbill.ledger.columns import Columns, shown_title
from gasbill.ledger.detect.counting import Example
from gasbill.ledger.detect.evidence import Evidence
from gasbill.ledger.detect.findings.remedies import Remedies, some_cells
from gasbill.ledger.detect.profile import Profile
from gasbill.ledger.read.input_file import InputFile
from gasbill.loading.layout_file import Layout
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, Sentence, note, warning
from gasbill.place import Place
from gasbill.sheets.values import Uncalculated


class Finding(NamedTuple):
    """Something to say about a file. A warning points to evidence that a bill may be wrong."""

    # The column that it is about, if any.
    position: int | None
    remark: Remark
    # The cells of the rows that it is about, if it is not about the column as a whole.
    cells: frozenset[str] | None = None

    @property
    def is_warning(self) -> bool:
        return self.remark.is_warning


class Inquiry(NamedTuple):
    """A file as its layout reads it, with the evidence of all its rows."""

    evidence: Evidence
    layout: Layout
    columns: Columns
    reader: RowReader
    remedies: Remedies
    # The reading months, in order. There may be none.
    months: list[Month]
    file: InputFile

    @property
    def profile(self) -> Profile:
        return self.evidence.profile

    def title(self, at: int) -> str:
        return shown_title(self.columns.titles, at)

    def warning(self, kind: Kind, at: int | Place, *said: Sentence, **values: Any) -> Finding:
        """Warn about the column at a position, or about the rows from some place on."""
        position, place = (at, self.columns.place(at)) if isinstance(at, int) else (None, at)
        return Finding(position, warning(kind, *said, place=place, **values))

    def of_some_rows(self, at: int, rows: Mapping[str, int], *advice: Sentence) -> Finding:
        """Warn of the rows that have these cells in a column, given how many have each."""
        opening = phrase(
            "Some rows have {cells} under {title} (rows: {count:,}).",
            cells=some_cells(rows),
            title=self.title(at),
            count=sum(rows.values()),
        )
        found = self.warning(Kind.UNUSUAL_ROWS, at, opening, *advice, self.remedies.settle())
        return found._replace(cells=frozenset(map(str.strip, rows)))

    def bill(self, example: Example) -> Bill | None:
        """Return an example's bill, or None if its row is refused."""
        with suppress(GasbillError):
            return self.evidence.calculator.bill(self.reader.request(example.row)[0])
        return None


class UnreadColumn(NamedTuple):
    """A column that is not read, and has something to say."""

    inquiry: Inquiry
    at: int
    # Its different cells, without those that are empty or say "none".
    said: Sequence[str]

    @property
    def title(self) -> str:
        return self.inquiry.columns.titles[self.at]

    @property
    def has_figures(self) -> bool:
        """Whether any cell may be an amount, which a date or a word is not."""
        figure = r"\D{0,6}\d[\d,]*(\.\d+)?[^\d年月]{0,6}"
        return any(
            isinstance(cell, Uncalculated) or re.fullmatch(figure, cell) for cell in self.said
        )

    @property
    def rows(self) -> Counter[str]:
        return self.inquiry.profile.cells(self.at)

    @property
    def is_uniform(self) -> bool:
        """Whether every row has the same cell."""
        return len(self.rows) == 1

    @property
    def examples(self) -> list[Example]:
        return self.inquiry.profile.examples(self.at)

    def billed(self) -> list[tuple[str, Bill]]:
        """Return each different cell, with the bill of each of its examples that has one."""
        bills = ((each.row[self.at], self.inquiry.bill(each)) for each in self.examples)
        return [(cell, bill) for cell, bill in bills if bill]

    def read_as(self, name: str) -> str:
        """Return the option, or the layout's line, that would read the column as an input."""
        return self.inquiry.remedies.read_as(name, self.at)

    def warning(self, *cause_and_remedy: Sentence, **values: Any) -> Finding:
        """Warn that the column is not read, and say why that matters and what to do."""
        opening = phrase(
            "The column {title} ({cells}) is not read.",
            title=self.inquiry.title(self.at),
            cells=some_cells(self.said),
        )
        advice = *cause_and_remedy, self.inquiry.remedies.settle()
        return self.inquiry.warning(Kind.UNREAD_COLUMN, self.at, opening, *advice, **values)

    def explained(self) -> Finding:
        """Note that the column only repeats what the bills have."""
        title, place = self.inquiry.title(self.at), self.inquiry.columns.place(self.at)
        fact = phrase("The column {title} agrees with the bills as they are.", title=title)
        return Finding(self.at, note(Kind.UNREAD_COLUMN, fact, place=place))
