"""What is said about next month's ledger."""

from collections.abc import Iterator

from gasbill.errors import quoted
from gasbill.i18n import N_, _, listing, sentences
from gasbill.ledger.columns import shown_title
from gasbill.ledger.review.next_rows import CLOSED, ESTIMATED, UNBILLED
from gasbill.office.billing.next_ledger import NextLedger

_COUNTS = {
    CLOSED: N_("Closed, and dropped: {count:,}."),
    ESTIMATED: N_("Estimated, and kept with the old reading: {count:,}."),
    UNBILLED: N_("Not billed, and kept with the old reading and any events: {count:,}."),
}


def next_ledger_lines(written: NextLedger) -> Iterator[str]:
    """Yield the lines that count next month's rows, and name the columns that changed."""
    counts = written.rows.counts
    yield sentences(
        _("Rows for next month: {count:,}.", count=written.count),
        *(_(text, count=counts[kind]) for kind, text in _COUNTS.items() if counts[kind]),
    )
    if counts[UNBILLED]:
        yield _(
            "If you bill those rows apart, move their readings on in {path}.", path=written.path
        )
    yield emptied_line(written)


def emptied_line(written: NextLedger) -> str:
    """Name the columns that were emptied, and any that was added."""
    titles = written.ledger.columns.titles
    emptied = listing(shown_title(titles, at) for at in sorted(written.rows.emptied))
    return sentences(
        _("Columns emptied: {titles}.", titles=emptied or "-"),
        _(
            "The column {title} was added, so that next month settles the estimates.",
            title=quoted(written.added_title),
        )
        if written.added_title
        else "",
    )
