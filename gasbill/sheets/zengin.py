"""The banks' fixed-width file (全銀フォーマット) for a direct debit, as records of fields."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _
from gasbill.text.bank_letters import cut_to

RECORD_LENGTH = 120
HEADER, DEBIT, TRAILER, END = "1", "2", "8", "9"
# A header's first three digits: its kind, and 91 for a direct debit.
_START = re.compile(rb"(\xef\xbb\xbf)?191[01]\d{10}[^,\t\r\n]{40}")


class Field(NamedTuple):
    """A number has zeros on its left, and a text has spaces on its right."""

    name: str
    width: int
    is_number: bool = True


def _text(name: str, width: int) -> Field:
    return Field(name, width, is_number=False)


_BANK = (Field("bank", 4), _text("bank_name", 15), Field("branch", 3), _text("branch_name", 15))
_ACCOUNT = (Field("kind", 1), Field("account", 7))
_FIELDS: Mapping[str, tuple[Field, ...]] = {
    HEADER: (
        *(Field("service", 2), Field("character_set", 1), Field("code", 10), _text("name", 40)),
        *(Field("day", 4), *_BANK, *_ACCOUNT, _text("", 17)),
    ),
    DEBIT: (
        *(*_BANK, _text("", 4), *_ACCOUNT, _text("name", 30), Field("yen", 10)),
        *(Field("status", 1), Field("customer", 20), Field("result", 1), _text("", 8)),
    ),
    TRAILER: (
        *(Field("count", 6), Field("yen", 12)),
        *(Field("collected", 6), Field("collected_yen", 12)),
        *(Field("failed", 6), Field("failed_yen", 12), _text("", 65)),
    ),
    END: (_text("", 119),),
}


class Record(NamedTuple):
    """One record, with its fields by name. A number that is not given is written as zeros."""

    kind: str
    fields: Mapping[str, str | int]
    # Its place in a file that was read, from 1.
    line: int = 0

    def text(self, name: str) -> str:
        return str(self.fields[name])

    def number(self, name: str) -> int:
        """Return a field of digits, or refuse without repeating it."""
        if not re.fullmatch("[0-9]+", digits := self.text(name).strip(" ")):
            raise damaged(_("Record {line} has no number where one belongs.", line=self.line))
        return int(digits)


def write_records(records: Iterable[Record]) -> bytes:
    """Return a file's content. Each name must be in bank letters, and is cut to its field."""
    return b"".join(_line(each) + b"\r\n" for each in records)


def _line(record: Record) -> bytes:
    line = record.kind
    for name, width, is_number in _FIELDS[record.kind]:
        value = str(record.fields.get(name, ""))
        line += value.zfill(width) if is_number else cut_to(width, value).ljust(width)
    content = line.encode("cp932")
    assert len(content) == RECORD_LENGTH
    return content


def looks_like_records(start: bytes) -> bool:
    """Return whether a file begins as one for a direct debit does."""
    return bool(_START.match(start))


def read_records(content: bytes) -> Iterator[Record]:
    """Yield a file's records, whether CRLF, LF or nothing parts them."""
    content = content.removesuffix(b"\x1a").rstrip(b"\r\n").removesuffix(b"\x1a")
    if b"\n" in content:
        lines = [each.removesuffix(b"\r") for each in content.split(b"\n")]
    else:
        lines = [content[at : at + RECORD_LENGTH] for at in range(0, len(content), RECORD_LENGTH)]
    for number, line in enumerate(lines, 1):
        if len(line) != RECORD_LENGTH:
            raise damaged(
                _(
                    "Record {line} has {length:,} bytes, and not {right}.",
                    line=number,
                    length=len(line),
                    right=RECORD_LENGTH,
                )
            )
        # Only digits are read back, so any letters may stand in a name.
        text = line.decode("latin-1")
        if text[0] not in _FIELDS:
            raise damaged(_("Record {line} is of no known kind.", line=number))
        fields, at = {}, 1
        for name, width, _is_number in _FIELDS[text[0]]:
            fields[name], at = text[at : at + width], at + width
        yield Record(text[0], fields, number)


def damaged(problem: str) -> GasbillError:
    """Return the refusal of a file that is not as a bank writes one."""
    return GasbillError(problem, _("Download it from the bank again, and do not edit or save it."))
