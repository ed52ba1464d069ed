"""A review's doubts, as the rows of a file and as lines on stderr."""

from collections.abc import Iterator

from gasbill.i18n import _, language, listing
from gasbill.ledger.review.doubt_kinds import DoubtKind
from gasbill.ledger.review.doubts import LISTED_DOUBTS, Doubt
from gasbill.ledger.review.month_review import Review
from gasbill.ledger.review.usage_check import UsageCheck
from gasbill.message_kinds import Kind
from gasbill.model.phrase import Phrase, as_written, phrase
from gasbill.model.remark import Remark, Severity, report
from gasbill.office.billing.column_headers import column_headers
from gasbill.sheets.writers import Cell

_KEYS = ("customer", "name", "kind", "detail", "total", "line")
_JAPANESE = {"name": "氏名", "kind": "種類", "detail": "内容", "line": "行"}
_FEWEST_FOR_A_MEDIAN = 10


def doubts_table(review: Review, headers: str) -> tuple[list[str], Iterator[list[Cell]]]:
    """Return the header, and a row for each doubt with the most yen at stake first."""
    return column_headers(_KEYS, headers, _JAPANESE), map(_row, review.doubts.largest_first())


def _row(doubt: Doubt) -> list[Cell]:
    who = doubt.who
    return [who.customer, who.name, doubt.kind.id, doubt.detail, doubt.total, line_of(doubt)]


def line_of(doubt: Doubt) -> Cell:
    """Return where a doubt's row is in this month's file. A missing customer has none."""
    who = doubt.who
    return line_cell(who.sheet, who.line) if doubt.has_row and who.line else None


def line_cell(sheet: str | None, line: int) -> Cell:
    """Return a row's line, after its sheet's name where several sheets are read."""
    return line if sheet is None else f"{sheet}:{line}"


def doubts_report(review: Review) -> list[Remark]:
    """Return what a run says of its doubts: the largest, and then a count of them all."""
    return [*_largest_doubts(review), _doubt_count(review)]


def _largest_doubts(review: Review) -> Iterator[Remark]:
    """Yield a remark for each of the largest doubts, headed by its row and its customer."""
    for doubt in review.doubts.largest_first()[:LISTED_DOUBTS]:
        who, place = doubt.who, doubt.who.place
        row = str(place) if doubt.has_row else ""
        whose = " ".join(filter(None, [row, who.in_short]))
        remedy = phrase("It is accepted.") if doubt.is_accepted else phrase(doubt.kind.remedy)
        at_stake = phrase("(about {yen:,} yen)", yen=doubt.at_stake)
        advice = (at_stake, remedy) if doubt.at_stake else (remedy,)
        remark = Remark(
            Severity.DOUBT, doubt.kind.id, as_written(doubt.detail), advice, place=place
        )
        yield remark.headed_by(whose)
    if (more := review.doubts.counts.total() - LISTED_DOUBTS) > 0:
        fact = phrase("... and {count:,} more doubts.", count=more)
        yield Remark(Severity.DOUBT, Kind.MORE_DOUBTS, fact, is_labelled=False)


def _doubt_count(review: Review) -> Remark:
    """Count the doubts by kind, and say how everyone's usage moved."""
    counts = review.doubts.counts
    kinds = listing(f"{_kind_name(kind)} {count:,}" for kind, count in counts.most_common())
    has_more = counts.total() > LISTED_DOUBTS and not review.options.has_doubts_file
    return report(
        Kind.TOTALS,
        phrase("Doubts: {count:,} ({kinds}).", count=counts.total(), kinds=kinds)
        if counts
        else phrase("Doubts: none."),
        phrase("{@doubts} lists them all.") if has_more else None,
        _about_the_season(review.usage),
    )


def _about_the_season(usage: UsageCheck) -> Phrase | None:
    """Say how everyone's usage moved, unless the customers are too few to have a typical one."""
    if not usage.season:
        return phrase("No usage could be compared with last month's.")
    if usage.compared < _FEWEST_FOR_A_MEDIAN:
        return None
    return phrase("Usage a day is typically {ratio:.0%} of last month's.", ratio=usage.season)


def _kind_name(kind: DoubtKind) -> str:
    """Return what a message calls a kind of doubt: its id in English, and words in Japanese."""
    return _(kind.label) if language.get() == "ja" else kind.id
