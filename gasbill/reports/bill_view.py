"""The view of an itemised bill. It walks the lines, and knows no charge by name."""

from collections.abc import Iterator

from gasbill.engine.bill import Bill, total_before_subsidy
from gasbill.i18n import _, listing
from gasbill.model.lines import Line
from gasbill.model.month import ALL_YEAR
from gasbill.model.names import titled
from gasbill.output.elements import Element, Grid, Heading, Paragraph
from gasbill.reports.shared_wording import day_title, percent, season_title, volume
from gasbill.text.figures import grouped


def bill_view(bill: Bill, customer: str | None = None) -> Iterator[Element]:
    """Yield a bill's page: what was billed, its lines and total, the subsidy and the payment."""
    contract, adjustment = bill.contract, bill.contract.adjustment
    yield Heading(
        _(
            "{utility}: bill for {month:en} readings",
            utility=contract.tariff.name,
            month=adjustment.month,
        )
    )
    facts = [_("customer {number}", number=customer)] if customer else []
    facts += titled(contract.plan), volume(bill.usage)
    if (season := contract.rates.table.season) != ALL_YEAR:
        facts.append(season_title(season))
    if bill.band.name:
        facts.append(_("band {band}", band=bill.band.name))
    if days := bill.days:
        facts.append(
            _("{days} days, prorated", days=days)
            if bill.prorated
            else _("{days} days, not prorated", days=days)
        )
    yield Paragraph(listing(facts))

    rows = [
        [str(line.label), "\n".join(map(str, line.detail)), line_amount(line)]
        for line in bill.lines
        if line.is_shown
    ]
    rows.append([_("Total"), "", grouped(bill.total)])
    strong = [len(rows) - 1]
    if contract.tariff.tax_included:
        rows.append([_("Tax included"), f"{percent(adjustment.tax_rate)}%", grouped(bill.tax)])
    yield Grid([_("Item"), _("Detail"), _("Yen")], rows, [2], strong)
    if adjustment.subsidy:
        before = total_before_subsidy(bill)
        yield Paragraph(
            _(
                "The subsidy of {subsidy} yen/m3 saved {saved} yen: without it the bill is "
                "{before}.",
                subsidy=grouped(adjustment.subsidy_with_tax, 2),
                saved=grouped(before - bill.total),
                before=grouped(before),
            )
        )
    yield from (
        Paragraph(_("{name}: {terms}", name=name, terms=value))
        for name, value in payment_terms(bill)
    )


def line_amount(line: Line) -> str:
    """Write a line's amount, with its sen unless the line is of a kind that is whole yen."""
    return grouped(line.amount, 0 if isinstance(line.amount, int) else 2)


def payment_terms(bill: Bill) -> Iterator[tuple[str, str]]:
    """Yield the label and the value of each deadline and late charge that a bill has."""
    due, paid = bill.due, bill.due.paid
    if due.early_until:
        yield _("Early payment until"), day_title(due.early_until)
    if due.late_total is not None:
        yield _("Total if paid late"), _("{yen} yen", yen=grouped(due.late_total))
    if due.due_date:
        yield _("Due date"), day_title(due.due_date)
    if paid and due.late_charge is not None:
        yield (
            _("Added by paying on {day}", day=day_title(paid)),
            _("{yen} yen", yen=grouped(due.late_charge)),
        )
