"""The one translation point. English text is the key, and `ja.py` holds the Japanese.

A message never spells an option. It writes `{@flow}`, and the front end in charge words that as
`--flow`, as a column or as a keyword.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Naming = Callable[[str, str], str]
LANGUAGES = ("en", "ja")
# The API's keywords that take True, and those that take a mapping.
_FLAGS = ("estimated", "strict")
_MAPPINGS = ("prices", "discounts", "fees")


def as_keyword(name: str, value: str = "") -> str:
    """Word an input as an argument of the Python API, such as `prices={'lng': 92320}`."""
    if name in _FLAGS:
        return f"{name}=True"
    if not value:
        return name
    if name in _MAPPINGS:
        pairs = (pair.rpartition("=") for pair in value.split(";"))
        items = ", ".join(f"{key!r}: {size}" for key, _equals, size in pairs)
        return f"{name}={{{items}}}"
    return f"{name}={value}" if value.isdigit() else f"{name}={value!r}"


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


def mention_pair(name: str, key: str, size: str) -> str:
    """Word one item of an input that is already given: `key=size`, or in Python a whole mapping."""
    pair = f"{key}={size}"
    return as_keyword(name, pair) if naming.get() is as_keyword else pair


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
