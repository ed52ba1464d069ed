"""Reading the office's standing options, which `run` and `invoices` need not be given."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from gasbill.files import own_path, resolved
from gasbill.loading.fields import Field
from gasbill.loading.source import Source

PATH_KEYS = ("customers", "sales", "payments", "template")
LIST_KEYS = (
    *("customers_sheet", "sales_sheet", "payments", "payments_sheet"),
    *("next_keep", "next_empty"),
)
TEXT_KEYS = ("group_by", "usage_limits", "least_difference")
FLAG_KEYS = ("sum_meters",)
OFFICE_KEYS = tuple(dict.fromkeys((*PATH_KEYS, *LIST_KEYS, *TEXT_KEYS, *FLAG_KEYS)))


class OfficeFile(NamedTuple):
    """The options that an office gives every month, each by its key."""

    source: Source
    options: Mapping[str, str | list[str] | bool]


def read_office(root: Field) -> OfficeFile:
    """Read the standing options. A path in them is taken from the file's own folder."""
    office = root.expect("format", "office")["office"].expect("", " ".join(OFFICE_KEYS))
    options: dict[str, str | list[str] | bool] = {}
    for key in filter(office.__getitem__, OFFICE_KEYS):
        field = office[key]
        if key in FLAG_KEYS:
            options[key] = field.flag(False)
        elif key in LIST_KEYS:
            options[key] = _paths(field) if key in PATH_KEYS else list(field.strings())
        elif text := field.read(str.strip):
            is_path = key in PATH_KEYS
            options[key] = _from_folder(root.source.path.parent, text) if is_path else text
    for book in "customers", "sales", "payments":
        if office[f"{book}_sheet"]:
            office[book].require()
    return OfficeFile(root.source, options)


def _paths(field: Field) -> list[str]:
    texts = (each.read(str.strip) for each in field.items())
    return [_from_folder(field.source.path.parent, text) for text in texts if text]


def _from_folder(folder: Path, text: str) -> str:
    """Return a path as it is shown and recorded: without `..`, unless a link makes that matter."""
    path = folder / own_path(text)
    short = Path(os.path.normpath(path))
    return str(short if resolved(short) == resolved(path) else path)
