"""From the cells of a row to a bill's inputs."""

import re
from collections.abc import Sequence
from operator import itemgetter

from gasbill.batch.rows import Sheet
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.jobs.calculator import Texts
from gasbill.jobs.inputs import Inputs
from gasbill.model.numbers import narrow

NUMERIC = (
    *("usage", "previous_reading", "current_reading", "flow", "peak_month_usage"),
    *("average_price", "adjustment", "subsidy", "days", "meter_digits"),
)
# An empty cell in these takes the option. In any other column it means "none".
_FALL_BACK = ("utility", "month", "plan")


class RowReader:
    """Lays the cells of a row, taken from `positions`, over the options."""

    def __init__(
        self, sheet: Sheet, options: Inputs, names: Sequence[str] = Inputs._fields
    ) -> None:
        self._names = [name for name in sheet.columns.inputs if name in names]
        self.positions = [sheet.columns.inputs[name] for name in self._names]
        self._options = [getattr(options, name) for name in names]
        self._with_decimal_comma = [
            at for at, name in enumerate(self._names) if name in NUMERIC and sheet.separator == ";"
        ]
        self._when_empty = [
            (at, getattr(options, name), (_default_note(sheet.columns.title(name) or ""),))
            if name in _FALL_BACK
            else (at, None, ())
            for at, name in enumerate(self._names)
        ]
        self._arrange = itemgetter(
            *(
                len(names) + self._names.index(name) if name in self._names else at
                for at, name in enumerate(names)
            )
        )

    def read(self, cells: Sequence[str]) -> tuple[Texts, tuple[str, ...]]:
        """The named inputs, and a note for each cell that a default filled."""
        values: list[str | None] = [*map(str.strip, cells)]
        notes: tuple[str, ...] = ()
        if "" in values:
            for at, fallback, note in self._when_empty:
                if not values[at]:
                    values[at] = fallback
                    notes += note
        for at in self._with_decimal_comma:
            if value := values[at]:
                values[at] = with_decimal_point(value, self._names[at])
        return self._arrange(self._options + values), notes


def unused_options(sheet: Sheet, options: Inputs) -> list[str]:
    return [
        _("The option for {name} is not used, because the file has that column.", name=name)
        for name in sheet.columns.inputs
        if name not in _FALL_BACK and getattr(options, name) is not None
    ]


def require_month(inputs: Inputs) -> Inputs:
    """A file's rows have no default month."""
    if inputs.month is inputs.end is None:
        raise GasbillError(
            _("The month is empty."), _("Fill it in, or give --month."), field="month"
        )
    return inputs


def _default_note(title: str) -> str:
    return _("The cell under {title} is empty, so the default was used.", title=quoted(title))


def with_decimal_point(cell: str, field: str) -> str:
    """A number from a semicolon file, where 29,5 and 1.234,5 have a decimal comma."""
    if cell.isdigit():
        return cell
    text = narrow(cell)
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,]).*", text):
        raise GasbillError(
            _(
                "{text} is ambiguous in a semicolon file: "
                "the mark may be for thousands or decimals.",
                text=quoted(cell),
            ),
            _("Write it without a thousands mark, or with a fourth decimal."),
            field=field,
        )
    if re.fullmatch(r"[+-]?(\d+|\d{1,3}([. \xa0\u202f]\d{3})+),\d+(?![\d.,]).*", text):
        return re.sub(r"[. \xa0\u202f]", "", text).replace(",", ".")
    return cell
