"""What is said about next month's ledger."""

from collections.abc import Iterator, Sequence

from gasbill.errors import quoted
from gasbill.i18n import N_, listing
from gasbill.ledger.columns import shown_title
from gasbill.ledger.review.next_rows import CLOSED, ESTIMATED, UNBILLED, NextRows
from gasbill.message_kinds import Kind
from gasbill.model.phrase import phrase
from gasbill.model.remark import Remark, report
from gasbill.office.billing.next_ledger import NextLedger

_COUNTS = {
    CLOSED: N_("Closed, and dropped: {count:,}."),
    ESTIMATED: N_("Estimated, and kept with the old reading: {count:,}."),
    UNBILLED: N_("Not billed, and kept with the old reading and any events: {count:,}."),
}


def next_ledger_report(written: NextLedger) -> Iterator[Remark]:
    """Count next month's rows, and name the columns that changed."""
    counts = written.rows.counts
    yield report(
        Kind.NEXT_LEDGER,
        "Rows for next month: {count:,}.",
        *(phrase(text, count=counts[kind]) for kind, text in _COUNTS.items() if counts[kind]),
        count=written.count,
    )
    if counts[UNBILLED]:
        yield report(
            Kind.NEXT_LEDGER,
            "If you bill those rows apart, move their readings on in {path}.",
            path=written.path,
        )
    yield emptied_columns(written.rows, written.ledger.columns.titles, written.added_title)


def emptied_columns(rows: NextRows, titles: Sequence[str], added_title: str | None) -> Remark:
    """Name the columns that were emptied, and any that was added."""
    emptied = listing(shown_title(titles, at) for at in sorted(rows.emptied))
    return report(
        Kind.NEXT_LEDGER,
        "Columns emptied: {titles}.",
        phrase(
            "The column {title} was added, so that next month settles the estimates.",
            title=quoted(added_title),
        )
        if added_title
        else None,
        titles=emptied or "-",
    )
