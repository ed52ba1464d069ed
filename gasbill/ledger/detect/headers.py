"""What the headers alone say each column holds. The cells may yet overturn a likely one."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from gasbill.errors import GasbillError
from gasbill.i18n import _, listing, mention
from gasbill.inputs.table import INPUTS
from gasbill.ledger import words
from gasbill.ledger.binding import binding_for
from gasbill.ledger.book_kinds import BOOKS, as_standing, book_input, header_preference
from gasbill.ledger.columns import Binding, Columns, numbered, shown_title
from gasbill.ledger.own_files import recorded_inputs, result_columns
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import (
    has_usage,
    input_for_header,
    is_rate_table,
    month_in_header,
    normal_header,
    preference,
)
from gasbill.model.month import Month
from gasbill.model.request import ADDRESS_INPUTS, USAGE_INPUTS
from gasbill.text.spelling import fold


class MeterColumns(NamedTuple):
    """The positions of columns whose figures fit a meter's two readings, and any usage."""

    previous_reading: int
    current_reading: int
    usage: int | None
    # Whether enough rows fit, in a plausible unit, for the columns to be read without asking.
    is_sure: bool


class HeaderReading(NamedTuple):
    """The columns as their headers name them, with the best header for each input."""

    columns: Columns
    # The positions that the user or a sure header settled. The other bindings are only likely.
    certain: frozenset[int]
    # Each input that has several sure headers, with their positions. None of them is bound.
    rivals: Mapping[str, Sequence[int]] = {}
    # The bindings that only arithmetic gave, and each way that it found to read the meters.
    inferred: Sequence[Binding] = ()
    meters: Sequence[MeterColumns] = ()

    @property
    def names_a_usage(self) -> bool:
        """Whether the file can be billed by its headers alone."""
        return has_usage(each.input for each in self.columns.bindings if each not in self.inferred)


def by_headers(
    titles: list[str], mapping: Mapping[str, Sequence[str]], names: TariffNames, month: Month | None
) -> HeaderReading:
    """Bind the columns that the user mapped, then sure headers, then likely ones."""
    stated = [binding_for(word, each, titles, names) for word in mapping for each in mapping[word]]
    columns = Columns(titles, stated)
    free = sorted(set(columns.unread()) - never_judged(titles))
    rivals = {}
    for name, positions in _sure_headers(titles, free).items():
        if name in mapping:
            continue
        if len(positions) > 1:
            rivals[name] = positions
        else:
            columns.bindings.append(Binding(name, positions[0]))
    certain = frozenset(binding.position for binding in columns.bindings)
    for at in sorted(set(free) - certain, key=lambda at: (preference(titles[at]), at)):
        likely = _likely_input(at, titles, month)
        if likely is None or likely in rivals or (likely in mapping and not mapping[likely]):
            continue
        if likely == "payment_method":  # bound last, since its cells may also name discounts
            continue
        if likely in ADDRESS_INPUTS or not columns.has(likely):
            columns.bindings.append(Binding(likely, at))
    for name, at in recorded_inputs(titles).items():
        # The office's own column of plans may yet be found by its cells.
        if name not in ("plan", *mapping, *rivals) and not columns.has(name):
            columns.bindings.append(Binding(name, at))
            certain |= {at}
    return HeaderReading(columns, certain, rivals)


def by_books_headers(book: str, titles: list[str], names: TariffNames) -> HeaderReading:
    """Bind the columns of one of the other books to the inputs that it may have."""
    if BOOKS[book].has_entries:
        return _of_entries(book, titles)
    return _of_a_customer_list(titles, names)


def _of_a_customer_list(titles: list[str], names: TariffNames) -> HeaderReading:
    """Read the headers as a ledger's, and keep the inputs that stand from month to month."""
    found = by_headers(titles, {}, names, None)
    standing = ((as_standing(name), at) for name, at, _offer in found.columns.bindings)
    columns = Columns(titles, [])
    for name, at in standing:
        if name and (name in ADDRESS_INPUTS or not columns.has(name)):
            columns.bindings.append(Binding(name, at))
    rivals = {name: each for name, each in found.rivals.items() if as_standing(name)}
    return HeaderReading(columns, found.certain - set(columns.unread()), rivals)


def _of_entries(book: str, titles: list[str]) -> HeaderReading:
    """Give each input of a book of entries the best of the columns whose headers name it."""
    columns = Columns(titles, [])
    for at in sorted(columns.unread(), key=lambda at: header_preference(book, titles[at])):
        if (name := book_input(book, titles[at])) and not columns.has(name):
            columns.bindings.append(Binding(name, at))
    return HeaderReading(columns, frozenset())


def _sure_headers(titles: Sequence[str], positions: Iterable[int]) -> dict[str, list[int]]:
    """Return the columns whose headers leave no doubt, by input."""
    found: dict[str, list[int]] = {}
    for at in positions:
        name, is_sure = input_for_header(titles[at])
        if name and is_sure and not may_be_an_amount(titles[at]) and not _is_a_result(at, titles):
            found.setdefault(name, []).append(at)
    return found


def _likely_input(at: int, titles: Sequence[str], month: Month | None) -> str | None:
    """Return the input that a header names, unless only its cells can tell."""
    name, is_sure = input_for_header(titles[at])
    if is_sure or name in ("discounts", "fees") or may_be_an_amount(titles[at]):
        return None
    number = month_in_header(titles[at])
    if name not in USAGE_INPUTS or number is None:
        return name
    # Of a column for each month, the reading month's is read. Of just one or two, the later is.
    months = {month_in_header(each) for each in titles if input_for_header(each)[0] == name}
    current = month.number if month and month.number in months else None
    has_plain_readings = ("current_reading", True) in map(input_for_header, titles)
    if current is None and len(months) <= (1 if name == "usage" else 2) and not has_plain_readings:
        current = next(each for each in months if each and each % 12 + 1 not in months)
    if name != "usage" and number % 12 + 1 == current:
        return "previous_reading"
    return name if number == current else None


def _is_a_result(at: int, titles: Sequence[str]) -> bool:
    """Return whether `discount` or `fee` heads a column of yen, as in a file of finished bills."""
    word = normal_header(titles[at])
    if word not in ("discount", "fee"):
        return False
    others = set(map(normal_header, titles))
    if word == "discount":
        return "discounts" in others or {"total", "unitrate"} <= others
    return "totalbeforetax" in others


def may_be_an_amount(title: str) -> bool:
    """Return whether a header, such as 調整額, may mean each customer's amount and not a rate."""
    per_m3 = re.search(words.PER_CUBIC_METRE, fold(title))
    return input_for_header(title)[0] in ("adjustment", "subsidy") and not per_m3


def never_judged(titles: Sequence[str]) -> set[int]:
    """Return the columns that are no part of the readings: gasbill's results, or a rate table."""
    return {*result_columns(titles), *_side_table(titles)}


def _side_table(titles: Sequence[str]) -> range:
    """Return the columns of a table of prices that stands to the right, beyond an empty column."""
    gaps = [at for at, title in enumerate(titles) if at and not title.strip()]
    if gaps and is_rate_table(titles[gaps[0] :]) and any(map(str.strip, titles[: gaps[0]])):
        inputs = {input_for_header(title)[0] for title in titles[: gaps[0]]}
        if inputs & set(USAGE_INPUTS):
            return range(gaps[0], len(titles))
    return range(0)


def rivalry(name: str, positions: Sequence[int], titles: Sequence[str]) -> GasbillError:
    """Return the refusal for several columns that all look like one input."""
    first, second = (shown_title(titles, at) for at in positions[:2])
    choices = (mention("column", f"{name}={numbered(at)}") for at in positions)
    return GasbillError(
        _(
            "Both {first} and {second} look like the column for {name}.",
            first=first,
            second=second,
            name=INPUTS[name].label,
        ),
        _("Give one of {choices} to say which is read.", choices=listing(choices)),
    )
