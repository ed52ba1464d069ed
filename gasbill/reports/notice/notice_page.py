"""The sections of the monthly notice to customers, in the order of a letter."""

from collections.abc import Iterator
from datetime import date

from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.i18n import _, sentences
from gasbill.model.issuer import NoticeTexts
from gasbill.model.lines import FEE
from gasbill.model.names import Text
from gasbill.output.data import Record, plain
from gasbill.output.elements import Element, Grid, Heading, Paragraph, Points, Section
from gasbill.reports.adjustment_view import adjustment_grid
from gasbill.reports.causes_view import causes
from gasbill.reports.explanation import explain_adjustment
from gasbill.reports.notice.lead import lead, tax_news, title
from gasbill.reports.notice.method import adjustment_scheme, bill_formula
from gasbill.reports.notice.notice_figures import Letter, Notice
from gasbill.reports.notice.revision import revision_lines
from gasbill.reports.offer_terms import offer_tables
from gasbill.reports.plan_tables import rate_sections
from gasbill.reports.public_pages import Page, page_values
from gasbill.reports.records import adjustment_record, bill_record, rate_rows
from gasbill.reports.shared_wording import (
    change,
    day_title,
    figure,
    month_title,
    tax_word,
    volume,
)
from gasbill.text.figures import grouped


def notice_values(notice: Notice, issue_date: date, *, is_sample: bool = False) -> Record:
    """Word a notice. It is marked as a sample if so asked, or if its figures are a starter's."""
    texts = notice.issuer.notice if notice.issuer else NoticeTexts()
    pages = [_page(letter, texts, issue_date) for letter in notice.letters]
    adjustment = notice.letters[0].adjustment.current
    return page_values(pages, adjustment, notice.issuer, is_sample=is_sample)


def _page(letter: Letter, texts: NoticeTexts, issue_date: date) -> Page:
    addressee = _("To our customers") if letter.main else _("To our customers on optional plans")
    figures = {
        "adjust": adjustment_record(letter.adjustment, defaulted=False)
        | {"caveats": (), "notes": ()},
        "rates": rate_rows(letter.tables.rates),
        "bill": letter.bill and bill_record(letter.bill),
        "previous_bill": letter.previous_bill and bill_record(letter.previous_bill),
    }
    revised = revision_lines(letter, letter.adjustment.current, letter.last_terms)
    return Page(
        title=title(letter, is_revised=bool(revised)),
        subtitle=_("{month:en} readings", month=letter.adjustment.current.month),
        sections=[each for each in _sections(letter, revised, texts) if each.elements],
        caveats=letter.caveats,
        issue_date=day_title(issue_date),
        addressee=str(texts.addressee or addressee),
        opening=_paragraphs(texts.opening) or [_("Thank you for using our gas.")],
        lead=list(lead(letter, issue_date, is_revised=bool(revised))),
        closing=_paragraphs(texts.closing),
        figures=plain(figures),
    )


def _paragraphs(text: Text | None) -> list[str]:
    return str(text).split("\n") if text else []


def _sections(letter: Letter, revised: list[str], texts: NoticeTexts) -> Iterator[Section]:
    """Yield the sections in order. One that has nothing to say is empty."""
    current, plans = letter.adjustment.current, letter.tables.plans
    yield Section(_("What is revised"), _points(revised))
    first, *others = rate_sections(letter.tables, letter.main)
    yield first
    if letter.bill:
        yield _household(letter.bill, letter.previous_bill, texts.standard_usage_note)
    yield from others
    if letter.offers:
        yield Section(_("Discounts and fees"), list(offer_tables(current, plans, letter.offers)))
    yield Section(_("How a bill is worked out"), _points(list(bill_formula(current.tariff, plans))))
    yield Section(_("Why unit rates changed"), causes(letter.adjustment, letter.all_moves))
    if current.tariff.adjustment != "none":
        if current.amount is not None:
            heading = _("Import prices and the adjustment") if current.working else _("Adjustment")
            yield Section(heading, [adjustment_grid(letter.adjustment)])
        yield Section(_("How the adjustment is worked out"), list(_method(letter)))
    yield Section(_("Government subsidy"), _points(list(_subsidies(letter))))
    yield Section(_("The next rates"), [Paragraph(text) for text in [_next_rates(letter)] if text])


def _points(lines: list[str]) -> list[Points]:
    return [Points(lines)] if lines else []


def _method(letter: Letter) -> Iterator[Element | Points]:
    current = letter.adjustment.current
    yield Points(list(adjustment_scheme(current, letter.tables.plans)))
    if current.working:
        yield Heading(_("For {month:en} readings", month=current.month), 2)
        yield from explain_adjustment(current)


def _subsidies(letter: Letter) -> Iterator[str]:
    """Yield this month's subsidy and last month's, each with its programme and address."""
    months = [
        each for each in (letter.adjustment.current, letter.last_terms) if each and each.subsidy
    ]
    for each in months:
        name = each.subsidy_figure and each.subsidy_figure.programme
        line = _(
            "{month:en} readings: {amount} yen/m3, with tax, under {programme}.",
            month=each.month,
            amount=grouped(each.subsidy_with_tax, 2),
            programme=_("the programme {name}", name=name)
            if name
            else _("the government's programme"),
        )
        before_tax = _(
            "Before tax, {amount} comes off the unit rates.", amount=grouped(each.subsidy, 2)
        )
        yield sentences(line, "" if each.tariff.tax_included else before_tax)
    urls = dict.fromkeys(each.subsidy_figure.url for each in months if each.subsidy_figure)
    yield from (_("For details, see {url}", url=url) for url in urls if url)


def _next_rates(letter: Letter) -> str:
    """Say when next month's rates will be known, and what else changes with them."""
    current = letter.adjustment.current
    month, rule = current.month.shift(1), current.tariff.adjustment
    when = ""
    if current.tariff.imported_feedstocks:
        when = _(
            "Unit rates for {month:en} readings are settled around the end of {settled:en}, when "
            "the trade statistics come out. We will announce them before they apply.",
            month=month,
            settled=month.shift(-2),
        )
    elif rule != "none":
        when = _(
            "We will announce the unit rates for {month:en} readings before they apply.",
            month=month,
        )
    coming = letter.next_terms
    return sentences(
        when,
        _("A revision of our rates is due from {month:en} readings.", month=month)
        if revision_lines(letter, coming, current)
        else "",
        tax_news(coming, current),
    )


def _household(bill: Bill, previous: Bill | None, own_note: Text | None) -> Section:
    basis = _(
        "The standard household is on {plan}, and uses {usage} a month.",
        plan=bill.contract.plan.name,
        usage=volume(bill.usage),
    )
    remark = Paragraph(sentences(basis, *_paragraphs(own_note)), quiet=True)
    heading = _("A standard household: {usage} a month", usage=volume(bill.usage))
    return Section(heading, [_household_grid(bill, previous), remark])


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
    for label, amounts in (
        (_("Discounts in the bill"), [-each.discount for each in bills]),
        (_("Fees in the bill"), [int(each.sum(FEE)) for each in bills]),
    ):
        if any(amounts):
            basis = tax_word(bill.contract.adjustment)
            rows.append([_("{name} ({size})", name=label, size=basis), *_with_change(amounts)])
    return Grid(header, rows, numeric=range(1, 4), strong=[0])


def _with_change(amounts: list[int]) -> list[str]:
    """Return the cells for this month's amount, and for last month's and the change if known."""
    return [*map(figure, amounts), *(change(amounts[0] - earlier) for earlier in amounts[1:])]
