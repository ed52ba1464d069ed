"""The one translation point. English text is the key, and `ja.py` holds the Japanese."""

from collections.abc import Iterable
from contextvars import ContextVar

language: ContextVar[str] = ContextVar("language", default="en")


def _(template: str, /, **values: object) -> str:
    """Translate a message into the current language and fill in its placeholders."""
    if language.get() == "ja":
        from gasbill.i18n.ja import MESSAGES

        template = MESSAGES.get(template, template)
    return template.format(**values)


def N_(template: str) -> str:
    """Mark a message that is defined at import and passed to `_` when it is shown."""
    return template


def listing(items: Iterable[object]) -> str:
    return _(", ").join(map(str, items))


def sentences(*parts: str) -> str:
    return ("" if language.get() == "ja" else " ").join(filter(None, parts))
