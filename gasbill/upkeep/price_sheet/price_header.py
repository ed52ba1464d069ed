"""Finding the header of a sheet of prices, and what each of its columns holds."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from gasbill.ledger.vocabulary import input_for_header
from gasbill.model.request import READING_INPUTS
from gasbill.sheets.values import Merged
from gasbill.upkeep.price_sheet import price_words
from gasbill.upkeep.price_sheet.usage_ranges import Range, parse_range

PRICE_ROLES = ("basic", "rate", "step")


class Column(NamedTuple):
    """A column whose header says what it holds."""

    position: int
    # One of the roles in `price_words.ROLES`, or "step" for a rate whose header has its range.
    role: str
    rank: int = 0
    span: Range | None = None
    # Which step a rate or a limit is of, where the header numbers them.
    number: int = 0
    tax_included: bool | None = None
    is_old: bool = False


class Header(NamedTuple):
    """The rows of a sheet's head that are its header, counted from 0, and its known columns."""

    rows: range
    titles: list[str]
    columns: list[Column]

    def of(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def position(self, role: str) -> int | None:
        """Return the column that has a role, or the best if several have."""
        ranked = sorted(self.of(role), key=lambda column: column.rank)
        return ranked[0].position if ranked else None

    def with_one_set_of_prices(self, tax_included: bool) -> "Header":
        """Drop old prices that stand beside new ones, then those on the other basis of tax."""
        columns = self.columns
        for roles in ("basic",), ("rate", "step"):
            prices = [column for column in columns if column.role in roles]
            newest = [column for column in prices if not column.is_old] or prices
            wanted = [each for each in newest if each.tax_included in (None, tax_included)]
            columns = [each for each in columns if each not in prices or each in (wanted or newest)]
        return self._replace(columns=columns)


def find_header(head: Sequence[Sequence[str]]) -> Header | None:
    """Return the one or two rows that name the most columns, if they name enough for a table."""
    usable = [header for header in _candidates(head) if _is_of_prices(header)]
    return max(usable, key=lambda header: (len(header.columns), len(header.rows)), default=None)


def tax_bases_in(text: str) -> set[bool]:
    """Return the bases of tax that a text names: True for 税込, and False for 税抜."""
    said = {True: price_words.WITH_TAX, False: price_words.WITHOUT_TAX}
    return {basis for basis, pattern in said.items() if re.search(pattern, price_words.plain(text))}


def _candidates(head: Sequence[Sequence[str]]) -> Iterator[Header]:
    for at, row in enumerate(head):
        yield _header(range(at, at + 1), [("", cell) for cell in row])
        below = head[at + 1] if at + 1 < len(head) else []
        has_figures = any(
            re.fullmatch(price_words.FIGURE, price_words.plain(cell)) for cell in (*row, *below)
        )
        if sum(bool(cell.strip()) for cell in row) > 1 and any(below) and not has_figures:
            yield _header(range(at, at + 2), list(_stacked(row, below)))


def _stacked(upper: Sequence[str], lower: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Pair two rows' cells. A group such as 従量単価 holds for the cells to its right too."""
    group = ""
    for at in range(max(len(upper), len(lower))):
        top, bottom = (row[at] if at < len(row) else "" for row in (upper, lower))
        bottom = "" if isinstance(bottom, Merged) else bottom
        group = top if top.strip() or not bottom.strip() else group
        yield group, bottom


def _header(rows: range, stacked: Sequence[tuple[str, str]]) -> Header:
    titles = [" ".join(f"{top} {bottom}".split()) for top, bottom in stacked]
    columns = (
        _column(at, titles[at], titles[at]) or _column(at, bottom, titles[at])
        for at, (_top, bottom) in enumerate(stacked)
    )
    known = [column for column in columns if column]
    if any(column.role == "rate" for column in known):  # beside 単価, a bare 以上 is no step
        known = [
            column._replace(role="lower", span=None) if column.span == Range(None, None) else column
            for column in known
        ]
    return Header(rows, titles, sorted(known, key=_order_of_usage))


def _order_of_usage(column: Column) -> tuple[int, Decimal]:
    """Return a key that puts the steps in order, however their columns stand."""
    upper = column.span and column.span.upper
    return column.number, Decimal("Infinity") if upper is None else upper


def _column(position: int, text: str, title: str) -> Column | None:
    """Return the column that `text` names. Its whole `title` may say 税込 or 旧 too."""
    bases = tax_bases_in(title)
    column = Column(
        position,
        "step",
        tax_included=bases.pop() if len(bases) == 1 else None,
        is_old=bool(re.search(price_words.OLD, price_words.plain(title))),
    )
    bare = re.sub(
        price_words.UNIT, "", re.sub(price_words.WHICH_PRICES, "", price_words.plain(text))
    )
    if span := parse_range(bare):
        return column._replace(span=span)
    bare = re.sub(r"[()\[\]【】.・:、,~]", "", bare)
    number = re.search(price_words.STEP_NUMBER, bare)
    for rank, (role, pattern) in enumerate(price_words.ROLES):
        if re.fullmatch(pattern, bare):
            return column._replace(role=role, rank=rank)
        may_be_numbered = role in ("rate", "limit", "lower")
        if number and may_be_numbered and re.fullmatch(pattern, bare.replace(number[0], "", 1)):
            return column._replace(role=role, rank=rank, number=int(number[1]))
    return None


def _is_of_prices(header: Header) -> bool:
    """Return whether a header names a table and its prices, and no address or meter."""
    inputs = {input_for_header(title)[0] for title in header.titles}
    is_a_ledger = inputs & {"address", *READING_INPUTS}
    return not is_a_ledger and all(
        header.of(*roles) for roles in (("code", "name"), ("basic",), ("rate", "step"))
    )
