"""What a run has seen so far: its totals by group, its remarks and its first bad rows."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from gasbill.engine.postings import Account, Postings
from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.ledger.run.outcomes import BillSource, Priced, Problem
from gasbill.model.caveat import Caveats
from gasbill.model.numbers import ZERO
from gasbill.model.remark import Remark, Remarks, merge

LISTED_PROBLEMS = 40
MAX_GROUPS = 100_000
_MAX_PENDING = 20_000


@dataclass(slots=True)
class Sums:
    """The numbers of rows and the amounts, for one group or for the whole file."""

    priced: int = 0
    rejected: int = 0
    skipped: int = 0
    usage: Decimal = ZERO
    total: int = 0
    tax: int = 0
    discount: int = 0
    subsidy: int = 0
    # The yen that are posted to each account, and the number of bills that post any.
    amounts: Postings = field(default_factory=dict)
    bills: dict[Account, int] = field(default_factory=dict)

    def add(self, bill: Priced, rows: int) -> None:
        """Add a bill that so many rows share."""
        self.priced += rows
        self.usage += bill.usage * rows
        self.total += bill.total * rows
        self.tax += bill.tax * rows
        self.discount += bill.discount * rows
        self.subsidy += bill.subsidy * rows
        if bill.postings:
            for account, amount in bill.postings.items():
                self.amounts[account] = self.amounts.get(account, 0) + amount * rows
                self.bills[account] = self.bills.get(account, 0) + rows

    def merge(self, other: "Sums", sign: int = 1) -> None:
        """Add the sums of some other rows, or with -1 take them away."""
        for name in "priced", "rejected", "skipped", "usage", "total", "tax", "discount", "subsidy":
            setattr(self, name, getattr(self, name) + sign * getattr(other, name))
        for account, amount in other.amounts.items():
            self.amounts[account] = self.amounts.get(account, 0) + sign * amount
            self.bills[account] = self.bills.get(account, 0) + sign * other.bills[account]


class Tally:
    """The running totals of a ledger. The sums of priced rows are current only after `settle`."""

    def __init__(self) -> None:
        self.whole = Sums()
        self.groups: dict[str, Sums] = defaultdict(Sums)
        self.sources: Counter[BillSource] = Counter()
        self.skipped: Counter[str] = Counter()
        self.differences = 0
        self.problems: list[Problem] = []
        # About the file and the run as a whole.
        self.remarks: list[Remark] = []
        self._pending: Counter[Priced | tuple[str, Priced]] = Counter()

    def add(self, bills: Sequence[Priced], groups: Sequence[str] | None) -> None:
        """Count priced rows, each in its group. Without `groups`, a row's group is its plan.

        For speed: rows that share a bill are only counted here, and multiplied out in `settle`.
        """
        self._pending.update(bills if groups is None else zip(groups, bills, strict=True))
        if len(self._pending) > _MAX_PENDING:
            self.settle()

    def settle(self) -> Sums:
        """Bring the sums up to date with every row added so far, and return the whole."""
        for key, rows in self._pending.items():
            if isinstance(key, Priced):
                group, bill = key.source.plan, key
            else:
                group, bill = key[0].strip(), key[1]
            self.whole.add(bill, rows)
            self.groups[group].add(bill, rows)
            self.sources[bill.source] += rows
            if bill.difference:
                self.differences += rows
        self._pending.clear()
        if len(self.groups) > MAX_GROUPS:
            raise GasbillError(
                _("There are over {limit:,} groups.", limit=MAX_GROUPS),
                _("Give {@group_by} a column that rows share."),
            )
        return self.whole

    def merge(self, other: "Tally") -> None:
        """Add the settled tally of another ledger."""
        self.whole.merge(other.whole)
        for group, sums in other.groups.items():
            self.groups[group].merge(sums)
        self.sources += other.sources
        self.skipped += other.skipped
        self.remarks += other.remarks

    def reject(self, problem: Problem, group: str) -> None:
        """Count a bad row, and keep its problem if it is among the first few."""
        self.whole.rejected += 1
        self.groups[group].rejected += 1
        if len(self.problems) < LISTED_PROBLEMS:
            self.problems.append(problem)

    def skip(self, kind: str, group: str) -> None:
        """Count a row that is no customer's."""
        self.skipped[kind] += 1
        self.whole.skipped += 1
        self.groups[group].skipped += 1

    def bill_remarks(self) -> Counter[Remark]:
        """Return each note and then each caveat of the bills, with how many rows have it."""
        notes, caveats = Counter[Remark](), Counter[Remark]()
        for source, rows in self.sources.items():
            notes.update(dict.fromkeys(source.notes, rows))
            caveats.update(dict.fromkeys(source.caveats, rows))
        return notes + caveats

    @property
    def caveats(self) -> Caveats:
        return merge(*(source.caveats for source in self.sources))

    @property
    def bill_notes(self) -> Remarks:
        return merge(*(source.notes for source in self.sources))

    @property
    def notes(self) -> Remarks:
        """Every note and warning, about the file and then about its bills."""
        return merge(self.remarks, self.bill_notes)

    @property
    def warnings(self) -> list[Remark]:
        return [each for each in self.notes if each.is_warning]
