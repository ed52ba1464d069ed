"""The one translation point. English text is the key, and `ja.py` holds the Japanese.

A message never spells an option. It writes `{@flow}`, and the front end in charge words that as
`--flow`, as a column or as a keyword.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Naming = Callable[[str, str], str]
LANGUAGES = ("en", "ja")


def as_keyword(name: str, value: str = "") -> str:
    """Word an input as a keyword of the Python API."""
    return f"{name}={value!r}" if value else name


language: ContextVar[str] = ContextVar("language", default="en")
naming: ContextVar[Naming] = ContextVar("naming", default=as_keyword)


class _Values(dict[str, object]):
    """A message's values. A missing name such as `@flow` is worded as that input."""

    def __missing__(self, key: str) -> str:
        if not key.startswith("@"):
            raise KeyError(key)
        return mention(key[1:])


def _(template: str, /, **values: object) -> str:
    """Translate a message into the current language and fill in its placeholders."""
    if language.get() == "ja":
        from gasbill.i18n.ja import MESSAGES

        template = MESSAGES.get(template, template)
    return template.format_map(_Values(values))


def N_(template: str) -> str:
    """Mark a message that is defined at import and passed to `_` when it is shown."""
    return template


def mention(name: str, value: str = "") -> str:
    """Word an input or a setting as the user would give it, such as an option or a column."""
    return naming.get()(name, value)


@contextmanager
def named_by(wording: Naming) -> Iterator[None]:
    """Make `mention` use this wording for the length of a `with` statement."""
    token = naming.set(wording)
    try:
        yield
    finally:
        naming.reset(token)


def listing(items: Iterable[object]) -> str:
    """Join items with the current language's comma."""
    return _(", ").join(map(str, items))


def sentences(*parts: str) -> str:
    """Join the parts that are not empty, with spaces in English and none in Japanese."""
    return ("" if language.get() == "ja" else " ").join(filter(None, parts))
