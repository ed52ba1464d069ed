"""Telling which encoding a user's file is in. Every reader of text files comes through here."""

import codecs
import re
import unicodedata
from collections.abc import Callable
from typing import IO

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.text.spelling import fold

CHUNK = 1 << 20
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Files called Shift_JIS hold CP932's extra characters, such as 髙 and ①.
_ALIASES = {"shiftjis": "cp932", "sjis": "cp932", "windows31j": "cp932", "utf8bom": "utf-8-sig"}


_LAST_COMMON_KANJI_ROW = 0xCF
_STAND_INS = {"㎥": "m3", "³": "3", "¥": "\\", "█": "#", "×": "x", "÷": "/", "→": "->", "～": "~"}


class EncodingError(GasbillError):
    def __init__(self, problem: str, line: int) -> None:
        super().__init__(problem, _("Save the file as UTF-8."))
        self.line = line


def codec_named(name: str) -> str:
    try:
        codec = codecs.lookup(_ALIASES.get(fold(name), name)).name
        ("," * 99).encode(codec)  # not every codec is for text files
    except (LookupError, ValueError):
        raise GasbillError(
            _("{name} is not an encoding.", name=quoted(name)),
            _("Choose from: {choices}.", choices="utf-8, utf-8-sig, cp932, euc-jp, utf-16"),
        ) from None
    return codec


def detect_encoding(file: IO[bytes], stated: str | None = None, *, hasty: bool = False) -> str:
    """The encoding in which the whole file is valid. It leaves the file at its start.

    CP932 is the last choice and slow to decode, so with `hasty` it is taken without proof. A
    caller that then meets a bad byte asks again without, for the error.
    """
    file.seek(0)
    head = file.read(4096)
    marked = next((_MARKS[mark] for mark in _MARKS if head.startswith(mark)), None)
    unmarked = None if marked else _unmarked_utf16(head)
    # A mark is no part of the text, and "utf-16" without one still has a byte order.
    if stated and (marked or unmarked or "")[:6].rstrip("-") == stated[:6].rstrip("-"):
        stated = marked or (unmarked if stated == "utf-16" else stated)
    known = stated or marked or unmarked
    line, looks_right = _first_bad_line(file, known or "utf-8")
    if line is None:
        return known or "utf-8"
    if known or looks_right:
        encoding = (known or "utf-8").removesuffix("-sig").upper()
        raise EncodingError(
            _(
                "This line is not valid {encoding}: the file is damaged or mixes encodings.",
                encoding=encoding,
            ),
            line,
        )
    if _first_bad_line(file, "euc_jp")[0] is None and not _is_half_width_kana(file):
        return "euc_jp"
    if hasty:
        return "cp932"
    other_line, _looks_right = _first_bad_line(file, "cp932")
    if other_line is None:
        return "cp932"
    raise EncodingError(
        _("This is not text in UTF-8, CP932, EUC-JP or UTF-16."), max(line, other_line)
    )


def _is_half_width_kana(file: IO[bytes]) -> bool:
    """Whether bytes that are valid EUC-JP read better as CP932.

    Pairs of half-width kana pass for EUC-JP kanji, but they make rare ones. Real EUC-JP, read as
    CP932, makes kana that no word has.
    """
    runs: list[bytes] = []
    while len(runs) < 1000 and (chunk := file.read(CHUNK) + file.readline(CHUNK)):
        runs += re.findall(rb"[\x80-\xff]+", chunk)
    file.seek(0)
    if all(run[0] in b"\x8e\x8f" for run in runs):  # a few kanji, such as 社 and 車
        return True
    syllables = "(?:[ｶ-ﾄﾊ-ﾎｳ]ﾞ|[ﾊ-ﾎ]ﾟ|[ｦｱ-ﾝ])(?:[ｶ-ﾄﾊ-ﾎｳ]ﾞ|[ﾊ-ﾎ]ﾟ|[･-ﾝ])*"
    are_words = all(re.fullmatch(syllables, run.decode("cp932", "replace")) for run in runs)
    leads = b"".join(runs)[::2]
    return are_words and (len(leads) < 3 or max(leads) > _LAST_COMMON_KANJI_ROW)


def encoder(encoding: str) -> Callable[[str], bytes]:
    """Encodes a file's text piece by piece, with the bytes that Windows would write."""
    encode = codecs.getincrementalencoder(encoding)().encode
    if encoding != "cp932":
        return encode
    # CP932 holds the IBM kanji twice. Python writes NEC's copy (髙 as EE E0), and Windows FB FC.
    pairs = (bytes((lead, trail)) for lead in b"\xfa\xfb\xfc" for trail in range(0x40, 0xFD))
    kanji = {pair.decode("cp932", "replace"): pair for pair in pairs}
    moved = {
        text: pair
        for text, pair in kanji.items()
        if text.encode("cp932", "replace")[0] in b"\xed\xee" and len(text) == 1
    }
    split = re.compile(f"([{''.join(moved)}])").split
    return lambda text: b"".join(moved.get(piece) or encode(piece) for piece in split(text))


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    """An error handler for gasbill's own words, which must show in any encoding."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    is_wide = unicodedata.east_asian_width(character) in "WF"
    return _STAND_INS.get(character, "??" if is_wide else "?"), error.start + 1


STAND_IN = "gasbill"
codecs.register_error(STAND_IN, _stand_in)


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) * 20 <= len(head):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _first_bad_line(file: IO[bytes], encoding: str) -> tuple[int | None, bool]:
    """Where decoding fails, and whether real Japanese text in that encoding stands near it."""
    decoder = codecs.getincrementaldecoder(encoding)()
    done, japanese = 0, False
    file.seek(0)
    try:
        while True:
            chunk = file.read(CHUNK)
            text = decoder.decode(chunk, final=not chunk)
            if "\0" in text:
                return _line_after(file, encoding, done, text[: text.index("\0")]), False
            if not chunk:
                return None, False
            done += 1
            japanese = japanese or _is_japanese(text)
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(encoding, "replace")
        nearby = error.object.decode(encoding, "replace")
        japanese = japanese or _is_japanese(before) or _is_japanese(nearby)
        return _line_after(file, encoding, done, before), japanese
    except UnicodeError:  # a stated UTF-16 without its byte-order mark
        return 1, False
    finally:
        file.seek(0)


def _line_after(file: IO[bytes], encoding: str, chunks: int, text: str) -> int:
    """The line that is reached after so many good chunks, and then this text."""
    file.seek(0)
    good = codecs.iterdecode((file.read(CHUNK) for _chunk in range(chunks)), encoding, "ignore")
    return 1 + sum(each.count("\n") for each in good) + text.count("\n")


def _is_japanese(text: str) -> bool:
    """CP932 bytes can pass for one UTF-8 character by chance, but hardly for most of a text."""
    if text.isascii() or not re.search(r"[^\x00-\u2fff\ufffd]{2}", text):
        return False
    damaged = text.count("\ufffd")
    return not damaged or len(text) - len(text.encode("ascii", "ignore")) > 3 * damaged
