"""Pricing one bill, without reading more of the tariffs than it needs."""

from contextlib import suppress

from gasbill.calculator import DEFAULT_PLAN, Calculator
from gasbill.engine.bill import Bill
from gasbill.errors import GasbillError
from gasbill.loading.catalog import Catalog, own_files
from gasbill.model.request import Request


def price_one_bill(tariffs: str | None, request: Request) -> Bill:
    """Price a request on the user's own tariffs, or on the bundled ones."""
    return _from_one_plan(tariffs, request) or Calculator(Catalog.open(tariffs)).bill(request)


def _from_one_plan(tariffs: str | None, request: Request) -> Bill | None:
    """Price a bill from one plan of a large tariff. None means that all of it must be read."""
    if tariffs is None:
        return None
    from gasbill.loading.one_plan import has_a_large_file, read_for_one_plan  # for start-up

    with suppress(GasbillError):
        if has_a_large_file(files := own_files(tariffs)):
            folder = read_for_one_plan(files, request.terms.plan or DEFAULT_PLAN)
            return Calculator(Catalog(folder.verified())).bill(request)
    return None
