"""One month's journal as a file: writing it, and finding a customer's entries in it."""

import codecs
import csv
import io
from array import array
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import chain, compress, pairwise
from typing import IO

from gasbill.ledger.customer_numbers import CustomerKey, customer_key, customer_keys
from gasbill.model.month import Month
from gasbill.office.journal.entries import (
    ACCEPTED,
    BILL,
    BOOK,
    COLLECTED,
    COLUMNS,
    MONEY_KINDS,
    OPENING_BALANCE,
    PART_KINDS,
    PAYER,
    PAYMENT,
    Entry,
)
from gasbill.text.safety import as_text

# A line break inside a cell is always a bare \n, so this ends rows and nothing else.
_ROW_END = b"\r\n"
_POSITIONS = {name: at for at, name in enumerate(COLUMNS)}


def _starts_of(*kinds: str) -> tuple[bytes, ...]:
    return tuple(f"{kind},".encode() for kind in kinds)


_STARTS_OF_PARTS, _STARTS_OF_MONEY = _starts_of(*PART_KINDS), _starts_of(*MONEY_KINDS)


def write_journal(file: IO[bytes], entries: Iterable[Entry]) -> None:
    """Write a journal, as CSV that Excel shows rightly."""
    text = codecs.getwriter("utf-8-sig")(file, "replace")
    rows = (_in_columns(each) for entry in entries for each in (entry, *entry.parts))
    csv.writer(text).writerows(chain([COLUMNS], rows))


def journal_bytes(entries: Iterable[Entry]) -> bytes:
    """Return the content of a journal that is only held in memory."""
    write_journal(file := io.BytesIO(), entries)
    return file.getvalue()


def _in_columns(entry: Entry) -> list[str]:
    row = [""] * len(COLUMNS)
    for name, cell in entry.cells.items():
        row[_POSITIONS[name]] = _escaped(cell)
    return row


def _escaped(cell: str) -> str:
    if not cell:
        return cell
    cell = cell.replace("\r\n", "\n").replace("\r", "\n")
    return f"'{cell}" if cell.startswith("'") else as_text(cell)


def _cells(row: bytes) -> list[str]:
    text = row.decode()
    cells = next(csv.reader([text])) if '"' in text else text.split(",")
    return [cell.removeprefix("'") for cell in cells] if "'" in text else cells


def _cell(row: bytes, at: int) -> str:
    return _cells(row)[at] if b'"' in row or b"'" in row else row.split(b",", at + 1)[at].decode()


def _key_in(row: bytes) -> CustomerKey:
    return customer_key(_cell(row, _POSITIONS["customer"]))


class MonthJournal:
    """A month's entries. For speed and memory, a row stays bytes until it is asked for."""

    def __init__(self, content: bytes, month: Month, file: str, *, is_complete: bool) -> None:
        """`file` is where the entries were read. A month that has only parts is not complete."""
        self.month, self.file, self.is_complete = month, file, is_complete
        header, *self._all_rows, _end = content.removeprefix(codecs.BOM_UTF8).split(_ROW_END)
        self._columns = _cells(header)
        # Where each entry begins among all the rows. Its parts run up to the next one.
        self._starts = array(
            "L",
            (at for at, row in enumerate(self._all_rows) if not row.startswith(_STARTS_OF_PARTS)),
        )
        self._rows = [self._all_rows[at] for at in self._starts]
        self._starts.append(len(self._all_rows))
        self._rows_of: dict[CustomerKey, list[int]] = defaultdict(list)
        self._keys = customer_keys(self.column("customer"))
        for index, key in enumerate(self._keys):
            self._rows_of[key].append(index)

    def __iter__(self) -> Iterator[Entry]:
        return map(self._entry, range(len(self._rows)))

    @property
    def customers(self) -> set[CustomerKey]:
        """Everyone who has a number, and an entry that is not only about their money."""
        rows = zip(self._keys, self._rows, strict=True)
        return {key for key, row in rows if not row.startswith(_STARTS_OF_MONEY)} - {""}

    def column(self, name: str) -> Sequence[str]:
        """Return one of the first columns, without reading the rest of each row."""
        at = self._columns.index(name)
        return [_cell(row, at) for row in self._rows]

    def of(self, key: CustomerKey) -> list[Entry]:
        """Return a customer's entries."""
        return [self._entry(index) for index in self._rows_of.get(key, ())]

    def bills(self) -> list[Entry]:
        return self._of_kind(BILL)

    def bills_named(self, names: Container[str]) -> list[Entry]:
        """Return the bills that have one of these names."""
        found = (self._entry(at) for at, name in enumerate(self.column("name")) if name in names)
        return [each for each in found if each.kind == BILL]

    def accepted_doubts(self) -> list[Entry]:
        return self._of_kind(ACCEPTED)

    def books(self) -> list[Entry]:
        return self._of_kind(BOOK)

    def rows(self, *kinds: str) -> Iterator[Entry]:
        """Yield each row of some kinds by itself, such as a sale apart from its bill."""
        starts = _starts_of(*kinds)
        return (self._row(at) for at, row in enumerate(self._all_rows) if row.startswith(starts))

    def with_parts(self, row: Entry) -> Entry:
        """Return the whole entry that begins with one of the `rows`."""
        return self._entry(bisect_left(self._starts, row.line - 2))

    def movements(self, keys: Container[CustomerKey] | None = None) -> Iterator[Entry]:
        """Yield the rows that move the balance of anyone, or of some customers.

        For speed, a bill has no other part than its payer.
        """
        starts = _starts_of(BILL, OPENING_BALANCE, PAYMENT, COLLECTED)
        payer, rows = _starts_of(PAYER), self._all_rows
        for first, end in pairwise(self._starts):
            is_a_bill = rows[first].startswith(starts[0])
            for at in range(first, first + 1 if is_a_bill else end):
                if rows[at].startswith(starts) and (keys is None or _key_in(rows[at]) in keys):
                    has_payer = is_a_bill and rows[end - 1].startswith(payer)
                    entry = self._row(at)
                    yield entry._replace(parts=(self._row(end - 1),)) if has_payer else entry

    def rooms_and_payers(self) -> Iterator[tuple[CustomerKey, CustomerKey]]:
        """Yield the customer and the payer of each bill that is on a statement."""
        payer, rows = _starts_of(PAYER), self._all_rows
        for first, end in pairwise(self._starts):
            if rows[end - 1].startswith(payer):
                yield _key_in(rows[first]), _key_in(rows[end - 1])

    def _of_kind(self, kind: str) -> list[Entry]:
        start = _starts_of(kind)
        return [self._entry(at) for at, row in enumerate(self._rows) if row.startswith(start)]

    def _entry(self, index: int) -> Entry:
        first, end = self._starts[index : index + 2]
        return self._row(first)._replace(parts=tuple(map(self._row, range(first + 1, end))))

    def _row(self, at: int) -> Entry:
        cells = _cells(self._all_rows[at])
        filled = compress(zip(self._columns, cells, strict=True), cells)
        return Entry(dict(filled), self.month, self.file, at + 2)


def customers_bills(journals: Iterable[MonthJournal], key: CustomerKey) -> list[Entry]:
    """Return a customer's bills in some journals. Those without a number are nobody's."""
    entries = (entry for each in journals for entry in each.of(key)) if key != "" else ()
    return [each for each in entries if each.kind == BILL]
