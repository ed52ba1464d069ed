"""Choosing which of a file's warnings concern one customer, for a reprint."""

from collections.abc import Iterator, Sequence

from gasbill.ledger.columns import Columns
from gasbill.ledger.detect.findings.inquiry import Finding
from gasbill.ledger.detect.profile import Profile
from gasbill.ledger.vocabulary import subject_of
from gasbill.ledger.words import Subject


def warnings_for_one(
    whole: Sequence[Finding],
    alone: Sequence[Finding],
    rows: Sequence[Sequence[str]],
    columns: Columns,
    profile: Profile,
) -> Iterator[Finding]:
    """Yield the warnings that concern some rows.

    `whole` and `profile` are of the whole file, and `alone` is what those rows give by themselves.
    Some evidence shows only beside other rows, as an amount that nobody else has does.
    """
    doubted = [each for each in whole if each.is_warning]
    positions = {each.position for each in doubted}
    own = [each for each in alone if each.is_warning and each.position in positions]
    yield from own
    for finding in doubted:
        at = finding.position
        if at is None or at not in columns.unread() or any(each.position == at for each in own):
            continue
        cells = {row[at].strip() for row in rows}
        if finding.cells is not None:
            is_theirs = not cells.isdisjoint(finding.cells)
        elif subject_of(columns.titles[at]) is Subject.PLAN:
            is_theirs = any(cells)
        else:
            usual = {cell for cell, _rows in profile.cells(at).most_common(1)}
            is_theirs = bool(cells - usual - {""})
        if is_theirs:
            yield finding
