"""Text for a terminal: made harmless, measured and wrapped."""

import re
import unicodedata

_CONTROLS = {
    code: repr(chr(code))[1:-1]
    for code in (*range(0x20), *range(0x7F, 0xA0), *range(0x202A, 0x202F), *range(0x2066, 0x206A))
    if chr(code) not in "\n\t"
}
# A run of narrow characters, so that no number is split, or one wide character. Either takes
# along the punctuation that may not start or end a line of Japanese.
_WORD = r"\s*[「（]?(?:[^\s\u3000-\uffff]+[円年月日㎥]?|\S)[、。）」：ーャュョッっ]*"


def printable(text: str) -> str:
    """Control characters spelt out, so that a user's text cannot command the terminal."""
    return text.translate(_CONTROLS)


def width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        2
        if unicodedata.east_asian_width(character) in "WF"
        else unicodedata.category(character) != "Mn"
        for character in text
    )


def longest_word(text: str) -> int:
    return max((width(word.strip()) for word in re.findall(_WORD, text)), default=0)


def wrap(text: str, columns: int) -> list[str]:
    """Lines of at most `columns`, except that a longer word is left whole."""
    lines = []
    for paragraph in text.split("\n"):
        line = ""
        for word in re.findall(_WORD, paragraph):
            if line and width(line + word) > columns:
                lines.append(line)
                line = word.lstrip()
            else:
                line += word
        lines.append(line)
    return lines
