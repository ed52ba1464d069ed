"""Typed access to YAML nodes. A bad value is recorded as a fault, and the reading goes on."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from decimal import Decimal
from typing import TypeVar

from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.loading.nodes import Node, parse_yaml, punctuation_remedy
from gasbill.loading.source import Source
from gasbill.model.month import Month, parse_month
from gasbill.model.names import Text
from gasbill.model.numbers import Quantity
from gasbill.text.spelling import narrow, nearest, suggest, unknown_choice

T = TypeVar("T")
FORMAT = 1
_is_id = re.compile(r"\w[\w.-]{0,63}").fullmatch


class Field:
    """A value in a file, which may be absent. Readers return None for absent or faulty."""

    __slots__ = ("_misspelt", "key", "line", "node", "source")

    def __init__(self, source: Source, key: str, line: int, node: Node | None) -> None:
        self.source, self.key, self.line = source, key, line
        self.node = None if node is None or node.empty else node
        self._misspelt: tuple[str | None, ...] = ()

    def __bool__(self) -> bool:
        return self.node is not None

    def __getitem__(self, key: str) -> "Field":
        pair = self.node.pairs.get(key) if self.node and self.node.pairs else None
        if pair is None:
            return Field(self.source, key, self.line, None)
        return Field(self.source, key, pair[0].line, pair[1])

    @property
    def is_mapping(self) -> bool:
        return self.node is not None and self.node.pairs is not None

    @property
    def is_quoted(self) -> bool:
        return self.node is not None and self.node.quoted

    def says(self, word: str) -> bool:
        """Return whether the value is this word, in place of the usual number or list."""
        return self.node is not None and narrow(self.node.text or "").lower() == word

    def has(self, key: str) -> bool:
        """Return whether the key is written, even with nothing after it."""
        return bool(self.node and self.node.pairs and key in self.node.pairs)

    def fault(self, problem: str, remedy: str) -> None:
        self.source.fault(self.line, problem, remedy)

    def entries(self) -> Iterator["Field"]:
        """Yield each value of a mapping, under whatever key it has."""
        if self.node is None:
            return
        if self.node.pairs is None:
            remedy = punctuation_remedy(self.node.text or "") or _(
                "Write 'key: value' lines, indented below it."
            )
            self.fault(_("{key} must hold keys and values.", key=self.key), remedy)
            return
        for key, (key_node, node) in self.node.pairs.items():
            yield Field(self.source, key, key_node.line, node)

    def expect(self, required: str, optional: str = "") -> "Field":
        """Record a fault for each unknown or missing key. The keys are separated by spaces."""
        if self.node is None:
            return self
        allowed = [*required.split(), *optional.split()]
        for entry in self.entries():
            if entry.key not in allowed:
                self._misspelt += (nearest(re.split("[:：]", entry.key)[0], allowed),)
                entry.fault(
                    _("Unknown key {key}.", key=quoted(entry.key)), self._key_remedy(entry, allowed)
                )
        for key in required.split():
            if self.is_mapping and not self.has_misspelt(key):
                self[key].require()
        return self

    def has_misspelt(self, key: str) -> bool:
        """Return whether this key is missing because of a misspelling that `expect` reported."""
        return key in self._misspelt

    def _key_remedy(self, entry: "Field", allowed: list[str]) -> str:
        if remedy := punctuation_remedy(entry.key):
            return remedy
        if self.node and self.node.flow and not entry and not nearest(entry.key, allowed):
            return _("Inside braces, put text that has a comma in quotes.")
        return suggest(entry.key, allowed)

    def require(self) -> "Field":
        """Record a fault if the value is absent."""
        if self.node is None:
            self.fault(_("{key} is missing.", key=self.key), _("Add it, with its value."))
        return self

    def items(self) -> list["Field"]:
        """Return the items of a list. A lone scalar counts as a list of one."""
        if self.node is None:
            return []
        if self.node.pairs is not None:
            self.fault(_("{key} must be a list.", key=self.key), _("Start each item with '- '."))
            return []
        nodes = [self.node] if self.node.items is None else self.node.items
        items = [Field(self.source, self.key, node.line, node) for node in nodes]
        return [item for item in items if item.require()]

    def read(self, parse: Callable[[str], T]) -> T | None:
        """Parse a single value, and record any refusal as a fault."""
        if self.node is None:
            return None
        if self.node.text is None:
            remedy = _("Write one value, without brackets or a list.")
            self.fault(_("{key} must be a single value.", key=self.key), remedy)
            return None
        return self._attempt(parse, self.node.text, f"{self.key}: ")

    def read_key(self, parse: Callable[[str], T]) -> T | None:
        return self._attempt(parse, self.key, "")

    def _attempt(self, parse: Callable[[str], T], text: str, prefix: str) -> T | None:
        try:
            return parse(text)
        except GasbillError as error:
            self.fault(prefix + error.problem, error.remedy)
            return None

    def string(self) -> str | None:
        return self.read(lambda text: " ".join(text.split()))

    def strings(self) -> tuple[str, ...]:
        return tuple(filter(None, (item.string() for item in self.items())))

    def paragraphs(self) -> str | None:
        """Read a string that keeps its lines, apart from the empty ones."""
        lines = (self.read(str) or "").splitlines()
        return "\n".join(filter(None, (" ".join(line.split()) for line in lines)))

    def text(self, read: Callable[["Field"], str | None] = string) -> Text | None:
        """Read one string for both languages, or `{ja: ..., en: ...}`."""
        if self.is_mapping:
            self.expect("", "ja en")
            ja, en = read(self["ja"]), read(self["en"])
        else:
            ja = en = read(self)
        either = ja or en
        return Text(ja or either, en or either) if either else None

    def number(self, quantity: Quantity) -> Decimal | None:
        return self.read(quantity.parse)

    def integer(self, quantity: Quantity) -> int | None:
        value = self.number(quantity)
        return None if value is None else int(value)

    def month(self) -> Month | None:
        return self.read(parse_month)

    def choice(self, choices: Collection[str]) -> str | None:
        def choose(text: str) -> str:
            word = narrow(text).lower()
            if word in choices:
                return word
            for choice in choices:
                if word == choice.lower():
                    return choice
            raise unknown_choice(text, choices)

        return self.read(choose)

    def choices(self, choices: Sequence[str]) -> tuple[str, ...]:
        return tuple(filter(None, (item.choice(choices) for item in self.items())))

    def flag(self, default: bool) -> bool:
        word = self.choice(("true", "false", "yes", "no"))
        return default if word is None else word in ("true", "yes")

    def one_of(self, *keys: str) -> str | None:
        """Return which of several alternative keys this mapping has. None or two is a fault."""
        present = [key for key in keys if self.has(key) and self[key]]
        if len(present) > 1:
            problem = _(
                "{first} and {second} cannot be combined.", first=present[0], second=present[1]
            )
            self[present[1]].fault(problem, _("Keep one of the two."))
        if not present and self.is_mapping and not any(map(self.has_misspelt, keys)):
            self.fault(
                _("{key} is incomplete.", key=self.key),
                _("Add one of: {keys}.", keys=", ".join(keys)),
            )
        return present[0] if present else None

    def one_or_other(self, usual: str, other: str) -> None:
        """Require exactly one of two keys. With neither, the usual one is reported missing."""
        if self[other]:
            self.one_of(usual, other)
        elif not (self.has_misspelt(usual) or self.has_misspelt(other)):
            self[usual].require()


def parse_id(text: str) -> str:
    if not _is_id(text):
        raise GasbillError(
            _("{text} cannot be an id.", text=quoted(text)),
            _("Use up to 64 letters, digits and hyphens, such as floor-heating."),
        )
    return narrow(text).lower()


def identified(mapping: Field) -> dict[str, Field]:
    """Return a mapping's entries by id. Ids that differ only in case are the same."""
    return keyed(mapping, parse_id)


def keyed(mapping: Field, parse: Callable[[str], T]) -> dict[T, Field]:
    """Return a mapping's entries by what their keys mean, so 2025-02 and 2025/2 are one key."""
    found: dict[T, Field] = {}
    for entry in mapping.entries():
        key = entry.read_key(parse)
        if key in found:
            problem = _(
                "{key} is written twice; it is also on line {line}.",
                key=quoted(entry.key),
                line=found[key].line,
            )
            entry.fault(problem, _("Keep one of the two."))
        elif key is not None:
            found[key] = entry.require()
    return found


def root_of(source: Source) -> Field | None:
    """Return a file's top mapping, or None with the reason among the source's faults."""
    node = parse_yaml(source)
    root = Field(source, source.path.name, node.line if node else 1, node)
    return root if root and _is_readable_format(root) else None


def _is_readable_format(root: Field) -> bool:
    """Return False, with one fault, for a later format, whose keys would only mislead."""
    version = root["format"].integer(Quantity("format", str(FORMAT), 999_999, 1, 0))
    if version is None or version <= FORMAT:
        return True
    root["format"].fault(
        _(
            "The file is in format {version}, and this gasbill reads format {known}.",
            version=version,
            known=FORMAT,
        ),
        _("Upgrade gasbill."),
    )
    return False
