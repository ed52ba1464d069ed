"""Reading a column for what its cells hold, where its header alone does not settle it."""

import re
from contextlib import suppress

from gasbill.engine.meter import FINEST_STEP, usage_between
from gasbill.errors import GasbillError
from gasbill.inputs.table import INPUTS
from gasbill.ledger.columns import Binding, Columns
from gasbill.ledger.detect.headers import may_be_an_amount, two_columns
from gasbill.ledger.detect.sample import Sample
from gasbill.ledger.detect.suspicion import is_result_header, is_total_header
from gasbill.ledger.tariff_names import TariffNames
from gasbill.ledger.vocabulary import (
    has_usage,
    input_for_header,
    is_about_another_time,
    is_blank,
    normal_header,
    preference,
    says_none,
)
from gasbill.model.month import parse_date
from gasbill.model.quantities import READING
from gasbill.model.request import USAGE_INPUTS, Customer, Request
from gasbill.sheets.values import Uncalculated
from gasbill.text.spelling import narrow

# How many of a column's different values are tested.
_TESTED_VALUES = 300

_PAIRED = {"previous_reading": "current_reading", "current_reading": "previous_reading"}


def read_likely_headers(
    columns: Columns, sample: Sample, options: Request, names: TariffNames
) -> None:
    """Bind each header that names an input, if its cells read as that input."""
    titles = columns.titles
    for at in sorted(columns.unread(), key=lambda at: preference(titles[at])):
        name, _is_sure = input_for_header(titles[at])
        field, offer = names.any_offer(titles[at]) or ("", None)
        if offer and offer.given:
            is_declined = field in columns.declined or offer.id in columns.declined
            if not is_declined and all(binding.offer != offer for binding in columns.bindings):
                columns.bindings.append(Binding(field, at, offer))
        elif (
            name
            and not may_be_an_amount(titles[at])
            and _is_wanted(name, columns, names)
            and _reads_as(name, sample.values(at), columns)
        ):
            columns.bindings.append(Binding(name, at))
    for binding in list(columns.bindings):
        if _is_a_guess(binding, columns) and _lacks_partner(binding.input, columns, options):
            columns.bindings.remove(binding)
    _drop_contradicted(columns, sample)


def _is_a_guess(binding: Binding, columns: Columns) -> bool:
    """Return whether a column is read only because of a header that is likely, and not sure."""
    _name, is_sure = input_for_header(columns.titles[binding.position])
    return binding.evidence == "header" and not is_sure


def _is_wanted(name: str, columns: Columns, names: TariffNames) -> bool:
    """Return whether an input still needs a column, and may get one by a likely header."""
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
    """Return whether most cells parse. A typo then rejects its row, and the column is read."""
    if name in Customer._fields:
        return True
    if name in USAGE_INPUTS and not has_usage(binding.input for binding in columns.bindings):
        return True  # nothing else could give the usage
    tested = sorted(values)[:: len(values) // _TESTED_VALUES + 1]
    filled = [value for value in tested if not is_blank(value)]
    good = [value for value in filled if _is_attempt(name, value)]
    return len(good) >= len(filled) * 0.8


def _is_attempt(name: str, value: str) -> bool:
    """Return whether a cell parses as an input, or was clearly meant to, as 2025/2/30 was."""
    with suppress(GasbillError):
        INPUTS[name].read(value)
        return True
    is_date = INPUTS[name].parse is parse_date and re.fullmatch(
        r"\d{4}\D\d\d?\D\d+\D?", narrow(value)
    )
    return isinstance(value, Uncalculated) or bool(is_date)


def _lacks_partner(name: str, columns: Columns, options: Request) -> bool:
    """Return whether an input is of no use without another one that is not given."""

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
    """Ignore the columns that were guessed to be readings, if they contradict a sure usage.

    They do so where the meter rolled over, or is read to another step than the tariff's.
    """
    usage, previous, current = (columns.of(name) for name in USAGE_INPUTS)
    if not (usage and previous and current) or columns.has("removed_reading", "meter_digits"):
        return
    _name, is_usage_sure = input_for_header(columns.titles[usage[0].position])
    readings = previous + current
    if not is_usage_sure or not any(_is_a_guess(binding, columns) for binding in readings):
        return
    for row in sample.rows():
        with suppress(GasbillError):
            used, first, last = (
                READING.parse(row[each[0].position]) for each in (usage, previous, current)
            )
            if last < first or 0 < abs(usage_between(first, last, FINEST_STEP) - used) < 1:
                columns.bindings[:] = [each for each in columns.bindings if each not in readings]
                return


def read_named_cells(
    columns: Columns, sample: Sample, options: Request, names: TariffNames
) -> None:
    """Bind each column whose cells are the tariff's own plans, discounts or fees."""
    for at in columns.unread():
        title = columns.titles[at]
        if is_about_another_time(normal_header(title)) or is_result_header(title):
            continue
        name = named_by_cells(sample.values(at), names)
        if name is None or name in columns.declined:
            continue
        if any(each.evidence == "stated" and not each.offer for each in columns.of(name)):
            continue
        if name == "plan":
            is_read = _holds_the_plans(at, columns, sample, options, names)
        else:
            others = columns.positions(name)
            is_read = not any(_say_the_same(sample, at, other, name, names) for other in others)
        if is_read:
            columns.bindings.append(Binding(name, at, evidence="cells"))


def _holds_the_plans(
    at: int, columns: Columns, sample: Sample, options: Request, names: TariffNames
) -> bool:
    """Return whether to read a column of plans' names as each row's plan.

    If another column is read as the plan already, and this one fills its gaps, the file is refused.
    """
    if columns.has("plan"):
        pairs = zip(sample.columns[columns.positions("plan")[0]], sample.columns[at], strict=True)
        if any(not read.strip() and _is_optional_plan(other, names) for read, other in pairs):
            raise two_columns(columns, "plan", at)
        return False
    values = sample.values(at)
    if any(_is_optional_plan(value, names) for value in values):
        return True
    # 一般 alone may be a class of customer, and says nothing against a plan that was given.
    return (
        options.terms.plan is None
        and all(map(names.plan, values))
        and not _has_plans_elsewhere(columns, sample, names)
    )


def named_by_cells(values: set[str], names: TariffNames) -> str | None:
    """Return "plan", "discounts" or "fees" if a column's cells are the tariff's names for those.

    Digits and single letters could be any code, so a column of only those does not count.
    """
    said = [value for value in values if not says_none(value)]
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
    if plans * 2 >= len(said) and any(_is_optional_plan(value, names) for value in said):
        return "plan"
    return None


def _say_the_same(sample: Sample, one: int, other: int, field: str, names: TariffNames) -> bool:
    """Return whether two columns claim the same in every row, as ids and their names do."""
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
