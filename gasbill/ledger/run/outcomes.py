"""What becomes of a row: it is priced, rejected or skipped."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from gasbill.engine.drafts import GasCharge
from gasbill.engine.postings import Postings
from gasbill.model.caveat import Caveats
from gasbill.model.month import Month
from gasbill.model.remark import Remarks
from gasbill.place import Place


class BillSource(NamedTuple):
    """Where a bill's figures came from, and what was said about them. Many bills share one."""

    utility: str
    # The first month of the tariff's revision.
    revision: Month
    month: Month
    plan: str
    caveats: Caveats
    notes: Remarks


@dataclass(slots=True, eq=False)
class Priced:
    """A row's bill, as a run needs it. Rows with the same bill may share one of these."""

    # Whatever the command's `present` made of the bill.
    shown: Any
    source: BillSource
    gas: GasCharge
    usage: Decimal
    total: int
    tax: int
    discount: int
    # The yen that the subsidy saved, and the audited amount less the total; 0 if not asked for.
    subsidy: int
    difference: int
    # None if no summary is asked for.
    postings: Postings | None


class Problem(NamedTuple):
    """What is wrong with a row, and where."""

    place: Place
    # The header of the column at fault, or the name of an input that has none.
    column: str | None
    cause: str

    @property
    def described(self) -> str:
        return f"{self.column}: {self.cause}" if self.column else self.cause


class Rejected(NamedTuple):
    """A customer's row that cannot be billed."""

    sheet: str | None
    line: int
    cells: Sequence[str]
    problem: Problem


class Skipped(NamedTuple):
    """A row that is no customer's, such as a total, or one that the office leaves out."""

    kind: str
    line: int
    cells: Sequence[str]


Outcome = Priced | Rejected | Skipped
