"""What a month's run came to, from which its record and its closing lines are made."""

from datetime import date
from pathlib import Path
from typing import NamedTuple

from gasbill.ledger.review.doubts import Doubts
from gasbill.ledger.run.tally import Tally
from gasbill.model.month import Month
from gasbill.model.tariff import Tariff
from gasbill.output.data import Record


class HashedFile(NamedTuple):
    """A file that a run read, with what it was to the run, such as "ledger"."""

    role: str
    path: str
    sha256: str


class MonthResult(NamedTuple):
    """A month that has been priced, and whose files have been drafted."""

    month: Month
    tally: Tally
    doubts: Doubts
    # Each revision that priced a bill, with the file that it came from.
    tariffs: list[tuple[Tariff, str]]
    # As a JSON summary has them.
    totals: Record
    issue_date: date
    # Empty where bad rows or doubts hold the invoices back.
    invoices: list[Path]
    has_next_ledger: bool
    # Why the papers are only a sample, if they are.
    sample_reasons: list[str]
