"""Writing a tariff's next revision: with new prices, a new tax rate or a new base price."""

import os
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from gasbill.calculator import Calculator
from gasbill.errors import GasbillError, UsageError
from gasbill.files import misnamed, own_path, resolved, write_whole
from gasbill.i18n import _
from gasbill.loading.catalog import Catalog
from gasbill.loading.fields import parse_id
from gasbill.loading.folder import Revision, read_files
from gasbill.loading.rewriting import Value, values_of
from gasbill.loading.source import FaultyFiles
from gasbill.message_kinds import Kind
from gasbill.model.month import Month
from gasbill.model.names import code_and_name, display_name, find
from gasbill.model.remark import Remark, note, warning
from gasbill.model.tariff import Plan, Tariff
from gasbill.reporter import Reporter
from gasbill.text.spelling import short_listing
from gasbill.upkeep.price_sheet.price_cells import fault_in
from gasbill.upkeep.price_sheet.sheet_file import SheetFile
from gasbill.upkeep.price_sheet.whole_sheet import PriceSheet, read_price_sheet
from gasbill.upkeep.revise.price_changes import MOST_LISTED, doubts_about, price_changes
from gasbill.upkeep.revise.restatement import move_base_price, restate_for_tax, tax_change
from gasbill.upkeep.revise.revision_draft import (
    NewRevision,
    draft_revision,
    refuse_existing,
    require_same_tax,
)
from gasbill.upkeep.revise.tariff_edits import plan_entry, raise_prices, remove_plans, start_in

_SUFFIXES = (".yaml", ".yml")


class Rise(NamedTuple):
    """Yen to add to the basic charges and unit rates of some plans, or of all."""

    basic_charge: Decimal
    unit_rate: Decimal
    plans: Sequence[str]


class RevisionRequest(NamedTuple):
    """What to revise, from when, and how."""

    tariffs: str | None
    utility: str | None
    first: Month
    # They apply in this order, so a rise or a sheet is on the new tax rate and base price.
    tax_rate: Decimal | None
    base_price: Decimal | None
    prices: SheetFile | Rise | None
    # Where a proposal goes. Without it, the revision goes beside the last and takes effect.
    output: str | None
    usage: Decimal | None


def revise_tariff(request: RevisionRequest, reporter: Reporter) -> NewRevision:
    """Write a new revision. Nothing is overwritten, and nothing is written if anything is wrong."""
    catalog = Catalog.open(request.tariffs)
    last = _last_revision(catalog, request)
    path = _destination(request, last)
    values = values_of(last.source)
    start_in(values, request.first, has_new_prices=True)
    tax = tax_change(catalog, last.tariff, request.first, request.tax_rate)
    notes: list[Remark] = []
    if request.tax_rate is not None:
        notes += restate_for_tax(values, last.tariff, tax, request.first)
    if request.base_price is not None:
        notes += move_base_price(values, last.tariff, request.base_price, tax.new)
    is_restated = request.tax_rate is not None or request.base_price is not None
    if is_restated:
        values.pop("printed", None)  # its adjustments are no longer right either
    if isinstance(request.prices, Rise):
        notes += _apply_rise(values, request.prices, last.tariff, Calculator(catalog))
    elif request.prices:
        sheet = read_price_sheet(request.prices, last.tariff.tax_included)
        require_same_tax(sheet, last.tariff.tax_included)
        notes += [*sheet.remarks, *_apply_sheet(values, sheet, last.tariff)]
    new, remarks = draft_revision(last.source, values, path)
    changes = price_changes(catalog.own, _at_rate(last, tax.old), new, request.usage)
    if (
        not is_restated
        and len(changes.plans) == len(last.tariff.plans)
        and not any(plan.is_changed for plan in changes.plans)
    ):
        raise GasbillError(
            _(
                "Every price is the same as in {path}, so nothing was written.",
                path=last.source.path,
            ),
            _("Check that the new prices were saved."),
        )
    refuse_existing(path)
    notes += [*doubts_about(changes.plans), *remarks, *_left_to_do(request, last, path)]
    reporter.stop_on_warnings(notes)
    write_whole({path: new.source.text.encode()})
    return NewRevision([path], changes, notes)


def _at_rate(revision: Revision, tax_rate: Decimal) -> Revision:
    """Return a revision that keeps its own tax rate, whichever month it is priced in."""
    return revision._replace(tariff=revision.tariff._replace(tax_rate=tax_rate or None))


def _last_revision(catalog: Catalog, request: RevisionRequest) -> Revision:
    """Return the revision that the new one follows. A proposal may follow a bundled one."""
    utility, first = catalog.utility(request.utility), request.first
    revisions = [each for each in catalog.own.revisions if each.tariff.id == utility]
    if not revisions and request.output is None:
        raise UsageError(
            _("There is no tariff of your own to revise."),
            _("Give {@tariffs}, and {@utility} if it has several."),
        )
    revisions = revisions or read_files(catalog.bundled_files(utility)).revisions
    earlier = [each for each in revisions if each.tariff.first < first]
    latest = revisions[-1]
    taken_through = latest.tariff.last or latest.tariff.first
    if not earlier or (request.output is None and first <= taken_through):
        raise GasbillError(
            _("{path} already covers {month}.", path=latest.source.path, month=taken_through),
            _("Give a later {@from}. To do a revision again, first move its file away."),
        )
    if earlier[-1].tariff.adjustment == "unpublished":
        raise GasbillError(
            _(
                "Only the finished rates of {utility} are known, and no formula.",
                utility=latest.tariff.name,
            ),
            _("Write the figure into it in an editor."),
        )
    return earlier[-1]


def _destination(request: RevisionRequest, last: Revision) -> Path:
    if request.output is None:
        return last.source.path.with_name(f"{request.first}.yaml")
    path = own_path(request.output)
    if path.suffix.lower() not in _SUFFIXES:
        raise misnamed(path, "yaml", _SUFFIXES)
    if request.tariffs and resolved(path).is_relative_to(resolved(own_path(request.tariffs))):
        raise UsageError(
            _("A proposal inside the tariffs folder would be used for bills."),
            _("Write it elsewhere, or leave out {@output}."),
        )
    return path


def _apply_sheet(values: Value, sheet: PriceSheet, tariff: Tariff) -> Iterator[Remark]:
    """Put a sheet's tables in place of the plans', and say what became of those that it lacks."""
    entries = values["plans"]
    keys = {parse_id(key): key for key in entries}
    found = set()
    for table in sheet.tables:
        plan = _plan_for(table.id, table.name, sheet, tariff)
        if plan and (plan.id in found or not _fits_a_sheet(plan)):
            problem = _(
                "This table cannot take the place of the plan {plan}.", plan=display_name(plan)
            )
            remedy = _(
                "Leave out a plan that has seasons or a flow charge, and name each plan once."
            )
            raise FaultyFiles([fault_in(sheet.place, table.steps[0].row, problem, remedy)])
        key = keys[plan.id] if plan else table.id
        entries[key] = plan_entry(table, entries.get(key, {}))
        found.add(plan.id if plan else table.id)
    missing = [plan for plan in tariff.plans if plan.id not in found]
    kept = [
        plan.id
        for plan in missing
        if not _fits_a_sheet(plan)
        or (plan.tables[0].owner != plan.id and plan.tables[0].owner in found)
    ]
    if kept:
        yield note(
            Kind.NEW_TARIFF,
            "These plans have no table that a sheet can hold, and were kept: {tables}.",
            tables=short_listing(kept, MOST_LISTED),
        )
    if gone := [plan for plan in missing if plan.id not in kept]:
        names = list(map(code_and_name, gone))
        yield warning(
            Kind.NEW_TARIFF,
            "These tables are not in the sheet, so no customer can be billed on them from now "
            "on: {tables}.",
            tables=short_listing(names),
        )
        if offers := remove_plans(values, [keys[plan.id] for plan in gone]):
            yield warning(
                Kind.NEW_TARIFF,
                "Their discounts and fees went with them: {names}.",
                names=short_listing(offers),
            )


def _plan_for(code: str, name: str, sheet: PriceSheet, tariff: Tariff) -> Plan | None:
    """Return the plan that a table revises: by its code, or by its name if the sheet has none."""
    return find(code, tariff.plans) or (None if sheet.has_codes else find(name, tariff.plans))


def _fits_a_sheet(plan: Plan) -> bool:
    return len(plan.tables) == 1 and not plan.required_inputs


def _apply_rise(
    values: Value, rise: Rise, tariff: Tariff, calculator: Calculator
) -> Iterator[Remark]:
    """Raise the chosen plans' prices, and say which others follow because they reuse a table."""
    chosen = [calculator.plan(tariff, name, tariff.first) for name in rise.plans] or tariff.plans
    ids = {plan.id for plan in chosen}
    for plan in chosen:
        if others := sorted({table.owner for table in plan.tables} - ids):
            raise GasbillError(
                _("The plan {plan} uses the table of {other}.", plan=plan.id, other=others[0]),
                _("Revise that plan too, or give this one a table of its own."),
            )
    for key, entry in values["plans"].items():
        if parse_id(key) in ids:
            raise_prices(entry, rise.basic_charge, rise.unit_rate)
    followers = [
        plan.id
        for plan in tariff.plans
        if plan.id not in ids and any(table.owner in ids for table in plan.tables)
    ]
    if followers:
        yield warning(
            Kind.NEW_TARIFF,
            "These plans use the same tables, and change with them: {tables}.",
            tables=short_listing(followers, MOST_LISTED),
        )


def _left_to_do(request: RevisionRequest, last: Revision, path: Path) -> Iterator[Remark]:
    """Yield what the user must see to, since no file but the new one was touched."""
    months = [figure.request.month or request.first for figure in last.tariff.printed]
    if request.output is None and any(month >= request.first for month in months):
        yield note(
            Kind.NEW_TARIFF,
            "Delete the printed figures from {month} on in {path}, which no longer covers them.",
            month=request.first,
            path=last.source.path,
        )
    if last.tariff.source:
        yield note(
            Kind.NEW_TARIFF, "The source is still the last revision's, and a notice prints it."
        )
    if request.output is None and request.tariffs and os.path.isfile(own_path(request.tariffs)):
        yield warning(
            Kind.NEW_TARIFF,
            "{@tariffs} names one file.",
            "For bills to use {path}, it must name their folder.",
            path=path,
        )
