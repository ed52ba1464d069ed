"""Telling whether a column such as 調整額 holds the month's rate or each customer's amount."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.engine.timing import Timing
from gasbill.errors import GasbillError
from gasbill.ledger.cells import RowReader
from gasbill.ledger.detect.evidence import Evidence
from gasbill.ledger.vocabulary import input_for_header, normal_header
from gasbill.model.numbers import ONE, exact
from gasbill.model.quantities import SIGNED_AMOUNT
from gasbill.model.request import Request, Supplied

_LARGEST_RATES = {"adjustment": 500, "subsidy": 50}


@exact
def is_a_rate(at: int, title: str, reader: RowReader, evidence: Evidence) -> bool:
    """Return whether a column's figures are plausible as the month's adjustment or subsidy."""
    name = input_for_header(title)[0] or ""
    cases = list(_cases(at, name, reader, evidence))
    # Some customers may have no subsidy, as a rate or as an amount.
    telling = [case for case in cases if case.value] or cases
    if all(case.is_amount for case in telling) and not (
        cases and all(case.is_the_rate for case in telling)
    ):
        return False
    return _is_plausible(name, cases, exact_name=normal_header(title) == name)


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


def _cases(at: int, name: str, reader: RowReader, evidence: Evidence) -> Iterator[_Case]:
    """Yield a case for each example of each different value in a column."""
    calculator = evidence.calculator
    for usage, row in evidence.profile.examples(at):
        with suppress(GasbillError):  # a bad row is refused when it is priced
            value = reader.number(row[at], SIGNED_AMOUNT)
            request = reader.request(row)[0].updated(**{name: None})
            tariff, month, _period = timing = calculator.timing(request)
            rates = _known_rates(name, request, timing, calculator)
            yield _Case(value, usage, (tariff.id, month, request.terms.plan), rates)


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
