"""Telling customers' rows from the others that an office's table has."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence

from gasbill.ledger import words
from gasbill.ledger.columns import Columns
from gasbill.ledger.read.book import Book
from gasbill.ledger.vocabulary import cell_is, header_has, is_unit, says_none
from gasbill.model.request import CUSTOMER_INPUTS, READING_INPUTS, USAGE_INPUTS
from gasbill.sheets.sheet import RowBlock
from gasbill.sheets.values import Merged, Number, Sum, Uncalculated, Zero
from gasbill.text.spelling import fold

# Rows that are no customer's.
BLANK, HEADER, UNITS, SPARE, REMARK, TOTAL = "blank", "header", "units", "spare", "remark", "total"
# Rows that are totals if the rows above add up to them, and are otherwise billed with a warning.
NAMELESS, LABELLED = "nameless", "labelled"
# A row with a number of its own, which is always billed. If the rows above add up to it, that
# gets a warning.
NUMBERED = "numbered"
# A row that is always billed, with a warning, since only its name says that it is a total.
NAMED_AS_TOTAL = "named-as-total"
# None is the kind of a plain customer's row.
MAY_BE_BILLED = (None, NAMELESS, LABELLED, NUMBERED, NAMED_AS_TOTAL)
# Where a row's cells suggest several kinds, the first of these wins.
_KINDS_BY_LABEL = (TOTAL, REMARK, NAMED_AS_TOTAL, LABELLED, NUMBERED)

_may_be_total = re.compile(words.PART_OF_A_LABEL)
_may_be_nameless = re.compile(rf"\0(?=\s*\0|{words.START_OF_A_LABEL}|(?i:{words.LATIN_LABEL})\0)")
_is_no_figure = re.compile(r"\0(?! *\d[\d.,]* *\0|\Z)")


class RowKinds:
    """Tells what a row is from its own cells: a customer's, blank, a total, a remark and so on."""

    def __init__(self, columns: Columns, book: Book) -> None:
        self._metered = columns.positions(*USAGE_INPUTS, "amount", "payment_amount")
        self._unit_prices = columns.positions("unit_price")
        self._readings = columns.positions(*READING_INPUTS)
        self._numbers = columns.positions("customer")
        self._rooms = columns.rooms()
        # A room, or a number such as 番号 in the first column, tells a row apart as well.
        is_first_a_key = columns.is_first_a_label and header_has(
            words.KEY_HEADER, columns.titles[0]
        )
        self._keys = [0, *self._rooms] if is_first_a_key else self._rooms
        self._inputs = {
            binding.position for binding in columns.bindings if binding.input not in CUSTOMER_INPUTS
        }
        # The columns that say who a row is for: the known ones, or else a first that is no input.
        named = self._numbers + columns.positions("name")
        unnamed_first = [0] if columns.is_first_a_label else []
        self._identity = [at for at in named or unnamed_first if book.is_filled(at)]
        self._is_named = bool(named and self._identity)
        self._is_workbook = book.is_workbook
        heads = (
            each.sheet.head.cells[: max(each.header.rows, default=-1) + 1] for each in book.sheets
        )
        self._head_rows = {_texts(row) for head in heads for row in head} | {_texts(columns.titles)}
        titles = (_filled(row) for each in book.sheets for row in each.above)
        self._page_titles = [title for title in titles if _first_word(title)]

    def unusual(self, block: RowBlock) -> dict[int, str]:
        """Return the kind of each row in a block that is not plainly a customer's."""
        kinds = {index: self._kind(block.row(index)) for index in self._candidates(block)}
        self._mark_footnotes(block, kinds)
        return {index: kind for index, kind in kinds.items() if kind}

    def _mark_footnotes(self, block: RowBlock, kinds: dict[int, str | None]) -> None:
        """Mark the lines of text at the end of a block as remarks."""
        first = len(block)
        while first - 1 in kinds and self._is_only_text(block.row(first - 1)):
            first -= 1
        is_set_off = False
        for index in range(first, len(block)):
            is_set_off |= kinds.get(index - 1) in (BLANK, TOTAL, REMARK)
            if kinds[index] is None and self._is_a_footnote(block.row(index), is_set_off):
                kinds[index] = REMARK

    def _is_only_text(self, row: Sequence[str]) -> bool:
        """Return whether a row has neither a meter's figure nor a customer's or a room's number."""
        has_figures = any(char.isdigit() for at in self._metered for char in row[at])
        keys = (row[at] for at in (0, *self._numbers, *self._keys))
        return not has_figures and not any(cell_is(words.KEY_CELL, cell) for cell in keys)

    def _is_a_footnote(self, row: Sequence[str], is_set_off: bool) -> bool:
        """Return whether text under the table cannot be a customer whose figures are missing."""
        at, first = min(_filled(row).items())
        if at in self._identity and (first.isascii() or self._numbers != [at]):
            return cell_is(words.PROSE, first)  # a number in letters, or a name without one
        return (
            cell_is(words.PROSE, first)
            or (at in self._numbers and len(_filled(row)) == 1)
            or (is_set_off and bool(self._readings or self._numbers))
        )

    def label(self, row: Sequence[str]) -> tuple[int, str]:
        """Return the column and the cell that best show whose a row is, or why it is doubted."""
        filled = _filled(row)
        places = [at for at in (*reversed(self._identity), *filled) if at in filled]
        at = next((at for at in places if _reads_like_a_total(filled[at])), places[0])
        return at, filled[at].strip()

    def _candidates(self, block: RowBlock) -> set[int]:
        """Return the rows that may be no customer's. For speed, a column is one text here."""
        found: set[int] = set()
        figures = self._metered or self._numbers
        if not any(map(block.has_only_figures, figures)):
            found = set(range(len(block)))
            for at in figures:
                found.intersection_update(_rows_with(block.text(at), _is_no_figure))
        for at in set(range(len(block.columns))) - self._inputs:
            text = block.text(at)
            if "計" in text:
                found.update(_rows_with(text, _may_be_total))
            if "otal" in text or "OTAL" in text:
                found.update(_rows_with(text, re.compile("otal|OTAL")))
        for at in {0, *self._identity[:1]}:  # where a row's number or label stands
            if not block.has_only_figures(at):
                found.update(_rows_with(block.text(at), _may_be_nameless))
        for title in self._page_titles:
            if (at := min(title)) < len(block.columns):
                found.update(_rows_with(block.text(at), re.compile(re.escape(_first_word(title)))))
        for at in self._metered if self._is_workbook else ():
            found.update(
                index
                for index, cell in enumerate(block.columns[at])
                if type(cell) not in (str, Number)
            )
        return found

    def _kind(self, row: Sequence[str]) -> str | None:
        """Return what kind of row this is, or None for a customer's."""
        filled = _filled(row)
        if not filled:
            return BLANK
        if _texts(row) in self._head_rows:
            return HEADER
        if all(map(is_unit, filled.values())):
            return UNITS
        has_digits = any(char.isdigit() for at in self._metered for char in row[at])
        if len(filled) == 1 and cell_is(words.REMARK, filled[min(filled)]) and not has_digits:
            return REMARK
        has_number = _has_number(filled, self._numbers)
        if any(isinstance(row[at], Sum) or _is_uncalculated_sum(row[at]) for at in self._metered):
            return NAMED_AS_TOTAL if has_number and not self._has_dummy_number(filled) else TOTAL
        if any(char.isdigit() for at in self._unit_prices for char in row[at]):
            return None  # a sale, even of a 圧力計, since no total has a price
        if kind := self._kind_by_label(filled, has_number):
            return kind
        if not has_number and any(self._repeats(title, filled) for title in self._page_titles):
            return HEADER
        nameless = bool(self._identity) and not any(row[at].strip() for at in self._identity)
        if self._is_spare(filled, nameless):
            return SPARE
        inputs = filled.keys() & self._inputs
        if nameless and inputs and inputs <= set(self._metered):
            return NUMBERED if _has_number(filled, self._keys) else NAMELESS
        return None

    def _kind_by_label(self, filled: Mapping[int, str], has_number: bool) -> str | None:
        """Return the kind that a label such as 合計 gives a row, if it has one.

        A label counts where the customer would stand, or anywhere in a row that names none.
        """
        is_named = bool(filled.keys() & set(self._identity))
        places = {*self._identity, min(filled)} if is_named else set(filled)
        kinds = set()
        for at, cell in filled.items():
            if at in places and has_number:
                kinds.add(self._kind_with_a_number(_bare_label(cell), filled))
            elif at in places:
                kinds.add(self._kind_without_a_number(cell, at, filled))
            elif cell_is(words.TOTAL_LABEL, _bare_label(cell)) and at < min(
                self._metered, default=0
            ):
                # Without a column that is known to be the name, a label may stand in any.
                kinds.add(NUMBERED if has_number else LABELLED)
        return next((kind for kind in _KINDS_BY_LABEL if kind in kinds), None)

    def _kind_with_a_number(self, label: str, filled: Mapping[int, str]) -> str | None:
        if cell_is(words.TOTAL_LABEL, label):
            return TOTAL if self._has_dummy_number(filled) else NAMED_AS_TOTAL
        if cell_is(words.GROUP_TOTAL_LABEL, label):
            return NAMED_AS_TOTAL
        return NUMBERED if _reads_like_a_total(label) and not _is_a_name(label) else None

    def _kind_without_a_number(self, cell: str, at: int, filled: Mapping[int, str]) -> str | None:
        label = _bare_label(cell)
        if cell_is(words.TOTAL_LABEL, label) or cell_is(words.GROUP_TOTAL_LABEL, label):
            return TOTAL
        if cell_is(words.STATISTIC, label):
            return REMARK
        if not _reads_like_a_total(cell):
            return None
        if _has_number(filled, self._keys):
            return NUMBERED
        # Where customers have numbers, a row without one is doubted for more than its name.
        lacks_its_number = bool(self._numbers) and not filled.keys() & set(self._numbers)
        if not filled.keys() & set(self._metered):
            return None if _is_a_name(cell) else TOTAL
        if _is_a_name(cell):
            return REMARK if lacks_its_number and label.isascii() else NAMED_AS_TOTAL
        return TOTAL if lacks_its_number or (at in self._numbers and "計" in label) else LABELLED

    def _has_dummy_number(self, filled: Mapping[int, str]) -> bool:
        """Return whether a row's number is one that systems give to a total, such as 9999."""
        return any(cell_is(words.DUMMY_NUMBER, filled.get(at, "")) for at in self._numbers)

    def _repeats(self, title: Mapping[int, str], filled: Mapping[int, str]) -> bool:
        """Return whether a row is the title again, as a printout has it on each page.

        Its page number differs. If it has no figure where a usage stands, its district may too.
        """
        if title.keys() != filled.keys() or _first_word(title) != _first_word(filled):
            return False
        differing = {
            at for at in title if _without_digits(title[at]) != _without_digits(filled[at])
        }
        return not differing or not _has_number(filled, self._metered)

    def _is_spare(self, filled: Mapping[int, str], nameless: bool) -> bool:
        """Return whether nobody filled the row in, beyond its number and its formulas."""
        typed = {at for at, cell in filled.items() if not isinstance(cell, Zero | Uncalculated)}
        if typed & set(self._metered if _has_number(filled, self._rooms) else self._readings):
            return False
        if not typed and (nameless or len(filled) > 1 or self._readings):
            return True
        idle = all(
            at not in filled or isinstance(filled[at], Uncalculated) or says_none(filled[at])
            for at in self._metered
        )
        has_words = any(
            at not in self._inputs and not re.match(r"[\d#=-]", cell) for at, cell in filled.items()
        )
        return nameless and idle and not has_words and (self._is_named or len(typed) < len(filled))


def _rows_with(text: str, pattern: re.Pattern[str]) -> Iterator[int]:
    """Yield the rows of a column's joined text in which a match of the pattern ends."""
    row, start = -1, 0
    for match in pattern.finditer(text):
        row += text.count("\0", start, match.end())
        start = match.end()
        yield row


def _filled(row: Sequence[str]) -> dict[int, str]:
    """Return the cells that say something of their own, by position."""
    return {
        at: cell for at, cell in enumerate(row) if cell.strip() and not isinstance(cell, Merged)
    }


def _texts(row: Sequence[str]) -> tuple[str, ...]:
    """Return a row's filled cells, folded, by which a repeated header is recognised."""
    return tuple(fold(cell[:200]) for cell in _filled(row).values())


def _first_word(filled: Mapping[int, str]) -> str:
    """Return the first word in a row's first cell, which a page's title keeps on every page."""
    match = re.search(r"[^\W\d_]+", filled[min(filled)][:200]) if filled else None
    return match[0] if match else ""


def _without_digits(cell: str) -> str:
    return re.sub(r"[\d\s]", "", cell)


def _has_number(filled: Mapping[int, str], positions: Sequence[int]) -> bool:
    """Return whether these cells have a number that is no count or label, as 2件 and 2月計 are."""
    return any(
        re.search(r"\d", cell) and not re.search(words.NOT_A_CUSTOMERS_NUMBER, cell)
        for cell in (filled.get(at, "") for at in positions)
    )


def _bare_label(cell: str) -> str:
    """Return a cell without the spaces, brackets and stars that decorate a label."""
    word = re.sub(r"\s", "", unicodedata.normalize("NFKC", cell[:60]).casefold()).strip(
        "【】[]<>《》〈〉「」*★☆◆■●:"
    )
    return word[1:-1] if word.startswith("(") and word.endswith(")") else word


def _reads_like_a_total(cell: str) -> bool:
    label = _bare_label(cell)
    if cell_is(words.ENDS_IN_AN_ORDINARY_WORD, label):
        return False
    return _is_a_name(cell) or any(
        cell_is(pattern, label) for pattern in (words.LIKE_A_TOTAL, words.TOTAL_LABEL)
    )


def _is_a_name(cell: str) -> bool:
    """Return whether a cell that reads like a total or a statistic is also a person's name."""
    return bool(re.fullmatch(words.LIKE_A_PERSON, cell[:60].strip().lower()))


def _is_uncalculated_sum(cell: str) -> bool:
    """Return whether a cell is a formula such as =SUM(B2:B9), saved without its value."""
    return isinstance(cell, Uncalculated) and bool(
        re.search(r"(?i)(SUM|SUBTOTAL)\((\d+,)?\$?([A-Z]+)\$?\d*:\$?\3(?![A-Z])", cell)
    )
