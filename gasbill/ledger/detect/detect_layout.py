"""Detecting a layout: what each column holds, by its header and then by all of its cells."""

from typing import NamedTuple

from gasbill.ledger.book_kinds import BOOKS
from gasbill.ledger.columns import Binding, Columns
from gasbill.ledger.detect.by_cells import borne_out, reads_as
from gasbill.ledger.detect.evidence import Evidence
from gasbill.ledger.detect.headers import (
    HeaderReading,
    may_be_an_amount,
    never_judged,
)
from gasbill.ledger.detect.named_cells import is_optional_plan, named_by_cells
from gasbill.ledger.detect.rate_or_amount import is_a_rate
from gasbill.ledger.own_files import recorded_inputs
from gasbill.ledger.vocabulary import (
    input_for_header,
    is_about_another_time,
    preference,
    subject_of,
)
from gasbill.ledger.words import Subject
from gasbill.loading.layout_file import READINGS, Layout, Reference


class Detection(NamedTuple):
    """A detected layout, and the positions of the columns that only their cells identified."""

    layout: Layout
    by_cells: frozenset[int]


def detect_layout(headers: HeaderReading, evidence: Evidence, stated: Layout) -> Detection:
    """Complete a layout that so far has only what the user and the file's form state."""
    if BOOKS[evidence.book].has_entries:
        return Detection(_of_entries(headers.columns, evidence, stated), frozenset())
    columns, layout = borne_out(headers, evidence, stated)
    silent = never_judged(columns.titles)
    silent.update(at for positions in headers.rivals.values() for at in positions)
    _bind_given_amounts(columns, evidence, silent)
    unnamed = frozenset(columns.unread()).union(each.position for each in headers.inferred)
    _bind_named_cells(columns, evidence, silent)
    if evidence.book == READINGS:
        _bind_rates(columns, evidence, layout, silent)
    by_cells = unnamed.difference(columns.unread())
    recorded_plan = recorded_inputs(columns.titles).get("plan")
    if recorded_plan and not columns.has("plan") and "plan" not in evidence.mapping:
        columns.bindings.append(Binding("plan", recorded_plan))
    _bind_payment_method(columns, evidence, silent)
    return Detection(_completed(layout, columns, evidence), by_cells)


def _of_entries(columns: Columns, evidence: Evidence, stated: Layout) -> Layout:
    """Read a book of entries by its headers. An office's codes under 税区分 stay unread."""
    kept = [
        each
        for each in columns.bindings
        if each.input != "tax_kind" or reads_as(each.input, each.position, evidence)
    ]
    return _completed(stated, Columns(columns.titles, kept), evidence)


def _completed(layout: Layout, columns: Columns, evidence: Evidence) -> Layout:
    """List every column in the layout: as an input, as one the user turned down, or as watched."""
    columns.bindings.sort(key=lambda each: each.position)
    read = {key: [Reference(at + 1) for at in each] for key, each in columns.by_key().items()}
    ignore, watch = list(layout.ignore), []
    for at in columns.unread():
        name = input_for_header(columns.titles[at])[0]
        field, offer = evidence.names.any_offer(columns.titles[at]) or (None, None)
        named = named_by_cells(evidence.profile.values(at), evidence.names)
        # Whoever names one of two like columns has turned the other down.
        is_turned_down = name in evidence.mapping and name not in ("discounts", "fees")
        if is_turned_down or evidence.is_declined(name, field, offer and offer.id, named):
            ignore.append(Reference(at + 1))
        else:
            watch.append(Reference(at + 1))
    return layout._replace(columns=read, ignore=ignore, watch=watch)


def _bind_given_amounts(columns: Columns, evidence: Evidence, silent: set[int]) -> None:
    """Bind each column that is headed with a discount or fee whose amount is the customer's own."""
    for at in sorted(set(columns.unread()) - silent):
        field, offer = evidence.names.any_offer(columns.titles[at]) or ("", None)
        is_bound = any(binding.offer == offer for binding in columns.bindings)
        if offer and offer.given and not is_bound and not evidence.is_declined(field, offer.id):
            columns.bindings.append(Binding(field, at, offer))


def _bind_named_cells(columns: Columns, evidence: Evidence, silent: set[int]) -> None:
    """Bind each column whose cells are the tariff's own plans, discounts or fees."""
    profile, names = evidence.profile, evidence.names
    plans, general_only = [], []
    for at in sorted(set(columns.unread()) - silent):
        title, values = columns.titles[at], profile.values(at)
        is_about_plans = subject_of(title) is Subject.PLAN
        if is_about_another_time(title) or not (is_about_plans or profile.is_whole(at)):
            continue
        name = named_by_cells(values, names)
        if is_about_plans and 2 * sum(bool(names.plan(each)) for each in values) > len(values):
            name = "plan"  # which its header bears out, even if the plans' ids are mere digits
        if name is None or evidence.is_declined(name):
            continue
        if name in evidence.mapping and columns.holds_all_of(name):
            continue
        if name != "plan":
            columns.bindings.append(Binding(name, at))
        elif any(is_optional_plan(value, names) for value in values):
            plans.append(at)
        elif (
            is_about_plans and evidence.options.terms.plan is None and all(map(names.plan, values))
        ):
            general_only.append(at)
    if (plans or general_only) and not columns.has("plan"):
        columns.bindings.append(Binding("plan", (plans or general_only)[0]))


def _bind_payment_method(columns: Columns, evidence: Evidence, silent: set[int]) -> None:
    """Bind the best header for the way of paying, even if its column also gives a discount."""
    titles = columns.titles
    headed = [
        at for at, title in enumerate(titles) if input_for_header(title)[0] == "payment_method"
    ]
    if (free := sorted(set(headed) - silent)) and "payment_method" not in evidence.mapping:
        best = min(free, key=lambda at: preference(titles[at]))
        columns.bindings.append(Binding("payment_method", best))


def _bind_rates(columns: Columns, evidence: Evidence, layout: Layout, silent: set[int]) -> None:
    """Bind a column such as 調整額 if it holds the month's rate, and not each customer's amount."""
    for at in sorted(set(columns.unread()) - silent, reverse=True):
        name = input_for_header(columns.titles[at])[0]
        if not (name and may_be_an_amount(columns.titles[at])) or name in evidence.mapping:
            continue
        reader = evidence.reader(columns, layout)
        if not columns.has(name) and is_a_rate(at, columns.titles[at], reader, evidence):
            columns.bindings.append(Binding(name, at))
