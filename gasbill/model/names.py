"""Names in two languages, and finding a thing by whichever of its names was typed."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple, Protocol, TypeVar

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _, language
from gasbill.text.spelling import MOST_CHOICES, fold, narrow, nearest, short_listing, suggest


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


@lru_cache(4096)
def name_key(text: str) -> str:
    """Return a name for comparison. It is folded, but the codes 1-1 and 11 stay different."""
    return fold(re.sub(r"(?<=\d)[-_ ](?=\d)", ":", narrow(text)))


@lru_cache(4096)
def loose_key(text: str) -> str:
    """Return a name for comparison. A code that was saved as a number is the same: 007, 7, 7.0."""
    key = name_key(text)
    number = re.fullmatch(r"0*([0-9]+)(?:\.0)?", key[:100])
    return number[1] if number else key


def _spellings(item: Named) -> frozenset[str]:
    return frozenset(map(name_key, (item.id, *item.name, *item.aliases)))


class Indexed(tuple[N, ...]):
    """For speed: a tuple with an index of its names, since a dealer has thousands of plans."""

    @cached_property
    def by_loose_key(self) -> dict[str, list[N]]:
        index = defaultdict(list)
        for item in self:
            for key in set(map(loose_key, (item.id, *item.name, *item.aliases))):
                index[key].append(item)
        return dict(index)


def find(text: str, items: Sequence[N]) -> N | None:
    """Return the item with this id, or else this name or alias. An ambiguous text is refused."""
    wanted, code = name_key(text), loose_key(text)
    if isinstance(items, Indexed):
        items = items.by_loose_key.get(code, [])
    found = (
        [item for item in items if name_key(item.id) == wanted]
        or [item for item in items if wanted in _spellings(item)]
        or [item for item in items if loose_key(item.id) == code]
    )
    if len(found) > 1:  # a-1 and a1 may both be ids
        found = [item for item in found if item.id == narrow(text).lower()] or found
    if len(found) > 1 and len(ids := dict.fromkeys(item.id for item in found)) > 1:
        raise GasbillError(
            _("{text} is the name of more than one entry.", text=quoted(text)),
            _("Choose from: {choices}.", choices=short_listing(list(ids))),
        )
    return found[0] if found else None


def with_id(item_id: str, items: Sequence[N]) -> N | None:
    """Return the item that has exactly this id."""
    candidates = (
        items.by_loose_key.get(loose_key(item_id), []) if isinstance(items, Indexed) else items
    )
    return next((item for item in candidates if item.id == item_id), None)


def display_name(item: Named) -> str:
    """Return what a message calls a thing: its id in English, and its name in Japanese."""
    return item.name.ja if language.get() == "ja" else item.id


def code_and_name(item: Named) -> str:
    """Return a thing as a dealer's list has it: its id, and then any name."""
    return item.id if str(item.name) == item.id else f"{item.id} {item.name}"


def titled(item: Named) -> str:
    """Return a thing's name followed by its id, which is what the user types."""
    if str(item.name) == item.id:
        return item.id
    if str(item.name).endswith((")", "）")):
        return _("{name} [{id}]", name=item.name, id=item.id)
    return _("{name} ({id})", name=item.name, id=item.id)


def suggest_named(text: str, items: Sequence[Named]) -> str:
    """Return the remedy for an unknown name: the nearest item, and then all of them."""
    if len(items) > MOST_CHOICES:  # a dealer's many plans are known by their codes
        return suggest(text, (item.id for item in items))
    # Each word of an id counts too, so that `flor` finds floor-heating.
    owners = {word: item for item in reversed(items) for word in item.id.split("-")}
    owners |= {spelling: item for item in items for spelling in _spellings(item)}
    close = nearest(text, owners)
    return suggest(text, map(display_name, items), display_name(owners[close]) if close else None)
