"""Records as JSON, as CSV, or as the one bare value that `--field` asks for."""

from collections.abc import Sequence
from decimal import Decimal
from io import StringIO
from typing import Any

from gasbill.batch.spreadsheet import as_text
from gasbill.errors import UsageError, quoted
from gasbill.i18n import _
from gasbill.model.caveat import Caveat
from gasbill.model.names import offer
from gasbill.render.records import Record


def _plain(value: Any) -> Any:
    if isinstance(value, Caveat):
        return value._asdict()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    return f"{value:f}" if isinstance(value, Decimal) else value


def to_json(value: object, ascii_only: bool = False, indent: int | None = 2) -> str:
    import json  # not at start-up: `--field total` does without it

    return json.dumps(_plain(value), ensure_ascii=ascii_only, indent=indent)


def to_field(record: Record, path: str) -> str:
    """`total`, or a path such as `prices.lng` or `rows.0.unit_rate`."""
    value = _plain(record)
    for key in path.split("."):
        if value is None:
            break
        if isinstance(value, list):
            value = {str(position): item for position, item in enumerate(value)}
        choices = value if isinstance(value, dict) else {}
        if key not in choices:
            raise UsageError(
                _("There is no field {name}.", name=quoted(path)), offer(key, list(choices)[:30])
            )
        value = choices[key]
    return str(value) if type(value) in (str, int) else to_json(value, indent=None)


def to_csv(rows: Sequence[Record]) -> str:
    """A row's prices, whose number differs by tariff, come last as a column each."""
    import csv

    if not rows:
        return ""
    flat = [
        {key: _cell(value) for key, value in row.items() if key != "prices"}
        | {f"price_{name}": _cell(price) for name, price in (row.get("prices") or {}).items()}
        for row in rows
    ]
    text = StringIO()
    writer = csv.DictWriter(
        text, list(dict.fromkeys(key for row in flat for key in row)), lineterminator="\n"
    )
    writer.writeheader()
    writer.writerows(flat)
    return text.getvalue()


def _cell(value: Any) -> str:
    if isinstance(value, Caveat):
        return value.kind
    if isinstance(value, list | tuple):
        return ";".join(dict.fromkeys(map(_cell, value)))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else as_text(str(_plain(value)))
