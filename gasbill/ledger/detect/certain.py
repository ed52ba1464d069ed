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
    """The mapped columns, and those whose headers leave no doubt."""
    columns = Columns(titles, [], frozenset(name for name in mapping if not mapping[name]))
    for word, mapped in mapping.items():
        name, offer = _target(word, names)
        columns.bindings.extend(
            _stated(columns, name, offer, columns.position(title), names) for title in mapped
        )
    words = list(map(normal_header, titles))
    for position in columns.unread():
        found, sure = input_for_header(titles[position])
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
    return input_for_header(title)[0] in ("adjustment", "subsidy") and not per_m3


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
    titles: list[str], layout: Layout, names: TariffNames, is_filled: Callable[[int], bool]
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


def _check_code(name: str, names: TariffNames, text: str) -> None:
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
    """A column of discounts that is headed with one discount's name holds ticks for it."""
    headed = names.any_offer(columns.titles[position])
    if offer is None and headed and headed[0] == name:
        offer = headed[1]
    return Binding(name, position, offer, "stated")
