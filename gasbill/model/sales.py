"""A sale of something other than gas, which needs no fee in the tariff."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

# Food and drink, such as delivered water, bear this rate of tax (軽減税率).
REDUCED_RATE = Decimal("0.08")


class Sale(NamedTuple):
    """One line of a sales book, or an amount in a ledger's column. A return is negative."""

    item: str
    yen: int
    day: date | None = None
    quantity: Decimal | None = None
    unit: str | None = None
    unit_price: Decimal | None = None
    # With None, these two are the tariff's.
    tax_rate: Decimal | None = None
    includes_tax: bool | None = None
