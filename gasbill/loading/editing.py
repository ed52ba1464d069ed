"""Adding entries to a YAML file as text, so that its comments and layout stay as they are."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias

from gasbill.errors import GasbillError
from gasbill.loading.nodes import Mark, Node, parse_yaml
from gasbill.loading.source import Source
from gasbill.model.month import parse_month
from gasbill.text.spelling import narrow

Tree: TypeAlias = Mapping[str, "str | Tree"]
Position = tuple[int, int]


class Edit(NamedTuple):
    start: Position
    end: Position
    text: str


def merge_into(source: Source, additions: Tree) -> str:
    """Return the source's text with the additions written in. The caller verifies the result."""
    root = parse_yaml(source)
    return with_edits(source, _merge(root, additions, source.lines) if root else [])


def with_edits(source: Source, edits: Iterable[Edit]) -> str:
    """Return a source's text with some spans of it replaced."""
    lines = list(source.lines)
    newline = "\r\n" if "\r\n" in source.text else "\n"
    edits = sorted(edits, key=lambda edit: edit.start)
    # From the end backwards, so that positions hold; equal positions keep their order.
    for (first_line, first_column), (last_line, last_column), text in reversed(edits):
        head, tail = lines[first_line][:first_column], lines[last_line][last_column:]
        lines[first_line : last_line + 1] = [head + text.replace("\n", newline) + tail]
    return "".join(lines)


def _merge(node: Node, additions: Tree, lines: list[str]) -> Iterator[Edit]:
    """Yield the edits that put the additions into a mapping, replacing any keys that it has."""
    pairs = {_normal_key(key): pair for key, pair in (node.pairs or {}).items()}
    for key in [key for key in additions if key in pairs]:
        (key_node, old), new = pairs[key], additions[key]
        if old.pairs is not None and not isinstance(new, str):
            yield from _merge(old, new, lines)
        elif position(old.start) == position(old.end) and not node.flow:  # nothing after the colon
            written = _indented(key, new, key_node.start.column).split(":", 1)[1]
            at = line_end(key_node.end.line, lines) if written[0] == "\n" else position(old.start)
            yield Edit(at, at, written)
        else:
            yield Edit(position(old.start), position(old.end), inline(new))
    new_keys = [key for key in additions if key not in pairs]
    if node.flow and new_keys:
        written = inline({key: additions[key] for key in new_keys})[1:-1]
        last = [value for _key, value in pairs.values()][-1:]
        at = position(last[0].end) if last else (node.end.line, node.end.column - 1)
        yield Edit(at, at, f", {written}" if last else written)
        return
    for key in new_keys:
        # Months go in date order, after the latest earlier one.
        earlier = [name for name in pairs if key[0].isdigit() and name < key]
        key_node, value = pairs[max(earlier) if earlier else list(pairs)[-1]]
        at = line_end(max(key_node.end.line, last_line_of(value)), lines)
        yield Edit(at, at, "\n" + _indented(key, additions[key], key_node.start.column))


def _normal_key(key: str) -> str:
    """Return a key in one spelling, so that 2025/2 in the file matches 2025-02."""
    try:
        return str(parse_month(key))
    except GasbillError:
        return narrow(key).lower()


def position(mark: Mark) -> Position:
    return mark.line, mark.column


def line_end(line: int, lines: list[str]) -> Position:
    return line, len(lines[line].rstrip("\r\n"))


def last_line_of(node: Node) -> int:
    if node.pairs and not node.flow:
        return max(max(key.end.line, last_line_of(value)) for key, value in node.pairs.values())
    if node.items and not node.flow:
        return last_line_of(node.items[-1])
    line, column = position(node.end)
    return line if column else line - 1


def _indented(key: str, value: str | Tree, indent: int) -> str:
    """Write a key and its value as indented lines."""
    head = f"{' ' * indent}{key}:"
    if isinstance(value, str) or all(isinstance(leaf, str) for leaf in value.values()):
        return f"{head} {inline(value)}"
    return "\n".join([head, *(_indented(name, value[name], indent + 2) for name in value)])


def inline(value: Any, *, is_key: bool = False) -> str:
    """Write a text, None, or a list or mapping of those, on one line and quoted where needed.

    A key that is a code is quoted, so that no editor takes 007 for 7.
    """
    if isinstance(value, Mapping):
        pairs = (f"{inline(name, is_key=True)}: {inline(value[name])}" for name in value)
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(inline, value)) + "]"
    if value is None:
        return "null"
    is_plain = re.fullmatch(r"\w[\w.-]*|-\d[\d.]*", value) and value.lower() != "null"
    if is_plain and not (is_key and value.isdigit()):
        return str(value)
    quoted = json.dumps(value, ensure_ascii=False)
    return re.sub("[\x7f-\x9f\u2028\u2029\ufffe\uffff]", lambda each: ascii(each[0])[1:-1], quoted)
