"""Text as it is laid out: measured and wrapped for a terminal, and set for a page."""

import re
import unicodedata

from gasbill.text.safety import printable

# A run of narrow characters, so that no number is split, or one wide character. Either takes
# along the punctuation that may not start or end a line of Japanese.
_WORD = r"\s*[「（]?(?:[^\s\u3000-\uffff]+[円年月日㎥]?|\S)[、。）」：ーャュョッっ]*"
# In a message, an option stays with a value such as usage=当月量, and Japanese is broken only after
# punctuation or a particle, so that a column's header stays in one piece.
_WORD_OF_A_MESSAGE = re.compile(
    r"\s*(?:--[a-z-]+ (?=\S+=))?\S+?"
    r"(?:(?=\s|$)|(?<=[、。はがをにでとのもへて])(?![ぁ-んー、。）」：)'\"]))"
)
_HANGING_INDENT = "  "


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


def wrap_message(text: str, columns: int) -> str:
    """Break a message between words, with its later lines indented.

    An indented line is left as it is, since it quotes a file or is a command to copy.
    """
    lines = []
    for paragraph in text.split("\n"):
        line = ""
        for word in (
            [paragraph] if paragraph[:1].isspace() else _WORD_OF_A_MESSAGE.findall(paragraph)
        ):
            if line and width(line + word) > columns:
                lines.append(line)
                line = _HANGING_INDENT + word.lstrip()
            else:
                line += word
        lines.append(line)
    return "\n".join(lines)


def page_text(value: object) -> str:
    """Return a value for a page, with m³ in place of the m3 that terminals need."""
    return re.sub(r"(?:(?<=[ (])|(?<=yen/))m3\b", "m³", printable(str(value)))
