"""Words that are kept as data, and are translated and formatted only if they are shown."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from gasbill.i18n import _, mention
from gasbill.model.month import Month
from gasbill.model.names import Text
from gasbill.text.figures import grouped


class Phrase(NamedTuple):
    """A message's template, with the figures that go into it."""

    template: str
    values: Mapping[str, object]

    def __str__(self) -> str:
        return _(self.template, **{name: _Figure(value) for name, value in self.values.items()})

    def __hash__(self) -> int:
        return hash(self.template)  # the values are in a dict, which has no hash


Words = Phrase | Text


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
        if isinstance(self.value, Month | float):
            return format(self.value, spec)
        return str(self.value)


def phrase(template: str, /, **values: object) -> Phrase:
    """Make a phrase from a template and the figures that go into it.

    An input such as `{@flow}` is named at once, while it is known whether the user gave it as an
    option, a column or a keyword.
    """
    if "{@" in template:
        values |= {f"@{name}": mention(name) for name in re.findall(r"\{@(\w+)", template)}
    return Phrase(template, values)


def as_written(text: str) -> Phrase:
    """Make a phrase of a text that is already in words, such as a refusal's problem."""
    return phrase("{text}", text=text)
