"""Which column of a file holds which input."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.i18n import _, listing
from gasbill.inputs.column_inputs import COLUMN_INPUTS
from gasbill.inputs.sale_inputs import SALES
from gasbill.ledger import words
from gasbill.ledger.vocabulary import HEADERS, header_has
from gasbill.loading.layout_file import PLURAL_INPUTS
from gasbill.model.offers import Discount, Fee
from gasbill.model.request import Customer
from gasbill.place import Place
from gasbill.sheets.sheet import RowBlock
from gasbill.text.safety import masked
from gasbill.text.spelling import fold, suggest


class Binding(NamedTuple):
    """A column that is read, with the input that it holds."""

    input: str
    position: int
    # The discount or fee whose amounts or ticks the column holds.
    offer: Discount | Fee | None = None

    @property
    def key(self) -> str:
        """What a layout calls the column: its discount's or fee's id, or else its input."""
        is_own_word = self.offer and fold(self.offer.id) not in HEADERS
        return self.offer.id if self.offer and is_own_word else self.input


class Columns(NamedTuple):
    """A file's headers, and a binding for each column that is read. Positions count from 0."""

    titles: list[str]
    bindings: list[Binding]

    def of(self, name: str | None) -> list[Binding]:
        """Return the bindings of one input."""
        return [binding for binding in self.bindings if binding.input == name]

    def positions(self, *names: str) -> list[int]:
        """Return the positions of the columns that hold any of these inputs."""
        return [binding.position for binding in self.bindings if binding.input in names]

    def numeric_positions(self) -> set[int]:
        """Return the positions of the columns whose inputs are numbers."""
        return {each.position for each in self.bindings if COLUMN_INPUTS[each.input].numeric}

    def cells(self, name: str, block: RowBlock) -> Sequence[str]:
        """Return an input's cells, which are all empty if the file has no such column."""
        positions = self.positions(name)
        return block.columns[positions[0]] if positions else [""] * len(block)

    def row_for(self, holder: Customer) -> list[str]:
        """Return a row that has nothing but a customer's details."""
        row = [""] * len(self.titles)
        for name, text in holder._asdict().items():
            for at in self.positions(name)[:1]:
                row[at] = text or ""
        return row

    def has(self, *names: str) -> bool:
        """Return whether some column holds any of these inputs."""
        return bool(self.positions(*names))

    def holds_all_of(self, name: str) -> bool:
        """Return whether the file has the input itself, and not just one discount's column."""
        return any(binding.offer is None for binding in self.of(name))

    def title(self, name: str | None) -> str | None:
        """Return the header of an input's column, or a list of them if it has several."""
        return listing(self.titles[binding.position].strip() for binding in self.of(name)) or None

    def place(self, position: int) -> Place:
        """Return a column as the place that a remark is about."""
        return Place(column=self.titles[position].strip() or None)

    def by_key(self) -> dict[str, list[int]]:
        """Return the positions of the columns that are read, under what a layout calls each."""
        positions: dict[str, list[int]] = {}
        for binding in self.bindings:
            if binding.input != SALES:  # which a layout lists apart
                positions.setdefault(binding.key, []).append(binding.position)
        return positions

    def unread(self) -> list[int]:
        """Return the positions of the columns that hold no input."""
        read = {binding.position for binding in self.bindings}
        return [at for at in range(len(self.titles)) if at not in read]

    def rooms(self) -> list[int]:
        """Return the columns that tell a building's rooms apart, in the address or beside it."""
        positions = sorted([*self.unread(), *self.positions("address")])
        return [at for at in positions if header_has(words.ROOM_HEADER, self.titles[at])]

    @property
    def is_first_a_label(self) -> bool:
        """Whether the first column is unread or has rooms, and so may say whose a row is."""
        return 0 in (*self.unread(), *self.rooms())

    def position(self, title: str) -> int:
        """Return the position of the one column with this header or #number, or refuse."""
        return locate(self.titles, title)


def require_numbers(columns: Columns) -> int:
    """Return the position of the customers' numbers, or refuse a file that has none."""
    if not columns.has("customer"):
        raise GasbillError(
            _("The file has no column of customer numbers."),
            _("Name it with {@column} customer=HEADER."),
        )
    return columns.positions("customer")[0]


def locate(titles: Sequence[str], column: str | int) -> int:
    """Return the position, from 0, of a column that is given by its header or its number."""
    if isinstance(column, str):
        found = positions_headed(titles, column)
        if len(found) == 1:
            return found[0]
        if found:
            raise GasbillError(
                _("{text} is the name of more than one entry.", text=quoted(column)),
                _("Give its position instead: {choices}.", choices=listing(map(numbered, found))),
            )
        if not (number := re.fullmatch("#?([0-9]{1,4})", fold(column))):
            raise GasbillError(
                _("There is no column {name}.", name=quoted(column)),
                suggest(column, map(masked, titles)),
            )
        column = int(number[1])
    if not 1 <= column <= len(titles):
        raise GasbillError(
            _("There is no column {name}.", name=column),
            _("Give a number from {low:,} to {high:,}.", low=1, high=len(titles)),
        )
    return column - 1


def positions_headed(titles: Sequence[str], title: str) -> list[int]:
    """Return the position of each column that has this header, in any case or width."""
    return [at for at, each in enumerate(titles) if fold(each) == fold(title)]


def numbered(position: int) -> str:
    """Return how a user names a column by its position, such as #3."""
    return f"#{position + 1}"


def shown_title(titles: Sequence[str], position: int) -> str:
    """Return a column's header for a message: on one line, in quotes, or else its number."""
    return quoted(" ".join(titles[position].split()) or numbered(position))


def parse_mapping(options: Iterable[str]) -> dict[str, list[str]]:
    """Read `INPUT=HEADER` options. An empty header stops that input being read from the file."""
    mapping: dict[str, list[str]] = {}
    for option in options:
        word, equals, title = option.replace("＝", "=").partition("=")
        name = HEADERS.get(fold(word), word.strip())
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
