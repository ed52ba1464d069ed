"""The fonts of a PDF that a browser printed: which glyphs its pages show, and dropping the rest.

Chromium writes text as `/F4 12 Tf <0A1B> Tj`. It embeds a font either as TrueType, with two bytes
for each code, or as Type 3, with one byte and a small drawing for each.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from pypdf.generic import ArrayObject, DictionaryObject, NameObject, NumberObject

from gasbill.output.truetype import TrueTypeFont

# The glyph that a font shows for a character that it lacks.
BOX = 0
_FONT_OR_TEXT = re.compile(rb"(/\w+) [\d.]+ Tf|<([0-9A-F]+)> Tj")
_MAPPING = re.compile(rb"^<(\w+)> (?:<(\w+)> )?<(\w+)>$", re.MULTILINE)
# A character map lists at most so many codes in a block.
_BLOCK = 100


def fonts_of(pages: Iterable[Any]) -> dict[str, Any]:
    """Return each font of some pages by its name, which is the same throughout a PDF."""
    fonts = (_resources(each, "/Font") for page in pages for each in (page, *_groups(page)))
    return {name: font for each in fonts for name, font in each.items()}


def codes_shown(pages: Sequence[Any]) -> dict[str, set[int]]:
    """Return the codes of the glyphs that some pages show, by the name of their font."""
    codes: dict[str, set[int]] = defaultdict(set)
    digits = {name: _digits(font) for name, font in fonts_of(pages).items()}
    streams = (each for page in pages for each in (page.get_contents(), *_groups(page)))
    content = b"\n".join(each.get_data() for each in streams if each is not None)
    name = ""
    for font, text in _FONT_OR_TEXT.findall(content):
        if font:
            name = font.decode()
        elif size := digits.get(name):
            codes[name].update(int(text[at : at + size], 16) for at in range(0, len(text), size))
    return codes


def _groups(holder: Any) -> Iterator[Any]:
    """Yield the parts of a page that are drawn apart from it, as transparent ones are."""
    for each in _resources(holder, "/XObject").values():
        if each.get("/Subtype") == "/Form":
            yield each
            yield from _groups(each)


def _resources(holder: Any, kind: str) -> dict[str, Any]:
    found = holder.get("/Resources", {}).get(kind, {})
    return {name: found[name] for name in found}


def _digits(font: Any) -> int:
    """Return how many hexadecimal digits each of a font's codes has."""
    return 4 if font.get("/Subtype") == "/Type0" else 2


def characters_of(font: Any) -> dict[int, str]:
    """Return the text for which each of a font's codes stands."""
    found: dict[int, str] = {}
    mapping = font["/ToUnicode"].get_data() if "/ToUnicode" in font else b""
    for first, last, text in _MAPPING.findall(mapping.partition(b"endcodespacerange")[2]):
        for step, code in enumerate(range(int(first, 16), int(last or first, 16) + 1)):
            units = (int(text, 16) + step).to_bytes(len(text) // 2)
            found[code] = units.decode("utf-16-be", "replace")
    return found


class WholeFont:
    """Remembers all of a PDF's font, so that the font can be cut down again and again."""

    def __init__(self, font: Any) -> None:
        self._font, self._characters = font, characters_of(font)
        self._original = DictionaryObject(font)
        self._file = _truetype_file(font)
        self._truetype = None if self._file is None else TrueTypeFont(self._file.get_data())

    def keep_only(self, codes: Collection[int]) -> None:
        """Change the PDF's font to have only these glyphs. Any other kind of font stays whole."""
        if self._truetype:
            content = self._truetype.with_only(codes)
            self._file.set_data(content)
            self._file[NameObject("/Length1")] = NumberObject(len(content))
        elif self._font.get("/Subtype") == "/Type3":
            # The box stays, since some readers guess the size of the type from it.
            self._keep_drawings(sorted({BOX, *codes}))
        if self._characters:
            self._keep_characters(sorted(self._characters.keys() & set(codes)))

    def _keep_drawings(self, codes: list[int]) -> None:
        whole: Any = self._original
        _zero, *names = whole["/Encoding"]["/Differences"]
        kept = {code: names[code] for code in codes}
        differences = ArrayObject(
            item for code in kept for item in (NumberObject(code), kept[code])
        )
        changed = {
            "/CharProcs": DictionaryObject(
                {name: whole["/CharProcs"].raw_get(name) for name in kept.values()}
            ),
            "/Encoding": DictionaryObject({NameObject("/Differences"): differences}),
            "/LastChar": NumberObject(codes[-1]),
            "/Widths": ArrayObject(whole["/Widths"][: codes[-1] + 1]),
        }
        self._font.update({NameObject(key): value for key, value in changed.items()})

    def _keep_characters(self, codes: list[int]) -> None:
        """Rewrite the map by which text is searched and copied, for these codes alone."""
        stream, digits = self._font["/ToUnicode"], _digits(self._font)
        start, mark, rest = stream.get_data().partition(b"endcodespacerange\n")
        lines = []
        for at in range(0, len(codes), _BLOCK):
            block = codes[at : at + _BLOCK]
            lines.append(f"{len(block)} beginbfchar\n")
            for code in block:
                text = self._characters[code].encode("utf-16-be").hex().upper()
                lines.append(f"<{code:0{digits}X}> <{text}>\n")
            lines.append("endbfchar\n")
        stream.set_data(start + mark + "".join(lines).encode() + rest[rest.index(b"endcmap") :])


def _truetype_file(font: Any) -> Any:
    """Return the stream with a font's TrueType file, if its codes are that file's glyph numbers."""
    for each in font.get("/DescendantFonts", ()):
        inner = each.get_object()
        if inner.get("/CIDToGIDMap") == "/Identity" and "/FontFile2" in inner["/FontDescriptor"]:
            return inner["/FontDescriptor"]["/FontFile2"]
    return None
