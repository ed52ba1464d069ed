import struct

import pytest

from gasbill.output.truetype import TrueTypeFont

SIMPLE = [struct.pack(">h8x", 1) + letter * 2 for letter in (b"0", b"1", b"2", b"3")]
# Glyph 4 is built of glyph 1, placed by two words and scaled, and of glyph 3.
COMPOSITE = struct.pack(">h8x HH4x2x HH2x", -1, 0x20 | 0x08 | 0x01, 1, 0, 3)


def font_file(is_long):
    offsets = [0, 12, 24, 36, 48, 48 + len(COMPOSITE)]
    tables = {
        b"cmap": b"not needed in a PDF.",
        b"glyf": b"".join([*SIMPLE, COMPOSITE]),
        b"head": struct.pack(">50xH2x", is_long),
        b"hmtx": b"kept",
        b"loca": struct.pack(">6I", *offsets)
        if is_long
        else struct.pack(">6H", *(each // 2 for each in offsets)),
    }
    directory, body = struct.pack(">IH6x", 0x10000, len(tables)), b""
    for tag, table in tables.items():
        directory += struct.pack(">4s4xII", tag, 12 + 16 * len(tables) + len(body), len(table))
        body += table
    return directory + body


def tables_of(font):
    entries = struct.iter_unpack(">4s4xII", font[12 : 12 + 16 * font[5]])
    return {tag: font[start : start + length] for tag, start, length in entries}


@pytest.mark.parametrize("is_long", [False, True])
@pytest.mark.parametrize(
    ("wanted", "outlines", "offsets"),
    [
        ([2], SIMPLE[0] + SIMPLE[2], (0, 12, 12, 24, 24, 24)),
        ([4], SIMPLE[0] + SIMPLE[1] + SIMPLE[3] + COMPOSITE + bytes(2), (0, 12, 24, 24, 36, 64)),
    ],
)
def test_glyphs_keep_their_numbers_and_their_components(is_long, wanted, outlines, offsets):
    assert tables_of(TrueTypeFont(font_file(is_long)).with_only(wanted)) == {
        b"glyf": outlines,
        b"head": struct.pack(">50xH2x", 1),
        b"hmtx": b"kept",
        b"loca": struct.pack(">6I", *offsets),
    }
