"""Pricing one bill, without reading more of the tariffs than it needs."""

from contextlib import suppress

from gasbill.calculator import DEFAULT_PLAN, Calculator
from gasbill.engine.bill import Bill
from gasbill.errors import GasbillError
from gasbill.loading.catalog import Catalog, own_files
from gasbill.model.request import Request
from gasbill.output.data import Record
from gasbill.reports.sources import sources_record


def price_one_bill(tariffs: str | None, request: Request) -> tuple[Bill, Record]:
    """Price a request on the user's own tariffs or the bundled ones, and return its sources too."""
    return _from_one_plan(tariffs, request) or _priced(Catalog.open(tariffs), request)


def _priced(catalog: Catalog, request: Request) -> tuple[Bill, Record]:
    bill = Calculator(catalog).bill(request)
    old_rates = bill.contract.old_rates
    adjustments = [bill.contract.adjustment, old_rates.adjustment if old_rates else None]
    return bill, sources_record(catalog, adjustments)


def _from_one_plan(tariffs: str | None, request: Request) -> tuple[Bill, Record] | None:
    """Price a bill from one plan of a large tariff. None means that all of it must be read."""
    if tariffs is None:
        return None
    from gasbill.loading.one_plan import has_a_large_file, read_for_one_plan  # for start-up

    with suppress(GasbillError):
        if has_a_large_file(files := own_files(tariffs)):
            folder = read_for_one_plan(files, request.terms.plan or DEFAULT_PLAN)
            return _priced(Catalog(folder.verified()), request)
    return None
