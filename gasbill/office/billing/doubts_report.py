"""A review's doubts, as the rows of a file and as lines on stderr."""

from collections.abc import Iterator

from gasbill.i18n import N_, _, language, listing, sentences
from gasbill.ledger.review import doubts
from gasbill.ledger.review.doubts import LISTED_DOUBTS, MISSING_CUSTOMER, Doubt
from gasbill.ledger.review.month_review import Review
from gasbill.office.billing.column_headers import column_headers
from gasbill.sheets.writers import Cell

_KEYS = ("customer", "name", "kind", "detail", "total", "line")
_JAPANESE = {"name": "氏名", "kind": "種類", "detail": "内容", "line": "行"}
KINDS_OF_DOUBT = {
    doubts.USAGE_JUMP: N_("Usage jumped"),
    doubts.USAGE_DROP: N_("Usage dropped"),
    doubts.READING_GAP: N_("Gap in readings"),
    doubts.DATE_GAP: N_("Gap in dates"),
    doubts.MISSING_CUSTOMER: N_("Missing customer"),
    doubts.NEW_CUSTOMER: N_("New customer"),
    doubts.PLAN_CHANGED: N_("Terms changed"),
    doubts.RATE_DIFFERS: N_("Rate differs"),
}


def doubts_table(review: Review, headers: str) -> tuple[list[str], Iterator[list[Cell]]]:
    """Return the header, and a row for each doubt with the most yen at stake first."""
    return column_headers(_KEYS, headers, _JAPANESE), map(_row, review.doubts.largest_first())


def _row(doubt: Doubt) -> list[Cell]:
    who = doubt.who
    return [who.customer, who.name, doubt.kind, doubt.detail, doubt.total, line_of(doubt)]


def line_of(doubt: Doubt) -> Cell:
    """Return where a doubt's row is in this month's file. A missing customer has none."""
    return None if doubt.kind == MISSING_CUSTOMER else line_cell(doubt.who.sheet, doubt.who.line)


def line_cell(sheet: str | None, line: int) -> Cell:
    """Return a row's line, after its sheet's name where several sheets are read."""
    return line if sheet is None else f"{sheet}:{line}"


def doubt_lines(review: Review) -> Iterator[tuple[str, str]]:
    """Yield the label and the text of each of the largest doubts."""
    for doubt in review.doubts.largest_first()[:LISTED_DOUBTS]:
        who = doubt.who
        place = (
            "" if doubt.kind == MISSING_CUSTOMER else review.ledger.file.place(who.sheet, who.line)
        )
        whose = " ".join(filter(None, [place, who.customer[:60], *who.name[:60].split()]))
        yield (
            _("doubt [{kind}]", kind=doubt.kind),
            sentences(f"{whose}: {doubt.detail}", _("(about {yen:,} yen)", yen=doubt.at_stake)),
        )


def review_line(review: Review) -> str:
    """Count the doubts by kind, and say how everyone's usage moved."""
    counts, season = review.doubts.counts, review.usage.season
    kinds = listing(f"{_kind_name(kind)} {count:,}" for kind, count in counts.most_common())
    has_more = counts.total() > LISTED_DOUBTS and not review.options.has_doubts_file
    return sentences(
        _("Doubts: {count:,} ({kinds}).", count=counts.total(), kinds=kinds)
        if counts
        else _("Doubts: none."),
        _("{@doubts} lists them all.") if has_more else "",
        _("Usage a day is typically {ratio:.0%} of last month's.", ratio=season)
        if season
        else _("No usage could be compared with last month's."),
    )


def _kind_name(kind: str) -> str:
    """Return what a message calls a kind of doubt: its id in English, and words in Japanese."""
    return _(KINDS_OF_DOUBT[kind]) if language.get() == "ja" else kind
