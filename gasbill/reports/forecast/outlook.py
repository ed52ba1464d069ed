"""The average import prices of coming months, from the import months that are reported so far."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.formula import ESTIMATE_ERROR
from gasbill.engine.lookups import average_import_price
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.loading.catalog import Catalog
from gasbill.loading.customs import Imports
from gasbill.model.month import Month
from gasbill.model.national import PUBLISHED, Figure
from gasbill.model.numbers import ONE, ZERO, exact
from gasbill.model.quantities import PERCENT, PRICE
from gasbill.model.rounding import Rounding
from gasbill.text.spelling import narrow, suggest

# Yen per tonne within which nine in ten past forecasts of the average price fell, by how many
# months past the last report they were. docs/benchmark.md has the method.
_ERRORS_FROM_IMPORTS = (2_500, 6_300, 12_000, 17_600, 20_600, 27_900)
_ERRORS_FROM_AN_AVERAGE = (5_600, 11_200, 17_200, 20_200, 25_700, 29_700)
MEASURED_MONTHS = len(_ERRORS_FROM_IMPORTS)
_CHANGE = PERCENT._replace(example="+10", minimum=-90, maximum=900)
_TO_YEN = Rounding(ONE, "half-up")


class Assumption(NamedTuple):
    """The price of the unreported months: so many yen, or a percentage on the last one's."""

    value: Decimal
    is_percent: bool


class PriceOutlook(NamedTuple):
    """One feedstock's average price for a reading month."""

    price: Decimal
    # How far the last of its import months lies past the last report. 0 is fully reported.
    months_ahead: int
    is_recorded: bool = False
    # Yen per tonne by which it may be off, or None if that was not measured so far ahead.
    error: Decimal | None = None


def _as_recorded(figure: Figure) -> PriceOutlook:
    error = ZERO if figure.evidence == PUBLISHED else ESTIMATE_ERROR
    return PriceOutlook(figure.value, 0, is_recorded=True, error=error)


def parse_assumptions(texts: Iterable[str], feedstocks: Sequence[str]) -> dict[str, Assumption]:
    """Read assumptions such as lng=+10% and lng=130000."""
    found: dict[str, Assumption] = {}
    for text in texts:
        match = re.fullmatch(r"(\S+?) *= *(?:([+-].*%)|([^+%-]+))", narrow(text).lower())
        if not match:
            raise GasbillError(
                _("{text} is not an assumption.", text=quoted(text)),
                _("Write a price, as lng=130000, or a change with its sign, as lng=+10%."),
            )
        name, change, price = match.groups()
        if name not in feedstocks:
            problem = _("The formula does not use the feedstock {name}.", name=quoted(name))
            raise GasbillError(problem, suggest(name, feedstocks))
        if name in found:
            raise GasbillError(_("{name} is given twice.", name=name), _("Give one of them."))
        found[name] = Assumption(
            _CHANGE.parse(change) if change else PRICE.parse(price), bool(change)
        )
    return found


class Feedstock:
    """One feedstock's reported imports and recorded averages, and what follows from them."""

    def __init__(
        self, name: str, catalog: Catalog, imports: Imports, assumed: Assumption | None
    ) -> None:
        self.name, self.assumed = name, assumed
        self.recorded: Mapping[Month, Figure] = {
            key.month: figure for key, figure in catalog.figures().items() if key.feedstock == name
        }
        self._imports = imports.get(name, {})
        # The last reading month whose three import months are all reported. Each national
        # feedstock has some bundled price.
        self.known_through = max(self._imports).shift(3) if self._imports else max(self.recorded)

    @property
    def is_from_imports(self) -> bool:
        return bool(self._imports)

    @property
    @exact
    def stand_in_price(self) -> Decimal:
        """The price per tonne of each month that is not reported, to the yen."""
        tonnes, yen = self._stand_in()
        return _TO_YEN.apply(yen, tonnes)

    def outlook(self, month: Month) -> PriceOutlook | None:
        """Return a reading month's average, or None if it lies in a gap of what is reported."""
        ahead, figure = max(0, month.since(self.known_through)), self.recorded.get(month)
        if figure and (figure.evidence == PUBLISHED or not self._imports):
            return _as_recorded(figure)
        reported = month.price_window[: max(0, 3 - ahead)]
        if self._imports and all(each in self._imports for each in reported):
            parts = [self._imports[each] for each in reported]
        elif self._imports or not ahead:
            return figure and _as_recorded(figure)
        else:
            parts = [self._last_report()] * len(reported)
        price = average_import_price([*parts, *[self._stand_in()] * (3 - len(parts))])
        errors = (
            ESTIMATE_ERROR,
            *(_ERRORS_FROM_IMPORTS if self._imports else _ERRORS_FROM_AN_AVERAGE),
        )
        return PriceOutlook(
            price, ahead, error=Decimal(errors[ahead]) if ahead < len(errors) else None
        )

    def _last_report(self) -> tuple[Decimal, Decimal]:
        """Return the last month's tonnes and yen. A recorded average stands for one tonne."""
        if self._imports:
            return self._imports[max(self._imports)]
        return ONE, self.recorded[self.known_through].value

    @exact
    def _stand_in(self) -> tuple[Decimal, Decimal]:
        tonnes, yen = self._last_report()
        if self.assumed is None:
            return tonnes, yen
        value, is_percent = self.assumed
        return tonnes, yen * (100 + value) / 100 if is_percent else tonnes * value
