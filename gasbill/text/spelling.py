"""Matching words however they were typed, and suggesting the nearest."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import lru_cache

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, listing, sentences

# Not NFKC, which would read 2³ as 23. Notices write a negative number with a triangle.
_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {
    ord(sign): ord("-") for sign in "−‐–▲△"
}
# A longer list of choices is cut to its first few.
MOST_CHOICES = 50
_FIRST_FEW = 10
# Among more choices than this, looking for the nearest is too slow.
_MOST_COMPARED = 200
_IGNORED = str.maketrans("〜", "~", " _-")


def narrow(text: str) -> str:
    """Turn full-width letters, digits and signs into ASCII, and strip surrounding space."""
    return text.translate(_TO_ASCII).strip()


@lru_cache(4096)  # for speed: a wide file's cells are each compared with many names
def fold(text: str) -> str:
    """Return a spelling for comparison, which ignores case, width, spaces and hyphens."""
    return unicodedata.normalize("NFKC", text).casefold().strip().translate(_IGNORED)


def nearest(text: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    """Return the choice that a text most resembles, if any is close enough."""
    folded = {fold(choice): choice for choice in choices}
    close = get_close_matches(fold(text[:100]), folded, 1, cutoff)
    return folded[close[0]] if close else None


def misspelling_of(word: str, names: Sequence[str]) -> str | None:
    """Return the name that a word is a slip for: its letters in another order, or nearly it."""
    with_letters_swapped = (name for name in names if sorted(name) == sorted(word))
    return next(with_letters_swapped, None) or nearest(word, names, 0.85)


def person_key(name: str) -> str:
    """Return a person's name for comparison, whatever its width, case and spaces."""
    return "".join(fold(name).split())


def short_listing(items: Sequence[object], most: int = MOST_CHOICES) -> str:
    """List items, or only the first few if there are more than `most`."""
    if len(items) <= most:
        return listing(items)
    first = items[:_FIRST_FEW]
    return _("{first} and {count:,} more", first=listing(first), count=len(items) - len(first))


def suggest(text: str, choices: Iterable[str], guess: str | None = None) -> str:
    """Return the remedy for an unknown word: the nearest choice, and then all of them."""
    choices = list(dict.fromkeys(choices))
    if guess is None and len(choices) <= _MOST_COMPARED:
        guess = nearest(text, choices)
    return sentences(
        _("Did you mean {guess}?", guess=quoted(guess)) if guess else "",
        _("Choose from: {choices}.", choices=short_listing(choices))
        if choices
        else _("There is none to choose from."),
    )


def unknown_choice(text: str, choices: Iterable[str]) -> GasbillError:
    """Return the refusal for a word that is not among the choices."""
    return GasbillError(_("{text} is not known here.", text=quoted(text)), suggest(text, choices))


def natural_order(text: str) -> tuple[list[str], str]:
    """Return a key that sorts the numbers in texts by size, so that 2丁目 comes before 10丁目."""
    pieces = re.split("([0-9]+)", narrow(text).casefold())
    return [piece.zfill(20) if piece.isdigit() else piece for piece in pieces], text
