"""Telling customers' rows from the others that an office's table has."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence

from gasbill.ledger.columns import Columns
from gasbill.ledger.read.book import Book
from gasbill.ledger.vocabulary import is_unit, says_none
from gasbill.model.request import USAGE_INPUTS, Customer
from gasbill.sheets.sheet import RowBlock
from gasbill.sheets.values import Merged, Number, Sum, Uncalculated, Zero
from gasbill.text.spelling import fold

BLANK, HEADER, UNITS, SPARE, REMARK, TOTAL = "blank", "header", "units", "spare", "remark", "total"
# A row that is a total if the rows above add up to it, and otherwise a customer's.
DOUBTFUL = "doubtful"

_WORDS = "合計|総計|小計|総合計|集計|累計|中計|月計|総数"
_is_total_word = re.compile(
    rf"({_WORDS})(欄|行|値)?(\(.*\)|:?\d+件)?|(grand|sub)?totals?(\(.*\))?|sum"
    r"|全?\d+件|all|全[体件]"
).fullmatch
_ends_like_total = re.compile(rf".*(計|total)(\(.*\)|\d+件)?|({_WORDS}).+|total.+").fullmatch
_is_ordinary_word = re.compile(r".*[設時会統主家生余圧度量重]計").fullmatch
_is_statistic = re.compile(r"平均値?|件数|戸数|最[大小高低]値?|average|count|max|min").fullmatch
_is_remark = re.compile(
    r"以上|以下余白|[【■◆].*|※.*|注[):].*|\d+(/\d+)?(ページ|頁)|={3,}"
).fullmatch


_may_be_total = re.compile("計(?<![設時会]計)")
_may_be_nameless = re.compile(
    r"\0(?=\s*\0|\d+件|全|平均|件数|戸数|最[大小高低]|総数|(?i:all|average|sum|count|max|min)\0)"
)


class RowKinds:
    """Tells what a row is from its own cells: a customer's, blank, a total, a remark and so on."""

    def __init__(self, columns: Columns, book: Book, first: Sequence[Sequence[str]]) -> None:
        """Prepare for a file. `first` has its first rows, by column."""
        self._metered = columns.positions(*USAGE_INPUTS)
        self._readings = columns.positions("previous_reading", "current_reading")
        self._numbers = columns.positions("customer")
        self._inputs = {
            binding.position
            for binding in columns.bindings
            if binding.input not in Customer._fields
        }
        # The columns that say who a row is for: the known ones, or else a first that is no input.
        named = columns.positions("customer") + columns.positions("name")
        unnamed_first = [0] if 0 in columns.unread() else []
        self.identity = [at for at in named or unnamed_first if any(first[at])]
        self._is_named = bool(named and self.identity)
        self._is_workbook = book.is_workbook
        heads = (
            each.sheet.head.cells[: max(each.header.rows, default=-1) + 1] for each in book.sheets
        )
        self._head_rows = {_filled(row) for head in heads for row in head} | {
            _filled(columns.titles)
        }

    def candidates(self, block: RowBlock) -> set[int]:
        """Return the rows that could be priced and yet may be no customer's, such as totals.

        Other non-customer rows fail to price, and are classified then. For speed, each column is
        searched as one text.
        """
        found: set[int] = set()
        for at in set(range(len(block.columns))) - self._inputs:
            text = block.text(at)
            if "計" in text:
                found.update(_rows_with(text, _may_be_total))
            if "otal" in text or "OTAL" in text:
                found.update(_rows_with(text, re.compile("otal|OTAL")))
        for at in {0, *self.identity[:1]}:  # where a row's number or label stands
            text = block.text(at)
            if "\0\0" in text or not text.encode().replace(b"\0", b"").isdigit():
                found.update(_rows_with(text, _may_be_nameless))
        for at in self._metered if self._is_workbook else ():
            found.update(
                index
                for index, cell in enumerate(block.columns[at])
                if type(cell) not in (str, Number)
            )
        return found

    def kind(self, row: Sequence[str]) -> str | None:
        """Return what kind of row this is, or None for a customer's."""
        filled = {
            at: cell for at, cell in enumerate(row) if cell.strip() and not isinstance(cell, Merged)
        }
        if not filled:
            return BLANK
        if _filled(row) in self._head_rows:
            return HEADER
        if all(map(is_unit, filled.values())):
            return UNITS
        has_figures = any(at in filled for at in self._metered)
        if (
            len(filled) == 1
            and _is_remark(fold(next(iter(filled.values()))[:200]))
            and not any(char.isdigit() for at in self._metered for char in row[at])
        ):
            return REMARK
        nameless = bool(self.identity) and not any(row[at].strip() for at in self.identity)
        if any(isinstance(row[at], Sum) or _is_uncalculated_sum(row[at]) for at in self._metered):
            return TOTAL
        if kind := self._kind_by_label(filled, row):
            return kind
        if self._is_spare(filled, nameless):
            return SPARE
        only_figures = not any(at in self._inputs and at not in self._metered for at in filled)
        return DOUBTFUL if nameless and has_figures and only_figures else None

    def _kind_by_label(self, filled: Mapping[int, str], row: Sequence[str]) -> str | None:
        """Return the kind that a label such as 合計 gives a row, if it has one.

        A label counts where the customer would stand, or anywhere in a row that names none.
        """
        numbers = [
            row[at]
            for at in self._numbers
            if any(map(str.isdigit, row[at])) and not re.search("[計件]", row[at])
        ]
        places = (
            {*self.identity, min(filled)}
            if numbers or any(at in filled for at in self.identity)
            else set(filled)
        )
        kind = None
        for at, cell in filled.items():
            label = _label(cell)
            if at not in places:
                # Without a column that is known to be the name, a label may stand in any.
                if _is_total_word(label) and at < min(self._metered, default=0):
                    kind = DOUBTFUL
            elif _is_total_word(label) or (label == "計" and not numbers):
                return TOTAL
            elif _is_statistic(label) and not numbers:
                return REMARK
            elif _ends_like_total(label) and not _is_ordinary_word(label):
                is_set_off = re.search(
                    rf"(\s|[(（・:：_-])計\W*$|({_WORDS})\W*$|\s[Tt]otal$", cell.strip()
                )
                if not numbers and (self._numbers or is_set_off):
                    return TOTAL
                kind = DOUBTFUL
        return kind

    def _is_spare(self, filled: Mapping[int, str], nameless: bool) -> bool:
        """Return whether nobody filled the row in, beyond its number and its formulas."""
        if any(
            at in filled and not isinstance(filled[at], Zero | Uncalculated)
            for at in self._readings
        ):
            return False
        formulas = [cell for cell in filled.values() if isinstance(cell, Zero | Uncalculated)]
        if len(formulas) == len(filled) and (nameless or len(filled) > 1 or self._readings):
            return True
        idle = all(
            at not in filled or isinstance(filled[at], Uncalculated) or says_none(filled[at])
            for at in self._metered
        )
        words = [
            cell
            for at, cell in filled.items()
            if at not in self._inputs and not re.match(r"[\d#=-]", cell)
        ]
        return nameless and idle and not words and (self._is_named or bool(formulas))


def _rows_with(text: str, pattern: re.Pattern[str]) -> Iterator[int]:
    """Yield the rows of a column's joined text in which a match of the pattern ends."""
    row, start = -1, 0
    for match in pattern.finditer(text):
        row += text.count("\0", start, match.end())
        start = match.end()
        yield row


def _filled(row: Sequence[str]) -> tuple[str, ...]:
    """Return a row's filled cells, folded, by which a repeated header is recognised."""
    return tuple(fold(cell[:200]) for cell in row if cell.strip() and not isinstance(cell, Merged))


def _label(cell: str) -> str:
    """Return a cell without the spaces, brackets and stars that decorate a label."""
    word = re.sub(r"\s", "", unicodedata.normalize("NFKC", cell[:60]).casefold()).strip(
        "【】[]<>《》〈〉「」*★☆◆■●:"
    )
    return word[1:-1] if word.startswith("(") and word.endswith(")") else word


def _is_uncalculated_sum(cell: str) -> bool:
    """Return whether a cell is a formula such as =SUM(B2:B9), saved without its value."""
    return isinstance(cell, Uncalculated) and bool(
        re.search(r"(?i)(SUM|SUBTOTAL)\((\d+,)?\$?([A-Z]+)\$?\d*:\$?\3(?![A-Z])", cell)
    )
