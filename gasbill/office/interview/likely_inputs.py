"""What a column may hold, going by its header and its cells, with the likeliest first."""

from collections.abc import Iterator
from contextlib import suppress

from gasbill.errors import GasbillError
from gasbill.inputs.column_inputs import COLUMN_INPUTS
from gasbill.inputs.sale_inputs import SALES
from gasbill.inputs.table import INPUTS
from gasbill.ledger.book_kinds import BOOKS, book_input
from gasbill.ledger.columns import Binding
from gasbill.ledger.detect.by_shape import FirstRows
from gasbill.ledger.detect.dates import are_most, as_date
from gasbill.ledger.detect.obstacles import gives_a_usage
from gasbill.ledger.vocabulary import (
    header_has,
    is_blank,
    is_tick,
    says_none,
    subject_of,
)
from gasbill.ledger.words import BESIDE_THE_BILL, DISCOUNT_HEADER, FOOD, NOT_ABOUT_GAS, Subject
from gasbill.loading.layout_file import CODED_INPUTS, DATE_FORMS, READINGS
from gasbill.model.month import parse_date
from gasbill.model.quantities import AMOUNT
from gasbill.model.request import CLAIM_INPUTS, USAGE_INPUTS, Supplied
from gasbill.office.billing.likely_identity import likely_identity
from gasbill.office.interview.layout_trial import LayoutTrial

# A column with more different cells than this holds no codes.
MOST_CODES = 60
_NOT_OFFERED = ("utility", *Supplied._fields)
# What a column that was warned of may hold, by what its header is about.
_BY_SUBJECT = {
    Subject.PLAN: ("plan",),
    Subject.DISCOUNT: ("discounts",),
    Subject.BASIC_CHARGE: ("own_basic_charge",),
    Subject.UNIT_RATE: ("own_unit_rate",),
    Subject.MULTIPLIER: ("multiplier",),
    Subject.EXCHANGE: ("removed_reading", "installed_reading", "other_usage"),
    Subject.USAGE: ("other_usage",),
    Subject.PERIOD: ("days", "moved_in", "moved_out"),
}


def likely_inputs(at: int, trial: LayoutTrial) -> list[Binding]:
    """Return what the ledger lacks and this column may well hold."""
    ledger, title = trial.ledger, trial.titles[at]
    is_warned_of = bool(ledger.warnings_about(at))
    book = ledger.file.book
    by_header = book_input(book, title)
    names = [name for name, position in likely_identity(ledger).items() if position == at]
    names += [] if by_header else BOOKS[book].required
    if lacks_a_usage(trial):
        names = [*likely_meters(trial).get(at, ()), *names]
        names += [by_header] if by_header in USAGE_INPUTS else []
        names += [] if by_header or subject_of(title) else USAGE_INPUTS
    if is_warned_of:
        subject = subject_of(title)
        names += [by_header] if by_header else []
        names += [
            each.name for each in INPUTS.values() if title[1:] and title in each.japanese_name
        ]
        names += ["multiplier"] if 2 * trial.cells(at)["1"] > trial.cells(at).total() else []
        names += _BY_SUBJECT.get(subject, ()) if subject else ("moved_in", "moved_out")
        names += ["plan"] if any(map(ledger.names.plan, trial.cells(at))) else []
    possible = list(possible_inputs(at, trial))
    likely = [Binding(name, at) for name in dict.fromkeys(names) if not trial.columns.has(name)]
    named = ledger.names.any_offer(title)
    likely += (each for each in possible if named and each.offer and each.offer.id == named[1].id)
    if is_warned_of and not named and _may_head_sales(title):
        likely.append(Binding(SALES, at))
    return [each for each in likely if each in possible]


def lacks_a_usage(trial: LayoutTrial) -> bool:
    """Return whether the file is a ledger in which no column is read as a usage or readings."""
    is_a_ledger = trial.asked.file.book == READINGS
    return is_a_ledger and not gives_a_usage(trial.columns, trial.asked.options)


def _may_head_sales(title: str) -> bool:
    is_money = subject_of(title) in (Subject.MONEY, Subject.AMOUNT, Subject.EQUIPMENT)
    is_other_goods = header_has(NOT_ABOUT_GAS, title) or header_has(FOOD, title)
    return (is_money or is_other_goods) and not header_has(DISCOUNT_HEADER, title)


def may_be_the_plan(at: int, trial: LayoutTrial) -> bool:
    """Return whether a column divides the rows into as few groups as the tariff has plans."""
    cells, tariffs = trial.cells(at), trial.ledger.names.tariffs
    return (
        not BOOKS[trial.asked.file.book].has_entries
        and not (trial.columns.has("plan") or trial.asked.options.terms.plan)
        and 1 < len(cells) <= max(len(tariff.plans) for tariff in tariffs)
        and len(cells) < cells.total()
        and not any(is_blank(cell) or (is_tick(cell) and not cell.isdigit()) for cell in cells)
        and not header_has(BESIDE_THE_BILL, trial.titles[at])
    )


def likely_meters(trial: LayoutTrial) -> dict[int, list[str]]:
    """Return what each column would be, in each way that the figures fit a meter's readings."""
    sheet, month = trial.ledger.book.sheets[0], trial.asked.options.month
    found: dict[int, list[str]] = {}
    for fit in FirstRows(sheet, trial.columns, month, has_tenths=False).meters():
        for name in USAGE_INPUTS:
            if (at := getattr(fit, name)) is not None:
                found.setdefault(at, []).append(name)
    return found


def possible_inputs(at: int, trial: LayoutTrial) -> Iterator[Binding]:
    """Yield each input, discount and fee that a column's cells could be read as."""
    cells = [cell for cell in trial.cells(at) if not is_blank(cell)]
    book = trial.asked.file.book
    for name in BOOKS[book].inputs:
        if name not in _NOT_OFFERED and _could_hold(name, cells, trial):
            yield Binding(name, at)
    said = [cell for cell in cells if not says_none(cell)]
    are_amounts = all(_is_an_amount(cell.lstrip("-−▲△")) for cell in said)
    if are_amounts and book == READINGS:
        yield Binding(SALES, at)
    for field in () if BOOKS[book].has_entries else CLAIM_INPUTS:
        offers = (each for tariff in trial.ledger.names.tariffs for each in tariff.offers[field])
        for name in dict.fromkeys(each.id for each in offers):
            offer = trial.ledger.names.offer(name, field)
            if offer and (are_amounts if offer.given else all(map(is_tick, said))):
                yield Binding(field, at, offer)


def date_forms(name: str, cells: list[str], trial: LayoutTrial) -> list[str | None]:
    """Return the forms in which most of some cells are dates. None is the ordinary form."""
    month = trial.asked.options.month
    return [
        form
        for form in (None, *DATE_FORMS)
        if are_most([bool(as_date(cell, name, form, month)) for cell in cells[:MOST_CODES]])
    ]


def _could_hold(name: str, cells: list[str], trial: LayoutTrial) -> bool:
    if name in ("discounts", "fees") and not trial.ledger.names.claimable(name):
        return False
    if name in CODED_INPUTS:
        return len(cells) <= MOST_CODES or all(map(trial.ledger.names.plan, cells))
    if COLUMN_INPUTS[name].parse is parse_date:
        return bool(date_forms(name, cells, trial))
    return are_most([trial.can_read(Binding(name, 0), cell) for cell in cells[:MOST_CODES]])


def _is_an_amount(cell: str) -> bool:
    with suppress(GasbillError):
        AMOUNT.parse(cell)
        return True
    return False
