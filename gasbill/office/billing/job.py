"""What the pipeline is asked to bill, and what that comes to."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.ledger.opened import Ledger
from gasbill.ledger.read.input_file import InputFile
from gasbill.ledger.review.month_review import Review
from gasbill.ledger.review.usage_check import UsageLimits
from gasbill.ledger.run.tally import Tally
from gasbill.model.month import Month
from gasbill.model.remark import Remark
from gasbill.model.request import Request
from gasbill.model.tariff import Tariff
from gasbill.office.billing.summary import Summary
from gasbill.office.books.book_files import BookFiles


class Rules(NamedTuple):
    """What a command does about bad rows and doubts."""

    # Whether it writes a list of the bad rows. If not, one of them stops everything.
    has_rejects_file: bool = False
    # Whether it writes a list of the doubts.
    has_doubts_file: bool = False


class PreviousMonth(NamedTuple):
    """What a month is held against, and how strictly."""

    # Last month's ledger or bills.
    path: str | None
    sheets: tuple[str, ...]
    limits: UsageLimits


class BillingJob(NamedTuple):
    """A ledger, and all that the user says about billing it."""

    calculator: Calculator
    file: InputFile
    # The inputs that options give, for the columns that the file lacks.
    options: Request
    previous: PreviousMonth
    strict: bool
    # The headers of the column of amounts to audit, and of the column that groups the totals.
    audit: str | None = None
    group_by: str | None = None
    # The one customer to bill, for a reprint.
    customer: str | None = None
    rules: Rules = Rules()
    # The headers of the columns whose amounts stand from month to month.
    standing_titles: Sequence[str] = ()
    # What the command itself has to say.
    own_remarks: Sequence[Remark] = ()
    books: BookFiles = BookFiles()
    # The invoices' date, after which no sale is billed. A batch has no invoices.
    issue_date: date | None = None


class BilledLedger(NamedTuple):
    """A ledger whose every row has been priced and reviewed."""

    job: BillingJob
    ledger: Ledger
    tally: Tally
    # Each revision that priced a bill, by its utility and first month.
    tariffs: Mapping[tuple[str, Month], Tariff]
    review: Review

    @property
    def needs_attention(self) -> bool:
        """Whether any row is bad, differs from the audited amount, or has an open doubt."""
        has_doubts = self.review.options.lists_doubts and bool(self.review.doubts.counts)
        return bool(self.tally.whole.rejected or self.tally.differences or has_doubts)

    @property
    def is_by_plan(self) -> bool:
        """Whether the totals are grouped by plan."""
        columns, group_by = self.ledger.columns, self.job.group_by
        return group_by is None or columns.position(group_by) in columns.positions("plan")

    def summary(self) -> Summary:
        return Summary(self.tally, self.tariffs.values(), self.is_by_plan)
