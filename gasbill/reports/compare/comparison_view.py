"""The view and record of a comparison of plans."""

from collections.abc import Iterator

from gasbill.i18n import _, listing
from gasbill.model.caveat import public_caveats
from gasbill.model.names import display_name, titled
from gasbill.model.numbers import ZERO, exact
from gasbill.model.offers import Discount
from gasbill.model.remark import merge
from gasbill.output.data import Record
from gasbill.output.elements import Element, Grid, Heading, Paragraph, Step
from gasbill.reports.compare.ranking import Comparison, Quote
from gasbill.reports.records import envelope, quantity
from gasbill.reports.shared_wording import MOST_PLANS_SHOWN, figure, more_plans, volume


def _applied(quote: Quote) -> list[Discount]:
    return list(
        {each.id: each for bill in quote.bills for each in bill.contract.discounts}.values()
    )


def _saving(yen: int | None) -> str:
    """Put a saving in words, since a sign could be read either way."""
    if not yen:
        return ""
    return _("{yen:,} less", yen=yen) if yen > 0 else _("{yen:,} more", yen=-yen)


@exact
def comparison_record(comparison: Comparison) -> Record:
    """Return a comparison as `compare` prints it in JSON."""
    bills = comparison.baseline.bills
    months = [str(bill.contract.adjustment.month) for bill in bills]
    rows = [
        {
            "utility": quote.tariff.id,
            "rank": quote.rank,
            "plan": quote.plan.id,
            "total": quote.total,
            "saving": quote.saving,
            "discounts": [discount.id for discount in _applied(quote)],
            "condition": quote.plan.condition and str(quote.plan.condition),
            "reason": quote.reason,
            "caveats": public_caveats(merge(*(bill.caveats for bill in quote.bills))),
        }
        for quote in comparison.quotes
    ]
    body = {
        "months": months,
        "usage": quantity(sum((bill.usage for bill in bills), ZERO)),
        "baseline_plan": comparison.baseline.plan.id,
        "rows": rows,
    }
    utility = bills[0].contract.adjustment.tariff.id
    return envelope(utility, months[0] if len(months) == 1 else None, body, comparison.caveats)


def comparison_view(comparison: Comparison, record: Record) -> Iterator[Element]:
    """Yield the ranked plans, and then any that could not be priced with the reason."""
    baseline = comparison.baseline
    first, last = (baseline.bills[at].contract.adjustment for at in (0, -1))
    usage = volume(record["usage"])
    yield Heading(
        _(
            "{utility}: plans compared",
            utility=listing(tariff.name for tariff in comparison.tariffs),
        )
    )
    if first.month == last.month:
        yield Paragraph(_("{usage} in {month:en}", usage=usage, month=last.month))
    else:
        yield Paragraph(
            _(
                "{usage} over {count} months, {first} to {last}",
                usage=usage,
                count=len(baseline.bills),
                first=first.month,
                last=last.month,
            )
        )
    yield Paragraph(
        _(
            "Totals are in yen, with tax. The difference is from {plan}.",
            plan=_plan(comparison, baseline),
        ),
        quiet=True,
    )
    shown = comparison.quotes[:MOST_PLANS_SHOWN]
    if all(quote.bills is not baseline.bills for quote in shown):
        shown[-1] = next(quote for quote in comparison.quotes if quote.bills is baseline.bills)
    ranked = [quote for quote in shown if quote.bills]
    rows = [
        [
            str(quote.rank),
            str(quote.tariff.name) if len(comparison.tariffs) > 1 else "",
            f"{quote.plan.name}\n({quote.plan.id})",
            figure(quote.total),
            _saving(quote.saving),
            str(quote.plan.condition or ""),
            listing(
                display_name(each) for each in _applied(quote) if not each.availability.automatic
            ),
        ]
        for quote in ranked
    ]
    header = [
        _("Rank"),
        _("Utility"),
        _("Plan"),
        _("Total"),
        _("Difference"),
        _("Condition"),
        _("Discounts"),
    ]
    best = [at for at, quote in enumerate(ranked) if quote.rank == 1]
    yield Grid(header, rows, [0, 3, 4], best).without_empty_columns()
    if unpriced := [quote for quote in shown if not quote.bills]:
        yield Step(
            _("Not priced"),
            [
                _("{name}: {terms}", name=_plan(comparison, quote), terms=quote.reason)
                for quote in unpriced
            ],
        )
    yield from more_plans(len(comparison.quotes))


def _plan(comparison: Comparison, quote: Quote) -> str:
    """Name a quote's plan, with its utility if several are compared."""
    if len(comparison.tariffs) > 1:
        return f"{quote.tariff.name} {titled(quote.plan)}"
    return titled(quote.plan)
