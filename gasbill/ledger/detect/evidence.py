"""All that detection has to go on."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError
from gasbill.ledger.cells import RowReader
from gasbill.ledger.columns import Columns
from gasbill.ledger.detect.profile import Profile
from gasbill.ledger.notations import plain_date
from gasbill.ledger.tariff_names import TariffNames
from gasbill.loading.layout_file import Layout
from gasbill.model.month import Month, parse_month
from gasbill.model.request import Request


class Evidence(NamedTuple):
    """A file's profile, with the tariffs and options against which it is judged."""

    profile: Profile
    names: TariffNames
    options: Request
    calculator: Calculator
    # The headers that the user named for each input. One with none is not to be read.
    mapping: Mapping[str, Sequence[str]]
    decimal_comma: bool
    # One of `BOOK_KINDS`.
    book: str

    def reader(self, columns: Columns, layout: Layout) -> RowReader:
        return RowReader(columns, self.options, layout, self.names, self.decimal_comma)

    def is_declined(self, *names: str | None) -> bool:
        """Return whether the user said that any of these is not to be read from the file."""
        return any(name in self.mapping and not self.mapping[name] for name in names if name)

    def months(self, columns: Columns, dates: str | None) -> list[Month]:
        """Return the reading months in order: the option's, or else those that the file has."""
        if self.options.month:
            return [self.options.month]
        return sorted(set(self._months_in_the_file(columns, dates)))

    def _months_in_the_file(self, columns: Columns, dates: str | None) -> Iterator[Month]:
        for binding in columns.bindings:
            if binding.input in ("month", "reading_date", "end"):
                for cell in self.profile.values(binding.position):
                    with suppress(GasbillError):
                        yield parse_month(
                            plain_date(cell, dates, binding.input, None) if dates else cell
                        )
