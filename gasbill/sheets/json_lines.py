"""Reading JSON Lines, as gasbill writes its bills: an object on each line, with the same keys."""

import json
from collections.abc import Sequence

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.sheets.sheet import at_line

# Numbers stay as they were written, so that no float is made.
_decode = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str).decode


def parse_object(line: str, number: int) -> dict[str, object]:
    """Return the object on a line, or refuse the line."""
    try:
        found = _decode(line)
        if isinstance(found, dict):
            if "\\u" in line:  # half of a surrogate pair could never be written out again
                json.dumps(found, ensure_ascii=False).encode()
            return found
    except (ValueError, RecursionError):
        pass
    raise _damaged(number, _("This is not a whole JSON object."))


def cells_of(line: str, number: int, keys: Sequence[str]) -> list[str]:
    """Return a line's values as text, in the order of the keys. A blank line has empty cells."""
    if not line.strip():
        return [""] * len(keys)
    found = parse_object(line, number)
    if odd := sorted(found.keys() ^ keys):
        problem = _("The key {key} is not on every line.", key=quoted(odd[0]))
        raise _damaged(number, problem)
    return [_as_text(found[key]) for key in keys]


def _as_text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return ";".join(value)
    return "" if value is None else json.dumps(value, ensure_ascii=False)


def _damaged(number: int, problem: str) -> GasbillError:
    return at_line(number, problem, _("Give the file as gasbill wrote it, or as CSV."))
