"""A file as the user names it, with what they say about reading it."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from gasbill.errors import UsageError
from gasbill.files import is_special, own_path, same_file
from gasbill.i18n import _
from gasbill.ledger.book_kinds import book_input
from gasbill.ledger.columns import numbered
from gasbill.ledger.vocabulary import HEADERS
from gasbill.loading.layout_file import READINGS, Layout, RowRules
from gasbill.place import Place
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
    # The options' rules for rows, together with the layout's.
    rows: RowRules = RowRules()
    # One of `BOOK_KINDS`.
    book: str = READINGS
    # The sheets of the same workbook that are read as other books.
    books_sheets: tuple[str, ...] = ()

    def __str__(self) -> str:
        return str(self.place())

    def stated_input(self, column: str) -> str | None:
        """Return the input that the user named for a header, or for a position such as #3."""
        for name, titles in self.mapping.items():
            if fold(column[:200]) in map(fold, titles):
                return HEADERS.get(fold(name), name)
        return None

    def input_for(self, title: str, position: int) -> str | None:
        """Return the input that the user, or else the header itself, names for a column."""
        stated = self.stated_input(title) or self.stated_input(numbered(position))
        return stated or book_input(self.book, title)

    def place(self, sheet: str | None = None, line: int | None = None) -> Place:
        """Return where a row is, or without a line the file as a whole."""
        return Place(self.path, sheet, line)


def is_a_pipe(path: str) -> bool:
    """Return whether a path stands for stdin, or for something else that is no ordinary file."""
    return path == "-" or is_special(own_path(path))


def require_distinct(files: Sequence[InputFile]) -> None:
    """Refuse a file that is given twice, under one name or two."""
    for one, other in combinations(files, 2):
        if one.path == other.path or same_file(own_path(one.path), own_path(other.path)):
            raise UsageError(_("{name} is given twice.", name=other), _("Give one of them."))
