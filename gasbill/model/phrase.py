"""Words that are kept as data, and are translated and formatted only if they are shown."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from gasbill.i18n import _
from gasbill.model.names import Text
from gasbill.text.figures import grouped


class Phrase(NamedTuple):
    """Words with figures in them, which are translated and formatted only if they are shown."""

    template: str
    values: Mapping[str, object]

    def __str__(self) -> str:
        return _(self.template, **{name: _Figure(value) for name, value in self.values.items()})


class _Figure:
    """Formats a phrase's value.

    A number gets commas, and with `{value:money}` at least two decimals. A list is joined by its
    format, so `{terms: + }` puts " + " between the items.
    """

    def __init__(self, value: object) -> None:
        self.value = value

    def __format__(self, spec: str) -> str:
        if isinstance(self.value, Decimal | int):
            return grouped(self.value, 2 if spec == "money" else 0)
        if isinstance(self.value, list):
            return spec.join(map(str, self.value))
        return str(self.value)


def phrase(template: str, /, **values: object) -> Phrase:
    """Make a phrase from a template and the figures that go into it."""
    return Phrase(template, values)


Words = Phrase | Text
