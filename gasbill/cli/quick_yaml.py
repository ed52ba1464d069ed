"""For start-up: importing PyYAML without compiling its patterns.

They take about a tenth of the time of one bill, and libyaml's parser uses none of them.
"""

import re
from importlib import import_module
from typing import Any

_compile = re.compile


class _PatternOnDemand:
    """A regular expression that is compiled when it is first used."""

    def __init__(self, pattern: str, flags: int = 0) -> None:
        self._arguments = pattern, flags

    def __getattr__(self, name: str) -> Any:
        return getattr(_compile(*self._arguments), name)


def import_yaml() -> None:
    """Import PyYAML. Only the program calls this, as it starts, since it patches `re` meanwhile."""
    re.compile = _PatternOnDemand  # type: ignore[assignment]
    try:
        import_module("yaml")
    finally:
        re.compile = _compile
