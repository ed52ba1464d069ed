"""Names in two languages, and finding a thing by whichever of its names was typed."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, TypeVar

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, language, listing
from gasbill.text.spelling import fold, nearest, suggest


class Text(NamedTuple):
    """A text in both languages. As a string it is in the current one."""

    ja: str
    en: str

    def __str__(self) -> str:
        return self.ja if language.get() == "ja" else self.en


class Named(Protocol):
    """Anything that a user can ask for by id, name or alias."""

    @property
    def id(self) -> str: ...
    @property
    def name(self) -> Text: ...
    @property
    def aliases(self) -> tuple[str, ...]: ...


N = TypeVar("N", bound=Named)


def _spellings(item: Named) -> frozenset[str]:
    return frozenset(map(fold, (item.id, *item.name, *item.aliases)))


def find(text: str, items: Sequence[N]) -> N | None:
    """Return the item with this id, or else this name or alias. An ambiguous text is refused."""
    wanted = fold(text)
    found = [item for item in items if fold(item.id) == wanted]
    if not found:
        found = [item for item in items if wanted in _spellings(item)]
    ids = dict.fromkeys(item.id for item in found)
    if len(ids) > 1:
        raise GasbillError(
            _("{text} is the name of more than one entry.", text=quoted(text)),
            _("Choose from: {choices}.", choices=listing(ids)),
        )
    return found[0] if found else None


def display_name(item: Named) -> str:
    """Return what a message calls a thing: its id in English, and its name in Japanese."""
    return item.name.ja if language.get() == "ja" else item.id


def suggest_named(text: str, items: Sequence[Named]) -> str:
    """Return the remedy for an unknown name: the nearest item, and then all of them."""
    # Each word of an id counts too, so that `flor` finds floor-heating.
    owners = {word: item for item in reversed(items) for word in item.id.split("-")}
    owners |= {spelling: item for item in items for spelling in _spellings(item)}
    close = nearest(text, owners)
    return suggest(text, map(display_name, items), display_name(owners[close]) if close else None)
