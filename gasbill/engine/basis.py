"""The basis: everything that the charge for the gas itself may depend on.

The gas steps are given a basis and nothing else, so equal bases always give equal charges. That is
why a batch can use one as a cache key. A step that needs a new fact gets it by a new field here.
"""

from decimal import Decimal
from typing import NamedTuple

from gasbill.engine.contract import PlanRates
from gasbill.engine.timing import BilledPeriod


class Basis(NamedTuple):
    """What the gas steps know about one bill. Every field must be hashable."""

    rates: PlanRates
    # The same plan in the revision before, for a period that holds a changeover.
    old_rates: PlanRates | None
    flow: Decimal | None
    peak_month_usage: Decimal | None
    usage: Decimal
    period: BilledPeriod
