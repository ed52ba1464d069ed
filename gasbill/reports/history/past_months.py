"""Prices, adjustment, subsidy and the bill over a run of months."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import dropwhile
from typing import NamedTuple

from gasbill.calculator import Calculator, with_standard_usage
from gasbill.engine.adjustment import Adjustment
from gasbill.engine.bill import Bill
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.model.caveat import ESTIMATED_PRICE, Caveats, caveat
from gasbill.model.month import Month
from gasbill.model.remark import merge
from gasbill.model.request import Request
from gasbill.model.tariff import Tariff

MAX_MONTHS = 600


class HistoryMonth(NamedTuple):
    """One month's adjustment and bill, as far as they are known, and why any is not."""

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
        return any(each.kind == ESTIMATED_PRICE for each in self.caveats)


class History(NamedTuple):
    tariff: Tariff
    entries: list[HistoryMonth]
    caveats: Caveats


def trace_history(
    calculator: Calculator, request: Request, first: Month | None, last: Month | None
) -> History:
    """Work out each month from `first` to `last`. By default, the latest twelve that have data."""
    end = calculator.month(request._replace(month=last))
    start = first or end.shift(-11)
    if last is None and start > end:
        end = start.shift(11)
    catalog = calculator.catalog
    utility = catalog.utility(request.utility)
    tariff = catalog.tariff(utility, catalog.latest_month(utility))
    request = with_standard_usage(request, tariff)
    entries = [priced_month(calculator, request, month) for month in run_of_months(start, end)]
    if first is None:
        entries = list(dropwhile(lambda entry: entry.adjustment is None, entries)) or entries
    require_a_bill(entries)
    all_caveats = merge(*(entry.caveats for entry in entries))
    caveats = [each for each in all_caveats if each.kind != ESTIMATED_PRICE]
    if estimated := sum(entry.estimated for entry in entries):
        for_all = caveat(
            ESTIMATED_PRICE,
            "Import prices are estimated from trade statistics in {count} of the months.",
            "Record the notices' prices with 'gasbill prices add'.",
            count=estimated,
        )
        caveats.insert(0, for_all)
    return History(tariff, entries, tuple(caveats))


def run_of_months(first: Month, last: Month) -> list[Month]:
    if 0 <= last.since(first) < MAX_MONTHS:
        return first.through(last)
    raise GasbillError(
        _(
            "{first} to {last} is not a run of 1 to {limit} months.",
            first=first,
            last=last,
            limit=MAX_MONTHS,
        ),
        _("Check {@from} and {@to}."),
    )


def require_a_bill(entries: Sequence[HistoryMonth]) -> None:
    """Refuse an input that fails in every covered month, since that is a mistake and not a gap."""
    failures = [entry.gap for entry in entries if entry.gap and entry.adjustment]
    if failures and not any(entry.bill for entry in entries):
        raise failures[-1]


def priced_month(
    calculator: Calculator,
    request: Request,
    month: Month,
    prices: tuple[tuple[str, Decimal], ...] = (),
) -> HistoryMonth:
    """Work out a month's adjustment and any bill, on these prices in place of the recorded ones."""
    # A bill is shown if there is a usage, or anything else that only a bill could use.
    wants_bill = request._replace(utility=None) != Request()
    request = request.updated(month=month, prices=prices)
    adjustment = None
    try:
        adjustment = calculator.adjustment(request)
        bill = calculator.bill(request) if wants_bill else None
        return HistoryMonth(month, bill.contract.adjustment if bill else adjustment, bill)
    except GasbillError as error:
        return HistoryMonth(month, adjustment, gap=error)
