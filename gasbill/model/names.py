"""Names in two languages, and finding a thing by whichever of its names was typed."""

import unicodedata
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import NamedTuple, Protocol, TypeVar

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, language, listing, sentences

_IGNORED = str.maketrans("〜", "~", " _-")


class Text(NamedTuple):
    ja: str
    en: str

    def __str__(self) -> str:
        return self.ja if language.get() == "ja" else self.en


class Named(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def name(self) -> Text: ...
    @property
    def aliases(self) -> tuple[str, ...]: ...


N = TypeVar("N", bound=Named)


def fold(text: str) -> str:
    """A spelling that ignores case, width, spaces and hyphens."""
    return unicodedata.normalize("NFKC", text).casefold().strip().translate(_IGNORED)


def _spellings(item: Named) -> set[str]:
    return {fold(spelling) for spelling in (item.id, *item.name, *item.aliases)}


def find(text: str, items: Sequence[N]) -> N | None:
    """An id wins over a name. A name that two things share is refused."""
    wanted = fold(text)
    found = [item for item in items if fold(item.id) == wanted] or [
        item for item in items if wanted in _spellings(item)
    ]
    ids = dict.fromkeys(item.id for item in found)
    if len(ids) > 1:
        raise GasbillError(
            _("{text} is the name of more than one entry.", text=quoted(text)),
            _("Choose from: {choices}.", choices=listing(ids)),
        )
    return found[0] if found else None


def nearest(text: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    folded = {fold(choice): choice for choice in choices}
    close = get_close_matches(fold(text[:100]), folded, 1, cutoff)
    return folded[close[0]] if close else None


def offer(text: str, choices: Iterable[str], guess: str | None = None) -> str:
    """The remedy for an unknown word: the nearest choice, then all of them."""
    choices = list(dict.fromkeys(choices))
    guess = guess or nearest(text, choices)
    return sentences(
        _("Did you mean {guess}?", guess=quoted(guess)) if guess else "",
        _("Choose from: {choices}.", choices=listing(choices))
        if choices
        else _("There is none to choose from."),
    )


def unknown_choice(text: str, choices: Iterable[str], field: str | None = None) -> GasbillError:
    problem = _("{text} is not known here.", text=quoted(text))
    return GasbillError(problem, offer(text, choices), field=field)


def offer_named(text: str, items: Sequence[Named]) -> str:
    # Each word of an id counts too, so that `flor` finds floor-heating.
    owners = {word: item.id for item in reversed(items) for word in item.id.split("-")}
    owners |= {spelling: item.id for item in items for spelling in _spellings(item)}
    close = nearest(text, owners)
    return offer(text, (item.id for item in items), owners[close] if close else None)
