"""Which column of a file holds which input."""

from collections.abc import Iterable
from typing import NamedTuple

from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.i18n import _, listing
from gasbill.ledger.vocabulary import WORDS
from gasbill.loading.layout import PLURAL_INPUTS
from gasbill.model.offers import Discount, Fee
from gasbill.text.spelling import fold, suggest


class Binding(NamedTuple):
    """A column that is read, with the input that it holds."""

    input: str
    position: int
    # The discount or fee whose amounts or ticks the column holds.
    offer: Discount | Fee | None = None
    # What showed it: "header", "cells", or "stated" by the user.
    evidence: str = "header"

    @property
    def key(self) -> str:
        """What a layout calls the column: its discount's or fee's id, or else its input."""
        return self.offer.id if self.offer else self.input


class Columns(NamedTuple):
    """A file's headers, and a binding for each column that is read. Positions count from 0."""

    titles: list[str]
    bindings: list[Binding]
    # Inputs that the user said not to read.
    declined: frozenset[str] = frozenset()

    def of(self, name: str | None) -> list[Binding]:
        """Return the bindings of one input."""
        return [binding for binding in self.bindings if binding.input == name]

    def positions(self, *names: str) -> list[int]:
        """Return the positions of the columns that hold any of these inputs."""
        return [binding.position for binding in self.bindings if binding.input in names]

    def has(self, *names: str) -> bool:
        """Return whether some column holds any of these inputs."""
        return bool(self.positions(*names))

    def holds_all_of(self, name: str) -> bool:
        """Return whether the file has the input itself, and not just one discount's column."""
        return any(binding.offer is None for binding in self.of(name))

    def title(self, name: str | None) -> str | None:
        """Return the header of an input's column, or a list of them if it has several."""
        return listing(self.titles[binding.position].strip() for binding in self.of(name)) or None

    def unread(self) -> list[int]:
        """Return the positions of the columns that hold no input."""
        read = {binding.position for binding in self.bindings}
        return [at for at in range(len(self.titles)) if at not in read]

    def position(self, title: str) -> int:
        """Return the position of the one column with this header, or refuse."""
        found = [n for n, cell in enumerate(self.titles) if fold(cell) == fold(title)]
        if not found:
            raise GasbillError(
                _("There is no column {name}.", name=quoted(title)), suggest(title, self.titles)
            )
        if len(found) > 1:
            raise GasbillError(
                _("{text} is the name of more than one entry.", text=quoted(title)),
                _("Rename one of the columns."),
            )
        return found[0]


def parse_mapping(options: Iterable[str]) -> dict[str, list[str]]:
    """Read `INPUT=HEADER` options. An empty header stops that input being read from the file."""
    mapping: dict[str, list[str]] = {}
    for option in options:
        word, equals, title = option.replace("＝", "=").partition("=")
        name = WORDS.get(fold(word), word.strip())
        if not equals:
            raise UsageError(
                _("{@column} takes INPUT=HEADER, but got {text}.", text=quoted(option)),
                _("Write it like usage=当月量."),
            )
        if name in mapping and name not in PLURAL_INPUTS:
            raise UsageError(_("{name} is given twice.", name=name), _("Give one of them."))
        headers = mapping.setdefault(name, [])
        if title.strip():
            headers.append(title.strip())
    return mapping
