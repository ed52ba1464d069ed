"""Changing a YAML file as plain values, and writing only the differences into its text."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from gasbill.loading.editing import Edit, inline, last_line_of, line_end, position, with_edits
from gasbill.loading.nodes import Node, parse_yaml
from gasbill.loading.source import Source

# A text, None, or a list or a dict of such values.
Value = Any
_COMMENT = re.compile(r"(?:^|\s)(#.*)")


class Rewritten(NamedTuple):
    text: str
    # False if the file had to be laid out afresh, with its comments at the top.
    kept_layout: bool


def values_of(source: Source) -> Value:
    """Return what a file says, with its aliases expanded. It is the caller's own to change."""
    root = parse_yaml(Source(source.path, source.text))
    return root and _value(root)


def rewritten(source: Source, values: Value) -> Rewritten:
    """Return a file's text, changed so that it says `values`."""
    root = parse_yaml(source)
    assert root
    if not root.flow:
        try:
            text = with_edits(source, dict.fromkeys(_in_mapping(root, values, source.lines)))
            if values_of(Source(source.path, text)) == values:
                return Rewritten(text, kept_layout=True)
        except IndexError:  # edits overlapped, as they can where an alias shares a value
            pass
    lines = [*_comments(source.lines, 0), *_block(values, 0), ""]
    return Rewritten("\n".join(lines), kept_layout=False)


def _value(node: Node) -> Value:
    if node.pairs is not None:
        return {key: _value(value) for key, (_key, value) in node.pairs.items()}
    return node.text if node.items is None else list(map(_value, node.items))


def _in_mapping(node: Node, new: Value, lines: list[str]) -> Iterator[Edit]:
    """Yield the edits that make a mapping, written as indented lines, say `new`."""
    pairs = node.pairs or {}
    indent = node.start.column
    for name, (key, old) in pairs.items():
        first, last = key.start.line, max(key.end.line, last_line_of(old))
        if name not in new:
            yield _deletion(first, last, lines)
        elif (edits := _in_place(old, new[name], lines)) is not None:
            yield from edits
        else:
            comments = _comments(lines[first : last + 1], indent)
            written = "\n".join([*comments, *_block({name: new[name]}, indent)])
            yield Edit(position(key.start), line_end(last, lines), written.lstrip(" "))
    if added := {name: new[name] for name in new if name not in pairs}:
        last = last_line_of(node)
        ending = "" if lines[last].endswith("\n") or list(pairs)[-1] not in new else "\n"
        end = _after(last, lines)
        yield Edit(end, end, ending + "".join(f"{line}\n" for line in _block(added, indent)))


def _in_place(node: Node, new: Value, lines: list[str]) -> list[Edit] | None:
    """Return the edits inside a value, or None if it must be written afresh below its key."""
    old = _value(node)
    if old == new:
        return []
    if node.pairs and isinstance(new, dict) and new and not node.flow:
        return list(_in_mapping(node, new, lines))
    if node.items and isinstance(new, list) and new and not node.flow and len(new) < len(old):
        gone = [item for item in node.items if _value(item) not in new]
        if len(gone) == len(old) - len(new):
            return [_deletion(item.start.line, last_line_of(item), lines) for item in gone]
    if node.items and isinstance(new, list) and len(new) == len(old):
        return _in_each(zip(node.items, new, strict=True), lines)
    if node.pairs and isinstance(new, dict) and new.keys() == old.keys():
        return _in_each(((value, new[name]) for name, (_key, value) in node.pairs.items()), lines)
    if node.flow or (node.text is not None and isinstance(new, str)):
        line, column = position(node.start)
        anchor = re.match(r"(&\S+ +)?", lines[line][column:])
        return [Edit((line, column), position(node.end), f"{anchor and anchor[0]}{inline(new)}")]
    return None


def _in_each(pairs: Iterable[tuple[Node, Value]], lines: list[str]) -> list[Edit] | None:
    parts = [_in_place(node, new, lines) for node, new in pairs]
    return None if None in parts else [edit for part in parts for edit in part or ()]


def _deletion(first: int, last: int, lines: list[str]) -> Edit:
    return Edit((first, 0), _after(last, lines), "")


def _after(line: int, lines: list[str]) -> tuple[int, int]:
    return line, len(lines[line])


def _comments(lines: list[str], indent: int) -> list[str]:
    return [" " * indent + found[1].rstrip() for line in lines if (found := _COMMENT.search(line))]


def _block(mapping: Value, indent: int) -> Iterator[str]:
    """Write a mapping as indented lines. Each item of a list takes one line."""
    for name, value in mapping.items():
        head = f"{' ' * indent}{inline(name, is_key=True)}:"
        if value and isinstance(value, dict):
            yield head
            yield from _block(value, indent + 2)
        elif isinstance(value, list) and any(isinstance(item, dict) for item in value):
            yield head
            yield from (f"{' ' * indent}  - {inline(item)}" for item in value)
        else:
            yield f"{head} {inline(value)}"
