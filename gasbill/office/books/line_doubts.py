"""The signs that a sale or a payment would be posted twice, never, or to the wrong customer."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, timedelta
from itertools import groupby, pairwise
from typing import Generic

from gasbill.errors import quoted
from gasbill.i18n import _, listing
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.doubt_kinds import CHANGED_ENTRY, DOUBTFUL_PAYMENT, DOUBTFUL_SALE
from gasbill.ledger.review.doubts import Doubt
from gasbill.loading.layout_file import SALES_BOOK
from gasbill.model.receipt import Receipt
from gasbill.model.sales import Sale
from gasbill.office.books.agreement import is_same_text
from gasbill.office.books.book_lines import BookLine, Entered, yen_in
from gasbill.office.books.due_lines import DaySum, DueLines, Identity, sums_by_day
from gasbill.text.spelling import person_key

# A book is taken for a new one if it has no posted line, and its days cover this many.
_MANY_MISSING = 5
# If this many customers have another name, and most lines do, the column is not of their names.
_MANY_MISNAMED = 5
_LINES_OF_A_PASTED_BLOCK = 3
# With fewer sales than this, a month says nothing about the next.
_MANY_SALES = 6
# A run that follows another sooner than this is of the same month.
_HALF_A_MONTH = timedelta(15)
_LONG_AGO, _FAR_AHEAD = timedelta(31), timedelta(180)
_is_in_kana = re.compile(r"[ァ-ヶー().]+").fullmatch


class LineDoubts(Generic[Entered]):
    """Holds a book's lines against each other, the journals and the customers' names."""

    def __init__(
        self,
        due: DueLines[Entered],
        periods_begin: date,
        names_of: Callable[[BookLine[Entered]], Sequence[str]],
    ) -> None:
        self._due: DueLines[Entered] = due
        self._names_of: Callable[[BookLine[Entered]], Sequence[str]] = names_of
        self._periods_begin, self._book = periods_begin, due.book.name
        self._kind = DOUBTFUL_SALE if due.book.kind == SALES_BOOK else DOUBTFUL_PAYMENT

    def __iter__(self) -> Iterator[Doubt]:
        yield from self._changed()
        yield from self._dropped_by_a_correction()
        yield from self._pasted_again()
        yield from self._with_other_names()
        yield from self._far_ahead()
        if unbilled := self._due.so_far.unbilled:
            yield from self._from_long_ago()
            yield from self._newly_too_early(unbilled.too_early)
            yield from self._never_brought_forward(unbilled.waiting)

    def _doubt(self, lines: Sequence[BookLine[Entered]], detail: str, facts: str = "") -> Doubt:
        """Return one doubt about some lines, at the first of them."""
        facts = facts or f"{lines[0].day} {len(lines)} {yen_in(lines)}"
        return Doubt(lines[0].who, self._kind, detail, None, abs(yen_in(lines)), facts)

    def _changed(self) -> Iterator[Doubt]:
        """Doubt each posted entry that is gone from days that the book covers, or has a twin."""
        due = self._due
        missing = list(due.missing())
        in_range = sum(due.covers(entry) for _who, entry in missing)
        is_a_new_book = not due.posted and in_range >= _MANY_MISSING
        late = (line for line in due.lines if line.day and line.day <= due.so_far.billed_through)
        late_entries = _LateEntries(
            [Identity.of(each.who, each.entry) for each in late if each.entry]
        )
        seen: Counter[Identity] = Counter()
        for who, entry in missing:
            identity: Identity = Identity.of(who, entry)
            is_covered = due.covers(entry) and not is_a_new_book
            if late_entries.take_one_like(identity) or is_covered:
                seen[identity] += 1
                detail = _(
                    "Expected {entry}, which is posted ({place}), but {path} no longer has it. "
                    "Accepting this takes nothing back, and a changed line counts as another.",
                    entry=described(entry),
                    place=who.place,
                    path=self._book,
                )
                facts = " ".join(map(str, (*identity[1:], seen[identity])))
                yield Doubt(who, CHANGED_ENTRY, detail, None, abs(entry.yen), facts, has_row=False)

    def _dropped_by_a_correction(self) -> Iterator[Doubt]:
        """Doubt each entry that a correction takes off, if the book does not cover its day."""
        due: DueLines[Entered] = self._due
        replaced = due.so_far.replaced
        lines = Counter(
            Identity.of(each.who, each.entry) for each in due.lines if replaced and each.entry
        )
        for at, (who, entry) in enumerate(replaced):
            lines[Identity.of(who, entry)] -= 1
            if lines[Identity.of(who, entry)] < 0 and not due.covers(entry):
                detail = _(
                    "Expected {entry}, but {path} does not reach that day, or is not the book that "
                    "had it. Accepting this takes it off the invoice.",
                    entry=described(entry),
                    path=self._book,
                )
                facts = f"{entry.day} {entry.yen} {at}"
                yield Doubt(who, self._kind, detail, None, abs(entry.yen), facts, has_row=False)

    def _pasted_again(self) -> Iterator[Doubt]:
        """Doubt several lines in a row that repeat earlier ones, or any that another file has."""
        first_files: dict[int, str] = {}  # by hash, for memory
        to_post = {line.who for line in self._due.lines}

        def file_repeated(line: BookLine[Entered]) -> str | None:
            if line.entry is None:
                return None
            identity = hash(Identity.of(line.who, line.entry))
            earlier = first_files.get(identity)
            first_files.setdefault(identity, line.who.file)
            return earlier if line.who in to_post else None

        for file, group in groupby(self._due.book.lines, file_repeated):
            lines = list(group) if file else []
            different = {Identity.of(line.who, line.entry) for line in lines if line.entry}
            if lines and (len(different) >= _LINES_OF_A_PASTED_BLOCK or file != lines[0].who.file):
                detail = _(
                    "Expected new lines, but those from here on repeat earlier ones in {path}, "
                    "and would count again (lines: {count:,}).",
                    path=file,
                    count=len(lines),
                )
                yield self._doubt(lines, detail)

    def _with_other_names(self) -> Iterator[Doubt]:
        """Doubt a name that is not its number's, unless most are so, or it is all katakana."""
        found: dict[tuple[object, str], list[BookLine[Entered]]] = defaultdict(list)
        named = [line for line in self._due.lines if line.who.name and not line.problem]
        for line in named:
            names, name = self._names_of(line), line.who.name
            is_known = not names or any(is_same_text(name, each) for each in names)
            if not (is_known or (_is_kana(name) and not any(map(_is_kana, names)))):
                found[line.who.key, person_key(name)].append(line)
        if len(found) >= _MANY_MISNAMED and sum(map(len, found.values())) * 2 > len(named):
            return
        for (_key, name), lines in found.items():
            detail = _(
                "Expected the name {names} beside this number, but found {name} (lines: "
                "{count:,}).",
                names=listing(map(quoted, dict.fromkeys(self._names_of(lines[0])))),
                name=quoted(lines[0].who.name),
                count=len(lines),
            )
            yield self._doubt(lines, detail, name)

    def _far_ahead(self) -> Iterator[Doubt]:
        """Doubt the lines that follow half a year without any, as one with the wrong year does."""
        due: DueLines[Entered] = self._due
        days = sorted({due.last_day, *sums_by_day(due.too_late)})
        if far := next((day for before, day in pairwise(days) if day - before > _FAR_AHEAD), None):
            lines = [line for line in due.too_late if line.day and line.day >= far]
            detail = _(
                "Expected a date near the others, but found {day}, until when the line waits.",
                day=lines[0].day,
            )
            yield self._doubt(lines, detail)

    def _from_long_ago(self) -> Iterator[Doubt]:
        """Doubt a new line that is dated over a month before both the periods and the last run."""
        since = min(self._periods_begin, self._due.so_far.billed_through) - _LONG_AGO
        for line in self._due.lines:
            if line.entry and line.day and line.day < since:
                detail = _(
                    "Expected a recent date, but found {entry}, which is on no invoice here.",
                    entry=described(line.entry),
                )
                yield self._doubt([line], detail)

    def _newly_too_early(self, before: int) -> Iterator[Doubt]:
        due = self._due
        if due.first_day == due.so_far.first_day and len(due.too_early) > before:
            detail = _(
                "Expected {before:,} lines from before the books begin on {day}, but found "
                "{count:,}. Those never count.",
                before=before,
                day=due.first_day,
                count=len(due.too_early),
            )
            yield self._doubt(due.too_early[before:], detail)

    def _never_brought_forward(self, waiting: Mapping[date, DaySum]) -> Iterator[Doubt]:
        """Doubt the days whose lines the last run left for later, if the book has fewer there now.

        In a book that has grown, an amount may have been mended. A new book must have the yen too.
        """
        due = self._due
        found = defaultdict(DaySum, sums_by_day(due.book.lines if waiting else []))
        short = {
            day: sums
            for day, sums in waiting.items()
            if found[day].lines < sums.lines or (found[day].yen < sums.yen and not due.posted)
        }
        if short:
            yen = sum(sums.yen - found[day].yen for day, sums in short.items())
            detail = _(
                "Expected the lines from {first} to {last} that the last run left for later, but "
                "{path} has {yen:,} yen less on those days. Copy them into it, or they never "
                "count.",
                first=min(short),
                last=max(short),
                path=self._book,
                yen=yen,
            )
            path = "".join(each.path for each in due.book.files[:1])
            nobody = Who.whole_file(path, name=self._book)
            facts = f"{min(short)} {yen}"
            yield Doubt(nobody, self._kind, detail, None, abs(yen), facts, has_row=False)


def stale_book_doubts(due: DueLines[Sale]) -> Iterator[Doubt]:
    """Doubt a sales book that may be last month's: it had many sales then, and has no new one."""
    book, last_run = due.book.name, due.so_far.billed_through
    if due.lines or due.last_day - last_run < _HALF_A_MONTH:
        return
    last_months_sales = [
        each
        for each in due.book.lines
        if each.day and timedelta() <= last_run - each.day < _LONG_AGO
    ]
    if len(last_months_sales) >= _MANY_SALES:
        detail = _(
            "Expected about {last:,} sales, as in last month, but found no new one. The book may "
            "be an earlier month's.",
            last=len(last_months_sales),
        )
        who, yen = Who.whole_file(book, name=book), abs(yen_in(last_months_sales))
        yield Doubt(who, DOUBTFUL_SALE, detail, None, yen, has_row=False)


def described(entry: Sale | Receipt) -> str:
    """Name a sale or a payment inside a sentence."""
    if isinstance(entry, Receipt):
        return _("the payment of {yen:,} yen on {day}", yen=entry.yen, day=entry.day)
    item = quoted(entry.item)
    return _("the sale of {item} on {day} for {yen:,} yen", item=item, day=entry.day, yen=entry.yen)


def _is_kana(name: str) -> bool:
    """Return whether a name is all katakana, as one that is copied from a bank's statement is."""
    return bool(_is_in_kana(person_key(name)))


class _LateEntries:
    """The new lines that an earlier run would have posted. Each may be an edited entry."""

    def __init__(self, lines: Sequence[Identity]) -> None:
        self._taken: set[int] = set()
        self._by_likeness: dict[object, list[int]] = defaultdict(list)
        for at, line in enumerate(lines):
            for likeness in _likenesses(line):
                self._by_likeness[likeness].append(at)

    def take_one_like(self, entry: Identity) -> bool:
        """Use up a line that is like an entry, and return whether there was one."""
        for likeness in _likenesses(entry):
            lines = self._by_likeness.get(likeness, [])
            while lines:
                if (line := lines.pop()) not in self._taken:
                    self._taken.add(line)
                    return True
        return False


def _likenesses(entry: Identity) -> list[tuple[object, ...]]:
    """Return what would still match after an edit of the number, the date, or the item or yen."""
    key, day, item, yen, _rate = entry
    return [(day, item, yen), (key, item, yen), (key, day)]
