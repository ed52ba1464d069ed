"""What the user asks of a month."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from gasbill.ledger.read.input_file import InputFile
from gasbill.model.remark import Remark
from gasbill.office.billing.job import BillingJob
from gasbill.office.invoices.invoice_files import InvoiceLook


class MonthRequest(NamedTuple):
    """Some ledgers to bill as a month, and what the user says about the month's files."""

    # The job for the first ledger. The others are billed in the same way.
    job: BillingJob
    files: Sequence[InputFile]
    # The folder that has a folder for each month.
    months: Path
    # The office's own tariffs, which are checked first.
    tariffs: str | None
    look: InvoiceLook
    next_keep: Sequence[str]
    next_empty: Sequence[str]
    # Whether every doubt is accepted, or else the numbers of the customers whose doubts are.
    accept_doubts: bool
    accept: Sequence[str]
    # Whether the rows are only some of the month's, and whether they correct its invoices.
    part: bool
    replace: bool
    # The day for which the bank is asked to debit, and the requests that will get no answer.
    debit_date: date | None
    close_debits: Sequence[str]
    # For the record: each option that was given, and what was said about choosing a layout.
    options: Mapping[str, object]
    remarks: Sequence[Remark]
    # Whether routine notes are shown too.
    verbose: bool
