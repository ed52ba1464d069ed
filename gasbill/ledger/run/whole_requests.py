"""How a run learns that a bill takes in more than its own row: sales, or further meters."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from gasbill.ledger.run.outcomes import Rejected
from gasbill.model.remark import Remarks
from gasbill.model.request import Request
from gasbill.sheets.sheet import RowBlock

# The kind of a row whose usage is on the bill of a row above it.
FURTHER_METER = "further-meter"


class WholeRequest(NamedTuple):
    """All that a row's bill is priced from."""

    request: Request
    notes: Remarks = ()
    # Whether the row is a further meter's, so that the bill is counted at another.
    is_further: bool = False


class WholeRequests(Protocol):
    """What the office's other books add to a ledger's bills."""

    def of(self, block: RowBlock, rejects: Sequence[Rejected]) -> Mapping[int, WholeRequest]:
        """Return by index each billed row that has anything added. Ask once for each block."""

    def without_gas(self) -> Sequence[Request]:
        """Return the bills of the customers who have only sales, once every block is priced."""
