"""What the user asks of a month."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from gasbill.model.remark import Remark
from gasbill.office.billing.job import BillingJob
from gasbill.office.invoices.invoice_files import InvoiceLook


class MonthRequest(NamedTuple):
    """A ledger to bill as a month, and what the user says about the month's files."""

    job: BillingJob
    # The folder that has a folder for each month.
    months: Path
    # The office's own tariffs, which are checked first.
    tariffs: str | None
    look: InvoiceLook
    next_keep: Sequence[str]
    next_empty: Sequence[str]
    accept_doubts: bool
    replace: bool
    # For the record: each option that was given, and what was said about choosing a layout.
    options: Mapping[str, object]
    remarks: Sequence[Remark]
