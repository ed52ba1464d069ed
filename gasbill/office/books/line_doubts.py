"""The signs that a sale would be billed twice, never, or to the wrong customer."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, timedelta
from itertools import groupby, pairwise

from gasbill.errors import quoted
from gasbill.i18n import _, listing
from gasbill.ledger.review.customers import Who
from gasbill.ledger.review.doubt_kinds import CHANGED_ENTRY, DOUBTFUL_SALE
from gasbill.ledger.review.doubts import Doubt
from gasbill.office.books.agreement import is_same_text
from gasbill.office.books.due_lines import DaySum, DueLines, Identity, sums_by_day
from gasbill.office.books.sales_book import SaleLine
from gasbill.text.spelling import person_key

# A book is taken for a new one if it has no invoiced sale, and its days cover this many.
_MANY_MISSING = 5
# If this many customers have another name, and most lines do, the column is not of their names.
_MANY_MISNAMED = 5
_LINES_OF_A_PASTED_BLOCK = 3
_LONG_AGO, _FAR_AHEAD = timedelta(31), timedelta(180)


def changed_sales(due: DueLines) -> Iterator[Doubt]:
    """Doubt each invoiced sale that is gone from days that the book covers, or has a new twin."""
    first, last = due.range
    in_range = sum(count for each, count in due.unmatched.items() if first <= each.day <= last)
    is_a_new_book = not due.invoiced and in_range >= _MANY_MISSING
    late_entries = _LateEntries(due)
    seen: Counter[Identity] = Counter()
    for who, sale in due.missing():
        identity = Identity.of(who, sale)
        is_covered = first <= identity.day <= last and not is_a_new_book
        if late_entries.take_one_like(identity) or is_covered:
            seen[identity] += 1
            detail = _(
                "Expected the sale of {item} on {day} for {yen:,} yen, which is invoiced "
                "({place}), but {path} no longer has it. Accepting this refunds nothing, and "
                "a changed line is billed as another sale.",
                item=quoted(sale.item),
                day=sale.day,
                yen=sale.yen,
                place=who.place,
                path=due.book.file,
            )
            facts = " ".join(map(str, (*identity[1:], seen[identity])))
            yield Doubt(who, CHANGED_ENTRY, detail, None, abs(sale.yen), facts, has_row=False)


def _dropped_by_a_correction(due: DueLines) -> Iterator[Doubt]:
    """Doubt each sale that a correction takes off, if the book does not cover its day."""
    first, last = due.range
    for at, (who, sale) in enumerate(due.so_far.replaced):
        if sale.day and not first <= sale.day <= last:
            detail = _(
                "Expected the sale of {item} on {day} for {yen:,} yen, but {path} does not reach "
                "that day, and may be another month's. Accepting this takes it off the invoice.",
                item=quoted(sale.item),
                day=sale.day,
                yen=sale.yen,
                path=due.book.file,
            )
            facts = f"{sale.day} {sale.yen} {at}"
            yield Doubt(who, DOUBTFUL_SALE, detail, None, abs(sale.yen), facts, has_row=False)


class _LateEntries:
    """The new lines that an earlier run would have billed. Each may be an edited sale."""

    def __init__(self, due: DueLines) -> None:
        self._taken: set[Who] = set()
        self._by_likeness: dict[object, list[Who]] = defaultdict(list)
        for line in due.lines:
            if line.entry and line.day and line.day <= due.so_far.billed_through:
                for likeness in _likenesses(Identity.of(line.who, line.entry)):
                    self._by_likeness[likeness].append(line.who)

    def take_one_like(self, sale: Identity) -> bool:
        """Use up a line that is like a sale, and return whether there was one."""
        for likeness in _likenesses(sale):
            lines = self._by_likeness.get(likeness, [])
            while lines:
                if (line := lines.pop()) not in self._taken:
                    self._taken.add(line)
                    return True
        return False


def _likenesses(sale: Identity) -> list[tuple[object, ...]]:
    """Return what would still match after an edit of the number, the date, or the item or yen."""
    return [(sale.day, sale.item, sale.yen), (sale.key, sale.item, sale.yen), (sale.key, sale.day)]


def doubtful_sales(
    due: DueLines, periods_begin: date, names_of: Callable[[SaleLine], Sequence[str]]
) -> Iterator[Doubt]:
    """Doubt the lines that were pasted twice, have another's name or a stray date, or are lost."""
    yield from _dropped_by_a_correction(due)
    yield from _pasted_again(due)
    yield from _with_other_names(due, names_of)
    yield from _far_ahead(due)
    if due.so_far.unbilled:
        yield from _from_long_ago(due, periods_begin)
        yield from _newly_too_early(due, due.so_far.unbilled.too_early)
        yield from _never_brought_forward(due, due.so_far.unbilled.waiting)


def _doubt(lines: Sequence[SaleLine], detail: str, facts: str = "") -> Doubt:
    """Return one doubt about some lines, at the first of them."""
    yen = sum(line.entry.yen for line in lines if line.entry)
    facts = facts or f"{lines[0].day} {len(lines)} {yen}"
    return Doubt(lines[0].who, DOUBTFUL_SALE, detail, None, abs(yen), facts)


def _pasted_again(due: DueLines) -> Iterator[Doubt]:
    """Doubt several different lines in a row, each of which repeats one that stands earlier."""
    seen: set[int] = set()  # of hashes, for memory
    to_bill = {line.who for line in due.lines}

    def is_a_repeat(line: SaleLine) -> bool:
        if line.entry is None:
            return False
        is_known = (identity := hash(Identity.of(line.who, line.entry))) in seen
        seen.add(identity)
        return is_known and line.who in to_bill

    for repeats, group in groupby(due.book.lines, is_a_repeat):
        lines = list(group) if repeats else []
        different = {Identity.of(line.who, line.entry) for line in lines if line.entry}
        if len(different) >= _LINES_OF_A_PASTED_BLOCK:
            detail = _(
                "Expected new sales, but the {count:,} lines from here on all repeat earlier "
                "ones, and would be billed again.",
                count=len(lines),
            )
            yield _doubt(lines, detail)


def _with_other_names(
    due: DueLines, names_of: Callable[[SaleLine], Sequence[str]]
) -> Iterator[Doubt]:
    """Doubt a name that is not its number's, unless most are so, as a column of kana would be."""
    found: dict[tuple[object, str], list[SaleLine]] = defaultdict(list)
    named = [line for line in due.lines if line.who.name and not line.problem]
    for line in named:
        names = names_of(line)
        if names and not any(is_same_text(line.who.name, each) for each in names):
            found[line.who.key, person_key(line.who.name)].append(line)
    if len(found) >= _MANY_MISNAMED and sum(map(len, found.values())) * 2 > len(named):
        return
    for (_key, name), lines in found.items():
        detail = _(
            "Expected the name {names} beside this number, but found {name} (lines: {count:,}).",
            names=listing(map(quoted, dict.fromkeys(names_of(lines[0])))),
            name=quoted(lines[0].who.name),
            count=len(lines),
        )
        yield _doubt(lines, detail, name)


def _far_ahead(due: DueLines) -> Iterator[Doubt]:
    """Doubt the sales that follow half a year without any, as one with the wrong year does."""
    days = sorted({due.last_day, *sums_by_day(due.too_late)})
    if far := next((day for before, day in pairwise(days) if day - before > _FAR_AHEAD), None):
        lines = [line for line in due.too_late if line.day and line.day >= far]
        detail = _(
            "Expected a date near the others, but found {day}, until when the sale is not billed.",
            day=lines[0].day,
        )
        yield _doubt(lines, detail)


def _from_long_ago(due: DueLines, periods_begin: date) -> Iterator[Doubt]:
    """Doubt a new line that is dated over a month before both the periods and the last run."""
    since = min(periods_begin, due.so_far.billed_through) - _LONG_AGO
    for line in due.lines:
        if line.entry and line.day and line.day < since:
            detail = _(
                "Expected a recent sale, but {item} is dated {day}, and is on no invoice here.",
                item=quoted(line.entry.item),
                day=line.day,
            )
            yield _doubt([line], detail)


def _newly_too_early(due: DueLines, before: int) -> Iterator[Doubt]:
    if due.first_day == due.so_far.first_day and len(due.too_early) > before:
        lines = due.too_early[before:]
        detail = _(
            "Expected {before:,} sales from before the books begin on {day}, but found "
            "{count:,}. Those are never billed.",
            before=before,
            day=due.first_day,
            count=len(due.too_early),
        )
        yield _doubt(lines, detail)


def _never_brought_forward(due: DueLines, waiting: Mapping[date, DaySum]) -> Iterator[Doubt]:
    """Doubt the days whose sales the last run left for later, if the book has fewer there now.

    In a book that has grown, an amount may have been mended. A new book must have the yen too.
    """
    found = defaultdict(DaySum, sums_by_day(due.book.lines if waiting else ()))
    short = {
        day: sums
        for day, sums in waiting.items()
        if found[day].lines < sums.lines or (found[day].yen < sums.yen and not due.invoiced)
    }
    if short:
        yen = sum(sums.yen - found[day].yen for day, sums in short.items())
        detail = _(
            "Expected the sales from {first} to {last} that the last run left for later, but "
            "{path} has {yen:,} yen less on those days. Copy them into it, or they are never "
            "billed.",
            first=min(short),
            last=max(short),
            path=due.book.file,
            yen=yen,
        )
        nobody = Who("", str(due.book.file), due.book.file.path, None, 0)
        facts = f"{min(short)} {yen}"
        yield Doubt(nobody, DOUBTFUL_SALE, detail, None, abs(yen), facts, has_row=False)
