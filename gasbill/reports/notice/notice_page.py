"""The wording and layout of the monthly notice to customers."""

from collections.abc import Iterator
from typing import NamedTuple

from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.i18n import _, sentences
from gasbill.model.issuer import Issuer
from gasbill.output.elements import Element, Grid, Paragraph
from gasbill.reports.adjustment_view import adjustment_grid
from gasbill.reports.explanation import explain_adjustment
from gasbill.reports.notice.notice_figures import Notice
from gasbill.reports.notice.rate_change_view import causes, headline, other_changes
from gasbill.reports.rates_view import discount_rules_text, plan_sections, rates_basis, rates_grid
from gasbill.reports.samples import is_starter
from gasbill.reports.shared_wording import change, figure, month_title, volume
from gasbill.text.figures import grouped


class Section(NamedTuple):
    title: str
    elements: list[Element]


class NoticePage(NamedTuple):
    """Everything that the notice's templates show, already in words."""

    title: str
    sample: str | None
    issuer: str
    contact: list[str]
    contact_title: str
    lead: list[str]
    caveats_title: str
    caveats: list[str]
    sections: list[Section]
    footer: str


def notice_page(notice: Notice, *, is_sample: bool = False) -> NoticePage:
    """Word a notice. It is marked as a sample if so asked, or if its figures are a starter's."""
    adjustment = notice.adjustment.current
    tariff = adjustment.tariff
    issuer = notice.issuer
    return NoticePage(
        title=_("Gas rates for {month:en} meter readings", month=adjustment.month),
        sample=_("SAMPLE: not for sending") if is_sample or is_starter(tariff) else None,
        issuer=issuer.name if issuer else str(tariff.name),
        contact=list(_contact(issuer)) if issuer else [],
        contact_title=_("Enquiries"),
        lead=list(_lead(notice)),
        caveats_title=_("Please note: not every figure is confirmed"),
        caveats=list(dict.fromkeys(str(each.fact) for each in notice.caveats)),
        sections=list(_sections(notice)),
        footer=sentences(
            _("Computed by gasbill from the {utility} tariff.", utility=tariff.name)
            if issuer is None
            else "",
            _("Source: {source}", source=tariff.source) if tariff.source else "",
        ),
    )


def _contact(issuer: Issuer) -> Iterator[str]:
    yield from filter(None, (issuer.name, issuer.address))
    if issuer.phone:
        yield _("{name}: {terms}", name=_("Phone"), terms=issuer.phone)


def _lead(notice: Notice) -> Iterator[str]:
    """Yield the notice's opening paragraphs: how rates and a typical bill have moved."""
    yield headline(notice)
    yield from other_changes(notice)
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


def _sections(notice: Notice) -> Iterator[Section]:
    """Yield the notice's sections in order, leaving out those that have nothing to say."""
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
    if elements := causes(notice):
        yield Section(_("Why unit rates changed"), elements)
    if notice.bill:
        title = _("A standard household: {usage} a month", usage=volume(notice.bill.usage))
        yield Section(title, [_household_grid(notice.bill, notice.previous_bill)])
    if adjustment.subsidy:
        text = sentences(
            _(
                "The government's subsidy of {amount} yen/m3, with tax, is taken off this month's "
                "unit rates.",
                amount=grouped(adjustment.subsidy_with_tax, 2),
            ),
            _(
                "It is paid under the government programme {programme}.",
                programme=adjustment.programme.programme,
            )
            if adjustment.programme and adjustment.programme.programme
            else "",
        )
        yield Section(_("Government subsidy"), [Paragraph(text)])
    if adjustment.amount is not None:
        yield Section(
            _("Import prices and the adjustment"),
            [adjustment_grid(notice.adjustment)],
        )
    yield Section(
        _("How the adjustment is worked out"), [*_method(notice), *explain_adjustment(adjustment)]
    )
    if notice.all_plans and (
        plans := list(plan_sections(notice.all_plans, with_ids=False, shown_above=plan))
    ):
        terms = Paragraph(sentences(basis.text, discount_rules_text(notice.all_plans)), quiet=True)
        yield Section(_("Optional plans and discounts"), [terms, *plans])


def _method(notice: Notice) -> Iterator[Element]:
    adjustment = notice.adjustment.current
    if adjustment.working and (window := adjustment.import_months):
        first, *_between, last = window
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
    """Lay out the standard household's bill beside last month's, with the subsidy's effect."""
    bills = [bill, previous] if previous else [bill]
    totals = [each.total for each in bills]
    unsubsidised = [total_before_subsidy(each) for each in bills]
    header = ["", *(month_title(each.contract.adjustment.month) for each in bills)]
    effects = [change(total - full) for total, full in zip(totals, unsubsidised, strict=True)]
    if previous:
        header.append(_("Change"))
        effects.append("")
    rows = [[_("Bill (yen, with tax)"), *_with_change(totals)]]
    if totals != unsubsidised:
        rows.append([_("Before the subsidy"), *_with_change(unsubsidised)])
        rows.append([_("Effect of the subsidy"), *effects])
    return Grid(header, rows, numeric=range(1, 4), strong=[0])


def _with_change(amounts: list[int]) -> list[str]:
    """Return the cells for this month's amount, and for last month's and the change if known."""
    return [*map(figure, amounts), *(change(amounts[0] - earlier) for earlier in amounts[1:])]
