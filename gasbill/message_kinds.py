"""The kinds of message, by which a script tells them apart."""

from enum import StrEnum


class Kind(StrEnum):
    """What a message is about. The values are a contract, and docs/commands.md lists them.

    Caveats have their kinds in `model/caveat.py`, and doubts in `ledger/review/doubt_kinds.py`.
    """

    # Errors
    REFUSED = "refused"
    WRONG_USAGE = "wrong-usage"
    UNUSABLE_FILE = "unusable-file"
    FILE_FAULT = "file-fault"
    BAD_ROW = "bad-row"
    MORE_BAD_ROWS = "more-bad-rows"
    STOPPED_BY_BAD_ROWS = "stopped-by-bad-rows"
    STOPPED_BY_CAVEAT = "stopped-by-caveat"
    STOPPED_BY_WARNING = "stopped-by-warning"
    ALREADY_INVOICED = "already-invoiced"
    UNFINISHED_MONTH = "unfinished-month"
    DAMAGED_JOURNAL = "damaged-journal"
    # About a bill
    DEFAULT_USED = "default-used"
    UNUSED_INPUT = "unused-input"
    ESTIMATED_USAGE = "estimated-usage"
    USAGE_ROUNDING = "usage-rounding"
    ASSUMED_PERIOD = "assumed-period"
    EARLIER_CLOSING = "earlier-closing"
    UNUSED_DISCOUNT = "unused-discount"
    UNLIKELY_PRICE = "unlikely-price"
    OTHER_REVISION = "other-revision"
    SUPPLY_AREA = "supply-area"
    # About a ledger
    UNREAD_COLUMN = "unread-column"
    MISREAD_COLUMN = "misread-column"
    UNREAD_SHEET = "unread-sheet"
    EDITED_BILLS = "edited-bills"
    UNUSUAL_ROWS = "unusual-rows"
    HIDDEN_ROWS = "hidden-rows"
    SHORT_ROWS = "short-rows"
    TOTAL_ROW = "total-row"
    REPEATED_CUSTOMER = "repeated-customer"
    SEVERAL_NAMES = "several-names"
    OTHER_MONTH = "other-month"
    NO_ROWS = "no-rows"
    LAST_MONTH = "last-month"
    MORE_DOUBTS = "more-doubts"
    ACCEPTED_DOUBTS = "accepted-doubts"
    OWN_RATES_USED = "own-rates-used"
    OWN_RATES_PASSED_OVER = "own-rates-passed-over"
    # About what is written
    RENAMED_COLUMN = "renamed-column"
    OUTPUT_FORMAT = "output-format"
    LEFTOVER_FILE = "leftover-file"
    INVOICE_DETAILS = "invoice-details"
    LEFT_OUT = "left-out"
    PROVISIONAL = "provisional"
    LATER_MONTH = "later-month"
    BALANCES = "balances"
    DIRECT_DEBIT = "direct-debit"
    # About a tariff
    PRINTED_FIGURES = "printed-figures"
    PRICE_SHEET = "price-sheet"
    NEW_TARIFF = "new-tariff"
    PROPOSAL = "proposal"
    # What a command did
    FILE_READ = "file-read"
    TARIFF_USED = "tariff-used"
    TOTALS = "totals"
    NEXT_LEDGER = "next-ledger"
    WRITTEN = "written"
    EXPLANATION = "explanation"
