"""What a run has seen so far: its totals by group, its remarks and its first bad rows."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.ledger.run.pricing import BillSource, Priced
from gasbill.model.caveat import Caveat, WarningNote
from gasbill.model.numbers import ZERO

LISTED_PROBLEMS = 40
MAX_GROUPS = 100_000
_MAX_PENDING = 20_000


class Problem(NamedTuple):
    place: str
    column: str | None
    cause: str
    customer: str = ""

    @property
    def described(self) -> str:
        return f"{self.column}: {self.cause}" if self.column else self.cause


@dataclass(slots=True)
class Sums:
    priced: int = 0
    rejected: int = 0
    skipped: int = 0
    usage: Decimal = ZERO
    total: int = 0
    tax: int = 0
    discount: int = 0
    subsidy: int = 0

    def add(self, bill: Priced, rows: int) -> None:
        self.priced += rows
        self.usage += bill.usage * rows
        self.total += bill.total * rows
        self.tax += bill.tax * rows
        self.discount += bill.discount * rows
        self.subsidy += bill.subsidy * rows


class Tally:
    def __init__(self) -> None:
        self.whole = Sums()
        self.groups: dict[str, Sums] = defaultdict(Sums)
        self.kinds: Counter[BillSource] = Counter()
        self.skipped: Counter[str] = Counter()
        self.differences = 0
        self.problems: list[Problem] = []
        # About the file as a whole. An `WarningNote` among them is a warning.
        self.notes: list[str] = []
        self._pending: Counter[Priced | tuple[str, Priced]] = Counter()

    def add(self, bills: Sequence[Priced], groups: Sequence[str] | None) -> None:
        """Without `groups`, a bill's group is its plan."""
        self._pending.update(bills if groups is None else zip(groups, bills, strict=True))
        if len(self._pending) > _MAX_PENDING:
            self.settle()

    def settle(self) -> Sums:
        """Bring the sums up to date. Rows are only counted until then, which is quicker."""
        for key, rows in self._pending.items():
            group, bill = (
                (key[0].strip(), key[1]) if isinstance(key, tuple) else (key.kind.plan, key)
            )
            self.whole.add(bill, rows)
            self.groups[group].add(bill, rows)
            self.kinds[bill.kind] += rows
            self.differences += rows if bill.difference else 0
        self._pending.clear()
        if len(self.groups) > MAX_GROUPS:
            raise GasbillError(
                _("There are over {limit:,} groups.", limit=MAX_GROUPS),
                _("Give {@group_by} a column that rows share."),
            )
        return self.whole

    def reject(self, problem: Problem, group: str) -> None:
        self.whole.rejected += 1
        self.groups[group].rejected += 1
        if len(self.problems) < LISTED_PROBLEMS:
            self.problems.append(problem)

    def skip(self, kind: str, rows: int, group: str) -> None:
        self.skipped[kind] += rows
        self.whole.skipped += rows
        self.groups[group].skipped += rows

    def remarks(self) -> Counter[Caveat | str]:
        """Each caveat and note of the bills, with the number of rows that have it."""
        counts: Counter[Caveat | str] = Counter()
        for kind, rows in self.kinds.items():
            counts.update(dict.fromkeys((*kind.caveats, *kind.notes), rows))
        return counts

    @property
    def warnings(self) -> list[str]:
        return [note for note in (*self.notes, *self.remarks()) if isinstance(note, WarningNote)]
