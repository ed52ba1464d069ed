"""The view, the record and the sheet of a repricing."""

from collections.abc import Iterable, Iterator, Mapping

from gasbill.i18n import _, listing
from gasbill.ledger.tariff_names import TariffNames
from gasbill.loading.catalog import describe_spans
from gasbill.model.caveat import Caveats
from gasbill.model.names import titled
from gasbill.model.remark import Remark, texts
from gasbill.office.billing.column_headers import column_headers
from gasbill.office.reprice.changes import Change, Changes, CustomerChange, SpreadStep
from gasbill.office.reprice.repricing import Repricing
from gasbill.output.data import Record
from gasbill.output.elements import Element, Grid, Heading, Paragraph
from gasbill.reports.bars import with_bars
from gasbill.reports.records import envelope
from gasbill.reports.shared_wording import MOST_PLANS_SHOWN, change, figure, month_title
from gasbill.sheets.writers import Cell
from gasbill.text.spelling import natural_order

_MOST_AFFECTED = 10
_ROW_KEYS = ("customer", "name", "months", "before", "after", "change", "change_before_tax")
_JAPANESE = {
    "name": "氏名",
    "months": "月数",
    "change": "差額",
    "change_before_tax": "差額（税抜）",
}
_BILLED_JAPANESE = {"before": "請求済額", "after": "正しい額"}
_PROPOSED_JAPANESE = {"before": "現行", "after": "改定案"}


def reprice_record(repricing: Repricing, caveats: Caveats, notes: Iterable[Remark]) -> Record:
    """Return a repricing as `reprice` prints it in JSON."""
    changes = repricing.changes
    utilities, months = {utility for utility, _first in repricing.tariffs}, list(changes.by_month)
    body = _figures(changes.whole) | {
        "raised": changes.raised._asdict(),
        "lowered": changes.lowered._asdict(),
        "by_month": [
            {"month": str(key)} | _figures(changes.by_month[key]) for key in sorted(months)
        ],
        "by_plan": [{"plan": key} | _figures(each) for key, each in _by_plan(changes).items()],
        "spread": [each._asdict() for each in changes.spread()],
        "rows": [
            {key: getattr(each, key) for key in _ROW_KEYS}
            | {"customer": each.customer.strip() or None, "name": each.name.strip() or None}
            for each in changes.customers
        ],
    }
    record = envelope(
        utilities.pop() if len(utilities) == 1 else None,
        months[0] if len(months) == 1 else None,
        body,
        caveats,
    )
    return record | {"notes": texts(notes)}


def _figures(each: Change) -> Record:
    return {"bills": each.bills, "before": each.before, "after": each.after, "change": each.change}


def _by_plan(changes: Changes) -> dict[str, Change]:
    """Return the plans with the largest change first."""
    plans = changes.by_plan
    order = sorted(plans, key=lambda plan: (-abs(plans[plan].change), natural_order(plan)))
    return {plan: plans[plan] for plan in order}


def reprice_table(
    changes: Changes, headers: str, *, is_proposal: bool
) -> tuple[list[str], Iterator[list[Cell]]]:
    """Return the header of the sheet by customer, and its rows."""
    japanese = _JAPANESE | (_PROPOSED_JAPANESE if is_proposal else _BILLED_JAPANESE)
    rows = ([getattr(each, key) for key in _ROW_KEYS] for each in changes.customers)
    return column_headers(_ROW_KEYS, headers, japanese), rows


def reprice_view(repricing: Repricing, proposal: str | None, columns: int) -> Iterator[Element]:
    """Yield the totals, and then their parts. `proposal` is its path, if there is one."""
    changes, tariffs = repricing.changes, list(repricing.tariffs.values())
    utility = listing(dict.fromkeys(tariff.name for tariff in tariffs))
    if proposal is None:
        yield Heading(_("{utility}: what was billed, and what is right", utility=utility))
        sides = [_("Billed"), _("Right"), _("Change")]
    else:
        yield Heading(_("{utility}: the effect of {path}", utility=utility, path=proposal))
        sides = [_("In force"), _("Proposed"), _("Change")]
    first, last = min(changes.by_month), max(changes.by_month)
    span = month_title(first) if first == last else describe_spans([(first, last)])
    yield Paragraph(
        _("Readings of {months}. Amounts are in yen, with tax.", months=span), quiet=True
    )
    months = {month_title(key): each for key, each in sorted(changes.by_month.items())}
    totals = _sums(
        _("Month"), {**(months if len(months) > 1 else {}), _("Total"): changes.whole}, sides
    )
    yield totals._replace(strong=[len(totals.rows) - 1])
    yield _directions(changes, is_proposal=proposal is not None)
    if not (changes.raised.customers or changes.lowered.customers):
        return
    yield Heading(_("By plan"), 2)
    yield from _plans(changes, TariffNames(tariffs), sides)
    if proposal is not None:
        yield Heading(_("How the changes are spread"), 2)
        steps = changes.spread()
        rows = [[_step(step), figure(step.customers)] for step in steps]
        grid = Grid([_("Change"), _("Customers")], rows, [0, 1])
        yield with_bars(grid, [step.customers for step in steps], columns)
    yield Heading(_("The customers most affected"), 2)
    yield _most_affected(changes.customers, sides)


def _amounts(each: Change) -> list[str]:
    return [figure(each.before), figure(each.after), change(each.change), _share(each)]


def _share(each: Change) -> str:
    """Write a change as a percentage, to the nearest tenth."""
    if each.before <= 0 or not each.change:
        return ""
    tenths = (2000 * abs(each.change) + each.before) // (2 * each.before)
    return f"{'+' if each.change > 0 else '-'}{tenths // 10}.{tenths % 10}%"


def _sums(title: str, groups: Mapping[str, Change], sides: list[str]) -> Grid:
    rows = [[name, figure(each.bills), *_amounts(each)] for name, each in groups.items()]
    return Grid([title if len(rows) > 1 else "", _("Bills"), *sides, ""], rows, range(1, 6))


def _directions(changes: Changes, *, is_proposal: bool) -> Grid:
    """Return the customers whose net change is up, down and nothing, counted apart."""
    raised, lowered = changes.raised, changes.lowered
    if is_proposal:
        sides = {_("Would pay more"): raised, _("Would pay less"): lowered}
    else:
        sides = {_("Overcharged"): lowered, _("Undercharged"): raised}
    rows = [[name, figure(side.customers), figure(side.yen)] for name, side in sides.items()]
    unchanged = len(changes.customers) - raised.customers - lowered.customers
    rows.append([_("No change"), figure(unchanged), ""])
    return Grid(["", _("Customers"), _("Amount")], rows, [1, 2])


def _plans(changes: Changes, names: TariffNames, sides: list[str]) -> Iterator[Element]:
    plans = list(_by_plan(changes).items())
    shown = {
        titled(plan) if (plan := names.plan(key)) else key: each
        for key, each in plans[:MOST_PLANS_SHOWN]
    }
    yield _sums(_("Plan"), shown, sides)
    if more := len(plans) - len(shown):
        yield Paragraph(
            _("... and {count:,} more plans. JSON has them all.", count=more), quiet=True
        )


def _step(step: SpreadStep) -> str:
    if step.least is None:
        return _("{yen} or less", yen=change(step.most))
    if step.most is None:
        return _("{yen} or more", yen=change(step.least))
    if step.least == step.most:
        return change(step.least)
    return _("{least} to {most}", least=change(step.least), most=change(step.most))


def _most_affected(customers: Iterable[CustomerChange], sides: list[str]) -> Grid:
    changed = sorted(
        (each for each in customers if each.change), key=lambda each: -abs(each.change)
    )
    rows = [
        [each.customer.strip()[:60], " ".join(each.name[:60].split()), *_amounts(each)]
        for each in changed[:_MOST_AFFECTED]
    ]
    header = [_("Customer number"), _("Customer"), *sides, ""]
    return Grid(header, rows, range(2, 6)).without_empty_columns()
