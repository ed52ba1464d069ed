"""Prices, adjustment, subsidy and the bill over a run of months."""

from typing import NamedTuple

from gasbill.engine.adjustment import Adjustment
from gasbill.engine.bill import Bill
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.jobs.calculator import Calculator
from gasbill.jobs.inputs import Inputs, optional, with_standard_usage
from gasbill.model.caveat import ESTIMATED_PRICE, Caveat, Caveats, merge
from gasbill.model.month import Month, parse_month
from gasbill.model.quantities import USAGE
from gasbill.model.tariff import Tariff

MAX_MONTHS = 600


class Entry(NamedTuple):
    month: Month
    adjustment: Adjustment | None = None
    bill: Bill | None = None
    gap: GasbillError | None = None

    @property
    def caveats(self) -> Caveats:
        result = self.bill or self.adjustment
        return result.caveats if result else ()

    @property
    def estimated(self) -> bool:
        return any(caveat.kind == ESTIMATED_PRICE for caveat in self.caveats)


class History(NamedTuple):
    tariff: Tariff
    entries: list[Entry]
    caveats: Caveats


def trace_history(
    calculator: Calculator, inputs: Inputs, first: str | None, last: str | None
) -> History:
    end = calculator.month(inputs._replace(month=last))
    start = end.shift(-11) if first is None else parse_month(first)
    if last is None and start > end:
        end = start.shift(11)
    months = start.through(end)
    if not 0 < len(months) <= MAX_MONTHS:
        raise GasbillError(
            _(
                "{first} to {last} is not a run of 1 to {limit} months.",
                first=start,
                last=end,
                limit=MAX_MONTHS,
            ),
            _("Check --from and --to."),
        )
    optional(USAGE, inputs.usage)
    catalog = calculator.catalog
    tariff = catalog.tariff(catalog.utility(inputs.utility), calculator.month(inputs))
    inputs = with_standard_usage(inputs, tariff)
    wants_bill = inputs._replace(utility=None) != Inputs()
    entries = [_entry(calculator, inputs, month, wants_bill) for month in months]
    # An input that fails in every covered month is a mistake, not a gap.
    failures = [entry.gap for entry in entries if entry.gap and entry.adjustment]
    if failures and not any(entry.bill for entry in entries):
        raise failures[-1]
    caveats = [c for c in merge(*(entry.caveats for entry in entries)) if c.kind != ESTIMATED_PRICE]
    if estimated := sum(entry.estimated for entry in entries):
        message = _(
            "Import prices are estimated from trade statistics in {count} of the months. "
            "Record the notices' prices with 'gasbill prices add'.",
            count=estimated,
        )
        caveats.insert(0, Caveat(ESTIMATED_PRICE, message))
    return History(tariff, entries, tuple(caveats))


def _entry(calculator: Calculator, inputs: Inputs, month: Month, wants_bill: bool) -> Entry:
    inputs = inputs._replace(month=str(month))
    adjustment = None
    try:
        adjustment = calculator.adjustment(inputs)
        return Entry(month, adjustment, calculator.bill(inputs) if wants_bill else None)
    except GasbillError as error:
        return Entry(month, adjustment, gap=error)
