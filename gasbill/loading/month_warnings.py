"""The warnings about the typed figures that one month's adjustment rests on."""

from collections.abc import Iterator
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment, compute_adjustment
from gasbill.engine.slips import Slip, slip_in_stand_in
from gasbill.errors import GasbillError
from gasbill.loading.catalog import Catalog
from gasbill.loading.typed_figures import (
    filed_adjustment_slips,
    filed_figure_slips,
    slip_since_last_listed,
    slips_in,
)
from gasbill.model.month import Month
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remarks
from gasbill.model.request import Supplied
from gasbill.model.tariff import ListedAdjustments, Tariff


def slip_warnings(catalog: Catalog, adjustment: Adjustment) -> Remarks:
    """Warn of each slip in a figure that was supplied, or was read from the user's files."""
    remedy = phrase("If it is right, record it with 'gasbill prices add'.")
    supplied = (slip.as_warning(remedy) for slip in _in_supplied(catalog, adjustment) if slip)
    return (*supplied, *_in_files(catalog, adjustment))


def _in_supplied(catalog: Catalog, adjustment: Adjustment) -> Iterator[Slip | None]:
    tariff, month, supplied = adjustment.tariff, adjustment.month, adjustment.supplied
    # A subsidy of 0 is how one bills a customer whom it does not cover.
    subsidy = supplied.subsidy or None
    yield from slips_in(catalog, adjustment.national, dict(supplied.prices), subsidy).values()
    if (given := supplied.adjustment) is None:
        return
    if (known := _known_adjustment(catalog, tariff, month)) is not None:
        last = _known_adjustment(catalog, tariff, month.shift(-1))
        yield slip_in_stand_in(given, month, known, last)
    elif isinstance(tariff.adjustment, ListedAdjustments):
        yield slip_since_last_listed(catalog, tariff, month, given, is_net=False)


def _known_adjustment(catalog: Catalog, tariff: Tariff, month: Month) -> Decimal | None:
    try:
        return compute_adjustment(tariff, catalog.national(month), Supplied()).amount
    except GasbillError:
        return None


def _in_files(catalog: Catalog, adjustment: Adjustment) -> Remarks:
    tariff, month, supplied = adjustment.tariff, adjustment.month, adjustment.supplied
    slips = [
        slip
        for key, slip in filed_figure_slips(catalog, month).items()
        if (key.feedstock in adjustment.recorded_prices)
        or (not key.feedstock and adjustment.has_recorded_subsidy)
    ]
    if supplied.adjustment is None and supplied.unit_rate is None:
        slips += filed_adjustment_slips(catalog, tariff, month)
    return tuple(slip.as_warning() for slip in slips)
