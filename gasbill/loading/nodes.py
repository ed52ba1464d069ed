"""YAML as a tree of text nodes with positions.

The tree is built from parser events, without recursion. So `020` and `1239.70` stay text, no tag
constructs anything, and a file past the limits is refused before it can exhaust the stack.
"""

import re
from typing import Any, Protocol

import yaml

from gasbill.errors import quoted
from gasbill.i18n import _
from gasbill.loading.source import Source

MAX_MIB = 4
MAX_DEPTH = 20
MAX_NODES = 500_000

_Loader: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_HARMLESS_TAGS = {f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "map", "seq")}


class Mark(Protocol):
    """A position in the text, counted from zero."""

    line: int
    column: int


class Node:
    """A scalar (`text`), a list (`items`), a mapping (`pairs`), or empty (none of them)."""

    __slots__ = ("end", "flow", "items", "pairs", "quoted", "size", "start", "text")

    def __init__(self, event: Any) -> None:
        self.start: Mark = event.start_mark
        self.end: Mark = event.end_mark
        self.text: str | None = None
        self.items: list[Node] | None = None
        self.pairs: dict[str, tuple[Node, Node]] | None = None
        self.flow = self.quoted = False
        self.size = 1

    @property
    def line(self) -> int:
        return self.start.line + 1

    @property
    def empty(self) -> bool:
        return self.text is None and self.items is None and self.pairs is None


class _Refused(Exception):
    """A fault that ends the reading. Its arguments are the line, the problem and the remedy."""


def parse_yaml(source: Source) -> Node | None:
    """Return the file's root, or None with the reason among the source's faults."""
    if source.faults:
        return None
    text = _without_wide_spaces(source)
    try:
        root = _compose(source, text)
    except _Refused as refusal:
        source.fault(*refusal.args)
        return None
    except yaml.YAMLError as error:
        _report_syntax(source, error)
        return None
    if root is None or root.empty:
        source.fault(1, _("The file is empty."), _("Remove it, or start from 'gasbill init'."))
        return None
    return root


def _without_wide_spaces(source: Source) -> str:
    """Report and replace full-width spaces in indents, which YAML would take for letters."""
    if "\u3000" not in source.text and "\xa0" not in source.text:
        return source.text
    lines = list(source.lines)
    for index, line in enumerate(lines):
        content = line.lstrip(" \u3000\xa0")
        indent = line[: len(line) - len(content)]
        if indent.strip(" "):
            lines[index] = indent.replace("\u3000", "  ").replace("\xa0", " ") + content
            if content.strip() and not content.startswith("#"):
                problem = _("The indent has a full-width or no-break space.")
                source.fault(index + 1, problem, _("Indent with ordinary spaces."))
    return "".join(lines)


def _compose(source: Source, text: str) -> Node | None:
    """Build the tree from the parser's events, within the limits on depth and size."""
    stack: list[tuple[Node, list[Node], Any]] = []
    anchors: dict[str, Node] = {}
    roots: list[Node] = []
    children = roots
    count = 0
    event: Any
    for event in yaml.parse(text, _Loader):
        kind = type(event)
        if kind is yaml.ScalarEvent:
            node = Node(event)
            if event.style or event.value not in _NULLS:
                node.text, node.quoted = event.value.strip(), bool(event.style)
        elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
            if len(stack) == MAX_DEPTH:
                raise _Refused(event.start_mark.line + 1, *_too_deep())
            stack.append((Node(event), children, event))
            children = []
            continue
        elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
            node, parent, opening = stack.pop()
            node.end, node.flow = event.end_mark, bool(opening.flow_style)
            node.size += sum(child.size for child in children)
            if kind is yaml.SequenceEndEvent:
                node.items = children
            else:
                node.pairs = _pair_up(source, children, node.flow)
            children, event = parent, opening
        elif kind is yaml.AliasEvent:
            node = _aliased(anchors, event)
            count += node.size - 1
        else:
            continue
        count += 1
        if count > MAX_NODES:
            problem = _(
                "The file has over {limit:,} values, with aliases expanded.", limit=MAX_NODES
            )
            raise _Refused(
                event.start_mark.line + 1,
                problem,
                _("Check that it is the right file, or split it."),
            )
        if kind is not yaml.AliasEvent and (event.anchor or event.tag):
            if event.anchor:
                anchors[event.anchor] = node
            if event.tag and event.tag not in _HARMLESS_TAGS:
                problem = _("The YAML tag {tag} is not allowed.", tag=quoted(event.tag))
                source.fault(node.line, problem, _("Remove the tag, or put the text in quotes."))
        children.append(node)
    for extra in roots[1:]:
        if not extra.empty:
            raise _Refused(
                extra.line,
                _("A second YAML document starts here."),
                _("Give it a file of its own."),
            )
    return roots[0] if roots else None


def _too_deep() -> tuple[str, str]:
    problem = _("The file nests deeper than {limit} levels.", limit=MAX_DEPTH)
    return problem, _("Check the brackets and indents.")


def _aliased(anchors: dict[str, Node], event: Any) -> Node:
    if event.anchor not in anchors:
        problem = _("*{name} refers to no finished anchor above it.", name=event.anchor)
        raise _Refused(
            event.start_mark.line + 1,
            problem,
            _("Mark the value to reuse with &{name}.", name=event.anchor),
        )
    return anchors[event.anchor]


def _pair_up(source: Source, children: list[Node], flow: bool) -> dict[str, tuple[Node, Node]]:
    """Pair a mapping's keys with their values, following `<<` and reporting a repeated key."""
    pairs: dict[str, tuple[Node, Node]] = {}
    merged: dict[str, tuple[Node, Node]] = {}
    last: Node | None = None
    for key, value in zip(children[::2], children[1::2], strict=True):
        if flow and last and value.empty and _continues_number(last, key):
            last.text, last.end = f"{last.text},{key.text}", key.end
            continue
        last = value
        if key.text is None:
            source.fault(
                key.line, _("A key must be plain text."), _("Check the brackets and indents.")
            )
        elif key.text == "<<" and all(each.pairs is not None for each in value.items or [value]):
            for each in reversed(value.items or [value]):  # the first of a list wins
                merged |= each.pairs or {}
        elif key.text in pairs:
            first = pairs[key.text][0].line
            problem = _(
                "{key} is written twice; it is also on line {line}.",
                key=quoted(key.text),
                line=first,
            )
            source.fault(key.line, problem, _("Keep one of the two."))
        else:
            pairs[key.text] = key, value
    return merged | pairs if merged else pairs


def _continues_number(value: Node, key: Node) -> bool:
    """Return whether a key is the rest of a number, as YAML makes of `1,239.70` in braces."""
    return bool(
        (key.start.line, key.start.column) == (value.end.line, value.end.column + 1)
        and (value.text or "")[-1:].isdigit()
        and (key.text or "")[:1].isdigit()
    )


def _report_syntax(source: Source, error: yaml.YAMLError) -> None:
    """Record a parser's error as a fault, on the line that most likely caused it."""
    mark = getattr(error, "problem_mark", None)
    if mark is None:
        control = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]").search
        line = next((n for n, text in enumerate(source.lines, 1) if control(text)), 1)
        source.fault(line, _("This line has a control character."), _("Delete it."))
        return
    line = min(mark.line + 1, len(source.lines))
    opened = getattr(error, "context_mark", None)
    if opened and re.search("simple key|quoted|flow", getattr(error, "context", "")):
        line = opened.line + 1  # the parser notices these only on a later line
    text = source.lines[line - 1]
    if "nesting depth" in str(error):  # libyaml looks ahead, and may reach its own limit first
        source.fault(line, *_too_deep())
    elif re.match(r" *\t", text):
        source.fault(line, _("The indent has a tab."), _("Indent with ordinary spaces."))
    else:
        problem = _("This is not valid YAML ({detail}).", detail=getattr(error, "problem", ""))
        remedy = _("Check the indent, brackets and quotes here and on the line above.")
        source.fault(line, problem, punctuation_remedy(text) or remedy)


def punctuation_remedy(text: str) -> str | None:
    """Return the remedy if a text has a full-width mark, or a colon without its space."""
    if re.search("：|[:,-][\u3000\xa0]|[｛｝]|，(?!\\d)", text):
        return _("A full-width colon, comma, brace or space is not YAML. Type the ASCII one.")
    if re.search(r"[a-z]:[^\s/]", text):
        return _("Put a space after the colon.")
    return None
