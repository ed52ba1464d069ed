"""Telling whether a column such as 調整額 holds the month's rate or each customer's amount."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.engine.meter import metered_usage
from gasbill.engine.timing import Timing
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.ledger.cells import RowReader
from gasbill.ledger.columns import Binding, Columns
from gasbill.ledger.detect.headers import may_be_an_amount
from gasbill.ledger.detect.sample import Sample
from gasbill.ledger.vocabulary import input_for_header, normal_header
from gasbill.model.caveat import WarningNote
from gasbill.model.numbers import ONE, exact
from gasbill.model.quantities import SIGNED_AMOUNT
from gasbill.model.request import Request, Supplied

# How many of a column's different values are tested.
_TESTED_VALUES = 300
_ROWS_PER_VALUE = 5
_LARGEST_RATES = {"adjustment": 500, "subsidy": 50}


@exact
def read_rates(
    columns: Columns, sample: Sample, reader: RowReader, calculator: Calculator
) -> dict[int, str]:
    """Bind 調整額 or 支援額 where it is plausible as a rate. Return what to say of the others."""
    said = {}
    for at in reversed(columns.unread()):
        title, name = columns.titles[at], input_for_header(columns.titles[at])[0]
        if not (name and may_be_an_amount(title)) or name in columns.declined or columns.has(name):
            continue
        cases = list(_cases(at, name, sample, reader, calculator))
        if (
            cases
            and all(case.is_amount for case in cases)
            and not all(case.is_the_rate for case in cases)
        ):
            said[at] = _(
                "The column {title} holds the month's rate times the usage, which each bill has "
                "anyway.",
                title=quoted(title),
            )
        elif _is_plausible(name, cases, exact_name=normal_header(title) == name):
            columns.bindings.append(Binding(name, at, evidence="cells"))
        else:
            said[at] = WarningNote(
                _(
                    "The column {title} does not look like the month's rate per m3, so it is not "
                    "read. "
                    "If it is that rate, give {@column} {name}={title}. "
                    "If it is an amount to bill, "
                    "give the tariff a fee or discount of that name with 'yen: given'.",
                    title=quoted(title),
                    name=name,
                )
            )
    return said


class _Case(NamedTuple):
    """One row's cell, beside what the tariff's own data gives for its month."""

    value: Decimal
    usage: Decimal
    group: object
    # Before the subsidy, then net of it; or the subsidy with and without tax.
    rates: tuple[Decimal, ...]

    @property
    def is_the_rate(self) -> bool:
        return bool(self.rates) and self.rates[0] == self.value

    @property
    def is_amount(self) -> bool:
        return any(abs(abs(self.value) - abs(rate * self.usage)) <= 1 for rate in self.rates)


def _cases(
    at: int, name: str, sample: Sample, reader: RowReader, calculator: Calculator
) -> Iterator[_Case]:
    """Yield a case for the first few rows of each different value in a column."""
    rows_by_value: dict[str, list[tuple[str, ...]]] = {}
    for row in sample.rows():
        if row[at].strip() and len(rows_by_value) < _TESTED_VALUES:
            rows_by_value.setdefault(row[at], []).append(row)
    for row in chain.from_iterable(rows[:_ROWS_PER_VALUE] for rows in rows_by_value.values()):
        with suppress(GasbillError):  # a bad row is refused when it is priced
            value = reader.number(row[at], SIGNED_AMOUNT)
            request = reader.request(row)[0].updated(**{name: None})
            tariff, month, _period = timing = calculator.timing(request)
            usage, _notes = metered_usage(
                request.meter, tariff.meter_step, tariff.is_meter_step_assumed
            )
            rates = _known_rates(name, request, timing, calculator)
            yield _Case(value, Decimal(usage), (tariff.id, month, request.terms.plan), rates)


def _known_rates(
    name: str, request: Request, timing: Timing, calculator: Calculator
) -> tuple[Decimal, ...]:
    """Return the month's adjustment or subsidy as the data has it, or nothing if it is unknown."""
    try:
        if name == "adjustment":
            known = calculator.adjustment(request)
            return tuple(rate for rate in (known.amount, known.net) if rate is not None)
        # Any unit rate will do: with one given, the subsidy is known without import prices.
        with_rate = Request(timing.tariff.id, timing.month, Supplied(unit_rate=ONE))
        known = calculator.adjustment(with_rate)
    except GasbillError:
        return ()
    return known.subsidy_with_tax, known.subsidy


def _is_plausible(name: str, cases: Sequence[_Case], *, exact_name: bool) -> bool:
    """Return whether a column's figures could be a rate per m3.

    A rate is small, has sen, and is the same for a whole month and plan. Some customers may have a
    subsidy of 0.
    """
    by_group = defaultdict(set)
    for case in cases:
        if abs(case.value) > _LARGEST_RATES[name] or (name == "subsidy" and case.value < 0):
            return False
        if name == "adjustment" and case.rates and not exact_name:
            is_net = case.value == case.rates[-1] != case.rates[0]
            if is_net or not (case.is_the_rate or case.value % 1):
                return False
        if case.value or name == "adjustment":
            by_group[case.group].add(case.value)
    return (exact_name and any(case.value % 1 for case in cases)) or all(
        len(values) == 1 for values in by_group.values()
    )
