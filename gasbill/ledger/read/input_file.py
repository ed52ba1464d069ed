"""A file as the user names it, with what they say about reading it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gasbill.ledger.vocabulary import input_for_header
from gasbill.loading.layout import Layout
from gasbill.text.spelling import fold


class InputFile(NamedTuple):
    """A file, and what the user says about reading it."""

    # "-" is standard input.
    path: str
    encoding: str | None = None
    sheets: tuple[str, ...] = ()
    all_sheets: bool = False
    # The headers of each input's columns. An input with none is not read from the file.
    mapping: Mapping[str, Sequence[str]] = {}
    layout: Layout | None = None

    def __str__(self) -> str:
        return "stdin" if self.path == "-" else self.path

    @property
    def mapped(self) -> dict[str, str]:
        """The input that the user named for each header, by the header's folded spelling."""
        return {fold(title): name for name, titles in self.mapping.items() for title in titles}

    def input_for(self, title: str) -> str | None:
        """Return the input that the user, or else the header itself, names for a column."""
        return self.mapped.get(fold(title)) or input_for_header(title)[0]
