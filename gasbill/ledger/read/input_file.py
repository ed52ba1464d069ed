"""A file as the user names it, and a sheet with its header found."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gasbill.loading.layout import Layout
from gasbill.text.spelling import fold


class InputFile(NamedTuple):
    """A file, and what the user says about reading it."""

    # "-" is standard input.
    path: str
    encoding: str | None = None
    sheets: tuple[str, ...] = ()
    all_sheets: bool = False
    # The headers of each input's columns. An input with none is not read from the file.
    mapping: Mapping[str, Sequence[str]] = {}
    layout: Layout | None = None

    def __str__(self) -> str:
        return "stdin" if self.path == "-" else self.path

    @property
    def mapped(self) -> dict[str, str]:
        return {fold(title): name for name, titles in self.mapping.items() for title in titles}
