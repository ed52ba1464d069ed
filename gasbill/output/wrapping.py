"""Text as it is laid out: measured and wrapped for a terminal, and set for a page."""

import re
import unicodedata

from gasbill.text.safety import printable

# A run of narrow characters, so that no number is split, or one wide character. Either takes
# along the punctuation that may not start or end a line of Japanese.
_WORD = r"\s*[「（]?(?:[^\s\u3000-\uffff]+[円年月日㎥]?|\S)[、。）」：ーャュョッっ]*"
# In a message, an option stays with a value such as usage=当月量, and a file's name stays whole.
# Japanese is broken only at punctuation or after a particle, and so not inside a column's header.
_WORD_OF_A_MESSAGE = (
    r"\s*(?:--[a-z-]+ (?=\S+=))?(?:（?[^\s、。（]{1,255}\.[a-z]{2,4}|\S)\S*?"
    r"(?:(?=[\s「（]|$)|(?<=[、。」はがをにでとのもへて])(?![ぁ-んー、。）」：)'\"]))"
)


def width(text: str) -> int:
    """Return how many columns a text takes in a terminal."""
    return sum(map(_character_width, text))


def _character_width(character: str) -> int:
    if unicodedata.east_asian_width(character) in "WF":
        return 2
    is_combining_mark = unicodedata.category(character) == "Mn"
    return 0 if is_combining_mark else 1


def longest_word(text: str) -> int:
    """Return the width of the widest piece of a text that cannot be broken."""
    return max((width(word.strip()) for word in re.findall(_WORD, text)), default=0)


def wrap(text: str, columns: int) -> list[str]:
    """Break a text into lines of at most `columns`. A longer word is left whole."""
    return _wrapped(text, columns, _WORD, "")


def wrap_message(text: str, columns: int) -> str:
    """Break a message between words, with its later lines indented."""
    return "\n".join(_wrapped(text, columns, _WORD_OF_A_MESSAGE, "  "))


def _wrapped(text: str, columns: int, word_pattern: str, hanging_indent: str) -> list[str]:
    lines = []
    for paragraph in text.split("\n"):
        line = ""
        for word in re.findall(word_pattern, paragraph):
            if line and width(line + word) > columns:
                lines.append(line)
                line = hanging_indent + word.lstrip()
            else:
                line += word
        lines.append(line)
    return lines


def page_text(value: object) -> str:
    """Return a value for a page, with m³ in place of the m3 that terminals need."""
    return re.sub(r"(?:(?<=[ (])|(?<=yen/))m3\b", "m³", printable(str(value)))
