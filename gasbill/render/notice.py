"""The wording and layout of the monthly notice to customers."""

from collections.abc import Iterator
from typing import NamedTuple

from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.i18n import _, sentences
from gasbill.jobs.notice import Notice
from gasbill.model.numbers import grouped, signed
from gasbill.render.adjustment import adjustment_grid
from gasbill.render.blocks import Block, Grid, Paragraph
from gasbill.render.explanation import explain_adjustment
from gasbill.render.rates import discount_rules_text, plan_sections, rates_basis, rates_grid
from gasbill.render.words import change, figure, month_title, volume


class Section(NamedTuple):
    title: str
    blocks: list[Block]


class Page(NamedTuple):
    title: str
    issuer: str
    lead: list[str]
    caveats_title: str
    caveats: list[str]
    sections: list[Section]
    footer: str


def notice_page(notice: Notice) -> Page:
    adjustment = notice.adjustment.current
    tariff = adjustment.tariff
    return Page(
        title=_("Gas rates for {month:en} meter readings", month=adjustment.month),
        issuer=str(tariff.name),
        lead=list(_lead(notice)),
        caveats_title=_("Please note: not every figure is confirmed"),
        caveats=[caveat.message for caveat in notice.caveats],
        sections=list(_sections(notice)),
        footer=sentences(
            _("Computed by gasbill from the {utility} tariff.", utility=tariff.name),
            _("Source: {source}", source=tariff.source) if tariff.source else "",
        ),
    )


def _lead(notice: Notice) -> Iterator[str]:
    current, _previous, moved, _caveats = notice.adjustment
    months = {"month": current.month, "previous": current.month.shift(-1)}
    if moved:
        yield _(
            "Unit rates for {month:en} readings change by {change} yen/m3 from {previous:en}.",
            change=signed(moved, 2),
            **months,
        )
    elif moved is not None:
        yield _(
            "The adjustment to unit rates for {month:en} readings is the same as for "
            "{previous:en}.",
            **months,
        )
    else:
        yield _(
            "These are the rates for {month:en} readings. "
            "There are no figures for {previous:en} to compare.",
            **months,
        )
    if _is_revised(notice):
        yield _(
            "The tariff itself is also revised this month, so a basic charge or base unit rate "
            "differs from last month's."
        )
    if notice.bill:
        difference = notice.bill.total - notice.previous_bill.total if notice.previous_bill else 0
        yield sentences(
            _(
                "A standard household using {usage} pays {total} yen, with tax.",
                usage=volume(notice.bill.usage),
                total=grouped(notice.bill.total),
            ),
            _("That is {amount} yen more than last month.", amount=grouped(difference))
            if difference > 0
            else "",
            _("That is {amount} yen less than last month.", amount=grouped(-difference))
            if difference < 0
            else "",
        )


def _is_revised(notice: Notice) -> bool:
    previous, plan = notice.adjustment.previous, notice.general.seasons[0].plan
    if previous is None or previous.amount is None:
        return False
    charges = [
        [
            (band.up_to, band.basic_charge, band.listed_rate)
            for table in version.tables
            for band in table.bands
        ]
        for version in (plan, *previous.tariff.plans)
        if version.id == plan.id
    ]
    return charges[0] != charges[-1]


def _sections(notice: Notice) -> Iterator[Section]:
    adjustment = notice.adjustment.current
    plan = notice.general.seasons[0].plan
    basis = Paragraph(
        sentences(
            rates_basis(adjustment), _("Basic charges are per month, and unit rates per m3.")
        ),
        quiet=True,
    )
    yield Section(
        _("Rate table: {plan}", plan=plan.name),
        [rates_grid(adjustment, notice.general.seasons), basis],
    )
    if notice.bill:
        title = _("A standard household: {usage} a month", usage=volume(notice.bill.usage))
        yield Section(title, [_household_grid(notice.bill, notice.previous_bill)])
    if adjustment.subsidy:
        text = sentences(
            _(
                "A subsidy of {amount} yen/m3, with tax, is taken off this month's unit rates.",
                amount=grouped(adjustment.subsidy_with_tax, 2),
            ),
            _(
                "It is paid under the government programme {programme}.",
                programme=adjustment.programme,
            )
            if adjustment.programme
            else "",
        )
        yield Section(_("Subsidy"), [Paragraph(text)])
    if adjustment.amount is not None:
        yield Section(_("Import prices and the adjustment"), [adjustment_grid(notice.adjustment)])
    yield Section(
        _("How the adjustment is worked out"), [*_method(notice), *explain_adjustment(adjustment)]
    )
    if notice.all_plans and (
        plans := list(plan_sections(notice.all_plans, with_ids=False, shown_above=plan))
    ):
        terms = Paragraph(sentences(basis.text, discount_rules_text(notice.all_plans)), quiet=True)
        yield Section(_("Optional plans and discounts"), [terms, *plans])


def _method(notice: Notice) -> Iterator[Block]:
    adjustment = notice.adjustment.current
    if adjustment.working:
        first, *_between, last = adjustment.month.price_window
        yield Paragraph(
            _(
                "Unit rates follow the cost of imported fuel. "
                "This month's are based on average import "
                "prices from {first:en} to {last:en}, measured against a base of {base} yen "
                "per tonne.",
                first=first,
                last=last,
                base=grouped(adjustment.working.formula.base_price),
            )
        )


def _household_grid(bill: Bill, previous: Bill | None) -> Grid:
    bills = [bill, previous] if previous else [bill]
    totals, before = [b.total for b in bills], [total_before_subsidy(b) for b in bills]
    rows = [[_("Bill (yen, with tax)"), *_with_change(totals)]]
    if totals != before:
        saved = [change(total - full) for total, full in zip(totals, before, strict=True)]
        rows += [
            [_("Before the subsidy"), *_with_change(before)],
            [_("Effect of the subsidy"), *saved, *([""] if previous else [])],
        ]
    header = [
        "",
        *(month_title(b.contract.adjustment.month) for b in bills),
        *([_("Change")] if previous else []),
    ]
    return Grid(header, rows, range(1, 4), [0])


def _with_change(amounts: list[int]) -> list[str]:
    return [*map(figure, amounts), *(change(amounts[0] - earlier) for earlier in amounts[1:])]
