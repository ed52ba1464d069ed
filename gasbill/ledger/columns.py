"""Which column holds which input, where the user or a header says so for certain."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from gasbill.engine.claims import one_by_one
from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.i18n import _, listing
from gasbill.inputs.parsers import parse_claims
from gasbill.inputs.table import INPUTS
from gasbill.ledger.vocabulary import WORDS, meaning, normal
from gasbill.loading.layout import PLURAL_INPUTS, Layout
from gasbill.loading.source import FaultyFiles
from gasbill.model.names import N, find, offer_named
from gasbill.model.offers import Discount, Fee
from gasbill.model.tariff import Plan, Tariff
from gasbill.text.spelling import fold, offer


class Names(NamedTuple):
    """All that the tariffs in play have a name for."""

    tariffs: Sequence[Tariff]

    def plan(self, text: str) -> Plan | None:
        return self._find(text, (tariff.plans for tariff in self.tariffs))

    def offer(self, text: str, field: str) -> Discount | Fee | None:
        return self._find(text, (tariff.offers[field] for tariff in self.tariffs))

    def any_offer(self, text: str) -> tuple[str, Discount | Fee] | None:
        """The discount or fee of this name, with the input that claims it."""
        bare = re.sub(r"\s*[(（][^()（）]*[)）]\s*$", "", text)
        found = (
            (field, self.offer(name, field))
            for name in (text, bare)
            for field in ("fees", "discounts")
        )
        return next(((field, offer) for field, offer in found if offer), None)

    def claimed(self, text: str, field: str) -> set[str | None]:
        """The ids that a cell claims, with None for what is no discount or fee."""
        offers = [offer for tariff in self.tariffs for offer in tariff.offers[field]]
        with suppress(GasbillError):
            found = (
                self.offer(claim.name, field) for claim in one_by_one(parse_claims(text), offers)
            )
            return {offer.id if offer else None for offer in found}
        return {None}

    def are_claims(self, text: str, field: str) -> bool:
        return None not in self.claimed(text, field)

    @staticmethod
    def _find(text: str, groups: Iterable[Sequence[N]]) -> N | None:
        with suppress(GasbillError):
            return next(filter(None, (find(text[:200], group) for group in groups)), None)
        return None


class Binding(NamedTuple):
    """A column that is read."""

    input: str
    position: int
    # The discount or fee whose amounts or ticks the column holds.
    offer: Discount | Fee | None = None
    # What showed it: "header", "cells", or "stated" by the user.
    evidence: str = "header"


class Columns(NamedTuple):
    titles: list[str]
    bindings: list[Binding]
    # Inputs that the user said not to read.
    declined: frozenset[str] = frozenset()

    def of(self, name: str | None) -> list[Binding]:
        return [binding for binding in self.bindings if binding.input == name]

    def positions(self, *names: str) -> list[int]:
        return [binding.position for binding in self.bindings if binding.input in names]

    def has(self, *names: str) -> bool:
        return bool(self.positions(*names))

    def holds_all_of(self, name: str) -> bool:
        """Whether the file has the input itself, and not only one discount's or fee's column."""
        return any(binding.offer is None for binding in self.of(name))

    def title(self, name: str | None) -> str | None:
        return listing(self.titles[binding.position].strip() for binding in self.of(name)) or None

    def unread(self) -> list[int]:
        read = {binding.position for binding in self.bindings}
        return [at for at in range(len(self.titles)) if at not in read]

    def position(self, title: str) -> int:
        found = [n for n, cell in enumerate(self.titles) if fold(cell) == fold(title)]
        if not found:
            raise GasbillError(
                _("There is no column {name}.", name=quoted(title)), offer(title, self.titles)
            )
        if len(found) > 1:
            raise GasbillError(
                _("{text} is the name of more than one entry.", text=quoted(title)),
                _("Rename one of the columns."),
            )
        return found[0]


def parse_mapping(options: Iterable[str]) -> dict[str, list[str]]:
    """`INPUT=HEADER` options. An empty header stops that input being read from the file."""
    mapping: dict[str, list[str]] = {}
    for option in options:
        word, equals, title = option.replace("＝", "=").partition("=")
        name = WORDS.get(fold(word), word.strip())
        if not equals:
            raise UsageError(
                _("{@column} takes INPUT=HEADER, but got {text}.", text=quoted(option)),
                _("Write it like usage=当月量."),
            )
        if name in mapping and name not in PLURAL_INPUTS:
            raise UsageError(_("{name} is given twice.", name=name), _("Give one of them."))
        mapping.setdefault(name, []).extend(filter(None, [title.strip()]))
    return mapping


def by_headers(titles: list[str], mapping: Mapping[str, Sequence[str]], names: Names) -> Columns:
    """The mapped columns, and those whose headers leave no doubt."""
    columns = Columns(titles, [], frozenset(name for name in mapping if not mapping[name]))
    for word, mapped in mapping.items():
        name, offer = _target(word, names)
        columns.bindings.extend(
            _stated(columns, name, offer, columns.position(title), names) for title in mapped
        )
    words = list(map(normal, titles))
    for position in columns.unread():
        found, sure = meaning(titles[position])
        # Beside `discounts`, or in a file of finished bills, `discount` is an amount of yen.
        is_amount = words[position] == "discount" and (
            "discounts" in words or {"total", "unitrate"} <= set(words)
        )
        is_amount |= words[position] == "fee" and "totalbeforetax" in words
        if (
            not (found and sure)
            or found in mapping
            or is_amount
            or may_be_an_amount(titles[position])
        ):
            continue
        if columns.holds_all_of(found):
            raise two_columns(columns, found, position)
        columns.bindings.append(Binding(found, position))
    return columns


def may_be_an_amount(title: str) -> bool:
    """調整額 and 支援額 may hold the month's rate, or each customer's amount."""
    per_m3 = re.search("/m3|m3あたり|m3当|単価|単位料金", fold(title))
    return meaning(title)[0] in ("adjustment", "subsidy") and not per_m3


def two_columns(columns: Columns, name: str, position: int) -> GasbillError:
    return GasbillError(
        _(
            "Both {first} and {second} look like the column for {name}.",
            first=quoted(columns.title(name) or ""),
            second=quoted(columns.titles[position]),
            name=INPUTS[name].label,
        ),
        _("Choose one with {@column} {name}=HEADER, or rename the other.", name=name),
    )


def by_layout(
    titles: list[str], layout: Layout, names: Names, is_filled: Callable[[int], bool]
) -> Columns:
    """Nothing is detected, and a column that the layout does not list stops the run."""
    columns, source = Columns(titles, []), layout.source
    for word, references in layout.columns.items():
        for column, line in references:
            try:
                name, offer = _target(word, names)
                columns.bindings.append(
                    _stated(columns, name, offer, _located(columns, column), names)
                )
            except GasbillError as error:
                source.fault(line, error.problem, error.remedy)
    for name, codes in layout.codes.items():
        for field in codes.values():
            field.read(partial(_check_code, name, names))
    if source.faults:
        raise FaultyFiles(source.faults)
    ignored = {
        int(column) if isinstance(column, int) or _is_position(column, titles) else fold(column)
        for column, _line in layout.ignore
    }
    unlisted = [
        at
        for at in columns.unread()
        if not {at + 1, fold(titles[at])} & ignored and (titles[at].strip() or is_filled(at))
    ]
    if unlisted:
        raise GasbillError(
            _(
                "The layout {path} does not list the column {titles}.",
                path=source.path,
                titles=listing(quoted(titles[at] or str(at + 1)) for at in unlisted),
            ),
            _("Add it under columns, or under ignore if it changes no bill."),
        )
    return columns


def _is_position(text: str, titles: Sequence[str]) -> bool:
    """A quoted number is a header where the file has one that reads so."""
    return bool(re.fullmatch("[0-9]{1,4}", text)) and text not in map(fold, titles)


def _located(columns: Columns, column: str | int) -> int:
    if isinstance(column, str):
        if not _is_position(column, columns.titles):
            return columns.position(column)
        column = int(column)
    if not 1 <= column <= len(columns.titles):
        raise GasbillError(
            _("There is no column {name}.", name=column),
            _("Give a number from {low:,} to {high:,}.", low=1, high=len(columns.titles)),
        )
    return column - 1


def _check_code(name: str, names: Names, text: str) -> None:
    if name == "plan" and not names.plan(text):
        plans = [plan for tariff in names.tariffs for plan in tariff.plans]
        raise GasbillError(_("Unknown plan {name}.", name=quoted(text)), offer_named(text, plans))
    if name in ("discounts", "fees") and not names.are_claims(text, name):
        offers = [each for tariff in names.tariffs for each in tariff.offers[name]]
        raise GasbillError(
            _("{text} is not known here.", text=quoted(text)), offer_named(text, offers)
        )
    INPUTS[name].read(text)


def _target(word: str, names: Names) -> tuple[str, Discount | Fee | None]:
    if name := WORDS.get(fold(word)):
        return name, None
    if found := names.any_offer(word):
        return found
    raise UsageError(
        _("{text} is not an input.", text=quoted(word)),
        offer(word, (each.label for each in INPUTS.values())),
    )


def _stated(
    columns: Columns, name: str, offer: Discount | Fee | None, position: int, names: Names
) -> Binding:
    """A column of discounts that is headed with one discount's name holds ticks for it."""
    headed = names.any_offer(columns.titles[position])
    if offer is None and headed and headed[0] == name:
        offer = headed[1]
    return Binding(name, position, offer, "stated")
