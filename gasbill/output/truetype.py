"""Cutting a TrueType font that a PDF embeds down to a few glyphs, which keep their numbers.

Only the outlines are sliced, and none is decoded, since this is done once for each customer.
"""

import struct
from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate

# The tables that a PDF's reader uses, and the two that hold the font's name and licence.
_KEPT_TABLES = (
    *(b"cvt ", b"fpgm", b"glyf", b"head", b"hhea", b"hmtx", b"loca", b"maxp", b"prep"),
    *(b"name", b"OS/2"),
)
# Where `head` says whether the offsets in `loca` are long, or are short and halved.
_OFFSET_FORMAT_AT = 50
# The flags of a composite glyph's component, and how many bytes some of them add to it.
_MORE_COMPONENTS = 0x20
_EXTRA_BYTES = {0x01: 2, 0x08: 2, 0x40: 4, 0x80: 8}


class TrueTypeFont:
    """A font's tables, from which smaller fonts are made."""

    def __init__(self, content: bytes) -> None:
        (count,) = struct.unpack_from(">H", content, 4)
        directory = struct.iter_unpack(">4sIII", content[12 : 12 + 16 * count])
        self._tables = {
            tag: content[start : start + length]
            for tag, _checksum, start, length in directory
            if tag in _KEPT_TABLES
        }
        head, loca = self._tables[b"head"], self._tables[b"loca"]
        (is_long,) = struct.unpack_from(">H", head, _OFFSET_FORMAT_AT)
        form, scale = (">I", 1) if is_long else (">H", 2)
        self._offsets = [each * scale for (each,) in struct.iter_unpack(form, loca)]

    def with_only(self, glyphs: Iterable[int]) -> bytes:
        """Return a font in which all is blank but these glyphs, and those they are built of."""
        outlines: dict[int, bytes] = {}
        wanted = [0, *glyphs]
        while wanted:
            glyph = wanted.pop()
            if glyph not in outlines:
                start, end = self._offsets[glyph : glyph + 2]
                outlines[glyph] = _padded(self._tables[b"glyf"][start:end])
                wanted += _components(outlines[glyph])
        lengths = [0] * len(self._offsets)
        for glyph, outline in outlines.items():
            lengths[glyph + 1] = len(outline)
        head = bytearray(self._tables[b"head"])
        struct.pack_into(">H", head, _OFFSET_FORMAT_AT, 1)
        changed = {
            b"glyf": b"".join(outlines[glyph] for glyph in sorted(outlines)),
            b"loca": struct.pack(f">{len(lengths)}I", *accumulate(lengths)),
            b"head": bytes(head),
        }
        return _font_file(self._tables | changed)


def _components(outline: bytes) -> Iterator[int]:
    """Yield the glyphs of which a composite one is built, as é is of e and an accent."""
    has_more = bool(outline) and struct.unpack_from(">h", outline)[0] < 0
    at = 10
    while has_more:
        flags, glyph = struct.unpack_from(">HH", outline, at)
        yield glyph
        at += 6 + sum(size for flag, size in _EXTRA_BYTES.items() if flags & flag)
        has_more = flags & _MORE_COMPONENTS


def _font_file(tables: Mapping[bytes, bytes]) -> bytes:
    """Return a font's file: a header, a directory of the tables, and then the tables."""
    count = len(tables)
    power = count.bit_length() - 1
    directory = struct.pack(
        ">IHHHH", 0x10000, count, 16 << power, power, 16 * count - (16 << power)
    )
    body = b""
    for tag, table in sorted(tables.items()):
        padded = _padded(table)
        checksum = sum(struct.unpack(f">{len(padded) // 4}I", padded)) % 2**32
        directory += struct.pack(">4sIII", tag, checksum, 12 + 16 * count + len(body), len(table))
        body += padded
    return directory + body


def _padded(content: bytes) -> bytes:
    return content + bytes(-len(content) % 4)
