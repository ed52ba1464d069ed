"""Reading a column for what its cells hold, where its header alone does not settle it."""

import re
from contextlib import suppress

from gasbill.errors import GasbillError
from gasbill.inputs.table import INPUTS
from gasbill.ledger.columns import Binding, Columns
from gasbill.ledger.detect.certain import may_be_an_amount, two_columns
from gasbill.ledger.detect.sample import Sample
from gasbill.ledger.detect.suspicion import is_result_header, is_total_header
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import (
    has_usage,
    input_for_header,
    is_about_another_time,
    is_blank,
    is_idle,
    normal_header,
    preference,
)
from gasbill.model.month import parse_date
from gasbill.model.quantities import READING
from gasbill.model.request import Customer, Request
from gasbill.sheets.values import Uncalculated
from gasbill.text.spelling import narrow

# How many of a column's different values are tested.
_TESTED_ROWS = 300

_PAIRED = {"previous_reading": "current_reading", "current_reading": "previous_reading"}


def read_likely_headers(
    columns: Columns, sample: Sample, options: Request, names: TariffNames
) -> None:
    """Bind each header that names an input, if its cells read as that input."""
    titles = columns.titles
    for at in sorted(columns.unread(), key=lambda at: preference(titles[at])):
        name, given = input_for_header(titles[at])[0], names.any_offer(titles[at])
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
            and not input_for_header(titles[binding.position])[1]
            and _lacks_partner(binding.input, columns, options)
        ):
            columns.bindings.remove(binding)
    _drop_contradicted(columns, sample)


def _is_wanted(name: str, columns: Columns, names: TariffNames) -> bool:
    if (
        name in columns.declined
        or name in ("discounts", "fees")
        or (columns.has(name) and name != "address")
    ):
        return False
    if name == "paid":
        return any(tariff.payment for tariff in names.tariffs)
    # In a file of finished bills the unit rate is a result, which an audit must not take on trust.
    return not (name == "unit_rate" and any(map(is_total_header, columns.titles)))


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
    if not (
        usage and previous and current and input_for_header(columns.titles[usage[0].position])[1]
    ):
        return
    if all(
        each.evidence != "header" or input_for_header(columns.titles[each.position])[1]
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


def read_named_cells(
    columns: Columns, sample: Sample, options: Request, names: TariffNames
) -> None:
    """Bind each column whose cells are the tariff's own plans, discounts or fees."""
    for at in columns.unread():
        title = columns.titles[at]
        name = (
            None
            if is_about_another_time(normal_header(title)) or is_result_header(title)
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


def named_by_cells(values: set[str], names: TariffNames) -> str | None:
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


def _say_the_same(sample: Sample, one: int, other: int, field: str, names: TariffNames) -> bool:
    """Whether two columns claim the same in every row, as one of ids and one of names do."""
    pairs = set(zip(sample.columns[one], sample.columns[other], strict=True))
    return all(
        names.claimed(first, field) == names.claimed(second, field) for first, second in pairs
    )


def _is_optional_plan(text: str, names: TariffNames) -> bool:
    plan = names.plan(text)
    return plan is not None and plan.id != "general"


def _has_plans_elsewhere(columns: Columns, sample: Sample, names: TariffNames) -> bool:
    values = (
        sample.values(at)
        for at in columns.unread()
        if not is_about_another_time(normal_header(columns.titles[at]))
    )
    return any(
        named_by_cells(each, names) == "plan"
        and any(_is_optional_plan(value, names) for value in each)
        for each in values
    )
