"""Telling whether a sheet's cells were edited since it was written.

The fingerprint is kept among the workbook's properties. It stays the same if the workbook is only
saved again, or if the sheet is sorted, formatted, or given a title, totals or more columns.
"""

import hashlib
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from gasbill.sheets.writers import Cell, plain_text

PROPERTY = "gasbill"
# Someone may have put a title above the header.
_HEAD_ROWS = 5
# The first cell of a blank row, or of a row of totals that someone has added.
_NOT_AN_ENTRY = re.compile("|.*計|totals?|sum", re.IGNORECASE)


def fingerprint(titles: Sequence[str], rows: Iterable[Sequence[Cell]]) -> str:
    """Return a short hash of each title, and then one of all the cells under them."""
    texts = ([_essence(cell) for cell in row[: len(titles)]] for row in rows)
    lines = sorted("\t".join(row) for row in texts if row and not _NOT_AN_ENTRY.fullmatch(row[0]))
    return " ".join([*(_hashed(_essence(each)) for each in titles), _hashed("\n".join(lines))])


def is_unchanged(sheet: Sequence[Sequence[str]], recorded: str) -> bool:
    """Return whether a sheet still has the titles and the cells that had some fingerprint."""
    return any(
        _has_fingerprint(header, sheet[at + 1 :], recorded)
        for at, header in enumerate(sheet[:_HEAD_ROWS])
    )


def _has_fingerprint(header: Sequence[str], rows: Sequence[Sequence[str]], recorded: str) -> bool:
    hashes = [_hashed(_essence(each)) for each in header]
    positions = []
    for title in recorded.split()[:-1]:
        if title not in hashes:
            return False
        positions.append(hashes.index(title))
        hashes[positions[-1]] = ""  # two columns may have one title
    titles = [header[at] for at in positions]
    cells = ([row[at] if at < len(row) else "" for at in positions] for row in rows)
    return fingerprint(titles, cells) == recorded


def _essence(cell: Cell) -> str:
    """Return a cell as text, without the spaces and the trailing zeros that saving may change."""
    text = re.sub(r"_x[0-9A-F]{4}_|[^\w.-]", "", plain_text(cell))
    return f"{Decimal(text).normalize():f}" if re.fullmatch(r"-?\d{1,15}(\.\d+)?", text) else text


def _hashed(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8]
