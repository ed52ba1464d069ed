"""The warnings about what the user typed, as far as one month's rates rest on it."""

from collections.abc import Iterator
from decimal import Decimal

from gasbill.engine.adjustment import Adjustment, compute_adjustment
from gasbill.engine.slips import Slip, slip_in_stand_in
from gasbill.errors import GasbillError
from gasbill.loading.catalog import Catalog
from gasbill.loading.dated_offers import lacking_offers
from gasbill.loading.typed_figures import (
    filed_adjustment_slips,
    filed_figure_slips,
    slip_since_last_listed,
    slips_in,
)
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, Remarks, warning
from gasbill.model.request import Supplied
from gasbill.model.tariff import ListedAdjustments, Tariff
from gasbill.place import Place


def month_warnings(catalog: Catalog, adjustment: Adjustment) -> Remarks:
    """Warn of each slip in a supplied figure or in the user's files, and of a lacking offer."""
    remedy = phrase("If it is right, record it with 'gasbill prices add'.")
    supplied = (slip.as_warning(remedy) for slip in _in_supplied(catalog, adjustment) if slip)
    return (*supplied, *_in_files(catalog, adjustment), *_of_lacking_offers(catalog, adjustment))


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
    if supplied.unit_rate is not None:  # it stands in for them all, and a ledger may have thousands
        return ()
    slips = [
        slip
        for key, slip in filed_figure_slips(catalog, month).items()
        if (key.feedstock in adjustment.recorded_prices)
        or (not key.feedstock and adjustment.has_recorded_subsidy)
    ]
    if supplied.adjustment is None:
        slips += filed_adjustment_slips(catalog, tariff, month)
    return tuple(slip.as_warning() for slip in slips)


def _of_lacking_offers(catalog: Catalog, adjustment: Adjustment) -> Iterator[Remark]:
    own, month = catalog.own_revision(adjustment.tariff), adjustment.month
    for lacking in lacking_offers(catalog.own.revisions):
        revision, (first, last), problem = lacking
        if revision is own and first <= month <= (last or month):
            place = Place(str(revision.source.path), line=revision.line)
            yield warning(Kind.FILE_FAULT, problem, lacking.remedy, place=place).headed_by(place)
