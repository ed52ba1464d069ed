"""Reading the columns that need no guess: those that the user or a sure header names."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.i18n import _, listing
from gasbill.inputs.table import INPUTS
from gasbill.ledger.columns import Binding, Columns
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import WORDS, input_for_header, normal_header
from gasbill.loading.layout import Layout
from gasbill.loading.source import FaultyFiles
from gasbill.model.names import suggest_named
from gasbill.model.offers import Discount, Fee
from gasbill.text.spelling import fold, suggest


def by_headers(
    titles: list[str], mapping: Mapping[str, Sequence[str]], names: TariffNames
) -> Columns:
    """Bind the columns that the user mapped, and those whose headers leave no doubt."""
    columns = Columns(titles, [], declined=frozenset(name for name in mapping if not mapping[name]))
    for word, mapped in mapping.items():
        target, offer = _target(word, names)
        for title in mapped:
            columns.bindings.append(_stated(columns, target, offer, columns.position(title), names))
    words = list(map(normal_header, titles))
    for position in columns.unread():
        name, is_sure = input_for_header(titles[position])
        if name is None or not is_sure or name in mapping:
            continue
        if _is_a_bills_amount(words[position], words) or may_be_an_amount(titles[position]):
            continue
        if columns.holds_all_of(name):
            raise two_columns(columns, name, position)
        columns.bindings.append(Binding(name, position))
    return columns


def _is_a_bills_amount(word: str, all_words: Sequence[str]) -> bool:
    """Return whether `discount` or `fee` heads a column of yen, as in a file of finished bills."""
    if word == "discount":
        return "discounts" in all_words or {"total", "unitrate"} <= set(all_words)
    return word == "fee" and "totalbeforetax" in all_words


def may_be_an_amount(title: str) -> bool:
    """Return whether a header, such as 調整額, may mean each customer's amount and not a rate."""
    per_m3 = re.search("/m3|m3あたり|m3当|単価|単位料金", fold(title))
    return input_for_header(title)[0] in ("adjustment", "subsidy") and not per_m3


def two_columns(columns: Columns, name: str, position: int) -> GasbillError:
    """Return the refusal for a second column that looks like an input which already has one."""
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
    titles: list[str], layout: Layout, names: TariffNames, is_filled: Callable[[int], bool]
) -> Columns:
    """Bind the columns as a layout says. One that it does not list stops the run."""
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
    """Return whether a text is a column's position: a number that is not also a header."""
    return bool(re.fullmatch("[0-9]{1,4}", text)) and text not in map(fold, titles)


def _located(columns: Columns, column: str | int) -> int:
    """Return the position, from 0, of a column that a layout gives by header or by number."""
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


def _check_code(name: str, names: TariffNames, text: str) -> None:
    """Refuse what a layout says a code means, if that is no value of the input."""
    if name == "plan" and not names.plan(text):
        plans = [plan for tariff in names.tariffs for plan in tariff.plans]
        raise GasbillError(_("Unknown plan {name}.", name=quoted(text)), suggest_named(text, plans))
    if name in ("discounts", "fees") and not names.are_claims(text, name):
        offers = [each for tariff in names.tariffs for each in tariff.offers[name]]
        raise GasbillError(
            _("{text} is not known here.", text=quoted(text)), suggest_named(text, offers)
        )
    INPUTS[name].read(text)


def _target(word: str, names: TariffNames) -> tuple[str, Discount | Fee | None]:
    """Return the input that a word names, with the discount or fee if it names one of those."""
    if name := WORDS.get(fold(word)):
        return name, None
    if found := names.any_offer(word):
        return found
    raise UsageError(
        _("{text} is not an input.", text=quoted(word)),
        suggest(word, (each.label for each in INPUTS.values())),
    )


def _stated(
    columns: Columns, name: str, offer: Discount | Fee | None, position: int, names: TariffNames
) -> Binding:
    """Bind a column that the user named. Under one discount's own name, it holds its ticks."""
    headed = names.any_offer(columns.titles[position])
    if offer is None and headed and headed[0] == name:
        offer = headed[1]
    return Binding(name, position, offer, "stated")
