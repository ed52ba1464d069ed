"""The place in a user's file that a message is about."""

from typing import NamedTuple

from gasbill.i18n import _


class Place(NamedTuple):
    """A file and a spot in it, as far as they are known."""

    # "-" is standard input.
    file: str | None = None
    sheet: str | None = None
    line: int | None = None
    # The column's header.
    column: str | None = None
    customer: str | None = None

    def __str__(self) -> str:
        """Word the place as file[sheet]:line."""
        name = _("stdin") if self.file == "-" else self.file
        sheet = "" if self.sheet is None else f"[{self.sheet}]"
        return f"{name}{sheet}" if self.line is None else f"{name}{sheet}:{self.line}"


NOWHERE = Place()
