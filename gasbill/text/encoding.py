"""Telling which encoding a user's file is in. Every reader of text files comes through here."""

import codecs
import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from typing import IO

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.text.spelling import fold

CHUNK = 1 << 20
_HEAD_BYTES = 4096
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Files called Shift_JIS hold CP932's extra characters, such as 髙 and ①.
_ALIASES = {"shiftjis": "cp932", "sjis": "cp932", "windows31j": "cp932", "utf8bom": "utf-8-sig"}

# Words that show a table to be in EUC-JP, although CP932 would read some as half-width kana.
_TELLING_WORDS = ("使用量", "消費量", "指針", "前回", "今回", "顧客", "契約", "料金", "割引")
_STAND_INS = {"㎥": "m3", "³": "3", "¥": "\\", "█": "#", "×": "x", "÷": "/", "→": "->", "～": "~"}


class EncodingError(GasbillError):
    """A file that cannot be decoded, with the line at which that shows."""

    def __init__(self, problem: str, line: int) -> None:
        super().__init__(problem, _("Save the file as UTF-8."))
        self.line = line


def codec_named(name: str) -> str:
    """Return Python's name for an encoding that a user named."""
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
    """Return the encoding in which the whole file is valid, and leave the file at its start.

    For speed, `hasty` takes CP932 without proof, since it is the last choice and slow to decode. A
    caller that then meets a bad byte asks again without `hasty`, to get the error.
    """
    file.seek(0)
    head = file.read(_HEAD_BYTES)
    marked = next((_MARKS[mark] for mark in _MARKS if head.startswith(mark)), None)
    unmarked = None if marked else _unmarked_utf16(head)
    # A mark is no part of the text, and "utf-16" without one still has a byte order.
    if stated and _family(marked or unmarked or "") == _family(stated):
        stated = marked or (unmarked if stated == "utf-16" else stated)
    known = stated or marked or unmarked
    line, looks_right = _first_bad_line(file, known or "utf-8")
    if line is None:
        return known or "utf-8"
    if known or looks_right:
        raise _damaged(known or "utf-8", line)
    euc_line, _looks_right = _first_bad_line(file, "euc_jp")
    if euc_line is None and not _reads_as_cp932(file):
        return "euc_jp"
    if euc_line and _is_damaged_euc(file, euc_line):
        raise _damaged("euc_jp", euc_line)
    if hasty:
        return "cp932"
    other_line, _looks_right = _first_bad_line(file, "cp932")
    if other_line is None:
        return "cp932"
    # The encoding that gets furthest is likely the file's own.
    furthest = max(line, euc_line or 0, other_line)
    raise EncodingError(_("This is not text in UTF-8, CP932, EUC-JP or UTF-16."), furthest)


def encoding_title(encoding: str) -> str:
    """Return an encoding's name as people write it, such as EUC-JP."""
    return encoding.removesuffix("-sig").replace("_", "-").upper()


def _damaged(encoding: str, line: int) -> EncodingError:
    problem = _(
        "This line is not valid {encoding}: the file is damaged or mixes encodings.",
        encoding=encoding_title(encoding),
    )
    return EncodingError(problem, line)


def _is_damaged_euc(file: IO[bytes], bad_line: int) -> bool:
    """Return whether the lines above a bad one are plainly EUC-JP, which CP932 would garble."""
    above = b"".join(file.read(_HEAD_BYTES).splitlines()[: bad_line - 1])
    file.seek(0)
    return any(word.encode("euc_jp") in above for word in _TELLING_WORDS)


def _family(encoding: str) -> str:
    """Return a Unicode encoding without its byte order or mark: utf-16 for utf-16-le."""
    return re.sub(r"-(le|be|sig)$", "", encoding)


def _reads_as_cp932(file: IO[bytes]) -> bool:
    """Return whether bytes that are valid EUC-JP are possible words in CP932 too.

    Half-width kana and some kanji, such as 髙﨑, pass for EUC-JP. Real EUC-JP, read as CP932, soon
    makes a bad byte, or a jumble of kana and kanji that no word has.
    """
    runs: list[bytes] = []
    while len(runs) < 1000 and (chunk := file.read(CHUNK) + file.readline(CHUNK)):
        runs += re.findall(rb"[\x80-\xff]+", chunk)
    file.seek(0)
    if all(run[0] in b"\x8e\x8f" for run in runs):  # a few kanji, such as 社 and 車
        return True
    if any(word.encode("euc_jp") in run for run in runs for word in _TELLING_WORDS):
        return False
    voiced = "[ｶ-ﾄﾊ-ﾎｳ]ﾞ|[ﾊ-ﾎ]ﾟ"
    kana = f"(?:{voiced}|[ｦｱ-ﾝ])(?:{voiced}|[･-ﾝ])*"
    word = f"{kana}|[\u4e00-\u9fa5\uf900-\ufa2dⅰ-ⅹ]+"
    return all(re.fullmatch(word, run.decode("cp932", "replace")) for run in runs)


def _vendor_character(error: UnicodeError) -> tuple[str, int]:
    """Decode a character that Windows adds to EUC-JP, such as ㈱, Ⅱ or 髙, as CP932 has it."""
    assert isinstance(error, UnicodeDecodeError)
    pair = error.object[error.start : error.start + 2]
    if error.encoding == "euc_jp" and re.fullmatch(rb"[\xad\xf9-\xfc][\xa1-\xfe]", pair):
        # Shift_JIS packs two rows of 94 characters under each lead byte, and skips the byte 7F.
        row, cell = pair[0] - 0xA1, pair[1] - 0xA1
        lead = row // 2 + (0x81 if row < 62 else 0xC1)
        trail = 0x40 + row % 2 * 94 + cell
        with suppress(UnicodeDecodeError):
            return bytes((lead, trail + (trail >= 0x7F))).decode("cp932"), error.start + 2
    # A copy: the error itself would hold this frame in a cycle, and megabytes of the file with it.
    raise UnicodeDecodeError(error.encoding, error.object, error.start, error.end, error.reason)


# The `errors` with which every user's file is decoded. It is strict, but for those characters.
WITH_VENDOR_CHARACTERS = "gasbill-vendor"
codecs.register_error(WITH_VENDOR_CHARACTERS, _vendor_character)


def encoder(encoding: str) -> Callable[[str], bytes]:
    """Return a function that encodes a file piece by piece, in the bytes that Windows writes."""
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
    """Replace a character that an encoding lacks, so that gasbill's own words always show."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    is_wide = unicodedata.east_asian_width(character) in "WF"
    return _STAND_INS.get(character, "??" if is_wide else "?"), error.start + 1


STAND_IN = "gasbill"
codecs.register_error(STAND_IN, _stand_in)


def _unmarked_utf16(head: bytes) -> str | None:
    """Recognise UTF-16 without a byte-order mark, by the zero bytes of its ASCII characters."""
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) * 20 <= len(head):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _first_bad_line(file: IO[bytes], encoding: str) -> tuple[int | None, bool]:
    """Return the line at which decoding fails, if any, and whether Japanese decodes near it."""
    decoder = codecs.getincrementaldecoder(encoding)(WITH_VENDOR_CHARACTERS)
    done, last, japanese = 0, "", False
    file.seek(0)
    try:
        while True:
            chunk = file.read(CHUNK)
            text = decoder.decode(chunk, final=not chunk)
            if "\0" in text:
                return _line_after(file, encoding, done, text[: text.index("\0")]), False
            if not chunk:
                return None, False
            # A chunk is searched only once the next has come, so a small sound file never is.
            japanese = japanese or _is_japanese(last)
            done, last = done + 1, text
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(encoding, "replace")
        nearby = error.object.decode(encoding, "replace")
        japanese = japanese or any(map(_is_japanese, (last, before, nearby)))
        return _line_after(file, encoding, done, before), japanese
    except UnicodeError:  # a stated UTF-16 without its byte-order mark
        return 1, False
    finally:
        file.seek(0)


def _line_after(file: IO[bytes], encoding: str, chunks: int, text: str) -> int:
    """Return the line number that is reached after so many good chunks and then this text."""
    file.seek(0)
    good = codecs.iterdecode((file.read(CHUNK) for _chunk in range(chunks)), encoding, "ignore")
    return 1 + sum(each.count("\n") for each in good) + text.count("\n")


def _is_japanese(text: str) -> bool:
    """Return whether a decoded text is mostly real Japanese, and not a few chance characters."""
    if text.isascii() or not re.search(r"[^\x00-\u2fff\ufffd]{2}", text):
        return False
    damaged = text.count("\ufffd")
    return not damaged or len(text) - len(text.encode("ascii", "ignore")) > 3 * damaged
