"""Wording the options and layout keys that a finding recommends, so that they can be pasted."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gasbill.errors import quoted
from gasbill.i18n import _, listing, mention
from gasbill.ledger.columns import numbered, positions_headed
from gasbill.ledger.detect.billing_words import billing_word
from gasbill.loading.layout_file import READINGS
from gasbill.model.phrase import Phrase, phrase

_MOST_VALUES = 6
_LONGEST_VALUE = 40
_MOST_SHOWN = 4
_LONGEST_SHOWN = 24
# Every common shell leaves these alone. The others need quotes, and some are not safe even then.
_needs_no_quotes = re.compile(r"(?:[\w=#./:+-]|[^\x00-\x7f\s])*+").fullmatch
_is_unquotable = re.compile(r"""["“”$`\\!%]""").search


class Remedies(NamedTuple):
    """Words remedies for one file: as options, or as keys of the saved layout that reads it."""

    titles: Sequence[str]
    has_saved_layout: bool = False
    # Whether the command is `layout`, which must not advise running itself.
    is_exploring: bool = False
    # The options for columns and rows are a ledger's, so any other book needs a layout.
    book: str = READINGS

    def read_as(self, name: str, at: int) -> str:
        """Return the option, or the line in a layout, that has a column read as an input."""
        if self.has_saved_layout or self.book != READINGS:
            return _(
                "'{name}: {column}' under the layout's columns",
                name=name,
                column=self.titles[at].strip() or at + 1,
            )
        return mention("column", _argument(f"{name}={self._column(at)}"))

    def rows(self, option: str, at: int, cells: Iterable[str]) -> str | None:
        """Return the option "only" or "skip" for each cell, or None if they cannot be typed."""
        values = sorted({" ".join(cell.split()) for cell in cells})
        can_be_typed = self.book == READINGS and all(map(_can_be_typed, values))
        if not (can_be_typed and 0 < len(values) <= _MOST_VALUES):
            return None
        return " ".join(mention(option, _argument(f"{self._column(at)}={each}")) for each in values)

    def skip(self, at: int, cells: Iterable[str]) -> Phrase:
        """Return the sentence that says how to leave out the rows with these cells."""
        if self.book != READINGS:
            return phrase("If they are not to be billed, name them under skip in its layout.")
        if options := self.rows("skip", at, cells):
            return phrase(
                "If they are not to be billed, give {options} to leave them out.", options=options
            )
        return phrase(
            "If they are not to be billed, delete them, or mark them in a column for {@skip}."
        )

    def settle(self) -> Phrase:
        """Return the sentence that says how to stop a needless warning about a column."""
        if self.book != READINGS and not self.has_saved_layout:
            return phrase("'gasbill run {@ask}' asks about it, and saves the book's layout.")
        if self.has_saved_layout or self.is_exploring:
            return phrase("If the column changes no bill, list it under ignore in the layout.")
        return phrase(
            "If the column changes no bill, list it under ignore in a layout ('gasbill layout')."
        )

    def _column(self, at: int) -> str:
        """Return a column's header if that names it safely, or else its position."""
        title = self.titles[at].strip()
        is_unique = len(positions_headed(self.titles, title)) == 1
        is_plain = title and _can_be_typed(title) and not re.search(r"[=＝]|^[-#]", title)
        return title if is_unique and is_plain else numbered(at)


def _can_be_typed(text: str) -> bool:
    is_printable = text.replace("\u3000", " ").isprintable()
    return is_printable and len(text) <= _LONGEST_VALUE and not _is_unquotable(text)


def _argument(text: str) -> str:
    return text if _needs_no_quotes(text) else f'"{text}"'


def some_cells(cells: Iterable[str]) -> str:
    """Return the first few of a column's cells in sorted order, for a message."""
    shown = sorted({" ".join(cell.split()) for cell in cells})
    short = [quoted(_excerpt(cell)) if cell else _("an empty cell") for cell in shown[:_MOST_SHOWN]]
    return listing([*short, *(["..."] if len(shown) > _MOST_SHOWN else [])])


def _excerpt(cell: str) -> str:
    """Shorten a long cell, keeping any billing word in it."""
    if len(cell) <= _LONGEST_SHOWN:
        return cell
    word = billing_word(cell)
    start = max(0, cell.find(word.word) - _LONGEST_SHOWN // 2) if word else 0
    end = start + _LONGEST_SHOWN
    return ("..." if start else "") + cell[start:end] + ("..." if end < len(cell) else "")
