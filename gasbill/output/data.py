"""Records as JSON, as CSV, or as the one bare value that a path picks out."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from io import StringIO
from typing import Any

from gasbill.errors import UsageError, quoted
from gasbill.i18n import _
from gasbill.text.safety import as_text
from gasbill.text.spelling import suggest

Record = dict[str, Any]


def plain(value: Any) -> Any:
    """Convert a value to JSON's own types. A Decimal or a date becomes its exact text."""
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(plain, value))
    if isinstance(value, Decimal):
        return f"{value:f}"
    return str(value) if isinstance(value, date) else value


def to_json(value: object, ascii_only: bool = False, indent: int | None = 2) -> str:
    import json  # for start-up: a bare figure needs no JSON

    return json.dumps(plain(value), ensure_ascii=ascii_only, indent=indent)


def to_field(record: Record, path: str) -> str:
    """Return one bare value of a record, by a path such as `total` or `rows.0.unit_rate`."""
    value = plain(record)
    for key in path.split("."):
        if value is None:
            break
        if isinstance(value, list):
            value = {str(position): item for position, item in enumerate(value)}
        choices = value if isinstance(value, dict) else {}
        if key not in choices:
            raise UsageError(
                _("There is no field {name}.", name=quoted(path)), suggest(key, list(choices)[:30])
            )
        value = choices[key]
    return (
        str(value) if isinstance(value, str) or type(value) is int else to_json(value, indent=None)
    )


def to_csv(rows: Sequence[Record]) -> str:
    """Write records as CSV, with a column for every key that any of them has."""
    import csv  # for start-up: a bare figure needs no CSV

    if not rows:
        return ""
    text = StringIO()
    writer = csv.DictWriter(
        text, list(dict.fromkeys(key for row in rows for key in row)), lineterminator="\n"
    )
    writer.writeheader()
    writer.writerows({key: _cell(value) for key, value in row.items()} for row in rows)
    return text.getvalue()


def _cell(value: Any) -> str:
    if isinstance(value, list | tuple):
        return as_text(";".join(map(str, value)))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else as_text(str(plain(value)))
