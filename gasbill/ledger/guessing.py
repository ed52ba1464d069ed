"""Reading a column for what its cells hold, where its header alone does not settle it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import chain
from typing import NamedTuple, cast

from gasbill.calculator import Calculator
from gasbill.engine.meter import metered_usage
from gasbill.errors import GasbillError, quoted
from gasbill.i18n import _
from gasbill.inputs.table import INPUTS
from gasbill.ledger.cells import RowReader, with_decimal_point
from gasbill.ledger.columns import Binding, Columns, Names, may_be_an_amount, two_columns
from gasbill.ledger.headers import has_usage, is_about_another_time, meaning, normal, preference
from gasbill.ledger.suspicion import is_blank, is_idle, is_result, is_total
from gasbill.model.caveat import Alert
from gasbill.model.month import parse_date
from gasbill.model.numbers import ONE, exact
from gasbill.model.quantities import READING, SIGNED_AMOUNT
from gasbill.model.request import Customer, Request, Supplied
from gasbill.sheets.values import Uncalculated
from gasbill.text.spelling import narrow

# How many of a column's different values are tested.
_TESTED_ROWS = 300
_LARGEST_RATES = {"adjustment": 500, "subsidy": 50}

_PAIRED = {"previous_reading": "current_reading", "current_reading": "previous_reading"}


class Sample(NamedTuple):
    """A file's first rows, by column, without those that are no customer's."""

    columns: Sequence[Sequence[str]]

    def values(self, at: int) -> set[str]:
        """The different things that a column says."""
        return {
            cell if isinstance(cell, Uncalculated) else cell.strip()
            for cell in set(self.columns[at])
        } - {""}

    def rows(self) -> Iterator[tuple[str, ...]]:
        return zip(*self.columns, strict=True)


def read_likely_headers(columns: Columns, sample: Sample, options: Request, names: Names) -> None:
    """Bind each header that names an input, if its cells read as that input."""
    titles = columns.titles
    for at in sorted(columns.unread(), key=lambda at: preference(titles[at])):
        name, given = meaning(titles[at])[0], names.any_offer(titles[at])
        if given and given[1].given:
            if not columns.declined & {given[0], given[1].id} and all(
                each.offer != given[1] for each in columns.bindings
            ):
                columns.bindings.append(Binding(given[0], at, given[1]))
        elif (
            name
            and not may_be_an_amount(titles[at])
            and _is_wanted(name, columns, names)
            and _reads_as(name, sample.values(at), columns)
        ):
            columns.bindings.append(Binding(name, at))
    for binding in list(columns.bindings):
        if (
            binding.evidence == "header"
            and not meaning(titles[binding.position])[1]
            and _lacks_partner(binding.input, columns, options)
        ):
            columns.bindings.remove(binding)
    _drop_contradicted(columns, sample)


def _is_wanted(name: str, columns: Columns, names: Names) -> bool:
    if (
        name in columns.declined
        or name in ("discounts", "fees")
        or (columns.has(name) and name != "address")
    ):
        return False
    if name == "paid":
        return any(tariff.payment for tariff in names.tariffs)
    # In a file of finished bills the unit rate is a result, which an audit must not take on trust.
    return not (name == "unit_rate" and any(map(is_total, columns.titles)))


def _reads_as(name: str, values: set[str], columns: Columns) -> bool:
    """A slip among good cells is to stop the run, and not to leave the column unread."""
    if name in Customer._fields:
        return True
    filled = [
        value for value in sorted(values)[:: len(values) // _TESTED_ROWS + 1] if not is_blank(value)
    ]
    good = sum(_is_attempt(name, value) for value in filled)
    is_sole_source = name in ("usage", *_PAIRED) and not has_usage(
        binding.input for binding in columns.bindings
    )
    return is_sole_source or good >= len(filled) * 0.8


def _is_attempt(name: str, value: str) -> bool:
    with suppress(GasbillError):
        INPUTS[name].read(value)
        return True
    is_date = INPUTS[name].parse is parse_date and re.fullmatch(
        r"\d{4}\D\d\d?\D\d+\D?", narrow(value)
    )
    return isinstance(value, Uncalculated) or bool(is_date)


def _lacks_partner(name: str, columns: Columns, options: Request) -> bool:
    def given(*names: str) -> bool:
        return columns.has(*names) or any(options.value(each) is not None for each in names)

    if name in _PAIRED:
        return not given(_PAIRED[name])
    if name in ("removed_reading", "installed_reading"):
        return not (given("previous_reading") and given("current_reading"))
    if name in ("previous_reading_date", "start", "paid"):
        return not given("reading_date", "end")
    if name in ("end", "period"):
        return not given("start", "days", "previous_reading_date", "moved_in")
    return False


def _drop_contradicted(columns: Columns, sample: Sample) -> None:
    """A stated usage stands without readings that need a rollover or another meter step."""
    usage, previous, current = (columns.of(name) for name in ("usage", *_PAIRED))
    if not (usage and previous and current and meaning(columns.titles[usage[0].position])[1]):
        return
    if all(
        each.evidence != "header" or meaning(columns.titles[each.position])[1]
        for each in previous + current
    ):
        return
    if columns.has("removed_reading", "meter_digits"):
        return
    for row in sample.rows():
        with suppress(GasbillError):
            used, first, last = (
                READING.parse(row[each[0].position]) for each in (usage, previous, current)
            )
            if (
                last < first or 0 < abs(last - first - used) < 1
            ):  # a rollover, or another meter step
                columns.bindings[:] = [
                    each for each in columns.bindings if each not in previous + current
                ]
                return


def read_named_cells(columns: Columns, sample: Sample, options: Request, names: Names) -> None:
    """Bind each column whose cells are the tariff's own plans, discounts or fees."""
    for at in columns.unread():
        title = columns.titles[at]
        name = (
            None
            if is_about_another_time(normal(title)) or is_result(title)
            else named_by_cells(sample.values(at), names)
        )
        if (
            name is None
            or name in columns.declined
            or any(each.evidence == "stated" and not each.offer for each in columns.of(name))
        ):
            continue
        if name != "plan":
            if not any(
                _say_the_same(sample, at, read, name, names) for read in columns.positions(name)
            ):
                columns.bindings.append(Binding(name, at, evidence="cells"))
        elif columns.has("plan"):
            read = sample.columns[columns.positions("plan")[0]]
            if any(
                not mine.strip() and _is_optional_plan(other, names)
                for mine, other in zip(read, sample.columns[at], strict=True)
            ):
                raise two_columns(columns, "plan", at)
        # 一般 alone may be a class of customer, and says nothing against a plan that was given.
        elif any(_is_optional_plan(value, names) for value in sample.values(at)) or (
            options.terms.plan is None
            and all(map(names.plan, sample.values(at)))
            and not _has_plans_elsewhere(columns, sample, names)
        ):
            columns.bindings.append(Binding(name, at, evidence="cells"))


def named_by_cells(values: set[str], names: Names) -> str | None:
    """A digit or a letter may be any code, so only longer names count."""
    said = [value for value in values if not is_idle(value)]
    if (
        not said
        or len(said) > 500
        or all(value.isascii() and (len(value) < 3 or value.isdigit()) for value in said)
    ):
        return None
    plans = sum(bool(names.plan(value)) for value in said)
    if plans == len(said):
        return "plan"
    for field in "discounts", "fees":
        if all(names.are_claims(value, field) for value in said):
            return field
    # The rest are then slips, or plans that the tariff lacks, and their rows are refused.
    return (
        "plan"
        if plans * 2 >= len(said) and any(_is_optional_plan(value, names) for value in said)
        else None
    )


def _say_the_same(sample: Sample, one: int, other: int, field: str, names: Names) -> bool:
    """Whether two columns claim the same in every row, as one of ids and one of names do."""
    pairs = set(zip(sample.columns[one], sample.columns[other], strict=True))
    return all(
        names.claimed(first, field) == names.claimed(second, field) for first, second in pairs
    )


def _is_optional_plan(text: str, names: Names) -> bool:
    plan = names.plan(text)
    return plan is not None and plan.id != "general"


def _has_plans_elsewhere(columns: Columns, sample: Sample, names: Names) -> bool:
    values = (
        sample.values(at)
        for at in columns.unread()
        if not is_about_another_time(normal(columns.titles[at]))
    )
    return any(
        named_by_cells(each, names) == "plan"
        and any(_is_optional_plan(value, names) for value in each)
        for each in values
    )


@exact
def read_rates(
    columns: Columns, sample: Sample, reader: RowReader, calculator: Calculator
) -> dict[int, str]:
    """Bind 調整額 or 支援額 where it is plausible as a rate, or else say why it is not read."""
    said = {}
    for at in reversed(columns.unread()):
        title, name = columns.titles[at], meaning(columns.titles[at])[0]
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
        elif _is_plausible(name, cases, exact_name=normal(title) == name):
            columns.bindings.append(Binding(name, at, evidence="cells"))
        else:
            said[at] = Alert(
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
    usage: Decimal | None
    group: object
    # Before the subsidy, then net of it; or the subsidy with and without tax.
    rates: tuple[Decimal, ...]

    @property
    def is_the_rate(self) -> bool:
        return self.rates[:1] == (self.value,)

    @property
    def is_amount(self) -> bool:
        return self.usage is not None and any(
            abs(abs(self.value) - abs(rate * self.usage)) <= 1 for rate in self.rates
        )


def _cases(
    at: int, name: str, sample: Sample, reader: RowReader, calculator: Calculator
) -> Iterator[_Case]:
    firsts: dict[str, list[tuple[str, ...]]] = {}
    for row in sample.rows():
        if (
            row[at].strip()
            and len(firsts) < _TESTED_ROWS
            and len(firsts.setdefault(row[at], [])) < 5
        ):
            firsts[row[at]].append(row)
    for row in chain(*firsts.values()):
        with suppress(GasbillError):  # a bad row is refused when it is priced
            value = SIGNED_AMOUNT.parse(
                with_decimal_point(row[at]) if reader.decimal_comma else row[at]
            )
            request = reader.request(row)[0].updated(**{name: None})
            tariff, month, _period = calculator.timing(request)
            usage, rates = (
                metered_usage(request.meter, tariff)[0],
                cast(tuple[Decimal | None, ...], ()),
            )
            with suppress(GasbillError):
                known = calculator.adjustment(
                    request
                    if name == "adjustment"
                    else Request(tariff.id, month, Supplied(unit_rate=ONE))
                )
                rates = (
                    (known.amount, known.net)
                    if name == "adjustment"
                    else (known.subsidy_with_tax, known.subsidy)
                )
            yield _Case(
                value,
                usage,
                (tariff.id, month, request.terms.plan),
                tuple(rate for rate in rates if rate is not None),
            )


def _is_plausible(name: str, cases: Sequence[_Case], *, exact_name: bool) -> bool:
    """A rate is small, has sen, and is one figure a month. A customer may also have no subsidy."""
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
