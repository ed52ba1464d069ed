"""The table of the kinds of doubt. A new kind needs an entry here, and a check that finds it."""

from enum import Enum, auto
from typing import NamedTuple

from gasbill.i18n import N_


class Effect(Enum):
    """Whether a doubt shows in a run that is given neither last month nor a file for doubts.

    With either, and in a month's run, every kind shows and calls for attention.
    """

    # Such a run says nothing of it.
    ONLY_IF_ASKED = auto()
    # Such a run gives a warning in its place.
    WARNS_IF_NOT_ASKED = auto()


class DoubtKind(NamedTuple):
    """All that depends on a doubt's kind."""

    # Files and scripts go by this, so it is a contract.
    id: str
    label: str
    remedy: str
    effect: Effect


USAGE_JUMP = DoubtKind(
    "usage-jump",
    label=N_("Usage jumped"),
    remedy=N_("Check the readings."),
    effect=Effect.WARNS_IF_NOT_ASKED,
)
USAGE_DROP = DoubtKind(
    "usage-drop",
    label=N_("Usage dropped"),
    remedy=N_("Check the readings."),
    effect=Effect.ONLY_IF_ASKED,
)
READING_GAP = DoubtKind(
    "reading-gap",
    label=N_("Gap in readings"),
    remedy=N_("Check both months' readings."),
    effect=Effect.ONLY_IF_ASKED,
)
DATE_GAP = DoubtKind(
    "date-gap",
    label=N_("Gap in dates"),
    remedy=N_("Check both months' dates."),
    effect=Effect.ONLY_IF_ASKED,
)
MISSING_CUSTOMER = DoubtKind(
    "missing-customer",
    label=N_("Missing customer"),
    remedy=N_("Look for a row that was lost."),
    effect=Effect.WARNS_IF_NOT_ASKED,
)
NEW_CUSTOMER = DoubtKind(
    "new-customer",
    label=N_("New customer"),
    remedy=N_("Check the number, or give the opening date."),
    effect=Effect.ONLY_IF_ASKED,
)
PLAN_CHANGED = DoubtKind(
    "plan-changed",
    label=N_("Terms changed"),
    remedy=N_("Check the contract."),
    effect=Effect.ONLY_IF_ASKED,
)
RATE_DIFFERS = DoubtKind(
    "rate-differs",
    label=N_("Rate differs"),
    remedy=N_("Check the month, and the file's figure. A rate that is read is billed."),
    effect=Effect.WARNS_IF_NOT_ASKED,
)
SAME_SITE = DoubtKind(
    "same-site",
    label=N_("Two numbers at one site"),
    remedy=N_("Check whether its meters should be billed as one."),
    effect=Effect.ONLY_IF_ASKED,
)
REPEATED_AMOUNT = DoubtKind(
    "repeated-amount",
    label=N_("Amount billed again"),
    remedy=N_("Check that it was not left in the ledger."),
    effect=Effect.ONLY_IF_ASKED,
)
REPEATED_USAGE = DoubtKind(
    "repeated-usage",
    label=N_("Last month's usages again"),
    remedy=N_("Check that the file has this month's usages."),
    effect=Effect.ONLY_IF_ASKED,
)
DOUBTFUL_SALE = DoubtKind(
    "doubtful-sale",
    label=N_("Doubtful sale"),
    remedy=N_("Check the sales book."),
    effect=Effect.WARNS_IF_NOT_ASKED,
)
CHANGED_ENTRY = DoubtKind(
    "changed-entry",
    label=N_("Posted line changed"),
    remedy=N_("Put the line back as it was, and enter any change as a new line."),
    effect=Effect.ONLY_IF_ASKED,
)
DOUBTFUL_PAYMENT = DoubtKind(
    "doubtful-payment",
    label=N_("Doubtful payment"),
    remedy=N_("Check the payments book."),
    effect=Effect.ONLY_IF_ASKED,
)
BALANCE_DIFFERS = DoubtKind(
    "balance-differs",
    label=N_("Balance differs"),
    remedy=N_("Look for a payment that is not in the payments book, or empty the cell."),
    effect=Effect.ONLY_IF_ASKED,
)
UNANSWERED_DEBIT = DoubtKind(
    "unanswered-debit",
    label=N_("No answer from the bank"),
    remedy=N_("Check that the request was sent."),
    effect=Effect.ONLY_IF_ASKED,
)

DOUBT_KINDS = {
    each.id: each
    for each in (
        *(USAGE_JUMP, USAGE_DROP, READING_GAP, DATE_GAP, MISSING_CUSTOMER, NEW_CUSTOMER),
        *(PLAN_CHANGED, RATE_DIFFERS, SAME_SITE, REPEATED_AMOUNT, REPEATED_USAGE),
        *(CHANGED_ENTRY, DOUBTFUL_SALE, DOUBTFUL_PAYMENT, BALANCE_DIFFERS, UNANSWERED_DEBIT),
    )
}
