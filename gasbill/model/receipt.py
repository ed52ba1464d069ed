"""Money that a customer has paid."""

from datetime import date
from typing import NamedTuple


class Receipt(NamedTuple):
    """One payment (入金). A refund is negative."""

    yen: int
    day: date
    # The name of the file that it was entered in. A debit has none.
    book: str = ""
