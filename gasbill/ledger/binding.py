"""From a layout, saved or detected, to the columns that a run reads."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from gasbill.errors import GasbillError, UsageError, quoted
from gasbill.i18n import _, listing, sentences
from gasbill.inputs.sale_inputs import SALES
from gasbill.inputs.table import INPUTS
from gasbill.ledger.book_kinds import BOOKS, book_input
from gasbill.ledger.columns import Binding, Columns, locate, positions_headed
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import HEADERS
from gasbill.loading.layout_file import READINGS, Layout, Reference, RowRules
from gasbill.loading.source import FaultyFiles
from gasbill.model.names import suggest_named
from gasbill.model.request import Request
from gasbill.text.spelling import fold, suggest

_OTHER_READING = {"previous_reading": "current_reading", "current_reading": "previous_reading"}


def bind(layout: Layout, titles: list[str], names: TariffNames) -> Columns:
    """Bind the columns as a layout says. A saved layout's faults are raised together."""
    columns = Columns(titles, [])
    for word, references in layout.columns.items():
        for column, line in references:
            with _as_a_fault_of(layout, line):
                columns.bindings.append(binding_for(word, column, titles, names, layout.book))
    for column, line in layout.sales:
        with _as_a_fault_of(layout, line):
            if (position := locate(titles, column)) not in columns.unread():
                raise GasbillError(
                    _("{name} is given twice.", name=quoted(titles[position])),
                    _("Keep one of the two."),
                )
            columns.bindings.append(Binding(SALES, position))
    for name, codes in layout.codes.items():
        for text, meaning, line in codes.values():
            with _as_a_fault_of(layout, line, f"{text}: "):
                require_a_value(name, meaning, names)
    if layout.source and layout.source.faults:
        raise FaultyFiles(layout.source.faults)
    return columns


@contextmanager
def _as_a_fault_of(layout: Layout, line: int, prefix: str = "") -> Iterator[None]:
    """Record a refusal as a fault on a saved layout's line. A detected layout has no lines."""
    try:
        yield
    except GasbillError as error:
        if layout.source is None:
            raise
        ask = _("If the file's form has changed, 'gasbill run --ask' adapts the layout.")
        layout.source.fault(line, prefix + error.problem, sentences(error.remedy, ask))


def binding_for(
    word: str, column: str | int, titles: list[str], names: TariffNames, book: str = READINGS
) -> Binding:
    """Bind a column to an input, a discount or a fee.

    A column of discounts or fees that is headed with the name of one holds its ticks or amounts.
    """
    kind = BOOKS[book]
    name = book_input(book, word) if kind.has_entries else HEADERS.get(fold(word))
    if name and name in kind.inputs:
        position = locate(titles, column)
        field, offer = names.any_offer(titles[position]) or (None, None)
        return Binding(name, position, offer if field == name else None)
    if not kind.has_entries and (found := names.any_offer(word)):
        return Binding(found[0], locate(titles, column), found[1])
    raise UsageError(
        _("{text} is not an input.", text=quoted(word)),
        suggest(word, (each.label for each in kind.inputs.values())),
    )


def without_a_lone_reading(columns: Columns, options: Request) -> Columns:
    """Leave one reading unread if it stands beside a usage, since it has nothing to add."""
    lone = [
        name
        for name, other in _OTHER_READING.items()
        if columns.has("usage") and not columns.has(other) and options.value(other) is None
    ]
    return columns._replace(bindings=[each for each in columns.bindings if each.input not in lone])


def positions_of(references: Iterable[Reference], titles: Sequence[str]) -> set[int]:
    """Return the columns that a list such as `ignore` names. The file may lack some."""
    positions: set[int] = set()
    for column, _line in references:
        headed = positions_headed(titles, column) if isinstance(column, str) else []
        if headed:
            positions.update(headed)
        elif (number := str(column).removeprefix("#")).isdecimal():
            positions.add(int(number[:9]) - 1)
    return positions & set(range(len(titles)))


def unlisted_columns(layout: Layout, rules: RowRules, columns: Columns) -> list[int]:
    """Return the positions of the columns that neither a saved layout nor a rule names."""
    in_rules = (rule.column for rule in (*rules.only, *rules.skip))
    references = [*layout.ignore, *layout.watch, *layout.undecided, *in_rules]
    listed = positions_of(references, columns.titles)
    return [at for at in columns.unread() if at not in listed]


def new_columns(
    layout: Layout, rules: RowRules, columns: Columns, is_filled: Callable[[int], bool]
) -> list[int]:
    """Return the unlisted columns that have a header or any cell."""
    unlisted = unlisted_columns(layout, rules, columns)
    return [at for at in unlisted if columns.titles[at].strip() or is_filled(at)]


def require_all_listed(
    layout: Layout, rules: RowRules, columns: Columns, is_filled: Callable[[int], bool]
) -> None:
    """Refuse a file that has a column which its saved layout does not list."""
    titles = columns.titles
    if unlisted := new_columns(layout, rules, columns, is_filled):
        raise GasbillError(
            _(
                "The layout {path} does not list the column {titles}.",
                path=layout.source and layout.source.path,
                titles=listing(quoted(titles[at] or str(at + 1)) for at in unlisted),
            ),
            _(
                "Add it under columns, or under ignore if it changes no bill. "
                "'gasbill run --ask' does that for you."
            ),
        )


def require_a_value(name: str, text: str, names: TariffNames) -> None:
    """Refuse a text that is no value of the input `name`, such as a plan that no tariff has."""
    if name == "plan" and not names.plan(text):
        plans = [plan for tariff in names.tariffs for plan in tariff.plans]
        raise GasbillError(_("Unknown plan {name}.", name=quoted(text)), suggest_named(text, plans))
    if name in ("discounts", "fees") and not names.are_claims(text, name):
        offers = [each for tariff in names.tariffs for each in tariff.offers[name]]
        raise GasbillError(
            _("{text} is not known here.", text=quoted(text)), suggest_named(text, offers)
        )
    INPUTS[name].read(text)
