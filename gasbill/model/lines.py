"""The lines of a bill, and the working behind them."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from gasbill.i18n import _
from gasbill.model.names import Text
from gasbill.text.figures import grouped

ROUNDING = "rounding"


class Phrase(NamedTuple):
    """Words with figures in them, which are translated and formatted only if they are shown."""

    template: str
    values: Mapping[str, object]

    def __str__(self) -> str:
        return _(self.template, **{name: _Figure(value) for name, value in self.values.items()})


class _Figure:
    """Gives a template `{value:money}`, with two decimals or more, and commas in any number."""

    def __init__(self, value: object) -> None:
        self.value = value

    def __format__(self, spec: str) -> str:
        if isinstance(self.value, Decimal | int):
            return grouped(self.value, 2 if spec == "money" else 0)
        if isinstance(self.value, list):
            return spec.join(map(str, self.value))
        return str(self.value)


def phrase(template: str, /, **values: object) -> Phrase:
    return Phrase(template, values)


Words = Phrase | Text


class Worked(NamedTuple):
    """One step of the arithmetic."""

    title: Words
    phrases: Sequence[Words]


class Line(NamedTuple):
    """The amounts of a bill's lines add up to its total exactly."""

    kind: str
    label: Words
    amount: Decimal | int
    taxed: bool = True
    detail: Sequence[Words] = ()
    working: Sequence[Worked] = ()

    @property
    def is_shown(self) -> bool:
        return bool(self.amount) or self.kind != ROUNDING


def sum_of(lines: Iterable[Line]) -> Decimal:
    return Decimal(sum([line.amount for line in lines]))
