"""What a page is made of, whether it is drawn in a terminal, as HTML or as Markdown."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

UNKNOWN = "-"


class Heading(NamedTuple):
    text: str
    level: int = 1


class Paragraph(NamedTuple):
    text: str
    quiet: bool = False


class Grid(NamedTuple):
    """A table. Columns in `numeric` are aligned right and never wrapped."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Collection[int] = ()
    # Rows that stand out, and text columns that are not wrapped either.
    strong: Collection[int] = ()
    unbroken: Collection[int] = ()
    # On a page, the rows that head a group. The last cell of a short row spans the rest.
    headings: Collection[int] = ()
    # On a page, the columns that each begin a table of its own, side by side.
    shaded: Collection[int] = ()

    def without_empty_columns(self) -> "Grid":
        """Return the table without the columns in which no row has anything to show."""
        used = [
            at
            for at in range(len(self.header))
            if any(row[at] not in ("", UNKNOWN) for row in self.rows)
        ]
        return self._replace(
            header=[self.header[at] for at in used],
            rows=[[row[at] for at in used] for row in self.rows],
            numeric=[new for new, old in enumerate(used) if old in self.numeric],
        )


class Step(NamedTuple):
    """One step of a worked calculation."""

    title: str
    lines: Sequence[str]


class Points(NamedTuple):
    """A list with bullets."""

    lines: Sequence[str]


Element = Heading | Paragraph | Grid | Step


class Section(NamedTuple):
    """A titled part of a page for paper or the web."""

    title: str
    elements: Sequence[Element | Points]
